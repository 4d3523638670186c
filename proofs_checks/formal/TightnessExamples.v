(** Each theorem on the paper's examples is applied here to one size, and the kernel computes the
    same values from the definitions. They are those of the package `reference`. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Optimum Rationals Examples.
From SSX Require Import TightnessStatements TightnessTheorems.
Local Open Scope ring_scope.

Definition half : Q := 1 / 2.

Example iid_example := greedy_iid_tight_holds Q half with_waiting 2%N isT isT.
Example iid_limit_example := greedy_iid_tight_limit_holds Q half isT.
Example by_value_example := greedy_by_value_example_holds Q 3%N half with_waiting 3%N isT isT.
Example by_ratio_example := greedy_by_ratio_example_holds Q 3%N half with_waiting 4%N isT isT.
Example greedy_limit_example := greedy_examples_limit_holds Q 3%N half isT isT.

Example by_value_optimum : optimum (example_1_2 3 half) with_waiting 3 = 7 / 2.
Proof. by_computing. Qed.
Example by_ratio_value :
  value (example_1_3 3 half) (greedy_by_ratio (example_1_3 3 half)) 4 = 3 / 2.
Proof. by_computing. Qed.

Example identical_example := algorithm1_tight_example_holds Q 2%N isT.
Example identical_value : on_identical Q 2 = 7 / 16. Proof. by_computing. Qed.

Example typed_example := lp_gap_example_holds Q 2%N 2%N with_waiting 4%N isT isT isT.
Example typed_value : optimum (typed Q 2 2) without_waiting 4 = 9 / 4. Proof. by_computing. Qed.

Example clairvoyant_example := clairvoyant_gap_holds Q 3%N with_waiting 3%N isT.
Example clairvoyant_value : clairvoyant Q 3 without_waiting 3 = 15 / 8. Proof. by_computing. Qed.

(** Sizes 2 and 3 would fit a budget of 5, but the instance built for 5 has room for only 4. *)
Definition items : seq (Q * nat) := [:: (2, 2%N); (3, 3%N); (1, 1%N)].
Example knapsack_example := knapsack_reduction_repaired_holds Q items 5%N with_waiting 5%N isT isT.
Example knapsack_value : optimum (from_knapsack items 5) without_waiting 5 = 4.
Proof. by_computing. Qed.
