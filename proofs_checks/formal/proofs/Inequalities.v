(** The inequalities behind 1 - 1/e, and summation by parts. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Statements Sums.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Inequalities.
Variable R : realFieldType.

(** The arithmetic and geometric means, for a list. *)
Lemma product_le_mean (l : seq R) : all (>= 0) l ->
  \prod_(a <- l) a <= ((\sum_(a <- l) a) / (size l)%:R) ^+ size l.
Proof.
move=> /(all_nthP 0) ge0; rewrite !(big_nth (0 : R)) !big_mkord.
by have [] := @leif_AGM R _ predT (fun i : 'I_(size l) => l`_i) (fun i _ => ge0 i (ltn_ord i));
  rewrite card_ord.
Qed.

(** A power is convex: between 1 and a it lies below its chord. *)
Lemma power_convex (z a : R) m :
  chance z -> chance a -> (1 - z * (1 - a)) ^+ m <= 1 - z * (1 - a ^+ m).
Proof.
move=> z01 a01; elim: m => [|m IH]; first by rewrite !expr0 subrr mulr0 subr0.
have power01 : chance (a ^+ m).
  by elim: (m) => [|i ?]; [apply: (chance_bool true)|rewrite exprS; apply: chanceM].
rewrite !exprS; apply: le_trans (ler_wpM2l (chanceM z01 (chanceC a01)).2 IH) _.
move: (a ^+ m) power01 => b b01; apply: (le_by_gap (z * (1 - z) * ((1 - a) * (1 - b))));
  first by ring.
by apply/chance_ge0/chanceM; apply: chanceM => //; apply: chanceC.
Qed.

(** 1/m is a probability. *)
Lemma inverse_chance m : chance (1 / m%:R : R).
Proof.
rewrite div1r; split; rewrite ?invr_ge0 // subr_ge0.
by case: m => [|m]; rewrite ?invr0 // invf_le1 ?ler1n ?ltr0n.
Qed.

(** The approximations of e are at least 1. *)
Lemma nearly_e_ge1 k : 1 <= nearly_e R k.
Proof. by rewrite exprn_ege1 // lerDl divr_ge0. Qed.

(** So the approximations of 1 - 1/e are not negative. *)
Lemma saturation_ge0 k : 0 <= 1 - 1 / nearly_e R k.
Proof.
by rewrite subr_ge0 ler_pdivrMr ?mul1r ?nearly_e_ge1 // (lt_le_trans ltr01 (nearly_e_ge1 k)).
Qed.

(** (1 - 1/m)^m <= 1/e: the m + k factors of (1 - 1/m)^m (1 + 1/k)^k have the mean 1. *)
Lemma below_1_over_e m k : (0 < m)%N -> (1 - 1 / m%:R) ^+ m <= 1 / nearly_e R k.
Proof.
move=> m0; have small := chanceC (inverse_chance m).
rewrite ler_pdivlMr ?(lt_le_trans ltr01 (nearly_e_ge1 k)) // /nearly_e.
case: (posnP k) => [->|k0];
  first by rewrite mulr1 exprn_ile1 ?(chance_ge0 small) ?(chance_le1 small).
have := @product_le_mean (nseq m (1 - 1 / m%:R) ++ nseq k (1 + 1 / k%:R)).
rewrite all_cat !all_nseq /= (chance_ge0 small) addr_ge0 ?divr_ge0 // !orbT => /(_ isT).
rewrite !big_cat !big_nseq /= !iter_mulr_1 !iter_addr_0 size_cat !size_nseq.
rewrite [X in X / (m + k)%:R](_ : _ = (m + k)%:R) ?divff ?expr1n ?pnatr_eq0 //; first by lia.
by rewrite -[_ *+ m in LHS]mulr_natr -[(1 + _) *+ k]mulr_natr natrD; field; rewrite !pnatr_eq0; lia.
Qed.

(** Of independent events whose probabilities sum to Z <= 1, one happens with probability at least
    (1 - 1/e) Z. *)
Lemma saturation k (l : seq nat) (z : nat -> R) :
  {in l, forall i, 0 <= z i} -> \sum_(i <- l) z i <= 1 ->
  (1 - 1 / nearly_e R k) * (\sum_(i <- l) z i) <= 1 - \prod_(i <- l) (1 - z i).
Proof.
move=> z0 total; case: (posnP (size l)) => [/size0nil->|some];
  first by rewrite !big_nil mulr0 subrr.
have Z01 : chance (\sum_(i <- l) z i) by split; rewrite ?subr_ge0 ?sum_in_ge0.
rewrite lerBrDl -lerBrDr mulrC.
apply: le_trans (_ : 1 - (\sum_(i <- l) z i) * (1 - (1 - 1 / (size l)%:R) ^+ size l) <= _);
  last first.
  by rewrite lerB // ler_wpM2l ?(chance_ge0 Z01) // lerB // below_1_over_e.
apply: le_trans (power_convex _ Z01 (chanceC (inverse_chance _))).
have := @product_le_mean [seq 1 - z i | i <- l]; rewrite !big_map size_map sumrB.
rewrite -[X in (X - _) / _](natr_sum _ _ _ (fun=> 1%N)) sum1_size mulrBl divff ?pnatr_eq0 -?lt0n //
  subKr div1r.
by apply; apply/allP => _ /mapP[i il ->]; rewrite /= subr_ge0 (le_trans (term_le_sum z0 il)).
Qed.

(** Summation by parts: if the weights fall along a list, and each top segment of d has a sum that
    is not negative, then neither is the weighted sum. *)
Lemma by_parts (w d : nat -> R) l : (forall j, 0 <= w j) -> sorted (fun i j => w j <= w i) l ->
  (forall m, 0 <= \sum_(j <- take m l) d j) -> 0 <= \sum_(j <- l) w j * d j.
Proof.
move=> w0; case: l => [|i l] falling tops; first by rewrite big_nil.
have {tops} : forall m, 0 <= d i + \sum_(j <- take m l) d j by move=> m; have := tops m.+1;
  rewrite big_cons.
rewrite big_cons; elim: l i (d i) falling => [|j l IH] i carry falling tops.
  by have := tops 0%N; rewrite !big_nil !addr0; apply: mulr_ge0.
case/andP: falling => lower falling; apply: le_trans (IH j (carry + d j) falling _) _ => [m|].
  by have := tops m.+1; rewrite big_cons addrA.
rewrite big_cons mulrDr addrA !lerD2r ler_wpM2r //.
by have := tops 0%N; rewrite big_nil addr0.
Qed.

End Inequalities.
