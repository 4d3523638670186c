(** Every statement of Statements.v holds. The proofs are in proofs/. *)
From SSX Require Import Statements Claims Tables.

Theorem lp_upper_bound_holds : lp_upper_bound.
Proof. exact lp_upper_bound_proof. Qed.

Theorem deadline_lp_upper_bound_holds : deadline_lp_upper_bound.
Proof. exact lp_upper_bound_proof. Qed.

Theorem knapsack_lp_upper_bound_holds : knapsack_lp_upper_bound.
Proof. exact lp_upper_bound_proof. Qed.

Theorem policy_marginals_feasible_holds : policy_marginals_feasible.
Proof. exact policy_marginals_feasible_proof. Qed.

Theorem lp_horizon_suffices_holds : lp_horizon_suffices.
Proof. exact lp_horizon_suffices_proof. Qed.

Theorem multi_dm_upper_bound_holds : multi_dm_upper_bound.
Proof. exact multi_dm_upper_bound_proof. Qed.

Theorem algorithm1_well_defined_holds : algorithm1_well_defined.
Proof. exact algorithm1_well_defined_proof. Qed.

Theorem consideration_probability_holds : consideration_probability.
Proof. exact consideration_probability_proof. Qed.

Theorem free_half_the_time_holds : free_half_the_time.
Proof. exact free_half_the_time_proof. Qed.

Theorem key_lemma_holds : key_lemma.
Proof. exact key_lemma_proof. Qed.

Theorem algorithm1_guarantee_holds : algorithm1_guarantee.
Proof. exact algorithm1_guarantee_proof. Qed.

Theorem deadline_guarantee_holds : deadline_guarantee.
Proof. exact (conj algorithm1_guarantee_proof key_lemma_proof). Qed.

Theorem release_times_holds : release_times.
Proof. exact (conj lp_upper_bound_proof algorithm1_guarantee_proof). Qed.

Theorem time_varying_values_holds : time_varying_values.
Proof. exact time_varying_values_proof. Qed.

Theorem attenuated_reach_holds : attenuated_reach.
Proof. exact attenuated_reach_proof. Qed.

Theorem attenuated_exactly_half_holds : attenuated_exactly_half.
Proof. exact attenuated_exactly_half_proof. Qed.

Theorem greedy_iid_half_holds : greedy_iid_half.
Proof. exact greedy_iid_half_proof. Qed.

Theorem deadline_greedy_iid_holds : deadline_greedy_iid.
Proof. exact greedy_iid_half_proof. Qed.

Theorem cardinality_greedy_iid_holds : cardinality_greedy_iid.
Proof. exact cardinality_greedy_iid_proof. Qed.

Theorem expiry_tables_are_valid_holds : expiry_tables_are_valid.
Proof. exact expiry_tables_are_valid_proof. Qed.

Theorem policies_are_legal_holds : policies_are_legal.
Proof. exact policies_are_legal_proof. Qed.
