(** Every statement of TightnessStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import TightnessStatements Tightness.

Theorem greedy_iid_tight_holds : greedy_iid_tight.
Proof. exact greedy_iid_tight_proof. Qed.

Theorem greedy_iid_tight_limit_holds : greedy_iid_tight_limit.
Proof. exact greedy_iid_tight_limit_proof. Qed.

Theorem greedy_by_value_example_holds : greedy_by_value_example.
Proof. exact greedy_by_value_example_proof. Qed.

Theorem greedy_by_ratio_example_holds : greedy_by_ratio_example.
Proof. exact greedy_by_ratio_example_proof. Qed.

Theorem greedy_examples_limit_holds : greedy_examples_limit.
Proof. exact greedy_examples_limit_proof. Qed.

Theorem algorithm1_tight_example_holds : algorithm1_tight_example.
Proof. exact algorithm1_tight_example_proof. Qed.

Theorem algorithm1_tight_limit_holds : algorithm1_tight_limit.
Proof. exact algorithm1_tight_limit_proof. Qed.

Theorem lp_gap_example_holds : lp_gap_example.
Proof. exact lp_gap_example_proof. Qed.

Theorem lp_gap_limit_holds : lp_gap_limit.
Proof. exact lp_gap_limit_proof. Qed.

Theorem clairvoyant_gap_holds : clairvoyant_gap.
Proof. exact clairvoyant_gap_proof. Qed.

Theorem knapsack_reduction_repaired_holds : knapsack_reduction_repaired.
Proof. exact knapsack_reduction_repaired_proof. Qed.
