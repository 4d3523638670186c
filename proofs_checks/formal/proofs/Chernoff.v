(** Chernoff's bound for the independent copies, and with it Theorems 1.4 and 1.5. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring reals sequences exp.
From SSX Require Import Model Policies Statements CapacityStatements Sums Numerals Lotteries.
From SSX Require Import Instances.
From SSX Require Import Feasible Copies Scaled Seventeenth Exponentials.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Chernoff.
Variables (R : realType) (I : instance R) (last : nat) (W z : R) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (limit : capacity I = Some W) (feas : feasible I last x).
Hypotheses (W_gt0 : 0 < W) (z_gt0 : 0 < z) (small : forall j, (j < n I)%N -> weight (I j) <= W / z).
Notation gamma := (13 / 20 : R).
Notation copy := (copy_chance last gamma x).
Notation no_room := (no_room I last gamma x).
Notation earns := (value I (scaled_policy I last gamma x) last).
Notation guarantee := ((1 - expR (-1 : R)) / 2).
Let W0 := ltW W_gt0.
Let z0 := ltW z_gt0.
Let nonzero := (lt0r_neq0 W_gt0, lt0r_neq0 z_gt0).

(** 13/20 is an allowed gamma. *)
Lemma gamma_range : 0 <= gamma <= 2 / 3.
Proof. by apply/andP; split; [signs|apply: (le_by_gap (1 / 60)); [by field|signs]]. Qed.

Let all01 := other_chances valid_I feas gamma_range.

(** The weights in units of W/z. *)
Definition units i := weight (I i) * (z / W).

(** Each lies between 0 and 1. *)
Lemma units_chance i : (i < n I)%N -> chance (units i).
Proof.
move=> i_n; split; first by rewrite /units; signs; apply: weight_ge0.
by rewrite subr_ge0 -ler_pdivlMr ?divr_gt0 // div1r invf_div small.
Qed.

(** The capacity is z units. *)
Lemma no_room_units j C : (j < n I)%N ->
  ~~ fits I (weight (I j) + \Sum_(i <- C) weight (I i)) -> z < units j + \sum_(i <- C) units i.
Proof.
by move=> jn; rewrite /fits limit -ltNge sumE -mulr_suml -mulrDl mulrCA ltr_pMr // ltr_pdivlMr
  // mul1r.
Qed.

(** The copies weigh at most 13 z/14 units on average. *)
Lemma copies_units j : \sum_(i <- others I j) copy i * units i <= 13 / 14 * z.
Proof.
under eq_bigr do rewrite mulrA.
rewrite -mulr_suml; apply: le_trans
  (ler_wpM2r (divr_ge0 z0 W0) (copies_weigh valid_I feas gamma_range j)) _.
have row : 0 <= W - total_weight I last x by have := weight_row feas; rewrite /fits limit subr_ge0.
by apply: (le_by_gap (13 / 14 * (W - total_weight I last x) * z / W));
  [field; rewrite nonzero|signs].
Qed.

(** The mean of e to the power of [rate] times their weight. *)
Lemma copies_moment j rate : 0 <= rate <= 1 / 14 ->
  flips copy (others I j) (fun C => \prod_(i <- C) expR (rate * units i)) <=
  expR (13 / 14 * z * (rate + 7 / 13 * rate ^+ 2)).
Proof.
case/andP => rate0 slow; rewrite flips_product; last exact: all01.
apply: le_trans (product_le_exp _) _ => [i /all01[heads tails]|].
  by rewrite mulrBr mulr1 addrCA addr_ge0 // mulr_ge0 // ltW ?expR_gt0.
rewrite ler_expR; apply: le_trans (ler_wpM2r _ (copies_units j)); last by signs.
rewrite mulr_suml; apply: ler_sum_in => i listed; rewrite -[X in _ <= X]mulrA.
apply: (ler_wpM2l (chance_ge0 (all01 listed))).
move: listed; rewrite mem_filter mem_options => /andP[_ /units_chance unit01];
  have [u0 u1] := unit01.
rewrite lerBlDl; apply: le_trans (exp_below_parabola _) _.
  by rewrite mulr_ge0 //= (le_trans _ slow) // ler_piMr // chance_le1.
by apply: (le_by_gap (7 / 13 * rate ^+ 2 * units i * (1 - units i)));
  [by field|move: (units i) u0 u1 => *; signs].
Qed.

(** The copies must exceed z - 1 units, which is z/14 - 1 above their mean. *)
Lemma chernoff j : (j < n I)%N -> 28 <= z -> no_room j <= expR (- ((z / 14 - 1) ^+ 2 / (2 * z))).
Proof.
move=> jn large; rewrite -subr_ge0 in large.
pose rate := (z / 14 - 1) / z; have law := lawful_chances (@all01 j).
have rate0 : 0 <= rate.
  by apply: (le_by_gap (((z - 28) / 14 + 1) / z)); [rewrite /rate; field; rewrite nonzero|signs].
have slow : 0 <= rate <= 1 / 14.
  by rewrite rate0; apply: (le_by_gap (1 / z)); [rewrite /rate; field; rewrite nonzero|signs].
have -> : - ((z / 14 - 1) ^+ 2 / (2 * z)) =
  rate * (1 - z) + 13 / 14 * z * (rate + 7 / 13 * rate ^+ 2).
  by rewrite /rate; field; rewrite nonzero.
rewrite expRD; apply: le_trans (ler_wpM2l (ltW (expR_gt0 _)) (copies_moment j slow)).
rewrite -(meanZ law); apply: (mean_le law) => C.
rewrite -(big_morph _ (@expRD R) (expR0 R)) -expRD -mulr_sumr -mulrDr.
case: (boolP (~~ _)) => [/(no_room_units jn)/ltW over|_]; last exact/ltW/expR_gt0.
rewrite -[X in X <= _](expR0 R) ler_expR mulr_ge0 // addrAC subr_ge0 (le_trans over) // lerD2r.
exact/chance_le1/units_chance.
Qed.

(** From z = 28 on, that exponent is at least z/1568. *)
Lemma chernoff_exponent : 28 <= z -> expR (- ((z / 14 - 1) ^+ 2 / (2 * z))) <= expR (- (z / 1568)).
Proof.
move=> large; rewrite -subr_ge0 in large; rewrite ler_expR lerN2.
by apply: (le_by_gap ((z - 28) * (3 * (z - 28) + 56) / (1568 * z))); [field; rewrite nonzero|signs].
Qed.

(** If no pi_j is above e^-5, the policy earns (1 - 1/e)/2. *)
Lemma rarely_no_room : (forall j, (j < n I)%N -> no_room j <= expR (-5)) ->
  guarantee * objective I last x <= earns.
Proof.
move=> rare; apply: le_trans (scaled_value valid_I feas gamma_range (fun j _ jn _ _ => rare j jn)).
by apply: ler_wpM2r (large_share R); apply: objective_ge0.
Qed.

(** That is so if z >= 7840, *)
Lemma large_capacity : 5 * 1568 <= z -> guarantee * objective I last x <= earns.
Proof.
move=> huge; have large : 28 <= z.
  by apply: le_trans huge; apply: (le_by_gap (28 * 279)); [by ring|signs].
apply: rarely_no_room => j jn; apply: le_trans (chernoff jn large)
  (le_trans (chernoff_exponent large) _).
by rewrite ler_expR -[-5]/(- (5)) lerN2 ler_pdivlMr.
Qed.

(** and if all the options fit together. *)
Lemma ample_capacity : (n I)%:R <= z -> guarantee * objective I last x <= earns.
Proof.
move=> ample; apply: rarely_no_room => j jn; apply: le_trans (ltW (expR_gt0 _)).
rewrite -(mean_const (lawful_chances (@all01 j)) 0) le_eqVlt; apply/predU1l/flips_eq_on => C among.
case: (boolP (~~ _)) => // /(no_room_units jn); rewrite ltNge => /negP[].
rewrite -(big_cons 0 +%R j C xpredT units).
have listed : {subset j :: C <= options I}.
  by move=> i /predU1P[->|/(mem_subseq among)]; rewrite ?mem_filter mem_options // => /andP[].
have once : uniq (j :: C).
  rewrite /= (subseq_uniq among) ?filter_uniq ?iota_uniq // andbT.
  by apply/negP => /(mem_subseq among); rewrite mem_filter eqxx.
apply: le_trans ample; apply: (@le_trans _ _ (size (j :: C))%:R).
  rewrite -sum1_size natr_sum; apply: ler_sum_in => i /listed.
  by rewrite mem_options => /units_chance/chance_le1.
by rewrite ler_nat -[n I](size_iota 0) uniq_leq_size.
Qed.

(** For an exponent up to 7840, the ratio of the theorems is at most 1/17. *)
Lemma small_exponent exponent : exponent <= 5 * 1568 ->
  (1 - expR (- (exponent / (30 * 1568)))) * guarantee <= 1 / 17.
Proof.
move=> bounded; rewrite -subr_ge0 in bounded; have /andP[low high] := inverse_e_bounds R.
have sixth : 1 - expR (- (exponent / (30 * 1568))) <= 1 / 6.
  apply: le_trans (lerB (lexx 1) (exp_above_line _)) _.
  by apply: (le_by_gap ((5 * 1568 - exponent) / (30 * 1568))); [by field|signs].
apply: le_trans (ler_wpM2r (guarantee_ge0 R) sixth) _; rewrite -subr_ge0 in low.
by apply: (le_by_gap ((expR (-1) - 364 / 1000) / 12 + 99 / (17 * 1000))); [by field|signs].
Qed.
End Chernoff.

(** Theorem 1.4's exponent is at most Theorem 1.5's, unless all the options fit together. *)
Lemma exponents_compare (R : realFieldType) (z count : R) : 0 < z -> z <= count -> z ^+ 2 / count <=
  z.
Proof. by move=> z0 many; rewrite ler_pdivrMr ?(lt_le_trans z0) // expr2 ler_pM2l. Qed.

(** The claim. *)
Lemma capacity_guarantee_exponents_proof : capacity_guarantee_exponents.
Proof.
move=> R I last W x z [valid_I limit /feasibleP feas] W0 large small.
have z0 : 0 < z by apply: lt_le_trans large.
split=> [j jn||count||]; first exact: (chernoff valid_I limit).
- exact: chernoff_exponent.
- exact: exponents_compare.
- exact: large_share.
- exact: (large_capacity valid_I limit).
Qed.

(** Up to an exponent of 7840, 1/17 is enough. Past it, the scaled policy earns (1 - 1/e)/2. *)
Lemma capacity_theorems_proof : capacity_theorems.
Proof.
move=> R I last W x z exponent [valid_I limit /feasibleP feas] at_first W0 z1 small which.
have z0 := lt_le_trans ltr01 z1; have worth0 := objective_ge0 valid_I feas.
rewrite le_max; case: (leP exponent (5 * 1568)) => [bounded|/ltW huge]; apply/orP; [right|left].
  apply: le_trans (fitting_value valid_I limit feas at_first).
  apply: le_trans (ler_wpM2r worth0 (small_exponent bounded)) _; rewrite div1r mulrC.
  apply: ler_wpM2r; first by rewrite invr_ge0.
  rewrite !objectiveE; apply: ler_sum => t _; apply: ler_sum_options => j jn.
  by rewrite /part (le_trans (small j jn)) // ler_pdivrMr // ler_pMr.
rewrite -mulrA; apply: le_trans (ler_piMl (mulr_ge0 (guarantee_ge0 R) worth0) _) _.
  by rewrite gerDl oppr_le0 ltW ?expR_gt0.
case: (leP (n I)%:R z) => [|/ltW many]; first exact: (ample_capacity valid_I limit).
apply: (large_capacity valid_I limit feas W0 z0 small); apply: le_trans huge _.
by case: which => -> //; apply: exponents_compare.
Qed.
