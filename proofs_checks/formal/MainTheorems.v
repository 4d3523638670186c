(** Every statement of MainStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import MainStatements Approximations.

Theorem lp_has_optimum_holds : lp_has_optimum.
Proof. exact lp_has_optimum_proof. Qed.

Theorem sampled_theorem_holds : sampled_theorem.
Proof. exact sampled_theorem_proof. Qed.

Theorem priced_theorem_holds : priced_theorem.
Proof. exact priced_theorem_proof. Qed.

Theorem deadline_theorem_holds : deadline_theorem.
Proof. exact deadline_theorem_proof. Qed.

Theorem knapsack_theorem_holds : knapsack_theorem.
Proof. exact knapsack_theorem_proof. Qed.

Theorem cardinality_theorem_holds : cardinality_theorem.
Proof. exact cardinality_theorem_proof. Qed.
