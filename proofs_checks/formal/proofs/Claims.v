(** Each statement, put together from the lemmas. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements Sums Instances Runs Feasible Marginals Horizon.
From SSX Require Import Rounding Pool Ranking Algorithm1 Attenuated Greedy TeamHorizon.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The LP bounds each policy up to its own last time, and no horizon beats the reference's. *)
Lemma lp_upper_bound_proof : lp_upper_bound.
Proof.
by move=> R I valid_I P last legal_P;
  apply/(horizon_suffices valid_I)/(lp_bounds_value valid_I legal_P last).
Qed.

(** The rows hold for the start probabilities, one by one. *)
Lemma policy_marginals_feasible_proof : policy_marginals_feasible.
Proof.
move=> R I P last valid_I legal_P.
by split=> [j|t|]; [apply: selected_usage|apply: selected_load|rewrite value_selected].
Qed.

(** A longer horizon neither raises the LP nor lowers it. *)
Lemma lp_horizon_suffices_proof : lp_horizon_suffices.
Proof. by move=> R I last v valid_I longer; split; [apply: horizon_suffices|apply: lp_longer]. Qed.

(** The team's bound, by scaling to one DM. *)
Lemma multi_dm_upper_bound_proof : multi_dm_upper_bound.
Proof. by move=> R I dms P last valid_I some_dm; apply: team_bound. Qed.

(** Where x is positive, so is p f >= x/2. *)
Lemma algorithm1_well_defined_proof : algorithm1_well_defined.
Proof.
move=> R I last x [valid_I _ /feasibleP feas] coin j t jn; rewrite mem_times => range nonzero.
split; [|exact: algorithm1_printed_coin|exact: algorithm1_coin_le1].
rewrite survival_f //; apply: lt_le_trans (algorithm1_ready valid_I feas jn range).
by rewrite divr_gt0 ?(ltr0Sn _ 1) // lt0r nonzero (x_ge0 feas).
Qed.

(** No coin is clipped, and only a considered option is selected. *)
Lemma consideration_probability_proof : consideration_probability.
Proof.
move=> R I last x [valid_I _ /feasibleP feas] j t jn; rewrite mem_times => range _.
split; first exact: algorithm1_considered.
by apply: (selected_le_considered _ valid_I (ranking_offers_all I) jn); case/andP: range.
Qed.

(** The formula holds for every policy, and the bound follows from the load row. *)
Lemma free_half_the_time_proof : free_half_the_time.
Proof.
move=> R I last x t [valid_I _ /feasibleP feas]; split; first exact: algorithm1_free.
by rewrite sum2E; apply: (chance_busy valid_I (legal_rounding _ _ _)).
Qed.

(** Lemma 3.4, for the coins of Algorithm 1. *)
Lemma key_lemma_proof : key_lemma.
Proof. by move=> R I last x [valid_I uncapped /feasibleP feas]; apply: algorithm1_each_time. Qed.

(** Its sum over time. *)
Lemma algorithm1_guarantee_proof : algorithm1_guarantee.
Proof. by move=> R I last x [valid_I uncapped /feasibleP feas]; apply: algorithm1_in_all. Qed.

(** Each of the other two horizons suffices too. *)
Lemma time_varying_values_proof : time_varying_values.
Proof.
split; [exact: lp_upper_bound_proof|exact: algorithm1_guarantee_proof| |].
  move=> R I valid_I released falling P last legal_P.
  apply: printed_horizon_suffices (lp_bounds_value valid_I legal_P last) => // j t u jn.
  exact: falling.
move=> R I t valid_I expired P last legal_P.
exact: expiry_horizon_suffices (lp_bounds_value valid_I legal_P last).
Qed.

(** The union bound, for g. *)
Lemma attenuated_reach_proof : attenuated_reach.
Proof.
by move=> R I last x [valid_I _ /feasibleP feas] j t jn; rewrite mem_times => range _;
  apply: attenuated_g.
Qed.

(** No coin is clipped, so each start has the probability x/2. *)
Lemma attenuated_exactly_half_proof : attenuated_exactly_half.
Proof.
move=> R I last x [valid_I uncapped /feasibleP feas]; split; last exact: attenuated_value.
move=> j t jn; rewrite mem_times => range _.
by split; [apply: attenuated_coin_le1|apply: attenuated_selected].
Qed.

(** The coupling, with no capacity, *)
Lemma greedy_iid_half_proof : greedy_iid_half.
Proof. by move=> R I *; apply: greedy_half => //; left. Qed.

(** and with a bound on the number of starts. *)
Lemma cardinality_greedy_iid_proof : cardinality_greedy_iid.
Proof. by move=> R I *; apply: greedy_half => //; right. Qed.

(** Their choices are lotteries. *)
Lemma policies_are_legal_proof : policies_are_legal.
Proof. by move=> R I; split; [apply: legal_greedy|apply: legal_rounding]. Qed.
