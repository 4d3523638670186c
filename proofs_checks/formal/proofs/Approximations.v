(** A share of every feasible x is a share of every policy, also once options are discarded. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring reals sequences exp.
From SSX Require Import Model Policies Statements CapacityStatements PricedStatements.
From SSX Require Import SampledStatements MainStatements Sums Numerals Lotteries Instances Runs.
From SSX Require Import Feasible Marginals Horizon Flips Rounding Inequalities Exponentials Claims.
From SSX Require Import Polyhedra Prices Simulation.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Discarding *)

Section Fitting.
Variables (R : realFieldType) (I : instance R) (valid_I : valid I).
Notation J := (fitting I).
Notation fit j := (fits I (weight (I j))).

Lemma fitting_n : n J = n I.
Proof. exact: size_map. Qed.

Lemma fitting_options : options J = options I.
Proof. by rewrite /options fitting_n. Qed.

Lemma fitting_at j : J j = discard I (I j).
Proof.
rewrite /option_at; case: (ltnP j (n I)) => [|past]; first exact: nth_map.
by rewrite !nth_default ?size_map // /discard /= valid_I.2.
Qed.

Lemma fitting_survival j t : (0 < t)%N -> survival (J j) t = if fit j then survival (I j) t else 0.
Proof. by rewrite fitting_at /discard; case: ifP => //; case: t. Qed.

Lemma fitting_valid : valid J.
Proof.
split=> [j _|]; last exact: valid_I.2.
rewrite fitting_at /discard; have := valid_at valid_I j; case: ifP => // _ [? ? _ ? ?].
by split=> //; split=> // t; rewrite /= lexx ler0n.
Qed.

Lemma fitting_objective last x : objective J last x = objective I last x.
Proof.
rewrite !objectiveE fitting_options; apply: eq_bigr => t _; apply: eq_bigr => j _.
by rewrite /reward /value_at !fitting_at /discard; case: ifP.
Qed.

Lemma fitting_load x t : load J x t = load I x t.
Proof.
rewrite !loadE fitting_options; apply: eq_bigr => u _; apply: eq_bigr => j _.
by rewrite /service_tail fitting_at /discard; case: ifP.
Qed.

Lemma fitting_weight last x : total_weight J last x = total_weight I last x.
Proof.
rewrite !total_weightE fitting_options; apply: eq_bigr => u _; apply: eq_bigr => j _.
by rewrite fitting_at /discard; case: ifP.
Qed.

Lemma fitting_in_time j t : in_time J j t = in_time I j t.
Proof. by rewrite /in_time fitting_at /discard; case: ifP. Qed.

Lemma fitting_variable j t : (0 < t)%N -> has_variable J j t = fit j && has_variable I j t.
Proof.
move=> t0; rewrite /has_variable fitting_survival // fitting_in_time fitting_at /discard.
by case: ifP; rewrite // ltxx andbF.
Qed.

Lemma fitting_usage last x j : (forall t, (0 < t <= last)%N -> ~~ fit j -> x j t = 0) ->
  usage J last x j = usage I last x j.
Proof.
move=> none; rewrite !usageE; apply: eq_sum_times => t range; have /andP[t0 _] := range.
by rewrite fitting_survival //; case: ifPn => // /(none t range)->; rewrite !mul0r.
Qed.

Lemma fitting_longest : longest_service J = longest_service I.
Proof.
by rewrite /longest_service fitting_options; congr largest; apply: eq_map => j;
  rewrite fitting_at /discard; case: ifP.
Qed.

Lemma fitting_horizon : horizon J = horizon I.
Proof.
have due j : deadline (J j) = deadline (I j) by rewrite fitting_at /discard; case: ifP.
rewrite /horizon /last_change fitting_longest fitting_n fitting_options.
congr (if _ then largest _ else _); [by apply: eq_all => j; rewrite due| |].
  by apply: eq_map => j; rewrite due.
by congr (largest _ - _ + _)%N; apply: eq_map => j; rewrite fitting_at /discard; case: ifP.
Qed.

(** A point of the smaller LP is a point of I's, with nothing on the discarded options. *)
Lemma fitting_feasible last x : feasible J last x -> feasible I last x /\
  forall j t, (j < n I)%N -> (0 < t <= last)%N -> ~~ fit j -> x j t = 0.
Proof.
case; rewrite fitting_n fitting_weight => ge0 absent usages loads weights.
have none j t : (j < n I)%N -> (0 < t <= last)%N -> ~~ fit j || ~~ has_variable I j t -> x j t = 0.
  by move=> jn range; rewrite -negb_and -fitting_variable; [apply: absent|case/andP: range].
have unfit j t : (j < n I)%N -> (0 < t <= last)%N -> ~~ fit j -> x j t = 0.
  by move=> jn range large; rewrite none ?large.
split=> //; split=> // [j t jn range no|j jn|t /loads]; last by rewrite fitting_load.
  by rewrite none // no orbT.
by rewrite -fitting_usage ?usages // => t; apply: unfit.
Qed.

(** No policy starts a discarded option, so the smaller LP still bounds it. *)
Lemma fitting_bounds P last : legal P -> lp_at_least J last (value I P last).
Proof.
move=> legal_P; have never j t : (j < n I)%N -> (0 < t)%N -> ~~ fit j -> selected I P j t = 0.
  move=> jn t0 large; rewrite selectedE // -[RHS](at_const valid_I legal_P t).
  apply: at_eq => // E s; rewrite /picks /available /allowed (contraNF (fits_le _) large).
    by rewrite !andbF mul0r.
  by rewrite lerDl /carried sumE sumr_ge0 // => e _; apply: weight_ge0.
rewrite value_selected // -fitting_objective.
apply: (lp_of_rows fitting_valid); rewrite ?fitting_n ?fitting_weight.
- exact: selected_ge0.
- move=> j t jn /andP[t0 _]; rewrite fitting_in_time fitting_variable // => timely.
  by case/nandP; [apply: never|apply: selected_absent].
- by move=> j jn; rewrite fitting_usage ?selected_usage // => t /andP[t0 _]; apply: never.
- by move=> t _; rewrite fitting_load selected_load.
exact: selected_weight.
Qed.

Variables (last : nat) (long : long_enough I last).

Lemma optimal_bounds x P time : optimal J last x -> legal P -> value I P time <= objective I last x.
Proof.
move=> [_ best] /(fitting_bounds time) bound; rewrite -fitting_objective.
suff [y /best most /le_trans] : lp_at_least J last (value I P time) by apply.
case: long => [->|[released falling ->]].
  by rewrite -fitting_horizon; apply: horizon_suffices fitting_valid _ _ bound.
rewrite -fitting_n -fitting_longest; apply: (printed_horizon_suffices fitting_valid _ _ bound).
  by move=> j; rewrite fitting_n fitting_at /discard => /released; case: ifP.
by move=> j t u; rewrite fitting_n /value_at fitting_at /discard => /falling/(_ t u); case: ifP.
Qed.

(** So it is enough to earn the ratio of each x that leaves the discarded options alone. *)
Lemma approximates_by algorithm ratio :
  (forall x, is_feasible I last x -> legal (algorithm x)) ->
  (forall x, is_feasible I last x ->
     objective I last (part I (fits I) x) = objective I last x ->
     ratio * objective I last x <= value I (algorithm x) last) ->
  approximates I last algorithm ratio.
Proof.
move=> legal_A earns; split=> [|x best]; first exact: optimal_exists fitting_valid.
have [/feasibleP/fitting_feasible[/feasibleP feas unfit] _] := best; have {}legal_A := legal_A x feas.
split=> // P time legal_P; have [/ltW negative|ratio0] := ltP ratio 0.
  exact: le_trans (mulr_le0_ge0 negative (earnings_ge0 valid_I legal_P _)) (earnings_ge0 valid_I _ _).
apply: le_trans (ler_wpM2l ratio0 (optimal_bounds time best legal_P)) (earns x feas _).
rewrite !objectiveE; apply: eq_sum_times => t range; apply: eq_sum_options => j jn.
by rewrite /part; case: ifPn => // /(unfit j t jn range)->.
Qed.

Lemma approximates_less algorithm a b :
  a <= b -> approximates I last algorithm b -> approximates I last algorithm a.
Proof.
move=> ab [some each]; split=> // x /each[legal_A earns]; split=> // P time legal_P.
exact: le_trans (ler_wpM2r (earnings_ge0 valid_I legal_P _) ab) (earns P time legal_P).
Qed.

Lemma priced_approximates hinders d :
  (forall x, is_feasible I last x -> priced_earns I last hinders x d) ->
  approximates I last (priced_by I last hinders) (1 / d).
Proof.
move=> earns; apply: approximates_by => [x _|x /earns[_ surplus share] _]; first exact: legal_rounding.
by rewrite div1r mulrC (le_trans share).
Qed.
End Fitting.

Lemma lp_has_optimum_proof : lp_has_optimum.
Proof. exact: optimal_exists. Qed.

Lemma priced_theorem_proof : priced_theorem.
Proof.
move=> R I last valid_I uncapped long; apply: priced_approximates => // x feas.
exact: priced_earns_a_third_proof.
Qed.

(** * The paper's constant *)

Section Constant.
Variable R : realType.
Notation G := ((1 - expR (-1 : R)) / 2).

Lemma nearly_e_close k : 1 / nearly_e R k.+1 <= expR (-1) + 1 / k.+1%:R.
Proof.
pose m : R := k.+1%:R; have m0 : 0 < m by rewrite ltr0n.
have next0 : 0 < m + 1 by apply: addr_gt0 ltr01.
have step : (1 + 1 / m)^-1 = 1 + - (m + 1)^-1.
  by move: (m) m0 next0 => r r0 r1; field; rewrite !lt0r_neq0.
have base0 : 0 <= 1 + - (m + 1)^-1 by rewrite -step invr_ge0; have := ltW m0 => ?; signs.
have power : (1 + - (m + 1)^-1) ^+ k.+2 <= expR (-1).
  rewrite (_ : -1 = k.+2%:R * - (m + 1)^-1); last by rewrite mulrSr mulrN divff ?lt0r_neq0.
  by rewrite expRM_natl; apply: lerXn2r (exp_above_line _); rewrite nnegrE // ltW ?expR_gt0.
have small : expR (-1 : R) <= 1 by rewrite ltW // expR_lt1 ltrN10.
move: power; rewrite div1r /nearly_e -exprVn -/m step exprSr.
move: (_ ^+ _) (expR _) small => a e small power.
apply: (le_by_gap ((e - a * (1 + - (m + 1)^-1)) * ((m + 1) / m) + (1 - e) / m)).
  by move: (m) m0 next0 => r r0 r1; field; rewrite !lt0r_neq0.
by move: (ltW m0) => ?; signs; rewrite subr_ge0.
Qed.

(** Over the real numbers, [meets_guarantee] says what its comment says. *)
Lemma meets_guarantee_real a b : 0 <= a -> meets_guarantee a b -> G * b <= a.
Proof.
move=> a0 meets; have [b0|b0] := leP b 0; first exact: le_trans (mulr_ge0_le0 (guarantee_ge0 R) b0) a0.
rewrite leNgt; apply/negP; rewrite -subr_gt0 => gap.
have := archi_boundP (ltW (divr_gt0 b0 gap)); move: (Num.bound _) => k.
rewrite ltr_pdivrMr // ltNge => /negP; apply.
apply: (@le_trans _ _ (k.+1%:R * (G * b - a))); first by rewrite ler_pM2r // ler_nat.
move: (meets k.+1) (nearly_e_close k) (ltr0Sn R k); move: (1 / nearly_e _ _) (expR _) (k.+1%:R).
move=> y e m meets' close m0.
apply: (le_by_gap (m * (a - (1 - y) / 2 * b) + m * b * (e + 1 / m - y) / 2 + b / 2)).
  by field; rewrite lt0r_neq0.
by move: (ltW m0) (ltW b0) => *; signs; rewrite subr_ge0.
Qed.

Lemma guarantee_above : 316 / 1000 <= G.
Proof.
suff small : expR (-1 : R) <= 46 / 125.
  by apply: (le_by_gap ((46 / 125 - expR (-1)) / 2)); [field|signs; rewrite subr_ge0].
rewrite expRN -[46 / 125]invf_div lef_pV2 ?posrE ?expR_gt0 ?divr_gt0 //.
have third : 187 / 134 <= expR (1 / 3 : R).
  apply: le_trans (exp_above_series _); last by signs.
  by apply: (le_by_gap (7 / (8 * 243 * 67))); [field|signs].
rewrite [X in expR X](_ : 1 = 3%:R * (1 / 3)) ?expRM_natl; last by field.
apply: (@le_trans _ _ ((187 / 134) ^+ 3)).
  by apply: (le_by_gap (162 * 249 / (46 * 134 ^+ 3))); [field|signs].
by apply: lerXn2r third; rewrite nnegrE; [signs|apply/ltW/expR_gt0].
Qed.

Lemma guarantee_below : G <= 81 / 256.
Proof.
suff large : 47 / 128 <= expR (-1 : R).
  by apply: (le_by_gap ((expR (-1) - 47 / 128) / 2)); [field|signs; rewrite subr_ge0].
have eighth : 15 / 17 <= expR (- (1 / 8) : R).
  rewrite expRN -[X in _ <= X]div1r ler_pdivlMr ?expR_gt0 //.
  have := @exp_below_ratio R (1 / 8) (divr_ge0 ler01 (ler0n _ 8)); rewrite -subr_ge0 => gap.
  by apply: (le_by_gap _ _ (mulr_ge0 (divr_ge0 (ler0n _ 8) (ler0n _ 17)) gap)); field.
have half : 303 / 500 <= expR (- (1 / 8) : R) ^+ 4.
  apply: (@le_trans _ _ ((15 / 17) ^+ 4)).
    by apply: (le_by_gap ((56 * 100 + 37) / (500 * 17 ^+ 4))); [field|signs].
  by apply: lerXn2r eighth; rewrite nnegrE; [signs|apply/ltW/expR_gt0].
rewrite (_ : -1 = 2%:R * (4%:R * - (1 / 8))) ?expRM_natl; last by field.
apply: (@le_trans _ _ ((303 / 500) ^+ 2)).
  by apply: (le_by_gap (97 / (8 * 500 ^+ 2))); [field|signs].
by apply: lerXn2r half; rewrite nnegrE; signs; apply/ltW/expR_gt0.
Qed.

(** The ratio of Theorems 1.4 and 1.5 is below 81/256, and below 1/9 for a small exponent. *)
Lemma capacity_ratio_below y : (1 - expR (- y)) * G <= 81 / 256.
Proof.
apply: le_trans guarantee_below; apply: (ler_piMl (guarantee_ge0 R)).
by rewrite gerDl oppr_le0 ltW ?expR_gt0.
Qed.

Lemma capacity_ratio_small y : y <= 6 * 1000 -> (1 - expR (- (y / (18 * 1000)))) * G <= 1 / 9.
Proof.
move=> small; apply: (@le_trans _ _ (1 / 3 * G)); last first.
  move: (G) guarantee_below => g below.
  by apply: (le_by_gap ((81 / 256 - g) / 3 + 13 / (9 * 256))); [field|signs; rewrite subr_ge0].
apply: (ler_wpM2r (guarantee_ge0 R)); have := exp_above_line (- (y / (18 * 1000))).
move: (expR _) => e line.
apply: (le_by_gap ((e - (1 + - (y / (18 * 1000)))) + (6 * 1000 - y) / (18 * 1000))); first by field.
by signs; rewrite subr_ge0.
Qed.
End Constant.

(** * The main theorems *)

Lemma sampled_theorem_proof : sampled_theorem.
Proof.
move=> R I last eps N valid_I uncapped long range N0 many algorithm.
have legal_A x : is_feasible I last x -> legal (algorithm x) by move=> feas; apply: legal_sampled.
have main : approximates I last algorithm ((1 - 4 * eps) * ((1 - expR (-1)) / 2)).
  apply: approximates_by => // x feas _; rewrite mulrAC mulrC.
  have [_ few _ _ earns] := sampled_guarantee_proof (And3 valid_I uncapped feas) range N0.
  apply: meets_guarantee_real (earnings_ge0 valid_I (legal_A x feas) _) (earns _).
  by apply: le_trans many; rewrite ler_nat.
split=> //; apply: approximates_less main => //.
have /andP[/ltW eps0 _] := range; move: (guarantee_above R) (ltW (expR_gt0 (-1 : R))).
move: (expR _) => e above e0; apply: (le_by_gap (((1 - e) / 2 - 316 / 1000) + 2 * eps * e)).
  by field.
by signs; rewrite subr_ge0.
Qed.

Section Capacity.
Variables (R : realType) (I : instance R) (last : nat) (W share : R).
Variable otherwise : (nat -> nat -> R) -> policy R.
Hypotheses (valid_I : valid I) (capped : capacity I = Some W) (long : long_enough I last).
Hypotheses (share_range : 1 / 9 <= share <= 81 / 256) (any : approximates I last otherwise share).
Notation algorithm := (priced_within I last W otherwise).

Lemma within_approximates y : (~~ holds_all I W -> ~~ holds_each I W (6 * 1000) -> y <= 6 * 1000) ->
  approximates I last algorithm ((1 - expR (- (y / (18 * 1000)))) * ((1 - expR (-1)) / 2))
  /\ approximates I last algorithm share.
Proof.
have /andP[ninth modest] := share_range; rewrite /priced_within.
case: (boolP (_ || _)) => [large _|/norP[tight heavy] /(_ tight heavy) small]; last first.
  by split=> //; apply: approximates_less (le_trans (capacity_ratio_small small) ninth) any.
suff main : approximates I last (priced_large I last) (81 / 256).
  by split; apply: approximates_less main => //; apply: capacity_ratio_below.
apply: approximates_by => // [x _|x feas _]; first exact: legal_rounding.
have [_ each ample] := priced_large_capacity_proof (And3 valid_I capped feas).
case/orP: large => [/ample|/each//]; apply: le_trans.
apply: (ler_wpM2r (objective_ge0 valid_I (feasibleP feas))).
by apply: (le_by_gap (9 / (7 * 256))); [field|signs].
Qed.
End Capacity.

Lemma knapsack_theorem_proof : knapsack_theorem.
Proof.
move=> R I last W z valid_I capped long z0 /allP each.
apply: (within_approximates valid_I capped long) => [||tight heavy].
- by rewrite lexx; apply: (le_by_gap (473 / (9 * 256))); [field|signs].
- apply: approximates_by => // [x _|x feas <-].
    by rewrite /priced_weight; case: ifP => _; apply: legal_rounding.
  rewrite div1r mulrC /fits capped; exact: (priced_knapsack_proof (And3 valid_I capped feas)).
have W0 : 0 <= W by have := valid_I.2; rewrite /fits capped.
have few : z <= (n I)%:R.
  rewrite leNgt; apply: contra tight => more; have pos := le_lt_trans (ler0n _ _) more.
  rewrite /holds_all sumE -(ler_pM2l pos) mulr_sumr; apply: le_trans (ler_sum_in each) _.
  by rewrite big_const_seq count_predT size_iota iter_addr_0 -mulr_natl ler_wpM2r // ltW.
apply: (@le_trans _ _ z); first by rewrite expr2 -mulrA ler_piMr // ratio_le1.
rewrite leNgt; apply: contra heavy => /ltW more; apply/allP => j /each; apply: le_trans.
exact: (ler_wpM2r (weight_ge0 valid_I j)).
Qed.

Lemma cardinality_theorem_proof : cardinality_theorem.
Proof.
split=> [R I last k valid_I capped units k0 long|]; last exact: cardinality_greedy_iid_proof.
apply: (within_approximates valid_I capped long) => [||_ heavy].
- by apply/andP; split; [apply: (le_by_gap (5 / 36))|apply: (le_by_gap (17 / 256))]; (field || signs).
- by apply: priced_approximates => // x feas; apply: priced_cardinality_proof.
rewrite leNgt; apply: contra heavy => /ltW more; apply/allP => j.
by rewrite mem_options => /units->; rewrite mulr1.
Qed.

Lemma deadline_theorem_proof : deadline_theorem.
Proof.
by split; [exact: sampled_theorem_proof|exact: priced_theorem_proof|exact: greedy_iid_half_proof].
Qed.
