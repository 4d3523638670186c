(** Theorem 3.2: Algorithm 1 is well defined, and earns (1 - 1/e)/2 of any feasible x. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements Sums Lotteries Instances Runs Feasible Marginals.
From SSX Require Import Flips Rounding Pool Halves Tuning Ranking.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Algorithm1.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : feasible I last x).
Notation P := (algorithm1 I last x).
Notation how := (algorithm1_rules I).
Notation coin := (algorithm1_coin I last x).
Notation ready := (chance_ready I how coin).
Notation considered := (considered I how coin).
Let all_offered := ranking_offers_all I.
Let legal_P : legal P := legal_rounding _ _ _.

(** Its coin is that of line 8, with the f of its own run. *)
Lemma algorithm1_printed_coin j t : (j < n I)%N -> (0 < t <= last)%N ->
  coin j t = x j t / (2 * survival (I j) t * f I how coin j t).
Proof.
move=> jn range; rewrite {1}/algorithm1_coin tune_solves // => [|c c' i u i_n same].
  by case: eqP => // ->; rewrite mul0r.
by rewrite (f_causal valid_I _ i_n same).
Qed.

(** That is x/2 over the probability that j is ready. *)
Lemma algorithm1_coinE j t : (j < n I)%N -> (0 < t <= last)%N -> coin j t = x j t / 2 / ready j t.
Proof.
by move=> jn range; rewrite algorithm1_printed_coin // -[2 * _ * _]mulrA survival_f // invfM mulrA.
Qed.

(** Whatever f is, such a coin considers with probability at most x/2. *)
Lemma algorithm1_at_most_half j t : (j < n I)%N -> (0 < t <= last)%N -> considered j t <= x j t / 2.
Proof.
move=> jn range; rewrite consideredE // algorithm1_coinE // thinned_le ?chance_ready_ge0 //.
by rewrite divr_ge0 // (x_ge0 feas).
Qed.

(** So the union bound gives p f >= x/2. *)
Lemma algorithm1_ready j t : (j < n I)%N -> (0 < t <= last)%N -> x j t / 2 <= ready j t.
Proof.
move=> jn range;
  apply: le_trans (ready_ge_half valid_I all_offered feas algorithm1_at_most_half range jn).
by apply: ler_half; rewrite lerDl mulr_ge0 ?survival_ge0 // (offered_ge0 feas).
Qed.

(** So no coin exceeds 1, *)
Lemma algorithm1_coin_le1 j t : (j < n I)%N -> (0 < t <= last)%N -> coin j t <= 1.
Proof.
by move=> jn range;
  rewrite algorithm1_coinE // ratio_le1 ?algorithm1_ready // divr_ge0 // (x_ge0 feas).
Qed.

(** and none is clipped: this is Eq. (1). *)
Lemma algorithm1_considered j t : (j < n I)%N -> (0 < t <= last)%N -> considered j t = x j t / 2.
Proof.
move=> jn range; rewrite consideredE // algorithm1_coinE // thinned_eq ?algorithm1_ready //.
by rewrite divr_ge0 // (x_ge0 feas).
Qed.

(** Claim 3.5. Past the horizon, x is continued by zeros. *)
Lemma algorithm1_free t : 1 / 2 <= chance_free I P t.
Proof.
suff busy : 1 - chance_free I P t <= 1 / 2.
  by apply: (le_by_gap (1 / 2 - (1 - chance_free I P t))); [field|rewrite subr_ge0].
case: (posnP t) => [->|t0]; first by rewrite chance_busy // big_nil divr_ge0.
have longer := feasible_longer valid_I (leq_addl t last) feas.
have range : (0 < t <= t + last)%N by lia.
apply: le_trans (busy_le_half valid_I all_offered longer _ range) _ => [j u jn /andP[u0 _]|].
  rewrite /leaving /until /=; case: leqP => [ul|late]; first by rewrite algorithm1_at_most_half ?u0.
  by rewrite consideredE // {1}/algorithm1_coin tune_after // clip0 !mul0r.
by apply: ler_half; rewrite gerDl oppr_le0 (offered_ge0 longer).
Qed.

Hypothesis uncapped : capacity I = None.

(** Lemma 3.4. *)
Lemma algorithm1_each_time : algorithm1_earns_each_time I last x.
Proof.
move=> t; rewrite mem_times -[objective_at I x t]mul1r => range.
apply: (ranking_earns valid_I uncapped feas ler01 range algorithm1_at_most_half) => j jn.
by rewrite mul1r algorithm1_considered.
Qed.

(** Theorem 3.2 is its sum over time. *)
Lemma algorithm1_in_all : algorithm1_earns I last x.
Proof.
move=> k; rewrite value_selected // /objective !sumE mulr_sumr.
by apply: ler_sum_in => t range; apply: algorithm1_each_time.
Qed.

End Algorithm1.
