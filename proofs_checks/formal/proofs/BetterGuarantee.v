(** Algorithm 1 earns 1/(4 ln 2) of any feasible x. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify reals sequences exp.
From SSX Require Import Model Policies Statements ImprovementStatements Sums Numerals Instances.
From SSX Require Import Runs.
From SSX Require Import Feasible Marginals Horizon Flips Rounding Halves Inequalities Ranking.
From SSX Require Import Algorithm1 Exponentials.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section BetterGuarantee.
Variables (R : realType) (I : instance R) (last : nat) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : feasible I last x) (uncapped : capacity I = None).
Notation how := (algorithm1_rules I).
Notation coin := (algorithm1_coin I last x).
Notation P := (rounding I how coin).
Notation p j := (survival (I j)).
Notation ln2 := (ln (2 : R)).
Let all_offered := ranking_offers_all I.
Let legal_P : legal P := legal_rounding _ _ _.

(** The part of j's row that is used up to time k is between 0 and 1. *)
Lemma usage_range j k : (j < n I)%N -> (k <= last)%N -> 0 <= usage I k x j <= 1.
Proof.
move=> jn /(feasible_shorter valid_I)/(_ feas) shorter; rewrite (usage_row shorter) // andbT usageE.
by apply: sum_times_ge0 => t range; rewrite divr_ge0 ?survival_ge0 // (x_ge0 shorter).
Qed.

(** What j is credited with at t: its x/2, times the tangent at 1/(2 - u). *)
Definition credit j t := x j t / 2 * (height R - fall R / (2 - usage I t.-1 x j)).

Section OneTime.
Variables (t : nat) (range : (0 < t <= last)%N).
Notation u j := (usage I t.-1 x j).
Notation f j := (f I how coin j t).
Notation X := (offered I x t).
Let t_gt0 : (0 < t)%N. Proof. by case/andP: range. Qed.
Let u_le1 j : (j < n I)%N -> u j <= 1.
Proof. by move=> jn; case/andP: (@usage_range j t.-1 jn ltac:(lia)). Qed.
Let u_lt2 j : (j < n I)%N -> 0 < 2 - u j.
Proof. by move/u_le1/le_lt_trans; rewrite subr_gt0; apply; rewrite (ltr1n _ 2). Qed.

(** The union bound gives p f >= p (1 - u/2) X. *)
Lemma ready_ge_product j : (j < n I)%N -> p j t * ((1 - u j / 2) * X) <=
  chance_ready I how coin j t.
Proof.
move=> jn; have halves := algorithm1_at_most_half valid_I feas.
apply: le_trans (ready_ge valid_I all_offered feas halves range jn).
apply: (ler_wpM2l (survival_ge0 valid_I j t)).
apply: (le_by_gap ((1 - u j) * (1 - X) / 2)); first by field.
signs; rewrite subr_ge0 ?u_le1 //.
have := busy_le_half valid_I all_offered feas halves range.
have : 0 <= 1 - chance_free I P t.
  by rewrite subr_ge0 -(at_const valid_I legal_P t 1); apply: at_le => // E s; apply: bool_le1.
by move=> /le_trans/[apply]; rewrite pmulr_lge0 ?invr_gt0 // subr_ge0.
Qed.

(** j takes the DM from a rival with probability at most a_j. *)
Definition threat j := clip (coin j t) * p j t.

(** a_j is a probability. *)
Lemma threat_chance j : chance (threat j).
Proof. exact: chanceM (clip_chance _) (survival_chance valid_I j t). Qed.

(** By Eq. (1), the coin times p f is x/2, *)
Lemma threat_ready j : (j < n I)%N -> clip (coin j t) * chance_ready I how coin j t = x j t / 2.
Proof. by move=> jn; rewrite -consideredE // algorithm1_considered. Qed.

(** and so a_j f_j = x_j/2. *)
Lemma threat_f j : (j < n I)%N -> threat j * f j = x j t / 2.
Proof. by move=> jn; rewrite -mulrA Pool.survival_f // threat_ready. Qed.

(** With the bound on f, a_j X <= x_j/(2 - u_j). *)
Lemma threat_le j : (j < n I)%N -> threat j * X <= x j t / (2 - u j).
Proof.
move=> jn; rewrite ler_pdivlMr ?u_lt2 //.
have := ler_wpM2l (clip_ge0 (coin j t)) (ready_ge_product jn);
  rewrite threat_ready // -subr_ge0 => gap.
by apply: (le_by_gap _ _ (mulr_ge0 (ler0n _ 2) gap)); rewrite /threat; field.
Qed.

(** The probability that some option of l is considered. *)
Definition some_considered l := mean_at I P t (fun E s => (free t s)%:R - reached I coin E t s l).

(** It does not depend on the order of l. *)
Lemma some_considered_perm l l' : perm_eq l l' -> some_considered l = some_considered l'.
Proof. by move=> same; apply: at_eq => // E s; rewrite /reached (perm_big _ same). Qed.

(** If l is a top segment of the ranking, an option of l is then selected. *)
Lemma some_considered_top m : let top := take m (order how t) in
  some_considered top = \sum_(j <- top) selected I P j t.
Proof.
move=> top; rewrite (eq_big_seq (fun j => mean_at I P t (@picks _ I P j t))) => [|j /mem_take].
  rewrite -at_sum //; apply: at_eq => // E s; apply: (addrI (1 - (free t s)%:R)).
  by rewrite -(missed coin all_offered) addrA subrK.
by rewrite (mem_order all_offered) => jn; apply: selectedE.
Qed.

(** One more option adds at least its x/2, times the probability that no rival threatens it. *)
Lemma some_considered_cons j l : uniq (j :: l) -> (j < n I)%N -> {in l, forall i, i < n I}%N ->
  some_considered l + x j t / 2 * \prod_(i <- l) (1 - threat i) <= some_considered (j :: l).
Proof.
move=> once jn listed; rewrite -lerBrDl -(atB valid_I legal_P).
rewrite (at_eq valid_I legal_P t
  (G' := fun E s => clip (coin j t) *
    ((eligible I E t s j)%:R * reached I coin E t s l))); last first.
  by move=> E s; rewrite /reached big_cons; algebra.
rewrite atZ //; have [/and3P[released _ _]|none] := boolP (has_variable I j t); last first.
  by rewrite algorithm1_coinE // (x_absent feas) // !mul0r clip0 mul0r.
rewrite -threat_ready // -mulrA; apply: (ler_wpM2l (clip_ge0 _)).
apply: le_trans (rivals_bound coin valid_I t once listed) _; apply: at_le => // E s.
by rewrite /eligible /allowed /fits uncapped released !andbT.
Qed.

(** If independent threats sum to at most z, the probability that one comes true is at least their
    sum times the tangent at z. *)
Lemma threats_saturate l z : \sum_(i <- l) threat i <= z ->
  (height R - fall R * z) * (\sum_(i <- l) threat i) <= 1 - \prod_(i <- l) (1 - threat i).
Proof.
move=> within; have total0 : 0 <= \sum_(i <- l) threat i.
  by apply: sumr_ge0 => i _; apply/chance_ge0/threat_chance.
apply: le_trans (le_trans (above_tangent_at_ln2 total0) _).
  by apply: ler_wpM2r => //; apply: lerB => //; apply: ler_wpM2l (fall_ge0 R) _ _ _.
apply: lerB => //; rewrite -sumrN; apply: product_le_exp => i _.
by case: (threat_chance i).
Qed.

(** Add the options by falling f. Then the early ones, which have few rivals, count the most. *)
Lemma by_falling_f z l floor : let slope := height R - fall R * z in
  uniq l -> {in l, forall i, i < n I}%N -> sorted (fun i j => f i <= f j) l ->
  \sum_(i <- l) threat i <= z -> {in l, forall i, floor <= f i} ->
  floor * (1 - \prod_(i <- l) (1 - threat i) - slope * (\sum_(i <- l) threat i)) <=
  some_considered l - slope * (\sum_(i <- l) x i t / 2).
Proof.
move=> slope; elim: l floor => [|j l IH] floor once listed rising within lower.
  rewrite !big_nil mulr0 !subr0 subrr mulr0.
  by apply: at_ge0 => // E s; rewrite reached_nil subrr.
have jn := listed j (mem_head j l).
have listed' : {in l, forall i, i < n I}%N by move=> i il; rewrite listed // inE il orbT.
apply: le_trans (ler_wpM2r _ (lower j (mem_head j l))) _;
  first by rewrite subr_ge0 threats_saturate.
apply: le_trans (lerB (some_considered_cons once jn listed') (lexx _)).
have least : {in l, forall i, f j <= f i}.
  by apply/allP/(order_path_min _ rising) => a b c; apply: le_trans.
have fewer : \sum_(i <- l) threat i <= z.
  by apply: le_trans within; rewrite big_cons lerDr; apply/chance_ge0/threat_chance.
have := IH _ (proj2 (andP once)) listed' (path_sorted rising) fewer least; rewrite -subr_ge0.
by apply: le_by_gap; rewrite !big_cons -threat_f //; algebra.
Qed.

(** So each top segment of the ranking gets at least its credits. *)
Lemma top_credited m : let top := take m (order how t) in
  \sum_(j <- top) credit j t <= \sum_(j <- top) selected I P j t.
Proof.
cbv zeta; set top := take m _; pose l := sort (fun i j => f i <= f j) top.
have same : perm_eq l top by apply/permPl/perm_sort.
have listed j : j \in top -> (j < n I)%N by move/mem_take; rewrite (mem_order all_offered).
pose slope := height R - fall R * \sum_(i <- top) threat i.
apply: (@le_trans _ _ (slope * \sum_(i <- top) x i t / 2)).
  rewrite /slope mulrBl -[fall R * _ * _]mulrA mulr_suml !mulr_sumr -sumrB;
    apply: ler_sum_in => j /listed jn.
  have part : \sum_(i <- top) x i t <= X by apply: sum_offers_le => // i i_n; apply: (x_ge0 feas).
  have := le_trans (ler_wpM2l (chance_ge0 (threat_chance j)) part) (threat_le jn).
  rewrite -subr_ge0 => /(mulr_ge0 (divr_ge0 (fall_ge0 R) (ler0n _ 2))); apply: le_by_gap.
  by rewrite /credit -mulr_suml; move: (\sum_(i <- top) _) => total; field;
    rewrite lt0r_neq0 ?u_lt2.
rewrite -some_considered_top -(some_considered_perm same) /slope -!(perm_big _ same) -subr_ge0.
apply: le_trans (@by_falling_f _ l 0 _ _ _ (lexx _) _); rewrite ?mul0r //.
- by rewrite (perm_uniq same) take_uniq // (order_uniq all_offered).
- by move=> j; rewrite (perm_mem same) => /listed.
- by apply: sort_sorted => i j; apply: le_total.
- by move=> j; rewrite (perm_mem same) => /listed jn;
    rewrite fE // divr_ge0 ?chance_ready_ge0 ?survival_ge0.
Qed.

(** Rewards fall along the ranking, so the credits are earned. *)
Lemma credits_earned : objective_at I credit t <= objective_at I (selected I P) t.
Proof.
rewrite !objective_atE -subr_ge0 -sumrB -(perm_big _ (all_offered t));
  under eq_bigr do rewrite -mulrBr.
apply: by_parts (ranking_sorted I t) _ => [j|m]; first exact: reward_ge0.
by rewrite sumrB subr_ge0; apply: top_credited.
Qed.
End OneTime.

(** * One option, over time *)

Section OneOption.
Variables (j : nat) (jn : (j < n I)%N).
Notation u k := (usage I k x j).

(** The sum of the steps of u over 2 - u is at most their integral. *)
Lemma steps_le_integral k : (k <= last)%N ->
  \sum_(t <- times k) x j t / p j t / (2 - u t.-1) <= ln2 - ln (2 - u k).
Proof.
elim: k => [_|k IH kl]; first by rewrite big_nil subr0 subrr.
have next : u k.+1 = u k + x j k.+1 / p j k.+1 by rewrite !usageE sum_timesS.
rewrite sum_timesS -[ln2](subrK (ln (2 - u k))) -[X in _ <= X]addrA.
apply: (lerD (IH (ltnW kl))); rewrite next; apply: ln_step.
  by rewrite divr_ge0 ?survival_ge0 // (x_ge0 feas).
by rewrite -next; case/andP: (usage_range jn kl).
Qed.

Hypothesis falling : values_never_rise I.

(** Reward and survival fall while u rises, so 1/(2 - u) is at most ln 2 on average. *)
Lemma option_credited :
  (\sum_(t <- times last) reward I j t * x j t) / (4 * ln2) <=
  \sum_(t <- times last) reward I j t * credit j t.
Proof.
pose spare t := ln2 * (x j t / p j t) - x j t / p j t / (2 - u t.-1).
apply: (le_by_gap (fall R / 2 * \sum_(t <- times last) reward I j t * p j t * spare t)).
  rewrite mulr_suml mulr_sumr -sumrB; apply: eq_sum_times => t range; rewrite /credit /spare.
  have [dead|lives] := eqVneq (p j t) 0;
    first by rewrite (x_expired feas) // dead !(mul0r, mulr0) subrr.
  move: (2 - _)^-1 => inverse; rewrite /height /fall; field.
  by rewrite lives lt0r_neq0 ?ln2_gt0.
signs; first exact: fall_ge0.
apply: (@by_parts _ (fun t => reward I j t * p j t)) => [t||m].
- by rewrite mulr_ge0 ?reward_ge0 ?survival_ge0.
- apply: sub_sorted (iota_sorted 1 last) => t t' later.
  by apply: ler_pM; rewrite ?reward_ge0 ?survival_ge0 ?survival_falls ?reward_falls ?falling.
rewrite take_iota sumrB -mulr_sumr -usageE subr_ge0.
exact: le_trans (steps_le_integral (geq_minr m last)) (ln_chord (usage_range jn (geq_minr m last))).
Qed.
End OneOption.

(** Sum the credits by option, and then by time. *)
Lemma better_value : values_never_rise I -> objective I last x / (4 * ln2) <= value I P last.
Proof.
move=> falling; apply: (@le_trans _ _ (objective I last credit)).
  rewrite !objectiveE exchange_big [X in _ <= X]exchange_big mulr_suml.
  by apply: ler_sum_options => j jn; apply: option_credited.
by rewrite value_selected // /objective !sumE; apply: ler_sum_times => t; apply: credits_earned.
Qed.
End BetterGuarantee.

(** The claim. *)
Lemma algorithm1_better_guarantee_proof : algorithm1_better_guarantee.
Proof.
move=> R I last x [valid_I uncapped /feasibleP feas] falling.
have earns := better_value valid_I feas uncapped falling; split=> //.
  move=> j t jn; rewrite mem_times => range used.
  have /and3P[_ lives _] : has_variable I j t
    by apply: contraNT used => /(x_absent feas jn range)->.
  by rewrite fE // ler_pdivlMr // mulrC sumE; apply: ready_ge_product.
apply: le_trans earns; rewrite mulrC; apply: ler_wpM2l; first exact: objective_ge0.
rewrite -invf_div lef_pV2 ?posrE ?mulr_gt0 ?invr_gt0 ?ln2_gt0 //.
have gap : 0 <= 25 / 36 - ln (2 : R) by rewrite subr_ge0 ln2_at_most.
by apply: (le_by_gap (4 * (25 / 36 - ln 2))); [by field|signs].
Qed.
