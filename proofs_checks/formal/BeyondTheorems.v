(** Every statement of BeyondStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import BeyondStatements Beyond.

Theorem heuristics_no_constant_holds : heuristics_no_constant.
Proof. exact heuristics_no_constant_proof. Qed.

Theorem independent_arrivals_holds : independent_arrivals.
Proof. exact independent_arrivals_proof. Qed.

Theorem attenuated_blocked_holds : attenuated_blocked.
Proof. exact attenuated_blocked_proof. Qed.
