(** Two options, a short one (0) and a long one (1), hold every policy to half of the LP. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies ImprovementStatements.
From SSX Require Import Sums Numerals Lotteries Instances Runs Feasible Marginals Schedules.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section HalfGap.
Variable R : realFieldType.

(** Sure times make a valid option. *)
Lemma valid_sure S E : (0 < S)%N -> (0 < E)%N -> valid_option (sure_option R S E).
Proof.
move=> S0 E0; split; rewrite /= ?S0 ?E0 ?ler01 ?addr0 //; split=> // t.
by rewrite ler0n ler_nat; lia.
Qed.

(** The indicator of the times up to k sums to k. *)
Lemma count_early k last : (k <= last)%N -> \sum_(t <- times last) (t <= k)%N%:R = k%:R :> R.
Proof.
move=> kl; rewrite (sum_times_cut kl) => [|t /andP[kt _]]; last by rewrite leqNgt kt.
rewrite -[in RHS](size_iota 1 k) -sum1_size natr_sum.
by apply: eq_sum_times => t /andP[_ ->].
Qed.

Variables (L : nat) (L_gt0 : (0 < L)%N).
Notation I := (half_gap R L).
Let share : R := 1 / L%:R.

Let L_neq0 : L%:R != 0 :> R.
Proof. by rewrite pnatr_eq0 -lt0n. Qed.

Let share01 : chance share.
Proof. by rewrite /chance /share div1r invr_ge0 subr_ge0 invf_le1 ?ler1n ?ltr0n. Qed.

(** The instance is valid, *)
Lemma valid_half_gap : valid I.
Proof. by split=> [[|[|j]] inside|]; [apply: valid_sure|apply: valid_sure|discriminate|]. Qed.

(** and each start earns 1. *)
Lemma reward_one j t : (j < 2)%N -> reward I j t = 1.
Proof. by case: j => [|[|j]] // _; apply: mulr1. Qed.

(** * The LP *)

(** The horizon nT is 2L. *)
Lemma gap_horizon : horizon I = (2 * L)%N.
Proof. by rewrite /horizon /last_change /longest_service /n /=; lia. Qed.

(** The objective, written out. *)
Lemma gap_objective last x :
  objective I last x = \sum_(t <- times last) x 0%N t + \sum_(t <- times last) x 1%N t.
Proof.
rewrite objectiveE -big_split; apply: eq_bigr => t _.
by rewrite big_cons big_seq1 !reward_one // !mul1r.
Qed.

(** A sum whose later terms are 0 is its first term. *)
Lemma only_first (F : nat -> R) last : (0 < last)%N ->
  (forall t, (1 < t <= last)%N -> F t = 0) -> \sum_(t <- times last) F t = F 1%N.
Proof. by move=> l0 later; rewrite (sum_times_cut l0 later) big_seq1. Qed.

(** The load at t is the short option's x, and up to time L the long one's. *)
Lemma gap_load x t : (0 < t)%N -> (forall u, (1 < u <= t)%N -> x 1%N u = 0) ->
  load I x t = x 0%N t + (t <= L)%N%:R * x 1%N 1%N.
Proof.
move=> t0 later; rewrite loadE.
rewrite (@eq_sum_times _ _ _ (fun u => (t == u)%:R * x 0%N u + (t - u < L)%N%:R * x 1%N u)).
  rewrite big_split sum_delta t0 ltnSn mul1r only_first //= => [|u /later->]; last exact: mulr0.
  by rewrite subn1 prednK.
move=> u ut; rewrite big_cons big_seq1 /service_tail !draw_sure.
by rewrite (_ : (t - u < 1)%N = (t == u)) //; lia.
Qed.

(** The long option starts with probability 1 - 1/L, and the short one with 1/L at each time. *)
Definition gap_x j t : R := if j is 0%N then (t <= L)%N%:R * share else (t == 1%N)%:R * (1 - share).

Let long_later t : (1 < t)%N -> gap_x 1 t = 0.
Proof. by move=> /gtn_eqF later; rewrite /gap_x later mul0r. Qed.

Let short_total : \sum_(t <- times (2 * L)) gap_x 0 t = 1.
Proof. by rewrite -mulr_suml count_early ?leq_pmull // /share div1r divff. Qed.

(** That x is feasible, *)
Lemma gap_x_feasible : feasible I (2 * L) gap_x.
Proof.
have [share0 rest0] := share01; split=> //.
- by case=> [|j] t _ _; apply: mulr_ge0.
- case=> [|[|j]] t // _ /andP[t0 _]; rewrite /has_variable /= t0 ltr0n andbT /gap_x.
    by rewrite ltnS; case: (t <= L)%N; rewrite ?mul0r.
  by case: eqP => [->|]; rewrite ?mul0r.
- case=> [|[|j]] // _; rewrite usageE.
    rewrite -[X in _ <= X]short_total; apply: ler_sum => t _ /=.
    by rewrite ltnS; case: (t <= L)%N; rewrite ?divr1 ?mul0r.
  rewrite only_first ?muln_gt0 // => [|t /andP[/long_later-> _]]; last exact: mul0r.
  by rewrite /= divr1 mul1r gerDl oppr_le0.
- move=> t /andP[t0 _]; rewrite gap_load // => [|u /andP[/long_later]] //.
  by rewrite /= mul1r -mulrDr addrC subrK mulr1 bool_le1.
Qed.

(** and is worth 2 - 1/L. *)
Lemma gap_x_objective : objective I (2 * L) gap_x = 2 - share.
Proof.
rewrite gap_objective short_total only_first ?muln_gt0 // => [|t /andP[/long_later]] //=.
by ring.
Qed.

(** No x does better: add 1/L of the first L time rows to 1 - 1/L of the short option's row. *)
Lemma gap_dual x : feasible I (2 * L) x -> objective I (2 * L) x <= 2 - share.
Proof.
move=> feas; have [share0 rest0] := share01; have twice : (L <= 2 * L)%N by lia.
have long t : (1 < t <= 2 * L)%N -> x 1%N t = 0.
  by move=> tl; apply: (x_expired feas) => //=; [|rewrite (_ : (t < 2)%N = false) //]; lia.
have short t : (L < t <= 2 * L)%N -> x 0%N t = 0.
  by move=> tl; apply: (x_expired feas) => //=; [|rewrite (_ : (t < L.+1)%N = false) //]; lia.
rewrite gap_objective (only_first _ long) ?muln_gt0 // (sum_times_cut twice short).
set S := \sum_(t <- _) _; have option_row : 0 <= 1 - S.
  rewrite subr_ge0; apply: le_trans
    (usage_row (feasible_shorter valid_half_gap twice feas) (j := 0) isT).
  by rewrite usageE; apply: ler_sum_times => t /andP[_ tL] /=; rewrite ltnS tL divr1.
have time_rows : 0 <= L%:R * (1 - x 1%N 1%N) - S.
  rewrite subr_ge0 -(count_early (leqnn L)) mulr_suml; apply: ler_sum_times => t /andP[t0 tL].
  have := @load_row _ _ _ _ feas t; rewrite gap_load // => [|u ?]; last by apply: long; lia.
  by rewrite tL !mul1r lerBrDr t0; apply; apply: leq_trans twice.
apply: (le_by_gap _ _ (addr_ge0 (mulr_ge0 share0 time_rows) (mulr_ge0 rest0 option_row))).
by rewrite /share; field.
Qed.

(** * The policies *)

(** The expiries are sure. *)
Lemma gap_expiries last h : expiries I last h = h [:: minn L.+1 last.+1; minn 2 last.+1].
Proof. by rewrite /expiries /= (sure_expiry (E := L.+1)) // (sure_expiry (E := 2)). Qed.

(** Whichever option starts, the other has expired when it ends. So there is one start at most. *)
Definition at_most_one_start M (E : seq nat) (s : state M) :=
  match started s with
  | [::] => true
  | [:: (j, _)] => (j < 2)%N && (nth 0 E (1 - j) <= free_at s)%N
  | _ => false
  end.

(** Every step preserves that. *)
Lemma run_one_start P E k f : legal P -> (nth 0 E 0 <= L.+1)%N -> (nth 0 E 1 <= 2)%N ->
  (forall s, at_most_one_start E s -> f s <= 1) -> run I P E k f <= 1.
Proof.
move=> legal_P short long; elim: k f => [|k IH] f bounded; first exact: bounded.
rewrite runS; apply: IH => s once; rewrite /step; case is_free: free; last exact: bounded.
apply: (mean_at_most (legal_P _ _ _ _)) => -[[j|] m]; rewrite /follow /=; last exact: bounded.
case: ifP => [/and4P[j2 living unused _]|_]; last exact: bounded.
case log: (started s) (once) unused => [|[i u] others]; rewrite {1}/at_most_one_start log.
  move=> _ _; case: j j2 {living} => [|[|j]] // _; rewrite draw_sure; apply: bounded.
    by rewrite /at_most_one_start /= subn0; lia.
  by rewrite /at_most_one_start /= subnn; lia.
case: others {log} => // /andP[i2 gone]; rewrite used_cons orbF => other.
have same : (1 - i = j)%N by move: j2; rewrite /n /=; lia.
by move: gone living is_free; rewrite same /alive /free; lia.
Qed.

(** So no policy earns more than 1. *)
Lemma gap_value_at_most P last : legal P -> value I P last <= 1.
Proof.
move=> legal_P; rewrite /value /mean_after gap_expiries.
apply: run_one_start; rewrite ?geq_minl // => s; rewrite /at_most_one_start /earned.
by case: (started s) => [|[j t] []] //= /andP[j2 _]; rewrite reward_one // addr0.
Qed.

(** Greedy starts the short option at once. *)
Lemma gap_greedy last : (0 < last)%N -> value I (greedy I) last = 1.
Proof.
move=> l0; have legal_greedy : legal (greedy I) by move=> *; apply: lawful_sure.
apply/le_anti; rewrite gap_value_at_most //=.
have <- : value I (greedy I) 1 = 1.
  rewrite /value /mean_after gap_expiries (@minn_idPr L.+1 2 L_gt0) /= /step /=.
  rewrite /highest_reward /sort /= !reward_one // lexx /= /follow /=.
  by rewrite oner_eq0 reward_one // !addr0 mulr1.
rewrite !(value_selected valid_half_gap) // !objectiveE; apply: sum_times_grows => // t _.
by apply: sum_options_ge0 => j j2; rewrite reward_one // mul1r (selected_ge0 valid_half_gap).
Qed.

(** 1 over the LP is within 1/(2L) of 1/2. *)
Lemma gap_ratio : 1 / 2 <= 1 / (2 - share) <= 1 / 2 + 1 / (2 * L%:R).
Proof.
have [share0 rest0] := share01.
have positive : 0 < 2 - share by rewrite -[2]/(1 + 1) -addrA ltr_wpDr ?ltr01.
rewrite ler_pdivlMr // ler_pdivrMr //; apply/andP; split.
  by apply: (le_by_gap (share / 2)); [by field|rewrite divr_ge0].
apply: (le_by_gap (share * (1 - share) / 2)); first by rewrite /share; field.
by rewrite divr_ge0 // mulr_ge0.
Qed.
End HalfGap.

(** The claim. *)
Lemma lp_gap_half_proof : lp_gap_half.
Proof.
move=> R L L0; split=> [|v|P last|last|]; rewrite ?gap_horizon //.
- exact: valid_half_gap.
- split=> [[x /feasibleP/(gap_dual L0) dual /le_trans]|v_le]; first exact.
  by exists (gap_x R L); [apply/feasibleP/gap_x_feasible|rewrite gap_x_objective].
- exact: gap_value_at_most.
- exact: gap_greedy.
- exact: gap_ratio.
Qed.
