(** The horizon nT suffices for a team too. Divided by the number of DMs, its LP is that of one DM
    whose survivals and capacity are divided by that number. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Team Sums Instances Feasible Marginals Horizon TeamRuns.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Thinning.
Variables (R : realFieldType) (I : instance R) (dms : nat).
Hypotheses (valid_I : valid I) (some_dm : (0 < dms)%N).
Notation m := (dms%:R : R).
Implicit Types x y : nat -> nat -> R.
Let m_gt0 : 0 < m. Proof. by rewrite ltr0n. Qed.

Definition thin (o : an_option R) :=
  Option (first_value o) (service o) (fun t => if t is 0%N then 1 else survival o t / m)
         (deadline o) (weight o) (release o) (value_from o).
Definition thinned := Instance (map thin (listed I)) (omap (fun W => W / m) (capacity I)).

(** The thinned instance has the same options, but for their survivals. *)
Lemma thinned_n : n thinned = n I.
Proof. exact: size_map. Qed.

Lemma thinned_options : options thinned = options I.
Proof. by rewrite /options thinned_n. Qed.

Lemma thinned_at j : thinned j = if (j < n I)%N then thin (I j) else I j.
Proof. by case: ltnP => [jn|past]; [apply: nth_map|rewrite /option_at !nth_default ?size_map]. Qed.

Lemma thinned_survival j t :
  (j < n I)%N -> (0 < t)%N -> survival (thinned j) t = survival (I j) t / m.
Proof. by rewrite thinned_at => ->; case: t. Qed.

(** It has the same horizon, *)
Lemma thinned_horizon : horizon thinned = horizon I.
Proof.
rewrite /horizon /last_change /longest_service thinned_options thinned_n.
congr (if _ then largest _ else (largest _ - 1 + _ * largest _)%N).
all: by (apply: eq_all || apply: eq_map) => j; rewrite thinned_at; case: ifP.
Qed.

(** the same deadlines, *)
Lemma thinned_in_time j t : in_time thinned j t = in_time I j t.
Proof. by rewrite /in_time thinned_at; case: ifP. Qed.

(** and the same variables. *)
Lemma thinned_variable j t :
  (j < n I)%N -> (0 < t)%N -> has_variable thinned j t = has_variable I j t.
Proof.
move=> jn t0; rewrite /has_variable thinned_in_time thinned_survival // pmulr_lgt0 ?invr_gt0 //.
by rewrite thinned_at jn.
Qed.

(** A weight fits in it if m times that weight fits in the original. *)
Lemma thinned_fits w : fits thinned w = fits I (w * m).
Proof. by rewrite /fits /=; case: capacity => //= W; rewrite ler_pdivlMr. Qed.

(** It is valid. *)
Lemma thinned_valid : valid thinned.
Proof.
split=> [j|]; last by rewrite thinned_fits mul0r valid_I.2.
rewrite thinned_n thinned_at => jn; rewrite jn; have [? ? [_ falls] ? ?] := valid_at valid_I j.
split=> //; split=> // t /=; rewrite divr_ge0 ?survival_ge0 //=.
case: t => [|t]; last by rewrite ler_pM2r ?invr_gt0 // survival_falls.
by rewrite ler_pdivrMr // mul1r (le_trans (chance_le1 (survival_chance valid_I j 1))) ?ler1n.
Qed.

(** If x is m times y, its rows and objective are those of y in the thinned instance, times m; but
    for the options' rows, which are the same. *)
Section Scaled.
Variables (x y : nat -> nat -> R) (scaled : forall j t, x j t = y j t * m).

Lemma scaled_sum last (w w' : nat -> nat -> R) : w' =2 w ->
  \sum_(t <- times last) \sum_(j <- options I) w j t * x j t =
  (\sum_(t <- times last) \sum_(j <- options thinned) w' j t * y j t) * m.
Proof.
move=> same; rewrite thinned_options mulr_suml; apply: eq_bigr => t _.
by rewrite mulr_suml; apply: eq_bigr => j _; rewrite same scaled mulrA.
Qed.

Lemma scaled_objective last : objective I last x = objective thinned last y * m.
Proof.
by rewrite !objectiveE; apply: scaled_sum => j t; rewrite /reward /value_at thinned_at; case: ifP.
Qed.

Lemma scaled_load t : load I x t = load thinned y t * m.
Proof.
by rewrite !loadE; apply: scaled_sum => j u; rewrite /service_tail thinned_at; case: ifP.
Qed.

Lemma scaled_weight last : total_weight I last x = total_weight thinned last y * m.
Proof. by rewrite !total_weightE; apply: scaled_sum => j t; rewrite thinned_at; case: ifP. Qed.

Lemma scaled_usage last j : (j < n I)%N -> usage I last x j = usage thinned last y j.
Proof.
move=> jn; rewrite !usageE; apply: eq_sum_times => t /andP[t0 _].
by rewrite thinned_survival // scaled invf_div mulrA.
Qed.

(** So x is feasible for the team if y is for one DM. *)
Lemma scaled_feasible last : feasible thinned last y -> team_feasible I dms last x.
Proof.
move=> feas; apply/and4P; split; last by rewrite scaled_weight -thinned_fits (weight_row feas).
- apply/allP => j; rewrite mem_options => jn; apply/allP => t; rewrite mem_times => range.
  rewrite -thinned_variable ?scaled //; last by case/andP: range.
  rewrite -thinned_n in jn; case: ifPn => [_|none]; first by rewrite mulr_ge0 // (x_ge0 feas).
  by rewrite (x_absent feas) ?mul0r.
- by apply/allP => j; rewrite mem_options => jn;
  rewrite scaled_usage // (usage_row feas) ?thinned_n.
- by apply/allP => t; rewrite mem_times => range; rewrite scaled_load ler_piMl // (load_row feas).
Qed.
End Scaled.

(** Scale the team's start probabilities down, shorten the horizon, and scale back up. *)
Lemma team_bound P last : team_legal P ->
  exists2 x, team_feasible I dms (horizon I) x & team_value I dms P last <=
    objective I (horizon I) x.
Proof.
move=> legal_P; pose x := team_selected I dms P last; pose y j t := x j t / m.
have scaled j t : x j t = y j t * m by rewrite divfK ?lt0r_neq0.
have : lp_at_least thinned last (objective thinned last y).
  apply: (lp_of_rows thinned_valid) => [j t|j t|j|t /andP[_ tl]|]; rewrite ?thinned_n.
  - by rewrite divr_ge0 ?team_selected_ge0.
  - move=> jn /andP[t0 tl]; rewrite thinned_in_time thinned_variable // => timely none.
    by rewrite /y /x team_absent ?mul0r.
  - by move=> jn; rewrite -(scaled_usage scaled) ?team_usage.
  - by rewrite -(ler_pM2r m_gt0) -(scaled_load scaled) mul1r team_load.
  - by rewrite thinned_fits -(scaled_weight scaled) team_weight.
case/(horizon_suffices thinned_valid); rewrite thinned_horizon => z /feasibleP feas worth.
exists (fun j t => z j t * m); first exact: scaled_feasible feas.
rewrite team_value_selected // (scaled_objective scaled) [X in _ <= X](@scaled_objective _ z) //.
by rewrite ler_pM2r.
Qed.

End Thinning.
