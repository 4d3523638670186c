(** The paper's examples: Section 1.2, Lemmas 3.6 and 3.7, and Appendix A. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify reals sequences exp.
From SSX Require Import Model Policies Statements Optimum TightnessStatements.
From SSX Require Import Sums Numerals Lotteries Instances Runs Feasible Marginals Flips Rounding.
From SSX Require Import Inequalities Halves Ranking Algorithm1 Exponentials Recursion Reductions
  Schedules.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Greedy: option 0 ranks first, and should be served last *)

Section FirstIsLast.
Variables (R : realFieldType) (eps w : R) (S0 E0 S1 E1 copies : nat).
Hypotheses (eps_gt0 : 0 < eps) (w_ge0 : 0 <= w).
Hypothesis proper : [&& 0 < S0, 1 < E0, 0 < S1 & (0 < copies) ==> (1 < E1)]%N.
Let I := Instance (sure (1 + eps) S0 E0 :: nseq copies (sure w S1 E1)) None.
Let v j := if j is 0%N then 1 + eps else w.
Let S j := if j is 0%N then S0 else S1.
Let E j := if j is 0%N then E0 else E1.

Let size_I : n I = copies.+1.
Proof. by rewrite /n /= size_nseq. Qed.

Lemma two_kinds_sure : all_sure I v S E.
Proof.
have /and4P[? ? ? /implyP late] := proper; split=> // -[|j]; rewrite size_I => inside.
  by split; rewrite //= addr_ge0 // ltW.
by split; rewrite ?late ?(leq_trans _ (inside : j < copies)%N) // /option_at /= nth_nseq ifT.
Qed.

Lemma two_kinds_greedy (score : nat -> nat -> R) last : (0 < last)%N -> (E1 <= 1 + S0)%N ->
  (forall j, (0 < j < n I)%N -> score 1%N j < score 1%N 0%N) ->
  value I (Policy tt (fun t X L _ f => f (ohead
    [seq j <- sort (fun i j => score t j <= score t i) (options I) | available I X t L j], tt)))
      last
  = 1 + eps.
Proof.
by move=> l0 gone lower; apply: (ranked_first two_kinds_sure) => // -[|j] // /lower.
Qed.

Lemma two_kinds_optimum may_wait last : (copies * S1 < minn E0.-1 last)%N ->
  (copies.-1 * S1 < E1.-1)%N -> optimum I may_wait last = copies%:R * w + (1 + eps).
Proof.
move=> room lives.
have whole : perm_eq (rcons (iota 1 copies) 0%N) (options I) by rewrite perm_rcons /options size_I.
rewrite (optimum_takes_all two_kinds_sure _ whole).
  rewrite /options size_I big_cons addrC; congr (_ + _).
  rewrite -[in RHS](size_iota 1 copies) -sum_ones mulr_suml; apply: eq_big_seq => -[|j].
    by rewrite mem_iota.
  by rewrite mul1r.
suff any k t j : (t + k * S1 <= 1 + copies * S1)%N -> (k <= copies)%N ->
    on_schedule S (fun j => minn (E j) last.+1) t (rcons (iota j.+1 k) 0%N) by apply: any.
elim: k t j => [|k IH] t j /=; first by lia.
rewrite mulSn => early some; rewrite IH ?andbT ?(ltnW some) -?addnA //.
by move: room lives early some; case: (copies) => [|c] /=; rewrite ?mulSn; lia.
Qed.
End FirstIsLast.

Lemma greedy_iid_tight_proof : greedy_iid_tight.
Proof.
move=> R eps may_wait last eps0 long.
have sure_I := @two_kinds_sure R eps 1 1 3 1 2 1 eps0 ler01 isT; have base := all_sure_base sure_I.
split=> [||| ]; [exact: base|by case=> [|[|j]]| |].
  apply: (@two_kinds_greedy R eps 1 1 3 1 2 1 eps0 ler01 isT (fun t j => reward _ j t)) => //.
    exact: ltnW.
  by case=> [|[|j]] // _; rewrite !(base_reward base) ltrDl.
by rewrite (@two_kinds_optimum R eps 1 1 3 1 2 1) //; [ring|lia].
Qed.

Lemma greedy_by_value_example_proof : greedy_by_value_example.
Proof.
move=> R count eps may_wait last eps0 /andP[some long].
have proper : [&& 0 < count, 1 < count + 2, 0 < 1 & (0 < count - 1) ==> (1 < count + 1)]%N by lia.
have sure_I := two_kinds_sure eps0 ler01 proper; have base := all_sure_base sure_I; split=> //.
  apply: (two_kinds_greedy eps0 ler01 proper (score := fun t j => reward _ j t)); [lia|lia|].
  case=> // j /andP[_ /sure_I.2[same _ _ _]].
  by rewrite !(base_reward base) same ltrDl.
by rewrite (two_kinds_optimum eps0 ler01 proper) ?natrB //; [ring|lia|lia].
Qed.

Lemma greedy_by_ratio_example_proof : greedy_by_ratio_example.
Proof.
move=> R K eps may_wait last eps0 /andP[some long].
have proper : [&& 0 < 1, 1 < K + 3, 0 < K & (0 < 1) ==> (1 < 2)]%N by lia.
split; first exact: all_sure_base (two_kinds_sure eps0 (ler0n _ K) proper).
  apply: (two_kinds_greedy eps0 (ler0n _ K) proper (score := fun _ => per_step _)); [lia|by []|].
  by case=> [|[|j]] // _; rewrite /per_step !draw_sure /= divr1 divff ?ltrDl // pnatr_eq0 -lt0n.
by rewrite (two_kinds_optimum eps0 (ler0n _ K) proper); [ring|lia|lia].
Qed.

Lemma greedy_iid_tight_limit_proof : greedy_iid_tight_limit.
Proof.
move=> R eps /[dup] eps0 /ltW ?; have positive : 0 < 2 + eps by rewrite addr_gt0.
rewrite ler_pdivlMr // ler_pdivrMr //; apply/andP; split.
  by apply: (le_by_gap (eps / 2)); [field|signs].
by apply: (le_by_gap (3 / 2 * eps + eps * eps)); [field|signs].
Qed.

Lemma greedy_examples_limit_proof : greedy_examples_limit.
Proof.
move=> R k eps /[dup] eps0 /ltW ?; rewrite -(ltr0n R) => /[dup] k0 /ltW ?.
rewrite divr_ge0 ?addr_ge0 // !ler_wpM2l ?addr_ge0 // lef_pV2 ?posrE ?addr_gt0 ?ltr01 //.
  by rewrite lerDl.
by rewrite lerD2r lerDl.
Qed.

(** * Lemma 3.6 *)

Section Identical.
Variables (R : realFieldType) (count : nat).
Notation I := (identical R count).

Let size_I : n I = count.
Proof. exact: size_nseq. Qed.

Let each j : (j < n I)%N -> I j = sure 1 1 2.
Proof. by rewrite size_I /option_at nth_nseq => ->. Qed.

Lemma identical_base : base_model I.
Proof. by apply: (@all_sure_base _ _ (fun=> 1) (fun=> 1%N) (fun=> 2%N)); split=> // j /each. Qed.
Let valid_I := base_valid identical_base.

Variables (last : nat) (last_gt0 : (0 < last)%N).

(** With nothing after time 1, the objective and the load at 1 are both the sum of x. *)
Lemma identical_objective x : (forall j t, (j < n I)%N -> (1 < t <= last)%N -> x j t = 0) ->
  objective I last x = \sum_(j <- options I) x j 1%N.
Proof.
move=> none; rewrite objectiveE (idle_cut (reward I) last_gt0 none) big_seq1.
by apply: eq_sum_options => j /each same; rewrite (base_reward identical_base) same mul1r.
Qed.

Lemma identical_load x : load I x 1 = \sum_(j <- options I) x j 1%N.
Proof. by rewrite loadE big_seq1; apply: eq_bigr => j _; rewrite service_tail0 ?mul1r. Qed.

Lemma identical_idle x : feasible I last x ->
  forall j t, (j < n I)%N -> (1 < t <= last)%N -> x j t = 0.
Proof.
move=> feas j t jn /andP[late tl]; apply: (x_expired feas); rewrite ?tl ?(ltnW late) //.
by rewrite each //= ltnNge late.
Qed.

Variable x : nat -> nat -> R.
Hypotheses (x0 : forall j t, 0 <= x j t) (only_first : forall j t, t != 1%N -> x j t = 0).
Hypothesis total : \sum_(j <- options I) x j 1%N = 1.

Let later k j t : (j < n I)%N -> (1 < t <= k)%N -> x j t = 0.
Proof. by move=> _ /andP[/gtn_eqF/negbT/only_first]. Qed.

Lemma identical_feasible : feasible I last x.
Proof.
split=> // [j t jn _|j jn|t /andP[t0 _]].
- by have [->|/only_first//] := eqVneq t 1%N; rewrite /has_variable /in_time each //= ltr01.
- rewrite usageE (sum_times_cut last_gt0) => [|t /(later jn)->]; last exact: mul0r.
  by rewrite big_seq1 each //= divr1 -total (@term_le_sum _ _ (x^~ 1%N)) ?mem_options.
by rewrite -total -identical_load load_idle //; apply: later.
Qed.

(** Any such x is optimal, and Algorithm 1 earns 1 unless all its coins x/2 show tails. *)
Lemma identical_earns : [/\ optimal I last x, objective I last x = 1 &
  value I (algorithm1 I last x) last = 1 - \prod_(j <- options I) (1 - x j 1%N / 2)].
Proof.
have feas := identical_feasible; have one := etrans (identical_objective (@later last)) total.
split=> //.
  split=> [|y /feasibleP other]; first exact/feasibleP.
  by rewrite one (identical_objective (identical_idle other)) -identical_load (load_row other).
have legal_P := legal_rounding I (algorithm1_rules I) (algorithm1_coin I last x).
have offered := ranking_offers_all I.
rewrite value_selected // identical_objective => [|j t jn /andP[late tl]]; last first.
  have range : (0 < t <= last)%N by rewrite tl ltnW.
  by rewrite selected_no_coin ?(ltnW late) // algorithm1_coinE // (@later last) ?late // !mul0r.
have at_first (G : seq nat -> state (seq nat) -> R) : mean_at I (algorithm1 I last x) 1 G =
    G [seq 2%N | _ <- options I] (State 0 [::] [::]).
  by rewrite /mean_at (@sure_expiries _ _ (fun=> 1) (fun=> 1%N) (fun=> 2%N)) //; split=> // j /each.
have pooled_j j : (j < n I)%N -> pooled I [seq 2%N | _ <- options I] 1 (State 0 [::] [::]) j.
  by move=> jn; rewrite /pooled /alive jn (nth_mkseq 0%N _ jn).
under eq_sum_options => j jn do rewrite selectedE // at_first.
have := missed (algorithm1_coin I last x) offered [seq 2%N | _ <- options I] 1 (State 0 [::] [::])
  (size (order (algorithm1_rules I) 1)).
rewrite take_size; cbv zeta; rewrite subrr add0r (perm_big _ (offered 1%N)) => <-.
rewrite /reached mul1r (perm_big _ (offered 1%N)); congr (_ - _); apply: eq_big_seq => j.
rewrite mem_options => jn; rewrite -(algorithm1_considered valid_I feas) // consideredE //.
by rewrite /chance_ready at_first /eligible /allowed pooled_j // each //= !mulr1 mul1r.
Qed.
End Identical.

(** The horizon is at least each service time, times the number of options. *)
Lemma base_horizon R (I : instance R) j row : base_model I -> (j < n I)%N ->
  row \in service (I j) -> (n I * row.1 <= horizon I)%N.
Proof.
case=> _ _ plain jn drawn; rewrite /horizon ifN; last first.
  by apply/allPn; exists j; rewrite ?mem_options //; have [_ -> _ _] := plain j jn.
apply: leq_trans (leq_addl _ _); apply: leq_mul => //.
by apply: leq_trans (largest_ge (map_f fst drawn)) (largest_ge _); apply/mapP; exists j;
  rewrite ?mem_options.
Qed.

Lemma algorithm1_tight_example_proof : algorithm1_tight_example.
Proof.
move=> R count some I; have base : base_model I := identical_base R count.
have size_I : n I = count by apply: size_nseq.
have long : (0 < horizon I)%N.
  apply: leq_trans (@base_horizon _ I 0 (1%N, 1) base _ _); rewrite ?size_I ?muln1 //.
  by rewrite /option_at nth_nseq some mem_head.
have nonzero : count%:R != 0 :> R by rewrite pnatr_eq0 -lt0n.
split=> // [|j jn].
  have [j t|j t /negbTE later||best one ->] :=
      @identical_earns R count _ long (spread_evenly R count).
  - exact: divr_ge0.
  - by rewrite /spread_evenly later mul0r.
  - by rewrite -mulr_suml sum_ones size_iota size_I divff.
  split=> //; rewrite /spread_evenly big_const_seq count_predT iter_mulr_1 size_iota size_I.
  by rewrite /on_identical; congr (_ - (_ - _) ^+ _); rewrite /=; field.
have [i t|i t /negbTE later||best one ->] := @identical_earns R count _ long (vertex R j).
- exact: ler0n.
- by rewrite /vertex later.
- by under eq_bigr do rewrite -[vertex _ _ _ _]mulr1; rewrite (sum_delta _ _ _ (fun=> 1)) jn mulr1.
split=> //; rewrite (bigD1_seq j) ?iota_uniq ?mem_options //= big1 => [|i]; rewrite /vertex /=.
  by rewrite eqxx mulr1 subKr.
by rewrite eq_sym => /negbTE->; rewrite mul0r subr0.
Qed.

(** * Lemma 3.7 *)

Section Types.
Variables (R : realFieldType) (m c : nat).
Hypotheses (m_gt0 : (0 < m)%N) (c_gt0 : (0 < c)%N).
Notation I := (typed R m c).
Notation S := (length_of c).
Notation type j := (j %/ c)%N.
Notation listed := (all (fun j => j < n I)%N).
Let E j := (S j + 2)%N.
Let share : R := 1 / c%:R.

Let size_I : n I = (m * c)%N.
Proof. by rewrite /n size_map size_iota. Qed.

Let each j : (j < n I)%N -> I j = typed_option R c j.
Proof. by rewrite size_I; apply: nth_mkseq. Qed.

Let type_lt j : (j < n I)%N = (type j < m)%N.
Proof. by rewrite size_I ltn_divLR. Qed.

Let S_gt0 j : (0 < S j)%N.
Proof. exact: expn_gt0. Qed.

Let c_neq0 : c%:R != 0 :> R.
Proof. by rewrite pnatr_eq0 -lt0n. Qed.

Let share01 : chance share.
Proof. by rewrite /chance /share div1r invr_ge0 subr_ge0 invf_le1 ?ler1n ?ltr0n. Qed.

Lemma typed_base : base_model I.
Proof.
split=> // [|j /each->//]; split=> // j /each->; split; rewrite /= ?S_gt0 ?ler01 ?addr0 //.
split=> // -[|[|t]] /=; rewrite ?ler01 ?lexx ?divr_ge0 //=.
  by rewrite ratio_le1 // ler_nat (leq_trans (leq_b1 _)).
by rewrite ler_wpM2r ?invr_ge0 // ler_nat; case: ltnP => // /ltnW->.
Qed.
Let valid_I := base_valid typed_base.

Let sure_service j : (j < n I)%N -> service (I j) = [:: (S j, 1)] /\ (0 < S j)%N.
Proof. by move/each->. Qed.

Let sure_stays j t : (j < n I)%N -> (2 <= t)%N -> stays I t j = (t.+1 < E j)%N%:R.
Proof.
rewrite /stays => /each->; case: t => [|[|t]] // _.
by rewrite /= invf_div mulrA divfK // sure_ratio.
Qed.

Let first_stays j : (j < n I)%N -> stays I 1 j = share.
Proof. by rewrite /stays => /each->; rewrite /= divr1 addn2 !ltnS S_gt0. Qed.

Let values plan : listed plan -> \sum_(j <- plan) first_value (I j) = (size plan)%:R.
Proof. by move/allP => known; rewrite -sum_ones; apply: eq_big_seq => j /known/each->. Qed.

(** Each type has c options. *)
Lemma type_count k : (k < m)%N -> count (fun j => type j == k) (options I) = c.
Proof.
move=> km; rewrite /options size_I -[RHS]mul1n -[1%N]/(nat_of_bool true) -km.
elim: (m) => // i IH; rewrite mulSnr iotaD count_cat IH.
rewrite (@eq_in_count _ _ (fun=> i == k)) => [|j]; last first.
  by rewrite mem_iota add0n -mulSnr -ltn_divLR // -leq_divRL // ltnS -eqn_leq => /eqP<-.
rewrite ltnS [(k <= i)%N]leq_eqVlt [k == i]eq_sym; case: eqP => [->|_].
  by rewrite count_predT size_iota ltnn mul1n.
by rewrite count_pred0 addn0.
Qed.

Definition types_in (A : seq nat) := [seq k <- iota 0 m | has (fun j => type j == k) A].

(** From time 2 on, no plan serves a type twice, *)
Lemma few_types may_wait k b A : listed A -> V I may_wait k 2 b A <= (size (types_in A))%:R.
Proof.
move=> known; have [|plan [_ part fine ->]] :=
  @V_by_plan _ _ may_wait _ _ _ typed_base sure_service sure_stays k 2 b A isT known.
  by apply/allP => j _; rewrite /E addn2 !ltnS.
rewrite values; last by apply/allP => j /part/(allP known).
rewrite ler_nat -(size_map (fun j => type j)); apply: uniq_leq_size => [|_ /mapP[j /part jA ->]].
  elim: plan (2 + b)%N (leq_addr b 2) fine {part} => //= j plan IH t late /andP[_ fine].
  rewrite (IH _ _ fine) ?andbT ?(leq_trans late) ?leq_addr //.
  apply/mapP => -[i /(schedule_alive fine)] + same; rewrite /E /length_of same.
  by rewrite addnC ltn_add2l ltnNge late.
by rewrite mem_filter mem_iota -type_lt (allP known) // !andbT; apply/hasP; exists j.
Qed.

(** and one option of each type can be served, in rising order. *)
Lemma all_types may_wait k A : (2 ^ m <= k.+1)%N -> listed A ->
  (size (types_in A))%:R <= V I may_wait k 2 0 A.
Proof.
move=> long known.
suff from_type d i : (i + d <= m)%N -> exists plan,
    [/\ uniq plan, all (fun j => (j \in A) && (i <= type j)%N) plan,
        on_schedule S (fun j => minn (E j) (2 + k)) (2 ^ i).+1 plan
      & size plan = size [seq k <- iota i d | has (fun j => type j == k) A]].
  have [plan [once part fine <-]] := from_type m 0%N (leqnn m).
  have {}part : {subset plan <= A} by move=> j /(allP part)/andP[].
  rewrite -values; last by apply/allP => j /part/(allP known).
  exact: (plan_le_V may_wait typed_base sure_service sure_stays).
elim: d i => [|d IH] i; first by exists [::].
rewrite -addSnnS => /[dup] inside /IH[plan [once /allP part fine same]].
have weaker : all (fun j => (j \in A) && (i <= type j)%N) plan.
  by apply/allP => j /part/andP[-> /ltnW].
rewrite /=; case: hasP => [[j jA /eqP its]|_]; last first.
  by exists plan; split=> //; apply: schedule_earlier fine; rewrite ltnS leq_exp2l.
exists (j :: plan); rewrite /= once jA its leqnn weaker same andbT; split=> //.
  by apply/negP => /part; rewrite its ltnn andbF.
have : (2 ^ i.+1 <= 2 ^ m)%N by rewrite leq_exp2l // (leq_trans _ inside) ?leq_addr.
have length : S j = (2 ^ i)%N by rewrite -its.
rewrite {1}/E length [(_.+1 + 2 ^ i)%N]addSn addnn -mul2n -expnS fine andbT expnS.
by move: (2 ^ i)%N (expn_gt0 2 i) (2 ^ m)%N long; lia.
Qed.

(** The mean number of types that survive time 1. *)
Lemma mean_types rest : listed rest -> survivors I 1 rest (fun A => (size (types_in A))%:R) =
  \sum_(k <- iota 0 m) (1 - (1 - share) ^+ count (fun j => type j == k) rest).
Proof.
move=> /allP known; rewrite /survivors (@flips_eq_in _ _ (fun=> share))
  => [|j /known/first_stays//].
have law := lawful_flips (fun=> share01) rest.
under (mean_eq law) do rewrite -sum_ones big_filter big_mkcond.
rewrite (mean_sum law); apply: eq_bigr => k _.
rewrite (mean_eq law (g := fun A => 1 - (~~ has (fun j => type j == k) A)%:R)) => [|A]; last first.
  by case: has; rewrite ?subr0 ?subrr.
rewrite (meanB law) (mean_const law) flips_none // -iter_mulr_1 -big_const_seq [in RHS]big_mkcond.
by congr (_ - _); apply: eq_bigr => j _; case: ifP; rewrite ?mul1r ?mul0r ?subr0.
Qed.

Lemma mean_types_after j : (j < n I)%N ->
  1 + survivors I 1 [seq i <- options I | i != j] (fun A => (size (types_in A))%:R) =
  typed_optimum R m c.
Proof.
move=> jn; rewrite mean_types ?listed_filter ?listed_options // -rem_filter ?iota_uniq //.
pose q := (1 - share) ^+ c; pose r := (1 - share) ^+ (c - 1).
rewrite (@eq_sum_options _ _ _ (fun k => 1 * (1 - q) + (type j == k)%:R * (q - r))) => [|k km].
  rewrite big_split /= -mulr_suml sum_ones size_iota (sum_delta _ _ _ (fun=> _)) -type_lt jn.
  by rewrite /typed_optimum -/share -/q -/r /=; clearbody q r; ring.
rewrite count_rem type_count // mem_options jn /=.
by case: eqP => _; rewrite ?subn0 -/q -/r /=; clearbody q r; ring.
Qed.

Lemma typed_value may_wait last : (2 ^ m <= last)%N -> optimum I may_wait last =
  typed_optimum R m c.
Proof.
case: last => [|k long]; first by rewrite leqNgt expn_gt0.
have part rest C : listed rest -> subseq C rest -> listed C.
  by move=> /allP known /mem_subseq sub; apply/allP => j /sub/known.
have known := listed_options I; have others j := listed_filter (fun i => i != j) known.
have start j : (j < n I)%N -> worth I (V I may_wait k 2) 1 (options I) (Some j) =
    1 + survivors I 1 [seq i <- options I | i != j] (V I may_wait k 2 (S j).-1).
  by move=> jn; rewrite /worth (base_reward typed_base) each // draw_sure.
have n0 : (0 < n I)%N by rewrite type_lt div0n.
apply/le_anti/andP; split; last first.
  apply: le_trans (worth_le_V I k (a := Some 0%N) _); last by rewrite actionsP mem_options.
  rewrite start // -(mean_types_after n0) lerD2l /length_of div0n.
  by apply: (survivors_le typed_base) => C /(part _ _ (others _)); apply: all_types.
apply: (V_at_most typed_base) => -[j|_].
  rewrite actionsP mem_options => jn; rewrite start // -(mean_types_after jn) lerD2l.
  by apply: (survivors_le typed_base) => C /(part _ _ (others _)); apply: few_types.
apply: le_trans (survivors_le typed_base _ (fun C sub => few_types _ _ _ (part _ _ known sub))) _.
rewrite mean_types // (@eq_sum_options _ _ _ (fun=> 1 * (1 - (1 - share) ^+ c))) => [|i im].
  rewrite -mulr_suml sum_ones size_iota /typed_optimum -/share.
  move: (_ ^+ c) (_ ^+ (c - 1)) (power_chance (chanceC share01) c).1
    (power_chance (chanceC share01) (c - 1)).2 => q r q0 r1.
  by apply: (le_by_gap _ _ (addr_ge0 q0 r1)); ring.
by rewrite type_count // mul1r.
Qed.

(** ** The LP *)

Lemma sum_by_type (F : nat -> R) :
  \sum_(j <- options I) F (type j) / c%:R = \sum_(k <- iota 0 m) F k.
Proof.
transitivity (\sum_(j <- options I) \sum_(k <- iota 0 m) (type j == k)%:R * (F k / c%:R)).
  by apply: eq_sum_options => j; rewrite sum_delta type_lt => ->; rewrite mul1r.
rewrite exchange_big; apply: eq_sum_options => k km; rewrite -mulr_suml -natr_sum.
by rewrite -big_mkcond sum1_count type_count // mulrC divfK.
Qed.

Lemma sum_typed_x last j (F : nat -> R) :
  \sum_(t <- times last) F t * typed_x R c j t = (S j <= last)%N%:R * F (S j) / c%:R.
Proof.
under eq_bigr do rewrite /typed_x mulrCA.
by rewrite (sum_delta _ _ _ (fun t => F t / c%:R)) S_gt0 mulrA.
Qed.

Lemma typed_feasible last : feasible I last (typed_x R c).
Proof.
have alive_then j : (j < n I)%N -> share <= survival (I j) (S j).
  by move/each->; rewrite /= addn2 ltnS leqnSn; case: ifP => // _; apply: chance_le1.
have share0 : 0 < share by rewrite divr_gt0 ?ltr0n ?ltr01.
split=> // [j t _ _|j t jn _|j jn|t _]; first exact: divr_ge0.
- rewrite /typed_x; case: eqP => [<-|_]; last by rewrite mul0r.
  by rewrite /has_variable (lt_le_trans share0) ?alive_then // /in_time each //= S_gt0.
- rewrite usageE; under eq_bigr do rewrite mulrC.
  rewrite sum_typed_x mulrAC ratio_le1 ?divr_ge0 //; apply: le_trans (alive_then j jn).
  by rewrite ler_wpM2r ?invr_ge0 ?bool_le1.
pose running k : R := (2 ^ k <= t)%N%:R * (t - 2 ^ k < 2 ^ k)%N%:R.
rewrite loadE exchange_big (@eq_sum_options _ _ _ (fun j => running (type j) / c%:R)) => [|j jn].
  suff : \sum_(k <- iota 0 m) running k <= (t < 2 ^ m)%N%:R.
    by rewrite sum_by_type => /le_trans->; rewrite ?bool_le1.
  elim: (m) => [|i IH]; first by rewrite big_nil.
  rewrite -[in iota _ _]addn1 iotaD big_cat big_seq1 /=; apply: le_trans (lerD IH (lexx _)) _.
  by rewrite /running -natrM -natrD ler_nat expnS add0n; move: (2 ^ i)%N; lia.
by rewrite sum_typed_x /service_tail each // draw_sure.
Qed.

Lemma typed_objective : objective I (horizon I) (typed_x R c) = m%:R.
Proof.
rewrite objectiveE exchange_big -[in RHS](size_iota 0 m) -sum_ones -(sum_by_type (fun=> 1)).
apply: eq_sum_options => j jn; rewrite sum_typed_x (base_reward typed_base) each //.
rewrite (leq_trans _ (@base_horizon _ I j (S j, 1) typed_base jn _)) ?mul1r //.
  by rewrite leq_pmull // (leq_trans _ jn).
by rewrite each // mem_head.
Qed.
End Types.

Lemma lp_gap_example_proof : lp_gap_example.
Proof.
move=> R m c may_wait last m0 c0 long; split.
- exact: typed_base.
- exact/feasibleP/typed_feasible.
- exact: typed_objective.
- exact: typed_value.
Qed.

(** * The limits of both *)

Lemma power_near_exp (R : realType) (y : R) k : chance y ->
  0 <= expR (- (k%:R * y)) - (1 - y) ^+ k <= k%:R * y ^+ 2.
Proof.
move=> y01; have [y0 y1] := y01.
have below (z : R) : 0 <= 1 + z -> (1 + z) ^+ k <= expR (k%:R * z).
  move=> z1; have := @product_le_exp R (nseq k 0%N) (fun=> z) (fun _ _ => z1).
  by rewrite !big_nseq iter_mulr_1 iter_addr_0 mulr_natl.
rewrite subr_ge0 -mulrN below // mulrN /=.
have e1 : expR (- (k%:R * y)) <= 1 by rewrite -[X in _ <= X]expR0 ler_expR oppr_le0 mulr_ge0.
have close : expR (- (k%:R * y)) * (1 - y ^+ 2) ^+ k <= (1 - y) ^+ k.
  rewrite (_ : 1 - y ^+ 2 = (1 - y) * (1 + y)); last by ring.
  rewrite exprMn expRN ler_pdivrMl ?expR_gt0 // mulrC ler_wpM2r ?exprn_ge0 //.
  by rewrite below // addr_ge0.
apply: le_trans (lerB (lexx _) close) _; apply: le_trans (bernoulli (power_chance y01 2) k).
by rewrite -[X in X - _]mulr1 -mulrBr ler_piMl // (power_chance (chanceC (power_chance y01 2)) k).2.
Qed.

Lemma algorithm1_tight_limit_proof : algorithm1_tight_limit.
Proof.
move=> R count some; have nonzero : count%:R != 0 :> R by rewrite pnatr_eq0 -lt0n.
have := power_near_exp count (inverse_chance R (2 * count)); rewrite natrM.
have -> : count%:R * (1 / (2 * count%:R)) = 1 / 2 :> R by field.
have -> : count%:R * (1 / (2 * count%:R)) ^+ 2 = 1 / (4 * count%:R) :> R by field.
by rewrite /on_identical opprB [1 - _ + _]addrC subrKA.
Qed.

Lemma lp_gap_limit_proof : lp_gap_limit.
Proof.
move=> R m c m0 c0; have share01 := inverse_chance R c.
have [m_neq0 c_neq0] : m%:R != 0 :> R /\ c%:R != 0 :> R by rewrite !pnatr_eq0 -!lt0n.
have := power_near_exp c share01; rewrite expr2 [c%:R * (_ * _)]mulrA.
rewrite [c%:R * _]mulrC divfK // [1 * (_ / _)]mul1r /typed_optimum.
move: (expR _) (_ ^+ c) (_ ^+ (c - 1)) (power_chance (chanceC share01) c)
  (power_chance (chanceC share01) (c - 1)) => e q r [q0 q1] [r0 r1] /andP[above near].
have -> : (2 - r + (m%:R - 1) * (1 - q)) / m%:R - (1 - e) = (1 - r + q) / m%:R + (e - q) by field.
rewrite addr_ge0 ?divr_ge0 ?(addr_ge0 r1) //= lerD // ler_wpM2r ?invr_ge0 //.
by apply: (le_by_gap _ _ (addr_ge0 r0 q1)); ring.
Qed.

(** * Example A.1 *)

Section Clairvoyant.
Variables (R : realFieldType) (count : nat) (may_wait : nat -> bool).
Hypothesis two : (2 <= count)%N.
Notation I := (example_A_1 R count).
Notation listed := (all (fun j => j < n I)%N).

Let size_I : n I = count.
Proof. exact: size_nseq. Qed.

Let each j : (j < n I)%N ->
  I j = Option 1 [:: (1%N, 1 / 2); (count, 1 / 2)] (fun t => (t < count)%N%:R) None 1 1 [::].
Proof. by rewrite size_I /option_at nth_nseq => ->. Qed.

Lemma online_base : base_model I.
Proof.
split=> // [|j /each->]; last by rewrite /= two.
split=> // j /each->; have [_ _ expiry _ _] := @sure_is_valid R 1 1 count ler01 isT (ltnW two).
by split; rewrite //= ?(ltnW two) ?divr_ge0 ?ler01 //; field.
Qed.

(** With s times left, the k-th start needs k - 1 short services. *)
Let W s : R := 2 - 2 / 2 ^+ s.

Let W0 : W 0 = 0.
Proof. by rewrite /W divr1 subrr. Qed.

Let WS s : W s.+1 = 1 + W s / 2.
Proof.
rewrite /W exprS; move: (2 ^+ s) (@expf_neq0 R 2 s (lt0r_neq0 (ltr0Sn R 1))) => y y0.
by field.
Qed.

Let W_rises s : W s <= W s.+1.
Proof.
by rewrite lerB // ler_wpM2l // lef_pV2 ?posrE ?exprn_gt0 // exprS ler_peMl ?exprn_ge0 ?ler1n.
Qed.

Lemma online_value k t b rest : uniq rest -> listed rest -> (t < count)%N ->
  (count - t <= minn k (size rest))%N -> V I may_wait k t b rest = W (count - t - b).
Proof.
elim: k t b rest => [|k IH] t b rest once known early enough; first by lia.
have next b' l : uniq l -> listed l -> (count - t.+1 <= size l)%N ->
    survivors I t l (V I may_wait k t.+1 b') = W (count - t.+1 - b').
  move=> ? known' ?; rewrite /survivors (@flips_sure _ _ (fun=> t.+1 < count)%N); last first.
    by move=> j /(allP known')/each same; rewrite /stays same sure_ratio.
  case: ltnP => [lives|/eqP->]; last by rewrite filter_pred0 V_nil.
  by rewrite filter_predT IH //; lia.
have many : (count - t.+1 < size rest)%N by lia.
rewrite -(subnSK early); case: b => [|b]; last by rewrite [LHS]next // ltnW.
have start j : j \in rest -> worth I (V I may_wait k t.+1) t rest (Some j) = W (count - t.+1).+1.
  move=> can; rewrite /worth (base_reward online_base) each ?(allP known) // drawE big_cons
    big_seq1.
  have others : (count - t.+1 <= size [seq i <- rest | i != j])%N.
    by rewrite -rem_filter // size_rem // -ltnS (leq_trans many) // leqSpred.
  rewrite !next ?filter_uniq ?listed_filter //= subn0 (_ : _ - count.-1 = 0)%N; last by lia.
  by rewrite W0 WS; ring.
apply/le_anti/andP; split.
  apply: (V_at_most online_base) => -[j|_]; first by rewrite actionsP => /start->.
  by rewrite [X in X <= _]next 1?ltnW // !subn0.
have can := mem_nth 0%N many; rewrite subn0 -(start _ can).
by apply: worth_le_V; rewrite actionsP.
Qed.

Lemma online_optimum last : (count <= last)%N -> optimum I may_wait last = 2 - 4 / 2 ^+ count.
Proof.
move=> long; rewrite /optimum online_value ?iota_uniq ?listed_options ?size_iota ?size_I //;
  last by lia.
rewrite subn0 subn1 /W -[in RHS](ltn_predK two) exprS.
by move: (2 ^+ _) (@expf_neq0 R 2 count.-1 (lt0r_neq0 (ltr0Sn R 1))) => y y0; field.
Qed.

(** The clairvoyant DM serves up to n - 2 short options, and then any other. *)
Lemma foreseen_optimum last short : (count <= last)%N -> subseq short (iota 0 count) ->
  1 + (size short)%:R * (1 - 2 / count%:R) <= optimum (foreseen R count short) may_wait last.
Proof.
move=> long part; pose S j := if j \in short then 1%N else count.
have size_J : n (foreseen R count short) = count by rewrite /n size_map size_iota.
have sure_J : all_sure (foreseen R count short) (fun=> 1) S (fun=> count).
  split=> // j; rewrite size_J => jn; split=> //; first exact: nth_mkseq.
  by rewrite /S; case: ifP => // _; apply: ltnW.
pose early := take (count - 2) short.
have few : size early = minn (count - 2) (size short) by rewrite size_take /minn.
have /allPn[j] : ~~ all (mem early) (iota 0 count).
  by apply/negP => /allP/(uniq_leq_size (iota_uniq _ _)); rewrite size_iota few; lia.
rewrite mem_iota => /= jn other.
apply: le_trans (@plan_le_optimum _ _ _ _ _ sure_J may_wait last (rcons early j) _ _ _).
- have c0 : 0 < count%:R :> R by rewrite ltr0n ltnW.
  rewrite sum_ones size_rcons (mulrS _ (size early)) lerD2l -(ler_pM2r c0) -mulrA mulrBl mul1r.
  rewrite divfK ?gt_eqF //.
  rewrite -natrB // -!natrM ler_nat few; have := size_subseq part; rewrite size_iota => fewer.
  by case: (leqP (count - 2) (size short)) => _; [rewrite mulnC|]; rewrite leq_mul ?leq_subr.
- by rewrite rcons_uniq other take_uniq // (subseq_uniq part) ?iota_uniq.
- by rewrite all_rcons size_J jn; apply/allP => i /mem_take/(mem_subseq part); rewrite mem_iota.
have room : (1 + size early < minn count last.+1)%N by rewrite few; lia.
by apply: schedule_units => // i /mem_take is_short; rewrite /S is_short ltnW.
Qed.

Lemma mean_heads (p : R) l : chance p -> flips (fun=> p) l (fun C => (size C)%:R) = (size l)%:R * p.
Proof.
move=> p01; elim: l => [|j l IH]; first by rewrite mul0r.
have law := lawful_flips (fun=> p01) l; rewrite flips_cons.
rewrite (mean_eq law (fun C => mulrS 1 (size C))) (meanD law) (mean_const law) IH /= mulrS.
by move: (_%:R) => s; ring.
Qed.

Lemma clairvoyant_value last : (count <= last)%N -> count%:R / 2 <=
  clairvoyant R count may_wait last.
Proof.
move=> long; have half := inverse_chance R 2;
  have law := lawful_flips (fun=> half) (iota 0 count).
apply: le_trans (flips_le_on (fun=> half) (fun short => @foreseen_optimum last short long)).
rewrite (meanD law) (mean_const law) (meanZr law) mean_heads // size_iota.
have nonzero : count%:R != 0 :> R by rewrite pnatr_eq0 -lt0n ltnW.
by apply: (le_by_gap 0) => //; field.
Qed.
End Clairvoyant.

Lemma clairvoyant_gap_proof : clairvoyant_gap.
Proof.
move=> R count may_wait last /andP[two long] /=; rewrite online_optimum //.
split; [exact: online_base|by []| |exact: clairvoyant_value].
by rewrite gerDl oppr_le0; signs.
Qed.

(** * The reduction from knapsack *)

Lemma knapsack_reduction_repaired_proof : knapsack_reduction_repaired.
Proof.
move=> R items C may_wait last /(all_nthP (0, 0%N)) proper long best item packs.
pose S j := (item j).2; pose E j := (C - S j + 1)%N.
have size_I : n (from_knapsack items C) = size items by apply: size_map.
have sure_I : all_sure (from_knapsack items C) (fun j => (item j).1) S E.
  split=> // j; rewrite size_I => jn; have /and3P[v0 S0 short] := proper j jn.
  by split=> //; [apply: nth_map|rewrite /E addn1 ltnS subn_gt0].
split=> [plan /and3P[once known light]|].
  rewrite sumE; apply: (plan_le_optimum sure_I); rewrite ?size_I //.
  have : (1 + sumn (map S plan) <= maxn 1 C)%N by move: light; rewrite -/S; lia.
  elim: plan {1 3}1%N known {once light} => //= j plan IH t /andP[/proper/andP[_] + known] room.
  by rewrite IH -?addnA // andbT /E -/(item j) -/(S j); lia.
have [plan [once known fine same]] := optimum_by_plan sure_I may_wait last.
exists plan; rewrite ?sumE // /packs once -size_I known /= -/S.
suff ends t : (0 < t)%N -> on_schedule S E t plan -> (t + sumn (map S plan) <= maxn t C)%N.
  by have := ends 1%N isT fine; lia.
elim: plan t {once known same fine} => [|j plan IH] t t0 /=; first by lia.
by case/andP => + /(IH _ (ltn_addr _ t0)); rewrite /E; lia.
Qed.
