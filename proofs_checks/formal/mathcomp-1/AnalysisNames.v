(** As Names.v, for MathComp-Analysis, which few files need and which is slow to load. *)
From mathcomp Require sequences exp.

Notation expRM_natl := exp.expRMm (only parsing).
Notation nondecreasing_cvgn_le := sequences.nondecreasing_cvg_le (only parsing).
