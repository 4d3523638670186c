(** What holds for the run of every policy. Each quantity that the LP speaks of grows by a known
    mean at each start, and so is a linear function of the start probabilities. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Sums Lotteries Instances.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** A start uses its option. *)
Lemma used_cons i t L j : used ((i, t) :: L) j = (j == i) || used L j.
Proof. by []. Qed.

Section Runs.
Variables (R : realFieldType) (I : instance R) (P : policy R).
Hypotheses (valid_I : valid I) (legal_P : legal P).
Notation state := (state (memories P)).
Notation step := (step I P).
Notation run := (run I P).
Notation mean_at := (mean_at I P).
Notation selected := (selected I P).
Let lawful_S := lawful_service valid_I.
Let lawful_E := lawful_expiries valid_I.

(** * A run is a lottery *)

(** What follows a choice is a lottery. *)
Lemma lawful_follow E t (s : state) choice : lawful (follow I E t s choice).
Proof.
rewrite /follow; case: choice.1 => [j|]; last exact: lawful_sure.
case: available; last exact: lawful_sure.
by apply: (lawful_then (lawful_S j)) => d; apply: lawful_sure.
Qed.

(** So is one step, *)
Lemma lawful_step E t s : lawful (step E t s).
Proof.
rewrite /Model.step; case: free; last exact: lawful_sure.
by apply: (lawful_then (legal_P _ _ _ _)) => choice; apply: lawful_follow.
Qed.

(** and any number of steps. *)
Lemma lawful_run E t : lawful (run E t).
Proof.
elim: t => [|t IH] /=; first exact: lawful_sure.
by apply: (lawful_then IH) => s; apply: lawful_step.
Qed.

(** A run is a shorter run and one more step. *)
Lemma runS E t f : run E t.+1 f = run E t (fun s => step E t.+1 s f).
Proof. by []. Qed.

(** With the expiries drawn first, the final log is a lottery. *)
Lemma lawful_after last : lawful (mean_after I P last).
Proof.
apply: (lawful_then (lawful_E last)) => E.
by apply: (lawful_then (lawful_run E last)) => s; apply: lawful_sure.
Qed.

(** The laws of expectation, for [mean_at]. *)
Section MeanAt.
Variable t : nat.
Implicit Types G : seq nat -> state -> R.

Lemma lawful_at : lawful (fun f => mean_at t (fun E s => f (E, s))).
Proof.
apply: (lawful_then (lawful_E t)) => E.
by apply: (lawful_then (lawful_run E _)) => s; apply: lawful_sure.
Qed.

Lemma at_const c : mean_at t (fun _ _ => c) = c.
Proof. exact: (mean_const lawful_at). Qed.

Lemma at_le G G' : (forall E s, G E s <= G' E s) -> mean_at t G <= mean_at t G'.
Proof. by move=> le; apply: (mean_le (lawful_E t)) => E; apply: (mean_le (lawful_run E _)). Qed.

Lemma at_eq G G' : (forall E s, G E s = G' E s) -> mean_at t G = mean_at t G'.
Proof. by move=> eq; apply: (mean_eq (lawful_E t)) => E; apply: (mean_eq (lawful_run E _)). Qed.

Lemma at_ge0 G : (forall E s, 0 <= G E s) -> 0 <= mean_at t G.
Proof. by move/at_le; rewrite at_const. Qed.

Lemma atD G G' : mean_at t (fun E s => G E s + G' E s) = mean_at t G + mean_at t G'.
Proof. exact: (meanD lawful_at (fun a => G a.1 a.2) (fun a => G' a.1 a.2)). Qed.

Lemma atB G G' : mean_at t (fun E s => G E s - G' E s) = mean_at t G - mean_at t G'.
Proof. exact: (meanB lawful_at (fun a => G a.1 a.2) (fun a => G' a.1 a.2)). Qed.

Lemma atZ c G : mean_at t (fun E s => c * G E s) = c * mean_at t G.
Proof. exact: (meanZ lawful_at c (fun a => G a.1 a.2)). Qed.

Lemma at_sum (l : seq nat) (G : nat -> seq nat -> state -> R) :
  mean_at t (fun E s => \sum_(j <- l) G j E s) = \sum_(j <- l) mean_at t (G j).
Proof. exact: (mean_sum lawful_at l (fun j a => G j a.1 a.2)). Qed.
End MeanAt.

(** What every start preserves holds of every log, so other logs do not matter. *)
Lemma run_le_on (invariant : log -> Prop) E k (f g : state -> R) : invariant [::] ->
  (forall t L j, invariant L -> available I E t L j -> invariant ((j, t) :: L)) ->
  (forall s, invariant (started s) -> f s <= g s) -> run E k f <= run E k g.
Proof.
move=> at_first preserved; elim: k f g => [|k IH] f g fg; first exact: fg.
rewrite !runS; apply: IH => s holds; rewrite /Model.step; case: free; last exact: fg.
apply: (mean_le (legal_P _ _ _ _)) => -[[j|] m]; rewrite /follow /=; last exact: fg.
case: ifP => [can|_]; last exact: fg.
by apply: (mean_le (lawful_S j)) => d; apply/fg/preserved.
Qed.

(** * No policy sees the future *)

(** The run up to t is the same for expiries that agree up to t. *)
Lemma run_known t f : known_at t (fun E => run E t f).
Proof.
elim: t f => // t IH f E E' same; rewrite !runS (IH _ E E') /=; last exact: agree_earlier same.
apply: (mean_eq (lawful_run _ _)) => s; rewrite /Model.step (agree_seen _ same); case: free => //.
apply: (mean_eq (legal_P _ _ _ _)) => -[[j|] m] //.
by rewrite /follow /available /= (agree_alive _ same).
Qed.

(** So the mean of something known at t, given the expiries, is known at t. *)
Lemma run_before_known t (G : seq nat -> state -> R) :
  (forall s, known_at t (G^~ s)) -> known_at t (fun E => run E t.-1 (G E)).
Proof.
move=> known E E' same; rewrite (run_known _ (agree_earlier (leq_pred t) same)).
by apply: (mean_eq (lawful_run _ _)) => s; apply: known.
Qed.

(** So a mean at t can be taken with the expiries drawn to any later time. *)
Lemma at_horizon t last G : (t <= last)%N -> (forall s, known_at t (G^~ s)) ->
  mean_at t G = expiries I last (fun E => run E t.-1 (G E)).
Proof. by move=> tl /run_before_known known; rewrite (expiries_horizon valid_I tl known). Qed.

(** And one that vanishes when j has expired can be taken with j kept alive. *)
Lemma at_given_alive j t last G : (j < n I)%N -> (t <= last)%N ->
  (forall s, known_at t (G^~ s)) -> (forall E s, ~~ alive E t j -> G E s = 0) ->
  mean_at t G =
  survival (I j) t * expiries I last (fun E => run (keep j last E) t.-1 (G (keep j last E))).
Proof.
move=> jn tl known vanishes; rewrite (at_horizon tl known).
apply: (given_alive valid_I jn tl (run_before_known known)) => E expired.
by apply: (mean_exactly (lawful_run _ _)) => s; apply: vanishes.
Qed.

(** * Quantities that grow at each start *)

(** The probability that j is started at t, given the expiries and the state; and given the
    expiries alone. *)
Definition picks j t E (s : state) :=
  (free t s && available I E t (started s) j)%:R *
  choose t (seen I E t) (started s) (memory s) (fun choice => (choice.1 == Some j)%:R).
Definition picked j t E := run E t.-1 (picks j t E).

(** The chance of a start at t is known at t. *)
Lemma picks_known j t s : known_at t (picks j t ^~ s).
Proof. by move=> E E' same; rewrite /picks /available (agree_seen _ same) (agree_alive _ same). Qed.

(** It is not negative. *)
Lemma picked_ge0 j t E : 0 <= picked j t E.
Proof.
apply: (mean_at_least (lawful_run _ _)) => s; apply: mulr_ge0 => //.
exact: (mean_at_least (legal_P _ _ _ _)).
Qed.

Section Growth.
(** A quantity, read from the end of the service under way and from the log, that starts at 0 and
    grows on average by [gain j t] when j is started at a time t <= last. *)
Variables (quantity : nat -> log -> R) (gain : nat -> nat -> R) (last : nat).
Hypothesis from_zero : quantity 0%N [::] = 0.
Hypothesis grows : forall j t until L, (until <= t <= last)%N -> ~~ used L j ->
  draw (service (I j)) (fun d => quantity (t + d)%N ((j, t) :: L)) = quantity until L + gain j t.
Let read (s : state) := quantity (free_at s) (started s).

(** Its mean growth in one step, *)
Lemma step_growth E t s : (t <= last)%N ->
  step E t s read = read s + \sum_(j <- options I) gain j t * picks j t E s.
Proof.
move=> tl; rewrite /Model.step /picks; case is_free: free => /=; last first.
  by rewrite big1 ?addr0 // => j _; ring.
have law := legal_P t (seen I E t) (started s) (memory s).
under eq_bigr do rewrite mulrA -(meanZ law).
rewrite -(mean_sum law) -[read s](mean_const law) -(meanD law).
apply: (mean_eq law) => -[[j|] m]; rewrite /follow /=; last first.
  by rewrite big1 ?addr0 // => j _; rewrite mulr0.
under eq_bigr do rewrite mulrC (inj_eq (@Some_inj _)).
rewrite (sum_delta _ _ _ (fun j => gain j t * (available I E t (started s) j)%:R)).
case can: available; last by rewrite /read /=; ring.
case/and4P: can => jn _ unused _; rewrite /read /= (@grows j t (free_at s)) ?jn /=; [ring| |by []].
exact/andP.
Qed.

(** over a run with given expiries, *)
Lemma run_growth E k : (k <= last)%N ->
  run E k read = \sum_(t <- times k) \sum_(j <- options I) gain j t * picked j t E.
Proof.
elim: k => [|k IH] kl; first by rewrite big_nil.
have law := lawful_run E k.
rewrite sum_timesS -IH 1?ltnW // runS (mean_eq law (fun s => step_growth E s kl)).
by rewrite (meanD law) (mean_sum law); congr (_ + _); apply: eq_bigr => j _; rewrite (meanZ law).
Qed.
End Growth.

(** The model's Pr(j starts at t) is the mean of [picks]. *)
Lemma selectedE j t : (j < n I)%N -> (0 < t)%N -> selected j t = mean_at t (picks j t).
Proof.
move=> jn t0; apply: (mean_eq (lawful_E t)) => E.
rewrite (@run_growth (fun _ L => ((j, t) \in L)%:R) (fun i u => (t == u)%:R * (j == i)%:R) t) //.
  under eq_bigr => u _.
    under eq_bigr do rewrite -mulrA.
    rewrite -mulr_sumr (sum_delta _ _ _ (fun i => picked i u E)) jn mul1r.
    over.
  by rewrite (sum_delta _ _ _ (fun u => picked j u E)) t0 ltnSn mul1r.
move=> i u until L _ unused; rewrite (mean_const (lawful_S i)) inE xpair_eqE.
case: (j =P i) => [->|_]; case: (t == u) => /=; [|ring..].
by case: ((i, t) \in L) (@map_f _ _ fst L (i, t)) => [/(_ isT)/(negP unused)|_] //=; ring.
Qed.

(** Start probabilities are not negative. *)
Lemma selected_ge0 j t : 0 <= selected j t.
Proof. exact: (mean_at_least (lawful_after t)). Qed.

(** The mean of a growing quantity is linear in the start probabilities. *)
Lemma mean_growth quantity gain last k : (k <= last)%N -> quantity 0%N [::] = 0 ->
  (forall j t until L, (until <= t <= last)%N -> ~~ used L j ->
   draw (service (I j)) (fun d => quantity (t + d)%N ((j, t) :: L)) =
     quantity until L + gain j t) ->
  expiries I last (fun E => run E k (fun s => quantity (free_at s) (started s))) =
  \sum_(t <- times k) \sum_(j <- options I) gain j t * selected j t.
Proof.
move=> kl from_zero grows; have law := lawful_E last.
rewrite (mean_eq law (fun E => run_growth from_zero grows E kl)) (mean_sum law).
apply: eq_sum_times => t tk; rewrite (mean_sum law); apply: eq_sum_options => j jn.
by rewrite (meanZ law) selectedE ?(@at_horizon t last) //; (lia || exact: picks_known).
Qed.

(** In particular, so is the mean of any sum over the log, such as its reward or its weight. *)
Lemma mean_log_sum (gain : nat -> nat -> R) last :
  mean_after I P last (fun L => \Sum_(start <- L) gain start.1 start.2) =
  \sum_(t <- times last) \sum_(j <- options I) gain j t * selected j t.
Proof.
apply: (@mean_growth (fun _ L => \Sum_(start <- L) gain start.1 start.2)) => // j t until L _ _.
by rewrite (mean_const (lawful_S j)) addrC.
Qed.

(** And so is the chance that the starts up to k keep the DM busy at t. *)
Lemma mean_busy k t : (k <= t)%N ->
  expiries I t (fun E => run E k (fun s => (~~ free t s)%:R)) =
  \sum_(u <- times k) \sum_(j <- options I) service_tail I j (t - u) * selected j u.
Proof.
move=> kt; apply: (@mean_growth (fun until _ => (~~ (until <= t)%N)%:R)) => // j u until L ut _.
rewrite (_ : (until <= t)%N) ?add0r; last by lia.
by apply: (mean_eq (lawful_S j)) => d; congr ((nat_of_bool _)%:R); lia.
Qed.

(** The DM is busy as t begins with the load that the earlier starts put on t. *)
Lemma chance_busy t : 1 - chance_free I P t =
  \sum_(u <- times t.-1) \sum_(j <- options I) service_tail I j (t - u) * selected j u.
Proof.
rewrite -(mean_busy (leq_pred t)) -[X in X - _](at_const t) -atB.
by apply: (@at_eq t _ (fun _ s => (~~ free t s)%:R)) => E s; rewrite indicator_not.
Qed.

(** Given the expiries, the chances of starting j at each time add up to that of using it. *)
Lemma run_used j E k : (j < n I)%N ->
  run E k (fun s => (used (started s) j)%:R) = \sum_(t <- times k) picked j t E.
Proof.
move=> jn; rewrite (@run_growth (fun _ L => (used L j)%:R) (fun i _ => (j == i)%:R) k) //.
  by apply: eq_bigr => t _; rewrite (sum_delta _ _ _ (fun i => picked i t E)) jn mul1r.
move=> i t until L _ /negbTE unused; rewrite (mean_const (lawful_S i)) used_cons.
by case: eqP => [->|_]; rewrite ?unused /=; ring.
Qed.

End Runs.
