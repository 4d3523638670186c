(** Under a capacity, the attenuated policy on gamma x loses a start only as often as independent
    copies of the other options would leave it no room. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements CapacityStatements Sums Numerals Lotteries.
From SSX Require Import Instances.
From SSX Require Import Runs Feasible Marginals Flips Rounding Pool Halves Attenuated Copies.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Smaller.
Variables (R : realFieldType) (I : instance R) (last : nat) (x y : nat -> nat -> R).
Hypotheses (valid_I : valid I) (feas : feasible I last x).

(** Anything between 0 and a feasible x is feasible. *)
Lemma feasible_smaller : (forall j t, 0 <= x j t -> 0 <= y j t <= x j t) -> feasible I last y.
Proof.
move=> between; have [ge0 absent usages loads fit] := feas.
have less j t : (j < n I)%N -> (0 < t <= last)%N -> y j t <= x j t.
  by move=> jn /(ge0 j t jn)/between/andP[].
split=> [j t jn /(ge0 j t jn)/between/andP[]//|j t jn range none|j jn|t range|].
- by apply/le_anti; have := between j t; rewrite absent // andbC; apply.
- apply: le_trans (usages j jn); rewrite !usageE; apply: ler_sum_times => t range.
  by apply: ler_wpM2r; rewrite ?invr_ge0 ?survival_ge0 ?less.
- apply: le_trans (loads t range); rewrite !loadE; apply: ler_sum_times => u ut.
  apply: ler_sum_options => j jn; apply: ler_wpM2l; first exact/chance_ge0/service_tail_chance.
  by apply: less => //; lia.
- apply: fits_le fit; rewrite !total_weightE; apply: ler_sum_times => t range.
  by apply: ler_sum_options => j jn; apply: ler_wpM2l; rewrite ?weight_ge0 ?less.
Qed.
End Smaller.

Section Scaled.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R) (gamma : R).
Hypotheses (valid_I : valid I) (feas : feasible I last x) (gamma_range : 0 <= gamma <= 2 / 3).
Notation y := (scaled gamma x).
Notation how := (attenuated_rules I).
Notation coin := (attenuated_coin I last y).
Notation P := (rounding I how coin).
Notation c j t := (clip (coin j t)).
Notation p j := (survival (I j)).
Notation w j := (weight (I j)).
Notation copy := (copy_chance last gamma x).
Notation no_room := (no_room I last gamma x).
Notation rate := (gamma / (2 * (1 - gamma))).
Let all_offered := attenuated_offers_all I.
Let legal_P : legal P := legal_rounding _ _ _.
Let gamma0 : 0 <= gamma. Proof. by case/andP: gamma_range. Qed.
Let spare : 0 <= 2 / 3 - gamma. Proof. by rewrite subr_ge0; case/andP: gamma_range. Qed.
Let rest_gt0 : 0 < 1 - gamma.
Proof.
by rewrite (_ : 1 - gamma = 1 / 3 + (2 / 3 - gamma));
  [apply: ltr_wpDr => //; apply: divr_gt0 ltr01 _|field].
Qed.
Let rest0 := ltW rest_gt0.
Let rest_neq0 := lt0r_neq0 rest_gt0.

(** Since gamma <= 2/3, the rate gamma/(2 (1 - gamma)) is a probability. *)
Lemma rate_chance : chance rate.
Proof.
split; first by signs.
by rewrite (_ : 1 - _ = 3 * (2 / 3 - gamma) / (2 * (1 - gamma))); [signs|field].
Qed.

(** gamma x is feasible. *)
Lemma scaled_feasible : feasible I last y.
Proof.
by apply: (feasible_smaller valid_I feas) => j t x0; rewrite mulr_ge0 // ler_piMl // -subr_ge0.
Qed.

(** * The coins are small *)

Section OneOffer.
Variables (j t : nat) (jn : (j < n I)%N) (range : (0 < t <= last)%N).

(** Scaling leaves g >= (1 - gamma) p, *)
Lemma scaled_g : (1 - gamma) * p j t <= g I how coin j t.
Proof.
have halves := attenuated_at_most_half valid_I scaled_feasible.
apply: le_trans (g_ge valid_I all_offered scaled_feasible halves range jn).
rewrite mulrC; apply: (ler_wpM2l (survival_ge0 valid_I j t)).
have -> : usage I t.-1 y j = gamma * usage I t.-1 x j.
  by rewrite !usageE mulr_sumr; apply: eq_bigr => u _; rewrite mulrA.
have -> : load I y t = gamma * load I x t.
  by rewrite !loadE mulr_sumr; apply: eq_bigr => u _; rewrite mulr_sumr; apply: eq_bigr => i _;
    rewrite mulrCA.
apply: (le_by_gap (gamma * ((1 - usage I t.-1 x j) + (1 - load I x t)) / 2)); first by field.
signs; rewrite subr_ge0 ?(load_row feas) //.
by apply: usage_row jn; apply: feasible_shorter feas => //; case/andP: range => _;
  apply/leq_trans/leq_pred.
Qed.

(** and the coin times g is gamma x/2. *)
Lemma scaled_coin_g : c j t * g I how coin j t = gamma * x j t / 2.
Proof.
have feas' := scaled_feasible.
by rewrite attenuated_coinE // thinned_eq ?attenuated_g // divr_ge0 // (x_ge0 feas').
Qed.

(** So the coin times p is at most [rate] times x. *)
Lemma scaled_coin : p j t * c j t <= rate * x j t.
Proof.
have := ler_wpM2l (clip_ge0 (coin j t)) scaled_g; rewrite scaled_coin_g -subr_ge0 => gap.
by apply: (le_by_gap _ _ (divr_ge0 gap rest0)); field.
Qed.
End OneOffer.

(** By j's row of the LP, its coins sum to at most 1. *)
Lemma scaled_coins_sum j : (j < n I)%N -> \sum_(t <- times last) c j t <= 1.
Proof.
move=> jn; have [rate0 _] := rate_chance.
apply: le_trans (mulr_ile1 rate0 _ (chance_le1 rate_chance) (usage_row feas jn)); rewrite usageE.
  rewrite mulr_sumr; apply: ler_sum_times => t range; have [dead|lives] := eqVneq (p j t) 0.
    by rewrite attenuated_coinE // /scaled (x_expired feas) // !(mulr0, mul0r) clip0.
  by rewrite mulrA ler_pdivlMr ?lt0r ?lives ?survival_ge0 // mulrC scaled_coin.
by apply: sum_times_ge0 => t range; rewrite divr_ge0 ?survival_ge0 // (x_ge0 feas).
Qed.

(** The copy of j is there at least as often as j shows heads while alive. *)
Lemma copies_enough j : (j < n I)%N -> \sum_(t <- times last) p j t * c j t <= copy j.
Proof.
by move=> jn; rewrite /copy_chance sumE mulr_sumr; apply: ler_sum_times => t; apply: scaled_coin.
Qed.

(** By j's row again, the copy's chance is a probability. *)
Lemma copy_chances : chances copy (options I).
Proof.
move=> j; rewrite mem_options => jn; apply: (chanceM rate_chance); rewrite sumE.
split; first by apply: sum_times_ge0 => t; apply: (x_ge0 feas).
rewrite subr_ge0; apply: le_trans (usage_row feas jn); rewrite usageE;
  apply: ler_sum_times => t range.
have [/and3P[_ lives _]|none] := boolP (has_variable I j t); last by rewrite (x_absent feas) ?mul0r.
by rewrite ler_pdivlMr // ler_piMr ?(x_ge0 feas) //; apply/chance_le1/survival_chance.
Qed.

(** * No room *)

Definition others j := [seq i <- options I | i != j].

(** The copies of the others are a lottery, *)
Lemma other_chances j : chances copy (others j).
Proof. by move=> i; rewrite mem_filter => /andP[_ /copy_chances]. Qed.

(** so pi_j is not negative. *)
Lemma no_room_ge0 j : 0 <= no_room j.
Proof. exact: (mean_at_least (lawful_chances (@other_chances j))). Qed.

(** The options of the list C, other than j, leave no room for j. *)
Definition crowds j (C : seq nat) : R :=
  (~~ fits I (w j + \sum_(i <- undup [seq i <- C | i != j]) w i))%:R.

(** More options leave less room. *)
Lemma crowds_increasing j : increasing (crowds j).
Proof.
move=> A B AB; rewrite ler_nat; set small := undup _; set large := undup _.
suff /(lerD (lexx (w j)))/(@fits_le _ I) : \sum_(i <- small) w i <= \sum_(i <- large) w i.
  by case: fits; case: fits => // /(_ isT).
rewrite [X in _ <= X](bigID (mem small)) /= -[X in _ <= X + _]big_filter ler_wpDr //.
  by apply: sumr_ge0 => i _; apply: weight_ge0.
rewrite le_eqVlt; apply/predU1l/perm_big/uniq_perm; rewrite ?filter_uniq ?undup_uniq // => i.
by rewrite !(mem_filter, mem_undup) /=; case: (i != j); case inA: (i \in A); rewrite // AB.
Qed.

(** The run crowds j out no more often than the copies do. *)
Lemma crowded_le j t : (t <= last)%N -> mean_at I P t (fun _ s => crowds j (map fst (started s))) <=
  no_room j.
Proof.
move=> tl; apply: le_trans (below_copies valid_I scaled_coins_sum tl (crowds_increasing j)
  copy_chances copies_enough) _.
rewrite /CapacityStatements.no_room flips_filter le_eqVlt;
  apply/predU1l/flips_eq_on => C /subseq_uniq once.
by rewrite /crowds sumE undup_id // filter_uniq // once // iota_uniq.
Qed.

(** A reached offer is lost only if j is in the pool and is crowded out. *)
Lemma lost_le j t : (j < n I)%N -> (t <= last)%N -> (release (I j) <= t)%N ->
  g I how coin j t - p j t * no_room j <=
  mean_at I P t (fun E s => (eligible I E t s j)%:R * reached I coin E t s (before how t j)).
Proof.
move=> jn tl released.
have := @negative_correlation _ I how coin valid_I j t (fun _ s => crowds j (map fst (started s)))
  jn.
move=> /(_ (fun _ _ => ler0n _ _) (fun _ _ _ _ => erefl) (fun _ _ => erefl)).
move=> /le_trans/(_ (ler_wpM2l (survival_ge0 valid_I j t) (crowded_le j tl))) crowded.
apply: le_trans (lerB (lexx _) crowded) _; rewrite gE // -atB //.
apply: (mean_le (lawful_expiries valid_I t)) => E.
apply: (@run_le_on _ _ _ valid_I legal_P (fun L => uniq (map fst L))) => // [u L i once|s once].
  by case/and4P => _ _ unused _; apply/andP.
rewrite /eligible; case: (boolP (pooled I E t s j)) => [/and3P[_ _ /andP[unused _]]|_];
  last by rewrite !mul0r subrr.
have -> : crowds j (map fst (started s)) = (~~ allowed I t (started s) j)%:R.
  rewrite /crowds /allowed released /carried sumE (all_filterP _) ?undup_id ?big_map //.
  by apply/allP => i; apply: contraTneq => ->.
case: allowed; rewrite /= !mul1r ?subr0 // mul0r subr_le0.
exact/chance_le1/reached_chance.
Qed.

(** So j is selected with probability gamma x/2, less a share pi_j/(1 - gamma) at most. *)
Lemma scaled_selected j t : (j < n I)%N -> (0 < t <= last)%N ->
  gamma * x j t / 2 * (1 - no_room j / (1 - gamma)) <= selected I P j t.
Proof.
move=> jn range; have /andP[t0 tl] := range.
have [/and3P[released _ _]|none] := boolP (has_variable I j t); last first.
  by rewrite (x_absent feas) // mulr0 !mul0r selected_ge0.
rewrite selected_rounding //; apply: le_trans (ler_wpM2l (clip_ge0 _) (lost_le jn tl released)).
have := scaled_coin jn range; rewrite [X in _ -> _ <= X]mulrBr scaled_coin_g // -subr_ge0.
by move/(mulr_ge0 (no_room_ge0 j)); apply: le_by_gap; field.
Qed.

(** A bound on each pi_j, for the options that x uses, gives a share of x. *)
Lemma scaled_value bound :
  on_support I last x (fun j _ => no_room j <= bound) ->
  gamma / 2 * (1 - bound / (1 - gamma)) * objective I last x <= value I P last.
Proof.
move=> bounded; rewrite value_selected // !objectiveE mulr_sumr; apply: ler_sum_times => t range.
rewrite mulr_sumr; apply: ler_sum_options => j jn; rewrite mulrCA.
apply: (ler_wpM2l (reward_ge0 valid_I j t)).
have [->|used] := eqVneq (x j t) 0; first by rewrite mulr0 selected_ge0.
apply: le_trans (scaled_selected jn range); have x0 := x_ge0 feas jn range.
apply: (le_by_gap (gamma * x j t / 2 * (bound - no_room j) / (1 - gamma))); first by field.
by signs; rewrite subr_ge0 (bounded j t) ?mem_times.
Qed.

(** The copies weigh at most [rate] times the LP's weight, on average. *)
Lemma copies_weigh j : \sum_(i <- others j) copy i * w i <= rate * total_weight I last x.
Proof.
apply: (@le_trans _ _ (\sum_(i <- options I) copy i * w i)).
  rewrite big_filter big_mkcond; apply: ler_sum_in => i /copy_chances[copy0 _].
  by case: ifP; rewrite // mulr_ge0 ?weight_ge0.
rewrite total_weightE exchange_big mulr_sumr; apply: ler_sum => i _.
by rewrite /copy_chance sumE -mulr_sumr [w i * _]mulrC [X in _ <= X]mulrA.
Qed.
End Scaled.

(** The claim. *)
Lemma capacity_guarantee_scaled_proof : capacity_guarantee_scaled.
Proof.
move=> R I last W x gamma [valid_I _ /feasibleP feas] small j t jn; rewrite mem_times => range _.
split; first exact: scaled_g.
by rewrite ge_max scaled_selected // selected_ge0 //; apply: legal_rounding.
Qed.
