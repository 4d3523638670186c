(** Theorem 3.1: the start probabilities of any policy meet the LP's constraints, and their
    objective is the policy's value. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Sums Lotteries Instances Runs Feasible.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** A start past its deadline pays nothing, and the LP has no variable for it. So an x that meets
    the rows bounds the LP from below, even if it has such starts. *)
Lemma lp_of_rows R (I : instance R) last x : valid I -> (forall j t, 0 <= x j t) ->
  (forall j t, (j < n I)%N -> (0 < t <= last)%N -> in_time I j t -> ~~ has_variable I j t -> x j t
    = 0) ->
  (forall j, (j < n I)%N -> usage I last x j <= 1) ->
    (forall t, (0 < t <= last)%N -> load I x t <= 1) ->
  fits I (total_weight I last x) -> lp_at_least I last (objective I last x).
Proof.
move=> valid_I x0 absent usages loads fit; pose timely j t := if in_time I j t then x j t else 0.
have less j t : timely j t <= x j t by rewrite /timely; case: ifP.
exists timely; last first.
  rewrite !objectiveE; apply: ler_sum => t _; apply: ler_sum => j _.
  rewrite /timely /in_time /reward; case: deadline => // D; case: leqP => // late.
  rewrite (mean_exactly (lawful_service valid_I j) (c := 0)) ?mulr0 ?mul0r // => s.
  by rewrite (_ : (_ <= D)%N = false) //; lia.
apply/feasibleP; split=> [j t _ _|j t jn range none|j jn|t range|].
- by rewrite /timely; case: ifP.
- by rewrite /timely; case: ifP => // ?; apply: absent.
- apply: le_trans (usages j jn); rewrite !usageE; apply: ler_sum => t _.
  by apply: ler_wpM2r; rewrite ?invr_ge0 ?survival_ge0.
- apply: le_trans (loads t range); rewrite !loadE; apply: ler_sum => u _; apply: ler_sum => j _.
  by apply: ler_wpM2l => //; apply/chance_ge0/service_tail_chance.
- apply: fits_le fit; rewrite !total_weightE.
  by apply: ler_sum => u _; apply: ler_sum => j _; apply: ler_wpM2l; rewrite ?weight_ge0.
Qed.

Section Marginals.
Variables (R : realFieldType) (I : instance R) (P : policy R).
Hypotheses (valid_I : valid I) (legal_P : legal P).
Notation p j := (survival (I j)).
Notation selected := (selected I P).
Let lawful_E := lawful_expiries valid_I.
Let lawful_R := lawful_run valid_I legal_P.

(** The value is the objective at the start probabilities. *)
Lemma value_selected last : value I P last = objective I last selected.
Proof. by rewrite objectiveE; apply: (mean_log_sum valid_I legal_P (reward I)). Qed.

(** Whether j outlives a later time says nothing of its start at t. *)
Lemma selected_given_alive j t last : (j < n I)%N -> (0 < t <= last)%N ->
  selected j t = p j t * expiries I last (fun E => picked I P j t (keep j last E)).
Proof.
move=> jn /andP[t0 tl]; rewrite selectedE //.
apply: (at_given_alive valid_I legal_P jn tl) => [s|E s /negbTE expired]; first exact: picks_known.
by rewrite /picks /available expired /= !andbF mul0r.
Qed.

(** An option's row: kept alive, it is still started at most once. *)
Lemma selected_usage last j : (j < n I)%N -> usage I last selected j <= 1.
Proof.
move=> jn; rewrite usageE.
pose kept t := expiries I last (fun E => picked I P j t (keep j last E)).
apply: (@le_trans _ _ (\sum_(t <- times last) kept t)).
  apply: ler_sum_times => t tl; rewrite (selected_given_alive jn tl) mulrAC.
  have [->|alive] := eqVneq (p j t) 0; last by rewrite divff // mul1r.
  by rewrite !mul0r; apply: (mean_at_least (lawful_E _)) => E; apply: picked_ge0.
rewrite -(mean_sum (lawful_E _)); apply: (mean_at_most (lawful_E _)) => E; rewrite -run_used //.
by apply: (mean_at_most (lawful_R _ _)) => s; apply: bool_le1.
Qed.

(** A time's row: the load is the probability that the DM is busy. *)
Lemma selected_load t : load I selected t <= 1.
Proof.
rewrite loadE -mean_busy //; apply: (mean_at_most (lawful_E _)) => E.
by apply: (mean_at_most (lawful_R _ _)) => s; apply: bool_le1.
Qed.

(** The knapsack row: every run fits, so the mean weight does. *)
Lemma selected_weight last : fits I (total_weight I last selected).
Proof.
rewrite total_weightE -(mean_log_sum valid_I legal_P (fun j _ => weight (I j))).
have := valid_I.2; rewrite /fits; case limit: (capacity I) => [W|//] W0.
apply: (mean_at_most (lawful_E _)) => E; rewrite -[W](mean_const (lawful_R E last)).
apply: (@run_le_on _ _ _ valid_I legal_P (fun L => carried I L <= W)) => // t L j _.
by case/and4P => _ _ _ /andP[_]; rewrite /fits limit.
Qed.

(** Nothing starts before its release, or once it has surely expired. *)
Lemma selected_absent j t : (j < n I)%N -> (0 < t)%N -> in_time I j t -> ~~ has_variable I j t ->
  selected j t = 0.
Proof.
move=> jn t0; rewrite /has_variable => ->; rewrite andbT lt0r survival_ge0 // andbT.
case/nandP => [/negbTE early|/negPn/eqP dead].
  rewrite selectedE // -[RHS](at_const valid_I legal_P t); apply: at_eq => // E s.
  by rewrite /picks /available /allowed early /= !andbF mul0r.
by rewrite (@selected_given_alive j t t) ?t0 ?leqnn // dead mul0r.
Qed.

(** The LP bounds the policy, if its horizon is as long as the policy's run. *)
Lemma lp_bounds_value last : lp_at_least I last (value I P last).
Proof.
rewrite value_selected; apply: lp_of_rows => // [j t|j t jn /andP[t0 _]|j|t _|].
- exact: selected_ge0.
- exact: selected_absent.
- exact: selected_usage.
- exact: selected_load.
- exact: selected_weight.
Qed.

End Marginals.
