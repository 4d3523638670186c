(** The proofs call lemmas by their names in MathComp 2, so nothing is needed here. *)
