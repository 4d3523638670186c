(** Greedy, Algorithm 1 and its relatives, as in the package `reference`. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Policies.
Variables (R : realFieldType) (I : instance R).

(** The options by falling reward at time t. The sort is stable: ties go to the lowest index. *)
Definition highest_reward t := sort (fun i j => reward I j t <= reward I i t) (options I).

(** Greedy starts the first available option in that order. It has nothing to remember. *)
Definition greedy : policy R := Policy tt (fun t E L _ f =>
  f (ohead [seq j <- highest_reward t | available I E t L j], tt)).

(** * Policies that round an x by flipping coins *)

(** The options of a list whose independent coins come up heads. *)
Fixpoint flips (coin : nat -> R) (l : seq nat) : lottery R (seq nat) := fun f =>
  if l is j :: others then
    draw [:: (true, coin j); (false, 1 - coin j)]
         (fun heads => flips coin others (fun C => f (if heads then j :: C else C)))
  else f [::].

(** A coin is cut to lie between 0 and 1. The statements bound the coins before they are cut. *)
Definition clip (c : R) := if c < 0 then 0 else if c < 1 then c else 1.

(** The order of the offers at each time, and whether an option that was considered and not
    selected may come back. *)
Record rules := Rules { order : nat -> seq nat; reconsider : bool }.

Section Rounding.
Variables (how : rules) (coin : nat -> nat -> R).

(** The pool is the paper's calligraphic C. The memory lists the options that have been dropped. *)
Definition in_pool E t L (dropped : seq nat) j := [&& alive E t j, ~~ used L j & j \notin dropped].
Definition consider E t L dropped (offers : seq nat) :=
  flips (fun j => clip (coin j t)) [seq j <- offers | in_pool E t L dropped j].

(** Draw the consideration set C, and start its first option. One that does not fit is skipped. *)
Definition rounding : policy R := Policy [::] (fun t E L dropped f =>
  consider E t L dropped (order how t) (fun C =>
    f (ohead [seq j <- C | allowed I t L j], if reconsider how then dropped else C ++ dropped))).

Definition before t j := take (index j (order how t)) (order how t).
Definition ready E t (s : state (seq nat)) j := free t s && in_pool E t (started s) (memory s) j.

(** f_{j,t} = Pr(j in the pool and the DM free at t, given j alive). *)
Definition f j t := mean_at I rounding t (fun E s => (ready E t s j)%:R) / survival (I j) t.

(** g_{j,t} = Pr(j alive and in the pool, the DM free, and no earlier offer at t taken). *)
Definition g j t := mean_at I rounding t (fun E s => (ready E t s j)%:R *
  consider E t (started s) (memory s) (before t j)
    (fun C => (~~ has (allowed I t (started s)) C)%:R)).

(** Pr(j is in the consideration set at t). *)
Definition considered j t := mean_at I rounding t (fun E s => (free t s)%:R *
  consider E t (started s) (memory s) (order how t) (fun C => (j \in C)%:R)).
End Rounding.

(** Set the coins one by one, by time and then by index, each by a formula in those set so far.
    A coin is 0 where x is 0, and after time [last]. *)
Definition set_coin (coin : nat -> nat -> R) j t c i u := if (i, u) == (j, t) then c else coin i u.
Definition tune last (x : nat -> nat -> R) (formula : (nat -> nat -> R) -> nat -> nat -> R) :=
  foldl (fun coin '(j, t) => set_coin coin j t (if x j t == 0 then 0 else formula coin j t))
        (fun _ _ => 0) [seq (j, t) | t <- times last, j <- options I].

Variables (last : nat) (x : nat -> nat -> R).

(** Algorithm 1 with exact f. It ranks by reward, which is v_j in the base model. Under deadlines
    that is this project's repair: the paper still ranks by v_j. *)
Definition algorithm1_rules := Rules highest_reward false.
Definition algorithm1_coin := tune last x (fun coin j t =>
  x j t / (2 * survival (I j) t * f algorithm1_rules coin j t)).
Definition algorithm1 := rounding algorithm1_rules algorithm1_coin.

(** SimAlg of Section 5, with exact f and the 1/2: only a selected option leaves the pool. *)
Definition simalg_rules := Rules highest_reward true.
Definition simalg_coin := tune last x (fun coin j t =>
  let f := f simalg_rules coin j t in if f == 0 then 1 else x j t / (2 * survival (I j) t * f)).
Definition simalg := rounding simalg_rules simalg_coin.

(** The attenuated policy, which is this project's. It makes its offers in index order. *)
Definition attenuated_rules := Rules (fun _ => options I) true.
Definition attenuated_coin := tune last x (fun coin j t =>
  x j t / (2 * g attenuated_rules coin j t)).
Definition attenuated := rounding attenuated_rules attenuated_coin.

End Policies.
