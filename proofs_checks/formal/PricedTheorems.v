(** Every statement of PricedStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import PricedStatements Prices.

Theorem priced_earns_a_third_holds : priced_earns_a_third.
Proof. exact priced_earns_a_third_proof. Qed.

Theorem priced_cardinality_holds : priced_cardinality.
Proof. exact priced_cardinality_proof. Qed.

Theorem priced_light_options_holds : priced_light_options.
Proof. exact priced_light_options_proof. Qed.

Theorem priced_heavy_options_holds : priced_heavy_options.
Proof. exact priced_heavy_options_proof. Qed.

Theorem priced_knapsack_holds : priced_knapsack.
Proof. exact priced_knapsack_proof. Qed.

Theorem priced_large_capacity_holds : priced_large_capacity.
Proof. exact priced_large_capacity_proof. Qed.

Theorem priced_several_dms_holds : priced_several_dms.
Proof. exact priced_several_dms_proof. Qed.
