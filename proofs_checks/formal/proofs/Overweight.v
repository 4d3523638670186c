(** The two families of Section 3.4. In both, x offers option j at time j + 1 only. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify reals sequences exp.
From SSX Require Import Model Policies Optimum Statements DeadlineStatements.
From SSX Require Import SampledStatements FamiliesStatements Sums Numerals Lotteries Instances.
From SSX Require Import Feasible Flips Rounding Ranking Algorithm1 Recursion.
From SSX Require Import Exponentials.
From SSX Require Import Simulation Approximations Inequalities Runs Walks.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * An x that takes the options in turn *)

Section InTurn.
Variables (R : realFieldType) (I : instance R) (last : nat) (y : nat -> R).
Notation x := (fun j t : nat => if t == j.+1 then y j else 0).
Hypotheses (valid_I : valid I) (long : (n I <= last)%N).
Hypothesis there : forall j, (j < n I)%N ->
  [/\ survival (I j) j.+1 = 1, release (I j) = 1%N, deadline (I j) = None & chance (y j)].

Lemma sum_own_turn k j (w : nat -> R) : \sum_(t <- times k) w t * x j t =
  (j < k)%N%:R * (w j.+1 * y j).
Proof.
rewrite -[RHS](sum_delta 1 k j.+1 (fun t => w t * y j)); apply: eq_bigr => t _.
by rewrite eq_sym; case: ifP; rewrite ?mul1r ?mul0r ?mulr0.
Qed.

Lemma sum_in_turn (w : nat -> nat -> R) :
  \sum_(t <- times last) \sum_(j <- options I) w j t * x j t = \sum_(j <- options I) w j j.+1 * y j.
Proof.
by rewrite exchange_big; apply: eq_sum_options => j jn;
  rewrite sum_own_turn (leq_trans jn long) mul1r.
Qed.

(** The load at t comes from the first option, and from the one whose turn it is. *)
Lemma in_turn_feasible a : chance a -> fits I (\sum_(j <- options I) weight (I j) * y j) ->
  (forall j d, (j < n I)%N ->
     service_tail I j d * y j <= (0%N == j)%:R * a + (d == 0%N)%:R * (1 - a)) ->
  feasible I last x.
Proof.
move=> [a0 a1] fit small; split=> [j t /there[_ _ _ []]|j t /there[lives released due _] _|j|t _|].
- by case: ifP.
- by case: eqP => // ->; rewrite /has_variable /in_time lives released due ltr01.
- case/there=> lives _ _ y01; rewrite usageE (eq_bigr _ (fun t _ => mulrC _ _)) sum_own_turn lives.
  by rewrite invr1 mul1r; apply/chance_le1/(chanceM (chance_bool _)).
- apply: (@le_trans _ _ (\sum_(j <- options I) ((0%N == j)%:R * a + (t.-1 == j)%:R * (1 - a)))).
    rewrite loadE exchange_big; apply: ler_sum_options => j jn; rewrite sum_own_turn.
    case: ltnP => [jt|_]; last by rewrite mul0r addr_ge0 ?mulr_ge0.
    by rewrite mul1r (_ : t.-1 == j = (t - j.+1 == 0)%N) ?small //; move: jt; clear; lia.
  rewrite big_split /= (sum_delta _ _ _ (fun=> a)) (sum_delta _ _ _ (fun=> 1 - a)).
  apply: le_trans (lerD (chance_shrinks (chance_bool _) a0) (chance_shrinks (chance_bool _) a1)) _.
  by rewrite addrC subrK.
by rewrite total_weightE (sum_in_turn (fun j _ => weight (I j))).
Qed.

Notation coin := (algorithm1_coin I last x).
Notation walk := (walk I coin predn).

Lemma in_turn_alone : one_at_a_time I coin predn last.
Proof.
move=> j t jn range; rewrite algorithm1_coinE //; have [lives -> _ _] := there jn.
by case: (t =P j.+1) => [->|_]; rewrite ?mul0r ?eqxx.
Qed.

Lemma in_turn_after f : mean_after I (algorithm1 I last x) last f =
  walk (n I) (fun s => f (started s)).
Proof.
rewrite (after_walk valid_I in_turn_alone); apply: (walk_idle valid_I _ long)
  => -[//|t] /andP[late _].
by rewrite /heads_at ltnNge -ltnS late mul0r.
Qed.

Lemma in_turn_heads j : feasible I last x -> (j < n I)%N ->
  heads_at I coin predn j.+1 * walk j (is_ready R j j.+1) = y j / 2.
Proof.
move=> feas jn; have tl := leq_trans jn long; have [lives _ _ _] := there jn.
have := algorithm1_considered valid_I feas jn (tl : 0 < j.+1 <= last)%N.
rewrite eqxx (consideredE _ valid_I (ranking_offers_all I)) //.
by rewrite (ready_walk valid_I in_turn_alone) // /heads_at jn mul1r.
Qed.
End InTurn.

(** * The heavy option *)

Section HeavyOption.
Variables (R : realFieldType) (m : nat).
Notation W := (room R m).
Notation x := (heavy_option_x R m).
Let y j := if j == m then 1 - m%:R / W else 1.
Let enough : m.+1%:R <= W. Proof. by rewrite /room -natrX ler_nat ltnW // ltn_expl. Qed.
Let W1 : 1 <= W. Proof. by rewrite (le_trans _ enough) ?ler1n. Qed.
Let W_gt0 : 0 < W := lt_le_trans ltr01 W1.
Let W0 := ltW W_gt0.

(** The run is followed with the capacity, and without it. *)
Section AnyCapacity.
Variables (limit : option R) (either : limit = None \/ limit = Some W).
Let I := Instance (listed (heavy_option R m)) limit.
Let fit a : a <= W -> fits I a. Proof. by rewrite /fits /=; case: either => ->. Qed.

Lemma heavy_n : n I = m.+1.
Proof. by rewrite /n /= size_rcons size_map size_iota. Qed.

Lemma heavy_at j : (j < n I)%N ->
  I j = if j == m then job W [:: (1%N, 1)] W 1 1 else job 2 [:: (1%N, 1)] 1 j.+1 (1 / 2).
Proof.
rewrite heavy_n ltnS /option_at nth_rcons size_map size_iota; case: ltngtP => // jm _.
by rewrite (nth_map 0%N) ?size_iota // nth_iota.
Qed.

Lemma heavy_valid : valid I.
Proof.
split=> [j /heavy_at->|]; last exact: fit.
by case: ifP => _; apply: valid_sure_job => //; [apply: (chance_bool true)|apply: half_chance].
Qed.

Lemma heavy_reward j t : (j < n I)%N -> reward I j t = (j != m)%:R + weight (I j).
Proof. by move/heavy_at; rewrite /reward /value_at => ->; case: ifP; rewrite /= mulr1 ?add0r. Qed.

Lemma heavy_there j : (j < n I)%N ->
  [/\ survival (I j) j.+1 = 1, release (I j) = 1%N, deadline (I j) = None & chance (y j)].
Proof.
move/heavy_at->; rewrite /y; case: ifP => _; rewrite /= ?leqnn ?if_same; split=> //.
  apply: chanceC; split; rewrite ?divr_ge0 // subr_ge0 ratio_le1 //.
  by rewrite (le_trans _ enough) ?ler_nat.
exact: (chance_bool true).
Qed.

Lemma heavy_sum (F : nat -> R) c : (forall j, (j < m)%N -> F j = c) ->
  \sum_(j <- options I) F j = m%:R * c + F m.
Proof.
move=> light; rewrite /options heavy_n -addn1 iotaD big_cat big_seq1 (eq_sum_options light).
by rewrite big_const_seq count_predT size_iota iter_addr_0 mulr_natl.
Qed.

Lemma light_n j : (j < m)%N -> (j < n I)%N. Proof. by rewrite heavy_n; apply: leqW. Qed.
Lemma last_n : (m < n I)%N. Proof. by rewrite heavy_n. Qed.
Lemma light_weight j : (j < m)%N -> weight (I j) = 1.
Proof. by move=> jm; rewrite heavy_at ?light_n // ltn_eqF. Qed.
Lemma last_weight : weight (I m) = W. Proof. by rewrite heavy_at ?last_n // eqxx. Qed.

Lemma heavy_long : (n I <= horizon I)%N.
Proof. by rewrite -[n I]muln1; apply: (horizon_ge last_n); rewrite heavy_at ?last_n // eqxx. Qed.

Lemma heavy_feasible : feasible I (horizon I) x.
Proof.
apply: (in_turn_feasible heavy_long heavy_there (chance_bool false)) => [|j d jn].
  rewrite (@heavy_sum _ 1) => [|j jm]; last by rewrite light_weight // /y ltn_eqF // mulr1.
  by apply: fit; rewrite last_weight /y eqxx; apply: (le_by_gap 0) => //; field; rewrite lt0r_neq0.
have [_ _ _ /chance_le1 y1] := heavy_there jn; rewrite mulr0 add0r subr0 /service_tail heavy_at //.
by case: ifP => _; rewrite draw_one ltnS leqn0; apply: ler_wpM2l.
Qed.

Notation coin := (algorithm1_coin I (horizon I) x).
Notation walk := (walk I coin predn).
Definition untouched (s : state (seq nat)) := [&& nilp (memory s), nilp (started s) & free 0 s].

(** Each light option is considered with probability at least 1/2. *)
Lemma seldom_untouched t : (t <= m)%N -> walk t (fun s => (untouched s)%:R) <= (1 / 2) ^+ t.
Proof.
elim: t => // t IH tm; have law := lawful_walk coin predn heavy_valid t.
have [heads0 tails0] := heads_chance I coin predn t.+1.
rewrite walkS (mean_eq law (g := fun s => (1 - heads_at I coin predn t.+1) * (untouched s)%:R)).
  rewrite (meanZ law) exprS; apply: ler_pM (IH (ltnW tm)) => //; first exact: (mean_at_least law).
  have half : 1 / 2 <= heads_at I coin predn t.+1.
    have := in_turn_heads heavy_valid heavy_long heavy_there heavy_feasible (light_n tm).
    rewrite {3}/y ltn_eqF // => <-; apply: (ler_piMr heads0); apply: (mean_at_most law) => s.
    exact/chance_le1/chanceM/chance_bool/chance_bool.
  move: (heads_at _ _ _ _) half => c half.
  by apply: (le_by_gap (c - 1 / 2)); [field|rewrite subr_ge0].
move=> s; rewrite /turn (mean_const (lawful_service heavy_valid _) 0) if_same mulr0 add0r.
case: (boolP (untouched s)); last by rewrite mulr0 if_same.
by case: s => [[|?] [|? ?] [|? ?]].
Qed.

(** Until its last turn, a run that has considered anything has started a light option. *)
Definition light_run t (s : state (seq nat)) := let w := carried I (started s) in
  [/\ earned I (started s) = 2 * w, 0 <= w <= t%:R & untouched s \/ 1 <= w].

Lemma walk_light t (F G : state (seq nat) -> R) : (t <= m)%N ->
  (forall s, light_run t s -> F s <= G s) -> walk t F <= walk t G.
Proof.
elim: t F G => [|t IH] F G tm FG; first by apply: FG; split; rewrite /= ?mulr0 ?lexx //; left.
rewrite !walkS; apply: (IH _ _ (ltnW tm)) => s [pay /andP[w0 wt] some].
have more : carried I (started s) <= t.+1%:R by rewrite (le_trans wt) ?ler_nat.
apply: (turn_le _ heavy_valid) => [|full|d]; apply: FG.
- by split; rewrite ?w0.
- case/negP: full; apply: fit; apply: le_trans enough; rewrite light_weight // mulrS lerD2l.
  by rewrite (le_trans wt) // ler_nat ltnW.
rewrite /light_run /earned /carried /= -/(earned I _) -/(carried I _) heavy_reward ?light_n //.
rewrite light_weight // ltn_eqF // pay [t.+1%:R]mulrS lerD2l addr_ge0 //; split=> //=; first by ring.
by right; rewrite lerDl.
Qed.

Lemma heavy_value : mean_after I (algorithm1 I (horizon I) x) (horizon I)
  (fun L => if carried I L <= W then earned I L else 0) <= 2 / 2%:R ^+ m * W.
Proof.
have law := lawful_walk coin predn heavy_valid m.
rewrite (in_turn_after heavy_valid heavy_long heavy_there) heavy_n walkS.
apply: le_trans (@walk_light m _ (fun s => 2 * m%:R + W * (untouched s)%:R) (leqnn m) _) _.
  move=> s [pay /andP[w0 wt] some]; set bound := _ + _.
  have kept : earned I (started s) <= 2 * m%:R by rewrite pay ler_wpM2l.
  have bound0 : 0 <= bound by rewrite addr_ge0 ?mulr_ge0.
  have stays : (if carried I (started s) <= W then earned I (started s) else 0) <= bound.
    by case: ifP => // _; rewrite ler_wpDr ?mulr_ge0.
  rewrite -[bound](mean_const (lawful_turn coin predn heavy_valid m.+1 s)).
  apply: (turn_le _ heavy_valid) => // d.
  rewrite /earned /carried /= -/(earned I _) -/(carried I _) heavy_reward ?last_n // last_weight.
  rewrite gerDl eqxx add0r; case: ifP => // empty; rewrite /bound; case: some => [->|some].
    by rewrite mulr1 addrC lerD2r.
  by have := le_trans some empty; rewrite ler10.
rewrite (meanD law) (mean_const law) (meanZ law).
apply: le_trans (lerD (lexx _) (ler_wpM2l W0 (seldom_untouched (leqnn m)))) _.
have few : m%:R <= 2%:R ^+ m :> R by rewrite -natrX ler_nat ltnW // ltn_expl.
have -> : W = 4 * (2%:R ^+ m * 2%:R ^+ m) by rewrite /room exprS -exprMn -natrM.
rewrite div1r exprVn -[2 ^+ m]/(2%:R ^+ m); move: (2%:R ^+ m) (exprn_gt0 m (ltr0Sn R 1)) few.
move=> e e0 few; apply: (le_by_gap (2 * (e - m%:R) + 2 * e)); first by field; rewrite lt0r_neq0.
by move: (ltW e0) => ?; signs; rewrite subr_ge0.
Qed.
End AnyCapacity.

Let I := heavy_option R m.
Let capped : Some W = None \/ Some W = Some W := or_intror erefl.

Lemma heavy_w_max : w_max I = W.
Proof.
apply/le_anti/andP; split.
  by apply: maximum_le => // j; rewrite mem_options => /heavy_at->; case: ifP.
rewrite -[X in X <= _](last_weight (Some W)); apply: (le_maximum (fun j => weight (I j))).
by rewrite mem_options last_n.
Qed.

Lemma heavy_case : knapsack_case I W x W.
Proof.
have valid_I := heavy_valid capped; split.
- by split=> //; first split=> //; move=> j /heavy_at->; case: ifP.
- have half : 0 < 1 / 2 :> R by apply: divr_gt0.
  move=> j /heavy_at->; case: ifP => _.
    by split=> [|t]; [exact: W_gt0|rewrite [survival _ _]/=; case: ifP].
  by split=> [|t]; [exact: (ltr0Sn R 1)|rewrite [survival _ _]/=; case: ifP].
- apply: (@optimal_by_options _ _ valid_I _ _ (fun j => (j != m)%:R) 1 (heavy_feasible capped)).
  + exact: ler01.
  + by move=> j t jn; rewrite heavy_reward // mul1r.
  rewrite objectiveE (sum_in_turn y (heavy_long _)) (@heavy_sum _ _ 1) => [|j /ltn_eqF->//].
  rewrite (@heavy_sum _ _ 2) => [|j jm]; last first.
    by rewrite heavy_reward ?light_n // light_weight // /y ltn_eqF // mulr1.
  rewrite heavy_reward ?last_n // last_weight /y eqxx /=.
  by apply: (le_by_gap 0) => //; field; rewrite lt0r_neq0.
suff [P eager earns] : exists2 P, never_waits I P & value I P 1 = W *+ 1 by exists P, 1%N.
apply: (in_turn_earns valid_I (a := m) (w := W)) => [|[_|//]]; first exact: lexx.
have jn := last_n (Some W); rewrite addn0; cbv zeta.
by rewrite (heavy_reward 1%N jn) (heavy_at jn) eqxx add0r.
Qed.

Lemma heavy_all_or_nothing : all_or_nothing I W x <= 2 / 2%:R ^+ m * W.
Proof. exact: (heavy_value (or_introl erefl)). Qed.

Lemma heavy_skipping : skipping I x <= 2 / 2%:R ^+ m * W.
Proof.
have valid_I := heavy_valid capped; apply: le_trans (heavy_value capped).
apply: (mean_le (lawful_expiries valid_I _)) => E.
apply: (@run_le_on _ _ _ valid_I (legal_rounding _ _ _) (fun L => carried I L <= W)) => //.
  by move=> t L j _ /and4P[_ _ _ /andP[]].
by move=> s ->.
Qed.
End HeavyOption.

Lemma heavy_option_ratio_proof : heavy_option_ratio.
Proof. by split; [apply: heavy_case|apply: heavy_all_or_nothing|apply: heavy_skipping]. Qed.

(** * The median of a binomial law *)

Section Binomial.
Variables (R : realFieldType) (q : R) (q01 : chance q).
Definition biased : lottery R bool := fun F => q * F true + (1 - q) * F false.
Let lawful_coin : lawful biased := lawful_mix q01 (lawful_sure R true) (lawful_sure R false).
Notation binomial := (successes biased).
Definition lawful_binomial := lawful_successes lawful_coin.
Let law := lawful_binomial.
Let mass N i := binomial N (fun j => (j == i)%:R).
Let mass0 N i : 0 <= mass N i. Proof. exact: (mean_at_least (law N)). Qed.

Lemma binomialS N F : binomial N.+1 F = binomial N (fun i => q * F i.+1 + (1 - q) * F i).
Proof. by rewrite (meanD (law N)) !(meanZ (law N)). Qed.

Lemma binomial_square N c :
  binomial N (fun i => (i%:R - c) ^+ 2) = N%:R * q * (1 - q) + (N%:R * q - c) ^+ 2.
Proof. by rewrite (successes_square lawful_coin) /biased mulr0 addr0 mulr1. Qed.

Lemma balance N F : binomial N (fun i => (1 - q) * i%:R * F i - q * (N%:R - i%:R) * F i.+1) = 0.
Proof.
elim: N F => [|N IH] F; first by rewrite /=; ring.
rewrite binomialS -[RHS](IH (fun i => q * F i.+1 + (1 - q) * F i)); apply: (mean_eq (law N)) => i.
by rewrite [N.+1%:R]mulrS [i.+1%:R]mulrS; ring.
Qed.

Lemma mass_ratio N i : (1 - q) * i.+1%:R * mass N i.+1 = q * (N%:R - i%:R) * mass N i.
Proof.
apply/subr0_eq; rewrite -[RHS](balance N (fun j
  => (j == i.+1)%:R)) -!(meanZ (law N)) -(meanB (law N)).
apply: (mean_eq (law N)) => j; rewrite eqSS.
by congr (_ - _); case: eqP => [->|_]; rewrite ?mulr0.
Qed.

Variables (N k : nat) (r : R).
Hypotheses (wide : (k + k.+1 <= N)%N) (tails : 0 < 1 - q) (r0 : 0 <= r).
Hypothesis at_k : r = q * (N%:R - k%:R) / ((1 - q) * k.+1%:R).

(** Reflect about k + 1/2: each step outwards keeps at least r^2 of the ratio of the two masses. *)
Lemma reflected i j : (i + j = k)%N -> r ^+ (i + i).+1 * mass N j <= mass N (k + i).+1.
Proof.
have next l : mass N l.+1 = q * (N%:R - l%:R) / ((1 - q) * l.+1%:R) * mass N l.
  by rewrite mulrAC -mass_ratio [RHS]mulrC mulKf // lt0r_neq0 // mulr_gt0 ?ltr0n.
elim: i j => [j|i IH j]; first by rewrite add0n !addn0 next -at_k => ->.
rewrite addSnnS => /[dup] total /IH below; rewrite [X in _ <= X]next addnS addSn !addnS.
have far : 0 <= N%:R - (k + i).+1%:R :> R by rewrite subr_ge0 ler_nat; move: total wide; clear; lia.
have [q0 tails0] := q01; apply: le_trans (ler_wpM2l _ below); last by signs.
rewrite next 2!exprS; move: (mass0 N j) (exprn_ge0 (i + i).+1 r0); move: (mass N j) (r ^+ _).
move=> b e b0 e0; have spare : 0 <= N%:R - (k + k.+1)%:R :> R by rewrite subr_ge0 ler_nat.
apply: (le_by_gap (b * e * (q * i.+1%:R / ((1 - q) * k.+1%:R)) ^+ 2 *
  ((N%:R - (k + k.+1)%:R) * (N%:R + 1)) / ((k + i).+2%:R * j.+1%:R))); last by signs.
have nonzero l : l.+1%:R != 0 :> R by rewrite pnatr_eq0.
move: (nonzero (k + i).+1) (nonzero k) (nonzero j); rewrite at_k -total.
rewrite !(mulrSr, natrD); move: (i%:R) (j%:R) (N%:R) => a c M *.
by field; rewrite (lt0r_neq0 tails); do ?[apply/andP; split].
Qed.

Lemma below_median loss : 0 <= loss -> 1 - loss <= r ->
  binomial N (fun j => (j <= k)%N%:R * (1 - (2 * (k%:R - j%:R) + 1) * loss))
  <= binomial N (fun j => (k < j)%N%:R).
Proof.
move=> loss0 close; have bernoulli l : 1 - l%:R * loss <= r ^+ l.
  elim: l => [|l IH]; first by rewrite mul0r subr0.
  rewrite mulrSr mulrDl mul1r opprD addrA; have [small|/ltW some] := leP (1 - l%:R * loss) 0.
    by rewrite (le_trans _ (exprn_ge0 _ r0)) // subr_le0 (le_trans small).
  rewrite exprS; apply: le_trans (ler_wpM2l r0 IH); apply: le_trans (ler_wpM2r some close).
  by apply: (le_by_gap (l%:R * loss * loss)); [ring|signs].
pose kept i := 1 - (2 * (k%:R - i%:R) + 1) * loss.
rewrite -(mean_eq (law N) (fun j => sum_delta 0 k.+1 j kept)) (mean_sum (law N)).
apply: (@le_trans _ _ (\sum_(i <- iota 0 k.+1) mass N (k + (k - i)).+1)).
  apply: ler_sum_options => i ik; apply: le_trans (reflected (subnK (ik : i <= k)%N)).
  rewrite (meanZr (law N)) mulrC; apply: (ler_wpM2r (mass0 N i)); apply: le_trans (bernoulli _).
  by rewrite [_.+1%:R]mulrSr natrD natrB // /kept; apply: (le_by_gap 0) => //; ring.
rewrite -(mean_sum (law N)); apply: (mean_le (law N)) => j.
apply: le_trans (chance_shrinks (chance_bool (0 <= (k + k).+1 - j < 0 + k.+1)%N) (ler0n _ _)).
rewrite -(sum_delta _ _ _ (fun=> (k < j)%N%:R)); apply: ler_sum_options => i ik.
by rewrite -natrM ler_nat; move: ik; clear; lia.
Qed.
End Binomial.

(** * The long job *)

Section LongJob.
Variables (R : realFieldType) (k d : nat) (k0 : (0 < k)%N) (d0 : (0 < d)%N).
Notation m := (d * k.-1).+1.
Notation x := (long_job_x R d).
Notation K := (k%:R : R).
Notation D := (d%:R : R).
Let y j := if j == 0%N then 1 - 1 / D else 1 / D.
Let D0 : 0 < D. Proof. by rewrite ltr0n. Qed.
Let D1 : 0 < D + 1. Proof. exact: addr_gt0 ltr01. Qed.
Let share : chance (1 / D). Proof. exact: inverse_chance. Qed.

Lemma unit_jobs : m%:R = D * (K - 1) + 1.
Proof. by rewrite mulrSr natrM -subn1 natrB. Qed.

Section AnyCapacity.
Variables (limit : option R) (either : limit = None \/ limit = Some K).
Let I := Instance (listed (long_job R k d)) limit.
Let fit a : a <= K -> fits I a. Proof. by rewrite /fits /=; case: either => ->. Qed.

Lemma long_n : n I = m.+1.
Proof. by rewrite /n /= size_nseq. Qed.

Lemma long_at j : (j < n I)%N -> I j = job 1 [:: ((if j == 0%N then m else 0%N).+1, 1)] 1 1 1.
Proof.
rewrite long_n; case: j => // j; rewrite ltnS /option_at -[LHS]/(nth _ (nseq m _) j) nth_nseq.
by move->.
Qed.

Lemma long_valid : valid I.
Proof.
split=> [j /long_at->|]; last exact: fit.
by apply: valid_sure_job => //; apply: (chance_bool true).
Qed.

Lemma long_reward j t : reward I j t = weight (I j).
Proof.
rewrite /reward /value_at; case: (ltnP j (n I)) => [/long_at->|past]; first exact: mulr1.
by rewrite /option_at nth_default // mulr1.
Qed.

Lemma long_earned L : earned I L = carried I L.
Proof. by rewrite /earned /carried !sumE; apply: eq_bigr => e _; apply: long_reward. Qed.

Lemma long_there j : (j < n I)%N ->
  [/\ survival (I j) j.+1 = 1, release (I j) = 1%N, deadline (I j) = None & chance (y j)].
Proof. by move/long_at->; rewrite /= if_same /y; split=> //; case: ifP => // _; apply: chanceC. Qed.

Lemma long_long : (n I <= horizon I)%N.
Proof. by apply: leq_trans (@horizon_ge _ I 0%N m.+1 _ _ _); rewrite ?leq_pmulr ?mem_head. Qed.

Lemma long_weight : \sum_(j <- options I) weight (I j) * y j = K.
Proof.
rewrite (@eq_sum_options _ _ _ y) => [|j /long_at->]; last exact: mul1r.
rewrite long_n big_cons (@eq_sum_times _ m _ (fun=> 1 / D)) => [|[|j]//].
rewrite big_const_seq count_predT size_iota iter_addr_0 -[_ *+ m]mulr_natl unit_jobs /y /=.
by field; rewrite lt0r_neq0.
Qed.

Lemma long_feasible : feasible I (horizon I) x.
Proof.
apply: (in_turn_feasible long_long long_there (chanceC share)) => [|j t /long_at at_j].
  by rewrite long_weight fit.
have [heads tails] := share; rewrite /service_tail at_j draw_one subKr /y; case: (j) => [|i] /=.
  by apply: (ler_wpDr (mulr_ge0 (ler0n _ _) heads)); apply: (ler_wpM2r tails (bool_le1 _ _)).
by rewrite mul0r add0r ltnS leqn0.
Qed.

(** After time t the DM is free, has started i options, and has not considered those from j on. *)
Definition going t j (i : nat) (s : state (seq nat)) :=
  [/\ free t.+1 s, forall l, (j <= l)%N -> waiting s l & carried I (started s) = i%:R].

Lemma turn_going coin who t j i s (F : state (seq nat) -> R) G :
  who t.+1 = j -> (0 < j < n I)%N -> fits I i.+1%:R -> going t j i s ->
  (forall l s, going t.+1 j.+1 l s -> (l <= i.+1)%N -> F s = G l) ->
  turn I coin who t.+1 s F = heads_at I coin who t.+1 * G i.+1 +
    (1 - heads_at I coin who t.+1) * G i.
Proof.
move=> whose /andP[j0 /long_at at_j] room [is_free waits count] same.
rewrite /turn /has_room whose is_free waits // at_j count -mulrS room gtn_eqF // draw_one andTb.
rewrite (same i s) ?(same i.+1) //; split=> [|l jl|].
- by rewrite /free /= addn1.
- by rewrite waiting_starting whose gtn_eqF // waits // ltnW.
- by rewrite /carried /= whose at_j mulrS -count.
- exact: leqW.
- exact/waits/ltnW.
exact: count.
Qed.
End AnyCapacity.

Let I := long_job R k d.
Let capped : Some K = None \/ Some K = Some K := or_intror erefl.

(** The best policy starts k unit jobs. *)
Lemma long_best : exists P time, never_waits I P /\ value I P time = K.
Proof.
suff [P eager earns] : exists2 P, never_waits I P & value I P k = 1 *+ k by exists P, k.
apply: (in_turn_earns (long_valid capped) (a := 1%N) (w := 1)) => [|i ik]; first exact: lexx.
have jn : (1 + i < n I)%N by rewrite long_n; move: ik d0; clear; nia.
by cbv zeta; rewrite long_reward (long_at jn) [survival _ _]/= if_same.
Qed.

Lemma long_units : unit_weights I.
Proof. by move=> j /long_at->. Qed.

Lemma long_w_max : w_max I = 1.
Proof.
apply/le_anti/andP; split; first by apply: maximum_le => // j; rewrite mem_options => /long_units->.
exact: (@le_maximum _ _ (fun j => weight (I j)) (options I) 0%N).
Qed.

Lemma long_case : knapsack_case I K x K.
Proof.
have valid_I := long_valid capped; split; last exact: long_best.
  by split=> //; first split=> //; move=> j /long_at->; rewrite //= ler1n.
  by move=> j /long_at->; split=> [|t]; [exact: ltr01|rewrite [survival _ _]/= if_same].
apply: (@optimal_by_options _ _ valid_I _ _ (fun=> 0) 1 (long_feasible capped)).
- exact: ler01.
- by move=> j t _; rewrite long_reward add0r mul1r.
rewrite big1_eq add0r mul1r objectiveE (sum_in_turn y (long_long _)).
by under eq_bigr do rewrite long_reward; rewrite long_weight.
Qed.

(** With probability (d + 1)/(2 d) the long job is passed over, and each other coin is 1/(d + 1). *)
Let J := Instance (listed I) None.
Let uncapped : None = None :> option R \/ None = Some K := or_introl erefl.
Let valid_J := long_valid uncapped.
Notation coin := (algorithm1_coin J (horizon J) x).
Notation passed := ((D + 1) / (2 * D)).
Notation binomial := (successes (biased (1 / (D + 1)))).
Let blocked : state (seq nat) := State m.+2 [:: (0, 1)%N] [:: 0%N].
Let heads j :=
  in_turn_heads (j := j) valid_J (long_long None) (@long_there None) (long_feasible uncapped).

Lemma unit_coin : chance (1 / (D + 1)).
Proof. by rewrite -mulrSr; apply: inverse_chance. Qed.

Lemma long_walk t F G : (t <= m)%N -> (forall i s, going None t.+1 t.+1 i s -> F s = G i) ->
  walk J coin predn t.+1 F = (1 - passed) * F blocked + passed * binomial t G.
Proof.
elim: t F G => [|t IH] F G tm same.
  have := @heads 0%N isT; rewrite [walk _ _ _ 0 _]mulr1 mulr1 => first.
  rewrite -[LHS]/(turn J coin predn 1 (State 0 [::] [::]) F) /turn first draw_one.
  rewrite -[starting _ _ _ _]/blocked.
  rewrite (same 0%N (State 0 [::] [::])) // /y /=; move: (F _) (G _) => a b.
  by field; rewrite lt0r_neq0.
have tn : (t.+1 < n J)%N by rewrite long_n.
have busy : free t.+2 blocked = false by rewrite /free /= !ltnS ltnNge -ltnS tm.
have small : heads_at J coin predn t.+2 = 1 / (D + 1).
  have := heads tn; rewrite (IH _ (fun=> 1) (ltnW tm)) => [|i s [is_free waits _]]; last first.
    by rewrite /is_ready is_free waits // mulr1.
  rewrite (mean_const (lawful_binomial unit_coin t)) /is_ready busy !mulr0 add0r mulr1 /y /=.
  move/(canRL (mulfK _)) => ->; last by rewrite lt0r_neq0 // divr_gt0 ?mulr_gt0.
  by field; rewrite !lt0r_neq0.
rewrite walkS (binomialS unit_coin) (IH _ (fun i
  => 1 / (D + 1) * G i.+1 + (1 - 1 / (D + 1)) * G i)).
- by rewrite /turn busy.
- exact: ltnW.
by move=> i s goes; rewrite -small; apply: turn_going goes _ => // l s' /same.
Qed.

Lemma long_law f (G : R -> R) : (forall L, f L = G (carried I L)) ->
  heedless I x f = (1 - passed) * G 1 + passed * binomial m (fun i => G i%:R).
Proof.
move=> same; rewrite /heedless -[horizon I]/(horizon J) -/J.
rewrite (in_turn_after valid_J (long_long None) (@long_there None)) long_n.
rewrite (@long_walk m _ (fun i => G i%:R)) // => [|i s [_ _ <-]]; last exact: same.
by rewrite same /carried /= addr0.
Qed.
End LongJob.

Section Growing.
Variables (R : realFieldType) (u : nat) (u2 : (2 <= u)%N).
Notation k := (u ^ 4)%N.
Notation d := (u ^ 3)%N.
Notation m := (d * k.-1).+1.
Notation U := (u%:R : R).
Notation q := (1 / (d%:R + 1) : R).
Let u0 : (0 < u)%N := ltnW u2.
Let k0 : (0 < k)%N. Proof. by rewrite expn_gt0 u0. Qed.
Let d0 : (0 < d)%N. Proof. by rewrite expn_gt0 u0. Qed.
Let U0 : 0 < U. Proof. by rewrite ltr0n. Qed.
Let U2 : 0 <= U - 2. Proof. by rewrite subr_ge0 (ler_nat _ 2). Qed.
Let power0 l : 0 < U ^+ l + 1. Proof. by rewrite addr_gt0 ?exprn_gt0. Qed.
Let power1 l : 0 <= U ^+ l - 1. Proof. by rewrite subr_ge0 -natrX ler1n expn_gt0 u0. Qed.
Let q01 := unit_coin R d.
Let law := lawful_binomial q01 m.
Let fitting := successes (biased q) m (fun i => (i <= k)%N%:R).

Lemma seldom_fitting : fitting <= 1 / 2 + 3 / U.
Proof.
have wide : (k + k.+1 <= m)%N.
  have : (2 ^ 3 <= d)%N /\ (2 ^ 4 <= k)%N by rewrite !leq_exp2r.
  by move: (d) (k); clear => a b; rewrite !expnS expn0; nia.
pose r := (U ^+ 4 - 1) * (U ^+ 3 - 1) / ((U ^+ 4 + 1) * U ^+ 3); pose loss := 2 / U ^+ 3.
have U0' := ltW U0; have loss0 : 0 <= loss by rewrite /loss; signs.
have tailsE : 1 - q = U ^+ 3 / (U ^+ 3 + 1) by rewrite natrX; field; apply: lt0r_neq0 (power0 3).
have tails : 0 < 1 - q by rewrite tailsE divr_gt0 ?exprn_gt0.
have r0 : 0 <= r by rewrite /r; signs.
have at_k : r = q * (m%:R - k%:R) / ((1 - q) * k.+1%:R).
  rewrite tailsE unit_jobs // [k.+1%:R]mulrSr !natrX /r.
  move: (U ^+ 4) (U ^+ 3) (power0 4) (power0 3) (exprn_gt0 3 U0) => a b *.
  by field; rewrite !lt0r_neq0.
have close : 1 - loss <= r.
  apply: (le_by_gap (((U - 2) * U ^+ 3 + 3) / ((U ^+ 4 + 1) * U ^+ 3))); last by signs.
  by rewrite /r /loss; field; rewrite !lt0r_neq0 //; apply: power0.
have spread : successes (biased q) m (fun i => (i%:R - (k%:R + 1 / 2)) ^+ 2) <= 2 * U ^+ 4.
  rewrite (binomial_square q01) unit_jobs // !natrX.
  pose g := (U ^+ 4 - 1 + U ^+ 3) / (U ^+ 3 + 1); have g0 : 0 <= g by rewrite /g; signs.
  apply: (le_by_gap (g + (U ^+ 3 * (U ^+ 4 - 1) + 1) / (U ^+ 3 + 1) ^+ 2 +
    ((U - 2) * (U + 1) + 1 / 2 + (U + 2) / (U ^+ 3 + 1)) * (U ^+ 2 + g + 1 / 2))); last by signs.
  by rewrite /g; field; apply: lt0r_neq0 (power0 3).
have := below_median q01 wide tails r0 at_k loss0 close.
rewrite [X in _ <= X](mean_eq law (g := fun i => 1 - (i <= k)%N%:R)) => [|i]; last first.
  by rewrite ltnNge indicator_not.
rewrite (meanB law) (mean_const law) -/fitting => reflection.
have : fitting - 3 / U - U * loss ^+ 2 / 3 *
    successes (biased q) m (fun i => (i%:R - (k%:R + 1 / 2)) ^+ 2) <= 1 - fitting.
  apply: le_trans reflection; rewrite -[3 / U](mean_const law) -(meanZ law) -!(meanB law).
  apply: (mean_le law) => i; move: (loss) loss0 (k%:R) (i%:R) => l l0 K a; case: leqP => _.
    apply: (le_by_gap ((U * l * (2 * (K - a) + 1) - 6) ^+ 2 / (12 * U))).
      by rewrite /=; field; rewrite lt0r_neq0.
    by rewrite divr_ge0 ?sqr_ge0 ?mulr_ge0.
  apply: (le_by_gap (3 / U + U * l ^+ 2 / 3 * (a - (K + 1 / 2)) ^+ 2)); first by rewrite /=; ring.
  by have := sqr_ge0 (a - (K + 1 / 2)) => ?; signs.
move: (fitting) (successes _ _ _) spread => a b spread bound.
apply: (le_by_gap ((1 - a - (a - 3 / U - U * loss ^+ 2 / 3 * b)
  + U * loss ^+ 2 / 3 * (2 * U ^+ 4 - b) + 1 / (3 * U)) / 2)).
  by rewrite /loss; field; rewrite lt0r_neq0.
by signs; rewrite subr_ge0.
Qed.

Notation I := (long_job R k d).
Notation x := (long_job_x R d).
Let fitting01 : chance fitting. Proof. by apply: (mean_chance law) => i; apply: chance_bool. Qed.

Lemma long_exponent : U <= k%:R ^+ 2 / (n I)%:R.
Proof.
rewrite long_n ler_pdivlMr ?ltr0n // -natrX -natrM ler_nat.
have : (2 ^ 3 <= d)%N by rewrite leq_exp2r.
have -> : (k ^ 2 = u * (d * k))%N by rewrite mulnA -expnS mulnn.
rewrite leq_pmul2l //.
move: (d) (k) k0; clear => a b.
by rewrite !expnS expn0; nia.
Qed.

Lemma long_overweight : 1 / 4 - 2 / U <= overweight I k%:R x.
Proof.
rewrite /overweight (long_law k0 d0 (G := fun w => (k%:R < w)%R%:R)) // (ltr_nat _ k 1) ltnNge k0.
rewrite (mean_eq law (g := fun i => 1 - (i <= k)%N%:R)) => [|i]; last first.
  by rewrite ltr_nat ltnNge indicator_not.
rewrite (meanB law) (mean_const law) -/fitting mulr0 add0r natrX.
move: (fitting) fitting01 seldom_fitting (ltW U0) => a [a0 a1] small ?.
apply: (le_by_gap ((1 / 2 + 3 / U - a) / 2 + (1 - a) / (2 * U ^+ 3) + 1 / (2 * U))).
  by field; rewrite lt0r_neq0.
by signs; rewrite subr_ge0.
Qed.

Lemma long_value : all_or_nothing I k%:R x <= (1 / 4 + 2 / U) * k%:R.
Proof.
rewrite /all_or_nothing (long_law k0 d0 (G := fun w => if w <= k%:R then w else 0)) => [|L].
  have : successes (biased q) m (fun i => if i%:R <= k%:R :> R then i%:R else 0) <= fitting * k%:R.
    rewrite -(meanZr law); apply: (mean_le law) => i; rewrite ler_nat.
    by case: ifP; rewrite ?mul0r // mul1r ler_nat.
  rewrite ler1n k0; move: (successes _ _ _) (fitting) fitting01 seldom_fitting (ltW U0).
  rewrite !natrX => b a [a0 a1] small ? bound; have rest := power1 3.
  apply: (le_by_gap ((U ^+ 3 + 1) / (2 * U ^+ 3) * (a * U ^+ 4 - b) +
    (1 / 2 + 3 / U - a) * U ^+ 4 / 2
    + (1 - a) * U / 2 + 1 / (2 * U ^+ 3) + ((U - 2) * (U ^+ 2 + 2 * U + 3) + 5) / 2)).
    by field; rewrite lt0r_neq0.
  by signs; rewrite subr_ge0.
by rewrite long_earned.
Qed.
End Growing.

Lemma long_job_ratio_proof : long_job_ratio.
Proof.
move=> R u u2; split; [|exact: long_exponent|exact: long_overweight|exact: long_value].
by apply: long_case; rewrite expn_gt0 (ltnW u2).
Qed.

(** * No hidden constant will do *)

Section Limits.
Variables (R : realType) (c : R) (c0 : 0 < c).

Lemma exp_falls (y : R) : 0 <= y -> expR (- y) <= 1 / (1 + y).
Proof. by move=> y0; rewrite expRN div1r lef_pV2 ?posrE ?expR_gt0 ?exp_above_line // ltr_wpDr. Qed.

Lemma claimed_above (y a : R) : expR (- y) <= a -> a <= 1 ->
  (1 - a) * (316 / 1000) <= claimed_ratio y.
Proof.
move=> small a1; apply: ler_pM (guarantee_above R); rewrite ?subr_ge0 ?lerB //; by signs.
Qed.

Lemma heavy_beats : exists m, let I := heavy_option R m in let W := room R m in
  2 / 2%:R ^+ m * W < claimed_ratio (c * (W ^+ 2 / ((n I)%:R * w_max I ^+ 2))) * W.
Proof.
have [r _] := beyond (8 * (2 + c) / c) 0; rewrite ltr_pdivrMr // => large.
exists (r + r)%N; have W0 : 0 < room R (r + r) by rewrite exprn_gt0 ?ltr0n.
rewrite /= ltr_pM2r // heavy_w_max heavy_n [(r + r).+1%:R * _]mulrC invfM.
rewrite (mulVKf (expf_neq0 2 (lt0r_neq0 W0))).
have c0' := ltW c0; have y0 : 0 <= c / (r + r).+1%:R by signs.
apply: lt_le_trans (claimed_above (exp_falls y0) _); last by rewrite ratio_le1 ?lerDl.
apply: (@le_lt_trans _ _ (2 / r.+1%:R ^+ 2)).
  rewrite ler_wpM2l // lef_pV2 ?posrE ?exprn_gt0 ?ltr0n // -!natrX ler_nat expnD.
  by rewrite -mulnn leq_mul // ltn_expl.
rewrite [(r + r).+1%:R]mulrSr [r.+1%:R]mulrSr natrD; move: (r%:R) (ler0n R r) large => a a0 large.
have a1 : 0 < a + 1 by apply: ltr_wpDl ltr01.
have a2 : 0 < a + a + 1 by apply: ltr_wpDl ltr01; signs.
rewrite -subr_gt0 (_ : _ - _ = ((a + 1) * (a * c - 8 * (2 + c)) / 4 + (2 + 2 * c * a
  + c * (a + 1) / 4 + 33 / 500 * c * (a + 1) ^+ 2)) / ((a + 1) ^+ 2 * (a + a + 1 + c))).
  apply: divr_gt0; last by rewrite mulr_gt0 ?exprn_gt0 // addr_gt0.
  by apply: ltr_wpDr; [signs|rewrite divr_gt0 // mulr_gt0 // subr_gt0].
by field; rewrite !lt0r_neq0 // addr_gt0.
Qed.

Lemma long_beats : exists2 u, (2 <= u)%N & forall y, u%:R <= y ->
  expR (- (c * y)) < 1 / 4 - 2 / u%:R /\ 1 / 4 + 2 / u%:R < claimed_ratio (c * y).
Proof.
have [u u100] := beyond (9 / c) 100; rewrite ltr_pdivrMr // => /ltW large.
exists u => [|y uy]; first exact: leq_trans u100.
have tenth : expR (- (c * y)) <= 1 / (1 + 9).
  by apply: le_trans (exp_falls _) => //; rewrite ler_expR lerN2 (le_trans large) // mulrC ler_pM2l.
have small : 2 / u%:R <= 2 / 100 :> R.
  by rewrite ler_wpM2l // lef_pV2 ?posrE ?(ler_nat _ 100) // ltr0n (leq_trans _ u100).
split.
  apply: le_lt_trans tenth (lt_le_trans _ (lerB (lexx _) small)).
  by rewrite -subr_gt0 (_ : _ - _ = 13 / 100); [apply: divr_gt0|field].
apply: le_lt_trans (lerD (lexx _) small) (lt_le_trans _ (claimed_above tenth _)).
  by rewrite -subr_gt0 (_ : _ - _ = 9 / 625); [apply: divr_gt0|field].
by rewrite ratio_le1 ?lerDl.
Qed.
End Limits.

Lemma not_knapsack_guarantee_proof : not_knapsack_guarantee.
Proof.
move=> [R [c [c0 claim]]]; have [m /lt_le_trans] := heavy_beats c0.
by move/(_ _ (le_trans (claim _ _ _ _ (heavy_case R m)) (heavy_all_or_nothing R m))); rewrite ltxx.
Qed.

Lemma not_capacity_guarantee_repaired_proof : not_capacity_guarantee_repaired.
Proof.
move=> [R [c [c0 claim]]]; have [m /lt_le_trans] := heavy_beats c0.
by move/(_ _ (le_trans (claim _ _ _ _ (heavy_case R m)) (heavy_skipping R m))); rewrite ltxx.
Qed.

Lemma not_knapsack_guarantee_as_printed_proof : not_knapsack_guarantee_as_printed.
Proof.
move=> [R [c [c0 claim]]]; have [u u2 beats] := long_beats c0.
have [premises /beats[_ less] _ earns] := long_job_ratio_proof R u2.
have := le_trans (claim _ _ _ _ premises) earns; rewrite long_w_max mulr1.
by rewrite ler_pM2r ?(lt_geF less) // ltr0n expn_gt0 (ltnW u2).
Qed.

Lemma not_cardinality_guarantee_proof : not_cardinality_guarantee.
Proof.
move=> [R [c [c0 claim]]]; have [u u2 beats] := long_beats c0; have u0 := ltnW u2.
have [premises _ _ earns] := long_job_ratio_proof R u2.
have [|_ less] := beats (u ^ 4)%:R; first by rewrite ler_nat -{1}(expn1 u) leq_pexp2l.
have := le_trans (claim _ _ _ _ premises (@long_units _ _ _)) earns.
by rewrite ler_pM2r ?(lt_geF less) // ltr0n expn_gt0 u0.
Qed.

Lemma not_knapsack_failure_probability_proof : not_knapsack_failure_probability.
Proof.
move=> [R [c [c0 claim]]]; have [u u2 beats] := long_beats c0.
have [premises /beats[less _] often _] := long_job_ratio_proof R u2.
have := le_trans often (claim _ _ _ _ premises (@long_units _ _ _)).
by rewrite long_w_max mulr1 (lt_geF less).
Qed.
