(** Bounds that hide a constant, which only a family of instances can refute: those of Section 3.4,
    and that of the algorithm in the proof of Theorem C.1.

    Model.v and Statements.v say how to read Coq, and [~] is "not". Where R is a [realType] it is
    the real numbers, and [expR y] is e to the power y. [nseq m a] lists a m times, and [iota a m]
    lists the m numbers from a on. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Optimum Statements DeadlineStatements SampledStatements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** An option that is surely there up to time [until], and later with probability [stays]. *)
Definition job (R : realFieldType) (value : R) service weight (until : nat) (stays : R) :=
  Option value service (fun t => if (t <= until)%N then 1 else stays) None weight 1 [::].

(** * Section 3.4 *)

Section Knapsack.
Variables (R : realFieldType) (I : instance R) (W : R) (x : nat -> nat -> R).

(** The model of Section 3.4 with the knapsack W, in which each option fits. *)
Definition knapsack_model := [/\ fixed_options I, capacity I = Some W
  & every_option I (fun j => deadline (I j) = None /\ weight (I j) <= W)].
Definition w_max := maximum [seq weight (I j) | j <- options I].

(** Algorithm 1 takes no notice of the knapsack, and a run that overfills it earns nothing. *)
Definition heedless := let J := Instance (listed I) None in
  mean_after J (algorithm1 J (horizon I) x) (horizon I).
Definition overweight := heedless (fun L => (W < carried I L)%R%:R).
Definition all_or_nothing := heedless (fun L => if carried I L <= W then earned I L else 0).

(** The obvious repair: it skips an option that does not fit. *)
Definition skipping := value I (algorithm1 I (horizon I) x) (horizon I).

(** The premises of Section 3.4 hold, and some policy that never waits earns [best]. *)
Definition knapsack_case best := [/\ knapsack_model, positive_options I, optimal I (horizon I) x
  & exists P time, never_waits I P /\ value I P time = best].
End Knapsack.

(** m light, dense options, and after them one that fills the knapsack. x takes them in turn. *)
Section HeavyOption.
Variables (R : realFieldType) (m : nat).
Definition room : R := 4%:R ^+ m.+1.
Definition heavy_option := Instance (rcons [seq job 2 [:: (1%N, 1)] 1 j.+1 (1 / 2) | j <- iota 0 m]
                                           (job room [:: (1%N, 1)] room 1 1)) (Some room).
Definition heavy_option_x j t := if t == j.+1 then if j == m then 1 - m%:R / room else 1 else 0.
End HeavyOption.

(** The heavy option pays only if no light one was selected, so the ratio is at most 2/2^m. *)
Definition heavy_option_ratio : Prop := forall R m,
  let I := heavy_option R m in let W := room R m in let x := heavy_option_x R m in
  [/\ knapsack_case I W x W, all_or_nothing I W x <= 2 / 2%:R ^+ m * W
    & skipping I x <= 2 / 2%:R ^+ m * W].

(** At most k starts. A long job blocks d (k - 1) + 1 unit jobs, and x takes them in turn. *)
Section LongJob.
Variables (R : realFieldType) (k d : nat).
Let m := (d * k.-1).+1.
Definition long_job : instance R :=
  Instance (job 1 [:: (m.+1, 1)] 1 1 1 :: nseq m (job 1 [:: (1%N, 1)] 1 1 1)) (Some k%:R).
Definition long_job_x j t : R :=
  if t == j.+1 then if j == 0%N then 1 - 1 / d%:R else 1 / d%:R else 0.
End LongJob.

(** With k = u^4 and d = u^3 the exponent k^2/n is at least u. Yet about a quarter of the runs
    select more than k options, and the ratio is at most about 1/4. *)
Definition long_job_ratio : Prop := forall R (u : nat), (2 <= u)%N ->
  let I := long_job R (u ^ 4) (u ^ 3) in let x := long_job_x R (u ^ 3) in let k := (u ^ 4)%:R in
  [/\ knapsack_case I k x k, u%:R <= k ^+ 2 / (n I)%:R,
      1 / 4 - 2 / u%:R <= overweight I k x
    & all_or_nothing I k x <= (1 / 4 + 2 / u%:R) * k].

(** The form of the ratios in Section 3.4. *)
Definition claimed_ratio (R : realType) (exponent : R) :=
  (1 - expR (- exponent)) * ((1 - expR (-1)) / 2).

(** Theorem 3.10 is false, whatever the hidden constant c. *)
Definition not_knapsack_guarantee_as_printed : Prop := ~ exists (R : realType) (c : R), 0 < c /\
  forall I W x best, knapsack_case I W x best ->
  claimed_ratio (c * (W ^+ 2 / ((n I)%:R * w_max I))) * best <= all_or_nothing I W x.

(** Nor does Algorithm 1 have the ratio of Theorem 1.4, *)
Definition not_knapsack_guarantee : Prop := ~ exists (R : realType) (c : R), 0 < c /\
  forall I W x best, knapsack_case I W x best ->
  claimed_ratio (c * (W ^+ 2 / ((n I)%:R * w_max I ^+ 2))) * best <= all_or_nothing I W x.

(** not even if it skips what does not fit, *)
Definition not_capacity_guarantee_repaired : Prop := ~ exists (R : realType) (c : R), 0 < c /\
  forall I W x best, knapsack_case I W x best ->
  claimed_ratio (c * (W ^+ 2 / ((n I)%:R * w_max I ^+ 2))) * best <= skipping I x.

(** nor that of Theorem 1.5. *)
Definition not_cardinality_guarantee : Prop := ~ exists (R : realType) (c : R), 0 < c /\
  forall I (k : nat) x best, knapsack_case I k%:R x best -> unit_weights I ->
  claimed_ratio (c * k%:R) * best <= all_or_nothing I k%:R x.

(** The Chernoff bound of Section 3.4 is false, even if all weights are 1. *)
Definition not_knapsack_failure_probability : Prop := ~ exists (R : realType) (c : R), 0 < c /\
  forall I W x best, knapsack_case I W x best -> unit_weights I ->
  overweight I W x <= expR (- (c * (W ^+ 2 / ((n I)%:R * w_max I)))).

(** * The algorithm in the proof of Theorem C.1 *)

(** The modified algorithm, where each estimate is [error] times the f of Algorithm 1. *)
Definition fed_original_f R (I : instance R) x eps error :=
  let original := f I (algorithm1_rules I) (algorithm1_coin I (horizon I) x) in
  value I (modified I x eps (fun j t => error * original j t)) (horizon I).

(** Option 0 ends as one of m rounds begins. In round k, option k + 1 is offered m times; a start
    at its last offer outlasts all later rounds. The last option is worth 1, and each other s. *)
Section SmallerCoins.
Variables (R : realFieldType) (m : nat) (s : R).
Definition pace k := (m.+1 ^ (m.-1 - k))%N.
Fixpoint begins k := if k is l.+1 then (begins l + m.-1 * pace l).+1 else 2%N.
Definition round_times k := [seq (begins k + i * pace k)%N | i <- iota 0 m].
Definition rounds := Instance
  (job s [seq ((begins k).-1, 1 / m%:R) | k <- iota 0 m] 1 1 (1 / 2) ::
   [seq job (if k == m.-1 then 1 else s) [:: (pace k, 1)] 1 (begins k.+1).-1 (1 / 2)
   | k <- iota 0 m]) None.
Definition rounds_x j t : R := if j is k.+1 then (t \in round_times k)%:R / m%:R else (t == 1%N)%:R.
End SmallerCoins.

(** Every coin is then lambda times Algorithm 1's; error = 1 is the exact f. The sum grows without
    bound, so the value can be made as small as one likes, while an option is worth 1. *)
Definition sampling_original_f_no_constant : Prop := forall (R : realFieldType) m (s eps error : R),
  (2 <= m)%N -> 0 <= s -> 0 < eps < 1 -> 1 - eps <= error ->
  let I := rounds m s in let x := rounds_x R m in let lambda := (1 - eps) ^+ 2 / error in
  [/\ base_model I, optimal I (horizon I) x, exists2 P, never_waits I P & value I P 1 = 1
    & fed_original_f I x eps error <=
      m%:R * s + (1 + 4 / lambda) / (1 + (1 - lambda) * \Sum_(i <- iota 2 m.-1) 1 / i%:R)].

(** So at no eps, and with no error that the theorem allows, does it earn a constant share c of the
    optimum. The proof of Theorem C.1 asserts c = (1 - 3 eps)(1 - 1/e)/2. *)
Definition not_sampling_guarantee_original_f : Prop := ~ exists (R : realType) (eps error c : R),
  [/\ 0 < eps < 1, 1 - eps <= error <= 1 + eps, 0 < c &
  forall I x P time, base_model I -> positive_options I -> optimal I (horizon I) x ->
  never_waits I P -> c * value I P time <= fed_original_f I x eps error].
