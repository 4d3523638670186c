(** Every statement of EstimatesStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import EstimatesStatements Estimates.

Theorem sampling_well_defined_holds : sampling_well_defined.
Proof. exact sampling_well_defined_proof. Qed.

Theorem sampling_consideration_holds : sampling_consideration.
Proof. exact sampling_consideration_proof. Qed.

Theorem sampling_guarantee_holds : sampling_guarantee.
Proof. exact sampling_guarantee_proof. Qed.
