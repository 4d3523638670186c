(** Theorem C.1. Estimates of the run's own f make Algorithm 1 round a slightly smaller x. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From SSX Require Import Model Policies Statements EstimatesStatements Sums Numerals Instances.
From SSX Require Import Feasible.
From SSX Require Import Marginals Flips Rounding Pool Halves Tuning Inequalities Ranking.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Estimates.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).
Variables (eps : R) (estimate : nat -> nat -> R -> R).
Hypothesis premises : well_estimated I last x eps estimate.
Notation how := (algorithm1_rules I).
Notation coin := (estimated_coin I last x eps estimate).
Notation f := (own_f I last x eps estimate).
Notation ready := (chance_ready I how coin).
Notation considered := (considered I how coin).
Let all_offered := ranking_offers_all I.
Let valid_I : valid I. Proof. by case: premises => -[]. Qed.
Let feas : feasible I last x. Proof. by case: premises => -[_ _ /feasibleP]. Qed.
Let eps0 : 0 <= eps. Proof. by case: premises => _ /andP[]. Qed.
Let below : 0 < 1 - eps. Proof. by rewrite subr_gt0; case: premises => _ /andP[]. Qed.
Let above : 0 < 1 + eps. Proof. exact: ltr_wpDr ltr01. Qed.
Let below0 := ltW below.
Let above0 := ltW above.

Section OneOffer.
Variables (j t : nat) (jn : (j < n I)%N) (range : (0 < t <= last)%N).
Notation guess := (estimate j t (f j t)).
Let x0 : 0 <= x j t. Proof. exact: (x_ge0 feas). Qed.
Let f0 : 0 <= f j t. Proof. by rewrite /own_f fE // divr_ge0 ?chance_ready_ge0 ?survival_ge0. Qed.

(** The premise on the estimate, for this offer. *)
Lemma accurate : x j t != 0 -> (1 - eps) * f j t <= guess <= (1 + eps) * f j t.
Proof. by case: premises => _ _; apply; rewrite ?mem_times. Qed.

(** The estimate is positive if f is. *)
Lemma guess_gt0 : x j t != 0 -> f j t != 0 -> 0 < guess.
Proof.
by case/accurate/andP => + _ nonzero; apply: lt_le_trans; rewrite mulr_gt0 // lt0r nonzero.
Qed.

(** And it is 0 if f is. *)
Lemma guess_eq0 : x j t != 0 -> f j t = 0 -> guess = 0.
Proof. by move=> /accurate + none; rewrite none !mulr0 andbC => /le_anti. Qed.

(** The probability of being considered that the coin aims at, in place of x/2. *)
Definition aim := (1 - eps) ^+ 2 * (f j t / guess) * (x j t / 2).

(** The coin is the aim over the probability that j is ready. *)
Lemma estimated_coinE : coin j t = aim / ready j t.
Proof.
rewrite {1}/estimated_coin tune_solves // => [|c c' i u i_n same]; last first.
  by rewrite (f_causal valid_I _ i_n same).
rewrite -/coin -/(f j t) -survival_f // -/(f j t) /aim.
case: eqVneq => [->|used]; first by rewrite !(mul0r, mulr0).
have [none|nonzero] := eqVneq (f j t) 0; first by rewrite guess_eq0 // none !(mul0r, mulr0, invr0).
have lives : survival (I j) t != 0 by apply: contraNneq used => /(x_expired feas jn range)->.
by field; rewrite lives nonzero lt0r_neq0 // guess_gt0.
Qed.

(** The aim is at most (1 - eps) x/2, whatever f is. *)
Lemma aim_range : 0 <= aim <= (1 - eps) * (x j t / 2).
Proof.
rewrite /aim; have [->|used] := eqVneq (x j t) 0; first by rewrite !(mul0r, mulr0) lexx.
have [->|nonzero] := eqVneq (f j t) 0; first by rewrite !(mul0r, mulr0) lexx /=; signs.
have positive := guess_gt0 used nonzero; have guess0 := ltW positive.
apply/andP; split; first by signs.
apply: ler_wpM2r; first by signs.
rewrite expr2 -mulrA ler_piMr // mulrA ler_pdivrMr // mul1r.
by case/andP: (accurate used).
Qed.

(** So the aim is at most x/2, *)
Lemma aim_le_half : aim <= x j t / 2.
Proof.
case/andP: aim_range => _ /le_trans; apply; apply: ler_piMl; first by signs.
by rewrite gerDl oppr_le0.
Qed.

(** and so is the probability of being considered, clipped or not. *)
Lemma estimated_at_most_half : considered j t <= x j t / 2.
Proof.
apply: le_trans aim_le_half; rewrite consideredE // estimated_coinE thinned_le ?chance_ready_ge0 //.
by case/andP: aim_range.
Qed.
End OneOffer.

Section NoClipping.
Variables (j t : nat) (jn : (j < n I)%N) (range : (0 < t <= last)%N).
Notation guess := (estimate j t (f j t)).
Let x0 : 0 <= x j t. Proof. exact: (x_ge0 feas). Qed.

(** So the union bound of Theorem 3.2 applies, and no coin is clipped. *)
Lemma estimated_ready : x j t / 2 <= ready j t.
Proof.
apply: le_trans (ready_ge_half valid_I all_offered feas estimated_at_most_half range jn).
by apply: ler_half; rewrite lerDl mulr_ge0 ?survival_ge0 // (offered_ge0 feas).
Qed.

Let aim0 : 0 <= aim j t. Proof. by case/andP: (aim_range jn range). Qed.
Let reachable : aim j t <= ready j t := le_trans (aim_le_half jn range) estimated_ready.

(** The coin is at most 1. *)
Lemma estimated_coin_le1 : coin j t <= 1.
Proof. by rewrite estimated_coinE // ratio_le1. Qed.

(** Where x is not 0, neither is p, f or the estimate. *)
Lemma estimated_factors : x j t != 0 -> 0 < survival (I j) t /\ 0 < guess.
Proof.
move=> used; have : 0 < ready j t
  by apply: lt_le_trans estimated_ready; rewrite divr_gt0 // lt0r used.
rewrite -survival_f // => /lt0r_neq0; rewrite mulf_eq0 negb_or => /andP[lives nonzero].
by rewrite guess_gt0 // lt0r lives survival_ge0.
Qed.

(** The aim is met, and is at least (1 - eps)^2/(1 + eps) of x/2. *)
Lemma estimated_considered :
  (1 - eps) ^+ 2 / (1 + eps) * (x j t / 2) <= considered j t <= (1 - eps) * (x j t / 2).
Proof.
rewrite consideredE // estimated_coinE // thinned_eq //; case/andP: (aim_range jn range) => _ ->.
rewrite andbT /aim; have [->|used] := eqVneq (x j t) 0; first by rewrite !(mul0r, mulr0).
apply: ler_wpM2r; first by signs.
apply: ler_wpM2l; first by signs.
rewrite ler_pdivlMr ?(estimated_factors used).2 // ler_pdivrMl //.
by case/andP: (accurate jn range used).
Qed.
End NoClipping.

(** Lemma 3.4 keeps that share, which is at least 1 - 3 eps. *)
Lemma estimated_earns : meets_guarantee (value I (with_estimates I last x eps estimate) last)
  ((1 - 3 * eps) * objective I last x).
Proof.
have share0 : 0 <= (1 - eps) ^+ 2 / (1 + eps) by signs.
have smaller : 1 - 3 * eps <= (1 - eps) ^+ 2 / (1 + eps).
  by apply: (le_by_gap (4 * eps ^+ 2 / (1 + eps))); [field; rewrite lt0r_neq0|signs].
have [[_ uncapped _] _ _] := premises.
move=> k; rewrite value_selected //; last exact: legal_rounding.
rewrite /objective !sumE !mulr_sumr; apply: ler_sum_times => t range.
apply: le_trans (ranking_earns valid_I uncapped feas share0 range estimated_at_most_half _ k).
  apply: ler_wpM2l; first by rewrite divr_ge0 ?saturation_ge0.
  by apply: ler_wpM2r smaller; apply: objective_at_ge0 feas range.
by move=> j jn; case/andP: (estimated_considered jn range).
Qed.
End Estimates.

(** The three claims. *)
Lemma sampling_well_defined_proof : sampling_well_defined.
Proof.
move=> R I last x eps estimate premises j t jn; rewrite mem_times => range used.
have [lives positive] := estimated_factors premises jn range used.
by rewrite mulr_gt0 // estimated_coin_le1.
Qed.

Lemma sampling_consideration_proof : sampling_consideration.
Proof.
by move=> R I last x eps estimate premises j t jn; rewrite mem_times => range _;
  apply: estimated_considered.
Qed.

Lemma sampling_guarantee_proof : sampling_guarantee.
Proof. exact: estimated_earns. Qed.
