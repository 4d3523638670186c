(** Every statement of SampledStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import SampledStatements Simulation.

Theorem sampling_own_f_floor_holds : sampling_own_f_floor.
Proof. exact sampling_own_f_floor_proof. Qed.

Theorem sampling_additive_error_holds : sampling_additive_error.
Proof. exact sampling_additive_error_proof. Qed.

Theorem sampled_guarantee_holds : sampled_guarantee.
Proof. exact sampled_guarantee_proof. Qed.

Theorem sampling_chernoff_holds : sampling_chernoff.
Proof. exact sampling_chernoff_proof. Qed.

Theorem sampled_few_runs_holds : sampled_few_runs.
Proof. exact sampled_few_runs_proof. Qed.

Theorem sampling_well_defined_original_f_holds : sampling_well_defined_original_f.
Proof. exact sampling_well_defined_original_f_proof. Qed.

Theorem sampling_small_x_holds : sampling_small_x.
Proof. exact sampling_small_x_proof. Qed.

Theorem sampling_sample_size_repaired_holds : sampling_sample_size_repaired.
Proof. exact sampling_sample_size_repaired_proof. Qed.
