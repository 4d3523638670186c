(** The family against Theorem 3.9. In each round the risky option is offered first, and takes the
    DM from the good one. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements DeadlineStatements Rationals.
From SSX Require Import Sums Numerals Lotteries Instances Runs Feasible Marginals Horizon Flips.
From SSX Require Import Rounding Pool Tuning Duality OneOffer InOrder Shortfall.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Lemma round_ge2 k : (2 <= round k)%N.
Proof. by rewrite /round; have := expn_gt0 2 k; move: (2 ^ k)%N => power; lia. Qed.

(** A round begins just as a long service from the round before ends. *)
Lemma rounds_apart k l : (k < l)%N -> (2 * round k < round l)%N.
Proof.
rewrite -(@leq_exp2l 2) // expnS /round; have := expn_gt0 2 k.
by move: (2 ^ k)%N (2 ^ l)%N => a b; lia.
Qed.

Lemma round_inj k l : (round k == round l) = (k == l).
Proof. by case: (ltngtP k l) => [/rounds_apart|/rounds_apart|->]; lia. Qed.

Section Crowding.
Variables (R : realFieldType) (rare slight : R) (K : nat).
Hypotheses (rare0 : 0 < rare) (rare1 : 0 < 1 - rare) (slight0 : 0 <= slight).
Hypotheses (small : 0 <= 1 - rare - 2 * slight) (K0 : (0 < K)%N).
Notation I := (crowding rare slight K).
Notation x := (crowding_x rare slight K).
Notation when := (offered_at K).
Notation p j := (survival (I j)).
Notation last := (horizon I).
Notation how := (by_value_rules I).
Let rare_ge0 := ltW rare0.
Let rare_le1 := ltW rare1.

(** * The options *)

Lemma crowding_n : n I = (K.+1 + K)%N.
Proof. by rewrite /n /listed /crowding size_cat size_nseq size_mkseq. Qed.

Lemma good_at j : (j <= K)%N -> I j = good rare K.
Proof. by move=> jK; rewrite /option_at /listed /crowding nth_cat size_nseq nth_nseq ltnS jK. Qed.

Lemma risky_at k : (k < K)%N -> I (K + k).+1 = risky rare slight k.
Proof.
move=> kK; rewrite /option_at /listed /crowding nth_cat size_nseq ltnS ltnNge leq_addr.
by rewrite subSS addKn nth_mkseq.
Qed.

Lemma when_good k : (k < K)%N -> when k.+1 = round k.
Proof. by rewrite /offered_at => ->. Qed.

Lemma when_risky k : when (K + k).+1 = round k.
Proof. by rewrite /offered_at ltnNge leq_addr addKn. Qed.

Variant kind : nat -> an_option R -> nat -> Prop :=
| First : kind 0 (good rare K) 1
| Good k of (k < K)%N : kind k.+1 (good rare K) (round k)
| Risky k of (k < K)%N : kind (K + k).+1 (risky rare slight k) (round k).

Lemma kindP j : (j < n I)%N -> kind j (I j) (when j).
Proof.
rewrite crowding_n; case: j => [_|k kn]; first by rewrite good_at //; constructor.
case: (ltnP k K) => [kK|Kk]; first by rewrite good_at // when_good //; constructor.
by rewrite -(subnKC Kk) when_risky risky_at; [constructor|]; lia.
Qed.

Lemma lasts_round (a : R) k : lasts a (round k) = a.
Proof. by rewrite /lasts leqNgt round_ge2. Qed.

Lemma when_gt0 j : (0 < when j)%N.
Proof. by case: j => // j; apply/ltnW/round_ge2. Qed.

Lemma good_in_time k : (k < K)%N -> (round k < 2 * round K.-1)%N.
Proof.
by have := round_ge2 K.-1; case: (ltngtP k K.-1) => [/rounds_apart||->]; lia.
Qed.

Lemma crowding_valid : valid I.
Proof.
have falls (a : R) t : 0 <= a -> 0 <= 1 - a -> 0 <= lasts a t.+1 <= lasts a t.
  by rewrite subr_ge0 => a0 a1; case: t => [|[|t]]; rewrite /lasts /= ?ler01 ?a0 ?lexx.
have rest : 0 <= 1 - slight.
  by apply: (le_by_gap (1 - rare - 2 * slight + rare + slight)); [ring|signs].
split=> // j /kindP[|k _|k _]; split; rewrite /= ?ler01 ?addr0 ?slight0 ?rest ?andbT //.
- by split=> // t; apply: falls.
- by split=> // t; apply: falls.
- by rewrite addrC subrK.
by split=> // t; apply: falls; rewrite // subKr.
Qed.
Let valid_I := crowding_valid.

Lemma crowding_model : deadline_model I.
Proof. by split=> //; [split=> // j /kindP[]|move=> j /kindP[]]. Qed.

Lemma crowding_positive : positive_options I.
Proof.
have lives (a : R) t : 0 < a -> 0 < lasts a t by rewrite /lasts; case: ifP; rewrite ?ltr01.
by move=> j /kindP[|k _|k _]; (split=> [|t]; last exact: lives); rewrite /= ?ltr01.
Qed.

Lemma released j : (release (I j) <= 1)%N.
Proof. by case: (ltnP j (n I)) => [/kindP[]|past] //; rewrite /option_at nth_default. Qed.

Lemma alive_when j : (j < n I)%N -> 0 < p j (when j).
Proof. by case/kindP => [|k _|k _]; rewrite /= ?lasts_round //; apply: ltr01. Qed.

Lemma before_deadline j : (j < n I)%N -> (when j < odflt 0 (deadline (I j)))%N.
Proof.
by case/kindP => [|k /good_in_time|k _] //=; have := round_ge2 K.-1; lia.
Qed.

Lemma deadline_early j : (j < n I)%N -> (odflt 0 (deadline (I j)) <= last)%N.
Proof.
move=> jn; rewrite /horizon ifT; last by apply/allP => i /[!mem_options] /kindP[].
by apply/largest_ge/mapP; exists j; rewrite ?mem_options.
Qed.

Lemma when_early j : (j < n I)%N -> (when j <= last)%N.
Proof. by move=> jn; apply: leq_trans (ltnW (before_deadline jn)) (deadline_early jn). Qed.

Lemma ended i j : (i < n I)%N -> (j < n I)%N -> (when i < when j)%N ->
  service_tail I i (when j - when i) = 0.
Proof.
have apart k l : (round k < round l -> round l - round k < (round k).+1 = false)%N.
  by case: (ltngtP k l) => [/rounds_apart|/rounds_apart|->]; lia.
have quick a b : (a < b -> b - a < 1 = false)%N by lia.
move=> i_n jn; rewrite /service_tail drawE; case: (kindP i_n) => [|k _|k _].
- by move=> sooner; rewrite big_seq1 quick // mulr0.
- by move=> sooner; rewrite big_seq1 quick // mulr0.
case: (kindP jn) => [|l _|l _] sooner; first by have := round_ge2 k; lia.
all: by rewrite big_cons big_seq1 quick // apart // !mulr0 addr0.
Qed.

(** The reward of a start at t: at most this, and just this before the deadline. *)
Definition prize j : R := if (j <= K)%N then 1 else 2 * slight.

Lemma prize_risky k : prize (K + k).+1 = 2 * slight.
Proof. by rewrite /prize ltnNge leq_addr. Qed.

Lemma rewardE j t : (j < n I)%N -> (0 < t)%N ->
  reward I j t = (t < odflt 0 (deadline (I j)))%N%:R * prize j.
Proof.
move=> jn t0; rewrite /reward /value_at.
case: (kindP jn) => [|k kK|k _]; rewrite [deadline _]/=; cbv iota; rewrite drawE.
- by rewrite big_seq1 /= addn1 /prize /=; ring.
- by rewrite big_seq1 /= addn1 /prize kK; ring.
rewrite prize_risky big_cons big_seq1 /= addn1.
by rewrite (_ : (t + _ <= _)%N = false) /=; [ring|lia].
Qed.

(** A sum over the options, kind by kind. *)
Lemma sum_kinds (F : nat -> R) a b : (forall k, (k < K)%N -> F k.+1 = a) ->
  (forall k, (k < K)%N -> F (K + k).+1 = b) -> \sum_(j <- options I) F j = F 0%N + K%:R * (a + b).
Proof.
have same m c : (forall k, (k < K)%N -> F (m + k)%N = c) -> \sum_(j <- iota m K) F j = K%:R * c.
  move=> each; rewrite -[m]addn0 iotaDl big_map (eq_sum_options each).
  by rewrite -{1}[K]subn0 -/(index_iota 0 K) sumr_const_nat subn0 mulr_natl.
move=> goods riskies; rewrite /options crowding_n addSn /= big_cons iotaD big_cat /=.
by rewrite (same 1%N a) // (same _ b) // mulrDr.
Qed.

(** The objective of a point that has its entries where x does. *)
Lemma objective_kinds y a b : scheduled I when y ->
  (forall k, (k < K)%N -> y k.+1 (round k) = a) ->
  (forall k, (k < K)%N -> y (K + k).+1 (round k) = b) ->
  objective I last y = y 0%N 1%N + K%:R * (a + 2 * slight * b).
Proof.
move=> only goods riskies; rewrite (objective_when when_gt0 only when_early).
rewrite (@eq_sum_options _ _ _ (fun j => prize j * y j (when j))) => [|j jn]; last first.
  by rewrite rewardE ?when_gt0 // before_deadline // mul1r.
rewrite (@sum_kinds _ a (2 * slight * b)) => [|k kK|k kK]; first by rewrite mul1r.
  by rewrite when_good // goods // /prize kK mul1r.
by rewrite when_risky riskies // prize_risky.
Qed.

(** * x is optimal *)

Lemma x_scheduled : scheduled I when x.
Proof. by move=> j t _ _; rewrite /crowding_x => /negbTE->. Qed.

Lemma x_when j : x j (when j) = p j (when j).
Proof. by rewrite /crowding_x eqxx. Qed.

Lemma x_at_least0 j t : 0 <= x j t.
Proof. by rewrite /crowding_x; case: ifP => // _; apply: survival_ge0. Qed.

(** Who is offered in round k. *)
Lemma in_round i k : (i < n I)%N -> (k < K)%N ->
  (when i == round k) = (i == k.+1) || (i == (K + k).+1).
Proof. by case/kindP => [|l lK|l lK] kK; rewrite ?round_inj; have := round_ge2 k; lia. Qed.

Lemma at_first i : (i < n I)%N -> (when i == 1%N) = (i == 0%N).
Proof. by case/kindP => // l _; have := round_ge2 l; lia. Qed.

Lemma x_in_round k : (k < K)%N -> \sum_(i <- options I) x i (round k) = 1.
Proof.
move=> kK; rewrite (@eq_sum_options _ _ _
  (fun i => (k.+1 == i)%:R * rare + ((K + k).+1 == i)%:R * (1 - rare))) => [|i i_n].
  rewrite big_split !sum_delta crowding_n (_ : (0 <= k.+1 < _)%N = true); last by lia.
  by rewrite (_ : (0 <= _ < _)%N = true) /=; [ring|lia].
rewrite /crowding_x eq_sym in_round //; case: (eqVneq i k.+1) => [->|_].
  by rewrite good_at // (_ : (K + k).+1 == _ = false) /= ?lasts_round; [ring|lia].
by case: (eqVneq i (K + k).+1) => [->|_]; rewrite ?risky_at //= ?lasts_round; ring.
Qed.

Lemma x_feasible : feasible I last x.
Proof.
split=> // [j t _ _|j t jn _|j jn|t _]; first exact: x_at_least0.
- rewrite /crowding_x; case: eqP => // ->; case/negP.
  rewrite /has_variable (leq_trans (released j) (when_gt0 j)) alive_when // /in_time.
  by have := before_deadline jn; case: deadline => // D /ltnW.
- rewrite usageE; under eq_bigr do rewrite mulrC.
  rewrite (sum_when when_gt0 _ _ x_scheduled jn) when_early // mul1r x_when mulVf //.
  exact/lt0r_neq0/alive_when.
apply: (load_when valid_I when_gt0 ended _ x_scheduled x_at_least0) => j.
case/kindP => [|k /x_in_round->|k /x_in_round->] //.
rewrite (@sum_kinds _ 0 0) => [|k kK|k kK]; first by rewrite addr0 mulr0 addr0 (x_when 0) good_at.
  by rewrite /crowding_x when_good // ltn_eqF // round_ge2.
by rewrite /crowding_x when_risky ltn_eqF // round_ge2.
Qed.

Lemma x_objective : objective I last x = 1 + K%:R * (rare + 2 * slight * (1 - rare)).
Proof.
rewrite (@objective_kinds _ rare (1 - rare) x_scheduled) => [|k kK|k kK].
- by rewrite (x_when 0) good_at.
- by rewrite -when_good // x_when good_at // when_good //= lasts_round.
- by rewrite -when_risky x_when risky_at // when_risky /= lasts_round.
Qed.

(** Each option's row is priced at what it earns late, and time 1 at what is gained by being early. *)
Lemma x_optimal : optimal I last x.
Proof.
pose late j := if (j <= K)%N then rare else 1 - rare.
have late0 j : 0 < late j by rewrite /late; case: ifP.
have prize0 j : 0 <= prize j by rewrite /prize; case: ifP => _; signs.
have last0 : (1 <= 1 < 1 + last)%N by apply: (@when_early 0); rewrite crowding_n.
have survives j : (j < n I)%N -> p j = lasts (late j).
  by rewrite /late; case/kindP => [|k ->|k _] //; rewrite ltnNge leq_addr.
apply: (@optimal_by_prices _ _ _ (fun j => prize j * late j) (fun t => (1%N == t)%:R * (1 - rare)) 0).
- by move=> j _; apply/mulr_ge0/ltW.
- by move=> t _; apply: mulr_ge0.
- exact: eqxx.
- move=> j t jn /andP[t0 _] _; rewrite rewardE //.
  apply: le_trans (chance_shrinks (chance_bool _) (prize0 j)) _.
  rewrite /cost mul0r addr0 sumE survives //.
  rewrite (@eq_sum_times _ _ _ (fun u => (1%N == u)%:R * ((t <= 1)%N%:R * (1 - rare)))); last first.
    move=> u _; case: eqP => [<-|_]; last by rewrite !mul0r; case: ifP.
    by case: t t0 => [|[|t]] // _; rewrite /= ?service_tail0 //; ring.
  rewrite sum_delta last0 mul1r /lasts; case: (t <= 1)%N; last first.
    by rewrite mul0r addr0 mulfK // lt0r_neq0.
  rewrite divr1 mul1r /prize /late; case: ifP => _; first by apply: (le_by_gap 0) => //; ring.
  by apply: (le_by_gap (1 - rare - 2 * slight + 2 * slight * (1 - rare))); [ring|signs].
- exact/feasibleP/x_feasible.
rewrite x_objective /total_price !sumE sum_delta last0.
rewrite (@sum_kinds _ rare (2 * slight * (1 - rare))) => [|k kK|k kK].
- by apply: (le_by_gap 0) => //; rewrite /prize /late /=; ring.
- by rewrite /prize /late kK mul1r.
- by rewrite prize_risky /late ltnNge leq_addr.
Qed.

(** * What a rounding earns, if it ranks by value *)

Lemma by_value_offers_all : offers_all I how.
Proof. by move=> t; apply/permPl/perm_sort. Qed.
Let all_offered := by_value_offers_all.

Lemma higher_before t i j : (i < n I)%N -> (j < n I)%N -> first_value (I j) < first_value (I i) ->
  (i \in before how t j) && (j \notin before how t i).
Proof.
rewrite -!(mem_order all_offered t) => il jl higher; rewrite /before !in_take //.
suff : (index i (order how t) < index j (order how t))%N by lia.
rewrite ltnNge; move: higher; rewrite ltNge; apply: contra.
apply: (sorted_leq_index (leT := fun i j => first_value (I j) <= first_value (I i))) => //.
- by move=> a b c ab bc; apply: le_trans ab.
- by apply: sort_sorted => a b; apply: le_total.
Qed.

Section Coins.
Variables (coin : nat -> nat -> R) (for_good for_risky : R).
Hypothesis one_offer : scheduled I when coin.
Hypothesis coins : forall j, (j < n I)%N ->
  clip (coin j (when j)) = if (j <= K)%N then for_good else for_risky.
Let chosen := selected_when valid_I when_gt0 ended all_offered one_offer erefl released.

Lemma no_rival t i : (i < n I)%N -> (0 < t)%N -> when i != t -> 1 - p i t * clip (coin i t) = 1.
Proof. by move=> i_n t0 other; rewrite one_offer 1?eq_sym // clip0 mulr0 subr0. Qed.

Lemma selected_in_round k : (k < K)%N -> let P := rounding I how coin in
  selected I P k.+1 (round k) = for_good * (rare * (1 - (1 - rare) * for_risky)) /\
  selected I P (K + k).+1 (round k) = for_risky * (1 - rare).
Proof.
move=> kK; have t0 : (0 < round k)%N := ltnW (round_ge2 k).
have gn : (k.+1 < n I)%N by rewrite crowding_n; lia.
have rn : ((K + k).+1 < n I)%N by rewrite crowding_n; lia.
have /andP[first second] : ((K + k).+1 \in before how (round k) k.+1) &&
    (k.+1 \notin before how (round k) (K + k).+1).
  by apply: higher_before; rewrite // good_at // risky_at //= (ltr_nat R 1 2).
move: (chosen gn) (chosen rn) (coins gn) (coins rn).
rewrite when_good // when_risky kK ltnNge leq_addr; cbv zeta => -> -> -> risky_coin; split.
  rewrite (bigD1_seq _ first) ?take_uniq ?(order_uniq all_offered) // risky_coin big1_seq.
    by rewrite good_at // risky_at //= !lasts_round mulr1.
  move=> i /andP[other /[dup] il /(before_options all_offered) i_n]; apply: no_rival => //.
  by rewrite in_round // negb_or other andbT; apply: contraTneq il => ->; apply: before_others.
rewrite risky_coin big1_seq; first by rewrite risky_at //= lasts_round mulr1.
move=> i /andP[_ /[dup] il /(before_options all_offered) i_n]; apply: no_rival => //.
by rewrite in_round //; apply: contraTN il => /orP[] /eqP->; [|apply: before_others].
Qed.

Lemma rounding_earns : value I (rounding I how coin) last = for_good +
  K%:R * (for_good * (rare * (1 - (1 - rare) * for_risky)) + 2 * slight * (for_risky * (1 - rare))).
Proof.
have some : (0 < n I)%N by rewrite crowding_n.
rewrite (value_selected valid_I (legal_rounding _ _ _)).
rewrite (objective_kinds (selected_scheduled valid_I all_offered one_offer)
  (fun k kK => (selected_in_round kK).1) (fun k kK => (selected_in_round kK).2)); congr (_ + _).
rewrite (chosen some) (coins some) big1_seq; first by rewrite good_at //= !mulr1.
move=> i /andP[_ /[dup] il /(before_options all_offered) i_n]; apply: no_rival => //.
by rewrite at_first //; apply: contraTneq il => ->; apply: before_others.
Qed.
End Coins.

(** To take the options in order is to start every good one that is alive, and in time. *)
Lemma goods_earn : exists2 P, never_waits I P & 1 + K%:R * rare <= value I P last.
Proof.
have [legal_P _] := in_order_never_waits (perm_refl (options I)).
exists (in_order I (options I)); first exact: in_order_never_waits.
have room : (K.+1 < 2 * round K.-1)%N.
  by rewrite /round; have := ltn_expl K.-1 (ltnSn 1); move: (2 ^ K.-1)%N => power; lia.
have Kn : (K < n I)%N by rewrite crowding_n; lia.
have early : (K.+1 <= last)%N.
  by apply: leq_trans (deadline_early Kn); rewrite good_at //; apply: ltnW.
apply: (@le_trans _ _ (value I (in_order I (options I)) K.+1)); last first.
  rewrite !(value_selected valid_I legal_P) !objectiveE; apply: sum_times_grows => // t _.
  by apply: sumr_ge0 => j _; rewrite mulr_ge0 ?reward_ge0 ?selected_ge0.
apply: le_trans (in_order_earns valid_I erefl Kn _ released _) => [|j /good_at->//|j t jK range].
  rewrite [iota _ _]/= big_cons good_at // lerD2l big_seq (eq_bigr (fun=> rare)) => [|j].
    by rewrite -big_seq big_const_seq count_predT size_iota iter_addr_0 mulr_natl.
  by rewrite mem_iota; case: j => // j range; rewrite good_at.
rewrite rewardE; [|lia..].
by rewrite /prize jK good_at // (_ : (t < _)%N = true) ?mul1r //=; lia.
Qed.

(** Algorithm 1 always finds the DM free, so each of its coins is 1/2. *)
Notation earns := (value I (algorithm1_by_value I x) last).
Notation limit := ((1 + rare) / 4).

Lemma by_value_earns : earns = 1 / 2 + K%:R * (rare * limit + (1 - rare) * slight).
Proof.
set coin := by_value_coin I x.
have printed j t : (j < n I)%N -> (0 < t <= last)%N ->
    coin j t = if x j t == 0 then 0 else x j t / (2 * p j t * f I how coin j t).
  move=> jn range; rewrite {1}/coin /by_value_coin tune_solves // => c c' i u i_n same.
  by rewrite (f_causal valid_I _ i_n same).
have only : scheduled I when coin.
  move=> j t jn t0 other; case: (leqP t last) => [early|]; last exact: tune_after.
  by rewrite printed ?t0 // x_scheduled // eqxx.
rewrite (@rounding_earns _ (1 / 2) (1 / 2) only) => [|j jn]; first by field.
have lives := lt0r_neq0 (alive_when jn).
rewrite if_same printed ?when_gt0 ?when_early // x_when (negbTE lives) -mulrA survival_f //.
rewrite (ready_when valid_I when_gt0 ended all_offered only jn) invfM mulrCA divff // mulrC.
by rewrite clip_id ?ratio_le1 ?(ler_nat R 1 2) //; signs.
Qed.

Lemma share_at_least P until : legal P -> limit * value I P until <= earns.
Proof.
move=> legal_P; have limit0 : 0 <= limit by signs.
have [y /x_optimal.2 below reaches] := horizon_suffices valid_I (lp_bounds_value valid_I legal_P until).
apply: le_trans (ler_wpM2l limit0 (le_trans reaches below)) _; rewrite x_objective by_value_earns.
apply: (le_by_gap ((1 - rare) / 4 + K%:R * (slight * (1 - rare) ^+ 2 / 2))); first by field.
by have : 0 <= K%:R :> R by []; move: rare_le1 => *; signs.
Qed.

Lemma share_at_most : earns <= (limit + (slight + 1 / K%:R) / rare) * (1 + K%:R * rare).
Proof.
have rounds : 0 < K%:R :> R by rewrite ltr0n.
rewrite by_value_earns; move: K%:R rounds (ltW rounds) => k k0 ?.
apply: (le_by_gap ((3 + rare) / 4 + k * rare * slight + (slight + 1 / k) / rare)).
  by field; rewrite !lt0r_neq0.
by move: rare_ge0 => ?; signs.
Qed.
End Crowding.

Lemma deadline_raw_ranking_limit_proof : deadline_raw_ranking_limit.
Proof.
move=> R rare slight K /andP[rare0]; rewrite -subr_gt0 -[2 * _ <= _]subr_ge0 => rare1 slight0 small K0.
split; [|exact: by_value_earns| |exact: goods_earn|exact: share_at_most].
  by split; [apply: crowding_model|apply: crowding_positive|apply: x_optimal].
by move=> P last; apply: share_at_least.
Qed.

(** With 44 rounds the ratio is below 0.316. *)
Lemma not_deadline_guarantee_raw_ranking_proof : not_deadline_guarantee_raw_ranking.
Proof.
have [rare [slight [K /and5P[rare01 /andP[slight0 small] K0 some short]]]] :
    exists (rare slight : Q) K, [&& 0 < rare < 1, (0 <= slight) && (2 * slight <= 1 - rare),
      (0 < K)%N, 0 < 1 + K%:R * rare &
      1 / 2 + K%:R * (rare * ((1 + rare) / 4) + (1 - rare) * slight) <=
      almost_the_guarantee * (1 + K%:R * rare)].
  by exists (1 / 8), (1 / 10 ^+ 6), 44%N; vm_compute.
have [[model positive best] earns _ [P eager good] _] :=
  deadline_raw_ranking_limit_proof rare01 slight0 small K0.
move/(_ _ _ _ model positive best eager); rewrite earns.
apply: falls_short (lt_le_trans some good) (le_trans short (ler_wpM2l _ good)).
by vm_compute.
Qed.
