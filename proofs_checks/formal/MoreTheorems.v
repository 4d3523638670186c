(** Every statement of MoreStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import MoreStatements.
From SSX Require Import Estimates Scaled Seventeenth Chernoff HalfGap BetterGuarantee.
From SSX Require Import TeamAttenuated.

Theorem sampling_well_defined_holds : sampling_well_defined.
Proof. exact sampling_well_defined_proof. Qed.

Theorem sampling_consideration_holds : sampling_consideration.
Proof. exact sampling_consideration_proof. Qed.

Theorem sampling_guarantee_holds : sampling_guarantee.
Proof. exact sampling_guarantee_proof. Qed.

Theorem capacity_guarantee_scaled_holds : capacity_guarantee_scaled.
Proof. exact capacity_guarantee_scaled_proof. Qed.

Theorem capacity_guarantee_exponents_holds : capacity_guarantee_exponents.
Proof. exact capacity_guarantee_exponents_proof. Qed.

Theorem capacity_guarantee_constant_holds : capacity_guarantee_constant.
Proof. exact capacity_guarantee_constant_proof. Qed.

Theorem capacity_theorems_holds : capacity_theorems.
Proof. exact capacity_theorems_proof. Qed.

Theorem lp_gap_half_holds : lp_gap_half.
Proof. exact lp_gap_half_proof. Qed.

Theorem algorithm1_better_guarantee_holds : algorithm1_better_guarantee.
Proof. exact algorithm1_better_guarantee_proof. Qed.

Theorem multi_dm_attenuated_half_holds : multi_dm_attenuated_half.
Proof. exact multi_dm_attenuated_half_proof. Qed.
