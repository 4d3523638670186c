(** Estimates of the run's own f keep that f above eps, so a few trials make each one accurate. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify reals sequences exp.
From SSX Require Import Model Policies Optimum Statements SampledStatements.
From SSX Require Import Sums Numerals Lotteries Instances Runs Feasible Marginals Flips Rounding.
From SSX Require Import Pool Halves Tuning Inequalities Ranking Exponentials Horizon Scaled.
From SSX Require Import Algorithm1 Claims Recursion Reductions.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Independent trials *)

Section Trials.
Variables (R : realFieldType) (D : lottery R bool) (lawful_D : lawful D).
Let r := D (fun b => b%:R).

Lemma lawful_successes N : lawful (successes D N).
Proof.
elim: N => [|N IH]; first exact: (lawful_sure R 0%N).
apply: (@lawful_then _ _ _ lawful_D _ (fun (b : bool) g => successes D N (fun k => g (b + k)%N))) => b.
exact: (@lawful_then _ _ _ IH _ (fun k g => g (b + k)%N) (fun k => lawful_sure R _)).
Qed.

Lemma success_chance : chance r.
Proof. by apply: (mean_chance lawful_D) => b; apply: chance_bool. Qed.

Lemma two_outcomes h : D h = (h true - h false) * r + h false.
Proof.
rewrite -[X in _ + X](mean_const lawful_D) -(meanZ lawful_D) -(meanD lawful_D).
by apply: (mean_eq lawful_D) => -[]; rewrite /= ?mulr1 ?subrK // mulr0 add0r.
Qed.

Lemma successes_square N c :
  successes D N (fun k => (k%:R - c) ^+ 2) = N%:R * r * (1 - r) + (N%:R * r - c) ^+ 2.
Proof.
elim: N c => [|N IH] c /=; first by rewrite !mul0r [RHS]add0r.
have shift (b : bool) : successes D N (fun k => ((b + k)%N%:R - c) ^+ 2) =
    successes D N (fun k => (k%:R - (c - b%:R)) ^+ 2).
  by apply: (mean_eq (lawful_successes N)) => k; rewrite natrD opprB addrCA addrA.
by rewrite two_outcomes !shift !IH [N.+1%:R]mulrS /=; move: (r) => q; ring.
Qed.

Lemma successes_power N a : successes D N (fun k => a ^+ k) = (1 + r * (a - 1)) ^+ N.
Proof.
elim: N => //= N IH; rewrite (mean_eq lawful_D (g := fun b => a ^+ b * (1 + r * (a - 1)) ^+ N)).
  by rewrite (meanZr lawful_D) two_outcomes exprS addrC [_ * r]mulrC.
move=> b; rewrite -IH -(meanZ (lawful_successes N)).
by apply: (mean_eq (lawful_successes N)) => k; rewrite exprD.
Qed.

Lemma chebyshev N d : (0 < N)%N -> 0 < d ->
  successes D N (fun k => (d <= `|k%:R / N%:R - r|)%R%:R) <= r / (N%:R * d ^+ 2).
Proof.
move=> N0 d0; have law := lawful_successes N; have pos : 0 < N%:R :> R by rewrite ltr0n.
apply: (@le_trans _ _ (successes D N (fun k => (k%:R - N%:R * r) ^+ 2 / (N%:R * d) ^+ 2))).
  apply: (mean_le law) => k; case: (leP d) => [far|_]; last by rewrite divr_ge0 ?sqr_ge0.
  rewrite (_ : _ / _ = (k%:R / N%:R - r) ^+ 2 / d ^+ 2); last by move: (r) => q; field; rewrite !gt_eqF.
  rewrite ler_pdivlMr ?exprn_gt0 // mul1r -[X in _ <= X]real_normK ?num_real // !expr2.
  by apply: ler_pM => //; apply: ltW.
rewrite (meanZr law) successes_square; move: (r) => q.
apply: (le_by_gap (q ^+ 2 / (N%:R * d ^+ 2))); first by field; rewrite !gt_eqF.
by rewrite divr_ge0 ?sqr_ge0 // mulr_ge0 ?sqr_ge0.
Qed.
End Trials.

Section Chernoff.
Variables (R : realType) (D : lottery R bool) (lawful_D : lawful D) (N : nat) (eps m : R).
Let r := D (fun b => b%:R).
Hypotheses (N0 : (0 < N)%N) (eps0 : 0 <= eps) (eps1 : eps <= 1) (above : r <= m).
Let law := lawful_successes lawful_D N.
Let r01 : chance r := success_chance lawful_D.
Let m0 : 0 <= m := le_trans r01.1 above.

(** The moment that bounds one tail, at a rate of either sign. *)
Lemma tail_moment rate size : expR rate - 1 - rate - size * eps <= - (eps ^+ 2 / 3) ->
  successes D N (fun k => expR (rate * (k%:R - N%:R * r) - size * (N%:R * (eps * m))))
  <= expR (- (eps ^+ 2 * N%:R * m / 3)).
Proof.
move=> good; set c := - (N%:R * (rate * r + size * eps * m)).
rewrite (mean_eq law (g := fun k => expR rate ^+ k * expR c)) => [|k]; last first.
  by rewrite -expRM_natl -expRD /c; congr expR; move: (r) => q; ring.
rewrite (meanZr law) successes_power // -/r.
have grows : (1 + r * (expR rate - 1)) ^+ N <= expR (r * (expR rate - 1)) ^+ N.
  apply: lerXn2r (exp_above_line _); rewrite nnegrE; last exact/ltW/expR_gt0.
  by rewrite mulrBr mulr1 addrCA addr_ge0 ?mulr_ge0 ?r01.1 ?r01.2 // ltW ?expR_gt0.
apply: le_trans (ler_wpM2r (ltW (expR_gt0 c)) grows) _; rewrite -expRM_natl -expRD ler_expR /c.
move: (r) (expR rate) above (exp_above_line rate) good => q e qm line good.
apply: (le_by_gap (N%:R * ((m - q) * (e - (1 + rate))
  + m * (- (eps ^+ 2 / 3) - (e - 1 - rate - size * eps))))); first by field.
by rewrite mulr_ge0 // addr_ge0 // mulr_ge0 // subr_ge0.
Qed.

(** Chernoff's bound, where m is at least the probability of success. *)
Lemma chernoff_trials : successes D N (fun k => (eps * m <= `|k%:R / N%:R - r|)%R%:R)
  <= 2 * expR (- (eps ^+ 2 * N%:R * m / 3)).
Proof.
have two : 0 < 2 + eps by apply: ltr_wpDr.
pose up := 2 * eps / (2 + eps); have up0 : 0 <= up by rewrite divr_ge0 ?mulr_ge0 // ltW.
have high : expR up - 1 - up - up * eps <= - (eps ^+ 2 / 3).
  have := exp_below_ratio up0; rewrite -subr_ge0; move: (expR up) => e gap.
  apply: (le_by_gap ((2 + up - (2 - up) * e) * (2 + eps) / 4 + eps ^+ 2 * (1 - eps) / (3 * (2 + eps)))).
    by rewrite /up; field; rewrite gt_eqF.
  by signs; rewrite subr_ge0.
have low : expR (- eps) - 1 - - eps - eps * eps <= - (eps ^+ 2 / 3).
  have pos : 0 < 1 + eps + eps ^+ 2 / 2 by rewrite -addrA; apply: ltr_wpDr ltr01; signs.
  have : expR (- eps) <= (1 + eps + eps ^+ 2 / 2)^-1.
    rewrite expRN lef_pV2 ?posrE ?expR_gt0 //; apply: le_trans (exp_above_series eps0).
    by rewrite -[X in _ <= X]addrA lerDl; signs.
  have : (1 + eps + eps ^+ 2 / 2)^-1 <= 1 - eps + eps ^+ 2 / 2.
    rewrite -[X in X <= _]mul1r ler_pdivrMr //.
    by apply: (le_by_gap (eps ^+ 4 / 4)); [field|signs].
  move=> second /le_trans/(_ second); move: (expR _) => e bound.
  by apply: (le_by_gap (1 - eps + eps ^+ 2 / 2 - e + eps ^+ 2 / 6)); [field|signs; rewrite subr_ge0].
rewrite [X in _ <= X]mulr_natl mulr2n.
apply: le_trans (lerD (tail_moment high) (tail_moment low)); rewrite -(meanD law).
apply: (mean_le law) => k; have exp0 (a : R) : 0 <= expR a by apply/ltW/expR_gt0.
have pos : 0 < N%:R :> R by rewrite ltr0n.
have -> : k%:R - N%:R * r = N%:R * (k%:R / N%:R - r) by rewrite mulrBr [_ * (_ / _)]mulrC divfK ?gt_eqF.
case: (leP (eps * m)); last by rewrite addr_ge0.
rewrite ler_normr => /orP[] far; [apply: ler_wpDr|apply: ler_wpDl] => //.
all: rewrite -[X in X <= _](expR0 R) ler_expR subr_ge0 ?mulNr -?mulrN.
all: by do 2!apply: ler_wpM2l => //.
Qed.
End Chernoff.

Lemma sampling_chernoff_proof : sampling_chernoff.
Proof. by move=> R D N eps law N0 /andP[eps0 eps1]; apply: chernoff_trials. Qed.

(** * Two facts on any instance *)

(** The expiries may be drawn before another lottery, or after it. *)
Lemma expiries_commute R (I : instance R) : valid I ->
  forall A (D : lottery R A) last (F : A -> seq nat -> R), lawful D ->
  expiries I last (fun E => D (F^~ E)) = D (fun a => expiries I last (F a)).
Proof.
move=> valid_I A D last + law; rewrite /expiries; elim: (options I) => //= j l IH F.
rewrite (mean_eq (lawful_expiry valid_I last j) (fun e => IH (fun a E => F a (e :: E)))).
rewrite /expiry drawE (mean_eq law (fun a => drawE _ _)) (mean_sum law).
by apply: eq_bigr => row _; rewrite (meanZ law).
Qed.

Lemma earnings_ge0 R (I : instance R) P : valid I -> legal P -> forall last, 0 <= value I P last.
Proof.
move=> valid_I legal_P last; apply: (mean_at_least (lawful_after valid_I legal_P last)) => L.
by rewrite /earned sumE; apply: sumr_ge0 => e _; apply: reward_ge0.
Qed.

(** * Close estimates *)

Section Estimates.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R) (eps : R).
Hypotheses (premises : roundable I last x) (eps_range : 0 < eps < 1).
Notation how := (algorithm1_rules I).
Notation p j := (survival (I j)).
Notation own := (modified_f I x eps).
Notation pairs := (x_support I last x).
Let all_offered := ranking_offers_all I.
Let valid_I : valid I. Proof. by case: premises. Qed.
Let feas : feasible I last x. Proof. by case: premises => _ _ /feasibleP. Qed.
Let eps_gt0 : 0 < eps. Proof. by case/andP: eps_range. Qed.
Let eps0 := ltW eps_gt0.
Let below : 0 < 1 - eps. Proof. by rewrite subr_gt0; case/andP: eps_range. Qed.
Let below0 := ltW below.
Let above : 0 < 1 + eps. Proof. exact: ltr_wpDr ltr01. Qed.
Let above0 := ltW above.

Lemma mem_support j t : ((j, t) \in pairs) = [&& x j t != 0, (j < n I)%N & (0 < t <= last)%N].
Proof.
rewrite mem_filter -mem_options -mem_times; congr (_ && _).
by apply/allpairsP/andP => [[[u i] [/= ? ? [-> ->]]]//|[? ?]]; exists (t, j).
Qed.

Lemma support_lives j t : (j, t) \in pairs -> 0 < p j t.
Proof.
rewrite mem_support lt0r survival_ge0 // andbT => /and3P[used jn range].
by apply: contraNneq used => /(x_expired feas jn range)->.
Qed.

(** This error is eps^2 for a small f, and a share eps of a large one. *)
Definition tolerance (f : R) := eps * Num.max f eps.

Section Close.
Variable f_bar : nat -> nat -> R.
Hypothesis close : off_by I last x eps tolerance f_bar.
Notation coin := (modified_coin I x eps f_bar).
Notation considered := (considered I how coin).
Notation P := (rounding I how coin).
Notation f := (own f_bar).
Let legal_P := legal_rounding I how coin.

Section Floor.
Variables (j t : nat) (listed : (j, t) \in pairs) (floor : eps <= f j t).
Let lives := support_lives listed.
Let f_gt0 := lt_le_trans eps_gt0 floor.
Let jn : (j < n I)%N. Proof. by move: listed; rewrite mem_support => /and3P[]. Qed.
Let x0 : 0 <= x j t. Proof. by move: listed; rewrite mem_support => /and3P[_]; apply: x_ge0. Qed.

Lemma relative : `|f_bar j t - f j t| <= eps * f j t.
Proof. by have := allP close _ listed; rewrite /tolerance max_l. Qed.

Lemma between : (1 - eps) * f j t <= f_bar j t <= (1 + eps) * f j t.
Proof. by rewrite mulrBl mulrDl mul1r -ler_distl relative. Qed.

Lemma f_bar_gt0 : 0 < f_bar j t.
Proof. by case/andP: between => + _; apply/lt_le_trans/mulr_gt0. Qed.

Lemma modified_coin_ge0 : 0 <= coin j t.
Proof. by have := ltW f_bar_gt0; have := ltW lives; rewrite /modified_coin => *; signs. Qed.

(** The coin, uncut, times the probability that j is ready. *)
Lemma aimed : (1 - eps) ^+ 2 / (1 + eps) * (x j t / 2)
  <= coin j t * chance_ready I how coin j t <= (1 - eps) * (x j t / 2).
Proof.
have -> : coin j t * chance_ready I how coin j t = (1 - eps) ^+ 2 * (f j t / f_bar j t) * (x j t / 2).
  rewrite -survival_f // -/(f j t) /modified_coin.
  by move: (f j t) (f_bar j t) (p j t) f_bar_gt0 lives => a b q *; field; rewrite !gt_eqF.
have /andP[low high] := between; have pos := f_bar_gt0.
apply/andP; split; (apply: ler_wpM2r; first by signs).
  by apply: (ler_wpM2l (sqr_ge0 _)); rewrite ler_pdivlMr // ler_pdivrMl.
by rewrite expr2 -mulrA ler_piMr // mulrA ler_pdivrMr // mul1r.
Qed.
End Floor.

Lemma unlisted j t : (j < n I)%N -> x j t = 0 -> considered j t = 0.
Proof. by move=> jn none; rewrite consideredE // /modified_coin none mulr0 mul0r clip0 mul0r. Qed.

Lemma considered_below j t : (j < n I)%N -> (0 < t <= last)%N -> ((j, t) \in pairs -> eps <= f j t) ->
  considered j t <= (1 - eps) / 2 * x j t.
Proof.
move=> jn range floor; have [none|used] := eqVneq (x j t) 0; first by rewrite unlisted // none mulr0.
have listed : (j, t) \in pairs by rewrite mem_support used jn.
rewrite mulrAC -mulrA; case/andP: (aimed listed (floor listed)) => _; apply: le_trans.
rewrite consideredE //; apply: (ler_wpM2r (chance_ready_ge0 _ _ valid_I _ _)).
by rewrite /clip ltNge modified_coin_ge0 ?floor //=; case: ltP.
Qed.

(** The union bound, by induction on time: the rows leave 1 - 2 (1 - eps)/2. *)
Lemma own_floor j t : (j, t) \in pairs -> eps <= f j t.
Proof.
elim/ltn_ind: t j => t IH j listed; have lives := support_lives listed.
move: listed; rewrite mem_support => /and3P[_ jn range]; have /andP[t0 tl] := range.
have half0 : 0 <= (1 - eps) / 2 by signs.
have before i u : (i < n I)%N -> (0 < u <= t.-1)%N -> considered i u <= (1 - eps) / 2 * x i u.
  move=> i_n /andP[u0 ut]; have sooner : (u < t)%N by rewrite -(prednK t0).
  by apply: (considered_below i_n _ (IH u sooner i)); rewrite u0 (leq_trans (ltnW sooner)).
have left : \sum_(u <- times t.-1) leaving I how coin j u / p j u <= (1 - eps) / 2.
  have shorter := feasible_shorter valid_I (leq_trans (leq_pred t) tl) feas.
  apply: le_trans (ler_piMr half0 (usage_row shorter jn)); rewrite usageE mulr_sumr.
  apply: ler_sum_times => u ut; rewrite mulrA; apply: ler_wpM2r (before _ _ jn ut).
  by rewrite invr_ge0 survival_ge0.
have busy : 1 - chance_free I P t <= (1 - eps) / 2.
  apply: le_trans (ler_piMr half0 (load_row feas range)).
  rewrite (chance_busy valid_I legal_P) loadE mulr_sumr.
  have tail0 i u := chance_ge0 (service_tail_chance valid_I i u).
  apply: le_trans (sum_times_grows (leq_pred t) _) => [|u ut]; last first.
    rewrite mulr_ge0 //; apply: sum_options_ge0 => i i_n.
    by rewrite mulr_ge0 // (x_ge0 feas) //; move: ut tl; clear; lia.
  apply: ler_sum_times => u ut; rewrite mulr_sumr; apply: ler_sum_options => i i_n.
  rewrite mulrCA; apply: ler_wpM2l => //; apply: le_trans (before _ _ i_n ut).
  by apply: selected_le_considered => //; case/andP: ut.
rewrite /modified_f fE // ler_pdivlMr //.
have := @negative_correlation _ I how coin valid_I j t (fun _ s => 1 - (free t s)%:R) jn.
move=> /(_ (fun _ _ => (chance_bool _).2) (fun _ _ _ _ => erefl) (fun _ _ => erefl)).
under (at_eq valid_I legal_P) do rewrite mulrBr mulr1.
rewrite !(atB valid_I legal_P) (at_const valid_I legal_P) chance_pooled //.
rewrite -/(chance_free I P t) -/(chance_ready I how coin j t).
move: (chance_free _ _ _) (chance_ready _ _ _ _ _) (\sum_(u <- _) _) (p j t) (ltW lives) left busy.
move=> F ready U q q0 left busy union.
apply: (le_by_gap ((q * (1 - F) - (q * (1 - U) - ready))
  + q * (((1 - eps) / 2 - U) + ((1 - eps) / 2 - (1 - F))))); first by field.
by signs; rewrite subr_ge0.
Qed.

Lemma close_accurate : off_by I last x eps (fun f => eps * f) f_bar.
Proof. by apply/allP => -[j t] listed; apply: relative (own_floor listed). Qed.

Lemma modified_at_most_half j t : (j < n I)%N -> (0 < t <= last)%N -> considered j t <= x j t / 2.
Proof.
move=> jn range; apply: le_trans (considered_below jn range (@own_floor j t)) _.
by rewrite mulrAC ler_half // ler_piMl ?(x_ge0 feas) // gerDl oppr_le0.
Qed.

Lemma modified_coin_le1 j t : (j, t) \in pairs -> coin j t <= 1.
Proof.
move=> listed; have floor := own_floor listed; have lives := support_lives listed.
have := listed; rewrite mem_support => /and3P[_ jn range].
have pos : 0 < chance_ready I how coin j t.
  by rewrite -survival_f //; apply: mulr_gt0 lives (lt_le_trans eps_gt0 floor).
rewrite -(ler_pM2r pos) mul1r; case/andP: (aimed listed floor) => _ /le_trans; apply.
apply: le_trans (ready_ge_half valid_I all_offered feas modified_at_most_half range jn).
rewrite mulrA ler_half // ler_wpDr ?mulr_ge0 ?(ltW lives) ?(offered_ge0 feas) //.
by rewrite ler_piMl ?(x_ge0 feas) // gerDl oppr_le0.
Qed.

Lemma modified_considered j t : (j < n I)%N -> (0 < t <= last)%N ->
  (1 - eps) ^+ 2 / (1 + eps) * (x j t / 2) <= considered j t <= (1 - eps) * (x j t / 2).
Proof.
move=> jn range; have [none|used] := eqVneq (x j t) 0.
  by rewrite unlisted // none mul0r !mulr0 lexx.
have listed : (j, t) \in pairs by rewrite mem_support used jn.
have floor := own_floor listed.
by rewrite consideredE // clip_id ?modified_coin_ge0 ?modified_coin_le1 // aimed.
Qed.

Lemma close_analysis : analysis_holds I last x eps f_bar.
Proof.
split=> [j t jn|k].
  rewrite mem_times => range used; have listed : (j, t) \in pairs by rewrite mem_support used jn.
  rewrite modified_considered // modified_coin_le1 // mulr_gt0 ?support_lives //.
  exact: f_bar_gt0 (own_floor listed).
have share0 : 0 <= (1 - eps) ^+ 2 / (1 + eps) by signs.
have smaller : 1 - 3 * eps <= (1 - eps) ^+ 2 / (1 + eps).
  by apply: (le_by_gap (4 * eps ^+ 2 / (1 + eps))); [field; rewrite lt0r_neq0|signs].
have [_ uncapped _] := premises.
rewrite value_selected // /objective !sumE !mulr_sumr; apply: ler_sum_times => t range.
apply: le_trans (ranking_earns valid_I uncapped feas share0 range modified_at_most_half _ k).
  apply: ler_wpM2l; first by rewrite divr_ge0 ?saturation_ge0.
  by apply: ler_wpM2r smaller; apply: objective_at_ge0 feas range.
by move=> j jn; case/andP: (modified_considered jn range).
Qed.
End Close.

Lemma relative_close f_bar :
  off_by I last x eps (fun f => eps * f) f_bar -> off_by I last x eps tolerance f_bar.
Proof.
by apply: sub_all => -[j t] /le_trans; apply; apply: ler_wpM2l; rewrite // le_max lexx.
Qed.

Lemma additive_close f_bar :
  off_by I last x eps (fun=> eps ^+ 2) f_bar -> off_by I last x eps tolerance f_bar.
Proof.
by apply: sub_all => -[j t] /le_trans; apply; apply: ler_wpM2l; rewrite // le_max lexx orbT.
Qed.

(** * The simulation *)

Variable N : nat.
Notation trial := (trial I x eps).
Notation estimate_each := (estimate_each I x eps N).
Notation modified := (modified I x eps).
Notation sampled := (sampled I last x eps N).
Let legal_modified f_bar : legal (modified f_bar) := legal_rounding _ _ _.

Lemma lawful_trial f_bar j t : lawful (trial f_bar j t).
Proof.
apply: (lawful_then (lawful_expiries valid_I t)) => E.
exact: (lawful_then (lawful_run valid_I (@legal_modified f_bar) (keep j t E) t.-1)
  (fun s => lawful_sure R _)).
Qed.

(** A trial succeeds with probability f. *)
Lemma trial_mean f_bar j t : (j, t) \in pairs -> trial f_bar j t (fun b => b%:R) = own f_bar j t.
Proof.
move=> listed; have lives := support_lives listed; move: listed; rewrite mem_support.
case/and3P => _ jn _; rewrite /modified_f fE // /chance_ready.
rewrite (pooled_given_alive _ _ valid_I jn (leqnn t)) // mulrC mulKf ?gt_eqF //.
apply: (mean_eq (lawful_expiries valid_I t)) => E.
apply: (mean_eq (lawful_run valid_I (@legal_modified f_bar) (keep j t E) t.-1)) => s.
by rewrite (readyE _ _ _ jn) /pooled jn (alive_keep j E (leqnn t)).
Qed.

Lemma lawful_estimates l f_bar : lawful (estimate_each l f_bar).
Proof.
elim: l f_bar => [|[j t] l IH] f_bar; first exact: (lawful_sure R f_bar).
exact: (lawful_then (lawful_successes (lawful_trial f_bar j t) N) (fun k => IH _)).
Qed.

Section Risk.
(** One estimate is off by more than the tolerance with probability at most [risk]. *)
Variable risk : R.
Hypotheses (risk0 : 0 <= risk) (many : 1 / N%:R <= eps ^+ 2).
Hypothesis rarely : forall D : lottery R bool, lawful D -> let r := D (fun b => b%:R) in
  successes D N (fun k => (tolerance r <= `|k%:R / N%:R - r|)%R%:R) <= risk.

Lemma at_least_one k r : 0 <= r -> `|k%:R / N%:R - r| <= tolerance r ->
  `|(maxn 1 k)%:R / N%:R - r| <= tolerance r.
Proof.
case: k => [r0|k _]; last by rewrite (maxn_idPr _).
rewrite !ler_distl mul0r => /andP[low _]; rewrite (le_trans low) ?divr_ge0 //=.
by apply: (le_trans many); apply: ler_wpDl => //; apply: ler_wpM2l; rewrite // le_max lexx orbT.
Qed.

(** The union bound, one estimate at a time. Later estimates do not change an earlier f. *)
Lemma all_close (F : (nat -> nat -> R) -> R) l f_bar : (forall c, 0 <= F c) ->
  pairwise earlier l -> {subset l <= pairs} ->
  (forall c, (forall j t, (j, t) \notin l -> c j t = f_bar j t) ->
     (forall j t, (j, t) \in l -> `|c j t - own c j t| <= tolerance (own c j t)) -> 1 <= F c) ->
  1 - (size l)%:R * risk <= estimate_each l f_bar F.
Proof.
move=> F0; elim: l f_bar => [|[j t] l IH] f_bar.
  by move=> _ _ enough; rewrite mul0r subr0; apply: enough.
rewrite pairwise_cons => /andP[/allP first sorted] among enough /=.
have listed := among _ (mem_head _ _); have law := lawful_successes (lawful_trial f_bar j t) N.
have := rarely (lawful_trial f_bar j t); have [+ _] := success_chance (lawful_trial f_bar j t).
rewrite /= trial_mean //; set r := own f_bar j t => r0 rare.
rewrite mulrSr mulrDl mul1r opprD addrA; apply: le_trans (lerB (lexx _) rare) _.
rewrite -[X in X - _](mean_const law) -(meanB law); apply: (mean_le law) => k.
case: (leP (tolerance r)) => [_|/ltW/(@at_least_one k r r0) near].
  apply: le_trans (mean_at_least (lawful_estimates _ _) F0).
  by rewrite addrAC subrr sub0r oppr_le0 mulr_ge0.
rewrite subr0; apply: IH => // [e inl|c same fine]; first by rewrite among // inE inl orbT.
have rest i u : (i, u) \notin (j, t) :: l -> c i u = f_bar i u.
  by rewrite inE negb_or => /andP[/negbTE other out]; rewrite same // /set_coin other.
have later i u : earlier (i, u) (j, t) || ((i, u) == (j, t)) -> (i, u) \notin l.
  by apply: contraL => /first; rewrite /earlier xpair_eqE /=; clear; lia.
apply: (enough c rest) => i u; rewrite inE => /orP[/eqP[-> ->]|]; last exact: fine.
suff -> : own c j t = r by rewrite same ?later ?eqxx ?orbT // /set_coin eqxx.
move: listed; rewrite mem_support => /and3P[_ jn _]; apply: (f_causal valid_I _ jn) => i' u' early.
rewrite /modified_coin rest // inE negb_or later ?early // andbT.
by apply: contraTneq early => ->; rewrite /earlier !ltnn andbF.
Qed.

Lemma mostly_accurate : 1 - (size pairs)%:R * risk <= chance_accurate I last x eps N.
Proof.
apply: all_close => // [|c _ fine]; first exact/pairwise_filter/schedule_sorted.
by rewrite close_accurate //; apply/allP => -[j t] /fine.
Qed.
End Risk.

(** Too few trials make either bound empty. *)
Lemma accurate_unless risk : 0 <= risk -> (0 < N)%N -> (N%:R * eps ^+ 2 < 1 -> 1 <= risk) ->
  (forall D : lottery R bool, lawful D -> let r := D (fun b => b%:R) in
     successes D N (fun k => (tolerance r <= `|k%:R / N%:R - r|)%R%:R) <= risk) ->
  1 - (size pairs)%:R * risk <= chance_accurate I last x eps N.
Proof.
move=> risk0 N0 few rarely; case: (ltP (N%:R * eps ^+ 2) 1) => [/few sure|many]; last first.
  by apply: mostly_accurate; rewrite // ler_pdivrMr ?ltr0n // mulrC.
rewrite /chance_accurate /estimates /off_by; case: pairs => [|e l]; first by rewrite mul0r subr0.
apply: (@le_trans _ _ 0); last exact: (mean_at_least (lawful_estimates _ _)).
by rewrite subr_le0 mulr_ege1 // ler1n.
Qed.

(** * The policy *)

Lemma legal_sampled : legal sampled.
Proof.
move=> t E L [known dropped].
have proceed f_bar : lawful (fun g => @choose R (modified f_bar) t E L dropped (fun choice =>
    g (choice.1, (Some f_bar, choice.2)))).
  exact: (lawful_then (@legal_modified f_bar t E L dropped) (fun choice => lawful_sure R _)).
case: known => [f_bar|]; first exact: proceed.
exact: (@lawful_then _ _ _ (lawful_estimates pairs (fun _ _ => 0))
  (option nat * memories sampled) _ proceed).
Qed.

Definition remembering f_bar (s : state (seq nat)) : state (memories sampled) :=
  State (free_at s) (started s) (Some f_bar, memory s).

Lemma step_sampled f_bar E t s F : step I sampled E t (remembering f_bar s) F =
  step I (modified f_bar) E t s (fun s => F (remembering f_bar s)).
Proof. by []. Qed.

Lemma run_sampled E t F : run I sampled E t.+1 F =
  estimates I last x eps N (fun f_bar =>
    run I (modified f_bar) E t.+1 (fun s => F (remembering f_bar s))).
Proof. by elim: t F => // t IH F; rewrite runS IH. Qed.

Lemma value_sampled t : value I sampled t =
  estimates I last x eps N (fun f_bar => value I (modified f_bar) t).
Proof.
have law : lawful (estimates I last x eps N) by apply: lawful_estimates.
rewrite /value /mean_after; case: t => [|t]; first exact/esym/(mean_exactly law).
rewrite (mean_eq (lawful_expiries valid_I _) (fun E => run_sampled E t _)).
exact: (expiries_commute valid_I _
  (fun f_bar E => run I (modified f_bar) E t.+1 (fun s => earned I (started s))) law).
Qed.

Lemma sampled_earns : meets_guarantee (value I sampled last)
  (chance_accurate I last x eps N * (1 - 3 * eps) * objective I last x).
Proof.
have law : lawful (estimates I last x eps N) by apply: lawful_estimates.
move=> k; rewrite value_sampled -[chance_accurate _ _ _ _ _ * _ * _]mulrA mulrCA -(meanZr law).
apply: (mean_le law) => f_bar; case: (boolP (off_by _ _ _ _ _ _)) => [/relative_close|_].
  by move=> /close_analysis[_ /(_ k)]; rewrite [true%:R * _]mul1r.
by rewrite mul0r earnings_ge0.
Qed.

Lemma sampled_earns_most : 1 - eps <= chance_accurate I last x eps N ->
  meets_guarantee (value I sampled last) ((1 - 4 * eps) * objective I last x).
Proof.
move=> likely k; have share0 : 0 <= (1 - 1 / nearly_e R k) / 2 by rewrite divr_ge0 ?saturation_ge0.
have worth0 := objective_ge0 valid_I feas; have [empty|/ltW useful] := leP (1 - 4 * eps) 0.
  apply: le_trans (earnings_ge0 valid_I legal_sampled last).
  exact: mulr_ge0_le0 share0 (mulr_le0_ge0 empty worth0).
apply: le_trans (sampled_earns k); apply: (ler_wpM2l share0); apply: (ler_wpM2r worth0).
move: (chance_accurate _ _ _ _ _) likely => a likely.
apply: (le_by_gap ((a - (1 - eps)) * (1 - 4 * eps + eps) + 3 * eps ^+ 2)); first by ring.
by signs; rewrite subr_ge0.
Qed.
End Estimates.

Lemma sampling_own_f_floor_proof : sampling_own_f_floor.
Proof.
move=> R I last x eps f_bar premises range /(relative_close range) close.
split; last exact: close_analysis.
move=> j t jn; rewrite mem_times => tl used; apply: (own_floor premises range close).
by rewrite mem_support used jn.
Qed.

Lemma sampling_additive_error_proof : sampling_additive_error.
Proof.
move=> R I last x eps f_bar premises range /(additive_close range) close.
by split; [apply: close_accurate|apply: close_analysis].
Qed.

Lemma sampled_guarantee_proof : sampled_guarantee.
Proof.
move=> R I last x eps N premises range N0 M; have /andP[eps0 /ltW eps1] := range.
have pos : 0 < N%:R :> R by rewrite ltr0n.
have cube : 0 < N%:R * eps ^+ 3 by rewrite mulr_gt0 ?exprn_gt0.
have likely : 1 - M%:R / (N%:R * eps ^+ 3) <= chance_accurate I last x eps N.
  apply: accurate_unless => // [|/ltW few|D law /=]; first by rewrite invr_ge0 ltW.
    by rewrite invf_ge1 // exprSr mulrA mulr_ile1 // ?mulr_ge0 // ltW.
  set r := D _; have [rm em] : r <= Num.max r eps /\ eps <= Num.max r eps by rewrite !le_max !lexx orbT.
  rewrite /tolerance; move: (Num.max r eps) rm em => m rm em; have m0 := lt_le_trans eps0 em.
  apply: le_trans (chebyshev law N0 (mulr_gt0 eps0 m0)) _; rewrite -/r; move: (r) rm => q qm.
  apply: (le_by_gap ((m * (m - eps) + eps * (m - q)) / (N%:R * eps ^+ 3 * m ^+ 2))).
    by field; rewrite !gt_eqF.
  by move: (ltW eps0) (ltW m0) (ltW cube) => *; signs; rewrite subr_ge0.
split=> // [|||many]; [exact: legal_sampled| |exact: sampled_earns|].
  by rewrite /M size_filter (leq_trans (count_size _ _)) // size_allpairs !size_iota mulnC.
apply: sampled_earns_most => //; apply: le_trans likely; apply: lerB => //.
by rewrite ler_pdivrMr // mulrCA -exprS.
Qed.

Lemma sampled_few_runs_proof : sampled_few_runs.
Proof.
move=> R I last x eps N premises range N0 risk; have /andP[/ltW eps0 /ltW eps1] := range.
suff likely : 1 - risk <= chance_accurate I last x eps N.
  by split=> // small; apply: sampled_earns_most => //; apply: le_trans likely; apply: lerB.
rewrite /risk -mulrA mulrCA; apply: accurate_unless => // [|/ltW few|D law /=].
- by rewrite mulr_ge0 // ltW ?expR_gt0.
- apply: le_trans (ler_wpM2l _ (exp_above_line _)) => //.
  apply: (le_by_gap ((1 + 2 * (1 - eps) + 2 * eps * (1 - N%:R * eps ^+ 2)) / 3)); first by field.
  by signs; rewrite subr_ge0.
set r := D _; have [rm em] : r <= Num.max r eps /\ eps <= Num.max r eps by rewrite !le_max !lexx orbT.
apply: le_trans (chernoff_trials law N0 eps0 eps1 rm) _; apply: ler_wpM2l => //.
rewrite ler_expR lerN2; apply: ler_wpM2r; first by rewrite invr_ge0.
by rewrite exprSr mulrAC; apply: ler_wpM2l => //; signs.
Qed.

(** * Algorithm 1's own f *)

Lemma sampling_well_defined_original_f_proof : sampling_well_defined_original_f.
Proof.
move=> R I last x eps f_bar premises /andP[eps0 eps1] j t jn listed used; rewrite -subr_gt0 in eps1.
have [+ -> ] := algorithm1_well_defined_proof premises jn listed used; rewrite /= /modified_coin.
have [valid_I _ _] := premises; move: (f _ _ _ _ _) (survival _ _) (survival_ge0 valid_I j t).
move=> own p p0 pos coin; rewrite ler_distl -{1}[own]mul1r -mulrBl => /andP[low _].
have lives : 0 < p by rewrite lt0r p0 andbT; apply: contraTneq pos => ->; rewrite mul0r ltxx.
rewrite pmulr_rgt0 // in pos; have guess := lt_le_trans (mulr_gt0 eps1 pos) low.
split; first exact: mulr_gt0.
apply: (le_by_gap (eps + (1 - eps) * (f_bar j t - (1 - eps) * own) / f_bar j t
  + (1 - eps) ^+ 2 * own / f_bar j t * (1 - x j t / (2 * p * own)))).
  by field; rewrite !lt0r_neq0.
by move: (ltW eps1) (ltW pos) (ltW guess) => *; signs; rewrite subr_ge0.
Qed.

(** In the base model, each option's value can be earned at time 1. *)
Lemma value_attained R (I : instance R) j : base_model I -> (j < n I)%N ->
  exists2 P, legal P & first_value (I j) <= value I P 1.
Proof.
move=> base jn; have [_ [legal_P _] reached] := recursion_is_optimal_proof with_waiting 1%N base.
exists (optimal_policy I with_waiting 1); rewrite // reached.
have /andP[+ _] := best_value_at_most_optimum_proof with_waiting base (ltn0Sn 0).
by apply/le_trans/(le_maximum (fun j => first_value (I j))); rewrite mem_options.
Qed.

Lemma sampling_small_x_proof : sampling_small_x.
Proof.
move=> R I x eps base eps0 last [/feasibleP feas best]; have [valid_I _ plain] := base.
split=> [|j /(value_attained base)[P legal_P /le_trans]].
  have share0 : 0 <= eps / entries I by rewrite divr_ge0 ?ler0n.
  apply: (@le_trans _ _ (\sum_(t <- times last) \sum_(j <- options I) eps / entries I)).
    rewrite !objectiveE -sumrB; apply: ler_sum => t _; rewrite -sumrB; apply: ler_sum => j _.
    rewrite base_reward // /large_entries /=; case: ifPn => [_|]; first by rewrite subrr.
    rewrite mulr0 subr0 lt0r value_ge0 // andbT; case: eqVneq => [->|pays] /=; first by rewrite mul0r.
    by rewrite -ltNge => /ltW/(ler_wpM2l (value_ge0 base j)); rewrite invfM mulrCA mulVKf.
  rewrite !big_const_seq !count_predT !size_iota !iter_addr_0 -mulrnA -mulr_natr -mulrA.
  by rewrite ler_piMr // mulrC ratio_le1 ?ler0n.
apply; suff [y /best most /le_trans] : lp_at_least I last (value I P 1) by apply.
apply: printed_horizon_suffices (lp_bounds_value valid_I legal_P 1) => // [i|i t u] /plain[_ _].
  by move->.
by rewrite /value_at => _ ->.
Qed.

Lemma sampling_sample_size_repaired_proof : sampling_sample_size_repaired.
Proof.
move=> R I last x eps [valid_I _ /feasibleP feas] /andP[eps0 eps1] kept j t jn.
rewrite mem_times => range used own v; have smaller : feasible I last kept.
  apply: (feasible_smaller valid_I feas) => i u x0.
  by rewrite /kept /large_entries /=; case: ifP; rewrite x0 lexx.
have /andP[v0 large] : (0 < v) && (eps / (v * entries I) <= kept j t).
  by move: used; rewrite /kept /large_entries /=; case: ifP; rewrite ?eqxx.
have many : 0 < entries I.
  rewrite ltr0n !muln_gt0 (leq_ltn_trans (leq0n j) jn) lt0n /=; apply/eqP => none.
  by have /eqP := service_tail_longest valid_I jn; rewrite none service_tail0 // oner_eq0.
have own0 : 0 <= own by rewrite /own fE // divr_ge0 ?chance_ready_ge0 ?survival_ge0.
have floor : eps / (2 * v * entries I) <= own.
  apply: le_trans (chance_shrinks (survival_chance valid_I j t) own0); rewrite survival_f //.
  apply: le_trans (algorithm1_ready valid_I smaller jn range).
  by rewrite -mulrA invfM [_^-1 * _]mulrC mulrA; apply: ler_half.
split=> // trial N risk law mean N0 risk0 enough.
have := chernoff_trials law N0 (ltW eps0) eps1 (lexx _); rewrite mean => /le_trans; apply.
have pos : 0 < 2 / risk by apply: divr_gt0.
rewrite expRN ler_pdivrMr ?expR_gt0 // -ler_pdivrMl // mulrC -[X in X <= _]lnK // ler_expR.
move: (ln _) (entries I) (v) (own) v0 many floor enough => L M w q w0 M0 floor enough.
apply: (le_by_gap (eps ^+ 3 / (6 * w * M) * (N%:R - 6 * w * M * L / eps ^+ 3)
  + eps ^+ 2 * N%:R / 3 * (q - eps / (2 * w * M)))); first by field; rewrite !lt0r_neq0.
by move: (ltW w0) (ltW M0) (ltW eps0) => *; signs; rewrite ?subr_ge0.
Qed.
