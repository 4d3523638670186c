(** The ratios of Theorems 1.4 and 1.5, by this project's algorithms.

    Model.v and Statements.v say how to read Coq, and define the words used here.
    Where R is a [realType] it is the real numbers, and [expR y] is e to the power y. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Capacity.
Variables (R : realFieldType) (I : instance R) (last : nat).
Implicit Types (x : nat -> nat -> R) (gamma : R).

(** x is a feasible point of the LP, under the capacity W. *)
Definition within W x := [/\ valid I, capacity I = Some W & is_feasible I last x].

(** The attenuated policy on gamma x. It skips an option that does not fit. *)
Definition scaled gamma x j t := gamma * x j t.
Definition scaled_policy gamma x := attenuated I last (scaled gamma x).

(** pi_j: the chance that independent copies of the other options leave no room for j. *)
Definition copy_chance gamma x i := gamma / (2 * (1 - gamma)) * \Sum_(t <- times last) x i t.
Definition no_room gamma x j :=
  flips (copy_chance gamma x) [seq i <- options I | i != j]
        (fun copies => (~~ fits I (weight (I j) + \Sum_(i <- copies) weight (I i)))%:R).

(** The part of x on the options whose weight passes a test. *)
Definition part (test : R -> bool) x j t := if test (weight (I j)) then x j t else 0.

(** The policy that starts j and nothing else, and the most that such a policy earns at time 1. *)
Definition single j : policy R := Policy tt (fun _ _ _ _ f => f (Some j, tt)).
Definition best_single := foldr Num.max 0 [seq value I (single j) 1 | j <- options I].

(** As in the base model, every option can start at time 1, and is never worth more than then. *)
Definition best_at_first :=
  [/\ no_releases I, every_option I (fun j => survival (I j) 1 = 1) & values_never_rise I].
End Capacity.

(** With the attenuated policy on gamma x, a start is lost only as often as independent options
    would leave it no room, up to a factor 1/(1 - gamma). *)
Definition capacity_guarantee_scaled : Prop := forall R (I : instance R) last W x gamma,
  within I last W x -> 0 <= gamma <= 2 / 3 -> on_support I last x (fun j t =>
    let coin := attenuated_coin I last (scaled gamma x) in
    (1 - gamma) * survival (I j) t <= g I (attenuated_rules I) coin j t /\
    Num.max (gamma * x j t / 2 * (1 - no_room I last gamma x j / (1 - gamma))) 0
    <= selected I (scaled_policy I last gamma x) j t).

(** Let no option weigh more than W/z. From z = 28 on, pi_j falls exponentially in z, and from
    z = 5 * 1568 = 7840 on, the attenuated policy on 0.65 x earns (1 - 1/e)/2 of x. *)
Definition capacity_guarantee_exponents : Prop := forall (R : realType) (I : instance R) last W x z,
  within I last W x -> 0 < W -> 28 <= z -> every_option I (fun j => weight (I j) <= W / z) ->
  let gamma : R := 13 / 20 in let chernoff := expR (- ((z / 14 - 1) ^+ 2 / (2 * z))) in
  [/\ every_option I (fun j => no_room I last gamma x j <= chernoff),
      chernoff <= expR (- (z / 1568)),
      forall count, z <= count -> z ^+ 2 / count <= z,  (* Theorem 1.4's exponent is no larger *)
      (1 - expR (-1)) / 2 <= gamma / 2 * (1 - expR (-5) / (1 - gamma))
    & 5 * 1568 <= z ->
      (1 - expR (-1)) / 2 * objective I last x <= value I (scaled_policy I last gamma x) last].

(** Under any capacity, one of two simple policies earns 1/17 of x over the options that fit. *)
Definition capacity_guarantee_constant : Prop := forall R (I : instance R) last W x,
  within I last W x -> best_at_first I ->
  let heavy := part I (fun w => w <= W < 2 * w) x in
  let light := part I (fun w => 2 * w <= W) x in
  let on_light := value I (scaled_policy I last (1 / 5) light) last in
  [/\ every_option I (fun j =>
        value I (single R j) 1 = if weight (I j) <= W then reward I j 1 else 0),
      objective I last heavy / 2 <= best_single I,
      11 / 160 * objective I last light <= on_light
    & objective I last (part I (fun w => w <= W) x) / 17 <= Num.max (best_single I) on_light].

(** The ratios of Theorems 1.4 and 1.5, with 1/47040 as the hidden constant, if each option fits.
    They are earned by the best of three policies with exact g, none of which is Algorithm 1. The
    theorems' polynomial running time is not proved. Take z = W/w_max, which is k under a
    cardinality bound. *)
Definition capacity_theorems : Prop := forall (R : realType) (I : instance R) last W x z exponent,
  within I last W x -> best_at_first I ->
  0 < W -> 1 <= z -> every_option I (fun j => weight (I j) <= W / z) ->
  exponent = z \/ exponent = z ^+ 2 / (n I)%:R ->
  (1 - expR (- (exponent / (30 * 1568)))) * ((1 - expR (-1)) / 2) * objective I last x <=
  Num.max (value I (scaled_policy I last (13 / 20) x) last)
    (Num.max (best_single I)
             (value I (scaled_policy I last (1 / 5) (part I (fun w => 2 * w <= W) x)) last)).
