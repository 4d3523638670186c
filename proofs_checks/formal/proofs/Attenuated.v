(** The attenuated policy starts j at t with probability exactly x_{j,t}/2. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Feasible Marginals.
From SSX Require Import Flips Rounding Pool Halves Tuning.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Attenuated.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : feasible I last x).
Notation P := (attenuated I last x).
Notation how := (attenuated_rules I).
Notation coin := (attenuated_coin I last x).
Notation g := (g I how coin).

(** It offers each option once at each time. *)
Lemma attenuated_offers_all : offers_all I how.
Proof. by move=> t; apply: perm_refl. Qed.
Let all_offered := attenuated_offers_all.

(** Its coin is x/2 over the g of its own run. *)
Lemma attenuated_coinE j t : (j < n I)%N -> (0 < t <= last)%N -> coin j t = x j t / 2 / g j t.
Proof.
move=> jn range; rewrite {1}/attenuated_coin tune_solves // => [|c c' i u i_n same].
  by case: eqP => [->|_]; rewrite ?mul0r // invfM mulrA.
by rewrite (g_causal valid_I i_n same).
Qed.

(** Whatever g is, such a coin selects with probability at most x/2. *)
Lemma attenuated_at_most_half j t :
  (j < n I)%N -> (0 < t <= last)%N -> selected I P j t <= x j t / 2.
Proof.
move=> jn range; apply: le_trans (selected_le_g _ valid_I all_offered jn _) _; first by lia.
by rewrite attenuated_coinE // thinned_le ?g_ge0 // divr_ge0 // (x_ge0 feas).
Qed.

(** So the union bound gives g >= x/2. *)
Lemma attenuated_g j t : (j < n I)%N -> (0 < t <= last)%N -> x j t / 2 <= g j t.
Proof. by move=> jn range; apply: (g_ge_half valid_I all_offered feas attenuated_at_most_half). Qed.

(** So no coin exceeds 1. *)
Lemma attenuated_coin_le1 j t : (j < n I)%N -> (0 < t <= last)%N -> coin j t <= 1.
Proof.
by move=> jn range; rewrite attenuated_coinE // ratio_le1 ?attenuated_g // divr_ge0 // (x_ge0 feas).
Qed.

Hypothesis uncapped : capacity I = None.

(** With no capacity, every such coin that shows heads is a start. *)
Lemma attenuated_selected j t : (j < n I)%N -> (0 < t <= last)%N -> selected I P j t = x j t / 2.
Proof.
move=> jn range; have /andP[t0 _] := range.
have [/and3P[released _ _]|none] := boolP (has_variable I j t); last first.
  by rewrite selected_no_coin // ?attenuated_coinE // (x_absent feas) // !mul0r.
by rewrite selected_eq_g // attenuated_coinE // thinned_eq ?attenuated_g // divr_ge0 //
  (x_ge0 feas).
Qed.

(** It earns half of the objective, and nothing after the horizon. *)
Lemma attenuated_value later : (last <= later)%N -> value I P later = objective I last x / 2.
Proof.
move=> longer; rewrite (value_selected valid_I (legal_rounding _ _ _)) !objectiveE.
rewrite (idle_cut (reward I) longer) => [|j t jn late]; last first.
  by apply: selected_no_coin => //; [|apply: tune_after]; lia.
rewrite mulr_suml; apply: eq_sum_times => t range; rewrite mulr_suml; apply: eq_sum_options => j jn.
by rewrite attenuated_selected // mulrA.
Qed.

End Attenuated.
