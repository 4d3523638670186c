(** Under any capacity, the best single option or the attenuated policy on the light options earns
    1/17 of x. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From SSX Require Import Model Policies Statements CapacityStatements Sums Numerals Lotteries.
From SSX Require Import Instances.
From SSX Require Import Feasible Horizon Copies Scaled.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Seventeenth.
Variables (R : realFieldType) (I : instance R) (last : nat) (W : R) (x : nat -> nat -> R).
Hypotheses (valid_I : valid I) (limit : capacity I = Some W) (feas : feasible I last x).
Notation w j := (weight (I j)).
Notation heavy := (part I (fun a => a <= W < 2 * a) x).
Notation light := (part I (fun a => 2 * a <= W) x).

Let fitsE a : fits I a = (a <= W). Proof. by rewrite /fits limit. Qed.
Let W0 : 0 <= W. Proof. by rewrite -fitsE; apply: valid_I.2. Qed.

(** A part of a feasible x is feasible. *)
Lemma part_feasible test : feasible I last (part I test x).
Proof.
by apply: (feasible_smaller valid_I feas) => j t x0; rewrite /part; case: ifP; rewrite x0 lexx.
Qed.

(** * The light options *)

(** 1/5 is an allowed gamma. *)
Lemma fifth_range : 0 <= (1 / 5 : R) <= 2 / 3.
Proof. by apply/andP; split; [signs|apply: (le_by_gap (7 / 15)); [by field|signs]]. Qed.

Notation copy := (copy_chance last (1 / 5) light).
Let light_feas := part_feasible (fun a => 2 * a <= W).

(** Markov's inequality, for any sizes that sum to 1 or more when there is no room. *)
Lemma markov j (size : nat -> R) : (forall i, 0 <= size i) ->
  (forall C, W < w j + \sum_(i <- C) w i -> 1 <= \sum_(i <- C) size i) ->
  no_room I last (1 / 5) light j <= \sum_(i <- others I j) copy i * size i.
Proof.
move=> size0 large; have all01 := @other_chances _ _ _ _ _ valid_I light_feas fifth_range j.
rewrite -flips_sum //; apply: (mean_le (lawful_chances all01)) => C.
by rewrite fitsE sumE -ltNge; case: ltP => [/large|_] //; apply: sumr_ge0.
Qed.

(** The copies weigh W/8 on average, and must weigh over W/2. *)
Lemma light_no_room j : 2 * w j <= W -> no_room I last (1 / 5) light j <= 1 / 4.
Proof.
move=> small; have w0 := weight_ge0 valid_I; have [none|nonzero] := eqVneq W 0.
  have weightless i : 2 * w i <= W -> w i = 0
    by rewrite none pmulr_rle0 // => ?; apply/le_anti/andP.
  apply: le_trans (@markov j (fun i => (w i != 0)%:R) _ _) _ => // [C|].
    rewrite none weightless // add0r => /lt0r_neq0; rewrite psumr_eq0 // => /allPn[i listed weighs].
    by apply: le_trans (term_le_sum _ listed); rewrite //= weighs.
  rewrite big1 => [|i _]; first by signs.
  rewrite /copy_chance sumE /part; case: (boolP (2 * w i <= W)) => [/weightless->|_].
    by rewrite eqxx mulr0.
  by rewrite big1 // mulr0 mul0r.
have rate0 : 0 <= 2 / W by signs.
apply: le_trans (@markov j (fun i => w i * (2 / W)) _ _) _ => [i|C /ltW|]; first exact: mulr_ge0.
  rewrite -mulr_suml; move: (\sum_(i <- C) _) => total over.
  by apply: (le_by_gap ((2 * (w j + total - W) + (W - 2 * w j)) / W));
    [field|signs; rewrite subr_ge0].
under eq_bigr do rewrite mulrA.
rewrite -mulr_suml; apply: le_trans
  (ler_wpM2r rate0 (copies_weigh valid_I light_feas fifth_range j)) _.
have row : 0 <= W - total_weight I last light by rewrite subr_ge0 -fitsE (weight_row light_feas).
by apply: (le_by_gap ((W - total_weight I last light) / (4 * W))); [field|signs].
Qed.

(** So the attenuated policy earns 11/160 of the light part. *)
Lemma light_value : 11 / 160 * objective I last light <=
  value I (scaled_policy I last (1 / 5) light) last.
Proof.
have -> : 11 / 160 = 1 / 5 / 2 * (1 - 1 / 4 / (1 - 1 / 5)) :> R by field.
apply: (scaled_value valid_I light_feas fifth_range) => j t _ _; rewrite {1}/part.
by case: ifP => [small _|_]; [apply: light_no_room|rewrite eqxx].
Qed.

(** * The heavy options *)

Hypothesis at_first : best_at_first I.

(** The policy that starts j at time 1 earns its reward, if j fits. *)
Lemma single_value j : (j < n I)%N -> value I (single R j) 1 = if w j <= W then reward I j 1 else 0.
Proof.
move=> jn; have [/(_ j jn) released /(_ j jn) lives _] := at_first; set prize := if _ then _ else _.
have law := lawful_expiries valid_I 1.
transitivity (expiries I 1 (fun E => (alive E 1 j)%:R * prize)).
  apply: (mean_eq law) => E; rewrite /= /step /= /follow /available /allowed /= jn released fitsE
    addr0.
  rewrite (mean_const (lawful_service valid_I j)) /earned /= addr0.
  by case: alive; rewrite /= ?mul1r ?mul0r.
rewrite (given_alive valid_I jn (leqnn 1)) ?lives ?mul1r => [|E E' same|E /negbTE->];
  last exact: mul0r.
  by apply: (mean_exactly law) => E; rewrite alive_keep // mul1r.
by rewrite (agree_alive _ same).
Qed.

(** The best single option earns at least 0, *)
Lemma best_single_ge0 : 0 <= best_single I.
Proof. by rewrite /best_single; elim: (options I) => //= j l IH; rewrite le_max IH orbT. Qed.

(** and at least any reward of an option that fits. *)
Lemma best_single_ge j t : (j < n I)%N -> (0 < t)%N -> w j <= W -> reward I j t <= best_single I.
Proof.
move=> jn t0 fit; have [_ _ /(_ j jn) falling] := at_first.
apply: le_trans (reward_falls valid_I t0 (falling _ _ t0)) _.
have := single_value jn; rewrite fit => <-; move: jn; rewrite -mem_options /best_single.
by elim: (options I) => // i l IH; rewrite inE [foldr _ _ _]/= le_max => /orP[/eqP->|/IH->];
  rewrite ?lexx ?orbT.
Qed.

(** Each weighs over W/2, so their x sum to at most 2. *)
Lemma heavy_value : objective I last heavy / 2 <= best_single I.
Proof.
have best0 := best_single_ge0; have rate0 : 0 <= 2 * best_single I / W by signs.
rewrite ler_pdivrMr //; apply:
  (@le_trans _ _ (2 * best_single I / W * total_weight I last heavy)).
  rewrite objectiveE total_weightE mulr_sumr; apply: ler_sum_times => t range.
  rewrite mulr_sumr; apply: ler_sum_options => j jn; rewrite /part.
  case: ifP => [/andP[fit large]|_]; last by rewrite !mulr0.
  rewrite [X in _ <= X]mulrA; apply: (ler_wpM2r (x_ge0 feas jn range)).
  apply: le_trans (best_single_ge jn (proj1 (andP range)) fit) _.
  have positive : 0 < W by apply: lt_le_trans (fit);
    rewrite -(pmulr_rgt0 _ (ltr0Sn _ 1)) (le_lt_trans W0).
  apply: (le_by_gap (best_single I * (2 * w j - W) / W)); first by field; rewrite lt0r_neq0.
  by signs; rewrite subr_ge0 ltW.
have := weight_row (part_feasible (fun a => a <= W < 2 * a)); rewrite fitsE.
move/(ler_wpM2l rate0)/le_trans; apply; rewrite [X in _ <= X]mulrC.
by have [->|/divfK->//] := eqVneq W 0; rewrite mulr0; signs.
Qed.

(** * Both *)

(** An option that fits is heavy or light. *)
Lemma fitting_parts :
  objective I last (part I (fun a => a <= W) x) = objective I last heavy + objective I last light.
Proof.
rewrite !objectiveE -big_split; apply: eq_bigr => t _; rewrite /= -big_split; apply: eq_bigr => j _.
rewrite /= -mulrDr /part; case: (leP (2 * w j) W) => [small|_]; last by rewrite andbT addr0.
by rewrite andbF add0r (le_trans _ small) // ler_peMl ?weight_ge0 // (ler1n _ 2).
Qed.

(** 2 + 160/11 < 17. *)
Lemma fitting_value : objective I last (part I (fun a => a <= W) x) / 17 <=
  Num.max (best_single I) (value I (scaled_policy I last (1 / 5) light) last).
Proof.
rewrite fitting_parts; set best := Num.max _ _.
have best0 : 0 <= best by rewrite le_max best_single_ge0.
have on_heavy : 0 <= best - objective I last heavy / 2 by rewrite subr_ge0 le_max heavy_value.
have on_light : 0 <= best - 11 / 160 * objective I last light
  by rewrite subr_ge0 le_max light_value orbT.
move: best (objective _ _ _) (objective _ _ light) best0 on_heavy on_light => best a b *.
by apply: (le_by_gap ((2 * (best - a / 2) + 160 / 11 * (best - 11 / 160 * b) + 5 / 11 * best) /
  17));
  [by field|signs].
Qed.
End Seventeenth.

(** The claim. *)
Lemma capacity_guarantee_constant_proof : capacity_guarantee_constant.
Proof.
move=> R I last W x [valid_I limit /feasibleP feas] at_first; split.
- exact: single_value.
- exact: heavy_value.
- exact: light_value.
- exact: fitting_value.
Qed.
