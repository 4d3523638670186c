(** The policy that starts the first available option of a list. It never waits. If the options up
    to K are quick, and it takes all in order, then option j is started by time j + 1, if alive. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint zify.
From SSX Require Import Model Policies Statements DeadlineStatements.
From SSX Require Import Sums Lotteries Instances Runs OneOffer.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section InOrder.
Variables (R : realFieldType) (I : instance R).

Definition in_order (l : seq nat) : policy R :=
  Policy tt (fun t E L _ f => f (ohead [seq j <- l | available I E t L j], tt)).

Lemma in_order_never_waits l : perm_eq l (options I) -> never_waits I (in_order l).
Proof.
move=> same; split=> [t E L m|t E L m]; first exact: lawful_sure.
have := perm_filter (available I E t L) same; rewrite /in_order /choose.
case: (filter _ l) => [|j rest] listed; first by rewrite perm_sym in listed; rewrite (perm_nilP listed).
by cbv zeta; rewrite [_.1]/= map_f // -(perm_mem listed) mem_head.
Qed.

Variable K : nat.
Hypotheses (valid_I : valid I) (uncapped : capacity I = None) (Kn : (K < n I)%N).
Hypothesis quick : forall j, (j <= K)%N -> service (I j) = [:: (1%N, 1)].
Hypothesis released : forall j, (release (I j) <= 1)%N.
Hypothesis pays : forall j t, (j <= K)%N -> (0 < t <= K.+1)%N -> reward I j t = 1.
Notation P := (in_order (options I)).
Let legal_P : legal P := (in_order_never_waits (perm_refl _)).1.

Definition open E t (L : log) j := alive E t j && ~~ used L j.

Lemma availableE E t L j : available I E t.+1 L j = (j < n I)%N && open E t.+1 L j.
Proof. by rewrite /available /allowed /fits uncapped (leq_trans (released j)) // !andbT. Qed.

Lemma open_later E t L j : open E t.+1 L j -> open E t L j.
Proof. by rewrite /open /alive => /andP[/ltnW-> ->]. Qed.

Lemma first_of (test : pred nat) m j : ohead (filter test (iota 0 m)) = Some j ->
  test j /\ forall i, (i < j)%N -> ~~ test i.
Proof.
suff from a : ohead (filter test (iota a m)) = Some j ->
    test j /\ forall i, (a <= i < j)%N -> ~~ test i by move/from.
elim: m a => // m IH a /=; case: ifPn => [passes [<-]|fails /IH[passes before]].
  by split=> // i; lia.
by split=> // i range; case: (eqVneq i a) => [->//|?]; apply: before; lia.
Qed.

(** After time t: no option below t is open, and the DM is free unless no quick option is open. *)
Definition on_time E t (s : state unit) :=
  (forall j, (j < t)%N -> ~~ open E t.+1 (started s) j) /\
  (free t.+1 s \/ forall j, (j <= K)%N -> ~~ open E t.+1 (started s) j).
Definition counted (L : log) : R := \sum_(j <- iota 0 K.+1) (used L j)%:R.

(** Also, each quick start has paid 1, and each j below t is started if it was alive at j + 1. *)
Definition good_state E t (s : state unit) :=
  [/\ on_time E t s, counted (started s) <= earned I (started s)
    & forall j, (j < t)%N -> alive E j.+1 j -> used (started s) j].

Lemma counted_cons j t L : ~~ used L j -> counted ((j, t) :: L) = (j <= K)%N%:R + counted L.
Proof.
move=> fresh; rewrite -[(j <= K)%N%:R]mulr1 -(sum_delta 0 K.+1 j (fun=> 1)) -big_split.
apply: eq_bigr => i _; rewrite used_cons mulr1 eq_sym.
by case: eqP => [<-|_]; rewrite ?(negbTE fresh) /= ?addr0 ?add0r.
Qed.

Lemma good_step E t s F c : (t <= K)%N -> good_state E t s ->
  (forall s', good_state E t.+1 s' -> c <= F s') -> c <= step I P E t.+1 s F.
Proof.
move=> tK [[earlier ready] paid taken] goal.
have later L j : ~~ open E t.+1 L j -> ~~ open E t.+2 L j by apply/contra/open_later.
have waits m : (forall j, (j <= K)%N -> ~~ open E t.+1 (started s) j) ->
    good_state E t.+1 (State (free_at s) (started s) m).
  move=> none; split=> //; first by split=> [j jt|]; [|right=> j jK]; apply/later/none; lia.
  move=> j; rewrite ltnS leq_eqVlt => /orP[/eqP-> lives|/taken//].
  by have := none t tK; rewrite /open lives negbK.
rewrite /step; case: ifP => [_|busy]; last first.
  by case: ready => [|/(waits (memory s))]; [rewrite busy|case: (s) => *; apply: goal].
rewrite /in_order /choose (eq_filter (available_seen I E t.+1 (started s))) /follow [_.1]/=.
case first: (ohead _) => [j|]; last first.
  apply/goal/waits => j jK; apply/negP => is_open.
  have : j \in [seq i <- options I | available I E t.+1 (started s) i].
    by rewrite mem_filter availableE mem_options is_open (leq_ltn_trans jK Kn).
  by case: (filter _ _) first.
have [can lowest] := first_of first; rewrite can; move: can; rewrite availableE => /andP[jn is_open].
have closed i : (i < j)%N -> ~~ open E t.+1 (started s) i.
  by move=> ij; have := lowest i ij; rewrite availableE (ltn_trans ij jn).
have tj : (t <= j)%N by rewrite leqNgt; apply: contraL is_open; apply: earlier.
have after i : (i <= j)%N -> ~~ open E t.+1 ((j, t.+1) :: started s) i.
  rewrite /open used_cons leq_eqVlt; case: eqP => [_ _|_ /closed]; last by [].
  by rewrite andbF.
have starts d m : (j <= K -> d = 1)%N -> good_state E t.+1 (State (t.+1 + d) ((j, t.+1) :: started s) m).
  move=> short; split; first split=> [i it|]; first by apply/later/after; lia.
  - case: (leqP j K) => [/short->|Kj]; first by left; rewrite /free /= addn1.
    by right=> i iK; apply/later/after; lia.
  - rewrite [started _]/= counted_cons; last by case/andP: is_open.
    apply: lerD paid; case: leqP => [jK|_]; last exact: reward_ge0.
    by rewrite pays.
  move=> i; rewrite ltnS leq_eqVlt => /orP[/eqP-> lives|/taken known /known].
    by have := after t tj; rewrite /open lives negbK.
  by rewrite [started _]/= used_cons => ->; rewrite orbT.
case: (leqP j K) => [jK|Kj]; first by rewrite quick // drawE big_seq1 mul1r; apply/goal/starts.
by apply: (mean_at_least (lawful_service valid_I j)) => d; apply/goal/starts; lia.
Qed.

Lemma good_run E t F c : (t <= K.+1)%N -> (forall s, good_state E t s -> c <= F s) ->
  c <= run I P E t F.
Proof.
elim: t F => [|t IH] F tK goal.
  by apply: goal; split=> //; [split=> //; left|rewrite /counted big1].
by rewrite runS; apply: IH (ltnW tK) _ => s good; apply: good_step.
Qed.

Lemma in_order_earns : \sum_(j <- iota 0 K.+1) survival (I j) j.+1 <= value I P K.+1.
Proof.
have law := lawful_expiries valid_I K.+1.
rewrite (@eq_sum_options _ _ _ (fun j => expiries I K.+1 (fun E => (alive E j.+1 j)%:R))).
  rewrite -(mean_sum law); apply: (mean_le law) => E; apply: good_run => // s [_ paid taken].
  apply: le_trans paid; apply: ler_sum_options => j jK; rewrite ler_nat.
  by case: (alive _ _ _) (taken j jK) => // ->.
move=> j jK; rewrite (expiries_horizon valid_I jK) => [|E E' same]; last by rewrite (agree_alive _ same).
have law' := lawful_expiries valid_I j.+1.
rewrite -(mean_eq law' (fun E => mulr1 _)) alive_independent ?(mean_const law') ?mulr1 //.
exact: leq_trans Kn.
Qed.
End InOrder.
