(** Weak duality: prices for the LP's rows that cover every reward bound every feasible x. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Statements Sums Instances Feasible.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Duality.
Variables (R : realFieldType) (I : instance R) (last : nat).
Variables (of_option of_time : nat -> R) (of_weight : R).

(** What a start of j at t pays for the rows that it uses, and the price of all the rows. *)
Definition cost j t := of_option j / survival (I j) t + of_weight * weight (I j) +
  \Sum_(u <- times last) if (t <= u)%N then of_time u * service_tail I j (u - t) else 0.
Definition total_price := \Sum_(j <- options I) of_option j + of_weight * odflt 0 (capacity I) +
  \Sum_(u <- times last) of_time u.

Hypotheses (options_ge0 : forall j, (j < n I)%N -> 0 <= of_option j).
Hypotheses (times_ge0 : forall t, (0 < t <= last)%N -> 0 <= of_time t).
Hypothesis weight_priced : if capacity I is Some _ then 0 <= of_weight else of_weight == 0.
Hypothesis covered : forall j t, (j < n I)%N -> (0 < t <= last)%N -> has_variable I j t ->
  reward I j t <= cost j t.

Lemma weak_duality y : feasible I last y -> objective I last y <= total_price.
Proof.
move=> feas; rewrite objectiveE.
apply: (@le_trans _ _ (\sum_(t <- times last) \sum_(j <- options I) cost j t * y j t)).
  apply: ler_sum_times => t tl; apply: ler_sum_options => j jn.
  have [/(covered jn tl)|/(x_absent feas jn tl)->] := boolP (has_variable I j t).
    exact/ler_wpM2r/(x_ge0 feas).
  by rewrite !mulr0.
under eq_bigr do (under eq_bigr do rewrite /cost !mulrDl; rewrite !big_split /=).
rewrite !big_split /= /total_price; apply: lerD; first apply: lerD.
- rewrite sumE exchange_big; apply: ler_sum_options => j jn.
  apply: le_trans (ler_piMr (options_ge0 jn) (usage_row feas jn)).
  by rewrite usageE mulr_sumr; apply: ler_sum => t _; rewrite mulrAC mulrA.
- apply: (@le_trans _ _ (of_weight * total_weight I last y)).
    rewrite total_weightE mulr_sumr; apply: ler_sum => t _.
    by rewrite mulr_sumr; apply: ler_sum => j _; rewrite mulrA.
  move: weight_priced (weight_row feas); rewrite /fits.
  by case: capacity => [W ? ?|/eqP-> _]; [apply: ler_wpM2l|rewrite !mul0r].
under eq_bigr do (under eq_bigr do rewrite sumE mulr_suml; rewrite exchange_big /=).
rewrite sumE exchange_big; apply: ler_sum_times => u /[dup] range /andP[_ ul] /=.
apply: le_trans (ler_piMr (times_ge0 range) (load_row feas range)).
rewrite (sum_times_cut ul) => [|t /andP[/ltn_geF-> _]]; last by rewrite big1 // => j; rewrite mul0r.
rewrite loadE mulr_sumr; apply: ler_sum_times => t /andP[_ ->].
by rewrite mulr_sumr; apply: ler_sum => j _; rewrite mulrA.
Qed.

(** So a feasible x that earns the total price is optimal. *)
Lemma optimal_by_prices x :
  is_feasible I last x -> total_price <= objective I last x -> optimal I last x.
Proof. by move=> feas earns; split=> // y /feasibleP/weak_duality/le_trans; apply. Qed.
End Duality.
