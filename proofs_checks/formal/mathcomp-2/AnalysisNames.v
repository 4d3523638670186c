(** MathComp 2 has the names, but some are in a library of their own. It is named in full, since
    whatever follows "From mathcomp" must be installed under both versions. *)
Require Export mathcomp.algebra.archimedean.
