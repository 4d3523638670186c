(** Every statement of ImprovementStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import ImprovementStatements HalfGap BetterGuarantee TeamAttenuated.

Theorem lp_gap_half_holds : lp_gap_half.
Proof. exact lp_gap_half_proof. Qed.

Theorem algorithm1_better_guarantee_holds : algorithm1_better_guarantee.
Proof. exact algorithm1_better_guarantee_proof. Qed.

Theorem multi_dm_attenuated_half_holds : multi_dm_attenuated_half.
Proof. exact multi_dm_attenuated_half_proof. Qed.
