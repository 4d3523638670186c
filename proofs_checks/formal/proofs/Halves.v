(** If no option leaves the pool with probability above x/2, the LP's rows leave room for every
    offer. This is the union bound of Theorem 3.2, for any rules and any coins. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Feasible Flips Rounding Pool.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

#[export] Hint Extern 0 (is_true (0 <= 2)) => exact: (ler0n _ 2) : core.
#[export] Hint Extern 0 (is_true (0 < 2)) => exact: (ltr0Sn _ 1) : core.

(** Halving keeps the order. *)
Lemma ler_half (R : realFieldType) (a b : R) : a <= b -> a / 2 <= b / 2.
Proof. by apply: ler_wpM2r; rewrite invr_ge0. Qed.

Section Halves.
Variables (R : realFieldType) (I : instance R) (how : rules) (coin : nat -> nat -> R).
Variables (last : nat) (x : nat -> nat -> R).
Notation P := (rounding I how coin).
Notation p j := (survival (I j)).
Notation mean_at := (mean_at I P).
Hypotheses (valid_I : valid I) (all_offered : offers_all I how) (feas : feasible I last x).
Hypothesis at_most_half :
  forall j t, (j < n I)%N -> (0 < t <= last)%N -> leaving I how coin j t <= x j t / 2.
Let legal_P := legal_rounding I how coin.

Variables (t : nat) (t_range : (0 < t <= last)%N).
Let t_gt0 : (0 < t)%N. Proof. by case/andP: t_range. Qed.

(** X, the sum of x at time t. *)
Definition offered := \sum_(j <- options I) x j t.

(** It is not negative. *)
Lemma offered_ge0 : 0 <= offered.
Proof. by apply: sum_options_ge0 => j jn; apply: (x_ge0 feas). Qed.

(** No option is selected with probability above x/2. *)
Lemma selected_le_half j u : (j < n I)%N -> (0 < u <= last)%N -> selected I P j u <= x j u / 2.
Proof.
by move=> jn range; apply: le_trans (at_most_half jn range); apply: selected_le_leaving => //; lia.
Qed.

(** The DM is busy with at most half of the load that earlier starts put on t. *)
Lemma busy_le : 1 - chance_free I P t <= (load I x t - offered) / 2.
Proof.
rewrite (chance_busy valid_I legal_P) loadE -[in times t](prednK t_gt0) sum_timesS prednK // subnn.
rewrite [X in _ + X - _](_ : _ = offered) ?addrK; last first.
  by apply: eq_bigr => j _; rewrite service_tail0 // mul1r.
rewrite mulr_suml; apply: ler_sum_times => u ut; rewrite mulr_suml; apply: ler_sum_options => j jn.
rewrite -mulrA; apply: ler_wpM2l; first exact/chance_ge0/service_tail_chance.
by apply: selected_le_half => //; lia.
Qed.

(** So it is free with probability at least (1 + X)/2. *)
Lemma busy_le_half : 1 - chance_free I P t <= (1 - offered) / 2.
Proof. by apply: le_trans busy_le _; apply: ler_half; rewrite lerD2r (load_row feas). Qed.

(** An offer is missed with probability at most half of the load. *)
Lemma missed_le j :
  mean_at t (fun E s => 1 - reached I coin E t s (before how t j)) <= load I x t / 2.
Proof.
rewrite (at_eq valid_I legal_P t (fun E s => missed coin all_offered E t s _)).
rewrite (atD valid_I legal_P) (atB valid_I legal_P) (at_const valid_I legal_P)
  (at_sum valid_I legal_P).
rewrite -[load I x t](subrK offered) mulrDl; apply: (lerD busy_le).
apply: le_trans (ler_half (sum_offers_le all_offered t (index j (order how t)) _)); last first.
  by move=> i i_n; apply: (x_ge0 feas).
rewrite mulr_suml; apply: ler_sum_in => i /(before_options all_offered) i_n.
by rewrite -selectedE // selected_le_half.
Qed.

Variables (j : nat) (jn : (j < n I)%N).

(** A living option has left the pool with at most half of its row so far. *)
Lemma pooled_ge :
  p j t * (1 - usage I t.-1 x j / 2) <= mean_at t (fun E s => (pooled I E t s j)%:R).
Proof.
rewrite chance_pooled //; apply: (ler_wpM2l (survival_ge0 valid_I _ _)); apply: lerB => //.
rewrite usageE mulr_suml; apply: ler_sum_times => u ut; rewrite [X in _ <= X]mulrAC.
by apply: ler_wpM2r; [rewrite invr_ge0 survival_ge0|apply: at_most_half => //; lia].
Qed.

(** The union bound: j is in the pool and the offers in l are passed over, unless j has left or the
    DM is taken; and being in the pool makes the second no more likely. *)
Lemma union_bound l taken :
  j \notin l -> mean_at t (fun E s => 1 - reached I coin E t s l) <= taken ->
  p j t * (1 - usage I t.-1 x j / 2 - taken) <=
  mean_at t (fun E s => (pooled I E t s j)%:R * reached I coin E t s l).
Proof.
move=> outside bound; rewrite mulrBr.
apply: le_trans (lerB pooled_ge (ler_wpM2l (survival_ge0 valid_I j t) bound)) _.
rewrite lerBlDl -lerBlDr -(atB valid_I legal_P).
under (at_eq valid_I legal_P) do rewrite -[X in X - _]mulr1 -mulrBr.
apply: negative_correlation => // [E s|s E E' same|E s];
  first by case: (reached_chance I coin E t s l).
  by rewrite (reached_known _ _ _ _ same).
by rewrite reached_keep.
Qed.

(** Its two uses: for f, and for g. *)
Lemma ready_ge :
  p j t * (1 - usage I t.-1 x j / 2 - (1 - offered) / 2) <= chance_ready I how coin j t.
Proof.
apply: le_trans (@union_bound [::] _ _ _) _ => //.
  under (at_eq valid_I legal_P) do rewrite reached_nil.
  by rewrite (atB valid_I legal_P) (at_const valid_I legal_P); apply: busy_le_half.
by apply: (at_le valid_I legal_P) => E s; rewrite reached_nil.
Qed.

Lemma g_ge : p j t * (1 - usage I t.-1 x j / 2 - load I x t / 2) <= g I how coin j t.
Proof. by rewrite gE //; apply: union_bound (missed_le j); apply: before_others. Qed.

(** The option's row leaves room for its variable at t. *)
Lemma row_leaves_room : x j t <= p j t * (1 - usage I t.-1 x j).
Proof.
have [dead|lives] := eqVneq (p j t) 0; first by rewrite (x_expired feas) // dead mul0r.
rewrite -ler_pdivrMl ?lt0r ?lives ?survival_ge0 // lerBrDl mulrC usageE.
have := usage_row (feasible_shorter valid_I (proj2 (andP t_range)) feas) jn.
by rewrite usageE -{1}(prednK t_gt0) sum_timesS prednK.
Qed.

(** Hence 2 p_j(t) f_{j,t} >= x_{j,t} + p_j(t) X, *)
Lemma ready_ge_half : (x j t + p j t * offered) / 2 <= chance_ready I how coin j t.
Proof.
apply: le_trans ready_ge; apply: (le_by_gap ((p j t * (1 - usage I t.-1 x j) - x j t) / 2)).
  by field.
by rewrite divr_ge0 // subr_ge0 row_leaves_room.
Qed.

(** and 2 g_{j,t} >= x_{j,t}. *)
Lemma g_ge_half : x j t / 2 <= g I how coin j t.
Proof.
apply: le_trans g_ge.
apply: (le_by_gap ((p j t * (1 - usage I t.-1 x j) - x j t + p j t * (1 - load I x t)) / 2)).
  by field.
by rewrite divr_ge0 // addr_ge0 ?mulr_ge0 ?survival_ge0 // subr_ge0 ?row_leaves_room //
  (load_row feas).
Qed.

End Halves.
