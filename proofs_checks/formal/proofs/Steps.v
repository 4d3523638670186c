(** The steps of the paper's proofs. To condition on a living option is to run with it kept
    alive. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From SSX Require Import Model Policies Statements Optimum StepStatements.
From SSX Require Import Sums Lotteries Instances Runs Feasible Marginals Flips Rounding Pool.
From SSX Require Import Halves Tuning Ranking Algorithm1 Attenuated Recursion.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma later_survival_irrelevant_proof : later_survival_irrelevant.
Proof.
move=> R I P j u t valid_I legal_P jn ut lives; have law := lawful_run valid_I legal_P.
pose g E := run I P E u (fun s => ((j, u) \in started s)%:R).
have known : known_at u g by apply: run_known.
have known_later : known_at t g by move=> E E' /(agree_earlier ut)/known.
have -> : selected I P j u = survival (I j) u * expiries I t (fun E => g (keep j t E)).
  rewrite -(given_alive valid_I jn ut known) ?(expiries_horizon valid_I ut known) // => E expired.
  apply/le_anti; rewrite (mean_at_least (law _ _)) // andbT -[X in _ <= X](mean_const (law E u)).
  apply: (run_le_on valid_I legal_P (invariant := fun L => (j, u) \notin L)) => //.
    move=> w L i absent /and3P[_ + _]; rewrite inE (negbTE absent) orbF.
    by apply: contraTneq => -[<- <-].
  by move=> s /negbTE->.
rewrite (mean_eq (lawful_expiries valid_I t) (g := fun E => (alive E t j)%:R * g E)) => [|E].
  rewrite (given_alive valid_I jn (leqnn t)) => [|E E' same|E /negbTE->]; last exact: mul0r.
    under (mean_eq (lawful_expiries valid_I t)) do rewrite alive_keep // mul1r.
    rewrite ![survival _ _ * _]mulrC !mulfK ?gt_eqF //.
    exact: lt_le_trans lives (survival_falls valid_I j ut).
  by rewrite (agree_alive _ same) (known_later _ _ same).
by rewrite -(meanZ (law _ _)); apply: (mean_eq (law _ _)) => s; rewrite indicator_and.
Qed.

Lemma deadline_reward_proof : deadline_reward.
Proof.
move=> R I j t D valid_I due; have law := lawful_service valid_I j; rewrite /reward due; split.
  by rewrite -(meanZ law); apply: (mean_eq law) => s; case: ifP; rewrite ?mulr1 ?mulr0.
congr (_ * _); rewrite -[X in X - _](mean_const law) -(meanB law); apply: draw_eq_in => row.
case: (valid_at valid_I j) => /allP rows _ _ _ _ /rows/andP[lasts _].
by rewrite -indicator_not -leqNgt leq_psubRL.
Qed.

(** The best reward in a part of the ranking is that of its first option. *)
Lemma best_is_first R (I : instance R) t C : valid I -> subseq C (highest_reward I t) ->
  best_reward I t C = \sum_(j <- options I) reward I j t * (ohead C == Some j)%:R.
Proof.
move=> valid_I; case: C => [_|i C part]; first by rewrite big1 // => j _; rewrite mulr0.
have higher : transitive (fun i j => reward I j t <= reward I i t).
  by move=> a b c ab bc; apply: le_trans bc ab.
have /(order_path_min higher)/allP below := subseq_sorted higher part (ranking_sorted I t).
have := mem_subseq part (mem_head _ _); rewrite mem_sort mem_options => i_n.
under eq_bigr do rewrite mulrC (inj_eq (@Some_inj _)).
rewrite (sum_delta _ _ _ (reward I ^~ t)) i_n mul1r; apply: max_l.
by apply: maximum_le; rewrite ?reward_ge0.
Qed.

Lemma support_alive R (I : instance R) last x j t : feasible I last x -> (j < n I)%N ->
  (0 < t <= last)%N -> x j t != 0 -> 0 < survival (I j) t.
Proof.
move=> feas jn range nonzero; suff /and3P[] : has_variable I j t by [].
by apply: contraNT nonzero => /(x_absent feas jn range)->.
Qed.

Section Events.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : feasible I last x).
Notation P := (algorithm1 I last x).
Notation how := (algorithm1_rules I).
Notation coin := (algorithm1_coin I last x).
Notation toss := (toss how coin).
Notation p j := (survival (I j)).
Implicit Type s : state (seq nat).
Let all_offered := ranking_offers_all I.
Let legal_P : legal P := legal_rounding _ _ _.
Let lawful_E := lawful_expiries valid_I.
Let lawful_R := lawful_run valid_I legal_P.
Let lawful_T := lawful_toss how coin.
Let at_most_half := algorithm1_at_most_half valid_I feas.

Lemma set_of_toss E t s F :
  consideration_set I last x E t s F = toss t (fun heads => F (filter (pooled I E t s) heads)).
Proof.
rewrite /Rounding.toss -flips_filter; congr (flips _ _ _); apply: eq_in_filter => j.
by rewrite mem_sort mem_options; apply: in_poolE.
Qed.

Lemma first_allowed E t s heads :
  ohead [seq k <- filter (pooled I E t s) heads | allowed I t (started s) k] = winner I E t s heads.
Proof. by rewrite -filter_predI; congr ohead; apply: eq_filter => k; apply: andbC. Qed.

Lemma picks_winner E t s i : (i < n I)%N ->
  @picks _ I P i t E s = (free t s)%:R * toss t (fun heads => (winner I E t s heads == Some i)%:R).
Proof. by move=> i_n; rewrite picks_rounding // toss_winner. Qed.

(** * Given that j is alive at t *)

Section Alive.
Variables (j t : nat).
Hypotheses (jn : (j < n I)%N) (lives : 0 < p j t).

(** The conditional mean of G as u begins, on the event that j is in the pool. *)
Definition in_pool_mean u (G : seq nat -> state (seq nat) -> R) := expiries I t (fun E =>
  run I P (keep j t E) u.-1 (fun s => (waiting s j)%:R * G (keep j t E) s)).

Lemma in_pool_meanE u G : (u <= t)%N -> (forall s, known_at u (G^~ s)) ->
  in_pool_mean u G = mean_at I P u (fun E s => (pooled I E u s j)%:R * G E s) / p j u.
Proof.
move=> ut known; rewrite (pooled_given_alive how coin valid_I jn ut known) [p j u * _]mulrC mulfK
  //.
by rewrite gt_eqF // (lt_le_trans lives) // survival_falls.
Qed.

Lemma during_if_alive u F G : (u <= t)%N -> (forall s, known_at u (G^~ s)) ->
  (forall E s, (if free u s then consideration_set I last x E u s (F E s) else F E s [::]) =
               (alive E t j)%:R * ((pooled I E u s j)%:R * G E s)) ->
  during I last x t u F / p j t = in_pool_mean u G.
Proof.
move=> ut known same; rewrite /during
  (mean_eq (lawful_E t) (fun E => mean_eq (lawful_R E _) (same E))).
rewrite (given_alive valid_I jn (leqnn t)) => [|E E' agrees|E /negbTE->].
- rewrite [p j t * _]mulrC mulfK ?gt_eqF //; apply: (mean_eq (lawful_E t)) => E.
  by apply: (mean_eq (lawful_R _ _)) => s; rewrite /pooled jn !alive_keep // mul1r.
- have early := agree_earlier ut agrees.
  rewrite (run_known valid_I legal_P _ (agree_earlier (leq_pred u) early)).
  apply: (mean_eq (lawful_R _ _)) => s.
  by rewrite (agree_alive _ agrees) (pooled_known _ _ _ early) (known _ _ _ early).
by apply: (mean_exactly (lawful_R _ _)) => s; rewrite mul0r.
Qed.

Lemma considered_if_aliveE u : (0 < u <= last)%N -> (u <= t)%N ->
  considered_if_alive I last x j t u = x j u / (2 * p j u).
Proof.
move=> range ut; rewrite /considered_if_alive (@during_if_alive u _ (exposure I how coin j u)) //.
  rewrite in_pool_meanE // -leavingE //; last by case/andP: range.
  by rewrite [leaving _ _ _ _ _]algorithm1_considered // invfM mulrA.
move=> E s; rewrite /exposure /=; case: free; last by rewrite andbF !mulr0.
rewrite set_of_toss mulr1 -(toss_heads coin all_offered u jn) -!(meanZ (lawful_T _)).
by apply: (mean_eq (lawful_T _)) => heads; rewrite mem_filter !indicator_and.
Qed.

(** Given the state, the chance that i is started and j's coin shows tails. *)
Definition passing i u E s : R := (free u s)%:R *
  toss u (fun heads => ((j \notin heads) && (winner I E u s heads == Some i))%:R).

Lemma passed_if_aliveE i u :
  (u <= t)%N -> passed_if_alive I last x i j t u = in_pool_mean u (passing i u).
Proof.
move=> ut; apply: during_if_alive => // [s E E' same|E s].
  congr (_ * _); apply: (mean_eq (lawful_T _)) => heads; congr ((_ && (ohead _ == _))%:R).
  by apply: eq_filter => k; rewrite /eligible (pooled_known _ _ _ same).
rewrite /passing; case: free; last by rewrite /= !andbF mul0r !mulr0.
rewrite set_of_toss mul1r -!(meanZ (lawful_T _)); apply: (mean_eq (lawful_T _)) => heads.
by rewrite first_allowed mem_filter (in_poolE _ _ _ jn) -!indicator_and; case: pooled.
Qed.

Lemma passed_le i u : (i < n I)%N -> (0 < u <= last)%N -> (u <= t)%N ->
  passed_if_alive I last x i j t u <= x i u / 2.
Proof.
move=> i_n range ut; have /andP[u0 _] := range; rewrite passed_if_aliveE //.
apply: le_trans (at_most_half i_n range).
apply: le_trans (selected_le_considered _ valid_I all_offered i_n u0).
rewrite selectedE // (at_horizon valid_I legal_P ut) => [|s]; last exact: picks_known.
apply: (mean_le (lawful_E t)) => E.
apply: le_trans (waiting_has_no_effect how coin valid_I E jn (leq_trans (leq_pred u) ut) _) => [|s].
  apply: (mean_le (lawful_R _ _)) => s; rewrite picks_winner //; do 2!apply: ler_wpM2l => //.
  apply: (mean_le (lawful_T _)) => heads; have [_|tails] := boolP (j \in heads).
    exact: ler0n.
  rewrite /winner (@eq_in_filter _ _ (eligible I E u s)) // => k shown.
  by rewrite /eligible pooled_keep //; apply: contraNneq tails => <-.
by rewrite picks_winner // mulr_ge0 // (mean_at_least (lawful_T _)).
Qed.

Notation others := [seq i <- options I | i != j].

(** If j still waits and the DM is busy at t, some other option was started past j. *)
Lemma busy_past E k : (k <= t)%N -> alive E k j ->
  run I P E k (fun s => (waiting s j)%:R * (~~ free t s)%:R) <=
  \sum_(u <- times k) \sum_(i <- others)
    service_tail I i (t - u) * run I P E u.-1 (fun s => (waiting s j)%:R * passing i u E s).
Proof.
elim: k => [|k IH] kt living; first by rewrite big_nil /= mulr0.
rewrite sum_timesS runS; apply: le_trans (lerD (IH (ltnW kt) (ltnW living)) (lexx _)).
have law := lawful_R E k; under eq_bigr do rewrite -(meanZ law).
rewrite -(mean_sum law) -(meanD law); apply: (mean_le law) => s; rewrite step_toss /passing.
case: ifP => [is_free|_]; last by rewrite big1 ?addr0 // => i _; rewrite mul0r !mulr0.
have free_then : free t s := leq_trans is_free kt.
rewrite free_then mulr0 add0r; under eq_bigr do rewrite mul1r -!(meanZ (lawful_T _)).
rewrite -(mean_sum (lawful_T _)); apply: (mean_le (lawful_T _)) => heads.
rewrite still_waiting // /leaves /after_toss /=; set total := \sum_(i <- _) _.
have total0 : 0 <= total.
  by apply: sumr_ge0 => i _; rewrite !mulr_ge0 // (service_tail_chance valid_I _ _).1.
case won: winner => [i|]; last by rewrite /free /= -/(free t s) free_then mulr0.
case: (boolP (_ && _)) => [/andP[waits tails]|_]; last by rewrite mul0r.
have /andP[/andP[/andP[i_n _] _] shown] := winner_eligible won.
apply: le_trans (term_le_sum (j := i) _ _) => [|i' _|].
- rewrite waits tails won eqxx !mulr1 mul1r; apply: (mean_le (lawful_service valid_I i)) => d.
  by rewrite /free /= -ltnNge ltn_subLR.
- by rewrite !mulr_ge0 // (service_tail_chance valid_I _ _).1.
by rewrite mem_filter mem_options i_n andbT; apply: contraNneq tails => <-.
Qed.

Hypothesis t_range : (0 < t <= last)%N.

Let sooner u : (0 < u <= t.-1)%N -> (0 < u <= last)%N /\ (u <= t)%N.
Proof.
case/andP: t_range => _ tl /andP[-> /leq_trans/(_ (leq_pred t)) ut].
by rewrite (leq_trans ut tl).
Qed.

Lemma union_of_events : 1 - f I how coin j t <= \sum_(u <- times t.-1)
  (considered_if_alive I last x j t u +
   \sum_(i <- others) service_tail I i (t - u) * passed_if_alive I last x i j t u).
Proof.
have -> : f I how coin j t = mean_at I P t (fun E s => (pooled I E t s j)%:R) / p j t
    - in_pool_mean t (fun _ s => (~~ free t s)%:R).
  rewrite in_pool_meanE // fE // -mulrBl -(atB valid_I legal_P); congr (_ / _).
  by apply: (at_eq valid_I legal_P) => E s; rewrite indicator_not mulrBr mulr1 subKr.
rewrite chance_pooled // [p j t * _]mulrC mulfK ?gt_eqF // opprB addrCA subKr addrC big_split.
apply: lerD.
  apply: ler_sum_times => u /sooner[range ut]; rewrite considered_if_aliveE //.
  by rewrite [leaving _ _ _ _ _]algorithm1_considered // invfM mulrA.
have law := lawful_E t.
apply: le_trans (mean_le law (fun E => busy_past (leq_pred t) (alive_keep j E (leq_pred t)))) _.
rewrite (mean_sum law); apply: ler_sum_times => u /sooner[_ ut].
by rewrite (mean_sum law); apply: ler_sum => i _; rewrite (meanZ law) passed_if_aliveE.
Qed.

Notation bound := (\sum_(u <- times t.-1)
  (x j u / (2 * p j u) + \sum_(i <- others) service_tail I i (t - u) * (x i u / 2))).

Lemma events_le_bound : \sum_(u <- times t.-1) (considered_if_alive I last x j t u +
   \sum_(i <- others) service_tail I i (t - u) * passed_if_alive I last x i j t u) <= bound.
Proof.
apply: ler_sum_times => u /sooner[range ut]; rewrite considered_if_aliveE // lerD2l.
apply: ler_sum_in => i; rewrite mem_filter mem_options => /andP[_ i_n].
by rewrite ler_wpM2l ?passed_le // (service_tail_chance valid_I _ _).1.
Qed.

Lemma bound_le_rows : bound <= 1 - x j t / (2 * p j t).
Proof.
have /andP[t0 tl] := t_range.
have term0 i u : (i < n I)%N -> (0 < u <= last)%N -> 0 <= service_tail I i (t - u) * x i u.
  by move=> i_n range; rewrite mulr_ge0 ?(x_ge0 feas) // (service_tail_chance valid_I _ _).1.
have -> : 1 - x j t / (2 * p j t) = (1 - x j t / p j t) / 2 + 1 / 2.
  by move: (p j t) (lt0r_neq0 lives) => a a0; field.
rewrite big_split; apply: lerD.
  under eq_bigr do rewrite invfM mulrA mulrAC.
  rewrite -mulr_suml -usageE; apply: ler_half; rewrite lerBrDl -lerBrDr ler_pdivrMr // mulrC.
  exact: row_leaves_room feas _ t_range _ jn.
under eq_bigr do (under eq_bigr do rewrite mulrA; rewrite -mulr_suml).
rewrite -mulr_suml; apply/ler_half/le_trans/(load_row feas t_range); rewrite loadE.
apply: le_trans (sum_times_grows (leq_pred t) _) => [|u /andP[/(leq_ltn_trans (leq0n _)) u0 ut]].
  apply: ler_sum_times => u /sooner[range _]; rewrite big_filter big_mkcond.
  by apply: ler_sum_options => i i_n; case: ifP; rewrite ?term0.
by apply: sum_options_ge0 => i i_n; rewrite term0 // u0 (leq_trans ut).
Qed.
End Alive.

Lemma best_selected t : capacity I = None -> no_releases I -> (0 < t)%N ->
  objective_at I (selected I P) t = during I last x t t (fun _ _ C => best_reward I t C).
Proof.
move=> uncapped released t0; rewrite objective_atE.
under eq_sum_options => j jn do rewrite selectedE // -(atZ valid_I legal_P).
rewrite -(at_sum valid_I legal_P); apply: (at_eq valid_I legal_P) => E s.
under eq_sum_options => j jn do rewrite picks_winner //.
case: free; last by rewrite big1 // => j _; rewrite mul0r mulr0.
under eq_bigr do rewrite mul1r -(meanZ (lawful_T _)).
rewrite -(mean_sum (lawful_T _)) set_of_toss; apply: flips_eq_on => [j|heads part].
  exact: clip_chance.
rewrite (best_is_first valid_I (subseq_trans (filter_subseq _ _) part)).
rewrite /winner (@eq_filter _ _ (pooled I E t s)) // => j; apply: andb_idr => /andP[jn _].
by rewrite /allowed /fits uncapped (leq_trans (released j jn)).
Qed.

Lemma never_twice t : during I last x t t (fun _ s C => (has (fun j => j \in memory s) C)%:R) = 0.
Proof.
apply: (mean_exactly (lawful_E _)) => E; apply: (mean_exactly (lawful_R _ _)) => s.
case: free => //; rewrite set_of_toss; apply: (mean_exactly (lawful_T _)) => heads.
by case: hasP => // -[j]; rewrite mem_filter => /andP[/and4P[_ _ _ /negP]].
Qed.
End Events.

Lemma consideration_given_alive_proof : consideration_given_alive.
Proof.
move=> R I last x j u t [valid_I _ /feasibleP feas] jn; rewrite mem_times => *.
exact: considered_if_aliveE.
Qed.

Lemma selection_given_alive_repaired_proof : selection_given_alive_repaired.
Proof.
move=> R I last x i j u t [valid_I _ /feasibleP feas] i_n jn; rewrite mem_times => *.
exact: passed_le.
Qed.

Lemma f_union_bound_proof : f_union_bound.
Proof.
move=> R I last x [valid_I _ /feasibleP feas] j t jn; rewrite mem_times => range.
move/(support_alive feas jn range) => lives before_t; cbv zeta.
have big own other : before_t own other = \sum_(u <- times t.-1)
    (own u + \sum_(i <- [seq i <- options I | i != j]) service_tail I i (t - u) * other i u).
  by rewrite /before_t sumE; apply: eq_bigr => u _; rewrite sumE.
by rewrite !big; split; [apply: union_of_events|apply: events_le_bound|apply: bound_le_rows feas _ _
  _ _ _].
Qed.

Lemma best_considered_selected_proof : best_considered_selected.
Proof.
move=> R I last x t [valid_I uncapped /feasibleP feas] released; rewrite mem_times => /andP[t0 _].
by split; [apply: best_selected|apply: never_twice].
Qed.

Lemma alpha_formula_proof : alpha_formula.
Proof.
move=> R I last x t [valid_I _ /feasibleP feas]; rewrite mem_times => range is_free alpha.
have each j : (j < n I)%N -> alpha j = x j t / 2 / is_free.
  by move=> jn; rewrite /alpha algorithm1_considered.
split=> [j /each->|]; first by rewrite invfM mulrA.
rewrite sumE (eq_sum_options each) -!mulr_suml -/(offered I x t).
rewrite ratio_le1 ?divr_ge0 ?(offered_ge0 feas) //.
have := busy_le_half valid_I (ranking_offers_all I) feas
  (algorithm1_at_most_half valid_I feas) range.
rewrite -/is_free -subr_ge0; move: (offered _ _ _) (is_free) => X chance gap.
by apply: (le_by_gap _ _ (addr_ge0 gap (divr_ge0 ler01 (ler0n _ 2)))); field.
Qed.

(** * What Eq. (1) implies *)

Lemma half_of_gains R (I : instance R) how coin last x (gain : nat -> nat -> R) : valid I ->
  offers_all I how -> (forall j t, 0 <= gain j t) ->
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> considered I how coin j t <= x j t / 2) ->
  mean_after I (rounding I how coin) last (fun L => \Sum_(start <- L) gain start.1 start.2) <=
  (\Sum_(t <- times last) \Sum_(j <- options I) gain j t * x j t) / 2.
Proof.
move=> valid_I all_offered gain0 half; rewrite (mean_log_sum valid_I (legal_rounding _ _ _)) sum2E.
rewrite mulr_suml; apply: ler_sum_times => t range; rewrite mulr_suml;
  apply: ler_sum_options => j jn.
rewrite -mulrA ler_wpM2l //; apply: le_trans (half j t jn range).
by apply: selected_le_considered => //; case/andP: range.
Qed.

Lemma algorithm1_at_most_half_proof : StepStatements.algorithm1_at_most_half.
Proof.
move=> R I last x [valid_I _ /feasibleP feas]; have all_offered := ranking_offers_all I.
split; apply: (half_of_gains valid_I _ (reward_ge0 valid_I)) => // j t jn range.
  exact: algorithm1_at_most_half.
have x0 : 0 <= x j t / 2 by rewrite divr_ge0 // (x_ge0 feas).
rewrite consideredE // {1}/simalg_coin tune_solves // => [|a b i u i_n same]; last first.
  by rewrite (f_causal valid_I _ i_n same).
rewrite -/(simalg_coin I last x); case: eqP => _; first by rewrite clip0 mul0r.
cbv zeta; case: eqP => [none|_]; first by rewrite -survival_f // none !mulr0.
by rewrite -[2 * _ * _]mulrA survival_f // invfM mulrA thinned_le ?chance_ready_ge0.
Qed.

Lemma knapsack_expected_weight_proof : knapsack_expected_weight.
Proof.
move=> R I last x W valid_I capped /feasibleP feas J mean.
have valid_J : valid J by split; [apply: valid_I.1|].
have feas_J : feasible J last x by case: feas.
have law : lawful mean := lawful_after valid_J (legal_rounding _ _ _) last.
have half (gain : nat -> R) (gain0 : forall j, 0 <= gain j) :=
  @half_of_gains _ J _ _ last x (fun j _ => gain j) valid_J
  (ranking_offers_all J) (fun j _ => gain0 j) (algorithm1_at_most_half valid_J feas_J).
have := weight_row feas; have := valid_I.2; rewrite /fits capped => W0 room.
have light : mean (carried I) <= W / 2 := le_trans (half _ (weight_ge0 valid_I)) (ler_half room).
split=> //; move: W0; rewrite le0r => /predU1P[none|positive]; last first.
  rewrite -(ler_pM2l positive) div1r -(meanZ law); apply/le_trans/light/(mean_le law) => L.
  by case: ltP => [/ltW|_]; rewrite ?mulr1 // mulr0 /carried sumE sumr_ge0 // => *;
    apply: weight_ge0.
(* With no room at all, x is 0 on each option that has a weight. *)
apply: le_trans (le_trans _ (half (fun j => (weight (I j) != 0)%:R) (fun j => ler0n _ _)))
  (ler_half _).
  apply: (mean_le law) => L; rewrite none; elim: L => [|start L IH]; first by rewrite /= ltxx.
  rewrite /carried /=; case: eqP => [->|_]; rewrite ?add0r // (le_trans (bool_le1 _ _)) // lerDl.
  exact: le_trans IH.
rewrite sum2E big1_seq // => t /andP[_ listed]; apply: big1_seq => j /andP[_ option].
have term0 u i : u \in times last -> i \in options I -> 0 <= weight (I i) * x i u.
  by rewrite mem_times mem_options => *; rewrite mulr_ge0 ?weight_ge0 ?(x_ge0 feas).
suff : weight (I j) * x j t == 0 by rewrite mulf_eq0 => /orP[|/eqP]->; rewrite ?mul0r ?mulr0.
rewrite eq_le term0 // andbT -none; apply: le_trans room; rewrite total_weightE.
apply: le_trans (term_le_sum _ listed) => [|u ul]; last by apply: sum_in_ge0 => i; apply: term0.
by apply: (term_le_sum _ option) => i; apply: term0.
Qed.

Lemma attenuated_selected_earlier_proof : attenuated_selected_earlier.
Proof.
move=> R I last x [valid_I _ /feasibleP feas] j t jn; rewrite mem_times => range.
move/(support_alive feas jn range) => lives.
have legal_P : legal (attenuated I last x) := legal_rounding _ _ _.
have waits := pooled_ge valid_I (attenuated_offers_all I) (attenuated_at_most_half valid_I feas)
    range jn.
have room := row_leaves_room valid_I feas range jn.
have living : mean_at I (attenuated I last x) t (fun E s => (alive E t j)%:R * 1) =
    survival (I j) t.
  rewrite (at_given_alive valid_I legal_P jn (leqnn t))
    => [|s E E' /(agree_alive j)->//|E s /negbTE->].
    rewrite -[RHS]mulr1; congr (_ * _); apply: (mean_exactly (lawful_expiries valid_I t)) => E.
    by rewrite alive_keep // mulr1 (mean_const (lawful_run valid_I legal_P _ _)).
  exact: mul0r.
rewrite ler_pdivrMr //; apply: le_trans (le_trans _ (lerB (lexx (survival (I j) t)) waits)) _.
  rewrite -[X in _ <= X - _]living -(atB valid_I legal_P); apply: (at_le valid_I legal_P) => E s.
  rewrite /pooled /waiting jn mulr1 lerBrDr -natrD ler_nat.
  by case: alive; case: used; case: (j \in memory s).
rewrite -subr_ge0 in room; move: (survival _ _) (usage _ _ _ _) (lt0r_neq0 lives) room
  => a u a0 room.
by apply: (le_by_gap _ _ (divr_ge0 room (ler0n _ 2))); field.
Qed.
