(** No theorem on the priced policy, on sampling or of Section 1.2 is vacuous: each is applied here
    to an instance that meets its premises. The values computed on the way are those of the Python. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Team Optimum Statements CapacityStatements PricedStatements.
From SSX Require Import PricedTheorems SampledStatements SampledTheorems MainStatements.
From SSX Require Import MainTheorems.
From SSX Require Import Rationals Examples RepairExamples OptimumExamples Sums Numerals Lotteries.
From SSX Require Import ImprovementStatements Feasible HalfGap.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * The priced policy *)

Example base_surplus : total_surplus base 4 (service_tail base) x = 35 / 16.
Proof. by_computing. Qed.
Example base_priced : value base (priced base 4 x) 4 = 9 / 4.
Proof. by_computing. Qed.
Example third_example := priced_earns_a_third_holds _ _ _ _ base_x.

Fact only_one_x : within only_one 2 1%:R (scaled (1 / 2) x).
Proof. split; [exact: only_one_valid|reflexivity|by_computing]. Qed.
Fact only_one_units : unit_weights only_one.
Proof. check_each. Qed.
Example only_one_priced : value only_one (priced_count only_one 2 1 (scaled (1 / 2) x)) 2 = 81 / 64.
Proof. by_computing. Qed.
Example quarter_example := priced_cardinality_holds _ _ _ _ 1%N only_one_x only_one_units isT.

Example packed_priced : value packed (priced_weight packed 2 2 x_packed) 2 = 33 / 16.
Proof. by_computing. Qed.
Example light_example := priced_light_options_holds _ _ _ _ _ packed_x.
Example heavy_example := priced_heavy_options_holds _ _ _ _ _ packed_x.
Example ninth_example := priced_knapsack_holds _ _ _ _ _ packed_x.

Example team_surplus :
  total_surplus three 2 (fun j d => service_tail three j d / 2) x_team = 2069 / 512.
Proof. by_computing. Qed.
Fact team_x : team_feasible three 2 2 x_team.
Proof. by_computing. Qed.
Example team_third_example := priced_several_dms_holds _ _ 2%N _ _ three_valid erefl isT team_x.

Definition vast := Instance (listed base) (Some (6 * 1000)).
Example large_example : 81 / 256 * objective vast 2 x <= value vast (priced_large vast 2 x) 2.
Proof.
have [|_ large _] := priced_large_capacity_holds Q vast 2%N x (6 * 1000).
  split; [split; [exact: base_valid.1|by_computing]|reflexivity|by_computing].
by apply: large; by_computing.
Qed.

(** * Sampling. One run makes each estimate 1, which is accurate enough at eps = 1/2. *)

Example one_run : value base (sampled base 2 x (1 / 2) 1) 2 = 2961 / (64 * 128).
Proof. by_computing. Qed.
Example one_run_accurate : chance_accurate base 2 x (1 / 2) 1 = 1.
Proof. by_computing. Qed.
Example sampled_example := sampled_guarantee_holds _ _ _ _ (1 / 8) 9%N base_x isT isT.

Definition guess (j t : nat) : Q := 9 / 10.
Fact guess_relative : off_by base (horizon base) x (1 / 2) (fun f => 1 / 2 * f) guess.
Proof. by_computing. Qed.
Fact guess_additive : off_by base (horizon base) x (1 / 2) (fun _ => (1 / 2) ^+ 2) guess.
Proof. by_computing. Qed.
Example floor_example := sampling_own_f_floor_holds _ _ _ _ (1 / 2) _ base_x isT guess_relative.
Example additive_example := sampling_additive_error_holds _ _ _ _ (1 / 2) _ base_x isT guess_additive.

Example original_f_example : modified_coin base x (1 / 2) guess 1 2 <= 1.
Proof.
have [] := at_1_2 (sampling_well_defined_original_f_holds _ _ _ _ (1 / 2) guess base_x isT).
  by_computing.
by move=> _ coin; exact: coin.
Qed.

Example dropping_example : exists2 y, optimal base 4 y & 3 <= objective base 4 y.
Proof.
have [y best] := lp_has_optimum_holds Q base 4%N base_valid; exists y; first exact: best.
exact: (sampling_small_x_holds Q base y 1 base_is_plain ler01 best).2 0%N isT.
Qed.

(** * The main theorems *)

Example priced_example := priced_theorem_holds Q with_deadlines _ deadlines_valid erefl (or_introl erefl).

(** Under a capacity of 1 the LP could use the bulky option, but not once it is discarded. *)
Definition tight := Instance (listed packed) (Some 1).
Example discarded : has_variable tight 2 1 && ~~ has_variable (fitting tight) 2 1.
Proof. by_computing. Qed.

Section OverTheReals.
Variable R : realType.
Let pair := half_gap R 7.
Let capped := Instance (listed pair) (Some 1%:R).
Let pair_valid : valid pair. Proof. exact: valid_half_gap. Qed.
Let capped_valid : valid capped. Proof. by split; [exact: pair_valid.1|exact: ler0n]. Qed.
Let units : unit_weights capped. Proof. by case=> [|[|j]]. Qed.
Let pair_x : roundable pair 14 (gap_x R 7).
Proof. by split=> //; apply/feasibleP/(@gap_x_feasible _ 7). Qed.
Let eps : R := 8%:R^-1.
Let eps_range : 0 < eps < 1. Proof. by rewrite invr_gt0 invf_lt1 ?ltr1n ?ltr0n. Qed.

Example sampled_theorem_example : exists N, approximates pair (horizon pair)
  (fun x => sampled pair (horizon pair) x eps N) (316 / 1000 - 2 * eps).
Proof.
exists (28 * 8 ^ 4)%N.
apply: (sampled_theorem_holds R pair _ eps _ pair_valid erefl (or_introl erefl) eps_range _ _).2.
  by rewrite muln_gt0 expn_gt0.
by rewrite [X in _ <= X * _]natrM natrX exprVn mulfK // expf_neq0 // pnatr_eq0.
Qed.

Example few_runs_example := sampled_few_runs_holds R _ _ _ _ 9%N pair_x eps_range isT.
Example chernoff_example (lawful_trial := lawful_sure R true) :=
  sampling_chernoff_holds R _ 9%N 1 lawful_trial isT (introT andP (conj ler01 (lexx 1))).
Example sample_size_example :=
  sampling_sample_size_repaired_holds R _ _ _ 1 pair_x (introT andP (conj ltr01 (lexx 1))).

Let holds_one : holds_each capped 1%:R 1. Proof. by rewrite /holds_each /= mulr1 lexx. Qed.
Example knapsack_example :=
  knapsack_theorem_holds R capped _ _ 1 capped_valid erefl (or_introl erefl) ler01 holds_one.
Example cardinality_example :=
  cardinality_theorem_holds.1 R capped _ 1%N capped_valid erefl units isT (or_introl erefl).
End OverTheReals.
