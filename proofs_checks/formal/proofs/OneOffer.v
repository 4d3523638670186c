(** A rounding that offers each option at one time only, when all earlier services are over. The
    past then plays no part, and an option competes only with those offered beside it. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Feasible Marginals.
From SSX Require Import Flips Rounding Pool.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section OneOffer.
Variables (R : realFieldType) (I : instance R) (when : nat -> nat).
Notation p j := (survival (I j)).
Hypotheses (valid_I : valid I) (when_gt0 : forall j, (0 < when j)%N).
Hypothesis ended : forall i j, (i < n I)%N -> (j < n I)%N -> (when i < when j)%N ->
  service_tail I i (when j - when i) = 0.

(** * Sums over such a schedule *)

Definition scheduled (F : nat -> nat -> R) := forall j t, (j < n I)%N -> (0 < t)%N ->
  t != when j -> F j t = 0.

Lemma sum_when F (G : nat -> R) j last : scheduled F -> (j < n I)%N ->
  \sum_(t <- times last) G t * F j t = (when j <= last)%N%:R * (G (when j) * F j (when j)).
Proof.
move=> only jn; rewrite (@eq_sum_times _ _ _ (fun t => (when j == t)%:R * (G t * F j t))).
  by rewrite sum_delta when_gt0.
move=> t /andP[t0 _]; case: (eqVneq t (when j)) => [_|other]; first by rewrite mul1r.
by rewrite only // !mulr0.
Qed.

Lemma objective_when x last : scheduled x -> (forall j, (j < n I)%N -> (when j <= last)%N) ->
  objective I last x = \sum_(j <- options I) reward I j (when j) * x j (when j).
Proof.
move=> only early; rewrite objectiveE exchange_big; apply: eq_sum_options => j jn.
by rewrite sum_when // early // mul1r.
Qed.

(** Only the options of one time can be in service together. *)
Lemma load_when x t : scheduled x -> (forall j u, 0 <= x j u) ->
  (forall j, (j < n I)%N -> \sum_(i <- options I) x i (when j) <= 1) -> load I x t <= 1.
Proof.
move=> only x0 rows; rewrite loadE exchange_big.
pose active j := (when j <= t)%N && (service_tail I j (t - when j) != 0).
have term j : (j < n I)%N -> \sum_(u <- times t) service_tail I j (t - u) * x j u <=
    (active j)%:R * x j (when j).
  move=> jn; rewrite sum_when // /active; case: leqP => _; last by rewrite !mul0r.
  case: eqVneq => [->|_]; rewrite ?mul1r ?mul0r //.
  exact/chance_shrinks/x0/service_tail_chance.
apply: le_trans (ler_sum_options term) _.
have latest i j : (i < n I)%N -> (j < n I)%N -> active i -> active j -> (when j <= when i)%N.
  move=> i_n jn /andP[_ busy] /andP[jt _]; rewrite leqNgt; apply: contra busy => sooner.
  rewrite eq_le (chance_ge0 (service_tail_chance valid_I _ _)) andbT -(ended i_n jn sooner).
  by apply: service_tail_falls => //; lia.
have [/hasP[j /[!mem_options] jn on]|/hasPn off] := boolP (has active (options I)); last first.
  by rewrite big_seq big1 // => j /off/negbTE->; rewrite mul0r.
apply: le_trans (rows j jn); apply: ler_sum_options => i i_n.
case: (boolP (active i)) => [also|_]; rewrite ?mul0r ?mul1r //.
by rewrite (_ : when i = when j) //; apply/eqP; rewrite eqn_leq !latest.
Qed.

(** * Expiries are independent *)

Lemma alive_independent j t g : (j < n I)%N -> known_at t g -> (forall E, g (keep j t E) = g E) ->
  expiries I t (fun E => (alive E t j)%:R * g E) = p j t * expiries I t g.
Proof.
move=> jn known ignores; rewrite (given_alive valid_I jn (leqnn t)) => [|E E' same|E /negbTE->].
- congr (_ * _); apply: (mean_eq (lawful_expiries valid_I _)) => E.
  by rewrite alive_keep // mul1r.
- by rewrite (agree_alive _ same) (known _ _ same).
- exact: mul0r.
Qed.

Definition passed (c : nat -> R) t l E := \prod_(i <- l) (1 - (alive E t i)%:R * c i).

Lemma alive_and_passed c t j l : (j < n I)%N -> j \notin l ->
  expiries I t (fun E => (alive E t j)%:R * passed c t l E) = p j t * expiries I t (passed c t l).
Proof.
move=> jn outside; apply: alive_independent => // [E E' same|E].
  by apply: eq_bigr => i _; rewrite (agree_alive _ same).
by apply: eq_big_seq => i il; rewrite alive_keep_other //; apply: contraNneq outside => <-.
Qed.

Lemma chance_passed c t l : uniq l -> {in l, forall i, i < n I}%N ->
  expiries I t (passed c t l) = \prod_(i <- l) (1 - p i t * c i).
Proof.
have law := lawful_expiries valid_I t.
elim: l => [_ _|i l IH /andP[outside once] listed].
  by rewrite big_nil; apply: (mean_exactly law) => E; apply: big_nil.
rewrite (mean_eq law (g := fun E => passed c t l E - c i * ((alive E t i)%:R * passed c t l E))).
  rewrite (meanB law) (meanZ law) alive_and_passed ?listed ?mem_head // big_cons -IH //.
    by move: (expiries _ _ _) => mean; ring.
  by move=> k kl; rewrite listed // inE kl orbT.
by move=> E; rewrite /passed big_cons; algebra.
Qed.

(** * The run *)

Variables (offers : nat -> seq nat) (coin : nat -> nat -> R).
Notation how := (Rules offers false).
Notation P := (rounding I how coin).
Notation c j t := (clip (coin j t)).
Notation mean_at := (mean_at I P).
Hypotheses (all_offered : offers_all I how) (one_offer : scheduled coin).
Hypotheses (uncapped : capacity I = None) (released : forall j, (release (I j) <= 1)%N).
Let legal_P := legal_rounding I how coin.
Notation at_eq := (at_eq valid_I legal_P).

Lemma selected_scheduled : scheduled (selected I P).
Proof. by move=> j t jn t0 other; apply: selected_no_coin => //; apply: one_offer. Qed.

Lemma surely_free j : (j < n I)%N -> chance_free I P (when j) = 1.
Proof.
move=> jn; apply/esym/subr0_eq; rewrite chance_busy // exchange_big big_seq big1 // => i.
rewrite mem_options => i_n; rewrite sum_when //; last exact: selected_scheduled.
case: leqP => [sooner|_]; last exact: mul0r.
by rewrite ended ?mul0r ?mulr0 //; have := when_gt0 j; lia.
Qed.

Lemma surely_pooled j : (j < n I)%N ->
  mean_at (when j) (fun E s => (pooled I E (when j) s j)%:R) = p j (when j).
Proof.
move=> jn; rewrite chance_pooled // big_seq big1 ?subr0 ?mulr1 // => u; rewrite mem_times => range.
by rewrite /leaving /= consideredE // one_offer ?clip0 ?mul0r //; lia.
Qed.

Lemma mean_of_expiries t g : mean_at t (fun E _ => g E) = expiries I t g.
Proof.
apply: (mean_eq (lawful_expiries valid_I _)) => E.
exact: (mean_const (lawful_run valid_I legal_P _ _)).
Qed.

Lemma mean_alive j t : (j < n I)%N -> mean_at t (fun E _ => (alive E t j)%:R) = p j t.
Proof.
move=> jn; rewrite -(at_eq t (fun E s => mulr1 _)) mean_of_expiries alive_independent //.
by rewrite (mean_const (lawful_expiries valid_I _)) mulr1.
Qed.

(** If G <= G' and their means agree, then one can stand for the other in any product. *)
Lemma same_mean t G G' H : (forall E s, G E s <= G' E s) -> mean_at t G = mean_at t G' ->
  (forall E s, chance (H E s)) ->
  mean_at t (fun E s => H E s * G E s) = mean_at t (fun E s => H E s * G' E s).
Proof.
move=> below same H01; apply/le_anti/andP; split.
  by apply: (at_le valid_I legal_P) => E s; apply/ler_wpM2l/below/chance_ge0.
rewrite -subr_le0 -[X in _ <= X](subrr (mean_at t G')) -{2}same -!(atB valid_I legal_P).
by apply: (at_le valid_I legal_P) => E s; rewrite -mulrBr chance_shrinks ?subr_ge0.
Qed.

Lemma without_free j H : (j < n I)%N -> (forall E s, chance (H E s)) ->
  mean_at (when j) (fun E s => H E s * (free (when j) s)%:R) = mean_at (when j) H.
Proof.
move=> jn H01; rewrite (@same_mean _ _ (fun _ _ => 1)) // => [|E s|].
- by apply: at_eq => E s; apply: mulr1.
- exact: bool_le1.
- by rewrite (at_const valid_I legal_P); apply: surely_free.
Qed.

Lemma ready_when j : (j < n I)%N -> chance_ready I how coin j (when j) = p j (when j).
Proof.
by move=> jn; rewrite /chance_ready without_free ?surely_pooled // => E s; apply: chance_bool.
Qed.

Lemma pooled_le_alive E t s j : (pooled I E t s j)%:R <= (alive E t j)%:R :> R.
Proof. by rewrite ler_nat /pooled; case: alive; rewrite ?andbF ?leq_b1. Qed.

(** A rival that is alive is in the pool, as far as any mean can tell. *)
Lemma rivals_alive t l H : (0 < t)%N -> {in l, forall i, i < n I}%N ->
  (forall E s, chance (H E s)) ->
  mean_at t (fun E s => H E s * \prod_(i <- l) (1 - (pooled I E t s i)%:R * c i t)) =
  mean_at t (fun E s => H E s * passed (fun i => c i t) t l E).
Proof.
have factor (b : bool) i : chance (1 - b%:R * c i t).
  exact/chanceC/(chanceM (chance_bool _))/clip_chance.
move=> t0; rewrite /passed; elim: l H => [|i l IH] H listed H01.
  by apply: at_eq => E s; rewrite !big_nil.
have i_n := listed i (mem_head _ _).
under at_eq do rewrite big_cons mulrA.
rewrite IH => [|k kl|E s]; [|by rewrite listed // inE kl orbT|exact: chanceM].
under at_eq do rewrite mulrAC.
under [RHS]at_eq do rewrite big_cons mulrA mulrAC.
apply/esym/same_mean => [E s||E s]; last by apply: chanceM => //; apply: chance_prod.
  by apply/(lerB (lexx _))/(ler_wpM2r (clip_ge0 _))/pooled_le_alive.
rewrite !(atB valid_I legal_P) !(at_eq t (fun E s => mulrC _ (c i t))) !(atZ valid_I legal_P).
have [->|other] := eqVneq t (when i); first by rewrite surely_pooled // mean_alive.
by rewrite one_offer // clip0 !mul0r.
Qed.

(** So j is selected if it is alive and shows heads, and no earlier offer of its time does. *)
Lemma selected_when j : (j < n I)%N -> let t := when j in
  selected I P j t = c j t * (p j t * \prod_(i <- before how t j) (1 - p i t * c i t)).
Proof.
move=> jn t; have t0 : (0 < t)%N := when_gt0 j.
have listed : {in before how t j, forall i, i < n I}%N by move=> i /(before_options all_offered).
have factors E s : chance (\prod_(i <- before how t j) (1 - (pooled I E t s i)%:R * c i t)).
  by apply: chance_prod => i; apply/chanceC/(chanceM (chance_bool _))/clip_chance.
have all_allowed E s i : eligible I E t s i = pooled I E t s i.
  by rewrite /eligible /allowed /fits uncapped (leq_trans (released i) t0) !andbT.
rewrite selected_rounding //; congr (_ * _).
under at_eq => E s.
  rewrite /reached all_allowed mulrA mulrAC; under eq_bigr do rewrite all_allowed.
  over.
rewrite without_free // => [|E s]; last exact: chanceM (chance_bool _) (factors E s).
rewrite rivals_alive // => [|E s]; last exact: chance_bool.
under at_eq do rewrite mulrC.
rewrite (@same_mean _ _ (fun E _ => (alive E t j)%:R)) => [|E s||E s].
- under at_eq do rewrite mulrC.
  rewrite mean_of_expiries alive_and_passed ?before_others // chance_passed //.
  exact/take_uniq/(order_uniq all_offered).
- exact: pooled_le_alive.
- by rewrite surely_pooled // mean_alive.
- by apply: chance_prod => i; apply/chanceC/(chanceM (chance_bool _))/clip_chance.
Qed.
End OneOffer.
