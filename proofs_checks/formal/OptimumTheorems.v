(** Every statement of OptimumStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import OptimumStatements Reductions.

Theorem recursion_is_optimal_holds : recursion_is_optimal.
Proof. exact recursion_is_optimal_proof. Qed.

Theorem recursion_with_waiting_holds : recursion_with_waiting.
Proof. exact recursion_with_waiting_proof. Qed.

Theorem decisions_end_at_nt_holds : decisions_end_at_nt.
Proof. exact decisions_end_at_nt_proof. Qed.

Theorem deterministic_suffices_holds : deterministic_suffices.
Proof. exact deterministic_suffices_proof. Qed.

Theorem best_value_at_most_optimum_holds : best_value_at_most_optimum.
Proof. exact best_value_at_most_optimum_proof. Qed.

Theorem uncertain_values_holds : uncertain_values.
Proof. exact uncertain_values_proof. Qed.

Theorem bounded_service_event_repaired_holds : bounded_service_event_repaired.
Proof. exact bounded_service_event_repaired_proof. Qed.

Theorem bounded_service_holds : bounded_service.
Proof. exact bounded_service_proof. Qed.

Theorem greedy_truncation_repaired_holds : greedy_truncation_repaired.
Proof. exact greedy_truncation_repaired_proof. Qed.

Theorem expiry_tail_bound_repaired_holds : expiry_tail_bound_repaired.
Proof. exact expiry_tail_bound_repaired_proof. Qed.

Theorem expiry_extension_close_holds : expiry_extension_close.
Proof. exact expiry_extension_close_proof. Qed.
