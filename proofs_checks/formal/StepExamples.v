(** No theorem on the steps of the proofs is vacuous: each is applied here to an instance that meets
    its premises. The values computed along the way are those of the package `reference`. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Optimum Rationals Examples OptimumExamples.
From SSX Require Import StepStatements StepTheorems HybridStatements HybridTheorems.
Local Open Scope ring_scope.

(** * Section 3, for option 1, which is alive at time 2 with probability 1/2 *)

Example later_survival_example :=
  later_survival_irrelevant_holds Q base _ 1%N 1%N 2%N base_valid (greedy_legal base) isT isT isT.

Example reward_example := deadline_reward_holds Q with_deadlines 0%N 1%N 2%N deadlines_valid erefl.

Example considered_value : considered_if_alive base 4 x 1 2 1 = 1 / 4. Proof. by_computing. Qed.
Example considered_example :=
  consideration_given_alive_holds Q base 4%N x 1%N 1%N 2%N base_x isT isT isT isT.

Example passed_value : passed_if_alive base 4 x 0 1 2 1 = 3 / 16. Proof. by_computing. Qed.
Example passed_example :=
  selection_given_alive_repaired_holds Q base 4%N x 0%N 1%N 1%N 2%N base_x isT isT isT isT isT.

Example union_example := at_1_2 (f_union_bound_holds Q base 4%N x base_x).
Example alpha_example := alpha_formula_holds Q base 4%N x 2%N base_x isT.

Fact all_released : no_releases with_deadlines. Proof. check_each. Qed.
Example best_example :=
  best_considered_selected_holds Q _ 4%N x 1%N deadlines_x all_released isT.

(** Option 0 was considered alone at time 1, and took one step. *)
Definition first_was_short : seq (state (seq nat)) := [:: State 2 [:: (0, 1)%N] [:: 0%N]].
Example history_value : chance_of base 4 x first_was_short = 3 / 32. Proof. by_computing. Qed.
Example history_example := key_lemma_repaired_holds Q base 4%N x first_was_short base_x isT isT isT.

Definition x_one (j t : nat) : Q := if t is 1%N then 1 / 2 else 0.
Example weight_example :=
  knapsack_expected_weight_holds Q only_one 4%N x_one 1 only_one_valid erefl isT.
Example half_example := algorithm1_at_most_half_holds Q base 4%N x base_x.
Example earlier_example := at_1_2 (attenuated_selected_earlier_holds Q base 4%N x base_x).

(** * Appendix D. The policy starts the worse option first, and ALG^1 then simulates the second. *)

Definition worse_first : log := [:: (0, 2); (1, 1)]%N.
Example path_example : sample_path base [:: 3; 2]%N worse_first. Proof. by_computing. Qed.
Example hybrid_example : hybrid base 1 [:: 3; 2]%N worse_first = [:: (0, 1)%N].
Proof. by_computing. Qed.
Example row_example := (greedy_row_step_holds Q base base_is_plain).2 _ _ path_example.

Example hybrid_bound_example :=
  greedy_hybrid_bound_holds Q base _ 4%N 1%N base_is_plain (algorithm1_legal base 4 x).
Example intermediate_example :=
  (greedy_intermediate_half_holds Q base 4%N base_is_plain).2 _ (algorithm1_legal base 4 x).

Fact same_services : iid_service base. Proof. check_each. Qed.
Example beats_example := greedy_beats_intermediate_holds Q base _ 4%N base_is_plain same_services
  (algorithm1_legal base 4 x).
