(** Each statement of CounterexampleStatements.v holds, if some witness passes its test.
    `ssx-verify` has Coq run the test on the claim's stored witness. The proofs are in proofs/. *)
From Coq Require Import ssreflect ssrbool.
From SSX Require Import CounterexampleStatements Counterexamples.

Theorem not_selection_given_alive_holds w :
  selection_test w -> not_selection_given_alive.
Proof. exact (selection_proof w). Qed.

Theorem not_survivor_only_hinders_holds w :
  survivor_test w -> not_survivor_only_hinders.
Proof. exact (survivor_proof w). Qed.

Theorem not_sampling_selection_given_alive_holds w :
  sampling_selection_test w -> not_sampling_selection_given_alive.
Proof. exact (sampling_selection_proof w). Qed.

Theorem not_considered_independent_holds w :
  independence_test w -> not_considered_independent.
Proof. exact (independence_proof w). Qed.

Theorem not_alive_independent_of_free_holds w :
  free_test w -> not_alive_independent_of_free.
Proof. exact (free_proof w). Qed.

Theorem not_deadline_step_raw_ranking_holds w :
  deadline_test w -> not_deadline_step_raw_ranking.
Proof. exact (deadline_proof w). Qed.

Theorem not_knapsack_full_ratio_holds w :
  knapsack_test w -> not_knapsack_full_ratio.
Proof. exact (knapsack_proof w). Qed.

Theorem not_expiry_extension_monotone_holds w :
  extension_test w -> not_expiry_extension_monotone.
Proof. exact (extension_proof w). Qed.

Theorem not_sampling_consideration_original_f_holds w :
  consideration_test w -> not_sampling_consideration_original_f.
Proof. exact (consideration_proof w). Qed.

Theorem not_deterministic_same_value_holds w :
  same_value_test w -> not_deterministic_same_value.
Proof. exact (same_value_proof w). Qed.
