(** What follows from the recursion: when waiting ends, random values, and Appendix B. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements Optimum OptimumStatements.
From SSX Require Import Sums Lotteries Instances Runs Feasible Marginals Flips Recursion.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The union bound, for independent events. *)
Lemma union_of_independent (R : realFieldType) (l : seq nat) (q : nat -> R) c :
  (forall j, chance (q j)) -> {in l, forall j, q j <= c} ->
  1 - \prod_(j <- l) (1 - q j) <= (size l)%:R * c.
Proof.
move=> q01; elim: l => [|j l IH] small; first by rewrite big_nil subrr mul0r.
have rest01 := chance_prod l (fun i => chanceC (q01 i)).
rewrite big_cons mulrBl mul1r opprB addrCA /= mulrS mulrDl mul1r; apply: lerD.
  by apply: le_trans (small j (mem_head _ _)); rewrite mulrC chance_shrinks ?(chance_ge0 (q01 j)).
by apply: IH => i il; rewrite small // inE il orbT.
Qed.

Lemma size_without j (l : seq nat) : j \in l -> (size [seq i <- l | i != j] < size l)%N.
Proof.
rewrite -has_pred1 has_count size_filter -(count_predC (pred1 j) l).
by rewrite -(leq_add2r (count (predC (pred1 j)) l)).
Qed.

Section Base.
Variables (R : realFieldType) (I : instance R).
Hypothesis base : base_model I.
Notation v j := (first_value (I j)).
Notation survivors := (survivors I).
Notation worth := (worth I).
Notation Vw := (V I with_waiting).
Let valid_I := base_valid base.
Let lawful_S := lawful_service valid_I.
Let lawful_V := lawful_survivors base.

(** * Comparing recursions *)

Lemma survivors_le t rest (F G : seq nat -> R) :
  (forall C, subseq C rest -> F C <= G C) -> survivors t rest F <= survivors t rest G.
Proof. exact/flips_le_on/stays_chance. Qed.

Lemma worth_le next next' t rest a : (forall b C, subseq C rest -> next b C <= next' b C) ->
  worth next t rest a <= worth next' t rest a.
Proof.
move=> le; case: a => [j|]; last exact/survivors_le/le.
rewrite lerD2l; apply: (mean_le (lawful_S j)) => d; apply: survivors_le => C sub.
exact/le/(subseq_trans sub)/filter_subseq.
Qed.

(** The freedom to wait does no harm, *)
Lemma V_le_waiting may_wait k t b rest : V I may_wait k t b rest <= Vw k t b rest.
Proof.
elim: k t b rest => // k IH t [|b] rest; last exact: survivors_le.
apply: V_at_most => // a can; apply: le_trans (worth_le_V I k (a := a) _); first exact: worth_le.
by move: can; rewrite !actionsP; case: a.
Qed.

(** nor do more options, *)
Lemma V_filter k t b (w : pred nat) rest : Vw k t b (filter w rest) <= Vw k t b rest.
Proof.
elim: k t b rest => // k IH t b rest.
have next b' l : survivors t (filter w l) (Vw k t.+1 b') <= survivors t l (Vw k t.+1 b').
  by rewrite [X in X <= _]flips_filter; apply: survivors_le.
case: b => [|b]; last exact: next.
apply: V_at_most => // a can; apply: le_trans (worth_le_V I k (a := a) _); last first.
  by move: can; rewrite !actionsP; case: a => // j; rewrite mem_filter => /andP[].
case: a {can} => [j|]; last exact: next.
rewrite lerD2l; apply: (mean_le (lawful_S j)) => d; apply: le_trans (next _ _).
by rewrite -!filter_predI (eq_filter (fun i => andbC (i != j) (w i))).
Qed.

(** nor does being free. *)
Lemma busy_le_free k t b rest : survivors t rest (Vw k t.+1 b) <= Vw k.+1 t 0 rest.
Proof.
elim: k t b rest => [|k IH] t b rest; apply: le_trans (worth_le_V I _ (a := None) _);
  rewrite ?actionsP //.
by apply: survivors_le => C _; case: b => // b; apply: IH.
Qed.

(** * Once the hazards have settled *)

Section Settled.
Variable settled : nat.
Hypothesis same : every_option I (fun j =>
  forall t, (settled <= t)%N -> stays I t j = stays I settled j).
Notation Vs := (V I (fun t => t < settled)%N).

Lemma survivors_settled t rest F : (settled <= t)%N -> survivors t.+1 rest F = survivors t rest F.
Proof.
move=> late; apply: flips_eq_in => j _; case: (ltnP j (n I)) => [jn|past].
  by rewrite (same jn late) (same jn (leqW late)).
by rewrite /stays /option_at nth_default.
Qed.

(** To begin a step earlier does no harm, *)
Lemma V_earlier k t b rest : (settled <= t)%N -> Vs k t.+1 b rest <= Vs k.+1 t b rest.
Proof.
elim: k t b rest => [|k IH] t b rest late; first exact: V_ge0.
have next b' l : survivors t.+1 l (Vs k t.+2 b') <= survivors t l (Vs k.+1 t.+1 b').
  by rewrite survivors_settled //; apply: survivors_le => C _; apply/IH/leqW.
case: b => [|b]; last exact: next.
apply: V_at_most => // a can; apply: le_trans (worth_le_V I _ (a := a) _); last first.
  by move: can; rewrite !actionsP; case: a => //; lia.
case: a {can} => [j|]; last exact: next.
by apply: lerD; [rewrite !base_reward|apply: (mean_le (lawful_S j))].
Qed.

(** so a wait can only lose options. *)
Lemma no_late_wait k t b rest : uniq rest -> Vw k t b rest <= Vs k t b rest.
Proof.
elim: k t b rest => // k IH t b rest once.
have next b' C : subseq C rest -> Vw k t.+1 b' C <= Vs k t.+1 b' C by move/subseq_uniq/(_ once)/IH.
case: b => [|b]; last exact/survivors_le/next.
apply: V_at_most => // a can; have [still|] :=
  boolP (a \in actions (fun t => t < settled)%N t rest).
  by apply: le_trans (worth_le_V I _ still); apply: worth_le.
move: can; rewrite !actionsP; case: a => [j ->//|_ /norP[]]; rewrite -leqNgt => late _.
apply: le_trans (V_earlier _ _ _ late); apply: le_trans (IH _ _ _ once).
by apply: survivors_at_most => // C /(subseq_uniqP once)->; apply: V_filter.
Qed.

(** With no more waits, the recursion ends by itself. *)
Lemma enough_steps k k' t b rest : {subset rest <= options I} ->
  (settled - t + b + size rest * longest_service I <= k)%N -> Vs k' t b rest <= Vs k t b rest.
Proof.
elim: k' k t b rest => [|k' IH] k t b rest listed enough; first exact: V_ge0.
have [/nilP->|some] := boolP (nilp rest); first by rewrite !V_nil.
have T0 : (0 < longest_service I)%N.
  case: rest some listed {enough} => // j l _ /(_ j (mem_head _ _)); rewrite mem_options.
  move/(service_tail_longest valid_I); case: longest_service => //.
  by rewrite service_tail0 // => /eqP; rewrite oner_eq0.
case: k enough => [|k] enough; first by move: some; rewrite /nilp; nia.
have next b' l : subseq l rest -> (settled - t.+1 + b' + size l * longest_service I <= k)%N ->
    survivors t l (Vs k' t.+1 b') <= survivors t l (Vs k t.+1 b').
  move=> /mem_subseq part fewer; apply: survivors_le => C sub; apply: IH.
    by move=> i /(mem_subseq sub)/part/listed.
  by apply: leq_trans fewer; rewrite leq_add2l leq_mul2r size_subseq ?orbT.
case: b enough => [|b] enough; last by apply: next => //; lia.
apply: V_at_most => // a can; apply: le_trans (worth_le_V I _ can); move: can; rewrite actionsP.
case: a => [j can|]; last by rewrite (negbTE some) orbF => early; apply: next => //; lia.
rewrite lerD2l !drawE !big_seq; apply: ler_sum => row drawn; apply: ler_wpM2l.
  by case: (valid_at valid_I j) => /allP/(_ _ drawn)/andP[].
have short : (row.1 <= longest_service I)%N.
  by apply: leq_trans (largest_ge (map_f fst drawn)) (largest_ge _); apply/mapP; exists j; auto.
apply: next; first exact: filter_subseq.
move: (leq_mul (size_without can) (leqnn (longest_service I))) enough short; rewrite mulSn.
by move: (size (filter _ _)) (size rest) row.1 => fewer all d; lia.
Qed.

Lemma optimum_settles last : let enough := (settled + n I * longest_service I)%N in
  (enough <= last)%N -> optimum I with_waiting last = optimum I (fun t => t < settled)%N enough.
Proof.
move=> enough long; transitivity (optimum I (fun t => t < settled)%N last).
  by apply/le_anti; rewrite V_le_waiting no_late_wait ?iota_uniq.
by apply/le_anti; rewrite !enough_steps // size_iota; lia.
Qed.
End Settled.

(** * The highest value *)

Definition highest := maximum [seq v j | j <- options I].

Lemma sum_le_highest : \sum_(j <- options I) v j <= (n I)%:R * highest.
Proof.
rewrite -[X in X%:R](size_iota 0) -sum1_size natr_sum mulr_suml; apply: ler_sum_in => j listed.
by rewrite mul1r; apply: (le_maximum (fun j => v j)).
Qed.

Lemma highest_le_optimum may_wait last : (0 < last)%N -> highest <= optimum I may_wait last.
Proof.
case: last => // k _; apply: maximum_le => [|j listed]; first exact: V_ge0.
apply: le_trans (worth_le_V I _ (a := Some j) _); rewrite ?actionsP //= base_reward // lerDl.
by apply: (mean_at_least (lawful_S j)) => d; apply: (mean_at_least (lawful_V _ _)); apply: V_ge0.
Qed.

Lemma optimum_le_highest may_wait last : optimum I may_wait last <= (n I)%:R * highest.
Proof. exact: le_trans (V_le_sum base _ _ _ _ _) sum_le_highest. Qed.

(** * Stopping early *)

Section Stopping.
Variables (P : policy R) (last tau : nat).
Hypotheses (never_waits : admissible I without_waiting P) (tau_gt0 : (0 < tau)%N).
Notation T := (n I * tau)%N.

(** If no further service exceeds tau, all that remains can start by T. *)
Definition on_time t until (rest : seq nat) := (maxn t until + size rest * tau <= T.+1)%N.

Lemma on_time_now t until rest j : j \in rest -> on_time t until rest -> (T < t)%N = false.
Proof. by case: rest => // i l _; rewrite /on_time /= mulSn; lia. Qed.

Lemma on_time_busy t until rest C :
  (t < until)%N -> subseq C rest -> on_time t until rest -> on_time t.+1 until C.
Proof. by move=> tu /size_subseq/leq_mul/(_ (leqnn tau)); rewrite /on_time /=; lia. Qed.

Lemma on_time_start t until rest j C d : j \in rest -> subseq C [seq i <- rest | i != j] ->
  (d <= tau)%N -> on_time t until rest -> on_time t.+1 (t + d) C.
Proof.
move=> /size_without fewer /size_subseq/leq_ltn_trans/(_ fewer)/leq_mul/(_ (leqnn tau)).
by rewrite /on_time mulSn /=; lia.
Qed.

Lemma on_time_first : on_time 1 0 (options I).
Proof. by rewrite /on_time size_iota; lia. Qed.

Definition all_short (rest : seq nat) := \prod_(j <- rest) (1 - service_tail I j tau).

Lemma all_short_chance rest : chance (all_short rest).
Proof. by apply: chance_prod => j; apply/chanceC/service_tail_chance. Qed.

Lemma all_short_subseq C rest : subseq C rest -> all_short rest <= all_short C.
Proof.
case/perm_to_subseq => l /(perm_big _) parts; rewrite /all_short parts big_cat /= mulrC.
exact/(chance_shrinks (all_short_chance l))/chance_ge0/all_short_chance.
Qed.

(** A late start needs a long service. *)
Lemma late_start_chance :
  mean_after I P last (fun L => (has (fun start => T < start.2)%N L)%:R) <=
    1 - all_short (options I).
Proof.
pose safe t until (L : log) rest :=
  ~~ has (fun start => T < start.2)%N L && (nilp rest || on_time t until rest).
pose W t until L rest : R := 1 - (safe t until L rest)%:R * all_short rest.
have W1 t until L rest : W t until L rest <= 1.
  by rewrite gerDl oppr_le0 mulr_ge0 // (chance_ge0 (all_short_chance _)).
apply: le_trans (drift_any base (W := W) _ never_waits _) _; first last.
- by rewrite /W /safe on_time_first orbT mul1r.
- move=> E t until L _ rest a can; rewrite {2}/W.
  have [/andP[early fine]|_] := boolP (safe t until L rest); last first.
    rewrite mul0r subr0; case: a {can} => [j|]; first apply: (mean_at_most (lawful_S j)) => d;
      exact: (mean_at_most (lawful_V _ _)).
  rewrite mul1r; case: a can => [j|] can; last first.
    apply: survivors_at_most => // C sub; rewrite /W /safe early (_ : nilp C || _).
      by rewrite mul1r lerB // all_short_subseq.
    have [/nilP none|some] := boolP (nilp rest); first by move: sub; rewrite none => /eqP->.
    move: can fine; rewrite actionsP (negbTE some); case: leqP => //= tu _.
    by move/(on_time_busy tu sub)->; rewrite orbT.
  have {}can : j \in rest by move: can; rewrite actionsP; case: ifP.
  have {}fine : on_time t until rest by case: (rest) can fine.
  have law := lawful_S j; rewrite [all_short _](big_rem j can) rem_filter ?filter_uniq ?iota_uniq
      //.
  rewrite /= -/(all_short _) -[X in X - service_tail _ _ _](mean_const law) -(meanB law)
    -(meanZr law).
  rewrite -[X in _ <= X - _](mean_const law) -(meanB law); apply: (mean_le law) => d.
  apply: survivors_at_most => // C sub; case: leqP => short; last by rewrite subrr mul0r subr0.
  rewrite /W /safe /= (on_time_now can fine) early (on_time_start can sub short fine) orbT.
  by rewrite subr0 !mul1r lerB // all_short_subseq.
move=> until L rest; rewrite /W /safe; case: has; rewrite /= ?mul0r ?subr0 //.
by case: (chanceM (chance_bool (nilp rest || on_time last.+1 until rest)) (all_short_chance rest)).
Qed.

Variable risk : R.
Hypotheses (risk_ge0 : 0 <= risk) (seldom : every_option I (fun j => service_tail I j tau <= risk)).

Definition earned_late (L : log) := \Sum_(start <- L) (T < start.2)%N%:R * reward I start.1 start.2.

(** Each start risks a long service, and what can be earned after it, a policy that waits could
    earn too. *)
Lemma late_earnings :
  mean_after I P last earned_late <= (n I)%:R * risk * optimum I with_waiting last.
Proof.
pose share t until rest : R := (size rest)%:R * risk + (~~ on_time t until rest)%:R.
pose W t until L rest := earned_late L + share t until rest * Vw (last.+1 - t) t (until - t) rest.
have share0 t until rest : 0 <= share t until rest by rewrite addr_ge0 ?mulr_ge0.
have next t until L l c : (forall C, subseq C l -> share t.+1 until C <= c) ->
    survivors t l (W t.+1 until L) <=
    earned_late L + c * survivors t l (Vw (last - t) t.+1 (until - t.+1)).
  move=> le; rewrite -(meanZ (lawful_V _ _)) -[earned_late L](mean_const (lawful_V t l)).
  rewrite -(meanD (lawful_V _ _)); apply: survivors_le => C /le fewer.
  by rewrite lerD2l ler_wpM2r ?V_ge0.
apply: le_trans (drift_any base (W := W) _ never_waits _) _; first last.
- by rewrite /W /share on_time_first size_iota addr0 add0r subn1.
- move=> E t until L /andP[_ tl] rest a; rewrite {2}/W (subSn tl).
  case: leqP => [ut|tu /eqP->]; last first.
    rewrite -(subnSK tu); apply: next => C sub; apply: lerD.
      by rewrite ler_wpM2r // ler_nat size_subseq.
    by rewrite ler_nat; have := on_time_busy tu sub; lia.
  rewrite (eqP ut) actionsP; case: a => [j can|/nilP->]; last first.
    by rewrite V_nil /= /Optimum.survivors /= /W V_nil !mulr0.
  have jn : (j < n I)%N by move: can; rewrite mem_remaining => /andP[].
  have law := lawful_S j; set most := Vw _ t 0 rest; pose fine := on_time t until rest.
  pose later d := survivors t [seq i <- rest | i != j] (Vw (last - t) t.+1 d.-1).
  have later_le d : later d <= most by apply: le_trans (busy_le_free _ _ _ _) (V_filter _ _ _ _ _).
  have later0 d : 0 <= later d by apply: (mean_at_least (lawful_V _ _)); apply: V_ge0.
  pose others : R := (size rest).-1%:R * risk.
  have each d : survivors t [seq i <- rest | i != j] (W t.+1 (t + d)%N ((j, t) :: L)) <=
      earned_late L + others * most +
      ((~~ fine)%:R * (reward I j t + later d) + most * (tau < d)%N%:R).
    apply: le_trans (next _ _ _ _ (others + (~~ fine)%:R + (tau < d)%N%:R) _) _ => [C sub|].
      rewrite -addrA -natrD; apply: lerD.
        rewrite ler_wpM2r // ler_nat -ltnS (leq_trans _ (leqSpred _)) //.
        exact: leq_ltn_trans (size_subseq sub) (size_without can).
      by rewrite ler_nat /fine; have := @on_time_start t until _ _ _ d can sub; lia.
    rewrite (_ : t + d - t.+1 = d.-1)%N -/(later d); last by lia.
    apply: (le_by_gap ((others + (tau < d)%N%:R) * (most - later d)
      + ((~~ fine)%:R - (T < t)%N%:R) * reward I j t)); first by rewrite /earned_late /=; ring.
    apply: addr_ge0; apply: mulr_ge0; rewrite ?reward_ge0 ?subr_ge0 //.
      by rewrite addr_ge0 ?mulr_ge0.
    rewrite ler_nat /fine.
    by have := @on_time_now t until _ _ can; lia.
  apply: le_trans (mean_le law each) _.
  rewrite (meanD law) (mean_const law) (meanD law) !(meanZ law) (meanD law) (mean_const law).
  have : reward I j t + draw (service (I j)) later <= most.
    by apply: (worth_le_V I _ (a := Some j)); rewrite actionsP.
  move: (_ + draw _ later) (seldom jn) => start; rewrite /service_tail;
    move: (draw _ _) => long ? ?.
  apply: (le_by_gap ((~~ fine)%:R * (most - start) + most * (risk - long))).
    by rewrite /share /others -/fine; case: (rest) can => //= _ l _; rewrite mulrS; ring.
  by rewrite addr_ge0 ?mulr_ge0 ?subr_ge0 ?V_ge0.
by move=> until L rest; rewrite lerDl mulr_ge0 ?V_ge0.
Qed.

Lemma stopping_loss : value I P last - (n I)%:R * risk * optimum I with_waiting last <= value I P T.
Proof.
have [legal_P _] := never_waits; apply: le_trans (lerB (lexx _) late_earnings) _.
rewrite /value !(mean_log_sum valid_I legal_P (reward I)).
rewrite (mean_log_sum valid_I legal_P (fun j t => (T < t)%N%:R * reward I j t)) -sumrB.
rewrite (sum_times_cut (geq_minr T last)) => [|t range]; last first.
  by rewrite (_ : T < t)%N -?sumrB 1?big1 // => [j _|]; [rewrite mul1r subrr|lia].
have ge0 (w : nat -> R) t : (forall j, 0 <= w j) -> 0 <=
    \sum_(j <- options I) w j * selected I P j t.
  by move=> w0; apply: sumr_ge0 => j _; rewrite mulr_ge0 ?selected_ge0.
apply: le_trans (sum_times_grows (geq_minl T last) _) => [|t _].
  by apply: ler_sum => t _; rewrite gerDl oppr_le0 ge0 // => j; rewrite mulr_ge0 ?reward_ge0.
by apply: ge0 => j; apply: reward_ge0.
Qed.
End Stopping.

(** No run earns more than all the values. *)
Lemma run_le_sum P E last :
  legal P -> run I P E last (fun s => earned I (started s)) <= \sum_(j <- options I) v j.
Proof.
move=> legal_P; rewrite -[X in _ <= X](mean_const (lawful_run valid_I legal_P E last)).
apply: (@run_le_on _ _ _ valid_I legal_P
  (fun L => earned I L = \sum_(j <- options I) (used L j)%:R * v j)) => [|t L j|s ->].
- by rewrite big1 // => j _; rewrite mul0r.
- move=> so_far /and4P[jn _ /negbTE unused _]; rewrite -[LHS]/(reward I j t + earned I L) so_far.
  have := sum_delta 0 (n I) j (fun j => v j); rewrite jn mul1r base_reward // => <-.
  rewrite -big_split; apply: eq_bigr => i _; rewrite used_cons [i == j]eq_sym.
  by case: eqP => [<-|_]; rewrite ?unused /=; ring.
- by apply: ler_sum => j _; rewrite chance_shrinks ?value_ge0 //; apply: chance_bool.
Qed.
End Base.

(** * Later expiries *)

Section Longer.
Variables (R : realFieldType) (I : instance R) (eps : R).
Hypotheses (valid_I : valid I) (eps01 : chance eps).
Notation J := (longer_lives I eps).
Notation p j := (survival (I j)).

Lemma power_chance t : chance (eps ^+ t).
Proof. by elim: t => [|t ?]; [apply: (chance_bool true)|rewrite exprS; apply: chanceM]. Qed.

Lemma power_le t : (0 < t)%N -> eps ^+ t <= eps.
Proof. by case: t => // t _; rewrite exprSr (chance_shrinks (power_chance t)) ?chance_ge0. Qed.

Lemma longer_n : n J = n I.
Proof. exact: size_map. Qed.

Lemma longer_at j : (j < n I)%N -> J j = longer_life eps (I j).
Proof. exact: nth_map. Qed.

Lemma longer_same j : service (J j) = service (I j) /\ first_value (J j) = first_value (I j).
Proof.
by case: (ltnP j (n I)) => [/longer_at->//|past]; rewrite /option_at !nth_default ?size_map.
Qed.

(** Each expiry time keeps at least 1 - eps of its probability. *)
Lemma longer_mass j t : (j < n I)%N ->
  (1 - eps) * (p j t - p j t.+1) <= survival (J j) t - survival (J j) t.+1.
Proof.
move=> jn; rewrite longer_at //=; apply: (le_by_gap
  ((p j t - p j t.+1) * (eps - eps ^+ t.+1) + (1 - p j t) * (eps ^+ t * (1 - eps)))).
  by rewrite exprS; move: (eps ^+ t) => y; ring.
rewrite addr_ge0 ?mulr_ge0 ?eps01.2 ?(power_chance t).1 ?(survival_chance valid_I j t).2 //.
  by rewrite subr_ge0 survival_falls.
by rewrite subr_ge0 power_le.
Qed.

Lemma longer_survival j t : (j < n I)%N -> p j t <= survival (J j) t /\ eps ^+ t <=
  survival (J j) t.
Proof.
move=> jn; rewrite longer_at //=; have [p0 p1] := survival_chance valid_I j t.
move: (eps ^+ t) (power_chance t) => y [y0 y1].
by split; [apply: (le_by_gap ((1 - p j t) * y))|apply: (le_by_gap (p j t * (1 - y)))];
  rewrite ?mulr_ge0 //; ring.
Qed.

Lemma longer_valid : valid J.
Proof.
split=> [j|]; last exact: valid_I.2.
rewrite longer_n => jn; have falls t : 0 <= survival (J j) t.+1 <= survival (J j) t.
  rewrite (le_trans (survival_ge0 valid_I _ _) (longer_survival _ jn).1) andTb -subr_ge0.
  by apply: le_trans (longer_mass t jn); rewrite mulr_ge0 ?eps01.2 // subr_ge0 survival_falls.
rewrite longer_at // in falls *; case: (valid_at valid_I j) => *; split=> //; split=> //=.
by rewrite expr0 subrr mulr0 subr0.
Qed.

(** So a mean of something that is not negative keeps (1 - eps)^n. *)
Lemma longer_mean last h : (forall E, 0 <= h E) ->
  (1 - eps) ^+ n I * expiries I last h <= expiries J last h.
Proof.
have : all (fun j => j < n I)%N (options I) by apply/allP => j; rewrite mem_options.
rewrite /expiries /options longer_n -[X in _ ^+ X](size_iota 0 (n I)).
elim: (iota _ _) h => [|j l IH] h; first by rewrite mul1r.
case/andP => jn others h0; have law := lawful_expiry longer_valid last j.
apply: le_trans (mean_le law (fun e => IH (fun E => h (e :: E)) others (fun E => h0 _))).
rewrite (meanZ law) [size _]/= exprSr -mulrA ler_wpM2l ?exprn_ge0 ?eps01.2 //.
have ge0 e : 0 <= independent (map (expiry I last) l) (fun E => h (e :: E)).
  exact: (mean_at_least (lawful_independent (lawful_expiry valid_I last) l)).
rewrite [X in _ * X]expiryE expiryE mulrDr mulr_sumr; apply: lerD.
  rewrite mulrA ler_wpM2r //; apply: le_trans (longer_survival _ jn).1.
  by rewrite chance_shrinks ?survival_ge0 //; apply: chanceC.
by apply: ler_sum_times => -[|e] // _; rewrite mulrA ler_wpM2r ?longer_mass.
Qed.

Lemma bernoulli m : 1 - (1 - eps) ^+ m <= m%:R * eps.
Proof.
have := @union_of_independent _ (nseq m 0%N) (fun=> eps) eps (fun=> eps01) (fun _ _ => lexx _).
by rewrite big_nseq iter_mulr_1 size_nseq.
Qed.

Hypothesis base : base_model I.

Lemma longer_base : base_model J.
Proof.
case: base => _ uncapped plain; split=> //; first exact: longer_valid.
move=> j; rewrite longer_n => jn; rewrite longer_at //=.
by have [-> *] := plain j jn; rewrite subrr mul0r subr0.
Qed.

(** The two instances differ only in the law of the expiries. *)
Lemma longer_remaining : remaining J = remaining I.
Proof. by rewrite /remaining /options longer_n. Qed.

Lemma longer_value P last : legal P ->
  value J P last = expiries J last (fun E => run I P E last (fun s => earned I (started s))).
Proof.
move=> legal_P; apply: (mean_eq (lawful_expiries longer_valid _)) => E.
have same F : run J P E last F = run I P E last F.
  elim: last F => // t IH F; rewrite !runS IH;
    apply: (mean_eq (lawful_run valid_I legal_P _ _)) => s.
  rewrite /step /seen /options longer_n; case: ifP => // _.
  apply: (mean_eq (legal_P _ _ _ _)) => -[[j|] m] //; rewrite /follow /=.
  by rewrite (base_available longer_base) // base_available // longer_remaining (longer_same j).1.
rewrite same; apply: (mean_eq (lawful_run valid_I legal_P _ _)) => s; rewrite /earned !sumE.
by apply: eq_bigr => start _; rewrite (base_reward longer_base) base_reward // (longer_same _).2.
Qed.

Lemma longer_close P last : legal P -> let margin := (n I)%:R ^+ 2 * eps * highest I in
  value I P last - margin <= value J P last <= value I P last + margin.
Proof.
move=> legal_P; rewrite /= longer_value // /value /mean_after; set h := fun E => run _ _ _ _ _.
pose M := (n I)%:R * highest I; pose lost := 1 - (1 - eps) ^+ n I.
have lawful_I := lawful_expiries valid_I last; have lawful_J := lawful_expiries longer_valid last.
have close g : (forall E, 0 <= g E <= M) ->
    expiries I last g - (n I)%:R ^+ 2 * eps * highest I <= expiries J last g.
  move=> range; apply: le_trans (longer_mean _ _) => [|E]; last by case/andP: (range E).
  have g0 : 0 <= expiries I last g by apply: (mean_at_least lawful_I) => E; case/andP: (range E).
  have gM : expiries I last g <= M by apply: (mean_at_most lawful_I) => E; case/andP: (range E).
  move: (expiries _ _ _) g0 gM (bernoulli (n I)) => y; move: (_ ^+ n I) => kept *.
  apply: (le_by_gap (((n I)%:R * eps - (1 - kept)) * y + (n I)%:R * eps * (M - y))).
    by rewrite /M; ring.
  by rewrite addr_ge0 ?mulr_ge0 ?subr_ge0 ?eps01.1.
have h0 E : 0 <= h E.
  apply: (mean_at_least (lawful_run valid_I legal_P _ _)) => s; rewrite /earned sumE.
  by apply: sumr_ge0 => start _; apply: reward_ge0.
have hM E : h E <= M := le_trans (run_le_sum base E last legal_P) (sum_le_highest I).
rewrite close => [|E]; last by rewrite h0 hM.
have := close (fun E => M - h E); rewrite (meanB lawful_I) (meanB lawful_J).
rewrite (mean_const lawful_I) (mean_const lawful_J) -addrA -opprD lerD2l lerN2; apply=> E.
by rewrite subr_ge0 hM gerDl oppr_le0 h0.
Qed.
End Longer.

(** * Random values *)

Section RandomValues.
Variables (R : realFieldType) (I : instance R) (M : Type) (m : M).
Variable act : seq nat -> nat -> seq nat -> log -> M -> lottery R (option nat * M).
Notation P := (informed m act).
Hypotheses (valid_I : valid I) (legal_P : forall O, legal (P O)).

(** Until j is started, its outcome has no effect. *)
Lemma same_knowledge O j (L : log) : ~~ used L j ->
  [seq nth 0%N (set_nth 0%N O j 0%N) start.1 | start <- L] = [seq nth 0%N O start.1 | start <- L].
Proof.
move=> unused; apply/eq_in_map => start /(map_f fst) listed; rewrite nth_set_nth /= ifN //.
by apply: contraNneq unused => <-.
Qed.

Lemma run_uninformed O j E t (F : state M -> R) : (forall s, used (started s) j -> F s = 0) ->
  run I (P O) E t F = run I (P (set_nth 0%N O j 0%N)) E t F.
Proof.
elim: t F => // t IH F vanishes.
have zero O' s : used (started s) j -> step I (P O') E t.+1 s F = 0.
  move=> gone; rewrite /step; case: ifP => _; last exact: vanishes.
  apply: (mean_exactly (@legal_P O' _ _ _ _)) => -[[i|] m']; rewrite /follow /=;
    last exact: vanishes.
  case: ifP => _; last exact: vanishes.
  apply: (mean_exactly (lawful_service valid_I i)) => d.
  by apply: vanishes; rewrite used_cons gone orbT.
rewrite !runS IH; last exact: zero.
apply: (mean_eq (lawful_run valid_I (@legal_P _) _ _)) => s.
have [gone|unused] := boolP (used (started s) j); first by rewrite !zero.
by rewrite /step /= same_knowledge.
Qed.

Lemma selected_uninformed O j t : (j < n I)%N -> (0 < t)%N ->
  selected I (P O) j t = selected I (P (set_nth 0%N O j 0%N)) j t.
Proof.
move=> jn t0; rewrite !selectedE //; apply: (mean_eq (lawful_expiries valid_I _)) => E.
rewrite (@run_uninformed O j) => [|s gone]; last by rewrite /picks /available gone /= !andbF mul0r.
apply: (mean_eq (lawful_run valid_I (@legal_P _) _ _)) => s; rewrite /picks /available /=.
by have [_|/same_knowledge->//] := boolP (used (started s) j); rewrite /= !andbF !mul0r.
Qed.

Lemma paid_in_the_mean luck pay last : (forall j, lawful (luck j)) ->
  (forall j t, (j < n I)%N -> luck j (pay j) = reward I j t) ->
  mean_payment I luck pay m act last = outcomes I luck (fun O => value I (P O) last).
Proof.
move=> lawful_luck means; have law := lawful_independent lawful_luck (options I).
rewrite /mean_payment /outcomes (mean_eq law (fun O =>
  mean_log_sum valid_I (@legal_P O) (fun j _ => pay j (nth 0%N O j)) last)).
rewrite (mean_eq law (fun O => mean_log_sum valid_I (@legal_P O) (reward I) last)) !(mean_sum law).
apply: eq_sum_times => t /andP[t0 _]; rewrite !(mean_sum law); apply: eq_sum_options => j jn.
under (mean_eq law) do rewrite (selected_uninformed _ jn t0).
rewrite (independent_product lawful_luck _ _ (fun O => selected I (P O) j t)) ?size_iota //.
rewrite nth_iota // (means j t) // -(meanZ law); apply: (mean_eq law) => O.
by rewrite -selected_uninformed.
Qed.
End RandomValues.

(** * The claims *)

Lemma recursion_is_optimal_proof : recursion_is_optimal.
Proof.
move=> R I may_wait last base.
by split=> [P||]; [apply: value_le_optimum|apply: optimal_admissible|apply: optimal_value].
Qed.

Lemma recursion_with_waiting_proof : recursion_with_waiting.
Proof.
split=> [|R I last base]; first exact: recursion_is_optimal_proof.
by split=> [|settled same]; [apply: V_le_waiting|apply: optimum_settles].
Qed.

Lemma decisions_end_at_nt_proof : decisions_end_at_nt.
Proof.
move=> R I last base nT /andP[]; rewrite muln_gt0 => /andP[_ T0] long.
have valid_I := base_valid base; split=> [P fair|]; last first.
  by apply/le_anti; rewrite !(@enough_steps _ _ base 0) // size_iota.
have never : every_option I (fun j => service_tail I j (longest_service I) <= 0).
  by move=> j /(service_tail_longest valid_I)->.
have := stopping_loss base last fair T0 (lexx 0) never; rewrite mulr0 mul0r subr0 => kept.
apply/le_anti; rewrite kept !(value_selected valid_I fair.1) !objectiveE sum_times_grows // => t _.
by apply: sumr_ge0 => j _; rewrite mulr_ge0 ?reward_ge0 // (selected_ge0 valid_I fair.1).
Qed.

Lemma deterministic_suffices_proof : deterministic_suffices.
Proof.
move=> R I P last base legal_P; exists (best_action I with_waiting last).
by rewrite optimal_value // value_le_optimum.
Qed.

Lemma best_value_at_most_optimum_proof : best_value_at_most_optimum.
Proof. by move=> R I may_wait last base l0; rewrite /= highest_le_optimum ?optimum_le_highest. Qed.

Lemma uncertain_values_proof : uncertain_values.
Proof.
split=> [|R I luck pay M m act may_wait last base lawful_luck means fair].
  exact: recursion_is_optimal_proof.
rewrite /= (paid_in_the_mean (base_valid base) (fun O => (fair O).1)) // => [|j t jn].
  split=> //; apply: (mean_at_most (lawful_independent lawful_luck _)) => O.
  exact: value_le_optimum.
by rewrite base_reward // means.
Qed.

Lemma bounded_service_event_repaired_proof : bounded_service_event_repaired.
Proof.
move=> R I P last tau eps base fair [tau0 seldom]; rewrite /= late_start_chance //=.
apply: le_trans (union_of_independent (c := eps / (n I)%:R ^+ 2) _ _) _ => [j|j|].
- exact/service_tail_chance/base_valid.
- by rewrite mem_options => /seldom.
rewrite size_iota; have [->|some] := eqVneq ((n I)%:R : R) 0; first by rewrite invr0 mul0r mulr0.
by apply: (le_by_gap 0) => //; field.
Qed.

Lemma greedy_truncation_repaired_proof : greedy_truncation_repaired.
Proof.
move=> R I P last T eps base eps0 [T0 seldom] fair.
apply: le_trans (stopping_loss base last fair T0 (divr_ge0 eps0 _) seldom) => //.
rewrite lerB // ler_wpM2r ?V_ge0 //; have [->|some] := eqVneq ((n I)%:R : R) 0.
  by rewrite mul0r.
by rewrite mulrC divfK.
Qed.

Lemma bounded_service_proof : bounded_service.
Proof.
split=> [|R I P last tau eps base eps0 [tau0 seldom] fair best];
  first exact: recursion_is_optimal_proof.
have risk0 : 0 <= eps / (n I)%:R ^+ 2 by rewrite divr_ge0 ?exprn_ge0.
apply: le_trans (stopping_loss base last fair tau0 risk0 seldom); rewrite best mulrBl mul1r lerB //.
have [->|l0] := posnP last; first by rewrite !mulr0.
apply: le_trans (ler_wpM2l (mulr_ge0 _ risk0) (optimum_le_highest base _ _)) _ => //.
apply: le_trans (ler_wpM2l eps0 (highest_le_optimum base _ l0)).
have [->|some] := eqVneq ((n I)%:R : R) 0; first by rewrite !mul0r mulr_ge0 ?maximum_ge0.
by apply: (le_by_gap 0) => //; field.
Qed.

Lemma expiry_tail_bound_repaired_proof : expiry_tail_bound_repaired.
Proof.
move=> R I eps last valid_I /andP[eps0 eps1]; have eps01 : chance eps by split; rewrite ?subr_ge0.
split=> [j jn t|]; first by case: (longer_survival valid_I eps01 t jn).
rewrite -[X in X%:R](size_iota 0 (n I)); apply: union_of_independent => [j|j _].
  exact/(mean_chance (lawful_expiry valid_I _ _))/power_chance.
rewrite -[X in _ <= X](mean_const (lawful_expiry valid_I last j)) !expiryE; apply: lerD.
  by rewrite ler_wpM2l ?survival_ge0 ?power_le.
apply: ler_sum_times => e /andP[e0 _].
by rewrite ler_wpM2l ?power_le // subr_ge0 survival_falls ?leq_pred.
Qed.

Lemma expiry_extension_close_proof : expiry_extension_close.
Proof.
move=> R I eps may_wait last base /andP[eps0 eps1]; have valid_I := base_valid base.
have eps01 : chance eps by split; rewrite ?subr_ge0.
have longer := longer_base valid_I eps01 base; rewrite /= mulrBl mulrDl !mul1r.
have [->|l0] := posnP last; first by rewrite mulr0 subr0 addr0 lexx.
have margin := ler_wpM2l (mulr_ge0 (exprn_ge0 2 (ler0n _ (n I))) eps0)
  (highest_le_optimum base may_wait l0).
have same P : admissible (longer_lives I eps) may_wait P <-> admissible I may_wait P.
  by rewrite /admissible longer_remaining.
apply/andP; split.
  have fair := optimal_admissible base may_wait last.
  apply: le_trans (value_le_optimum longer last ((same _).2 fair)).
  case/andP: (longer_close valid_I eps01 base last fair.1) => + _; apply: le_trans.
  by rewrite optimal_value // lerB.
have /same fair := optimal_admissible longer may_wait last.
case/andP: (longer_close valid_I eps01 base last fair.1) => _; rewrite optimal_value //.
by move/le_trans; apply; rewrite lerD // value_le_optimum.
Qed.
