(** Coins that are a fixed share of Algorithm 1's use an option up too slowly, so its last offer is
    taken too often. Rounds and offers count from 0 here. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify reals sequences exp.
From SSX Require Import Model Policies Optimum Statements DeadlineStatements SampledStatements.
From SSX Require Import FamiliesStatements.
From SSX Require Import Sums Numerals Lotteries Instances Feasible Marginals Flips Rounding Ranking.
From SSX Require Import Inequalities Algorithm1 Recursion Simulation Walks.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * The times *)

Section Times.
Variable r : nat.
Notation m := r.+1.
Definition offer_time k i := (begins m k + i * pace m k)%N.

Lemma pace_gt0 k : (0 < pace m k)%N.
Proof. by rewrite expn_gt0. Qed.

Lemma beginsS k : begins m k.+1 = (offer_time k r).+1.
Proof. by []. Qed.

Lemma begins_rises k l : (k <= l)%N -> (begins m k <= begins m l)%N.
Proof.
by move/subnK<-; elim: (l - k)%N => // d /leq_trans; apply; rewrite addSn leqW ?leq_addr.
Qed.

Lemma offer_time_gt1 k i : (1 < offer_time k i)%N.
Proof. exact: leq_trans (begins_rises (leq0n k)) (leq_addr _ _). Qed.

Lemma same_round k i j : (offer_time k i < offer_time k j)%N = (i < j)%N.
Proof. by rewrite ltn_add2l ltn_pmul2r ?pace_gt0. Qed.

Lemma before_round k l i : (k < l)%N -> (i < m)%N -> (offer_time k i < begins m l)%N.
Proof.
by move=> /begins_rises kl im; apply: leq_trans kl; rewrite beginsS ltnS leqNgt same_round -leqNgt.
Qed.

Lemma earlier_round k l i j : (k < l)%N -> (i < m)%N -> (offer_time k i < offer_time l j)%N.
Proof. by move=> kl im; apply: leq_trans (before_round kl im) (leq_addr _ _). Qed.

Lemma offer_timeS k i : offer_time k i.+1 = (offer_time k i + pace m k)%N.
Proof. by rewrite /offer_time mulSnr addnA. Qed.

(** A start at the last time of a round outlasts all the rounds. *)
Lemma outlasts k : (k < m)%N -> (begins m m <= offer_time k m)%N.
Proof.
rewrite ltnS => /subnK; move: (r - k)%N => d; elim: d k => [|d IH] l.
  by rewrite add0n => ->; rewrite beginsS same_round.
rewrite addSnnS => /[dup] total /IH/leq_trans; apply.
have slower : pace m l = (m.+1 * pace m l.+1)%N.
  by rewrite /pace -expnS; congr (_ ^ _)%N; move: total; clear; lia.
rewrite [X in (_ <= X)%N]offer_timeS {1}/offer_time beginsS slower addSnnS leq_add2l.
by rewrite [X in (_ <= X)%N]mulSn -add1n leq_add2r pace_gt0.
Qed.

Lemma mem_round t k : reflect (exists2 i, (i < m)%N & t = offer_time k i) (t \in round_times m k).
Proof. by apply: (iffP mapP) => -[i im ->]; exists i; rewrite ?mem_iota in im *. Qed.

Lemma round_uniq k : uniq (round_times m k).
Proof.
by rewrite map_inj_uniq ?iota_uniq // => i j /addnI/eqP; rewrite eqn_pmul2r ?pace_gt0 // => /eqP.
Qed.

Lemma rounds_in_order k l u v : u \in round_times m k -> v \in round_times m l -> (u <= v ->
  k <= l)%N.
Proof.
by move=> /mem_round[i _ ->] /mem_round[j jm ->]; apply: contra_leq => lk; apply: earlier_round.
Qed.
End Times.

Section Rounds.
Variables (R : realFieldType) (r : nat) (s : R) (r0 : (0 < r)%N) (s0 : 0 <= s).
Notation m := r.+1.
Notation M := (m%:R : R).
Notation I := (rounds m s).
Notation x := (rounds_x R m).
Notation time := (offer_time r).
Notation last := (horizon I).
Notation how := (algorithm1_rules I).
Let M0 : 0 < M. Proof. by rewrite ltr0n. Qed.
Let share0 : 0 <= 1 / M. Proof. by signs. Qed.

Lemma sum_constant l (c : R) : \sum_(i <- iota 0 l) c = l%:R * c.
Proof. by rewrite big_const_seq count_predT size_iota iter_addr_0 mulr_natl. Qed.

Lemma sum_below l k (F : nat -> R) : (k <= l)%N ->
  \sum_(i <- iota 0 l) (i < k)%N%:R * F i = \sum_(i <- iota 0 k) F i.
Proof.
move=> kl; rewrite -[in RHS](filter_iota_ltn 0 kl) big_filter [RHS]big_mkcond.
by apply: eq_bigr => i _; rewrite add0n; case: ifP; rewrite ?mul1r ?mul0r.
Qed.

Lemma sum_next l (F : nat -> R) : \sum_(i <- iota 0 l.+1) F i = \sum_(i <- iota 0 l) F i + F l.
Proof. by rewrite -addn1 iotaD big_cat big_seq1. Qed.

Lemma rounds_n : n I = m.+1.
Proof. by rewrite /n [LHS]/= size_map size_iota. Qed.

Lemma round_n k : (k.+1 < n I)%N = (k < m)%N.
Proof. by rewrite rounds_n. Qed.

Lemma sum_rounds_options (F : nat -> R) : \sum_(j <- options I) F j =
  F 0%N + \sum_(k <- iota 0 m) F k.+1.
Proof. by rewrite /options rounds_n big_cons -/(iota 1 m) (iotaDl 1 0) big_map. Qed.

Lemma round_at k : (k < m)%N ->
  I k.+1 = job (if k == r then 1 else s) [:: (pace m k, 1)] 1 (time k r) (1 / 2).
Proof.
move=> km; rewrite /option_at -[LHS]/(nth _ (map _ (iota 0 m)) k).
by rewrite (nth_map 0%N) ?size_iota // nth_iota.
Qed.

Lemma first_service : service (I 0%N) = [seq ((begins m k).-1, 1 / M) | k <- iota 0 m].
Proof. by []. Qed.

Lemma rounds_base : base_model I.
Proof.
split=> // [|[//|k]]; last first.
  by rewrite round_n => /round_at->; rewrite /= ltnW ?offer_time_gt1.
split=> // -[_|k]; last rewrite round_n => /round_at->.
  apply: valid_job => //; [exact: half_chance| |].
    by apply/allP => _ /mapP[k _ ->]; rewrite share0 andbT /= ltn_predRL (begins_rises r (leq0n k)).
  by rewrite sumE big_map (sum_constant m (1 / M)) div1r divff ?lt0r_neq0.
by rewrite -(prednK (pace_gt0 r k)); apply: valid_sure_job => //; [case: ifP|apply: half_chance].
Qed.
Let valid_I := base_valid rounds_base.

Lemma rounds_positive : 0 < s -> positive_options I.
Proof.
have half : 0 < 1 / 2 :> R by apply: divr_gt0.
move=> pays [_|k]; last rewrite round_n => /round_at->.
  by split=> // t; rewrite [survival _ _]/=; case: ifP.
by split=> [|t]; rewrite /job /first_value /survival; case: ifP.
Qed.

Lemma first_tail t : (0 < t)%N ->
  service_tail I 0 (t - 1) = \sum_(k <- iota 0 m) (t < begins m k)%N%:R / M.
Proof.
move=> t0; rewrite /service_tail first_service drawE big_map; apply: eq_bigr => k _.
by rewrite [LHS]mulrC [(_, _).2]/= div1r [(_, _).1]/= subn1 ltn_predRL prednK.
Qed.

Lemma round_tail k i t : (k < m)%N -> (time k i <= t)%N ->
  service_tail I k.+1 (t - time k i) = (t < time k i.+1)%N%:R.
Proof. by move=> km begun; rewrite /service_tail round_at // draw_one offer_timeS ltn_subLR. Qed.

Lemma offer_in_range k i : (k < m)%N -> (i < m)%N -> (0 < time k i <= last)%N.
Proof.
move=> km im; rewrite ltnW ?offer_time_gt1 // andTb -ltnS.
apply: leq_trans (before_round km im) _; rewrite beginsS ltnS.
apply: leq_trans (@horizon_ge _ I 0%N (begins m r).-1 isT erefl _); last first.
  by rewrite first_service -map_comp; apply/mapP; exists r; rewrite // mem_iota /=.
rewrite rounds_n /offer_time /pace subnn muln1;
  have : (2 <= begins m r)%N := begins_rises r (leq0n r).
by move: (begins _ _); clear => a; nia.
Qed.
Let first_in_range : (0 < 1 <= last)%N.
Proof. by case/andP: (@offer_in_range 0 0 isT isT) => /leq_trans; apply. Qed.

Lemma x_round k i : (i < m)%N -> x k.+1 (time k i) = 1 / M.
Proof. by move=> im; rewrite /rounds_x (introT (mem_round _ _ _)) //; exists i. Qed.

Lemma x_support_is j t : x j t != 0 -> if j is k.+1 then t \in round_times m k else t == 1%N.
Proof. by rewrite /rounds_x; case: j => [|k]; apply: contraNT => /negbTE->; rewrite ?mul0r. Qed.

Lemma offered_alive j t : (j < n I)%N -> x j t != 0 -> survival (I j) t = 1.
Proof.
move=> + /x_support_is; case: j => [_ /eqP->//|k];
  rewrite round_n => /round_at-> /mem_round[i im ->].
by rewrite /= leqNgt same_round -leqNgt -ltnS im.
Qed.

(** Sums of terms that vanish with x. *)
Lemma sum_round k u (F : nat -> R) : (forall t, (0 < t <= u)%N -> x k.+1 t = 0 -> F t = 0) ->
  \sum_(t <- times u) F t = \sum_(i <- iota 0 m) (time k i <= u)%N%:R * F (time k i).
Proof.
move=> vanishes; transitivity (\sum_(t <- round_times m k | (t <= u)%N) F t); last first.
  by rewrite big_map big_mkcond; apply: eq_bigr => i _; case: ifP; rewrite ?mul1r ?mul0r.
rewrite (bigID (fun t => t \in round_times m k)) /= -/(round_times m k) [X in _ + X]big1_seq
  => [|t]; last first.
  by rewrite mem_times => /andP[/negbTE out /vanishes]; apply; rewrite /rounds_x out mul0r.
rewrite [LHS]addr0 -big_filter -[RHS]big_filter; apply/perm_big/uniq_perm => [||t].
- exact/filter_uniq/iota_uniq.
- exact/filter_uniq/round_uniq.
rewrite !mem_filter mem_times [RHS]andbC; apply: andb_id2l => /mem_round[i _ ->].
by rewrite ltnW ?offer_time_gt1.
Qed.

Lemma sum_first u (F : nat -> R) : (0 < u)%N -> (forall t, (0 < t <= u)%N -> x 0%N t = 0 ->
  F t = 0) ->
  \sum_(t <- times u) F t = F 1%N.
Proof.
move=> u0 vanishes; rewrite (sum_times_cut u0) ?big_seq1 // => t /andP[t1 tu].
by rewrite vanishes ?(ltnW t1) // /rounds_x gtn_eqF.
Qed.

Lemma sum_rounds u (w y : nat -> nat -> R) : (0 < u)%N ->
  (forall j t, (j < n I)%N -> (0 < t <= u)%N -> x j t = 0 -> y j t = 0) ->
  \sum_(t <- times u) \sum_(j <- options I) w j t * y j t = w 0%N 1%N * y 0%N 1%N +
  \sum_(k <- iota 0 m) \sum_(i <- iota 0 m)
    (time k i <= u)%N%:R * (w k.+1 (time k i) * y k.+1 (time k i)).
Proof.
move=> u0 vanishes; rewrite exchange_big sum_rounds_options; congr (_ + _).
  by apply: sum_first => // t range /vanishes->; rewrite ?mulr0.
by apply: eq_sum_options => k km; apply: sum_round => t range /vanishes->; rewrite ?mulr0 ?round_n.
Qed.

(** * x is optimal *)

Lemma x_total j : (j < n I)%N -> \sum_(t <- times last) x j t = 1.
Proof.
case: j => [_|k]; first by rewrite sum_first.
rewrite round_n => km; rewrite (@sum_round k) // (@eq_sum_options _ m _ (fun=> 1 / M)) => [|i im].
  by rewrite sum_constant div1r divff ?lt0r_neq0.
by case/andP: (offer_in_range km im) => _ ->; rewrite (x_round k im); apply: mul1r.
Qed.

Lemma rounds_feasible : feasible I last x.
Proof.
have [_ _ plain] := rounds_base; split=> // [[|k] t _ _|j t jn /andP[t0 _]|j jn|t /andP[t0 _]].
- exact: ler0n.
- by rewrite divr_ge0.
- apply: contraNeq => /(offered_alive jn) lives; have [_ due released _] := plain j jn.
  by rewrite /has_variable /in_time lives due released t0 ltr01.
- rewrite -(x_total jn) usageE; apply: ler_sum => t _.
  by have [->|/(offered_alive jn)->] := eqVneq (x j t) 0; rewrite ?mul0r ?divr1.
(* Each round adds 1/m: by option 0 before it begins, and by its own option from then on. *)
rewrite loadE (sum_rounds (fun j u => service_tail I j (t - u))) // first_tail // mulr1 -big_split.
rewrite -[X in _ <= X](divff (lt0r_neq0 M0)) -sum_constant; apply: ler_sum_options => k km.
have telescope l : (l <= m)%N -> \sum_(i <- iota 0 l) (time k i <= t)%N%:R *
    (service_tail I k.+1 (t - time k i) * x k.+1 (time k i)) =
    ((t < time k l)%N%:R - (t < begins m k)%N%:R) / M.
  elim: l => [_|l IH lm]; first by rewrite big_nil /offer_time addn0 subrr mul0r.
  rewrite sum_next (IH (ltnW lm)) (x_round k lm); case: (leqP (time k l) t) => [begun|early].
    by rewrite round_tail //; move: (M^-1) => a /=; ring.
  by rewrite mul0r addr0 (@ltn_trans _ _ (time k l.+1) early) ?same_round.
rewrite telescope // [X in X <= _]/= -mulrDl addrC subrK.
by apply: chance_shrinks (chance_bool _) _; rewrite invr_ge0.
Qed.

Lemma rounds_optimal : optimal I last x.
Proof.
apply: (@optimal_by_options _ _ valid_I _ _ (fun j => first_value (I j)) 0 rounds_feasible).
- exact: eqxx.
- by move=> j t _; rewrite (base_reward rounds_base) mul0r addr0 (value_ge0 rounds_base).
rewrite mul0r addr0 objectiveE exchange_big; apply: ler_sum_options => j jn.
under eq_bigr do rewrite (base_reward rounds_base).
by rewrite -mulr_sumr x_total // mulr1.
Qed.

(** * Any coins that vanish with x *)

Section AnyCoins.
Variable coin : nat -> nat -> R.
Hypothesis within_x : forall j t, (j < n I)%N -> (0 < t <= last)%N -> x j t = 0 -> coin j t = 0.
Notation considered := (considered I how coin).
Let who t := if t == 1%N then 0%N else (find (fun k => t \in round_times m k) (iota 0 m)).+1.
Definition taken_at k i := considered k.+1 (time k i).
Notation taken := taken_at.
Definition ready_at k i := chance_ready I how coin k.+1 (time k i).

Lemma coin_support j t : (j < n I)%N -> (0 < t <= last)%N -> coin j t != 0 -> x j t != 0.
Proof. by move=> jn range; apply: contra_neq; apply: within_x. Qed.

Lemma rounds_alone : one_at_a_time I coin who last.
Proof.
move=> j t jn range /(coin_support jn range) offered; have [_ _ /(_ j jn)[_ _ -> _]] := rounds_base.
split; [|exact: offered_alive|by case/andP: range].
move/x_support_is: offered; rewrite /who; case: j jn => [_ ->//|k]; rewrite round_n => km now.
rewrite gtn_eqF; last by case/mem_round: now => i _ ->; apply: offer_time_gt1.
have some : has (fun k => t \in round_times m k) (iota 0 m) by apply/hasP; exists k;
  rewrite // mem_iota.
have := nth_find 0%N some; rewrite has_find size_iota in some; rewrite nth_iota // => found.
by apply/eqP; rewrite eqSS eqn_leq (rounds_in_order now found) // (rounds_in_order found now).
Qed.

Lemma unconsidered j t : (j < n I)%N -> (0 < t <= last)%N -> x j t = 0 -> considered j t = 0.
Proof.
by move=> jn range none; rewrite (consideredE _ valid_I
  (ranking_offers_all I)) // within_x // clip0 mul0r.
Qed.

Lemma ready_first : chance_ready I how coin 0 1 = 1.
Proof. by rewrite (ready_walk valid_I rounds_alone) // /= /is_ready mulr1. Qed.

(** What stands in the way: option 0, the last offers of earlier rounds, and the round's own. *)
Lemma ready_round k i : (k < m)%N -> (i < m)%N -> ready_at k i =
  1 - (M - k.+1%:R) / M * considered 0%N 1%N - \sum_(l <- iota 0 k) taken l r - \sum_(j <- iota 0 i)
    taken k j.
Proof.
move=> km im; have /andP[t0 tl] := offer_in_range km im; have t1 := offer_time_gt1 r k i.
have now : time k i \in round_times m k by apply/mem_round; exists i.
have sooner u : (u <= (time k i).-1)%N = (u < time k i)%N by rewrite -ltnS prednK.
rewrite /ready_at (ready_exact valid_I rounds_alone) ?round_n //; first last.
- move=> j u v jn /andP[u0 uv] vt; have vl := leq_trans (ltnW vt) tl.
  move/coin_support; rewrite round_n u0 (leq_trans uv vl) => /(_ km isT)/x_support_is first.
  move/coin_support; rewrite (leq_trans u0 uv) vl => /(_ jn isT)/x_support_is.
  case: j {jn} => [/eqP one|l between].
    by case/mem_round: first uv => a _ ->; rewrite one leqNgt offer_time_gt1.
  by apply/eqP; rewrite eqSS eqn_leq (rounds_in_order first between) //
    (rounds_in_order between now) // ltnW.
- by rewrite offered_alive ?round_n // x_round // lt0r_neq0 // divr_gt0.
rewrite (sum_rounds (fun j u => if j == k.+1 then 1 else service_tail I j
  (time k i - u))) ?sooner //;
  last first.
  by move=> j u jn /andP[u0]; rewrite sooner => /ltnW/leq_trans/(_ tl) ul; apply: unconsidered;
    rewrite ?u0.
rewrite -!addrA -!opprD; congr (_ - (_ * _ + _)).
  rewrite [LHS]first_tail // -mulr_suml; congr (_ / _).
  rewrite -[M]mulr1 -[k.+1%:R]mulr1 -!sum_constant -(sum_below _ km) -sumrB; apply: eq_bigr => l _.
  rewrite mulr1 -indicator_not ltnS -ltnNge; case: (ltnP k l) => [kl|/(begins_rises r) lk].
    by rewrite before_round.
  by rewrite ltnNge (leq_trans lk) ?leq_addr.
have := sum_delta 0 m k (fun l => \sum_(j <- iota 0 i) taken l j); rewrite add0n km mul1r => <-.
rewrite -(sum_below _ (ltnW km)) -big_split.
apply: eq_sum_options => l lm; rewrite eqSS [RHS]/=; case: (ltngtP l k) => [lk|kl|->].
- have := sum_delta 0 m r (taken l); rewrite add0n ltnSn mul0r addr0 => <-.
  apply: eq_sum_options => j jm.
  have early := earlier_round i lk jm; rewrite sooner early mul1r round_tail ?(ltnW early) //.
  congr ((nat_of_bool _)%:R * _); case: (ltngtP j r) jm => [jr _|rj|-> _].
  + by rewrite ltnNge ltnW // earlier_round.
  + by rewrite ltnS leqNgt rj.
  exact: leq_trans (before_round km im) (outlasts lm).
- rewrite !mul0r addr0; apply: big1 => j _.
  by rewrite sooner ltnNge ltnW ?mul0r // earlier_round.
rewrite mul0r add0r mul1r -(sum_below _ (ltnW im)); apply: eq_bigr => j _.
by rewrite sooner same_round mul1r.
Qed.
End AnyCoins.

(** * Algorithm 1's coins *)

Notation original := (algorithm1_coin I last x).

Lemma original_within j t : (j < n I)%N -> (0 < t <= last)%N -> x j t = 0 -> original j t = 0.
Proof. by move=> jn range none; rewrite algorithm1_coinE // none !mul0r. Qed.

Lemma original_first : original 0%N 1%N = 1 / 2.
Proof. by rewrite algorithm1_coinE // (ready_first original_within) divr1. Qed.

Lemma original_round k i j : (k < m)%N -> (i + j = r)%N -> original k.+1 (time k i) = 1 / j.+2%:R.
Proof.
move=> km total; have im : (i < m)%N by rewrite ltnS -total leq_addr.
have half l a : (l < m)%N -> (a < m)%N -> taken_at original l a = 1 / M / 2.
  by move=> lm am; rewrite /taken_at (algorithm1_considered valid_I rounds_feasible) ?round_n
    ?offer_in_range ?x_round.
rewrite algorithm1_coinE ?round_n ?offer_in_range // x_round // -/(ready_at original k i).
suff -> : ready_at original k i = j.+2%:R / M / 2.
  by move: (j.+2%:R) (ltr0Sn R j.+1) (M) M0 => a a0 b b0; field; rewrite !lt0r_neq0.
rewrite (ready_round original_within) // (algorithm1_considered valid_I rounds_feasible) //.
rewrite (eq_sum_options (fun l lk => half l r (ltn_trans lk km) (ltnSn r))).
rewrite (eq_sum_options (fun a ai => half k a km (ltn_trans ai im))) !sum_constant.
have -> : j.+2%:R = M + 1 - i%:R by rewrite -total !mulrSr natrD; ring.
by rewrite [k.+1%:R]mulrSr [x _ _]/=; move: (M) M0 => a a0; field; rewrite lt0r_neq0.
Qed.

(** * A share of those coins *)

Variables (lambda : R) (coin : nat -> nat -> R).
Hypotheses (lambda_gt0 : 0 < lambda) (spare : 0 <= 1 - lambda).
Hypothesis smaller : forall j t, (j < n I)%N -> (0 < t <= last)%N ->
  coin j t = lambda * original j t.
Notation ready := (ready_at coin).
Notation taken := (taken_at coin).
Let lambda0 := ltW lambda_gt0.
Let all_offered := ranking_offers_all I.
Let within_x j t jn range none : coin j t = 0 :=
  etrans (@smaller j t jn range) (etrans (congr1 _ (original_within jn range none)) (mulr0 _)).

Lemma part_chance l : chance (lambda * (1 / l%:R)).
Proof. exact: chanceM (conj lambda0 spare) (inverse_chance R l). Qed.

Lemma unclipped l : clip (lambda * (1 / l%:R)) = lambda * (1 / l%:R).
Proof. exact: clip_id (chance_ge0 (part_chance l)) (chance_le1 (part_chance l)). Qed.

Lemma first_taken : considered I how coin 0%N 1%N = lambda * (1 / 2).
Proof.
by rewrite consideredE // (ready_first within_x) mulr1 smaller // original_first (unclipped 2).
Qed.

Lemma round_taken k i j : (k < m)%N -> (i + j = r)%N ->
  taken k i = lambda * (1 / j.+2%:R) * ready k i.
Proof.
move=> km total; have im : (i < m)%N by rewrite ltnS -total leq_addr.
by rewrite /taken_at consideredE ?smaller ?round_n ?offer_in_range //
  (original_round km total) unclipped.
Qed.

Lemma ready_ge0 k i : 0 <= ready k i.
Proof. exact: chance_ready_ge0. Qed.

Lemma taken_ge0 k i : (k < m)%N -> 0 <= taken k i.
Proof. by move=> km; rewrite /taken_at consideredE ?round_n // mulr_ge0 ?clip_ge0 ?ready_ge0. Qed.

(** The chance of passing the l offers before a round's last. *)
Fixpoint passes l := if l is j.+1 then passes j * (1 - lambda * (1 / j.+3%:R)) else 1.

Lemma ready_last k i j : (k < m)%N -> (i + j = r)%N -> ready k r = passes j * ready k i.
Proof.
move=> km; elim: j i => [|j IH] i total; first by rewrite mul1r -{1}total addn0.
have im : (i.+1 < m)%N by rewrite ltnS -total addnS ltnS leq_addr.
rewrite (IH i.+1) ?addSnnS // -[RHS]mulrA; congr (_ * _).
rewrite mulrBl mul1r -(round_taken km total) !(ready_round within_x) ?(ltnW im) //.
by rewrite sum_next opprD addrA.
Qed.

Definition harmonic l : R := \sum_(i <- iota 2 l) 1 / i%:R.

Lemma harmonic_ge0 l : 0 <= harmonic l.
Proof. by apply: sumr_ge0 => i _; rewrite divr_ge0. Qed.

Lemma passes_often l : 1 + (1 - lambda) * harmonic l <= l.+1%:R * passes l.
Proof.
elim: l => [|l]; first by rewrite /harmonic big_nil mulr0 addr0 mulr1.
have -> : harmonic l.+1 = harmonic l + 1 / l.+2%:R.
  by rewrite /harmonic -{1}[l.+1]addn1 iotaD big_cat big_seq1.
rewrite [passes l.+1]/=.
rewrite [l.+3%:R]mulrSr [l.+2%:R]mulrSr; move: (harmonic l) (harmonic_ge0 l) (passes l).
move: (l.+1%:R) (ltr0Sn R l) => a a0 h h0 P IH; have a0' := ltW a0.
apply: (le_by_gap ((a * P - (1 + (1 - lambda) * h)) * (a + 1) * (a + 1 + (1 - lambda)) / (a *
  (a + 2))
  + (1 - lambda) * h * (1 + (1 - lambda) * (a + 1)) / (a * (a + 2))
  + (a + 1 + (1 - lambda)) / (a * (a + 1) * (a + 2)))); last by signs; rewrite subr_ge0.
by rewrite /=; field; rewrite !lt0r_neq0 // !addr_gt0.
Qed.

Let growing : 0 < 1 + (1 - lambda) * harmonic r.
Proof. by apply: ltr_wpDr ltr01; rewrite mulr_ge0 ?harmonic_ge0. Qed.
Let P_gt0 : 0 < passes r.
Proof. by rewrite -(pmulr_rgt0 _ M0); apply: lt_le_trans (passes_often r). Qed.

(** A round blocks a free DM for good with this probability. *)
Let blocks := lambda * (1 / 2) * passes r.
Let blocks_chance : chance blocks.
Proof.
apply: (chanceM (part_chance 2)); elim: (r) => [|l IH]; first exact: (chance_bool true).
exact/(chanceM IH)/chanceC/part_chance.
Qed.

Lemma ready_next k : (k.+1 < m)%N -> ready k.+1 0 = (1 - blocks) * ready k 0 + lambda * (1 / 2) / M.
Proof.
move=> km; rewrite mulrBl mul1r -[blocks * _]mulrA -(ready_last (ltnW km)) //.
rewrite -(@round_taken k r 0 (ltnW km) (addn0 r)) !(ready_round within_x) ?(ltnW km) //.
rewrite sum_next first_taken [k.+2%:R]mulrSr !big_nil.
by move: (M^-1) (k.+1%:R) (taken k r) => a b c; algebra.
Qed.

Lemma ready_le1 k : (k < m)%N -> ready k 0 <= 1.
Proof.
move=> km; rewrite (ready_round within_x) // big_nil subr0 -addrA -opprD gerDl oppr_le0 first_taken.
apply: addr_ge0; first by signs; rewrite ?subr_ge0 ?ler_nat.
by apply: sum_options_ge0 => l lk; apply/taken_ge0/(ltn_trans lk).
Qed.

Lemma ready_falls k : (k < m)%N -> ready k 0 <= 1 / (1 + k%:R * blocks) + 1 / (M * passes r).
Proof.
have [b0 b1] := blocks_chance; have P0 := ltW P_gt0.
elim: k => [|k IH] km; first by rewrite mul0r addr0 divr1 ler_wpDr ?ready_le1 //; signs.
rewrite ready_next //; apply: le_trans (lerD (ler_wpM2l b1 (IH (ltnW km))) (lexx _)) _.
have pos l : 0 < 1 + l%:R * blocks by apply: ltr_wpDr ltr01; signs.
move: (pos k) (pos k.+1); rewrite [k.+1%:R]mulrSr; move: (k%:R) (ler0n R k) => a a0 first second.
have -> : lambda * (1 / 2) = blocks / passes r by rewrite mulfK ?lt0r_neq0.
move: (M) M0 (passes r) P_gt0 (blocks) b0 first second => N N0 P P_pos b b0 first second.
apply: (le_by_gap ((a + 1) * b ^+ 2 / ((1 + a * b) * (1 + (a + 1) * b)))); last by signs.
by field; rewrite !lt0r_neq0.
Qed.

Lemma ready_final : ready r 0 <= (1 + 4 / lambda) / (1 + (1 - lambda) * harmonic r).
Proof.
apply: (@le_trans _ _ ((1 + 4 / lambda) / (M * passes r))); last first.
  by apply: ler_wpM2l; [signs|rewrite lef_pV2 ?posrE ?mulr_gt0 ?passes_often].
apply: le_trans (ready_falls (ltnSn r)) _; rewrite /blocks [M]mulrSr.
have some : 0 <= r%:R - 1 :> R by rewrite subr_ge0 ler1n.
move: (r%:R) (ler0n R r) some (passes r) P_gt0 (ltW P_gt0) => a a0 some P P_pos P0.
apply: (le_by_gap ((8 + 2 * (a - 1) * lambda * P) / (lambda * (a + 1) * P * (2 + a *
  (lambda * P)))));
  last by signs.
have next : 0 < a + 1 by apply: ltr_wpDl ltr01.
have pos : 0 < 2 + a * (lambda * P) by apply: ltr_wpDr; signs.
by field; rewrite !lt0r_neq0.
Qed.

Lemma round_total k : (k < m)%N -> \sum_(i <- iota 0 m) taken k i <= ready k 0.
Proof.
move=> km; rewrite sum_next (@round_taken k r 0 km (addn0 r)).
apply: le_trans (lerD (lexx _) (chance_shrinks (part_chance 2) (ready_ge0 k r))) _.
by rewrite !(ready_round within_x) // big_nil subr0 addrC subrK.
Qed.

Lemma smaller_value :
  value I (rounding I how coin) last <= M * s + (1 + 4 / lambda) / (1 + (1 - lambda) * harmonic r).
Proof.
rewrite (value_selected valid_I (legal_rounding _ _ _)) objectiveE.
apply: (@le_trans _ _ (\sum_(t <- times last) \sum_(j <- options I)
    first_value (I j) * considered I how coin j t)).
  apply: ler_sum_times => t /andP[t0 _]; apply: ler_sum_options => j jn.
  rewrite (base_reward rounds_base); apply: (ler_wpM2l (value_ge0 rounds_base j)).
  exact: selected_le_considered.
rewrite (sum_rounds (fun j _ => first_value (I j)) first_in_range (unconsidered within_x)).
have each k : (k < m)%N -> \sum_(i <- iota 0 m) (time k i <= last)%N%:R *
    (first_value (I k.+1) * taken k i) <= (if k == r then 1 else s) * ready k 0.
  move=> km; rewrite round_at //; have v0 : 0 <= (if k == r then 1 else s) by case: ifP.
  apply: le_trans (ler_wpM2l v0 (round_total km)); rewrite mulr_sumr; apply: ler_sum => i _.
  exact: chance_shrinks (chance_bool _) (mulr_ge0 v0 (taken_ge0 i km)).
apply: le_trans (lerD (lexx _) (ler_sum_options each)) _.
rewrite sum_next eqxx mul1r addrA; apply: lerD ready_final;
  rewrite [M]mulrS mulrDl mul1r -sum_constant.
apply: lerD; first by rewrite first_taken; apply: (ler_piMr s0 (chance_le1 (part_chance 2))).
by apply: ler_sum_options => k kr; rewrite ltn_eqF // ler_piMr // ready_le1 // ltnW.
Qed.
End Rounds.

Lemma estimates_shrink (R : realFieldType) (eps error : R) : 0 < eps < 1 -> 1 - eps <= error ->
  0 < (1 - eps) ^+ 2 / error /\ 0 < 1 - (1 - eps) ^+ 2 / error.
Proof.
case/andP => eps0 eps1 low; rewrite -subr_gt0 in eps1; have error0 := lt_le_trans eps1 low.
split; first by rewrite divr_gt0 ?exprn_gt0.
by rewrite subr_gt0 ltr_pdivrMr // mul1r (lt_le_trans _ low) // expr2 gtr_pMl // gtrDl oppr_lt0.
Qed.

Lemma sampling_original_f_no_constant_proof : sampling_original_f_no_constant.
Proof.
move=> R [//|r] s eps error r0 s0 range low I x lambda; have base := rounds_base r s0.
have [lambda0 /ltW spare] := estimates_shrink range low; split=> //; first exact: rounds_optimal.
  apply: (@in_turn_earns _ I (base_valid base) r.+1 1%N 1 1) => // -[_|//]; rewrite addn0; cbv zeta.
  rewrite (base_reward base) round_n (round_at s (ltnSn r)) eqxx /pace subnn [survival _ _]/=.
  by rewrite (ltnW (offer_time_gt1 r r r)).
rewrite sumE; apply: (smaller_value r0 s0 lambda0 spare) => j t jn tl.
rewrite (algorithm1_printed_coin _ (base_valid base)) // /modified_coin -/I -/x.
by rewrite [_ * (error * _)]mulrCA invfM mulrACA.
Qed.

Lemma harmonic_grows (R : realFieldType) k : exists l, k%:R / 2 <= harmonic R l.+1.
Proof.
elim: k => [|k [l IH]]; first by exists 0%N; rewrite mul0r harmonic_ge0.
exists (l + l.+2)%N; rewrite /harmonic -addSn iotaD big_cat mulrSr mulrDl; apply: (lerD IH).
apply: (@le_trans _ _ (\sum_(i <- iota (2 + l.+1) l.+2) 1 / (2 * l.+2)%:R)).
  rewrite big_const_seq count_predT size_iota iter_addr_0 -[X in _ <= X]mulr_natr.
  by rewrite natrM invfM mulrA divfK ?pnatr_eq0.
apply: ler_sum_in => i; rewrite mem_iota => range.
by rewrite !div1r lef_pV2 ?posrE ?ltr0n ?ler_nat //; move: range; clear; lia.
Qed.

Lemma not_sampling_guarantee_original_f_proof : not_sampling_guarantee_original_f.
Proof.
move=> [R [eps [error [share [range /andP[low _] share0 claim]]]]].
have [] := estimates_shrink range low; set lambda := _ / error => lambda0 spare.
have [k _] := beyond (2 * ((1 + 4 / lambda) / (share / 2) / (1 - lambda))) 0.
rewrite -ltr_pdivlMl // [_^-1 * _]mulrC => large;
  have [l /(lt_le_trans large)] := harmonic_grows R k.
have half : 0 < share / 2 by apply: divr_gt0.
rewrite ltr_pdivrMr // ltr_pdivrMr // => long.
have pays : 0 < share / 2 / l.+2%:R := divr_gt0 half (ltr0Sn R l.+1).
have s0 := ltW pays.
have [base best [P eager earns]] := @sampling_original_f_no_constant_proof R l.+2 _ _ _ isT s0
  range low.
have := claim _ _ P 1%N base (@rounds_positive R l.+1 _ pays) best eager.
rewrite earns mulr1 => enough /(le_trans enough).
rewrite -/lambda sumE -/(harmonic R l.+1) mulrC divfK ?pnatr_eq0 // {1}[share]splitr lerD2l.
have grown : 0 < 1 + (1 - lambda) * harmonic R l.+1.
  by apply: ltr_wpDr ltr01; rewrite mulr_ge0 ?harmonic_ge0 // ltW.
rewrite ler_pdivlMr // => /le_lt_trans/(_ long).
by rewrite mulrC ltr_pM2r // [_ * (1 - lambda)]mulrC gtrDr ltr10.
Qed.
