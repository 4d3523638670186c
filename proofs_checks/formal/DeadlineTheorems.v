(** Every statement of DeadlineStatements.v holds. The proofs are in proofs/. *)
From SSX Require Import DeadlineStatements Crowding.

Theorem not_deadline_guarantee_raw_ranking_holds : not_deadline_guarantee_raw_ranking.
Proof. exact not_deadline_guarantee_raw_ranking_proof. Qed.

Theorem deadline_raw_ranking_limit_holds : deadline_raw_ranking_limit.
Proof. exact deadline_raw_ranking_limit_proof. Qed.
