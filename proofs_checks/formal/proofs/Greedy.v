(** Theorem 1.2, with deadlines and a cardinality bound. Fix the expiries, and let greedy make a
    start, with the same service time, whenever its rival starts an option that greedy has not
    used. Greedy is then never late, and each of its starts pays for at most two of the rival's. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements Sums Lotteries Instances Runs Horizon.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Greedy.
Variables (R : realFieldType) (I : instance R).
Notation G := (greedy I).

(** Greedy is a policy. *)
Lemma legal_greedy : legal G.
Proof. by move=> t E L m; apply: lawful_sure. Qed.

(** If j is available, greedy starts an option whose reward is at least j's. *)
Lemma greedy_step E t (s : state unit) j : free t s -> available I E t (started s) j ->
  exists best, [/\ available I E t (started s) best, reward I j t <= reward I best t & forall F,
    step I G E t s F =
      draw (service (I best)) (fun d => F (State (t + d) ((best, t) :: started s) tt))].
Proof.
move=> is_free can; pose higher i j := reward I j t <= reward I i t.
have transitive_higher : transitive higher by move=> a b c ab bc; apply: le_trans bc ab.
pose ranked := filter (available I E t (started s)) (highest_reward I t).
have listed : j \in ranked by rewrite mem_filter can mem_sort mem_options; case/andP: can.
have falling : sorted higher ranked by apply/sorted_filter/sort_sorted => // a b; apply: le_total.
have all_can : all (available I E t (started s)) ranked := filter_all _ _.
rewrite /step is_free /= (eq_filter (available_seen I E t (started s))) -/ranked.
case: ranked listed falling all_can => // best others listed falling /andP[can_best _].
exists best; split=> // [|F]; last by rewrite /follow /= can_best.
move: listed; rewrite inE => /orP[/eqP->//|].
exact: (allP (order_path_min transitive_higher falling)).
Qed.

Hypotheses (valid_I : valid I) (iid : iid_service I).
Hypotheses (released : no_releases I) (falling : values_never_rise I).
Hypothesis counts_only : capacity I = None \/ unit_weights I.
Let lawful_S := lawful_service valid_I.

(** Rewards never rise. *)
Lemma rewards_fall j t u : (j < n I)%N -> (t <= u)%N -> reward I j u <= reward I j t.
Proof. by move=> jn tu; apply: reward_falls => //; apply: falling. Qed.

(** * The accounts *)

(** What the rival, with the log L', can still earn from time t on with the options in greedy's
    L. *)
Definition owed t (L' L : log) :=
  \sum_(j <- options I) (used L j && ~~ used L' j)%:R * reward I j t.

(** Twice greedy's earnings cover that and the rival's own; and greedy has as much room. *)
Definition covered t (L' L : log) := earned I L' + owed t L' L <= 2 * earned I L /\
  (unit_weights I -> carried I L <= carried I L').

(** What is owed is not negative. *)
Lemma owed_ge0 t L' L : 0 <= owed t L' L.
Proof. by apply: sumr_ge0 => j _; rewrite mulr_ge0 ?reward_ge0. Qed.

(** What is owed falls with time, *)
Lemma covered_later t u L' L : (t <= u)%N -> covered t L' L -> covered u L' L.
Proof.
move=> tu [paid room]; split=> //; apply: le_trans paid; rewrite lerD2l.
by apply: ler_sum_options => j jn; rewrite ler_wpM2l ?rewards_fall.
Qed.

(** falls by the reward when the rival starts one of greedy's options, *)
Lemma owed_rival t u L' L j : (j < n I)%N -> ~~ used L' j ->
  owed t L' L = owed t ((j, u) :: L') L + (used L j)%:R * reward I j t.
Proof.
move=> jn unused; have := sum_delta 0 (n I) j (fun i => (used L i)%:R * reward I i t).
rewrite jn mul1r => <-; rewrite -big_split; apply: eq_bigr => i _; rewrite used_cons [j == i]eq_sym.
by case: eqP => [->|_]; rewrite ?unused /= ?andbT ?andbF /=; ring.
Qed.

(** and rises by at most the reward when greedy starts one. *)
Lemma owed_greedy t L' L j : (j < n I)%N -> owed t L' ((j, t) :: L) <= owed t L' L + reward I j t.
Proof.
move=> jn; have := sum_delta 0 (n I) j (reward I ^~ t); rewrite jn mul1r => <-.
rewrite -big_split; apply: ler_sum => i _; rewrite used_cons [j == i]eq_sym /= -mulrDl -natrD.
by rewrite ler_wpM2r ?reward_ge0 // ler_nat; case: (i == j); case: used; case: used.
Qed.

(** So a start of one of greedy's options is paid for already, *)
Lemma covered_alone t u L' L j : (j < n I)%N -> (t <= u)%N -> ~~ used L' j -> used L j ->
  covered t L' L -> covered t ((j, u) :: L') L.
Proof.
move=> jn tu unused greedys [paid room]; split=> [|/room/le_trans->//];
  last by rewrite lerDr weight_ge0.
apply: le_trans paid; rewrite (owed_rival t u L jn unused) greedys mul1r addrA.
by rewrite [earned I (_ :: _)]/= -addrA addrC lerD2l rewards_fall.
Qed.

(** and any other is paid for by a start of greedy's that is no later and no worse. *)
Lemma covered_together t u L' L j best :
  (j < n I)%N -> (best < n I)%N -> (t <= u)%N -> ~~ used L' j ->
  reward I j t <= reward I best t -> covered t L' L -> covered t ((j, u) :: L') ((best, t) :: L).
Proof.
move=> jn best_n tu unused better [paid room]; split=> [|unit]; last first.
  by rewrite /carried /= !unit // lerD2l room.
have rival : reward I j u <= reward I best t := le_trans (rewards_fall jn tu) better.
have debt : owed t ((j, u) :: L') ((best, t) :: L) <= owed t L' L + reward I best t.
  apply: le_trans (owed_greedy t L' L best_n).
  by rewrite (owed_rival t u _ jn unused) lerDl mulr_ge0 ?reward_ge0.
apply: le_trans (lerD (lerD rival (lexx (earned I L'))) debt) _.
apply: (le_by_gap (2 * earned I L - (earned I L' + owed t L' L))); last by rewrite subr_ge0.
by rewrite -[earned I (_ :: _)]/(reward I best t + earned I L); ring.
Qed.

(** An option that the rival can start later, and greedy has not used, is available to greedy. *)
Lemma available_to_greedy E t u L' L j : (0 < t <= u)%N -> covered t L' L ->
  available I E u L' j -> ~~ used L j -> available I E t L j.
Proof.
move=> tu [_ room] /and4P[jn lives _ /andP[_ fit]] unused; apply/and4P; split=> //.
  by move: lives; rewrite /alive; lia.
apply/andP; split; first by have := released jn; lia.
case: counts_only => [uncapped|unit]; first by rewrite /fits uncapped.
by apply: fits_le fit; rewrite lerD2l room.
Qed.

(** * The coupling, for fixed expiries *)

Variables (E : seq nat) (last : nat).

(** The mean earnings after k more steps from the state s at the end of time t. *)
Fixpoint in_the_end (P : policy R) t k (s : state (memories P)) : R :=
  if k is k.+1 then step I P E t.+1 s (in_the_end t.+1 k) else earned I (started s).
Arguments in_the_end : clear implicits.

(** This is the model's run, read from its end. *)
Lemma run_in_the_end P t k :
  run I P E (t + k) (fun s => earned I (started s)) = run I P E t (in_the_end P t k).
Proof. by elim: k t => [|k IH] t; rewrite ?addn0 // -addSnnS IH. Qed.

Definition greedy_ends t (s : state unit) := in_the_end G t (last - t) s.

(** Greedy loses nothing that it has earned, *)
Lemma greedy_keeps t s : earned I (started s) <= greedy_ends t s.
Proof.
rewrite /greedy_ends; move: (last - t)%N => k; elim: k t s => //= k IH t s;
  rewrite /step /= /follow /=.
case: ifP => // _; case: ohead => [j|]; last exact: le_trans (IH _ _).
case: ifP => _; last exact: le_trans (IH _ _).
by apply: (mean_at_least (lawful_S j)) => d; apply: le_trans (IH _ _); rewrite lerDr reward_ge0.
Qed.

(** and does nothing while it is busy. *)
Lemma greedy_busy t d s : (t + d <= (free_at s).-1)%N || (d == 0%N) ->
  greedy_ends t s = greedy_ends (t + d) s.
Proof.
elim: d => [|d IH] busy; first by rewrite addn0.
rewrite IH /greedy_ends ?addnS ?subnS; last by lia.
by case: (last - (t + d))%N => //= k; rewrite /step /free /= ifN //; lia.
Qed.

Variables (P : policy R) (legal_P : legal P).

(** The rival is at the end of time u. Greedy is at the end of time t, and is free next, which is
    no later than the rival's next chance to start. If the accounts are covered, they end so. *)
Lemma coupling k u (s' : state (memories P)) t (s : state unit) : (u + k = last)%N ->
  free t.+1 s -> (t < maxn u.+1 (free_at s'))%N -> covered t.+1 (started s') (started s) ->
  in_the_end P u k s' <= 2 * greedy_ends t s.
Proof.
elim: k u s' t s => [|k IH] u s' t s steps is_free early cover.
  apply: le_trans (ler_wpM2l (ler0n _ 2) (greedy_keeps t s)).
  by apply: le_trans cover.1; rewrite lerDl owed_ge0.
have {}IH := IH u.+1 _ _ _ (etrans (addSnnS u k) steps).
rewrite [in_the_end _ _ _ _]/= /step; case: ifPn => [rival_free|_]; last by apply: IH => //; lia.
have tu : (t <= u)%N by move: rival_free; rewrite /free; lia.
apply: (mean_at_most (legal_P _ _ _ _)) => -[[j|] m]; rewrite /follow /=; last by apply: IH => //=;
  lia.
case: ifP => [can|_]; last by apply: IH => //=; lia.
have /and4P[jn _ unused _] := can; have [greedys|fresh] := boolP (used (started s) j).
  by apply: (mean_at_most (lawful_S j)) => d; apply: IH => //=; [lia|apply: covered_alone].
have [|best [/andP[best_n _] better starts]] := @greedy_step E t.+1 s j is_free.
  exact: available_to_greedy cover can fresh.
have -> : greedy_ends t s = step I G E t.+1 s (greedy_ends t.+1).
  by rewrite /greedy_ends -(subnSK (_ : t < last)%N) //; lia.
rewrite starts (iid best_n) -(iid jn) -(meanZ (lawful_S j)); apply: (mean_le (lawful_S j)) => d.
rewrite (@greedy_busy t.+1 d.-1) /=; last by lia.
apply: IH; rewrite /free /=; try lia.
by apply: (@covered_later t.+1); [lia|apply: covered_together].
Qed.
End Greedy.

(** Greedy earns half of what any policy earns. *)
Lemma greedy_half R (I : instance R) : valid I -> iid_service I -> no_releases I ->
  values_never_rise I -> capacity I = None \/ unit_weights I -> greedy_gets_half I.
Proof.
move=> valid_I iid released falling counts_only P last legal_P;
  have law := lawful_expiries valid_I last.
rewrite ler_pdivrMr ?ltr0n // mulrC -(meanZ law); apply: (mean_le law) => E.
rewrite !(run_in_the_end I E _ 0 last) /= -{2}[last]subn0; apply: coupling => //; split=> //.
by rewrite /owed big1 ?mulr0 ?addr0 // => j _; rewrite mul0r.
Qed.
