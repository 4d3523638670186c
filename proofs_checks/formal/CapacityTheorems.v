(** Every statement of CapacityStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import CapacityStatements Scaled Seventeenth Chernoff.

Theorem capacity_guarantee_scaled_holds : capacity_guarantee_scaled.
Proof. exact capacity_guarantee_scaled_proof. Qed.

Theorem capacity_guarantee_exponents_holds : capacity_guarantee_exponents.
Proof. exact capacity_guarantee_exponents_proof. Qed.

Theorem capacity_guarantee_constant_holds : capacity_guarantee_constant.
Proof. exact capacity_guarantee_constant_proof. Qed.

Theorem capacity_theorems_holds : capacity_theorems.
Proof. exact capacity_theorems_proof. Qed.
