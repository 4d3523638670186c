(** A table of expiry times, followed by a geometric or an endless tail, gives a valid survival. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Statements Sums Lotteries.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The chance of outliving the table's entries falls from 1, and so does that of outliving the
    tail. *)
Lemma expiry_tables_are_valid_proof : expiry_tables_are_valid.
Proof.
move=> R table hazard /allP rows; rewrite sumE => total /andP[h0 h1] p.
pose expired t := draw table (fun e => (e <= t)%N%:R).
have rises t : expired t <= expired t.+1.
  rewrite /expired !drawE !big_seq; apply: ler_sum => row /rows/andP[_ ?].
  by rewrite ler_wpM2l // ler_nat; lia.
have left_over t : 0 <= 1 - expired t.
  rewrite subr_ge0; apply: le_trans total; rewrite /expired drawE !big_seq.
  by apply: ler_sum => row /rows/andP[_ ?]; rewrite ler_piMr ?bool_le1.
have stays : 0 <= 1 - hazard by rewrite subr_ge0.
split=> [|t]; rewrite /p /table_then.
  rewrite sub0n mulr1 drawE big1_seq ?subr0 // => row /rows/andP[positive _].
  by rewrite leqNgt positive mulr0.
rewrite mulr_ge0 ?exprn_ge0 ?left_over // andTb; apply: ler_pM; rewrite ?exprn_ge0 ?left_over //.
  exact: lerB (rises t).
by apply: ler_wiXn2l; rewrite ?gerDl ?oppr_le0 ?leq_sub2r.
Qed.
