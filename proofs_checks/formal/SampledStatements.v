(** Algorithm 1 with f estimated by simulation, as in Appendix C, and the number of runs it needs.

    The simulations are of the modified algorithm itself, so they estimate its own f. Deadlines,
    releases and changing values are allowed throughout; options are ranked by reward.
    Model.v says how to read Coq, and [`|a|] is the absolute value. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Optimum Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** The number of successes in N independent trials. *)
Fixpoint successes (R : realFieldType) (trial : lottery R bool) N : lottery R nat := fun g =>
  if N is fewer.+1 then trial (fun b => successes trial fewer (fun k => g (b + k)%N)) else g 0%N.

Section Sampled.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R) (eps : R).

(** * The modified algorithm, on a table of estimates *)

Implicit Type f_bar : nat -> nat -> R.

Definition modified_coin f_bar j t := (1 - eps) ^+ 2 * x j t / (2 * survival (I j) t * f_bar j t).
Definition modified f_bar := rounding I (algorithm1_rules I) (modified_coin f_bar).

(** The f of the modified run itself. *)
Definition modified_f f_bar := f I (algorithm1_rules I) (modified_coin f_bar).

(** The pairs (option, time) where x is not 0, by time. *)
Definition x_support := [seq e <- [seq (j, t) | t <- times last, j <- options I] | x e.1 e.2 != 0].

(** Each estimate is within [error f] of the run's own f. *)
Definition off_by (error : R -> R) f_bar := all (fun '(j, t) =>
  `|f_bar j t - modified_f f_bar j t| <= error (modified_f f_bar j t)) x_support.

(** No coin divides by 0 or exceeds 1, each option is considered a little less often than x/2, and
    the algorithm earns (1 - 3 eps)(1 - 1/e)/2 of x. *)
Definition analysis_holds f_bar :=
  on_support I last x (fun j t =>
    [/\ 0 < survival (I j) t * f_bar j t, modified_coin f_bar j t <= 1
      & (1 - eps) ^+ 2 / (1 + eps) * (x j t / 2)
        <= considered I (algorithm1_rules I) (modified_coin f_bar) j t <= (1 - eps) * (x j t / 2)])
  /\ meets_guarantee (value I (modified f_bar) last) ((1 - 3 * eps) * objective I last x).

(** * The simulation *)

Variable N : nat.  (* the number of runs for each estimate *)

(** One run up to t in which j does not expire: is the DM free, with j not yet considered? *)
Definition trial f_bar j t : lottery R bool := fun g =>
  expiries I t (fun drawn => let E := set_nth 0%N drawn j t.+1 in
    run I (modified f_bar) E t.-1 (fun s => g (ready E t s j))).

(** Each estimate is the share of successes in N runs with the estimates made so far. A count of 0
    would leave the coin undefined, and is taken as 1. *)
Fixpoint estimate_each (pairs : seq (nat * nat)) f_bar : lottery R (nat -> nat -> R) := fun g =>
  if pairs is (j, t) :: later then
    successes (trial f_bar j t) N (fun k =>
      estimate_each later (set_coin f_bar j t ((maxn 1 k)%:R / N%:R)) g)
  else g f_bar.
Definition estimates := estimate_each x_support (fun _ _ => 0).

(** The policy simulates when it is first asked, remembers the estimates, and follows the modified
    algorithm on them. So its value is a mean over the simulations too. *)
Definition sampled : policy R := Policy (None, [::]) (fun t E L remembered g =>
  let proceed f_bar := @choose R (modified f_bar) t E L remembered.2 (fun choice =>
    g (choice.1, (Some f_bar, choice.2))) in
  if remembered.1 is Some f_bar then proceed f_bar else estimates proceed).

(** The probability that all the estimates are within 1 +- eps of the run's own f. *)
Definition chance_accurate := estimates (fun f_bar => (off_by (fun f => eps * f) f_bar)%:R).
End Sampled.

(** * Any good estimates *)

(** With estimates within 1 +- eps of its own f, the modified algorithm's f is never below eps. *)
Definition sampling_own_f_floor : Prop := forall R (I : instance R) last x eps f_bar,
  roundable I last x -> 0 < eps < 1 -> off_by I last x eps (fun f => eps * f) f_bar ->
  on_support I last x (fun j t => eps <= modified_f I x eps f_bar j t)
  /\ analysis_holds I last x eps f_bar.

(** Remark 3.1, repaired. An additive error of eps^2 in the run's own f is a relative error of at
    most eps, so the analysis remains valid. No entry of x is dropped. *)
Definition sampling_additive_error : Prop := forall R (I : instance R) last x eps f_bar,
  roundable I last x -> 0 < eps < 1 -> off_by I last x eps (fun _ => eps ^+ 2) f_bar ->
  off_by I last x eps (fun f => eps * f) f_bar /\ analysis_holds I last x eps f_bar.

(** * Sampled estimates *)

(** With M estimates of N runs each, all are accurate except with probability M/(N eps^3). So
    N = M/eps^4 runs keep (1 - 4 eps)(1 - 1/e)/2 of x. M is at most n times the horizon. *)
Definition sampled_guarantee : Prop := forall R (I : instance R) last x eps N,
  roundable I last x -> 0 < eps < 1 -> (0 < N)%N -> let M := size (x_support I last x) in
  [/\ legal (sampled I last x eps N), (M <= n I * last)%N,
      1 - M%:R / (N%:R * eps ^+ 3) <= chance_accurate I last x eps N,
      meets_guarantee (value I (sampled I last x eps N) last)
                      (chance_accurate I last x eps N * (1 - 3 * eps) * objective I last x)
    & M%:R <= N%:R * eps ^+ 4 ->
      meets_guarantee (value I (sampled I last x eps N) last) ((1 - 4 * eps) * objective I last x)].

(** The Chernoff bound of Appendix C, for the share of successes in N trials. *)
Definition sampling_chernoff : Prop := forall (R : realType) (trial : lottery R bool) N eps,
  lawful trial -> (0 < N)%N -> 0 <= eps <= 1 -> let f := trial (fun b => b%:R) in
  successes trial N (fun k => (eps * f <= `|k%:R / N%:R - f|)%R%:R)
  <= 2 * expR (- (eps ^+ 2 * N%:R * f / 3)).

(** By that bound, all M estimates are accurate except with probability 2 M exp(-eps^3 N/3). So
    N = 3 ln(2M/eps)/eps^3 runs are enough too, in which T stands only under the logarithm. *)
Definition sampled_few_runs : Prop := forall (R : realType) (I : instance R) last x eps N,
  roundable I last x -> 0 < eps < 1 -> (0 < N)%N ->
  let risk := 2 * (size (x_support I last x))%:R * expR (- (eps ^+ 3 * N%:R / 3)) in
  1 - risk <= chance_accurate I last x eps N /\
  (risk <= eps ->
   meets_guarantee (value I (sampled I last x eps N) last) ((1 - 4 * eps) * objective I last x)).

(** * The steps of Appendix C that speak of Algorithm 1's own f *)

(** With estimates within 1 +- eps of Algorithm 1's f, no coin divides by 0 or exceeds 1. *)
Definition sampling_well_defined_original_f : Prop := forall R (I : instance R) last x eps f_bar,
  roundable I last x -> 0 <= eps < 1 -> on_support I last x (fun j t =>
    let f := f I (algorithm1_rules I) (algorithm1_coin I last x) j t in
    `|f_bar j t - f| <= eps * f ->
    0 < survival (I j) t * f_bar j t /\ modified_coin I x eps f_bar j t <= 1).

(** Appendix C keeps the entries of x from eps/(v_j n^2 T) on. An option of value 0 keeps none. *)
Section Dropping.
Variables (R : realFieldType) (I : instance R) (eps : R).
Definition entries : R := (n I * (n I * longest_service I))%:R.  (* n^2 T *)
Definition large_entries (x : nat -> nat -> R) j t := let v := first_value (I j) in
  if (0 < v) && (eps / (v * entries) <= x j t) then x j t else 0.
End Dropping.

(** That loses at most eps. If some value is 1, the LP is worth at least 1. *)
Definition sampling_small_x : Prop := forall R (I : instance R) x eps,
  base_model I -> 0 <= eps -> let last := (n I * longest_service I)%N in optimal I last x ->
  objective I last x - objective I last (large_entries I eps x) <= eps /\
  every_option I (fun j => first_value (I j) <= objective I last x).

(** What is kept has f >= eps/(2 v_j n^2 T). So N = 6 v_j n^2 T ln(2/risk)/eps^3 trials estimate f
    within 1 +- eps, except with probability [risk]. Appendix C has risk = 1/(n^3 T). *)
Definition sampling_sample_size_repaired : Prop :=
  forall (R : realType) (I : instance R) last x eps,
  roundable I last x -> 0 < eps <= 1 -> let kept := large_entries I eps x in
  on_support I last kept (fun j t =>
    let f := f I (algorithm1_rules I) (algorithm1_coin I last kept) j t in
    let v := first_value (I j) in
    eps / (2 * v * entries I) <= f /\
    forall trial N risk, lawful trial -> trial (fun b : bool => b%:R) = f -> (0 < N)%N -> 0 < risk ->
      6 * v * entries I * ln (2 / risk) / eps ^+ 3 <= N%:R ->
      successes trial N (fun k => (eps * f <= `|k%:R / N%:R - f|)%R%:R) <= risk).
