(** For several DMs too, the attenuated policy starts j at t with probability exactly x_{j,t}/2:
    by Markov's inequality, all the DMs are busy at most half of the time. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Team Statements ImprovementStatements Sums Numerals.
From SSX Require Import Lotteries.
From SSX Require Import Instances Feasible Flips Tuning Offers.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** What is earlier than an earlier offer is earlier. *)
Lemma earlier_trans : transitive earlier.
Proof. by move=> a b c; rewrite /earlier; lia. Qed.

(** An earlier offer is at no later time. *)
Lemma earlier_time o j t : earlier o (j, t) -> (o.2 <= t)%N.
Proof. by rewrite /earlier /=; lia. Qed.

(** * Any coins *)

Section AnyCoins.
Variables (R : realFieldType) (I : instance R) (dms last : nat) (coin : nat -> nat -> R).
Hypotheses (valid_I : valid I) (uncapped : capacity I = None) (some_dm : (0 < dms)%N).
Notation c j t := (clip (coin j t)).
Notation p j := (survival (I j)).
Notation g := (team_g I dms last coin).
Notation can_start := (can_start I dms).
Notation before j t E := (offer I dms coin E (offers_before I last j t) [::]).
Let lawful_E := lawful_expiries valid_I last.
Let lawful_O E l := lawful_offer dms coin valid_I E l [::].

(** A sum over the offers is a sum over time and over the options. *)
Lemma sum_offers (F : nat * nat -> R) :
  \sum_(o <- all_offers I last) F o = \sum_(t <- times last) \sum_(j <- options I) F (j, t).
Proof. exact: big_allpairs_dep. Qed.

(** The offers before one at t are at times up to t. *)
Lemma before_early j t : {in offers_before I last j t, forall o, o.2 <= t}%N.
Proof. by move=> o; rewrite mem_filter => /andP[/earlier_time]. Qed.

(** g is not negative. *)
Lemma team_g_ge0 j t : 0 <= g j t.
Proof. by apply: (mean_at_least lawful_E) => E; apply: (mean_at_least (lawful_O _ _)). Qed.

(** The probability that j starts at t. *)
Definition team_selected j t := c j t * g j t.
Notation z := team_selected.

(** The probability that an offer can be taken, given the expiries; and with its option kept
    alive. *)
Definition reach j t E := before j t E (fun J => (can_start E t J j)%:R).
Definition kept j t := expiries I last (fun E => reach j t (keep j last E)).

(** An offer needs its option alive, so g is p times the second. *)
Lemma team_g_kept j t : (j < n I)%N -> (t <= last)%N -> g j t = p j t * kept j t.
Proof.
move=> jn tl; apply: (given_alive valid_I jn tl) => [E E' same|E /negbTE expired].
  rewrite (offer_known dms coin valid_I _ _ (@before_early j t) same).
  by apply: (mean_eq (lawful_O _ _)) => J;
    rewrite /ImprovementStatements.can_start /available (agree_alive _ same).
by apply: (mean_exactly (lawful_O _ _)) => J;
  rewrite /ImprovementStatements.can_start /available expired andbF.
Qed.

(** The mean of a sum over the jobs, as the offer of j at t comes up. *)
Lemma growth_before j t E h : before j t E (fun J => \sum_(job <- J) h job) =
  \sum_(u <- times last) \sum_(i <- options I) (earlier (i, u) (j, t))%:R *
    draw (service (I i)) (fun d => h (i, u, u + d)%N) * (c i u * reach i u E).
Proof.
rewrite offer_growth ?pairwise_filter ?schedule_sorted // big_filter big_mkcond sum_offers.
apply: eq_bigr => u _; apply: eq_bigr => i _; rewrite -/(earlier (i, u) (j, t)).
case: ifP => [sooner|_]; rewrite ?mul0r // mul1r -filter_predI.
congr (_ * (_ * offer _ _ _ _ _ _ _)); apply: eq_filter => o.
by apply: andb_idr => first; apply: (@earlier_trans (i, u) o (j, t)).
Qed.

Section OneOffer.
Variables (j t : nat) (jn : (j < n I)%N) (range : (0 < t <= last)%N).
Let tl : (t <= last)%N. Proof. by case/andP: range. Qed.

(** The load that the earlier offers put on t. *)
Definition load_before (y : nat -> nat -> R) :=
  \sum_(o <- all_offers I last | earlier o (j, t)) service_tail I o.1 (t - o.2) * y o.1 o.2.

(** At the start probabilities, that is the mean number of busy DMs. *)
Lemma busy_on_average :
  expiries I last (fun E => before j t E (fun J => (busy t J)%:R)) = load_before z.
Proof.
have counted J : (busy t J)%:R = \sum_(job <- J) (t < job.2)%N%:R :> R.
  by elim: J => [|job J IH]; rewrite ?big_nil // big_cons -IH -natrD.
under (mean_eq lawful_E) => E do rewrite (mean_eq (lawful_O _ _) counted) growth_before.
rewrite /load_before big_mkcond sum_offers (mean_sum lawful_E); apply: eq_bigr => u _.
rewrite (mean_sum lawful_E); apply: eq_bigr => i _; rewrite !(meanZ lawful_E).
case: ifP => [/earlier_time sooner|_]; rewrite ?mul0r // mul1r; congr (_ * _).
by apply: (mean_eq (lawful_service valid_I i)) => d; rewrite ltn_subLR.
Qed.

(** Markov's inequality for all of them, which an unused j makes no more likely. *)
Lemma all_busy_le : expiries I last (fun E => before j t (keep j last E) (fun J =>
  (~~ used (map fst J) j)%:R * (dms <= busy t J)%N%:R)) <= load_before z / dms%:R.
Proof.
have positive : 0 < dms%:R :> R by rewrite ltr0n.
rewrite ler_pdivlMr // mulrC -busy_on_average.
rewrite -(meanZ lawful_E); apply: (mean_le lawful_E) => E.
apply: le_trans (ler_wpM2l (ltW positive) (unused_has_no_effect _ _ valid_I _ _ _ _ _)) _ => //.
  by move=> o /before_early/leq_trans; apply.
rewrite mul1r -(meanZ (lawful_O _ _)); apply: (mean_le (lawful_O _ _)) => J.
by case: leqP => [full|_]; rewrite ?mulr0 // mulr1 ler_nat.
Qed.

(** Kept alive, j has been started with the part of its row so far. *)
Lemma started_le : 0 < p j t -> expiries I last (fun E => before j t (keep j last E) (fun J =>
  \sum_(job <- J) (j == job.1.1)%:R)) <= usage I t.-1 z j.
Proof.
move=> lives; have sooner u : earlier (j, u) (j, t) = (u <= t.-1)%N.
  by rewrite /earlier /= ltnn andbF orbF; case: t range.
have single E u : \sum_(i <- options I) (earlier (i, u) (j, t))%:R *
    draw (service (I i)) (fun _ => (j == i)%:R) * (c i u * reach i u E) =
    (u <= t.-1)%N%:R * (c j u * reach j u E).
  under eq_bigr => i _ do rewrite (mean_const (lawful_service valid_I i)) mulrAC mulrC.
  by rewrite (sum_delta _ _ _ (fun i => (earlier (i, u) (j, t))%:R * (c i u * reach i u E))) jn
    mul1r sooner.
under (mean_eq lawful_E) => E do rewrite growth_before (eq_bigr _ (fun u _ => single _ u)).
rewrite (mean_sum lawful_E) (sum_times_cut (leq_trans (leq_pred t) tl)) => [|u /andP[late _]];
  last first.
  by rewrite (meanZ lawful_E) leqNgt late mul0r.
rewrite usageE; apply: ler_sum_times => u /andP[u0 ut].
rewrite !(meanZ lawful_E) ut mul1r -/(kept j u); have {}ut := leq_trans ut (leq_pred t).
rewrite ler_pdivlMr ?(lt_le_trans lives (survival_falls valid_I j ut)) //.
by rewrite -mulrA [_ * p j u]mulrC -team_g_kept ?(leq_trans ut).
Qed.

(** The union bound: the offer can be taken unless j has been started, or all the DMs are busy. *)
Lemma team_union : (release (I j) <= t)%N -> 0 < p j t ->
  p j t * (1 - usage I t.-1 z j - load_before z / dms%:R) <= g j t.
Proof.
move=> released lives; rewrite team_g_kept //; apply: (ler_wpM2l (ltW lives)).
apply: le_trans (lerB (lerB (lexx 1) (started_le lives)) all_busy_le) _.
rewrite -[X in X - _ - _](mean_const lawful_E) -!(meanB lawful_E); apply: (mean_le lawful_E) => E.
have law := lawful_O (keep j last E) (offers_before I last j t).
rewrite -[X in X - _ - _](mean_const law) -!(meanB law); apply: (mean_le law) => J.
rewrite /ImprovementStatements.can_start /available /allowed /fits uncapped jn released alive_keep //
  andbT /=.
have : (used (map fst J) j)%:R <= \sum_(job <- J) (j == job.1.1)%:R :> R.
  rewrite -natr_sum ler_nat; elim: J => // job J IH; rewrite big_cons [used _ _]inE.
  by case: eqP => //= _; apply: leq_addr.
move=> once; rewrite -subr_ge0 in once; apply: le_by_gap once.
by rewrite andbT ltnNge indicator_and !indicator_not; algebra.
Qed.
End OneOffer.

(** The mean of any sum over the log is that sum over the start probabilities. *)
Lemma team_mean_sum (w : nat * nat -> R) f : (forall L, f L = \sum_(start <- L) w start) ->
  expiries I last (fun E => offer I dms coin E (all_offers I last) [::] (fun J => f (map fst J))) =
  \sum_(t <- times last) \sum_(j <- options I) w (j, t) * z j t.
Proof.
move=> is_sum; under (mean_eq lawful_E) => E.
  under (mean_eq (lawful_O _ _)) do rewrite is_sum big_map.
  by rewrite offer_growth ?schedule_sorted //; over.
rewrite (mean_sum lawful_E) sum_offers; apply: eq_bigr => t _; apply: eq_bigr => j _.
rewrite !(meanZ lawful_E); congr (_ * _).
exact: (mean_const (lawful_service valid_I j) (w (j, t))).
Qed.
End AnyCoins.

(** * The rows of the team's LP *)

Section Rows.
Variables (R : realFieldType) (I : instance R) (dms last : nat) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : team_feasible I dms last x).
Notation p j := (survival (I j)).

(** The entries of x. *)
Lemma team_entry j t : (j < n I)%N -> (0 < t <= last)%N ->
  0 <= x j t /\ (x j t != 0 -> has_variable I j t).
Proof.
case/and4P: feas => /allP entries _ _ _;
  rewrite -mem_options -mem_times => /entries/allP entry /entry.
by case: ifP => // _ /eqP->; rewrite eqxx.
Qed.

Variables (j t : nat) (jn : (j < n I)%N) (range : (0 < t <= last)%N).

(** The option's row leaves room for its variable at t. *)
Lemma team_row : usage I t.-1 x j + x j t / p j t <= 1.
Proof.
case/and4P: feas => _ /allP/(_ j) + _ _; rewrite mem_options => /(_ jn); apply: le_trans.
have /andP[t0 tl] := range; rewrite !usageE -[in X in _ + X](prednK t0) -sum_timesS prednK //.
apply: sum_times_grows => // u /andP[tu ul]; rewrite divr_ge0 ?survival_ge0 //.
by case: (@team_entry j u); rewrite // ul (ltn_trans t0).
Qed.

(** The earlier offers put no more on t than its row allows. *)
Lemma team_load : load_before I last j t x <= dms%:R.
Proof.
case/and4P: feas => _ _ /allP/(_ t) + _; rewrite mem_times => /(_ range); apply: le_trans.
have /andP[_ tl] := range; rewrite /load_before big_mkcond sum_offers (sum_times_cut tl) => [|u].
  rewrite loadE; apply: ler_sum_times => u /andP[u0 ut]; apply: ler_sum_options => i i_n.
  case: ifP => // _; apply: mulr_ge0; first exact/chance_ge0/service_tail_chance.
  by case: (@team_entry i u); rewrite // u0 (leq_trans ut).
case/andP => late _; apply: big1 => i _; rewrite ifN //.
by apply: contraTN late => /earlier_time; rewrite leqNgt.
Qed.
End Rows.

Section TeamAttenuated.
Variables (R : realFieldType) (I : instance R) (dms last : nat) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (uncapped : capacity I = None) (some_dm : (0 < dms)%N).
Hypothesis feas : team_feasible I dms last x.
Notation coin := (team_coin I dms last x).
Notation c j t := (clip (coin j t)).
Notation p j := (survival (I j)).
Notation g := (team_g I dms last coin).
Notation z := (team_selected I dms last coin).
Notation team_entry := (team_entry feas).
Let lawful_E := lawful_expiries valid_I last.

(** * The coins *)

(** g reads only earlier coins. *)
Lemma team_g_causal : causal I (team_g I dms last).
Proof.
move=> a b j t _ same; apply: (mean_eq lawful_E) => E; rewrite /offers_before.
elim: (all_offers I last) [::] => // -[i u] l IH J; rewrite [filter _ _]/=; case: ifP => // sooner.
rewrite !offer_cons same //; apply: (mean_eq (lawful_coin b i u)) => heads.
by case: ifP => _; [apply: (mean_eq (lawful_service valid_I i)) => d|]; apply: IH.
Qed.

(** So the coin is x/2 over the g of its own run. *)
Lemma team_coinE j t : (j < n I)%N -> (0 < t <= last)%N -> coin j t = x j t / 2 / g j t.
Proof.
move=> jn range; rewrite {1}/team_coin tune_solves // => [|a b i u i_n same].
  by case: eqP => [->|_]; rewrite ?mul0r // invfM mulrA.
by rewrite (team_g_causal i_n same).
Qed.

(** Whatever g is, such a coin starts j with probability at most x/2. *)
Lemma team_at_most_half j t : (j < n I)%N -> (0 < t <= last)%N -> c j t * g j t <= x j t / 2.
Proof.
move=> jn range; have [x0 _] := team_entry jn range.
by rewrite team_coinE // thinned_le ?team_g_ge0 // divr_ge0.
Qed.

(** * Each offer is reached often enough *)

Section OneOffer.
Variables (j t : nat) (jn : (j < n I)%N) (range : (0 < t <= last)%N).

(** At most half of j's row is used, and on average at most half of the DMs are busy. *)
Lemma team_g_ge_half : x j t / 2 <= g j t.
Proof.
have [->|/(team_entry jn range).2/and3P[released lives _]] := eqVneq (x j t) 0.
  by rewrite mul0r team_g_ge0.
have used : usage I t.-1 z j <= usage I t.-1 x j / 2.
  rewrite !usageE mulr_suml; apply: ler_sum_times => u ut; rewrite [X in _ <= X]mulrAC.
  apply: ler_wpM2r; first by rewrite invr_ge0 survival_ge0.
  by apply: team_at_most_half jn _; move: ut range; clear; lia.
have busy : load_before I last j t z / dms%:R <= 1 / 2.
  rewrite ler_pdivrMr ?ltr0n // div1r mulrC.
  apply: le_trans (ler_wpM2r _ (team_load valid_I feas j range)); last by rewrite invr_ge0.
  rewrite mulr_suml /load_before big_seq_cond [X in _ <= X]big_seq_cond.
  apply: ler_sum => _ /andP[/allpairsP[[u i] [/= + + ->]] _]; rewrite mem_times mem_options => ul i_n.
  by rewrite -mulrA; apply/ler_wpM2l/team_at_most_half => //; apply/chance_ge0/service_tail_chance.
apply: le_trans (team_union coin valid_I uncapped some_dm jn range released lives).
apply: le_trans (ler_wpM2l (ltW lives) (lerB (lerB (lexx 1) used) busy)).
apply: (le_by_gap (p j t * (1 - (usage I t.-1 x j + x j t / p j t)) / 2)).
  by field; rewrite lt0r_neq0.
by signs; rewrite ?subr_ge0 ?(team_row valid_I feas) // ltW.
Qed.

(** So the coin is not clipped. *)
Lemma team_coin_le1 : coin j t <= 1.
Proof.
by have [x0 _] := team_entry jn range; rewrite team_coinE // ratio_le1 ?team_g_ge_half // divr_ge0.
Qed.

(** And j starts at t with probability exactly x/2. *)
Lemma team_exactly_half : c j t * g j t = x j t / 2.
Proof.
by have [x0 _] := team_entry jn range; rewrite team_coinE // thinned_eq ?team_g_ge_half // divr_ge0.
Qed.
End OneOffer.

(** Hence the mean of any sum over the log is half of that sum over x. *)
Lemma team_log_sum (w : nat * nat -> R) f : (forall L, f L = \sum_(start <- L) w start) ->
  after_offers I dms last x f = (\sum_(t <- times last) \sum_(j <- options I) w (j, t) * x j t) / 2.
Proof.
move=> is_sum; rewrite /after_offers (team_mean_sum _ _ _ valid_I is_sum) mulr_suml.
apply: eq_sum_times => t range; rewrite mulr_suml; apply: eq_sum_options => j jn.
by rewrite -[RHS]mulrA -team_exactly_half.
Qed.

(** In particular, so is the number of starts of j at t. *)
Lemma team_starts j t : (j < n I)%N -> (0 < t <= last)%N ->
  after_offers I dms last x (fun L => (count_mem (j, t) L)%:R) = x j t / 2.
Proof.
move=> jn range; rewrite (@team_log_sum (fun o => ((j, t) == o)%:R)) => [|L]; last first.
  by elim: L => [|o L IH]; rewrite ?big_nil // big_cons -IH -natrD eq_sym.
under eq_bigr => u _.
  under eq_bigr do rewrite xpair_eqE indicator_and -mulrA.
  by rewrite (sum_delta _ _ _ (fun i => (t == u)%:R * x i u)) jn mul1r; over.
by rewrite sum_delta add1n ltnS range mul1r.
Qed.
End TeamAttenuated.

(** The claim. *)
Lemma multi_dm_attenuated_half_proof : multi_dm_attenuated_half.
Proof.
move=> R I dms last x valid_I uncapped some_dm feas; split.
- move=> j t jn; rewrite mem_times => range _.
  by split; [apply: team_g_ge_half|apply: team_coin_le1|apply: team_starts].
- by rewrite objectiveE; apply: (@team_log_sum _ _ _ _ _ _ _ _ _ (fun o => reward I o.1 o.2))
    => // L; apply: sumE.
- exists (scanning I (team_coin I dms last x)); first exact: scanning_legal.
  by apply: (mean_eq (lawful_expiries valid_I last)) => E; apply: scanning_offers.
Qed.
