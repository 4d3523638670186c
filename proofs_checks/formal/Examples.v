(** No theorem is vacuous: each is applied here to an instance that meets its premises. The values
    that are computed along the way are those that the package `reference` gives. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Team Statements Theorems Rationals.
Import Order.TTheory.
Local Open Scope ring_scope.

Ltac by_computing := try match goal with |- _ = _ => apply/eqP end; vm_compute; reflexivity.

(** * The instances *)

(** Each service takes 1 or 2 steps. One option is worth 3 and has a geometric expiry. The other is
    worth 2, and expires at time 2 or never. A third, for the team, is worth 1 and takes 2 steps. *)
Definition one_or_two : seq (nat * Q) := [:: (1%N, 1 / 2); (2%N, 1 / 2)].
Definition fading deadline release changes : an_option Q :=
  Option 3 one_or_two (table_then [::] (1 / 2)) deadline 1 release changes.
Definition lasting deadline : an_option Q :=
  Option 2 one_or_two (table_then [:: (2%N, 1 / 2)] 0) deadline 1 1 [::].
Definition slow : an_option Q := Option 1 [:: (2%N, 1)] (table_then [:: (3%N, 1)] 0) None 1 1 [::].

Definition base := Instance [:: fading None 1 [::]; lasting None] None.
Definition with_deadlines := Instance [:: fading (Some 2%N) 1 [::]; lasting (Some 4%N)] None.
Definition with_release := Instance [:: fading None 2 [::]; lasting None] None.
Definition with_rise := Instance [:: fading None 1 [:: (2%N, 5)]; lasting None] None.
Definition only_one := Instance (listed base) (Some 1).
Definition short_lived := Instance [:: slow; slow] None.
Definition three := Instance (rcons (listed base) slow) None.

(** Two points of their LPs. In the first, the two options compete at time 1. *)
Definition x j t : Q := match j, t with 0, 1 | 1, 1 => 1 / 2 | 1, 2 => 1 / 4 | _, _ => 0 end.
Definition x_late j t : Q := match j, t with 1, 1 => 1 | 0, 2 => 1 / 2 | _, _ => 0 end.

(** * They meet the premises *)

Ltac check_option table hazard := split; [by_computing|by_computing| |by_computing..];
  apply: (expiry_tables_are_valid_holds Q table hazard); by_computing.

Fact fading_valid D release changes : all (>= 0) (3 :: map snd changes) ->
  valid_option (fading D release changes).
Proof.
move=> values; split; [by_computing|by_computing| |exact: values|by_computing].
apply: (expiry_tables_are_valid_holds Q [::] (1 / 2)); by_computing.
Qed.
Fact lasting_valid D : valid_option (lasting D).
Proof. check_option [:: (2%N, 1 / 2 : Q)] (0 : Q). Qed.
Fact slow_valid : valid_option slow.
Proof. check_option [:: (3%N, 1 : Q)] (0 : Q). Qed.

Ltac for_each_option := case=> [|[|[|?]]] ?; try discriminate.
Ltac check_valid := split; [for_each_option|by_computing];
  cbv [base with_deadlines with_release with_rise only_one short_lived three option_at listed nth
    rcons];
  lazymatch goal with
  | |- valid_option (fading _ _ _) => apply: fading_valid; by_computing
  | |- valid_option (lasting _) => exact: lasting_valid
  | |- valid_option slow => exact: slow_valid
  end.

Fact base_valid : valid base. Proof. check_valid. Qed.
Fact deadlines_valid : valid with_deadlines. Proof. check_valid. Qed.
Fact release_valid : valid with_release. Proof. check_valid. Qed.
Fact rise_valid : valid with_rise. Proof. check_valid. Qed.
Fact only_one_valid : valid only_one. Proof. check_valid. Qed.
Fact short_lived_valid : valid short_lived. Proof. check_valid. Qed.
Fact three_valid : valid three. Proof. check_valid. Qed.

Fact base_x : roundable base (horizon base) x.
Proof. split; [exact: base_valid|reflexivity|by_computing]. Qed.
Fact deadlines_x : roundable with_deadlines (horizon with_deadlines) x.
Proof. split; [exact: deadlines_valid|reflexivity|by_computing]. Qed.
Fact release_x : roundable with_release (horizon with_release) x_late.
Proof. split; [exact: release_valid|reflexivity|by_computing]. Qed.
Fact rise_x : roundable with_rise (horizon with_rise) x_late.
Proof. split; [exact: rise_valid|reflexivity|by_computing]. Qed.

Ltac check_each := for_each_option; move=> *; first [reflexivity|exact: lexx].
Definition greedy_legal (I : instance Q) := proj1 (policies_are_legal_holds Q I).
Definition algorithm1_legal (I : instance Q) last x : legal (algorithm1 I last x) :=
  proj2 (policies_are_legal_holds Q I) _ _.

(** * The LP *)

Example greedy_value : value base (greedy base) 4 = 4. Proof. by_computing. Qed.
Example lp_example : lp_at_least base 4 4.
Proof.
by rewrite -greedy_value; exact (lp_upper_bound_holds Q base base_valid _ 4%N (greedy_legal base)).
Qed.

Example deadline_lp_example : lp_bounds with_deadlines 4.
Proof. exact: (deadline_lp_upper_bound_holds Q _ deadlines_valid). Qed.
Example knapsack_lp_example : lp_bounds only_one 4.
Proof. exact: (knapsack_lp_upper_bound_holds Q _ only_one_valid). Qed.
Example marginals_example :=
  policy_marginals_feasible_holds Q base _ 4%N base_valid (greedy_legal base).
Example horizon_example := lp_horizon_suffices_holds Q base 9%N 4 base_valid isT.

(** The LP does not bound just anything: this x is infeasible. *)
Example too_much : ~~ is_feasible base 4 (fun j t => 2 * x j t). Proof. by_computing. Qed.

(** Two DMs, who start the first option that is available. *)
Definition first_available : team_policy Q := TeamPolicy tt (fun t E J _ f =>
  f (find (available three E t (map fst J)) (options three), tt)).
Example team_example_value :
  team_value three 2 first_available 3 = 23 / 4. Proof. by_computing. Qed.
Example team_example : exists2 y, team_feasible three 2 6 y & 23 / 4 <= objective three 6 y.
Proof.
have legal_team : team_legal first_available by move=> t E J m; split=> // ? ?; apply.
rewrite -team_example_value.
exact (multi_dm_upper_bound_holds Q three 2%N _ 3%N three_valid isT legal_team).
Qed.

(** * Algorithm 1 and the attenuated policy *)

Example x_value : objective base 4 x = 3. Proof. by_computing. Qed.
Example algorithm1_value : value base (algorithm1 base 4 x) 4 = 11 / 8. Proof. by_computing. Qed.
Example algorithm1_example : meets_guarantee (11 / 8 : Q) 3.
Proof.
by rewrite -algorithm1_value -x_value; apply: (algorithm1_guarantee_holds Q base 4%N x base_x).
Qed.

(** The guarantee is not met by just anything: 0.315 falls short of (1 - 1/e)/2. *)
Example too_little : ~ meets_guarantee (63 / 200 : Q) 1.
Proof. by move/(_ 100%N); apply/negP; by_computing. Qed.

(** The variable of option 1 at time 2 is not 0. *)
Definition at_1_2 {holds} (everywhere : on_support base 4 x holds) : holds 1%N 2%N :=
  everywhere 1%N 2%N isT isT isT.

Example well_defined_example := at_1_2 (algorithm1_well_defined_holds Q base 4%N x base_x).
Example consideration_example := at_1_2 (consideration_probability_holds Q base 4%N x base_x).
Example free_example := free_half_the_time_holds Q base 4%N x 2%N base_x.
Example key_lemma_example := key_lemma_holds Q base 4%N x base_x 1%N isT.
Example reach_example := at_1_2 (attenuated_reach_holds Q base 4%N x base_x).
Example attenuated_example : value base (attenuated base 4 x) 9 = 3 / 2.
Proof. by rewrite -x_value; apply: (proj2 (attenuated_exactly_half_holds Q base 4%N x base_x)). Qed.

Example deadline_example :
  algorithm1_earns with_deadlines 4 x /\ algorithm1_earns_each_time with_deadlines 4 x.
Proof.
by case: deadline_guarantee_holds => /(_ _ _ _ _ deadlines_x) ? /(_ _ _ _ _ deadlines_x).
Qed.

Example release_example : lp_bounds with_release 5 /\ algorithm1_earns with_release 5 x_late.
Proof. by case: release_times_holds => /(_ _ _ release_valid) ? /(_ _ _ _ _ release_x). Qed.

Example varying_example :
  [/\ lp_bounds with_rise 5, algorithm1_earns with_rise 5 x_late, lp_bounds base 4 & lp_bounds
    short_lived 3].
Proof.
have [bound guarantee falling expiring] := time_varying_values_holds; split.
- exact: bound rise_valid.
- exact: guarantee rise_x.
- by apply: (falling _ _ base_valid); check_each.
- by apply: (expiring _ _ _ short_lived_valid); for_each_option; by_computing.
Qed.

(** * Greedy *)

Example greedy_example : 11 / 8 / 2 <= value base (greedy base) 4.
Proof.
rewrite -algorithm1_value.
by apply: (greedy_iid_half_holds Q base base_valid _ _ _ erefl _ _ (algorithm1_legal _ _ _));
  check_each.
Qed.

Example deadline_greedy_example : greedy_gets_half with_deadlines.
Proof. by apply: (deadline_greedy_iid_holds Q _ deadlines_valid _ _ _ erefl); check_each. Qed.

Example cardinality_example : greedy_gets_half only_one.
Proof. by apply: (cardinality_greedy_iid_holds Q _ only_one_valid); check_each. Qed.
