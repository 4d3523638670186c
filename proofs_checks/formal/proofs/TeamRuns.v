(** The start probabilities of a team meet the LP's rows, with the number of DMs as the bound on
    the load; and their objective is the team's value. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Team Sums Lotteries Instances Feasible.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section TeamRuns.
Variables (R : realFieldType) (I : instance R) (dms : nat) (P : team_policy R) (last : nat).
Hypotheses (valid_I : valid I) (legal_P : team_legal P).
Notation play := (@play R I dms P).
Notation p j := (survival (I j)).
Implicit Types (J : jobs) (F G : jobs -> R).
Let lawful_S := lawful_service valid_I.
Let lawful_E := lawful_expiries valid_I last.

(** The turns are at the times 1, ..., last. *)
Lemma mem_turns t : t \in turns dms last -> (0 < t <= last)%N.
Proof. by case/allpairsP => -[u i] [+ _ ->]; rewrite mem_times. Qed.

(** No turn is earlier than the one before it. *)
Lemma turns_sorted : pairwise leq (turns dms last).
Proof.
have : pairwise leq (times last) by rewrite -sorted_pairwise ?iota_sorted //; apply: leq_trans.
rewrite /turns; elim: (times last) => //= t l IH /andP[/allP later /IH sorted].
rewrite pairwise_cat sorted andbT; apply/andP; split.
  by apply/allrelP => _ _ /mapP[i _ ->] /allpairsP[[u j] [/later + _ ->]].
by rewrite pairwise_map; elim: (iota 0 dms) => //= i k ->; rewrite andbT; apply/allP => j _ /=.
Qed.

(** A play is a lottery. *)
Lemma lawful_play E l J m : lawful (play E l J m).
Proof.
elim: l J m => [|t l IH] J m /=; first exact: lawful_sure.
apply: (lawful_then (legal_P _ _ _ _)) => choice; case: (_ && _); last exact: IH.
exact: (lawful_then (lawful_S _)).
Qed.

(** A quantity that no start changes on average keeps its mean. *)
Lemma play_steady E l J m F :
  (forall j t J, t \in l -> draw (service (I j)) (fun d => F ((j, t, t + d)%N :: J)) = F J) ->
  play E l J m F = F J.
Proof.
elim: l J m => //= t l IH J m steady.
have {}IH J' m' : play E l J' m' F = F J' by apply: IH => j u ? later;
  rewrite steady // inE later orbT.
apply: (mean_exactly (legal_P _ _ _ _)) => choice; case: ifP => // _.
by rewrite (mean_eq (lawful_S _) (fun d => IH _ _)) steady ?mem_head.
Qed.

(** * What holds on every run *)

Definition in_service t J := count (fun job => (job.1.2 <= t < job.2)%N) J.
Record sound E J : Prop := Sound {
  could_start : forall j t, (j, t) \in map fst J ->
    [/\ (j < n I)%N, (0 < t <= last)%N, alive E t j & (release (I j) <= t)%N];
  started_once : uniq (map fst (map fst J));
  jobs_fit : fits I (carried I (map fst J));
  enough_dms : forall t, (in_service t J <= dms)%N
}.

(** Every start keeps the jobs sound. *)
Lemma sound_start E J j t d : sound E J -> (0 < t <= last)%N -> available I E t (map fst J) j ->
  (busy t J < dms)%N -> sound E ((j, t, t + d)%N :: J).
Proof.
move=> [could once _ enough] range /and4P[jn lives unused /andP[released fit]] one_free.
split=> //= [i u||u]; [|exact/andP|]; first by rewrite inE => /orP[/eqP[-> ->]|/could].
case: (leqP t u) => [tu|_]; last exact: enough.
apply: leq_trans one_free; rewrite -[(busy t J).+1]add1n; apply: leq_add (leq_b1 _) _.
by apply: sub_count => job /andP[_]; apply: leq_ltn_trans.
Qed.

Definition outcome E := play E (turns dms last) [::] (team_blank P).
Definition team_mean F := expiries I last (fun E => outcome E F).

(** With the expiries drawn first, the final jobs are a lottery. *)
Lemma lawful_team : lawful team_mean.
Proof. by apply: (lawful_then lawful_E) => E; apply: lawful_play. Qed.

(** So only sound jobs matter to a mean. *)
Lemma outcome_le E F G : (forall J, sound E J -> F J <= G J) -> outcome E F <= outcome E G.
Proof.
move=> FG; have : sound E [::] by split=> //; apply: valid_I.2.
rewrite /outcome;
  elim: (turns dms last) [::] (team_blank P) mem_turns => [|t l IH] J m range holds /=.
  exact: FG.
have later u : u \in l -> (0 < u <= last)%N by move=> ul; rewrite range // inE ul orbT.
apply: (mean_le (legal_P _ _ _ _)) => choice; case: ifP => [/andP[can one_free]|_]; last exact: IH.
apply: (mean_le (lawful_S _)) => d; apply: IH => //.
by apply: sound_start => //; rewrite range ?mem_head.
Qed.

(** What is equal on sound jobs has equal means, *)
Lemma outcome_eq E F G : (forall J, sound E J -> F J = G J) -> outcome E F = outcome E G.
Proof. by move=> FG; apply/le_anti; rewrite !outcome_le // => J /FG->. Qed.

(** and a bound on sound jobs bounds the mean. *)
Lemma outcome_at_most E F c : (forall J, sound E J -> F J <= c) -> outcome E F <= c.
Proof. by move/outcome_le; rewrite [outcome E (fun=> c)](mean_const (lawful_play _ _ _ _)). Qed.

(** * The start probabilities *)

Definition starts j t J : R := \sum_(job <- J) (job.1 == (j, t))%:R.
Definition team_selected j t := team_mean (starts j t).

(** The probability of a start is not negative, given the expiries *)
Lemma outcome_starts_ge0 E j t : 0 <= outcome E (starts j t).
Proof. by apply: (mean_at_least (lawful_play _ _ _ _)) => J; apply: sumr_ge0. Qed.

(** or on average. *)
Lemma team_selected_ge0 j t : 0 <= team_selected j t.
Proof. by apply: (mean_at_least lawful_E) => E; apply: outcome_starts_ge0. Qed.

(** Any sum over the jobs is linear in the starts. *)
Lemma sum_jobs E J (w : nat -> nat -> R) : sound E J ->
  \sum_(job <- J) w job.1.1 job.1.2 =
    \sum_(t <- times last) \sum_(j <- options I) w j t * starts j t J.
Proof.
move=> holds; under [RHS]eq_bigr => t _.
  by under eq_bigr do rewrite mulr_sumr; rewrite exchange_big; over.
rewrite exchange_big;
  apply: eq_big_seq => -[[i u] e] /(map_f fst) /(could_start holds) [i_n range _ _] /=.
under eq_bigr => t _.
  under eq_bigr do rewrite xpair_eqE indicator_and mulrC -mulrA.
  by rewrite (sum_delta _ _ _ (fun j => (u == t)%:R * w j t)) i_n mul1r; over.
by rewrite sum_delta add1n ltnS range mul1r.
Qed.

(** So its mean is linear in the start probabilities. *)
Lemma mean_jobs (w : nat -> nat -> R) : team_mean (fun J => \sum_(job <- J) w job.1.1 job.1.2) =
  \sum_(t <- times last) \sum_(j <- options I) w j t * team_selected j t.
Proof.
apply: etrans (mean_eq lawful_E (fun E => outcome_eq (fun J => @sum_jobs E J w))) _.
apply: etrans (mean_sum lawful_team _ _) _; apply: eq_bigr => t _.
by rewrite (mean_sum lawful_team); apply: eq_bigr => j _; rewrite (meanZ lawful_team).
Qed.

(** In particular the value is the objective. *)
Lemma team_value_selected : team_value I dms P last = objective I last team_selected.
Proof.
by rewrite objectiveE -mean_jobs; apply: (mean_eq lawful_team) => J; rewrite /earned sumE big_map.
Qed.

(** Every run fits, so the mean weight does. *)
Lemma team_weight : fits I (total_weight I last team_selected).
Proof.
rewrite total_weightE -(mean_jobs (fun j _ => weight (I j))) /fits;
  case limit: (capacity I) => [W|//].
apply: (mean_at_most lawful_E) => E; apply: outcome_at_most => J /jobs_fit.
by rewrite /fits limit /carried sumE big_map.
Qed.

(** A time's row: the load is the mean number of jobs in service. *)
Lemma team_load t : (t <= last)%N -> load I team_selected t <= dms%:R.
Proof.
move=> tl; pose lasts j u := (u <= t)%N%:R * service_tail I j (t - u).
have -> : load I team_selected t = team_mean (fun J => \sum_(job <- J) lasts job.1.1 job.1.2).
  rewrite mean_jobs loadE (sum_times_cut tl) => [|u /andP[tu _]].
    by apply: eq_sum_times => u /andP[_ ut]; apply: eq_bigr => j _; rewrite /lasts ut mul1r.
  by apply: big1 => j _; rewrite /lasts leqNgt tu !mul0r.
apply: (mean_at_most lawful_E) => E.
apply: le_trans (@outcome_at_most E (fun J => (in_service t J)%:R) _ _); last first.
  by move=> J /enough_dms; rewrite ler_nat.
rewrite -subr_le0 /outcome -(meanB (lawful_play _ _ _ _)) play_steady ?big_nil ?subrr // => j u J _.
have law := lawful_S j; under (mean_eq law) do rewrite big_cons /= natrD.
rewrite (meanB law) (mean_const law) (meanD law) (mean_const law)
  [X in _ - (X + _)](_ : _ = lasts j u); first by algebra.
by rewrite /lasts -(meanZ law); apply: (mean_eq law) => d; rewrite -indicator_and;
  congr ((nat_of_bool _)%:R); lia.
Qed.

(** Whether j starts at t is known at t, since later turns cannot change it. *)
Lemma starts_known j t : known_at t (fun E => outcome E (starts j t)).
Proof.
move=> E E' same; rewrite /outcome.
elim: (turns dms last) [::] (team_blank P) turns_sorted => // u l IH J m /andP[/allP later sorted].
case: (leqP u t) => [ut|tu].
  have {}same := agree_earlier ut same; rewrite /= (agree_seen _ same).
  apply: (mean_eq (legal_P _ _ _ _)) => choice; rewrite /available (agree_alive _ same).
  by case: ifP => _; [apply: (mean_eq (lawful_S _)) => d|]; apply: IH.
suff steady i v J' : v \in u :: l ->
    draw (service (I i)) (fun d => starts j t ((i, v, v + d)%N :: J')) = starts j t J'.
  by rewrite !(play_steady _ _ _ steady).
move=> listed; have tv : (t < v)%N by move: listed; rewrite inE => /orP[/eqP->//|/later];
  apply: leq_trans.
apply: (mean_exactly (lawful_S i)) => d.
by rewrite /starts big_cons xpair_eqE (gtn_eqF tv) andbF add0r.
Qed.

(** Nothing starts once expired, or before its release. *)
Lemma no_start E j t : ~~ (alive E t j && (release (I j) <= t)%N) -> outcome E (starts j t) = 0.
Proof.
move=> cannot; apply/le_anti; rewrite outcome_starts_ge0 andbT; apply: outcome_at_most => J holds.
rewrite /starts big1_seq // => job /(map_f fst);
  case: eqP => // -> /(could_start holds)[_ _ lives released].
by rewrite lives released in cannot.
Qed.

(** Whether j outlives a later time says nothing of its start at t. *)
Lemma team_given_alive j t : (j < n I)%N -> (t <= last)%N ->
  team_selected j t = p j t * expiries I last (fun E => outcome (keep j last E) (starts j t)).
Proof.
move=> jn tl; apply: (given_alive valid_I jn tl (@starts_known j t)) => E /negbTE expired.
by rewrite no_start // expired.
Qed.

(** So there is no start where the LP has no variable, but past a deadline. *)
Lemma team_absent j t : (j < n I)%N -> (t <= last)%N -> in_time I j t -> ~~ has_variable I j t ->
  team_selected j t = 0.
Proof.
move=> jn tl; rewrite /has_variable => ->; rewrite andbT lt0r survival_ge0 // andbT.
case/nandP => [/negbTE early|/negPn/eqP dead]; last by rewrite team_given_alive // dead mul0r.
by apply: (mean_exactly lawful_E) => E; rewrite no_start // early andbF.
Qed.

(** An option's row: kept alive, it is still started at most once. *)
Lemma team_usage j : (j < n I)%N -> usage I last team_selected j <= 1.
Proof.
move=> jn; pose kept t := expiries I last (fun E => outcome (keep j last E) (starts j t)).
rewrite usageE; apply: (@le_trans _ _ (\sum_(t <- times last) kept t)).
  apply: ler_sum_times => t /andP[_ tl]; rewrite team_given_alive // mulrAC.
  have [->|lives] := eqVneq (p j t) 0; last by rewrite divff // mul1r.
  by rewrite !mul0r; apply: (mean_at_least lawful_E) => E; apply: outcome_starts_ge0.
rewrite -(mean_sum lawful_E); apply: (mean_at_most lawful_E) => E.
rewrite -(mean_sum (lawful_play _ _ _ _)); apply: outcome_at_most => J holds.
have := sum_jobs (fun i _ => (j == i)%:R) holds.
under [RHS]eq_bigr => t _ do rewrite (sum_delta _ _ _ (fun i => starts i t J)) jn mul1r.
move<-; apply: le_trans (bool_le1 _ (j \in map fst (map fst J))).
rewrite -(count_uniq_mem j (started_once holds)) -natr_sum ler_nat -sum1_count !big_map
  [X in (_ <= X)%N]big_mkcond.
by apply: leq_sum => job _; rewrite /= eq_sym; case: eqP.
Qed.

End TeamRuns.
