(** A share of at most 0.316 falls short of (1 - 1/e)/2 = 0.31606... *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Statements Rationals Sums.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The square of a, rounded down to nine decimals. *)
Definition square_below (a : Q) : Q := let square := parts (a * a) in
  fraction (Z.div (Z.mul square.1 1000000000) square.2) 1000000000.

Fixpoint squares_reach k (a goal : Q) :=
  if k is m.+1
  then [&& 0 <= square_below a, square_below a <= a ^+ 2 & squares_reach m (square_below a) goal]
  else goal <= a.

Lemma squares_reachP k a goal : squares_reach k a goal -> goal <= a ^+ (2 ^ k).
Proof.
elim: k a => [a|k IH a /and3P[low0 low /IH/le_trans]]; first by rewrite expr1.
by apply; rewrite expnS exprM lerXn2r // nnegrE (le_trans low0).
Qed.

Definition almost_the_guarantee : Q := fraction 316 1000.

(** (1 + 1/2048)^2048 is close enough to e. *)
Lemma nearly_e_close : exists k, fraction 27175 10000 <= nearly_e Q k.
Proof.
have reach k goal : squares_reach k (1 + 1 / 2%:R ^+ k) goal -> exists m, goal <= nearly_e Q m.
  by rewrite -natrX => /squares_reachP close; exists (2 ^ k)%N.
by apply: (reach 11%N); vm_compute.
Qed.

Lemma falls_short (a b : Q) : 0 < b -> a <= almost_the_guarantee * b -> ~ meets_guarantee a b.
Proof.
have [k] := nearly_e_close; set low : Q := fraction _ _ => close b0 short /(_ k) /le_trans.
have low0 : 0 < low by vm_compute.
have enough : almost_the_guarantee < (1 - 1 / low) / 2 by vm_compute.
move=> /(_ _ short); rewrite (ler_pM2r b0); apply/negP; rewrite -ltNge.
apply: (lt_le_trans enough); apply: ler_wpM2r; first by vm_compute.
apply: (lerB (lexx _)); rewrite !div1r lef_pV2; [exact: close| |exact: low0].
exact: (lt_le_trans low0 close).
Qed.
