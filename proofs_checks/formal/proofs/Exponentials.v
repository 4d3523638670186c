(** Bounds on e and ln. Each comes from the sign of one derivative. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From mathcomp Require Import reals topology normedtype derive realfun sequences exp.
From mathcomp Require Import interval functions.
From SSX Require Import Sums Numerals.
From SSX Require Export AnalysisNames.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory numFieldNormedType.Exports.
Local Open Scope ring_scope.

Section Exponentials.
Variable R : realType.
Implicit Types a b c y z : R.

(** A function whose derivative is not negative rises. *)
Lemma rises (F F' : R -> R) a b : a <= b -> (forall y, is_derive y 1 F (F' y)) ->
  (forall y, a <= y <= b -> 0 <= F' y) -> 0 <= F b - F a.
Proof.
move=> ab slope upward; have [|c] := @MVT_segment R F F' a b ab (fun y _ => slope y).
  apply: continuous_subspaceT => y; apply/differentiable_continuous/derivable1_diffP.
  by case: (slope y).
by rewrite in_itv /= => /upward up ->; rewrite mulr_ge0 // subr_ge0.
Qed.

(** The derivative of (a + b y) e^(c y). *)
Lemma slope_of a b c y :
  is_derive y 1 (fun y => (a + b * y) * expR (c * y)) ((b + c * (a + b * y)) * expR (c * y)).
Proof.
have line k : is_derive y 1 (fun y => k * y) k.
  by apply: is_derive_eq (is_deriveZ k (is_derive_id y 1)) _; apply: mulr1.
have factor := is_deriveD (is_derive_cst a y 1) (line b).
apply: is_derive_eq (is_deriveM factor (is_derive1_comp (is_derive_expR _) (line c))) _.
by rewrite /GRing.scale /= fctE /cst /=; ring.
Qed.

(** e^y lies above its tangent at 0. *)
Lemma exp_above_line y : 1 + y <= expR y.
Proof.
have [y0|/ltW y0] := leP 0 y; first exact: expR_ge1Dx.
have := rises y0 (fun z => is_deriveB (slope_of 0 1 0 z) (slope_of 1 0 1 z)).
rewrite !fctE !(mul0r, mulr0) expR0 !mul1r => gap.
apply: (le_by_gap _ _ (gap _)) => [|z /andP[_ z0]]; first by ring.
by rewrite !(mul0r, addr0, add0r, mul1r) expR0 subr_ge0 -expR0 ler_expR.
Qed.

(** And so it lies above its tangent at any a. *)
Lemma exp_above_tangent a y : expR a * (1 + (y - a)) <= expR y.
Proof. by rewrite mulrC -ler_pdivlMr ?expR_gt0 // -expRB exp_above_line. Qed.

(** So a product of factors 1 + y is at most e to the sum of the y. *)
Lemma product_le_exp (l : seq nat) (y : nat -> R) : {in l, forall i, 0 <= 1 + y i} ->
  \prod_(i <- l) (1 + y i) <= expR (\sum_(i <- l) y i).
Proof.
move=> ge0; rewrite (big_morph _ (@expRD R) (expR0 R)) !big_seq.
by apply: ler_prod => i /ge0->; apply: exp_above_line.
Qed.

(** e^y is at most (2 + y)/(2 - y), for y from 0 to 2. *)
Lemma exp_below_ratio y : 0 <= y -> (2 - y) * expR y <= 2 + y.
Proof.
move=> y0; have := rises y0 (fun z => is_deriveB (slope_of 0 1 0 z) (slope_of 2 (-1) 1 z)).
rewrite !fctE !(mul0r, mulr0) expR0 !mul1r => gap.
apply: (le_by_gap _ _ (gap _)) => [|z _]; first by ring.
have := exp_above_line (- z); rewrite expRN -div1r ler_pdivlMr ?expR_gt0 // -subr_ge0.
by move/le_trans; apply; rewrite !mul0r expR0 !mul1r; apply: (le_by_gap 0) => //; ring.
Qed.

(** The first five terms of the series of e^y. *)
Lemma exp_above_series y : 0 <= y -> 1 + y + y ^+ 2 / 2 + y ^+ 3 / 6 + y ^+ 4 / 24 <= expR y.
Proof.
move=> y0; have growing : nondecreasing_seq (series (exp_coeff y)).
  by apply: nondecreasing_series => *; apply: exp_coeff_ge0.
have := nondecreasing_cvgn_le growing (@is_cvg_series_exp_coeff R y) 5%N; apply: le_trans.
rewrite seriesEord /= !big_ord_recr big_ord0 /exp_coeff /= !factS fact0.
by apply: (le_by_gap 0) => //; field.
Qed.

(** * The numbers of the capacity bounds *)

(** Near 0, e^y is below a parabola. *)
Lemma exp_below_parabola y : 0 <= y <= 1 / 14 -> expR y <= 1 + y + 7 / 13 * y ^+ 2.
Proof.
case/andP => y0; rewrite -subr_ge0 => small.
have positive : 0 < 2 - y.
  by rewrite (_ : 2 - y = 27 / 14 + (1 / 14 - y)); [apply/ltr_wpDr/divr_gt0|field].
rewrite -(ler_pM2l positive); apply: le_trans (exp_below_ratio y0) _.
by apply: (le_by_gap (y ^+ 2 * (1 / 2 + 7 * (1 / 14 - y)) / 13)); [by field|signs].
Qed.

(** 1/e lies between 0.364 and 3/8. *)
Lemma inverse_e_bounds : 364 / 1000 <= expR (-1 : R) <= 3 / 8.
Proof.
apply/andP; split.
  apply: (@le_trans _ _ ((7 / 9) ^+ 4)).
    by apply: (le_by_gap (7 * 457 / (250 * 9 ^+ 4))); [by field|signs].
  have -> : -1 = 4 * - (1 / 4) :> R by field.
  rewrite (expRM_natl 4) lerXn2r ?nnegrE ?divr_ge0 ?(ltW (expR_gt0 _)) //.
  rewrite expRN -[X in _ <= X]div1r ler_pdivlMr ?expR_gt0 //.
  have := @exp_below_ratio (1 / 4) (divr_ge0 ler01 (ler0n _ 4)); rewrite -subr_ge0 => gap.
  by apply: (le_by_gap _ _ (mulr_ge0 (divr_ge0 (ler0n _ 4) (ler0n _ 9)) gap)); field.
rewrite expRN -[3 / 8]invf_div lef_pV2 ?posrE ?expR_gt0 ?divr_gt0  //.
by apply: le_trans (exp_above_series ler01); apply: (le_by_gap (1 / 24)); [by field|signs].
Qed.

(** The paper's constant is not negative. *)
Lemma guarantee_ge0 : 0 <= (1 - expR (-1 : R)) / 2.
Proof. by signs; rewrite subr_ge0 ltW // expR_lt1 ltrN10. Qed.

(** At gamma = 13/20, a chance e^-5 of no room still leaves the paper's constant. *)
Lemma large_share : (1 - expR (-1)) / 2 <= 13 / 20 / 2 * (1 - expR (- 5) / (1 - 13 / 20)) :> R.
Proof.
have /andP[low high] := inverse_e_bounds.
rewrite (_ : -5 = 5 * -1) ?(expRM_natl 5); last by ring.
have y0 := ltW (expR_gt0 (-1 : R)).
move: (expR _) low high y0 => y low high y0.
have fifth : y ^+ 5 <= (3 / 8) ^+ 5 by apply: lerXn2r => //; rewrite nnegrE; signs.
apply: (le_by_gap ((y - 364 / 1000) / 2 + 13 / 14 * ((3 / 8) ^+ 5 - y ^+ 5) + (6 * 1000 + 533) /
  (1750 * 8 ^+ 5))).
  by field.
by signs; rewrite subr_ge0.
Qed.

(** * The numbers of 1/(4 ln 2) *)

Notation ln2 := (ln (2 : R)).

(** ln 2 is positive, and e to its power is 2. *)
Lemma ln2_gt0 : 0 < ln2.
Proof. by rewrite ln_gt0 // (ltr1n _ 2). Qed.

Lemma exp_ln2 : expR ln2 = 2.
Proof. by rewrite lnK // posrE. Qed.

(** ln 2 <= 25/36, which is to say that 1/(4 ln 2) >= 0.36. *)
Lemma ln2_at_most : ln2 <= 25 / 36.
Proof.
rewrite -ler_expR exp_ln2; apply: le_trans (exp_above_series _); last exact: divr_ge0.
by apply: (le_by_gap ((43 * 1000 + 441) / (24 * 36 ^+ 4))); [by field|signs].
Qed.

(** The tangent to h(y) = (1 - e^-y)/y at ln 2 is [height - fall * y]. *)
Definition height := (2 - ln2) / (2 * ln2).
Definition fall := (1 - ln2) / (2 * ln2 ^+ 2).

(** The tangent falls. *)
Lemma fall_ge0 : 0 <= fall.
Proof.
have := ltW ln2_gt0; rewrite /fall => ?; signs; rewrite subr_ge0; apply: le_trans ln2_at_most _.
by rewrite ler_pdivrMr // mul1r (ler_nat _ 25 36).
Qed.

(** h lies above that tangent, since it is the mean of e^(-s y) over s from 0 to 1. *)
Lemma above_tangent_at_ln2 y : 0 <= y -> (height - fall * y) * y <= 1 - expR (- y).
Proof.
move=> y0; have nonzero := lt0r_neq0 ln2_gt0.
pose b := y * (y - ln2) / ln2; pose a := (b - y) / ln2.
have := @rises (fun s => (-1 + 0 * s) * expR (- y * s) - (a + b * s) * expR (- ln2 * s))
  _ 0 1 ler01 (fun s => is_deriveB (slope_of _ _ _ s) (slope_of _ _ _ s)).
rewrite !mulr0 !mulr1 expR0 [expR (- ln2)]expRN exp_ln2 => gap.
apply: (le_by_gap _ _ (gap _)) => [|s _]; first by rewrite /height /fall /a /b; field.
have := exp_above_tangent (- ln2 * s) (- y * s); rewrite -subr_ge0 => /(mulr_ge0 y0) /le_trans;
  apply.
by apply: (le_by_gap 0) => //; rewrite /a /b; field.
Qed.

(** A step d from u gains at least d/(2 - u) in -ln(2 - u), *)
Lemma ln_step u d : 0 <= d -> u + d <= 1 -> d / (2 - u) <= ln (2 - u) - ln (2 - (u + d)) :> R.
Proof.
move=> d0 room; have positive z : z <= 1 -> 0 < 2 - z.
  by move=> z1; rewrite subr_gt0 (le_lt_trans z1) ?(ltr1n _ 2).
have after := positive _ room; have before : 0 < 2 - u
  by rewrite positive // (le_trans _ room) ?lerDl.
have := exp_above_line (ln (2 - (u + d)) - ln (2 - u)); rewrite expRB !lnK // -subr_ge0.
by apply: le_by_gap; field; rewrite lt0r_neq0.
Qed.

(** and the whole gain from 0 to u is at most u ln 2. *)
Lemma ln_chord u : 0 <= u <= 1 -> ln2 - ln (2 - u) <= ln2 * u.
Proof.
case/andP => u0 u1; have positive : 0 < 2 - u by rewrite subr_gt0 (le_lt_trans u1) ?(ltr1n _ 2).
rewrite lerBlDr -lerBlDl -ler_expR lnK //; set a := ln2 - _.
have := exp_above_tangent a ln2; have := exp_above_tangent a 0.
rewrite exp_ln2 expR0 -subr_ge0 => left; rewrite -subr_ge0 => right; rewrite -subr_ge0 in u1.
by apply: (le_by_gap _ _ (addr_ge0 (mulr_ge0 u0 left) (mulr_ge0 u1 right))); rewrite /a; ring.
Qed.

End Exponentials.
