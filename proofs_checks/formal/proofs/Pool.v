(** The pool of a policy that rounds. An option that is still in it has had no effect on the run.
    This takes the place of Claim 3.3(1) and of the independence in Lemma 3.4. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Flips Rounding.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Pool.
Variables (R : realFieldType) (I : instance R) (how : rules) (coin : nat -> nat -> R).
Hypotheses (valid_I : valid I) (all_offered : offers_all I how).
Notation P := (rounding I how coin).
Notation c j t := (clip (coin j t)).
Notation p j := (survival (I j)).
Notation run := (run I P).
Notation mean_at := (mean_at I P).
Notation pooled := (pooled I).
Notation after_toss := (after_toss I how).
Implicit Types (s : state (seq nat)) (F : state (seq nat) -> R).
Let legal_P := legal_rounding I how coin.
Let lawful_E := lawful_expiries valid_I.
Let lawful_R := lawful_run valid_I legal_P.
Let lawful_T := lawful_toss how coin.

(** What follows a toss is a lottery. *)
Lemma lawful_after_toss E t s heads : lawful (after_toss E t s heads).
Proof.
rewrite /Rounding.after_toss; case: winner => [j|]; last exact: lawful_sure.
by apply: (lawful_then (lawful_service valid_I j)) => d; apply: lawful_sure.
Qed.

(** * One toss *)

(** The toss takes j out of the pool. *)
Definition leaves E t s j heads :=
  if reconsider how then winner I E t s heads == Some j else j \in heads.

(** A living option waits after the toss if it waited before and does not leave. *)
Lemma still_waiting E t s j heads F : (j < n I)%N -> alive E t j ->
  after_toss E t s heads (fun s => (waiting s j)%:R * F s) =
  (waiting s j && ~~ leaves E t s j heads)%:R * after_toss E t s heads F.
Proof.
move=> jn lives; rewrite /Rounding.after_toss /leaves /dropped_after.
have dropped : (j \in filter (pooled E t s) heads ++ memory s) =
    waiting s j && (j \in heads) || (j \in memory s).
  by rewrite mem_cat mem_filter /Rounding.pooled jn lives.
case won: winner => [i|]; rewrite /waiting /= ?(meanZ (lawful_service valid_I i)).
all: congr ((nat_of_bool _)%:R * _).
  case/andP: (winner_eligible won) => _ shown;
    rewrite used_cons (inj_eq (@Some_inj _)) [i == j]eq_sym.
  case: reconsider; rewrite ?dropped /waiting; case: eqP => [->|_];
    rewrite ?shown ?andbF ?andbT //=.
  by case: used; case: (j \in heads); case: (j \in memory s).
case: reconsider; rewrite ?dropped /waiting /= ?andbT //.
by case: used; case: (j \in heads); case: (j \in memory s).
Qed.

(** If it does not leave, the toss ends the same whether it is alive or not. *)
Lemma toss_without E t s j last heads F : (t <= last)%N -> ~~ leaves (keep j last E) t s j heads ->
  after_toss (keep j last E) t s heads F = after_toss E t s heads F.
Proof.
move=> tl; rewrite /leaves /Rounding.after_toss /dropped_after; case: reconsider => stays.
  suff -> : winner I (keep j last E) t s heads = winner I E t s heads by [].
  rewrite /winner in stays *; elim: heads stays => //= i heads IH.
  have [->|other] := eqVneq i j; last by rewrite /eligible pooled_keep //; case: ifP.
  rewrite /eligible /Rounding.pooled alive_keep //; case: ifPn => [_|not_even_alive];
    first by rewrite eqxx.
  by rewrite ifN //; apply: contra not_even_alive => /andP[/and3P[-> _ ->]].
have same : {in heads, pooled (keep j last E) t s =1 pooled E t s}.
  by move=> i shown; apply: pooled_keep; apply: contraNneq stays => <-.
rewrite /winner (eq_in_filter same).
rewrite (@eq_in_filter _ (eligible I (keep j last E) t s) (eligible I E t s)) // => i /same.
by rewrite /eligible => ->.
Qed.

(** * Being in the pool makes nothing else more likely *)

(** A run that keeps j alive and waiting is also a run for any other expiry of j. *)
Lemma waiting_has_no_effect j last E t F : (j < n I)%N -> (t <= last)%N -> (forall s, 0 <= F s) ->
  run (keep j last E) t (fun s => (waiting s j)%:R * F s) <= run E t F.
Proof.
move=> jn; elim: t F => [|t IH] F tl F0; first exact: chance_shrinks (chance_bool _) _.
have step0 s : 0 <=
  step I P E t.+1 s F by apply: (mean_at_least (lawful_step valid_I legal_P _ _ _)).
rewrite !runS; apply: le_trans (IH _ (ltnW tl) step0); apply: (mean_le (lawful_R _ _)) => s.
rewrite !step_toss; case: ifP => // _; rewrite -(meanZ (lawful_T _)).
apply: (mean_le (lawful_T _)) => heads; rewrite still_waiting ?alive_keep //.
case: (boolP (leaves _ _ _ _ _)) => [_|stays]; last by rewrite andbT toss_without.
by rewrite andbF mul0r mulr_ge0 //; apply: (mean_at_least (lawful_after_toss _ _ _ _)).
Qed.

(** A mean on the event that j is in the pool, taken with j kept alive. *)
Lemma pooled_given_alive j t last G : (j < n I)%N -> (t <= last)%N ->
  (forall s, known_at t (G^~ s)) ->
  mean_at t (fun E s => (pooled E t s j)%:R * G E s) = p j t *
  expiries I last
    (fun E => run (keep j last E) t.-1 (fun s => (waiting s j)%:R * G (keep j last E) s)).
Proof.
move=> jn tl known;
  rewrite (at_given_alive valid_I legal_P jn tl) => [|s E E' same|E s /negbTE expired].
- congr (_ * _); apply: (mean_eq (lawful_E _)) => E; apply: (mean_eq (lawful_R _ _)) => s.
  by rewrite /Rounding.pooled jn alive_keep.
- by rewrite (pooled_known _ _ _ same) (known _ _ _ same).
- by rewrite /Rounding.pooled expired andbF mul0r.
Qed.

(** If G >= 0 looks at no future and ignores E_j, then E[1{j in the pool} G] <= p_j(t) E[G]. *)
Lemma negative_correlation j t G : (j < n I)%N -> (forall E s, 0 <= G E s) ->
  (forall s, known_at t (G^~ s)) -> (forall E s, G (keep j t E) s = G E s) ->
  mean_at t (fun E s => (pooled E t s j)%:R * G E s) <= p j t * mean_at t G.
Proof.
move=> jn G0 known ignores; rewrite (pooled_given_alive jn (leqnn t) known).
apply: (ler_wpM2l (survival_ge0 valid_I _ _)); apply: (mean_le (lawful_E _)) => E.
apply: le_trans (waiting_has_no_effect E jn (leq_pred t) (G0 E)).
by apply: (mean_le (lawful_R _ _)) => s; rewrite ignores.
Qed.

(** The paper's f is conditional on j's being alive. *)
Lemma survival_f j t : (j < n I)%N -> p j t * f I how coin j t = chance_ready I how coin j t.
Proof.
move=> jn; rewrite fE // mulrC; have [dead|/divfK//] := eqVneq (p j t) 0.
by rewrite /chance_ready (pooled_given_alive jn (leqnn t)) // dead !mul0r.
Qed.

(** * The probability of being in the pool *)

(** Pr(j leaves the pool at t). *)
Definition leaving j t := if reconsider how then selected I P j t else considered I how coin j t.

(** A selected option leaves the pool. *)
Lemma selected_le_leaving j t : (j < n I)%N -> (0 < t)%N -> selected I P j t <= leaving j t.
Proof. by move=> jn t0; rewrite /leaving; case: ifP => // _; apply: selected_le_considered. Qed.

(** Given the state, the probability that j, if in the pool, leaves it at t. *)
Definition exposure j t E s := c j t *
  if reconsider how then (allowed I t (started s) j)%:R * reached I coin E t s (before how t j)
  else (free t s)%:R.

(** The chance of leaving is the mean of that, over the states with j in the pool. *)
Lemma leavingE j t : (j < n I)%N -> (0 < t)%N ->
  leaving j t = mean_at t (fun E s => (pooled E t s j)%:R * exposure j t E s).
Proof.
move=> jn t0; rewrite /leaving selected_rounding // consideredE // -!(atZ valid_I legal_P)
  /exposure.
case: ifP => _; apply: (at_eq valid_I legal_P) => E s; rewrite ?(indicator_and _ (pooled E t s j));
  ring.
Qed.

(** In one step a living option stops waiting with that probability, *)
Lemma step_waiting E t s j : (j < n I)%N -> alive E t j ->
  step I P E t s (fun s => (waiting s j)%:R) =
    (waiting s j)%:R - (waiting s j)%:R * exposure j t E s.
Proof.
move=> jn lives; have law := lawful_T t.
transitivity ((waiting s j)%:R * (1 - (free t s)%:R * toss how coin t (fun heads => (leaves E t s j
  heads)%:R))).
  rewrite step_toss; case: ifP => _; last by rewrite mul0r subr0 mulr1.
  rewrite mul1r -[X in X - _](mean_const law) -(meanB law) -(meanZ law);
    apply: (mean_eq law) => heads.
  have after := lawful_after_toss E t s heads.
  rewrite -[LHS]mulr1 -(meanZr after) still_waiting // (mean_const after).
  by rewrite indicator_and indicator_not mulr1.
rewrite /leaves /exposure; case: ifP => _; last by rewrite (toss_heads _ all_offered) //; ring.
by rewrite toss_winner // /eligible /Rounding.pooled jn lives; case: waiting => /=; ring.
Qed.

(** so over a run these probabilities add up. *)
Lemma run_waiting E j k : (j < n I)%N -> alive E k j -> run E k (fun s => (waiting s j)%:R) =
  1 - \sum_(t <- times k) run E t.-1 (fun s => (waiting s j)%:R * exposure j t E s).
Proof.
move=> jn; elim: k => [|k IH] lives; first by rewrite big_nil subr0.
rewrite runS sum_timesS opprD addrA -IH; last exact: ltnW.
by rewrite -(meanB (lawful_R _ _)); apply: (mean_eq (lawful_R _ _)) => s; apply: step_waiting.
Qed.

(** Given that j is alive at t, it left at an earlier u with probability leaving / p_j(u). *)
Lemma chance_pooled j t : (j < n I)%N ->
  mean_at t (fun E s => (pooled E t s j)%:R) =
    p j t * (1 - \sum_(u <- times t.-1) leaving j u / p j u).
Proof.
move=> jn; rewrite -(at_eq valid_I legal_P t (fun E s => mulr1 _)) (pooled_given_alive jn (leqnn t))
  //.
have [->|lives] := eqVneq (p j t) 0; [by rewrite !mul0r|congr (_ * _)].
have law := lawful_E t.
under (mean_eq law) => E.
  rewrite (mean_eq (lawful_R _ _) (fun s => mulr1 _))
    (run_waiting jn (alive_keep _ _ (leq_pred t))).
  over.
rewrite (meanB law) (mean_const law) (mean_sum law); congr (_ - _);
  apply: eq_sum_times => u /andP[u0 ut].
have {}ut : (u <= t)%N by lia.
rewrite leavingE // (pooled_given_alive jn ut) => [|s E E' same].
  rewrite [p j u * _]mulrC mulfK //; apply: contraNneq lives => dead.
  by rewrite eq_le survival_ge0 // -dead survival_falls.
by rewrite /exposure (reached_known _ _ _ _ same).
Qed.

End Pool.
