(** Theorem C.1, repaired: the estimates are of the run's own f.

    Model.v and Statements.v say how to read Coq, and define the words used here. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Estimates.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).

(** [estimate j t f] is the paper's f-bar. It may be any function of j, t and the true f. *)
Variables (eps : R) (estimate : nat -> nat -> R -> R).

(** The modified algorithm is Algorithm 1 with this coin. *)
Definition estimated_coin := tune I last x (fun coin j t =>
  let f_bar := estimate j t (f I (algorithm1_rules I) coin j t) in
  (1 - eps) ^+ 2 * x j t / (2 * survival (I j) t * f_bar)).
Definition with_estimates := rounding I (algorithm1_rules I) estimated_coin.

(** The f of the modified run itself. The paper's f is that of Algorithm 1. *)
Definition own_f := f I (algorithm1_rules I) estimated_coin.

(** Each estimate is within 1 +- eps of the run's own f. Sampling them is not treated. *)
Definition well_estimated := [/\ roundable I last x, 0 <= eps < 1 & on_support I last x (fun j t =>
  (1 - eps) * own_f j t <= estimate j t (own_f j t) <= (1 + eps) * own_f j t)].
End Estimates.

(** With estimates of the run's own f, no coin divides by 0 or exceeds 1 where x is not 0. *)
Definition sampling_well_defined : Prop := forall R (I : instance R) last x eps estimate,
  well_estimated I last x eps estimate -> on_support I last x (fun j t =>
    0 < survival (I j) t * estimate j t (own_f I last x eps estimate j t)
    /\ estimated_coin I last x eps estimate j t <= 1).

(** With estimates of the run's own f, each option is considered a little less often than x/2. *)
Definition sampling_consideration : Prop := forall R (I : instance R) last x eps estimate,
  well_estimated I last x eps estimate -> on_support I last x (fun j t =>
    (1 - eps) ^+ 2 / (1 + eps) * (x j t / 2)
    <= considered I (algorithm1_rules I) (estimated_coin I last x eps estimate) j t
    <= (1 - eps) * (x j t / 2)).

(** Theorem C.1, with a changed premise: the estimates are of the run's own f. The modified
    algorithm then earns (1 - 3 eps)(1 - 1/e)/2 of x. The theorem as printed is not proved here. *)
Definition sampling_guarantee : Prop := forall R (I : instance R) last x eps estimate,
  well_estimated I last x eps estimate ->
  meets_guarantee (value I (with_estimates I last x eps estimate) last)
                  ((1 - 3 * eps) * objective I last x).
