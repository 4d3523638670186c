(** Each theorem of BeyondStatements.v is applied here to an instance that meets its premises. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Team Statements BeyondStatements BeyondTheorems.
From SSX Require Import Rationals Examples.
Local Open Scope ring_scope.

Example heuristics_example := heuristics_no_constant_holds Q 2%N isT.

Definition halves (j t : nat) : Q := match j, t with 0, 1 | 0, 2 | 1, 1 => 1 / 2 | _, _ => 0 end.
Example safe_value : value (tempting Q 2) (safe (tempting Q 2) halves (fun _ _ => None)) 4 = 3 / 2.
Proof. by_computing. Qed.
Example conset_value : value (tempting Q 2) (conset (tempting Q 2) halves) 4 = 7 / 4.
Proof. by_computing. Qed.

Example blocked_example :=
  at_1_2 (attenuated_blocked_holds Q base 2%N 4%N x base_valid erefl isT isT).

(** That instance has an optimal x, and so meets the premises. *)
Example arrivals_example : exists x, let I := tempting Q 2 in
  value I (greedy I) 4 / 2 <= value I (attenuated I (horizon I) x) (horizon I).
Proof.
have [[valid_I uncapped _] _ [x best] _] := heuristics_example; exists x.
exact (independent_arrivals_holds Q _ x _ 4%N valid_I uncapped best (greedy_legal _)).
Qed.
