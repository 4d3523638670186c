(** No theorem on the optimum is vacuous: each is applied here to an instance that meets its
    premises. The values that are computed along the way are those of the package `reference`. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Optimum OptimumStatements OptimumTheorems.
From SSX Require Import Rationals Examples Lotteries.
Import Order.TTheory GRing.Theory.
Local Open Scope ring_scope.

Fact base_is_plain : base_model base.
Proof. by split; [exact: base_valid|reflexivity|for_each_option; split; by_computing]. Qed.

(** * The recursion *)

Example optimum_value : optimum base without_waiting 4 = 4. Proof. by_computing. Qed.
Example followed_value : value base (optimal_policy base without_waiting 4) 4 = 4.
Proof. by_computing. Qed.

Definition recursion_example := recursion_is_optimal_holds Q base without_waiting 4%N base_is_plain.
Fact best_never_waits : admissible base without_waiting (optimal_policy base without_waiting 4).
Proof. by have [_ fair _] := recursion_example; exact fair. Qed.

(** Not every policy is admissible there: this one only waits. *)
Example idler : ~ admissible base without_waiting (by_rule base (fun _ _ => None)).
Proof. by case=> _ /(_ 1%N [:: 2; 2]%N [::] tt isT isT) /eqP; apply/negP; by_computing. Qed.

(** Sure expiries settle once they are past. *)
Example settled_example :
  optimum short_lived with_waiting 9 = optimum short_lived (fun t => t < 3)%N 7.
Proof.
have plain : base_model short_lived.
  by split; [exact: short_lived_valid|reflexivity|for_each_option; split; by_computing].
apply: ((recursion_with_waiting_holds.2 Q short_lived 9%N plain).2 3%N) => // j jn t late.
have gone u : (3 <= u)%N -> survival (short_lived j) u = 0.
  move=> past; have -> : short_lived j = slow by case: j jn => [|[|j]].
  by rewrite [LHS]/= /table_then drawE big_seq1 past mulr1 subrr mul0r.
by rewrite /stays !gone ?mul0r // ltnW.
Qed.

Example end_example := decisions_end_at_nt_holds Q base 9%N base_is_plain isT.
Example deterministic_example := deterministic_suffices_holds Q base _ 4%N base_is_plain
  (algorithm1_legal base 4 x).
Example best_value_example :=
  best_value_at_most_optimum_holds Q base with_waiting 4%N base_is_plain isT.

(** * Each option pays twice its value or nothing, and the DM stops once it has been paid *)

Definition fair_coin (j : nat) := draw one_or_two.
Definition double_or_nothing j outcome := if outcome is 1%N then 2 * first_value (base j) else 0.
Definition until_paid (known : seq nat) (t : nat) (E : seq nat) (L : log) (m : unit)
  : lottery Q (option nat * unit) := fun f => f (if 1%N \in known then None else Some (size L), m).

Example payment_value : mean_payment base fair_coin double_or_nothing tt until_paid 4 = 7 / 2.
Proof. by_computing. Qed.
Example uncertain_example :
  mean_payment base fair_coin double_or_nothing tt until_paid 4 <= optimum base with_waiting 4.
Proof.
apply: (proj2 (uncertain_values_holds.2 Q base _ _ _ _ _ _ _ base_is_plain _ _ _)) => [j||O].
- by apply: lawful_draw => [row|]; [move: row; apply/allP|rewrite !big_cons big_nil]; by_computing.
- by for_each_option; by_computing.
by split=> // t E L m; apply: lawful_sure.
Qed.

(** * One service in sixteen is long *)

Definition seldom : an_option Q :=
  Option 1 [:: (1%N, 15 / 16); (3%N, 1 / 16)] (table_then [::] 0) None 1 1 [::].
Definition two_seldom := Instance [:: seldom; seldom] None.

Fact two_seldom_is_plain : base_model two_seldom.
Proof.
have one : valid_option seldom by check_option ([::] : seq (nat * Q)) (0 : Q).
by split; [split; [for_each_option; exact: one|]|reflexivity|for_each_option; split; by_computing].
Qed.

Fact seldom_long chance : 1 / 16 <= chance -> seldom_longer two_seldom 1 chance.
Proof.
move=> enough; split; first reflexivity.
by case=> [|[|j]] jn; [| |discriminate jn]; refine (le_trans _ enough); by_computing.
Qed.

Definition eager := optimal_policy two_seldom without_waiting 4.
Fact eager_is_best :
  admissible two_seldom without_waiting eager /\
  value two_seldom eager 4 = optimum two_seldom without_waiting 4.
Proof.
have [_ fair best] := recursion_is_optimal_holds Q _ without_waiting 4%N two_seldom_is_plain.
exact (conj fair best).
Qed.

Example stopped_value : value two_seldom eager 2 = 31 / 16. Proof. by_computing. Qed.
Example bounded_service_example := bounded_service_holds.2 Q _ _ _ _ (1 / 4)
  two_seldom_is_plain isT (seldom_long (1 / 4 / 2 ^+ 2) isT) eager_is_best.1 eager_is_best.2.
Example late_start_example := bounded_service_event_repaired_holds Q _ _ 4%N _ (1 / 4)
  two_seldom_is_plain eager_is_best.1 (seldom_long (1 / 4 / 2 ^+ 2) isT).
Example truncation_example := greedy_truncation_repaired_holds Q _ _ 4%N _ (1 / 8)
  two_seldom_is_plain isT (seldom_long (1 / 8 / 2) isT) eager_is_best.1.

(** * Later expiries *)

Example tail_example := expiry_tail_bound_repaired_holds Q base (1 / 10) 4%N base_valid isT.
Example extension_example :=
  expiry_extension_close_holds Q base (1 / 10) with_waiting 4%N base_is_plain isT.
