(** Every statement of StepStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import StepStatements Steps Histories.

Theorem later_survival_irrelevant_holds : later_survival_irrelevant.
Proof. exact later_survival_irrelevant_proof. Qed.

Theorem deadline_reward_holds : deadline_reward.
Proof. exact deadline_reward_proof. Qed.

Theorem consideration_given_alive_holds : consideration_given_alive.
Proof. exact consideration_given_alive_proof. Qed.

Theorem selection_given_alive_repaired_holds : selection_given_alive_repaired.
Proof. exact selection_given_alive_repaired_proof. Qed.

Theorem f_union_bound_holds : f_union_bound.
Proof. exact f_union_bound_proof. Qed.

Theorem best_considered_selected_holds : best_considered_selected.
Proof. exact best_considered_selected_proof. Qed.

Theorem alpha_formula_holds : alpha_formula.
Proof. exact alpha_formula_proof. Qed.

Theorem key_lemma_repaired_holds : key_lemma_repaired.
Proof. exact key_lemma_repaired_proof. Qed.

Theorem knapsack_expected_weight_holds : knapsack_expected_weight.
Proof. exact knapsack_expected_weight_proof. Qed.

Theorem algorithm1_at_most_half_holds : algorithm1_at_most_half.
Proof. exact algorithm1_at_most_half_proof. Qed.

Theorem attenuated_selected_earlier_holds : attenuated_selected_earlier.
Proof. exact attenuated_selected_earlier_proof. Qed.
