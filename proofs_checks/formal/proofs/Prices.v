(** The priced policy earns its total surplus, and that is a share of x. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Team Statements CapacityStatements ImprovementStatements.
From SSX Require Import PricedStatements.
From SSX Require Import Sums Numerals Lotteries Instances Runs Feasible Marginals Flips Rounding.
From SSX Require Import Pool Tuning Copies Scaled Seventeenth Offers TeamAttenuated.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma earlier_irreflexive e : earlier e e = false.
Proof. by rewrite /earlier !ltnn andbF. Qed.

Lemma earlier_asymmetric d e : earlier d e -> earlier e d = false.
Proof. by rewrite /earlier; lia. Qed.

(** * Sums over offers *)

Section Offers.
Variables (R : realFieldType) (I : instance R) (last : nat).
Notation offers := (all_offers I last).
Implicit Types F G : nat -> nat -> R.

Lemma mem_offers j t : ((j, t) \in offers) = (j < n I)%N && (0 < t <= last)%N.
Proof.
rewrite -mem_options -mem_times; apply/allpairsP/andP => [[[u i] [/= ? ? [-> ->]]]//|[? ?]].
by exists (t, j).
Qed.

(** A sum over the offers before (j, t). *)
Definition ahead j t F :=
  \sum_(u <- times t.-1) \sum_(i <- options I) F i u + \sum_(i <- iota 0 j) F i t.

Lemma sum_earlier j t (F : nat * nat -> R) : (j < n I)%N -> (0 < t <= last)%N ->
  \sum_(d <- offers | earlier d (j, t)) F d = ahead j t (fun i u => F (i, u)).
Proof.
move=> jn /andP[t0 tl]; rewrite big_mkcond sum_offers (sum_times_cut tl) => [|u ut]; last first.
  by apply: big1 => i _; rewrite ifN // /earlier /=; lia.
rewrite -[in times t](prednK t0) sum_timesS prednK //; congr (_ + _).
  by apply: eq_sum_times => u ut; apply: eq_bigr => i _; rewrite ifT // /earlier /=; lia.
rewrite /options -(subnKC (ltnW jn)) iotaD big_cat /= [X in _ + X]big1_seq ?addr0 => [|i].
  by apply: eq_sum_options => i ij; rewrite ifT // /earlier /= eqxx ij orbT.
by rewrite /= mem_iota => ij; rewrite ifN // /earlier /=; lia.
Qed.

Lemma aheadD j t F G : ahead j t (fun i u => F i u + G i u) = ahead j t F + ahead j t G.
Proof.
by rewrite /ahead addrACA -!big_split; congr (_ + _); apply: eq_bigr => u _; rewrite big_split.
Qed.

Lemma ler_ahead j t F G : (j < n I)%N -> (0 < t <= last)%N ->
  (forall i u, (i < n I)%N -> (0 < u <= last)%N -> F i u <= G i u) -> ahead j t F <= ahead j t G.
Proof.
move=> jn range FG; apply: lerD.
  by apply: ler_sum_times => u ut; apply: ler_sum_options => i i_n; apply: FG => //; lia.
by apply: ler_sum_options => i ij; apply: FG (ltn_trans ij jn) range.
Qed.

(** Such a sum is at most the sum up to any later time. *)
Lemma ahead_le j t F : (j < n I)%N -> (0 < t <= last)%N ->
  (forall i u, (i < n I)%N -> (0 < u <= last)%N -> 0 <= F i u) ->
  ahead j t F <= \sum_(u <- times last) \sum_(i <- options I) F i u.
Proof.
move=> jn range F0; rewrite -(sum_earlier (fun e => F e.1 e.2)) //.
rewrite -(sum_offers _ _ (fun e => F e.1 e.2)).
rewrite big_mkcond !big_seq; apply: ler_sum => -[i u]; rewrite mem_offers => /andP[i_n ul].
by case: ifP => // _; apply: F0.
Qed.
End Offers.

(** * What keeps an offer from being taken, for any coins *)

Section Obstacles.
Variables (R : realFieldType) (I : instance R) (coin : nat -> nat -> R).
Hypothesis valid_I : valid I.
Notation p j := (survival (I j)).
Notation how := (attenuated_rules I).
Notation P := (rounding I how coin).
Notation z := (selected I P).
Let legal_P := legal_rounding I how coin.
Let all_offered : offers_all I how. Proof. by move=> t; apply: perm_refl. Qed.

(** In a run no option starts twice, and the DM is free until the first start. *)
Definition sound (s : state (seq nat)) :=
  uniq (map fst (started s)) /\ (started s = [::] -> free_at s = 0%N).

Lemma at_le_sound t (G G' : seq nat -> state (seq nat) -> R) :
  (forall E s, sound s -> G E s <= G' E s) -> mean_at I P t G <= mean_at I P t G'.
Proof.
move=> le; apply: (mean_le (lawful_expiries valid_I t)) => E.
elim: t.-1 (G E) (G' E) (le E) => [|k IH] F F' {}le; first exact: le.
rewrite !runS; apply: IH => s [once idles]; rewrite !step_toss; case: ifP => _; last exact: le.
apply: (mean_le (lawful_toss _ _ _)) => heads; rewrite /after_toss.
case won: winner => [j|]; last exact: le.
apply: (mean_le (lawful_service valid_I j)) => d; apply: le; split=> //=.
by case/andP: (winner_eligible won) => /eligible_available/and4P[_ _ + _] _; rewrite /used => ->.
Qed.

Lemma mean_started (size : nat -> R) t : mean_at I P t (fun _ s => \Sum_(e <- started s) size e.1) =
  \sum_(u <- times t.-1) \sum_(i <- options I) size i * z i u.
Proof.
apply: (@mean_growth _ _ _ valid_I legal_P (fun _ L => \Sum_(e <- L) size e.1)
  (fun i _ => size i) t t.-1 (leq_pred t)) => // i u until L _ _.
by rewrite (mean_const (lawful_service valid_I i)) addrC.
Qed.

Variables (j t : nat) (jn : (j < n I)%N) (t0 : (0 < t)%N) (released : (release (I j) <= t)%N).
Notation reach E s := (reached I coin E t s (before how t j)).

(** Apart from j's own earlier starts, the offer is lost with probability at most [bound]. *)
Definition lost_at_most bound :=
  clip (coin j t) * p j t * (1 - usage I t.-1 z j - bound) <= z j t.

Lemma lost_by G bound : (forall E s, 0 <= G E s) -> (forall s, known_at t (G^~ s)) ->
  (forall E s, G (keep j t E) s = G E s) ->
  (forall E s, sound s -> ~~ used (started s) j ->
     1 - G E s <= (fits I (weight (I j) + carried I (started s)))%:R * reach E s) ->
  mean_at I P t G <= bound -> lost_at_most bound.
Proof.
move=> G0 known ignores covers small.
rewrite /lost_at_most [X in _ <= X]selected_rounding // -mulrA; apply: (ler_wpM2l (clip_ge0 _)).
apply: (@le_trans _ _
  (mean_at I P t (fun E s => (pooled I E t s j)%:R - (pooled I E t s j)%:R * G E s))).
  rewrite (atB valid_I legal_P) chance_pooled // mulrBr usageE; apply: lerB => //.
  apply: le_trans (negative_correlation how coin valid_I jn G0 known ignores) _.
  exact: (ler_wpM2l (survival_ge0 valid_I j t)).
apply: at_le_sound => E s fine; rewrite /eligible /allowed released.
case: (boolP (pooled I E t s j)) => [/and3P[_ _ /andP[unused _]]|_]; last by rewrite !mul0r subr0.
by rewrite mul1r; apply: covers.
Qed.

(** The DM is busy, or takes an earlier offer at t. *)
Lemma mean_missed : mean_at I P t (fun E s => 1 - reach E s) =
  1 - chance_free I P t + \sum_(i <- iota 0 j) z i t.
Proof.
rewrite (at_eq valid_I legal_P t (fun E s => missed coin all_offered E t s _)).
rewrite (atD valid_I legal_P) (atB valid_I legal_P) (at_const valid_I legal_P)
  (at_sum valid_I legal_P); congr (_ + _).
rewrite [order _ _]/= -{1}[j](nth_iota 0%N 0%N jn) index_uniq ?size_iota ?iota_uniq //.
rewrite take_iota (minn_idPl (ltnW jn)); apply: eq_sum_options => i ij.
by rewrite selectedE // (ltn_trans ij).
Qed.

(** An offer is lost only if it is missed, or if there is no room; [full] is 1 or more then. *)
Lemma lost_by_room (full : log -> R) bound : (forall L, 0 <= full L) ->
  (forall L, uniq (map fst L) -> ~~ used L j -> ~~ fits I (weight (I j) + carried I L) ->
     1 <= full L) ->
  ahead I j t (fun i u => service_tail I i (t - u) * z i u)
    + mean_at I P t (fun _ s => full (started s)) <= bound -> lost_at_most bound.
Proof.
move=> full0 no_room small; apply: (@lost_by (fun E s => 1 - reach E s + full (started s))).
- by move=> E s; rewrite addr_ge0 //; case: (reached_chance I coin E t s (before how t j)).
- by move=> s E E' same; rewrite (reached_known _ _ _ _ same).
- by move=> E s; rewrite reached_keep // before_others.
- move=> E s [once _] unused; rewrite opprD addrA subKr.
  case: (boolP (fits _ _)) => [_|/(no_room _ once unused) over].
    by rewrite mul1r lerBlDr lerDl.
  by rewrite mul0r subr_le0 (le_trans _ over) //; apply/chance_le1/reached_chance.
apply: le_trans small; rewrite (atD valid_I legal_P) lerD2r mean_missed.
rewrite (chance_busy valid_I legal_P) lerD2l; apply: ler_sum => i _.
by rewrite subnn service_tail0 // mul1r.
Qed.

(** If j fits alone, its offer is lost only if some earlier offer was taken. *)
Lemma lost_by_any : fits I (weight (I j)) -> lost_at_most (ahead I j t (fun i u => 1 * z i u)).
Proof.
move=> fit; have count0 (L : log) : 0 <= \Sum_(e <- L) 1 :> R by rewrite sumE sumr_ge0.
apply: (@lost_by (fun E s => \Sum_(e <- started s) 1 + ((free t s)%:R - reach E s))).
- by move=> E s; rewrite addr_ge0 // subr_ge0 reached_le_free.
- by move=> s E E' same; rewrite (reached_known _ _ _ _ same).
- by move=> E s; rewrite reached_keep // before_others.
- move=> E s [_]; have := reached_le_free I coin E t s (before how t j).
  have /chance_ge0 := reached_chance I coin E t s (before how t j).
  move: (reach E s) => q q0; rewrite /free; case: (started s) => [_ -> // _|e L le _ _].
    by rewrite /carried /= addr0 fit add0r subKr mul1r.
  apply: le_trans (mulr_ge0 _ q0) => //; rewrite subr_le0 /= -addrA lerDl.
  by rewrite addr_ge0 // subr_ge0.
rewrite (atD valid_I legal_P) (mean_started (fun=> 1)) lerD2l (eq_bigr _ (fun i _ => mul1r _)).
have := mean_missed; rewrite !(atB valid_I legal_P) (at_const valid_I legal_P) /chance_free.
by rewrite -addrA => /addrI ->; rewrite addNKr.
Qed.
End Obstacles.

(** * The backward pass *)

(** The pass needs only the entries of x and the options' rows, so it serves a team too. *)
Record usable R (I : instance R) last (x : nat -> nat -> R) : Prop := Usable {
  entry_ge0 : forall j t, (j < n I)%N -> (0 < t <= last)%N -> 0 <= x j t;
  entry_variable : forall j t, (j < n I)%N -> (0 < t <= last)%N -> x j t != 0 -> has_variable I j t;
  option_row : forall j, (j < n I)%N -> usage I last x j <= 1
}.

Lemma feasible_usable R (I : instance R) last x : feasible I last x -> usable I last x.
Proof. by case=> ? absent *; split=> // j t jn range; apply: contraNT => /(absent j t jn range)->. Qed.

Section Pass.
Variables (R : realFieldType) (I : instance R) (last : nat) (hinders x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (rows_x : usable I last x).
Notation p j := (survival (I j)).
Notation offers := (all_offers I last).
Notation b := (blocks I hinders).
Notation s := (surplus I last hinders x).
Notation total := (total_surplus I last hinders x).
Notation coin := (priced_coin I last hinders x).
Notation hindrance y j t := (ahead I j t (fun i u => hinders i (t - u)%N * y i u)).

(** The two parts of b: what hinders any offer, and the option's own row. *)
Lemma sum_blocks j t (y : nat -> nat -> R) : (j < n I)%N -> (0 < t <= last)%N ->
  \sum_(d <- offers | earlier d (j, t)) b d (j, t) * y d.1 d.2 = hindrance y j t + usage I t.-1 y j.
Proof.
move=> jn range; rewrite (eq_bigr (fun d => hinders d.1 (t - d.2)%N * y d.1 d.2 +
  (j == d.1)%:R * (y d.1 d.2 / p d.1 d.2))); last by move=> [i u] _ /=; rewrite mulrDl mulrA mulrAC.
rewrite big_split /= !sum_earlier // usageE; congr (_ + _).
rewrite /ahead /= (sum_delta _ _ _ (fun i => y i t / p i t)) add0n ltnn andbF mul0r addr0.
by apply: eq_bigr => u _; rewrite (sum_delta _ _ _ (fun i => y i u / p i u)) add0n jn mul1r.
Qed.

Lemma surplus_outside l e : e \notin l -> surplus_in I hinders x l e = 0.
Proof. by elim: l => //= d l IH; rewrite inE negb_or => /andP[/negbTE-> /IH]. Qed.

(** The pass solves its equations. *)
Lemma surplus_solves l e : pairwise earlier l -> e \in l -> surplus_in I hinders x l e =
  x e.1 e.2 * Num.max
    (reward I e.1 e.2 - \sum_(e' <- l | earlier e e') b e e' * surplus_in I hinders x l e') 0.
Proof.
elim: l => // d l IH /andP[/allP first sorted].
have same e' : e' \in l -> surplus_in I hinders x (d :: l) e' = surplus_in I hinders x l e'.
  by move=> /first /=; case: eqP => // ->; rewrite earlier_irreflexive.
rewrite inE big_cons => /orP[/eqP->|el].
  rewrite earlier_irreflexive [LHS]/= eqxx sumE [in RHS]big_mkcond; congr (_ * Num.max (_ - _) _).
  by apply: eq_big_seq => e' el; rewrite first // same.
rewrite (earlier_asymmetric (first _ el)) same // IH //; congr (_ * Num.max (_ - _) _).
by rewrite big_mkcond [RHS]big_mkcond; apply: eq_big_seq => e' /same->.
Qed.

Definition price e := \sum_(e' <- offers | earlier e e') b e e' * s e'.

Lemma surplusE j t : (j < n I)%N -> (0 < t <= last)%N ->
  s (j, t) = x j t * Num.max (reward I j t - price (j, t)) 0.
Proof.
by move=> jn range; apply: surplus_solves; [apply: schedule_sorted|rewrite mem_offers jn].
Qed.

Lemma surplus_ge0 j t : (j < n I)%N -> (0 < t <= last)%N -> 0 <= s (j, t).
Proof. by move=> jn range; rewrite surplusE // mulr_ge0 ?(entry_ge0 rows_x) // le_max lexx orbT. Qed.

(** The prices of any y, summed the other way. *)
Lemma prices_exchange (y : nat -> nat -> R) : \sum_(e <- offers) price e * y e.1 e.2 =
  \sum_(e <- offers) s e * \sum_(d <- offers | earlier d e) b d e * y d.1 d.2.
Proof.
under eq_bigr do rewrite mulr_suml big_mkcond.
rewrite exchange_big; apply: eq_bigr => e _; rewrite mulr_sumr [RHS]big_mkcond.
by apply: eq_bigr => d _; case: ifP => // _; rewrite mulrAC mulrC.
Qed.

Lemma priced_coin_range j t : 0 <= coin j t <= 1.
Proof.
rewrite /priced_coin; case: ifP => [pos|_]; last by rewrite lexx ler01.
have : (j, t) \in offers.
  by apply: contraTT pos => /surplus_outside; rewrite /surplus => ->; rewrite ltxx.
rewrite mem_offers => /andP[jn range]; rewrite divr_ge0 ?survival_ge0 ?(entry_ge0 rows_x) //=.
apply: le_trans (option_row rows_x jn); rewrite usageE.
apply: (@term_le_sum _ _ (fun u => x j u / p j u)); last by rewrite mem_times.
by move=> u; rewrite mem_times => ul; rewrite divr_ge0 ?survival_ge0 ?(entry_ge0 rows_x).
Qed.

Lemma priced_coin_le j t : (j < n I)%N -> (0 < t <= last)%N -> clip (coin j t) <= x j t / p j t.
Proof.
move=> jn range; have /andP[c0 c1] := priced_coin_range j t; rewrite clip_id // /priced_coin.
by case: ifP; rewrite // divr_ge0 ?survival_ge0 ?(entry_ge0 rows_x).
Qed.

(** It earns the total surplus, if each offer is lost no more often than its price assumes. *)
Lemma surplus_earned (z : nat -> nat -> R) loss :
  (forall j t, (j < n I)%N -> (0 < t)%N -> coin j t = 0 -> z j t = 0) ->
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> x j t != 0 -> has_variable I j t ->
     clip (coin j t) * p j t * (1 - usage I t.-1 z j - (hindrance z j t + loss)) <= z j t) ->
  (1 - loss) * total <= objective I last z.
Proof.
move=> no_coin lost; rewrite objectiveE /total_surplus sumE mulr_sumr.
rewrite -(sum_offers _ _ (fun e => reward I e.1 e.2 * z e.1 e.2)).
rewrite -(lerD2r (\sum_(e <- offers) price e * z e.1 e.2)) {2}prices_exchange -!big_split !big_seq.
apply: ler_sum => -[j t]; rewrite mem_offers => /andP[jn range]; have /andP[t0 _] := range.
rewrite sum_blocks // [X in is_true X]/=.
have := surplus_ge0 jn range; rewrite le0r => /orP[/eqP none|pos].
  by rewrite no_coin // /priced_coin none ?ltxx // !mulr0 mul0r.
have offered : x j t != 0 by apply: contraTneq pos => x0; rewrite surplusE // x0 mul0r ltxx.
have present := entry_variable rows_x jn range offered; have /and3P[_ lives _] := present.
have /andP[c0 c1] := priced_coin_range j t; have := lost j t jn range offered present.
rewrite clip_id // {1}/priced_coin pos divfK ?lt0r_neq0 //.
move: pos; rewrite surplusE //; case: (leP (_ - _) 0) => [_|gain _]; first by rewrite mulr0 ltxx.
move: (reward _ _ _) (price _) (z j t) (x j t) (ahead _ _ _ _) (usage _ _ _ _) gain.
move=> r c taken y H U /ltW gain bound.
apply: (le_by_gap ((r - c) * (taken - y * (1 - U - (H + loss))))); first by ring.
by rewrite mulr_ge0 // subr_ge0.
Qed.

(** The total surplus is a share of x, by the rows of the LP. *)
Lemma surplus_share d :
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> hindrance x j t + usage I t.-1 x j <= d) ->
  objective I last x <= total * (1 + d).
Proof.
move=> rows; rewrite objectiveE /total_surplus sumE.
rewrite -(sum_offers _ _ (fun e => reward I e.1 e.2 * x e.1 e.2)).
apply: (@le_trans _ _ (\sum_(e <- offers) s e + \sum_(e <- offers) price e * x e.1 e.2)).
  rewrite -big_split !big_seq; apply: ler_sum => -[j t]; rewrite mem_offers => /andP[jn range] /=.
  rewrite surplusE // -lerBlDr -mulrBl mulrC.
  by rewrite ler_wpM2l ?(entry_ge0 rows_x) // le_max lexx.
rewrite prices_exchange -big_split mulr_suml !big_seq; apply: ler_sum => -[j t].
rewrite mem_offers => /andP[jn range]; rewrite sum_blocks // [X in _ <= X]mulrDr mulr1 lerD2l.
exact/(ler_wpM2l (surplus_ge0 jn range))/rows.
Qed.

Lemma own_row j t : (j < n I)%N -> (0 < t <= last)%N -> usage I t.-1 x j <= 1.
Proof.
move=> jn /andP[_ tl]; apply: le_trans (option_row rows_x jn); rewrite !usageE.
apply: sum_times_grows (leq_trans (leq_pred t) tl) _ => u /andP[/(leq_ltn_trans (leq0n _)) u0 ul].
by rewrite divr_ge0 ?survival_ge0 ?(entry_ge0 rows_x) ?u0.
Qed.

End Pass.

(** * One DM *)

Section OneDM.
Variables (R : realFieldType) (I : instance R) (last : nat) (hinders x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : feasible I last x).
Notation total := (total_surplus I last hinders x).
Notation coin := (priced_coin I last hinders x).
Notation P := (rounding I (attenuated_rules I) coin).
Notation z := (selected I P).
Notation hindrance y j t := (ahead I j t (fun i u => hinders i (t - u)%N * y i u)).
Let legal_P := legal_rounding I (attenuated_rules I) coin.
Let rows_x := feasible_usable feas.

Lemma priced_unselected j t : (j < n I)%N -> (0 < t)%N -> coin j t = 0 -> z j t = 0.
Proof. by apply: (selected_no_coin valid_I) => u; apply: perm_refl. Qed.

Lemma earns_surplus loss :
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> x j t != 0 -> (release (I j) <= t)%N ->
     lost_at_most I coin j t (hindrance z j t + loss)) ->
  (1 - loss) * total <= value I P last.
Proof.
move=> lost; rewrite (value_selected valid_I legal_P).
apply: (surplus_earned valid_I rows_x priced_unselected) => j t jn range offered /andP[released _].
exact: lost.
Qed.

Lemma load_ahead j t : (j < n I)%N -> (0 < t <= last)%N ->
  ahead I j t (fun i u => service_tail I i (t - u) * x i u) <= 1.
Proof.
move=> jn range; apply: le_trans (load_row feas range); have /andP[t0 tl] := range.
rewrite loadE; apply: ahead_le; rewrite ?t0 ?leqnn // => i u i_n /andP[u0 ut].
by rewrite mulr_ge0 ?(x_ge0 feas) ?u0 ?(leq_trans ut) //; apply/chance_ge0/service_tail_chance.
Qed.

Lemma priced_share (k : nat) :
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> x j t != 0 -> (release (I j) <= t)%N ->
     lost_at_most I coin j t (hindrance z j t)) ->
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> hindrance x j t <= k%:R) ->
  priced_earns I last hinders x k.+2%:R.
Proof.
move=> lost rows; split; first exact: priced_coin_range.
  by rewrite -[total]mul1r -[1]subr0; apply: earns_surplus => *; rewrite addr0; apply: lost.
rewrite ler_pdivrMr ?ltr0n // mulrS; apply: (surplus_share rows_x) => j t jn range.
by rewrite mulrSr lerD ?rows ?(own_row valid_I rows_x).
Qed.

(** The forms that charge each option a size, where sizes of 1 in all are needed to leave no room. *)
Lemma priced_sizes (size : nat -> R) (k : nat) : (forall i, 0 <= size i) ->
  (forall i u d, x i u != 0 -> hinders i d = service_tail I i d + size i) ->
  (forall j t L, (j < n I)%N -> x j t != 0 -> ~~ fits I (weight (I j) + carried I L) ->
     1 <= \Sum_(e <- L) size e.1) ->
  \sum_(u <- times last) \sum_(i <- options I) size i * x i u <= k%:R ->
  priced_earns I last hinders x k.+3%:R.
Proof.
move=> size0 charged no_room row; apply: priced_share => j t jn range; last first.
  rewrite mulrS; apply: le_trans (lerD (load_ahead jn range) (le_trans (ahead_le jn range _) row)).
    rewrite -aheadD; apply: (ler_ahead jn range) => i u _ _; rewrite -mulrDl.
    by have [->|/charged->//] := eqVneq (x i u) 0; rewrite !mulr0.
  by move=> i u i_n ul; rewrite mulr_ge0 ?(x_ge0 feas).
move=> offered released; have /andP[t0 _] := range.
apply: (@lost_by_room _ _ _ valid_I _ _ jn t0 released (fun L => \Sum_(e <- L) size e.1)).
- by move=> L; rewrite sumE sumr_ge0.
- by move=> L _ _; apply: no_room offered.
apply: (@le_trans _ _ (ahead I j t (fun i u => service_tail I i (t - u) * z i u + size i * z i u))).
  rewrite aheadD lerD2l mean_started // lerDl; apply: sumr_ge0 => i _.
  by rewrite mulr_ge0 ?selected_ge0.
apply: (ler_ahead jn range) => i u i_n ul; rewrite -mulrDl; have /andP[u0 _] := ul.
have [none|/charged->//] := eqVneq (x i u) 0.
by rewrite priced_unselected ?mulr0 // /priced_coin surplusE // none !mul0r if_same.
Qed.
End OneDM.

(** * The forms *)

Lemma priced_earns_a_third_proof : priced_earns_a_third.
Proof.
move=> R I last x [valid_I uncapped /feasibleP feas].
apply: (@priced_sizes _ _ _ _ _ valid_I feas (fun=> 0) 0%N) => // [i u d _|j t L|].
- by rewrite addr0.
- by rewrite /fits uncapped.
by rewrite big1 // => u _; rewrite big1 // => i _; rewrite mul0r.
Qed.

Lemma sizes_weigh R (I : instance R) last x (c : R) :
  \sum_(u <- times last) \sum_(i <- options I) c * weight (I i) * x i u = c * total_weight I last x.
Proof.
rewrite total_weightE mulr_sumr; apply: eq_bigr => u _; rewrite mulr_sumr.
by apply: eq_bigr => i _; rewrite mulrA.
Qed.

Lemma priced_cardinality_proof : priced_cardinality.
Proof.
move=> R I last x k [valid_I capped /feasibleP feas] units k0.
have pos : 0 < k%:R :> R by rewrite ltr0n.
apply: (@priced_sizes _ _ _ _ _ valid_I feas (fun=> 1 / k%:R) 1%N) => // [i|j t L jn _|].
- by rewrite divr_ge0.
- have -> : \Sum_(e <- L) 1 / k%:R = (size L)%:R / k%:R :> R.
    by elim: L => [|e L /= ->]; rewrite ?mul0r // mulrS mulrDl.
  have light : carried I L <= (size L)%:R.
    elim: L => // e L IH; rewrite mulrS; apply: lerD IH.
    by case: (ltnP e.1 (n I)) => [/units->//|past]; rewrite /option_at nth_default //=.
  rewrite /fits capped units // ler_pdivlMr // mul1r -ltNge => /lt_le_trans.
  by move=> /(_ _ (lerD (lexx 1) light)); rewrite -mulrS ltr_nat ler_nat.
apply: (@le_trans _ _ (1 / k%:R * total_weight I last x)).
  rewrite -sizes_weigh; apply: ler_sum => u _; apply: ler_sum_options => i /units->.
  by rewrite mulr1.
by have := weight_row feas; rewrite /fits capped div1r ler_pdivrMl // mulr1.
Qed.

Section Knapsack.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R) (W : R).
Hypotheses (valid_I : valid I) (capped : capacity I = Some W) (feas : feasible I last x).
Notation w j := (weight (I j)).
Let fitsE a : fits I a = (a <= W). Proof. by rewrite /fits capped. Qed.
Let W0 : 0 <= W. Proof. by rewrite -fitsE; apply: valid_I.2. Qed.
Let w0 := weight_ge0 valid_I.

Lemma part_passes test j t : part I test x j t != 0 -> test (w j).
Proof. by rewrite /part; case: ifP; rewrite ?eqxx. Qed.

Lemma priced_light : priced_earns I last (by_weight I W) (light_part I W x) 5.
Proof.
have light := part_feasible valid_I feas (fun a => 2 * a <= W).
have := W0; rewrite le0r => /orP[/eqP none|pos].
  have weightless i u : light_part I W x i u != 0 -> w i = 0.
    by move/part_passes; rewrite none pmulr_rle0 // => le0; apply/le_anti; rewrite le0 w0.
  apply: (@priced_sizes _ _ _ _ _ valid_I light (fun i => (w i != 0)%:R) 2%N) => //.
  - by move=> i u d /weightless zero; rewrite /by_weight zero eqxx mulr0 mul0r.
  - move=> j t L _ /weightless->; rewrite fitsE none add0r /carried.
    elim: L => [|e L IH] /=; first by rewrite lexx.
    by case: eqVneq => [->|_ _]; rewrite ?add0r // lerDl sumE sumr_ge0.
  rewrite big1 // => u _; rewrite big1 // => i _.
  by have [zero|/weightless->] := eqVneq (light_part I W x i u) 0;
    [rewrite [part _ _ _ _ _]zero mulr0|rewrite eqxx mul0r].
apply: (@priced_sizes _ _ _ _ _ valid_I light (fun i => 2 / W * w i) 2%N) => [i|i u d _|j t L _|].
- by rewrite mulr_ge0 ?divr_ge0.
- by rewrite mulrAC.
- move/part_passes; rewrite fitsE -ltNge /carried !sumE -mulr_sumr.
  move: (\sum_(e <- L) _) => total half /ltW over.
  apply: (le_by_gap ((2 * (w j + total - W) + (W - 2 * w j)) / W)); first by field; rewrite gt_eqF.
  by signs; rewrite subr_ge0.
rewrite sizes_weigh mulrAC ler_pdivrMr //; apply: ler_wpM2l => //.
by rewrite -fitsE (weight_row light).
Qed.

Lemma priced_heavy : priced_earns I last (wholly R) (heavy_part I W x) 4.
Proof.
have heavy := part_feasible valid_I feas (fun a => a <= W < 2 * a).
apply: (@priced_share _ _ _ _ _ valid_I heavy 2%N) => j t jn range.
  move=> /part_passes/andP[fit _] released; have /andP[t0 _] := range.
  by apply: lost_by_any; rewrite ?fitsE.
apply: le_trans (ahead_le jn range _) _ => [i u i_n ul|]; first by rewrite mul1r (x_ge0 heavy).
have := W0; rewrite le0r => /orP[/eqP none|pos].
  rewrite big1 // => u _; rewrite big1 // => i _; rewrite mul1r /part none pmulr_rgt0 //.
  by case: leP.
apply: (@le_trans _ _ (2 / W * total_weight I last (heavy_part I W x))).
  rewrite -sizes_weigh; apply: ler_sum_times => u ul; apply: ler_sum_options => i i_n.
  have [zero|/part_passes/andP[_ /ltW large]] := eqVneq (heavy_part I W x i u) 0.
    by rewrite zero [part _ _ _ _ _]zero !mulr0.
  by apply: (ler_wpM2r (x_ge0 heavy i_n ul)); rewrite mulrAC ler_pdivlMr // mul1r.
by rewrite mulrAC ler_pdivrMr //; apply: ler_wpM2l; rewrite // -fitsE (weight_row heavy).
Qed.

Lemma priced_ninth :
  objective I last (part I (fun a => a <= W) x) / 9 <= value I (priced_weight I last W x) last.
Proof.
have -> : objective I last (part I (fun a => a <= W) x) =
    objective I last (light_part I W x) + objective I last (heavy_part I W x).
  rewrite !objectiveE -big_split; apply: eq_bigr => t _; rewrite -big_split.
  apply: eq_bigr => j _; rewrite /= -mulrDr /light_part /heavy_part /part; congr (_ * _).
  case: (leP (2 * w j) W) => [half|_]; last by rewrite andbT add0r.
  by rewrite andbF addr0 (le_trans _ half) // ler_peMl // (ler1n _ 2).
have [_ + +] := priced_light; have [_ + +] := priced_heavy; rewrite /priced_weight.
move: (total_surplus I last (wholly R) _) (total_surplus I last (by_weight I W) _) => h l.
move: (objective I last (heavy_part I W x)) (objective I last (light_part I W x)) => a b.
move=> earns_h share_h earns_l share_l.
have ninth m : h <= m -> l <= m -> (b + a) / 9 <= m.
  move=> hm lm; have {}hm := le_trans share_h hm; have {}lm := le_trans share_l lm.
  apply: (le_by_gap ((4 * (m - a / 4) + 5 * (m - b / 5)) / 9)); first by field.
  by signs; rewrite subr_ge0.
by case: ltP => [/ltW|] less; [apply: le_trans earns_h|apply: le_trans earns_l]; apply: ninth.
Qed.
End Knapsack.

Lemma priced_light_options_proof : priced_light_options.
Proof. by move=> R I last x W [valid_I capped /feasibleP feas]; apply: priced_light. Qed.

Lemma priced_heavy_options_proof : priced_heavy_options.
Proof. by move=> R I last x W [valid_I capped /feasibleP feas]; apply: priced_heavy. Qed.

Lemma priced_knapsack_proof : priced_knapsack.
Proof. by move=> R I last x W [valid_I capped /feasibleP feas]; apply: priced_ninth. Qed.

(** * Several DMs *)

Lemma priced_several_dms_proof : priced_several_dms.
Proof.
move=> R I dms last x valid_I uncapped some_dm feas hinders coin earns.
have rows_x : usable I last x.
  split=> [j t jn /(team_entry feas jn)[]//|j t jn /(team_entry feas jn)[]//|j].
  by case/and4P: feas => _ /allP usages _ _; rewrite -mem_options => /usages.
have hindrance j t y : (j < n I)%N -> (0 < t <= last)%N ->
    ahead I j t (fun i u => hinders i (t - u)%N * y i u) = load_before I last j t y / dms%:R.
  move=> jn range; rewrite -(sum_earlier (fun e => hinders e.1 (t - e.2)%N * y e.1 e.2) jn range).
  by rewrite mulr_suml; apply: eq_bigr => e _; rewrite mulrAC.
split; first exact: priced_coin_range.
- rewrite /earns (@team_mean_sum _ _ _ _ _ valid_I (fun e => reward I e.1 e.2)) => [|L]; last exact: sumE.
  rewrite -(objectiveE I last (team_selected I dms last coin)) -[X in X <= _]mul1r -[1]subr0.
  apply: (surplus_earned valid_I rows_x) => [j t _ _ none|j t jn range _ /and3P[released lives _]].
    by rewrite /team_selected [coin j t]none clip0 mul0r.
  rewrite addr0 hindrance // -mulrA; apply: (ler_wpM2l (clip_ge0 _)); exact: team_union.
- rewrite ler_pdivrMr //; apply: (surplus_share (d := 1 + 1) rows_x) => j t jn range.
  apply: lerD (own_row valid_I rows_x jn range).
  by rewrite hindrance // ler_pdivrMr ?ltr0n // mul1r (team_load valid_I feas).
exists (scanning I coin); first exact: scanning_legal.
by apply: (mean_eq (lawful_expiries valid_I last)) => E; apply: scanning_offers.
Qed.

(** * A large capacity *)

(** The second moment of a sum over independent coins. *)
Lemma flips_square (R : realFieldType) (a w : nat -> R) l c : chances a l ->
  flips a l (fun C => (\sum_(i <- C) w i - c) ^+ 2) =
  \sum_(i <- l) a i * w i * ((1 - a i) * w i) + (\sum_(i <- l) a i * w i - c) ^+ 2.
Proof.
elim: l c => [c _|j l IH c /chances_cons[_ all01]]; first by rewrite /= !big_nil [RHS]add0r.
rewrite flips_cons (@mean_eq _ _ _ (lawful_chances all01) _
  (fun C => (\sum_(i <- C) w i - (c - w j)) ^+ 2)) => [|C]; first by rewrite !IH // !big_cons; algebra.
by rewrite big_cons; algebra.
Qed.

Section Large.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R) (W : R).
Hypotheses (valid_I : valid I) (capped : capacity I = Some W) (feas : feasible I last x).
Notation w j := (weight (I j)).
Notation p j := (survival (I j)).
Notation y := (scaled (9 / 10) x).
Notation coin := (priced_coin I last (service_tail I) y).
Notation earns share := (share * objective I last x <= value I (priced_large I last x) last).
Let fitsE a : fits I a = (a <= W). Proof. by rewrite /fits capped. Qed.
Let W0 : 0 <= W. Proof. by rewrite -fitsE; apply: valid_I.2. Qed.
Let w0 := weight_ge0 valid_I.
Let most0 : 0 <= 9 / 10 :> R. Proof. by signs. Qed.

Lemma most_feasible : feasible I last y.
Proof.
apply: (feasible_smaller valid_I feas) => j t x0; rewrite mulr_ge0 // ler_piMl //.
by apply: (le_by_gap (1 / 10)); [field|signs].
Qed.

Lemma sum_most (F : nat -> nat -> R) l (l' : seq nat) :
  \sum_(u <- l) \sum_(i <- l') F i u * y i u = 9 / 10 * \sum_(u <- l) \sum_(i <- l') F i u * x i u.
Proof.
by rewrite mulr_sumr; apply: eq_bigr => u _; rewrite mulr_sumr; apply: eq_bigr => i _; rewrite mulrCA.
Qed.

(** An independent copy of i is there with the probability that y gives i in all. *)
Definition copy_of i := \sum_(t <- times last) y i t.

Lemma copy_of_chances : chances copy_of (options I).
Proof.
move=> j; rewrite mem_options => jn; have feas' := most_feasible.
split; first by apply: sum_times_ge0 => t; apply: (x_ge0 feas').
rewrite subr_ge0; apply: le_trans (usage_row feas' jn); rewrite usageE.
apply: ler_sum_times => t range.
have [/and3P[_ lives _]|none] := boolP (has_variable I j t); last by rewrite (x_absent feas') ?mul0r.
by rewrite ler_pdivlMr // ler_piMr ?(x_ge0 feas') //; apply/chance_le1/survival_chance.
Qed.

(** If the copies leave no room with probability at most [loss], that share is all that is lost. *)
Lemma large_earns loss : (forall j, (j < n I)%N -> flips copy_of (options I) (crowds I j) <= loss) ->
  earns ((1 - loss) * (9 / 28)).
Proof.
move=> rare; have feas' := most_feasible; have legal_P := legal_rounding I (attenuated_rules I) coin.
have [hopeless|/ltW useful] := leP (1 - loss) 0.
  apply: (@le_trans _ _ 0); first by rewrite -mulrA mulr_le0_ge0 //; signs; apply: objective_ge0.
  rewrite value_selected // objectiveE; do 2!apply: sumr_ge0 => ? _.
  by rewrite mulr_ge0 ?reward_ge0 ?selected_ge0.
apply: le_trans (earns_surplus (loss := loss) valid_I feas' _) => [|j t jn range _ released].
  rewrite -mulrA; apply: (ler_wpM2l useful).
  suff : objective I last y <= total_surplus I last (service_tail I) y * (1 + (9 / 10 + 9 / 10)).
    rewrite objectiveE sum_most -objectiveE.
    move: (total_surplus _ _ _ _) (objective _ _ _) => a b gap; rewrite -subr_ge0 in gap.
    have share : 0 <= 5 / 14 :> R by signs.
    by apply: (le_by_gap _ _ (mulr_ge0 gap share)); field.
  apply: (surplus_share (feasible_usable feas')) => j t jn range; apply: lerD.
    apply: le_trans (ler_piMr most0 (load_ahead valid_I feas jn range)).
    rewrite /ahead sum_most mulrDr lerD2l mulr_sumr.
    by apply: ler_sum => i _; rewrite mulrCA.
  apply: le_trans (ler_piMr most0 (own_row valid_I (feasible_usable feas) jn range)); rewrite !usageE mulr_sumr.
  by apply: ler_sum => u _; rewrite mulrA.
have /andP[t0 tl] := range.
apply: (@lost_by_room _ _ _ valid_I _ _ jn t0 released (fun L => crowds I j (map fst L))).
- by move=> L; apply: ler0n.
- move=> L once unused; rewrite /crowds /carried sumE (all_filterP _) ?undup_id ?big_map //.
    by move->.
  by apply/allP => i; apply: contraTneq => ->.
rewrite lerD2l; apply: le_trans (rare j jn).
apply: (below_copies valid_I _ tl (crowds_increasing valid_I j) copy_of_chances) => i i_n.
  apply: le_trans (usage_row feas' i_n); rewrite usageE; apply: ler_sum_times => u.
  exact: (priced_coin_le _ valid_I (feasible_usable feas') i_n).
apply: ler_sum_times => u ul.
apply: le_trans (ler_wpM2l (survival_ge0 valid_I i u)
  (priced_coin_le _ valid_I (feasible_usable feas') i_n ul)) _.
by have [->|lives] := eqVneq (p i u) 0; [rewrite mul0r (x_ge0 feas')|rewrite mulrC divfK].
Qed.

Lemma ample_no_room j : holds_all I W -> (j < n I)%N -> flips copy_of (options I) (crowds I j) = 0.
Proof.
move=> ample jn; rewrite -(mean_const (lawful_chances copy_of_chances) 0).
apply: flips_eq_on => C /mem_subseq among; apply/le_anti; rewrite ler0n andbT.
apply: le_trans (crowds_increasing valid_I j among) _.
rewrite /crowds undup_id ?filter_uniq ?iota_uniq // big_filter fitsE.
by rewrite -(bigD1_seq j) ?mem_options ?iota_uniq // -sumE [_ <= W]ample.
Qed.

Lemma ample_earns : holds_all I W -> earns (9 / 28).
Proof.
by move=> ample; have := @large_earns 0; rewrite subr0 mul1r; apply=> j /(ample_no_room ample)->.
Qed.

(** Chebyshev: the copies weigh at most 0.9 W on average, and must weigh more than W - W/z. *)
Lemma rare_no_room z j : 10 < z -> holds_each I W z -> (j < n I)%N ->
  flips copy_of (options I) (crowds I j) <= 90 * z / (z - 10) ^+ 2.
Proof.
move=> large /allP each jn; have z0 : 0 < z by apply: lt_trans large.
have small i : i \in options I -> w i <= W / z by rewrite ler_pdivlMr // mulrC; apply: each.
have := W0; rewrite le0r => /orP[/eqP none|pos].
  rewrite ample_no_room ?divr_ge0 ?sqr_ge0 ?mulr_ge0 ?(ltW z0) // /holds_all sumE none.
  by rewrite big1_seq // => i /small; rewrite none mul0r => le0; apply/le_anti; rewrite le0 w0.
have law := lawful_chances copy_of_chances; rewrite -subr_gt0 in large.
pose mean := \sum_(i <- options I) copy_of i * w i; pose gap := W * (z - 10) / (10 * z).
have gap0 : 0 < gap by rewrite divr_gt0 ?mulr_gt0.
have light : mean <= 9 / 10 * W.
  have := weight_row feas; rewrite fitsE => /(ler_wpM2l most0); apply: le_trans.
  rewrite total_weightE -sum_most exchange_big; apply: ler_sum => i _.
  by rewrite mulrC mulr_sumr.
apply: (@le_trans _ _ (flips copy_of (options I)
  (fun C => (\sum_(i <- C) w i - mean) ^+ 2 / gap ^+ 2))).
  rewrite (@flips_eq_on _ _ _ _ (fun C => (W < w j + \sum_(i <- C | i != j) w i)%R%:R)); last first.
    move=> C /subseq_uniq/(_ (iota_uniq _ _)) once.
    by rewrite /crowds undup_id ?filter_uniq // big_filter fitsE -ltNge.
  apply: (mean_le law) => C; case: ltP => [/ltW over|_]; last by rewrite divr_ge0 ?sqr_ge0.
  suff far : gap <= \sum_(i <- C) w i - mean.
    by rewrite ler_pdivlMr ?exprn_gt0 // mul1r !expr2; apply: ler_pM => //; apply: ltW.
  rewrite (bigID (fun i => i != j)) /=; have := small j; rewrite mem_options => /(_ jn).
  have : 0 <= \sum_(i <- C | ~~ (i != j)) w i by apply: sumr_ge0.
  move: (\sum_(i <- C | i != j) w i) (\sum_(i <- C | ~~ (i != j)) w i) (mean) over light.
  move=> a b m over light b0 wj.
  apply: (le_by_gap ((w j + a - W) + b + (W / z - w j) + (9 / 10 * W - m))).
    by rewrite /gap; field; rewrite gt_eqF.
  by signs; rewrite subr_ge0.
rewrite (meanZr law) flips_square; last exact: copy_of_chances.
rewrite subrr expr0n addr0 ler_pdivrMr ?exprn_gt0 //.
have -> : 90 * z / (z - 10) ^+ 2 * gap ^+ 2 = 9 / 10 * W * (W / z).
  by rewrite /gap; field; rewrite !gt_eqF.
apply: le_trans (ler_wpM2r (divr_ge0 W0 (ltW z0)) light); rewrite mulr_suml.
apply: ler_sum_in => i listed; have copy01 := copy_of_chances listed.
apply: ler_wpM2l; first by rewrite mulr_ge0 ?(chance_ge0 copy01).
exact: le_trans (chance_shrinks (chanceC copy01) (w0 i)) (small i listed).
Qed.
End Large.

Lemma priced_large_capacity_proof : priced_large_capacity.
Proof.
move=> R I last x W [valid_I capped /feasibleP feas] earns.
split=> [z large each|each|]; last exact: (ample_earns valid_I capped).
  rewrite /earns; apply: (@large_earns _ _ _ _ valid_I feas) => j.
  exact: (rare_no_room valid_I capped feas large each).
have -> : 81 / 256 = (1 - 1 / 64) * (9 / 28) :> R by field.
rewrite /earns; apply: (@large_earns _ _ _ _ valid_I feas) => j jn.
apply: le_trans (rare_no_room valid_I capped feas _ each jn) _.
  by rewrite -subr_gt0 (_ : _ - _ = 10 * 599) ?mulr_gt0 //; ring.
by apply: (le_by_gap ((600 * 22 + 1) / (64 * 599 ^+ 2))); [field|signs].
Qed.
