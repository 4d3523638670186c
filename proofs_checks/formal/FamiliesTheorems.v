(** Every statement of FamiliesStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import FamiliesStatements Overweight SmallerCoins.

Theorem heavy_option_ratio_holds : heavy_option_ratio.
Proof. exact heavy_option_ratio_proof. Qed.

Theorem long_job_ratio_holds : long_job_ratio.
Proof. exact long_job_ratio_proof. Qed.

Theorem not_knapsack_guarantee_as_printed_holds : not_knapsack_guarantee_as_printed.
Proof. exact not_knapsack_guarantee_as_printed_proof. Qed.

Theorem not_knapsack_guarantee_holds : not_knapsack_guarantee.
Proof. exact not_knapsack_guarantee_proof. Qed.

Theorem not_capacity_guarantee_repaired_holds : not_capacity_guarantee_repaired.
Proof. exact not_capacity_guarantee_repaired_proof. Qed.

Theorem not_cardinality_guarantee_holds : not_cardinality_guarantee.
Proof. exact not_cardinality_guarantee_proof. Qed.

Theorem not_knapsack_failure_probability_holds : not_knapsack_failure_probability.
Proof. exact not_knapsack_failure_probability_proof. Qed.

Theorem sampling_original_f_no_constant_holds : sampling_original_f_no_constant.
Proof. exact sampling_original_f_no_constant_proof. Qed.

Theorem not_sampling_guarantee_original_f_holds : not_sampling_guarantee_original_f.
Proof. exact not_sampling_guarantee_original_f_proof. Qed.
