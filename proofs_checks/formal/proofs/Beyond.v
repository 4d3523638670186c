(** Safe and ConSet on the two options of HalfGap.v, with the short one worth L; and how often a
    team is too busy for an offer. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Team Statements Optimum ImprovementStatements
  BeyondStatements.
From SSX Require Import Sums Numerals Lotteries Instances Runs Feasible Flips Rounding Tuning
  Greedy.
From SSX Require Import Marginals Horizon Attenuated HalfGap Offers TeamAttenuated Recursion
  Schedules.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Tempting.
Variables (R : realFieldType) (L : nat).
Hypothesis two : (2 <= L)%N.
Notation I := (tempting R L).
Notation last := (2 * L)%N.
Let share : R := 1 / L%:R.
Let L_gt0 : (0 < L)%N := ltnW two.
Let twice : (L <= last)%N := leq_pmull L (ltn0Sn 1).

Let L_neq0 : L%:R != 0 :> R.
Proof. by rewrite pnatr_eq0 -lt0n. Qed.

Let share01 : chance share.
Proof. by rewrite /chance /share div1r invr_ge0 subr_ge0 invf_le1 ?ler1n ?ltr0n. Qed.

Lemma tempting_sure : all_sure I (nth 0 [:: L%:R; 1]) (nth 0%N [:: 1%N; L])
  (nth 0%N [:: L.+1; 2%N]).
Proof. by split=> // -[|[|j]] // _; split=> /=. Qed.
Let base := all_sure_base tempting_sure.
Let valid_I := base_valid base.

Lemma tempting_optimum may_wait : optimum I may_wait last = L%:R.
Proof.
apply/le_anti/andP; split; last first.
  apply: le_trans (plan_le_optimum tempting_sure may_wait (plan := [:: 0%N]) _ _ _) => //.
    by rewrite big_seq1.
  by rewrite /= andbT; lia.
have [plan [once known fine ->]] := optimum_by_plan tempting_sure may_wait last.
case: plan once known fine => [|i [|j l]]; rewrite ?big_nil ?big_seq1 //.
  by case: i => [|[|i]]; rewrite //= ler1n.
by case: i j => [|[|i]] [|[|j]] //=; rewrite ?andbF // add1n ?ltnn // ltnS ltnNge L_gt0.
Qed.

(** * The LP, whose rows are those of the gap's instance *)

Lemma same_rows x : feasible I last x <-> feasible (half_gap R L) last x.
Proof.
by split=> -[ge0 absent usages loads _]; split=> //;
  first [case=> [|[|j]] // t; [apply: (absent 0%N)|apply: (absent 1%N)]
        |case=> [|[|j]] //; [apply: (usages 0%N)|apply: (usages 1%N)]].
Qed.

Section Feasible.
Variables (x : nat -> nat -> R) (feas : feasible I last x).
Notation total := (\sum_(t <- times L) x 0%N t).

Let long t : (1 < t <= last)%N -> x 1%N t = 0.
Proof. by case/andP => late tl; apply: (x_expired feas);
  rewrite //= ?(ltnW late) // ltnNge late. Qed.

Let short t : (L < t <= last)%N -> x 0%N t = 0.
Proof.
case/andP => late tl; apply: (x_expired feas); rewrite //= ?(ltn_trans L_gt0 late) //.
by rewrite ltnNge late.
Qed.

Lemma tempting_objective : objective I last x = L%:R * total + x 1%N 1%N.
Proof.
rewrite objectiveE; under eq_bigr do rewrite big_cons big_seq1 !(base_reward base) /= mul1r.
by rewrite big_split /= -mulr_sumr (sum_times_cut twice short) (only_first _ long) ?muln_gt0.
Qed.

Lemma short_row : total <= 1.
Proof.
apply: le_trans (usage_row (feasible_shorter valid_I twice feas) (j := 0) isT).
by rewrite usageE; apply: ler_sum_times => t /andP[_ tL] /=; rewrite ltnS tL divr1.
Qed.

Lemma time_row t : (0 < t <= L)%N -> x 0%N t <= 1 - x 1%N 1%N.
Proof.
case/andP => t0 /[dup] tL /leq_trans/(_ twice) tl;
  have := @load_row _ _ _ _ ((same_rows x).1 feas) t.
rewrite gap_load // => [|u /andP[late ut]]; last by rewrite long // late (leq_trans ut).
by rewrite tL mul1r lerBrDr t0; apply.
Qed.

(** The objective falls short of L + 1 - 1/L by the slack in those rows. *)
Lemma shortfall : L%:R + 1 - share - objective I last x =
  (L%:R - share) * (1 - total) + share * \sum_(t <- times L) (1 - x 1%N 1%N - x 0%N t).
Proof.
rewrite tempting_objective sumrB -[X in \sum_(_ <- _) X]mul1r -mulr_suml sum_ones size_iota /share.
by move: total => s; field.
Qed.

Let steep : 0 < L%:R - share.
Proof. by rewrite subr_gt0 (le_lt_trans (chance_le1 share01)) // ltr1n. Qed.

Let slack_ge0 t : t \in times L -> 0 <= 1 - x 1%N 1%N - x 0%N t.
Proof. by rewrite mem_times subr_ge0; apply: time_row. Qed.

Lemma tempting_dual : objective I last x <= L%:R + 1 - share.
Proof.
rewrite -subr_ge0 shortfall addr_ge0 // mulr_ge0 ?(ltW steep) ?share01.1 ?subr_ge0 ?short_row //.
exact: sum_in_ge0.
Qed.

(** So an optimal x has no slack, which fixes it. *)
Lemma tempting_unique : objective I last x = L%:R + 1 - share ->
  x 1%N 1%N = 1 - share /\ forall t, (0 < t <= L)%N -> x 0%N t = share.
Proof.
move=> best; have /esym/eqP := shortfall; rewrite best subrr paddr_eq0; first last.
- by rewrite mulr_ge0 ?share01.1 // sum_in_ge0.
- by rewrite mulr_ge0 ?(ltW steep) // subr_ge0 short_row.
rewrite (mulf_eq0 (_ - share)) (mulf_eq0 share) (gt_eqF steep) (@gt_eqF _ _ share) ?divr_gt0 ?ltr01
  ?ltr0n //=.
rewrite subr_eq0 => /andP[/eqP whole]; rewrite big_seq psumr_eq0 // => /allP tight.
have long_is : x 1%N 1%N = 1 - share.
  by move: best; rewrite tempting_objective -whole mulr1 -addrA => /addrI.
split=> // t; rewrite -mem_times => /[dup] /tight/implyP none /none.
by rewrite long_is subKr subr_eq0 => /eqP.
Qed.
End Feasible.

Lemma gap_x_best : feasible I last (gap_x R L) /\ objective I last (gap_x R L) = L%:R + 1 - share.
Proof.
have feas := (same_rows _).2 (gap_x_feasible R L_gt0); split=> //.
rewrite tempting_objective // -mulr_suml count_early // /= /share.
by field.
Qed.

(** * The policies. After the first start, nothing is left. *)

Let X := [:: L.+1; 2%N].

Lemma tempting_value P : value I P last = in_the_end I X 0 last (State 0 [::] (blank P)).
Proof.
rewrite /value /mean_after (sure_expiries tempting_sure) (run_in_the_end I _ _ 0 last) [map _ _]/=.
by rewrite !(minn_idPl _) // ltnS muln_gt0.
Qed.

Lemma after_a_start (P : policy R) j u t k m : (j < 2)%N -> (0 < u)%N ->
  (forall t E log m, (forall i, ~~ available I E t log i) -> lawful (@choose _ P t E log m)) ->
  draw (service (I j)) (fun d => in_the_end I X t k
    (State (u + d) [:: (j, u)] m : state (memories P)))
  = first_value (I j).
Proof.
move=> jn u0 law; have [-> _ _ _] := tempting_sure.2 j jn; rewrite draw_sure.
elim: k t m => [|k IH] t m.
  by rewrite /= /earned /= addr0 (base_reward base); case: (j) jn => [|[|]].
rewrite [LHS]/= /step /free [free_at _]/=; case: ifP => // late.
have none i : ~~ available I X t.+1 [:: (j, u)] i.
  by move: late; rewrite /available /alive /used inE; case: (j) jn i => [|[|?]] // _ [|[|?]] //=;
    lia.
apply: (mean_exactly (law _ _ _ _ _)) => [i|[[i|] m']]; rewrite ?available_seen // /follow //=.
by rewrite (negbTE (none i)).
Qed.

Variable x : nat -> nat -> R.
Hypotheses (long_is : x 1%N 1%N = 1 - share)
  (short_is : forall t, (0 < t <= L)%N -> x 0%N t = share).

Let steps : last = (last - 1).+1.
Proof. by lia. Qed.

Let both_at_first j : (j < 2)%N -> available I X 1 [::] j.
Proof. by case: j => [|[|j]] // _; rewrite /available /alive /= ltnS L_gt0. Qed.

Lemma safe_value otherwise : value I (safe I x otherwise) last = 2 - share.
Proof.
have law t E log m : (forall i, ~~ available I E t log i) ->
    lawful (@choose _ (safe I x otherwise) t E log m).
  by move=> none; rewrite /= !(negbTE (none _)) /= eqxx; apply: lawful_sure.
rewrite tempting_value steps; move: (last - 1)%N => k.
rewrite [LHS]/= /step [LHS]/= !available_seen !both_at_first // [sum _ _]/= long_is short_is //.
rewrite addr0 [share + _]addrC subrK oner_eq0 drawE big_cons big_seq1 !divr1 /follow.
cbn [fst snd started]; rewrite !both_at_first // !after_a_start // long_is short_is //= /share.
by field.
Qed.

Notation coin j t := (x j t / (survival (I j) t * (1 - usage I t.-1 x j))).

Lemma short_coin t : (t < L)%N -> coin 0%N t.+1 = 1 / (L - t)%:R.
Proof.
move=> early; rewrite short_is // usageE (@eq_sum_times _ _ _ (fun=> 1 * share))
  => [|u /andP[u0 ut]].
  have : (L - t)%:R != 0 :> R by rewrite pnatr_eq0 -lt0n subn_gt0.
  rewrite -mulr_suml sum_ones size_iota /= ltnS early natrB 1?ltnW // /share => left.
  by rewrite [true%:R * _]mul1r; move: (L%:R) (t%:R) L_neq0 left => a b a0 left; field;
    rewrite left.
have uL := leq_trans ut (ltnW early).
by rewrite short_is ?u0 //= ltnS uL divr1 mul1r.
Qed.

Lemma conset_step t F : (t < L)%N -> let first := clip (1 / (L - t)%:R) in
  let second := (t == 0%N)%:R * clip (coin 1%N t.+1) in
  let start j := draw (service (I j)) (fun d => F (State (t.+1 + d) [:: (j, t.+1)] [::])) in
  step I (conset I x) X t.+1 (State 0 [::] [::]) F =
  first * start 0%N + (1 - first) * (second * start 1%N + (1 - second) * F (State 0 [::] [::])).
Proof.
move=> early first second start; rewrite step_toss /toss -[free _ _]/true.
have -> : order (simalg_rules I) t.+1 = [:: 0; 1]%N.
  by rewrite /= /highest_reward /sort /= !(base_reward base) ler1n L_gt0.
have can j : eligible I X t.+1 (State 0 [::] [::]) j = (j == 0%N) || (j == 1%N) && (t == 0%N).
  by rewrite /eligible /pooled /alive; case: j => [|[|j]] //=;
    rewrite ltnS ?early // ltnS leqn0 !andbT.
rewrite !flips_cons short_coin // -/first /flips /after_toss /winner /second ![filter _ _]/= !can.
rewrite /dropped_after; cbn [reconsider simalg_rules memory started free_at eq_op orb andb].
move: (clip (coin 1%N t.+1)) => c; case: (t == 0%N); rewrite ![ohead _]/=; cbv iota;
  rewrite -/(start 0%N) -/(start 1%N);
  by move: (start 0%N) (start 1%N) (F _) (first) => a b s d /=; ring.
Qed.

Let one_step (P : policy R) t k (s : state (memories P)) :
  in_the_end I X t k.+1 s = step I P X t.+1 s (in_the_end I X t.+1 k).
Proof. by []. Qed.

(** From time 2 on only the short option is left, and its last coin is 1. *)
Lemma conset_later k t : (0 < t < L)%N -> (L <= t + k)%N ->
  in_the_end I X t k (State 0 [::] [::] : state (memories (conset I x))) = L%:R.
Proof.
elim: k t => [|k IH] t /andP[t0 early] enough; first by lia.
rewrite one_step conset_step // (gtn_eqF t0) !mul0r add0r subr0 mul1r.
rewrite (@after_a_start (conset I x)) // => [|*]; last exact: legal_rounding.
have [more|] := ltnP t.+1 L; first by rewrite IH ?addSnnS // mul1r -mulrDl addrC subrK mul1r.
move=> ends; rewrite (_ : L - t = 1)%N; last by lia.
by rewrite invr1 clip_id // subrr mul0r addr0 mul1r.
Qed.

Lemma conset_value : value I (conset I x) last = 2 - share + (1 - share) ^+ 2.
Proof.
rewrite tempting_value steps one_step conset_step // conset_later //; last by lia.
rewrite !(@after_a_start (conset I x)) // => [|*|*]; try exact: legal_rounding.
rewrite /usage /= long_is subn0 subr0 !mul1r divr1 -div1r -/share.
have [? ?] := share01; rewrite !clip_id ?(chance_le1 share01) ?(chance_le1 (chanceC share01)) //.
by rewrite /share; field.
Qed.
End Tempting.

Lemma heuristics_no_constant_proof : heuristics_no_constant.
Proof.
move=> R L two I last; have -> : last = (2 * L)%N by apply: (gap_horizon R (ltnW two)).
have [feas best] := gap_x_best R two; split.
- exact: all_sure_base (tempting_sure R two).
- exact: tempting_optimum.
- exists (gap_x R L); split=> [|y /feasibleP]; first exact/feasibleP.
  by rewrite best; apply: tempting_dual.
move/feasibleP: feas => feas x [/feasibleP feas_x /(_ _ feas)]; rewrite best => enough.
have same : objective I (2 * L) x = L%:R + 1 - 1 / L%:R by apply/le_anti; rewrite tempting_dual.
have [long short] := tempting_unique two feas_x same.
by split=> // [otherwise|]; [apply: safe_value|apply: conset_value].
Qed.

Lemma independent_arrivals_proof : independent_arrivals.
Proof.
move=> R I x P last valid_I uncapped [/feasibleP feas best] legal_P.
have [y /best better bound] := horizon_suffices valid_I (lp_bounds_value valid_I legal_P last).
by rewrite attenuated_value // ler_pM2r ?invr_gt0 // (le_trans bound).
Qed.

Lemma attenuated_blocked_proof : attenuated_blocked.
Proof.
move=> R I dms last x valid_I uncapped some_dm feas j t jn; rewrite mem_times => range nonzero.
have /and3P[_ lives _] := (team_entry feas jn range).2 nonzero; have /andP[_ tl] := range.
set coin := team_coin I dms last x; move=> sooner blocked others.
have lawful_E := lawful_expiries valid_I last;
    have lawful_O E := lawful_offer dms coin valid_I E sooner [::].
have positive : 0 < dms%:R :> R by rewrite ltr0n.
have tail0 i u := chance_ge0 (service_tail_chance valid_I i (t - u)).
have othersE : others = \sum_(u <- times last) \sum_(i <- options I)
    (earlier (i, u) (j, t))%:R * ((i != j)%:R * service_tail I i (t - u)) * x i u.
  rewrite /others sumE big_filter big_mkcond sum_offers; apply: eq_bigr => u _;
    apply: eq_bigr => i _.
  by rewrite -/(earlier (i, u) (j, t)); case: ifP; rewrite ?mul0r ?mul1r.
rewrite invfM mulrA [others / 2 / _]mulrAC; apply/andP; split; last first.
  rewrite ler_pM2r ?invr_gt0 // ler_pdivrMr // mul1r; apply: (@le_trans _ _ (load I x t));
    last first.
    by case/and4P: feas => _ _ /allP-> //; rewrite mem_times.
  rewrite othersE (sum_times_cut tl) => [|u /andP[late _]]; last first.
    apply: big1 => i _.
    by case: (boolP (earlier _ _)) => [/earlier_time|_]; rewrite ?mul0r // leqNgt late.
  rewrite loadE; apply: ler_sum_times => u /andP[u0 ut]; apply: ler_sum_options => i i_n.
  rewrite mulrA -indicator_and -mulrA (chance_shrinks (chance_bool _)) // mulr_ge0 //.
  by apply: (proj1 (team_entry feas i_n _)); rewrite u0 (leq_trans ut).
(* An unused j has had no effect, and all the jobs under way are then other options'. *)
pose serving (job : nat * nat * nat) : R := (job.1.1 != j)%:R * (t < job.2)%N%:R.
have serving0 J : 0 <= \sum_(job <- J) serving job by apply: sumr_ge0 => job _; apply: mulr_ge0.
rewrite /blocked (given_alive valid_I jn tl) => [|E E' same|E /negbTE->]; first last.
- exact: (mean_const (lawful_O _)).
- by rewrite (agree_alive _ same) (offer_known dms coin valid_I _ _ (@before_early _ I last j t)
  same).
rewrite [survival _ _ * _]mulrC mulfK ?gt_eqF // mulrAC ler_pdivlMr // -(meanZr lawful_E).
apply: (@le_trans _ _ (expiries I last (fun E =>
  offer I dms coin E sooner [::] (fun J => \sum_(job <- J) serving job)))).
  apply: (mean_le lawful_E) => E; rewrite -[X in _ <= X]mul1r.
  apply: le_trans (@unused_has_no_effect _ I dms coin valid_I j last E sooner [::] _ _ serving0).
    rewrite -(meanZr (lawful_O _)) alive_keep //; apply: (mean_le (lawful_O _)) => J.
    case: (boolP (used _ j)) => unused; rewrite ?mul0r // mul1r.
    case: leqP => [full|_]; rewrite ?mul0r // mul1r (@le_trans _ _ (busy t J)%:R) ?ler_nat //.
    elim: J unused {full} => [|job J IH];
      rewrite ?big_nil // big_cons [used _ _]inE => /norP[other /IH].
    by rewrite /serving eq_sym other mul1r -(lerD2l (t < job.2)%N%:R) -natrD.
  by move=> o /before_early/leq_trans; apply.
under (mean_eq lawful_E) => E do rewrite growth_before //.
rewrite othersE (mean_sum lawful_E) mulr_suml; apply: ler_sum_times => u ul.
rewrite (mean_sum lawful_E) mulr_suml; apply: ler_sum_options => i i_n.
rewrite !(meanZ lawful_E) -[X in _ <= X]mulrA
  -(team_exactly_half valid_I uncapped some_dm feas i_n ul).
have [/earlier_time /= ut|_] := boolP (earlier (i, u) (j, t)); last by rewrite !mul0r.
rewrite /serving /= (meanZ (lawful_service valid_I i)).
by under (mean_eq (lawful_service valid_I i)) do rewrite -ltn_subLR //.
Qed.
