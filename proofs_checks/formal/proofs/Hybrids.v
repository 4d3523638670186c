(** The hybrids of Appendix D. Row by row they lose nothing, and greedy is never behind the last. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements Optimum HybridStatements.
From SSX Require Import Sums Lotteries Instances Runs Greedy Recursion.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Hybrids.
Variables (R : realFieldType) (I : instance R).
Hypothesis base : base_model I.
Notation v j := (first_value (I j)).
Notation hybrid := (hybrid I).
Notation by_then u L := (all (fun start : nat * nat => start.2 <= u)%N L).
Let valid_I := base_valid base.
Let lawful_S := lawful_service valid_I.

Lemma availableE E t L j :
  available I E t L j = [&& (0 < t)%N, (j < n I)%N, alive E t j & ~~ used L j].
Proof.
case: t => [|t]; last by rewrite base_available // mem_remaining.
rewrite /available /allowed; case: ltnP => // jn.
by case: base => _ _ /(_ j jn) [_ _ -> _]; rewrite !andbF.
Qed.

(** The ranking is the same at all times. *)
Lemma same_ranking t : highest_reward I t = highest_reward I 0.
Proof.
have steady u : highest_reward I u = sort (fun i j => v j <= v i) (options I).
  rewrite -[RHS]map_id (@map_sort _ _ id _ (fun i j => reward I j u <= reward I i u)) ?map_id //.
  by move=> i j; rewrite !base_reward.
by rewrite !steady.
Qed.

(** The first in the ranking that passes a test is worth at least any other that does. *)
Lemma first_is_best t (test : pred nat) j : (j < n I)%N -> test j ->
  exists best l, [/\ filter test (highest_reward I t) = best :: l, test best & v j <= v best].
Proof.
move=> jn passes; pose higher i j := reward I j t <= reward I i t.
have transitive_higher : transitive higher by move=> a b c ab bc; apply: le_trans bc ab.
have : j \in filter test (highest_reward I t) by rewrite mem_filter passes mem_sort mem_options.
have : sorted higher (filter test (highest_reward I t)).
  by apply/sorted_filter/sort_sorted => // a b; apply: le_total.
case: filter (filter_all test (highest_reward I t)) => // best l /andP[ok _] falling listed.
exists best, l; split=> //; case/predU1P: listed => [->//|]; rewrite -!(base_reward base _ t).
exact: (allP (order_path_min transitive_higher falling)).
Qed.

(** * Sample paths *)

Lemma by_then_later u u' L : (u <= u')%N -> by_then u L -> by_then u' L.
Proof. by move=> le; apply: sub_all => start /leq_trans; apply. Qed.

Lemma run_on_paths P E k (f g : state (memories P) -> R) : legal P ->
  (forall s, sample_path I E (started s) -> by_then k (started s) -> f s <= g s) ->
  run I P E k f <= run I P E k g.
Proof.
move=> legal_P; elim: k f g => [|k IH] f g fg; first exact: fg.
rewrite !runS; apply: IH => s path early; have later := by_then_later (leqnSn k) early.
rewrite /step; case: free; last exact: fg.
apply: (mean_le (legal_P _ _ _ _)) => -[[j|] m]; rewrite /follow /=; last exact: fg.
case: ifP => [can|_]; last exact: fg.
by apply: (mean_le (lawful_S j)) => d; apply: fg; rewrite /= ?can ?path ?leqnn ?andbT.
Qed.

Lemma paths_le P last (F G : seq nat -> log -> R) : legal P ->
  (forall E L, sample_path I E L -> by_then last L -> F E L <= G E L) ->
  mean_over_paths I P last F <= mean_over_paths I P last G.
Proof.
move=> legal_P le; apply: (mean_le (lawful_expiries valid_I _)) => E.
by apply: run_on_paths => // s; apply: le.
Qed.

Lemma lawful_paths P last :
  legal P -> lawful (fun f => mean_over_paths I P last (fun E L => f (E, L))).
Proof.
move=> legal_P; apply: (lawful_then (lawful_expiries valid_I _)) => E.
by apply: (lawful_then (lawful_run valid_I legal_P E _)) => s; apply: lawful_sure.
Qed.

(** * The rows *)

Lemma hybrid0 E L : sample_path I E L -> hybrid 0 E L = L.
Proof.
elim: L => //= -[j t] L IH /and3P[can _ /IH->]; have := can; rewrite availableE (leqNgt t 0).
by case/andP => -> _ /=; rewrite can.
Qed.

Lemma row0 E L : sample_path I E L -> row_sum I 0 E L = earned I L.
Proof.
move=> path; rewrite /row_sum hybrid0 //; elim: L path => //= -[j t] L IH /and3P[+ _ /IH->].
by rewrite availableE /= (leqNgt t 0) => /andP[-> _]; rewrite mul1r.
Qed.

(** On the starts up to u, the later hybrids agree with ALG^u, and count all twice. *)
Lemma hybrid_early u u' E L : by_then u L -> (u <= u')%N ->
  hybrid u' E L = hybrid u E L /\ row_sum I u' E L = 2 * earned I (hybrid u E L).
Proof.
move=> + le; rewrite /row_sum; elim: L => [|[j t] L IH] /=; first by rewrite mulr0.
case/andP => tu /IH[-> twice]; rewrite tu (leq_trans tu le); case: filter => //= i _.
by rewrite twice (leq_trans tu le) -mulrDr.
Qed.

(** At time u + 1, ALG^(u+1) takes some option [extra]. That pays for P's option then, and its
    second copy pays for [extra] itself, if ALG^u comes to take that later. *)
Definition ahead_by (debt : option nat) (H H' L : log) :=
  forall i, ~~ used L i -> used H' i = used H i || (debt == Some i).
Definition debt_value (debt : option nat) := if debt is Some i then v i else 0.

Lemma row_step u E L : sample_path I E L -> exists debt,
  ahead_by debt (hybrid u E L) (hybrid u.+1 E L) L /\
  row_sum I u E L + debt_value debt <= row_sum I u.+1 E L.
Proof.
have agree L' : by_then u L' -> hybrid u.+1 E L' = hybrid u E L' /\ row_sum I u.+1 E L' =
    row_sum I u E L'.
  by move=> early; rewrite (hybrid_early E early (leqnn u)).2; apply: hybrid_early.
have settled L' : by_then u L' -> exists debt,
    ahead_by debt (hybrid u E L') (hybrid u.+1 E L') L' /\
    row_sum I u E L' + debt_value debt <= row_sum I u.+1 E L'.
  by case/agree => -> ->; exists None; split=> [i _|]; rewrite ?orbF ?addr0.
elim: L => [_|[j t] L IH /and3P[can sooner /IH[debt [ahead paid]]]]; first exact: settled.
have before k : (t <= k.+1)%N -> by_then k L.
  by move=> tk; apply: sub_all sooner => start /leq_trans/(_ tk).
move: can; rewrite availableE => /and4P[t0 jn lives fresh].
have can H : available I E t H j = ~~ used H j by rewrite availableE t0 jn lives.
have other i : ~~ used ((j, t) :: L) i -> (i == j) = false /\ ~~ used L i.
  by rewrite used_cons => /norP[/negbTE].
case: (ltngtP t u.+1) => [tu|late|now].
- by apply: settled; rewrite /= -ltnS tu before // ltnW.
- have [past past'] : (t <= u)%N = false /\ (t <= u.+1)%N = false by rewrite !(leqNgt t) late ltnW.
  rewrite /row_sum /= past past' /= !can (ahead j fresh).
  have [taken|free] := boolP (used (hybrid u E L) j).
    by exists debt; split=> // i /other[_ /ahead].
  rewrite /=; case: eqP => [same|_] /=; rewrite past ?past' mul1r base_reward //.
    exists None; split=> [i /other[not_j /ahead->]|]; last by rewrite addr0 addrC;
      rewrite same in paid.
    by rewrite used_cons same (inj_eq (@Some_inj _)) [j == i]eq_sym not_j.
  exists debt; split=> [i /other[not_j /ahead]|]; first by rewrite !used_cons not_j.
  by rewrite -addrA lerD2l.
have [same_log same_sum] := agree L (before u (eq_leq now)); move: same_sum.
rewrite /row_sum /= same_log now ltnn leqnn -now /= can; set H := hybrid u E L => same_sum.
have takes best :
    \Sum_(start <- (best, t) :: H) (if (start.2 <= t)%N then 2 else 1) * reward I start.1 start.2 =
    v best + \Sum_(start <- H) (if (start.2 <= u)%N then 2 else 1) * reward I start.1 start.2 + v
      best.
  by rewrite /= same_sum leqnn base_reward // addrAC mulr_natl.
have [taken|free] := boolP (used H j).
  case: filter => [|best _]; first by exists None; split=> [i _|]; rewrite ?orbF ?addr0 ?same_sum.
  exists (Some best); split=> [i _|]; first by rewrite used_cons orbC eq_sym.
  by rewrite takes lerD2r lerDr value_ge0.
have [|best [l [-> _ better]]] := @first_is_best t (available I E t H) j jn; first by rewrite can.
exists (Some best); split=> [i /other[not_j _]|]; first by rewrite !used_cons not_j orbC eq_sym.
by rewrite takes lerD2r /= {1}now ltnn mul1r base_reward // lerD2r.
Qed.

Lemma rows_rise u E L : sample_path I E L -> row_sum I u E L <= row_sum I u.+1 E L.
Proof.
case/(row_step u) => debt [_]; apply: le_trans; rewrite lerDl.
by case: debt => //= i; apply: value_ge0.
Qed.

Lemma earned_le_row u E L : sample_path I E L -> earned I L <= row_sum I u E L.
Proof.
by move=> path; elim: u => [|u IH]; [rewrite row0|apply: le_trans IH (rows_rise _ path)].
Qed.

Lemma path_half last E L : sample_path I E L -> by_then last L ->
  earned I L / 2 <= earned I (hybrid last E L).
Proof.
move=> path early; rewrite ler_pdivrMr ?ltr0n // mulrC -(hybrid_early E early (leqnn _)).2.
exact: earned_le_row.
Qed.

(** * Greedy against ALG'

    Let greedy make its next start, with the same service time, whenever ALG' takes an option.
    Whatever is left to ALG' is then left to greedy too, since they break ties alike. *)

Hypothesis iid : iid_service I.
Variables (P : policy R) (E : seq nat) (last : nat).
Hypothesis legal_P : legal P.

Fixpoint intermediate_ends t k (s : state (memories P)) : R :=
  if k is k.+1 then step I P E t.+1 s (intermediate_ends t.+1 k)
  else earned I (hybrid last E (started s)).

Lemma run_intermediate t k :
  run I P E (t + k) (fun s => earned I (hybrid last E (started s))) =
  run I P E t (intermediate_ends t k).
Proof. by elim: k t => [|k IH] t; rewrite ?addn0 // -addSnnS IH. Qed.

Definition leads u (G H : log) :=
  earned I H <= earned I G /\ forall i, alive E u i -> used G i -> used H i.

Lemma leads_later u G H : leads u G H -> leads u.+1 G H.
Proof. by case=> more left; split=> // i /ltnW/left. Qed.

Lemma greedy_leads k u (s' : state (memories P)) t (s : state unit) : (u + k = last)%N ->
  free t.+1 s -> (t < maxn u.+1 (free_at s'))%N ->
  leads u.+1 (started s) (hybrid last E (started s')) ->
  intermediate_ends u k s' <= greedy_ends I E last t s.
Proof.
elim: k u s' t s => [|k IH] u s' t s steps is_free early lead.
  exact: le_trans lead.1 (greedy_keeps valid_I _ _ _ _).
have {}IH := IH u.+1 _ _ _ (etrans (addSnnS u k) steps).
have ul : (u < last)%N by rewrite -steps addnS ltnS leq_addr.
have still := leads_later lead.
have waits m : intermediate_ends u.+1 k (State (free_at s') (started s') m) <=
    greedy_ends I E last t s.
  by apply: IH => //=; move: early; rewrite !leq_max => /orP[/leqW|] ->; rewrite ?orbT.
rewrite [intermediate_ends _ _ _]/= /step; case: ifPn => [rival_free|_]; last by case: (s') waits.
have tu : (t <= u)%N by move: early; rewrite (maxn_idPl rival_free).
apply: (mean_at_most (legal_P _ _ _ _)) => -[[j|] m]; rewrite /follow /=; last exact: waits.
case: ifP => [/andP[jn _]|_]; last exact: waits.
set H := hybrid last E (started s') in lead still.
case choice: (filter (available I E u.+1 H) (highest_reward I u.+1)) => [|b l].
  apply: (mean_at_most (lawful_S j)) => d; apply: IH; rewrite //= ?ul ?choice //.
  by rewrite leq_max ltnS ltnW.
have left i : available I E u.+1 H i -> available I E t.+1 (started s) i.
  rewrite !availableE => /and4P[_ -> lives /(contra (lead.2 i lives))->].
  by rewrite andbT /= /alive (leq_ltn_trans _ lives).
have /[!mem_filter] /andP[can_b _] : b \in filter (available I E u.+1 H) (highest_reward I u.+1).
  by rewrite choice mem_head.
have [|a [l' [ranking can_a better]]] := @first_is_best t.+1 _ b _ (left b can_b).
  by case/andP: can_b.
have -> : greedy_ends I E last t s = draw (service (I a))
    (fun d => greedy_ends I E last t.+1 (State (t.+1 + d) ((a, t.+1) :: started s) tt)).
  rewrite /greedy_ends -(subnSK (leq_ltn_trans tu ul)) [LHS]/= /step is_free [LHS]/=.
  by rewrite (eq_filter (available_seen I E t.+1 (started s))) ranking /follow /= can_a.
have /andP[an _] := can_a; rewrite (iid an) -(iid jn); apply: (mean_le (lawful_S j)) => d.
have ends : [/\ (t.+1 + d.-1 <= (t.+1 + d).-1) || (d.-1 == 0), t.+1 + d <= (t.+1 + d.-1).+1
              & t.+1 + d.-1 < maxn u.+2 (u.+1 + d)]%N by move: tu; clear; split; lia.
case: ends => busy *; rewrite (@greedy_busy _ I E last t.+1 d.-1) //; apply: IH => //=.
rewrite ul -/H choice; split=> [|i /ltnW lives].
  by apply: lerD lead.1; rewrite !base_reward.
rewrite !used_cons => /predU1P[same|/(lead.2 i lives)->]; last exact: orbT.
rewrite same in lives *; have [_|unused] := boolP (used H a); first exact: orbT.
have : filter (available I E u.+1 H) (a :: l') = b :: l.
  rewrite -ranking -filter_predI -choice (same_ranking t.+1) (same_ranking u.+1).
  by apply: eq_filter => i'; apply/andb_idr/left.
by rewrite /= availableE an /alive lives unused => -[->]; rewrite eqxx.
Qed.
End Hybrids.

Lemma greedy_row_step_proof : greedy_row_step.
Proof.
move=> R I base; split=> [P last legal_P|E L path]; last first.
  by split=> [|u]; [apply: hybrid0|apply: rows_rise].
rewrite -[RHS](mean_const (lawful_paths base last legal_P)); apply/le_anti.
by rewrite !paths_le // => E L ->.
Qed.

Lemma greedy_hybrid_bound_proof : greedy_hybrid_bound.
Proof.
move=> R I P last u base legal_P; apply: (paths_le base (F := fun _ => earned I)) => // E L path _.
exact: earned_le_row.
Qed.

Lemma greedy_intermediate_half_proof : greedy_intermediate_half.
Proof.
move=> R I last base; split=> [E L|P legal_P]; first exact: path_half.
rewrite -[X in X <= _](meanZr (lawful_paths base last legal_P) _ (fun a => earned I a.2)).
by apply: (paths_le base (F := fun _ L => earned I L / 2)) => // E L; apply: path_half.
Qed.

Lemma greedy_beats_intermediate_proof : greedy_beats_intermediate.
Proof.
move=> R I P last base iid legal_P; apply: (mean_le (lawful_expiries (base_valid base) _)) => E.
rewrite (run_in_the_end I E _ 0 last) (run_intermediate I P E last 0 last) /=
  -[X in _ <= in_the_end _ _ _ X _]subn0.
by apply: greedy_leads.
Qed.
