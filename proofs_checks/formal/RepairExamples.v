(** No theorem on estimates, on capacities or beyond the paper is vacuous: each is applied here to
    an instance that meets its premises. The values computed on the way are those of the Python. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring reals sequences exp Rstruct.
From SSX Require Import Model Policies Team Statements EstimatesStatements EstimatesTheorems.
From SSX Require Import CapacityStatements CapacityTheorems.
From SSX Require Import ImprovementStatements ImprovementTheorems.
From SSX Require Import Rationals Examples Sums Numerals Feasible HalfGap.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * Estimates of f that are a tenth too low at time 1, and a tenth too high later *)

Definition off_by_a_tenth (j t : nat) (f : Q) := (if t is 1%N then 9 / 10 else 11 / 10) * f.

Fact estimated : well_estimated base 4 x (1 / 10) off_by_a_tenth.
Proof.
split; [exact: base_x|by_computing|move=> j t + + _].
by case: j => [|[|j]] // _; case: t => [|[|[|[|[|t]]]]] listed; try discriminate listed;
  by_computing.
Qed.

Example sampling_coin_example := at_1_2 (sampling_well_defined_holds _ _ _ _ _ _ estimated).
Example sampling_considered_example := at_1_2 (sampling_consideration_holds _ _ _ _ _ _ estimated).

Example sampling_value :
  value base (with_estimates base 4 x (1 / 10) off_by_a_tenth) 4 = 3 * 3543 / (88 * 100).
Proof. by_computing. Qed.
Example sampling_example := sampling_guarantee_holds _ _ _ _ _ _ estimated.

(** * A knapsack of size 2, with two options of weight 1 and one of weight 2 *)

Definition bulky : an_option Q := Option 1 (service slow) (survival slow) None 2 1 [::].
Definition packed := Instance (rcons (listed base) bulky) (Some 2).
Definition x_packed j t : Q :=
  match j, t with 0, 1 => 1 / 2 | 1, 1 | 1, 2 | 2, 2 => 1 / 4 | _, _ => 0 end.

Fact packed_x : within packed 2 2 x_packed.
Proof.
split; [split; [for_each_option|by_computing]|reflexivity|by_computing].
- exact: (base_valid.1 0%N).
- exact: (base_valid.1 1%N).
- by have [? ? ? ? _] := slow_valid; split=> //; by_computing.
Qed.

Fact packed_at_first : best_at_first packed.
Proof. by split; for_each_option; move=> *; first [exact: lexx|by_computing]. Qed.

(** At gamma = 1/2 and with no capacity, the bulky option would start with probability 1/16. *)
Example bulky_selected : selected packed (scaled_policy packed 2 (1 / 2) x_packed) 2%N 2%N =
  169 / 3024.
Proof. by_computing. Qed.
Example bulky_no_room : no_room packed 2 (1 / 2) x_packed 2%N = 7 / 16.
Proof. by_computing. Qed.
Example scaled_example :=
  capacity_guarantee_scaled_holds _ _ _ _ _ (1 / 2) packed_x isT 2%N 2%N isT isT isT.

Example packed_single : best_single packed = 3.
Proof. by_computing. Qed.
Example constant_example := capacity_guarantee_constant_holds _ _ _ _ _ packed_x packed_at_first.

(** * Two DMs *)

Definition x_team j t : Q :=
  match j, t with 0, 1 => 1 | 1, 1 | 2, 1 | 2, 2 => 1 / 2 | 1, 2 => 1 / 4 | _, _ => 0 end.

Example team_last_coin : team_coin three 2 2 x_team 2%N 2%N = 104 / 289.
Proof. by_computing. Qed.
Example team_half_example : exists2 P, team_legal P & team_value three 2 P 2 = 11 / 4.
Proof.
have feasible : team_feasible three 2 2 x_team by by_computing.
have [_ -> ] := multi_dm_attenuated_half_holds _ three 2%N 2%N x_team three_valid erefl isT
  feasible.
by rewrite (_ : objective three 2 x_team / 2 = 11 / 4) //; by_computing.
Qed.

(** * The LP's gap at L = 7 *)

Example gap_example : lp_at_least (half_gap Q 7) 14 (13 / 7).
Proof. by have [_ lp _ _ _] := lp_gap_half_holds Q 7%N isT; apply/lp; by_computing. Qed.

(** * Over the real numbers: that instance with its optimal x, and with a capacity of 7840 *)

Definition type_of (T : realType) (_ : T) := T.
Definition reals := type_of _ Rdefinitions.R0.
Definition gap := half_gap reals 7.
Definition roomy := Instance (listed gap) (Some (5 * 1568)).
Definition x_gap := gap_x reals 7.

Fact gap_roundable : roundable gap 14 x_gap.
Proof. by split; [apply: valid_half_gap| |apply/feasibleP/(@gap_x_feasible _ 7)]. Qed.

Example better_example : 9 / 25 * (2 - 1 / 7%:R) <= value gap (algorithm1 gap 14 x_gap) 14.
Proof.
rewrite -(@gap_x_objective _ 7) //.
by case: (algorithm1_better_guarantee_holds reals _ _ _ gap_roundable) => // -[|[|j]].
Qed.

Fact large : 28 <= (5 * 1568 : reals).
Proof. by apply: (le_by_gap (28 * 279)); [ring|signs]. Qed.
Fact positive : 0 < (5 * 1568 : reals).
Proof. exact: lt_le_trans large. Qed.

Fact roomy_x : within roomy 14 (5 * 1568) x_gap.
Proof.
have [[options_valid _] _ /and4P[entries usages loads _]] := gap_roundable.
split; [split; [exact: options_valid|exact: ltW positive]|reflexivity|apply/and4P; split=> //].
have -> : total_weight roomy 14 x_gap = objective gap 14 x_gap.
  rewrite total_weightE objectiveE; apply: eq_bigr => t _; apply: eq_sum_options => j two.
  by rewrite reward_one; case: j two => [|[|j]].
rewrite (@gap_x_objective _ 7) //; apply: le_trans large; apply: (@le_trans _ _ 2);
  last by rewrite (ler_nat _ 2 28).
by rewrite gerDl oppr_le0 divr_ge0 ?ler01 ?ler0n.
Qed.

Fact roomy_weights : every_option roomy (fun j => weight (roomy j) <= 5 * 1568 / (5 * 1568)).
Proof. by rewrite divff ?lt0r_neq0 ?positive // => -[|[|j]] // _; apply: lexx. Qed.

Example exponents_example : (1 - expR (-1)) / 2 * objective roomy 14 x_gap <=
  value roomy (scaled_policy roomy 14 (13 / 20) x_gap) 14.
Proof.
have [_ _ _ _] := capacity_guarantee_exponents_holds reals _ _ _ _ _ roomy_x positive large
  roomy_weights.
by apply; apply: lexx.
Qed.

Fact roomy_at_first : best_at_first roomy.
Proof. by split=> -[|[|j]] // _ *; apply: lexx. Qed.

Example capacity_example := capacity_theorems_holds reals _ _ _ _ _ _ roomy_x roomy_at_first
  positive
  (le_trans (ler1n _ 28) large) roomy_weights (or_introl erefl).
