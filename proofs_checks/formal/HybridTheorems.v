(** Every statement of HybridStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import HybridStatements Hybrids.

Theorem greedy_row_step_holds : greedy_row_step.
Proof. exact greedy_row_step_proof. Qed.

Theorem greedy_hybrid_bound_holds : greedy_hybrid_bound.
Proof. exact greedy_hybrid_bound_proof. Qed.

Theorem greedy_intermediate_half_holds : greedy_intermediate_half.
Proof. exact greedy_intermediate_half_proof. Qed.

Theorem greedy_beats_intermediate_holds : greedy_beats_intermediate.
Proof. exact greedy_beats_intermediate_proof. Qed.
