(** The priced policy, which is this project's. Its coins come from x by one backward pass, with
    no probability of its own run, and so with no sampling.

    Deadlines, releases and changing values are allowed throughout. Model.v says how to read Coq. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Team Statements CapacityStatements ImprovementStatements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Priced.
Variables (R : realFieldType) (I : instance R) (last : nat).

(** * The backward pass *)

Section Pass.
(** [hinders j d] is how much a start of j stands in the way of any offer d steps later. *)
Variables (hinders : nat -> nat -> R) (x : nat -> nat -> R).

(** An offer is a pair (option, time). They go by time, then by index; those with x = 0 get no
    surplus, so they change nothing. This is b(e, e'), for e = (j, t) before e' = (i, u). *)
Definition blocks (e e' : nat * nat) := let: (j, t) := e in let: (i, u) := e' in
  hinders j (u - t)%N + (i == j)%:R / survival (I j) t.

(** From the last offer to the first: the surpluses s of the later offers give the price of e. *)
Fixpoint surplus_in (offers : seq (nat * nat)) : nat * nat -> R :=
  if offers is e :: later then
    let s := surplus_in later in
    let price := \Sum_(e' <- later) blocks e e' * s e' in
    let surplus := x e.1 e.2 * Num.max (reward I e.1 e.2 - price) 0 in
    fun d => if d == e then surplus else s d
  else fun _ => 0.
Definition surplus := surplus_in (all_offers I last).
Definition total_surplus := \Sum_(e <- all_offers I last) surplus e.

(** Offers come in index order, only a start takes an option out of the pool, and what does not
    fit is skipped. An offer with a surplus is taken with probability x/p. *)
Definition priced_coin j t := if 0 < surplus (j, t) then x j t / survival (I j) t else 0.
Definition priced_by := rounding I (attenuated_rules I) priced_coin.

(** No coin needs clipping, the policy earns the total surplus, and that is 1/d of x. *)
Definition priced_earns (d : R) :=
  [/\ forall j t, 0 <= priced_coin j t <= 1,
      total_surplus <= value I priced_by last
    & objective I last x / d <= total_surplus].
End Pass.

(** * Its forms *)

Implicit Type x : nat -> nat -> R.

(** With no capacity, a start hinders only by keeping the DM busy. *)
Definition priced x := priced_by (service_tail I) x.

(** With at most k starts, it also takes 1/k of the room. *)
Definition by_count (k : nat) j d := service_tail I j d + 1 / k%:R.
Definition priced_count k x := priced_by (by_count k) x.

(** Under a knapsack, a light option takes 2 w/W of the room, and a heavy one shuts out all others.
    The policy rounds the part of x that has the larger total surplus. *)
Definition light_part W x := part I (fun w => 2 * w <= W) x.
Definition heavy_part W x := part I (fun w => w <= W < 2 * w) x.
Definition by_weight W j d := service_tail I j d + 2 * weight (I j) / W.
Definition wholly (j d : nat) : R := 1.
Definition priced_weight W x :=
  if total_surplus (by_weight W) (light_part W x) < total_surplus wholly (heavy_part W x)
  then priced_by wholly (heavy_part W x) else priced_by (by_weight W) (light_part W x).

(** Under a large capacity: the plain form on 0.9 x. *)
Definition priced_large x := priced (scaled (9 / 10) x).

(** The capacity W is at least z times each weight; and all the options fit in it together. *)
Definition holds_each W (z : R) := all (fun j => z * weight (I j) <= W) (options I).
Definition holds_all W := \Sum_(j <- options I) weight (I j) <= W.
End Priced.

(** * What it earns of any feasible x *)

(** With no capacity: a third. *)
Definition priced_earns_a_third : Prop := forall R (I : instance R) last x,
  roundable I last x -> priced_earns I last (service_tail I) x 3.

(** With at most k starts: a quarter. *)
Definition priced_cardinality : Prop := forall R (I : instance R) last x (k : nat),
  within I last k%:R x -> unit_weights I -> (0 < k)%N -> priced_earns I last (by_count I k) x 4.

(** Under a knapsack: a fifth of the part of x with w <= W/2. *)
Definition priced_light_options : Prop := forall R (I : instance R) last x W,
  within I last W x -> priced_earns I last (by_weight I W) (light_part I W x) 5.

(** Under a knapsack: a quarter of the part of x with W/2 < w <= W. *)
Definition priced_heavy_options : Prop := forall R (I : instance R) last x W,
  within I last W x -> priced_earns I last (wholly R) (heavy_part I W x) 4.

(** Under a knapsack: a ninth of x over the options that fit. *)
Definition priced_knapsack : Prop := forall R (I : instance R) last x W,
  within I last W x ->
  objective I last (part I (fun w => w <= W) x) / 9 <= value I (priced_weight I last W x) last.

(** On 0.9 x the policy earns 9/28 of x, less a share that is small if the capacity is large. From
    W = 6000 w_max on, that leaves 81/256, which is 0.3164. *)
Definition priced_large_capacity : Prop := forall R (I : instance R) last x W,
  within I last W x ->
  let earns share := share * objective I last x <= value I (priced_large I last x) last in
  [/\ forall z, 10 < z -> holds_each I W z -> earns ((1 - 90 * z / (z - 10) ^+ 2) * (9 / 28)),
      holds_each I W (6 * 1000) -> earns (81 / 256)
    & holds_all I W -> earns (9 / 28)].

(** With m DMs and no capacity, a start hinders 1/m as much, and the policy still earns a third. The
    offers are taken as in [multi_dm_attenuated_half], and a policy of the team carries them out. *)
Definition priced_several_dms : Prop := forall R (I : instance R) m last x,
  valid I -> capacity I = None -> (0 < m)%N -> team_feasible I m last x ->
  let hinders j d := service_tail I j d / m%:R in let coin := priced_coin I last hinders x in
  let earns := expiries I last (fun E =>
    offer I m coin E (all_offers I last) [::] (fun J => earned I (map fst J))) in
  [/\ forall j t, 0 <= coin j t <= 1,
      total_surplus I last hinders x <= earns,
      objective I last x / 3 <= total_surplus I last hinders x
    & exists2 P, team_legal P & team_value I m P last = earns].
