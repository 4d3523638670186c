(** For each statement of CounterexampleStatements.v, a test that can be run on a witness, and the
    proof that a witness which passes it settles the statement. A test looks for a place where the
    paper's assertion fails with the very numbers that the witness records. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Optimum Rationals Witness.
From SSX Require Import Statements EstimatesStatements OptimumStatements DeadlineStatements.
From SSX Require Import FamiliesStatements CounterexampleStatements.
From SSX Require Import Sums Lotteries Instances Rounding Tables Duality Shortfall.
From SSX Require Import InOrder Recursion Reductions.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** * The premises *)

Definition is_table (rows : seq (nat * Q)) := all (fun row => (0 < row.1)%N && (0 <= row.2)) rows.
Definition is_fixed (stored : stored_option) :=
  let o := read_option stored in let expiry := read_table (its_expiry stored) in
  [&& [&& is_table expiry, \Sum_(row <- expiry) row.2 <= 1 & 0 <= read (its_hazard stored) <= 1],
      [&& is_table (service o), \Sum_(row <- service o) row.2 == 1,
          all (fun v => 0 <= v) (first_value o :: map snd (value_from o)) & 0 <= weight o]
    & [&& survival o 1 == 1, release o == 1%N & value_from o == [::]]].

Lemma every_optionP (I : instance Q) (test : pred nat) :
  all test (options I) -> every_option I test.
Proof. by move/allP => passes j; rewrite -mem_options => /passes. Qed.

Lemma each_stored (test : pred stored_option) stored j : all test (its_options stored) ->
  (j < n (read_instance stored))%N -> exists2 o, test o & read_instance stored j = read_option o.
Proof.
rewrite /n /option_at [listed _]/=; elim: (its_options stored) j => // o rest IH.
by case=> [|j] /andP[first others]; [exists o|apply: IH].
Qed.

Definition is_positive (o : stored_option) := let expiry := read_table (its_expiry o) in
  [&& 0 < read (its_value o), is_table expiry, \Sum_(row <- expiry) row.2 < 1
    & read (its_hazard o) < 1].

Lemma positiveP stored : all is_positive (its_options stored) ->
  positive_options (read_instance stored).
Proof.
move=> passes j /(each_stored _ _ _ passes)[o /and4P[worth /allP rows total hazard] ->].
split=> // t; apply: mulr_gt0; last by rewrite exprn_gt0 // subr_gt0.
rewrite subr_gt0; apply: le_lt_trans total; rewrite drawE sumE !big_seq.
by apply: ler_sum => row /rows/andP[_ chance0]; apply: (ler_piMr chance0); apply: bool_le1.
Qed.

Lemma fixedP stored : all is_fixed (its_options stored) -> fits (read_instance stored) 0 ->
  fixed_options (read_instance stored).
Proof.
move=> passes room.
have each j := each_stored _ _ j passes.
split; first split=> //.
  move=> j /each[o /and3P[/and3P[rows total hazard] /and4P[? /eqP ? ? ?] _] ->]; split=> //.
  exact: expiry_tables_are_valid_proof rows total hazard.
by move=> j /each[o /and3P[_ _ /and3P[/eqP ? /eqP ? /eqP ?]] ->].
Qed.

(** * A lone option that never expires *)

Section Lone.
Variables (I : instance Q) (D : policy Q).
Hypotheses (base : base_model I) (alone : n I = 1%N) (lasts : forall t, survival (I 0%N) t = 1).
Hypothesis sure : deterministic D.
Notation v := (first_value (I 0%N)).

(** The run is in one known state with nothing started, or it has surely started the option. *)
Lemma lone_run E t : (exists2 s, started s = [::] & forall F, run I D E t F = F s) \/
  exists u, forall F c, (forall s, started s = [:: (0%N, u)] -> F s = c) -> run I D E t F = c.
Proof.
have waits j t' u : available I E t' [:: (0%N, u)] j = false.
  by rewrite /available alone; case: j => //=; rewrite andbF.
elim: t => [|t [[s empty known]|[u known]]]; first by left; exists (State 0 [::] (blank D)).
  have [[action m] chosen] := sure t.+1 (seen I E t.+1) (started s) (memory s).
  have {}known F : run I D E t.+1 F = if free t.+1 s then follow I E t.+1 s (action, m) F else F s.
    by rewrite -(chosen (fun choice => follow I E t.+1 s choice F)); apply: known.
  case: (free _ _) known => [|known]; last by left; exists s.
  rewrite /follow [(action, m).1]/= empty.
  case: action {chosen} => [j|]; last by left; exists (State (free_at s) [::] m).
  case open: (available _ _ _ _ _) => known; last by left; exists (State (free_at s) [::] m).
  right; exists t.+1 => F c same; rewrite known.
  apply: (mean_exactly (lawful_service (base_valid base) j)) => d; apply: same.
  by move: open; rewrite /available alone; case: j {known}.
right; exists u => F c same; apply: known => s taken; rewrite /step; case: ifP => _; last exact: same.
have [[[j|] m] ->] := sure t.+1 (seen I E t.+1) (started s) (memory s); last exact: same.
by rewrite /follow [(Some j, m).1]/= taken; cbv iota; rewrite waits; apply: same.
Qed.

Lemma all_or_none last : value I D last = 0 \/ value I D last = v.
Proof.
rewrite /value /mean_after /expiries /options alone [independent _ _]/= expiryE lasts mul1r.
rewrite big1 ?addr0 => [|e _]; last by rewrite !lasts subrr mul0r.
case: (lone_run [:: last.+1] last) => [[s empty ->]|[u known]]; first by left; rewrite empty.
by right; apply: known => s ->; rewrite /earned sumE big_seq1 (base_reward base).
Qed.
End Lone.

Section Tests.
Variable w : witness.
Notation I := (read_instance (its_instance w)).
Notation x := (read_x (its_x w)).
Notation last := (horizon I).
Notation p j := (survival (I j)).
Notation eps := (head 0 (map read (its_parameters w))).
Notation of_option := (entry (of_options (its_prices w))).
Notation of_time := (entry (of_times (its_prices w))).
Notation of_weight := (read (of_capacity (its_prices w))).

Definition is_fixed_instance := all is_fixed (its_options (its_instance w)) && fits I 0.

Lemma fixed_instanceP : is_fixed_instance -> fixed_options I.
Proof. by case/andP; apply: fixedP. Qed.

Definition is_base :=
  [&& is_fixed_instance, capacity I == None & all (fun j => deadline (I j) == None) (options I)].

Lemma baseP : is_base -> base_model I.
Proof.
case/and3P => /fixed_instanceP[valid_I fixed] /eqP uncapped /every_optionP timeless.
by split=> // j jn; have [? ? ?] := fixed j jn; have /eqP ? := timeless j jn.
Qed.

Definition is_optimal :=
  [&& is_feasible I last x,
      total_price I last of_option of_time of_weight <= objective I last x,
      all (fun j => 0 <= of_option j) (options I) && all (fun t => 0 <= of_time t) (times last),
      if capacity I is Some _ then 0 <= of_weight else of_weight == 0
    & all (fun j => all (fun t => has_variable I j t ==>
        (reward I j t <= cost I last of_option of_time of_weight j t)) (times last)) (options I)].

Lemma optimalP : is_optimal -> optimal I last x.
Proof.
case/and5P => feas earns /andP[/every_optionP options0 /allP times0] weight0 /every_optionP covers.
apply: (optimal_by_prices options0 _ weight0 _ feas earns) => [t|j t /covers/allP each].
  by rewrite -mem_times => /times0.
by rewrite -mem_times => /each/implyP.
Qed.

Notation all_positive := (all is_positive (its_options (its_instance w))).
Definition is_solved := [&& is_base, all_positive & is_optimal].

Lemma solvedP : is_solved -> solved I x.
Proof. by case/and3P => /baseP ? /positiveP ? /optimalP ?. Qed.

(** * The places, and the numbers there *)

(** Some start (j, t) of x passes the test. The `if` keeps Coq from running it at the others. *)
Definition at_a_start (test : nat -> nat -> bool) :=
  has (fun j => has (fun t => if 0 < x j t then test j t else false) (times last)) (options I).

Lemma at_a_startP test : at_a_start test ->
  exists j t, [/\ (j < n I)%N, t \in times last, 0 < x j t & test j t].
Proof.
by case/hasP => j /[!mem_options] jn /hasP[t tl]; case: ifP => // ? ?; exists j, t.
Qed.

Definition at_a_pair (test : nat -> nat -> nat -> bool) := at_a_start (fun i t =>
  has (fun j => if i != j then test i j t else false) (options I)).

Lemma at_a_pairP test : at_a_pair test ->
  exists i j t, [/\ two_options I i j, t \in times last & test i j t].
Proof.
case/at_a_startP => i [t [i_n tl _ /hasP[j /[!mem_options] jn]]]; case: ifP => // other ?.
by exists i, j, t; rewrite /two_options i_n jn other.
Qed.

(** The sides are those of the witness, and the relation that the paper asserts does not hold. *)
Definition breaks (asserted : rel Q) a b :=
  [&& a == read (its_left w), b == read (its_right w) & ~~ asserted a b].

Lemma breaksP asserted a b : breaks asserted a b -> ~ asserted a b.
Proof. by case/and3P => _ _ /negP. Qed.

(** The witness's right side is irrational where the guarantee is asserted. *)
Definition misses a b := [&& a == read (its_left w), 0 < b & a <= almost_the_guarantee * b].

Lemma missesP a b : misses a b -> ~ meets_guarantee a b.
Proof. by case/and3P => _; apply: falls_short. Qed.

(** * Claim 3.3(1) *)

Definition selection_test := let P := algorithm1 I last x in
  is_solved && at_a_pair (fun i j t => (0 < p j t.+1) &&
    breaks <=%R (selected_given I P i t true j t.+1) (x i t / 2)).

Lemma selection_proof : selection_test -> not_selection_given_alive.
Proof.
case/andP => /solvedP ok /at_a_pairP[i [j [t [two tl /andP[lives /breaksP fails]]]]] claim.
exact: fails (claim _ _ _ _ _ _ ok two tl (ltnSn t) lives).
Qed.

Definition survivor_test := let P := algorithm1 I last x in
  is_solved && at_a_pair (fun i j t => (0 < p j t < 1) &&
    breaks <=%R (selected_given I P i t true j t) (selected_given I P i t false j t)).

Lemma survivor_proof : survivor_test -> not_survivor_only_hinders.
Proof.
case/andP => /solvedP ok /at_a_pairP[i [j [t [two tl /andP[unsure /breaksP fails]]]]] claim.
exact: fails (claim _ _ _ _ _ ok two tl unsure).
Qed.

Definition sampling_selection_test :=
  let P := with_estimates I last x eps (fun _ _ f => (1 - eps) * f) in
  [&& is_solved, 0 < eps < 1 & at_a_pair (fun i j t => (0 < p j t.+1) &&
    breaks <=%R (selected_given I P i t true j t.+1) ((1 - eps) * x i t / 2))].

Lemma sampling_selection_proof : sampling_selection_test -> not_sampling_selection_given_alive.
Proof.
case/and3P => /solvedP ok small /at_a_pairP[i [j [t [two tl /andP[lives /breaksP fails]]]]] claim.
exact: fails (claim _ _ _ _ _ _ _ ok small two tl (ltnSn t) lives).
Qed.

(** * The proof of Lemma 3.4 *)

Definition independence_test := let Pr := considered_given_free I (algorithm1_coin I last x) in
  is_solved && at_a_pair (fun i j t => breaks eq_op (Pr [:: i; j] t) (Pr [:: i] t * Pr [:: j] t)).

Lemma independence_proof : independence_test -> not_considered_independent.
Proof.
case/andP => /solvedP ok /at_a_pairP[i [j [t [two tl /breaksP fails]]]] claim.
exact: fails (introT eqP (claim _ _ _ _ _ ok two tl)).
Qed.

Definition free_test := let P := algorithm1 I last x in
  is_solved && at_a_start (fun j t => breaks eq_op
    (mean_at I P t (fun E s => (alive E t j && free t s)%:R) / p j t) (chance_free I P t)).

Lemma free_proof : free_test -> not_alive_independent_of_free.
Proof.
case/andP => /solvedP ok /at_a_startP[j [t [jn tl offered /breaksP fails]]] claim.
exact: fails (introT eqP (claim _ _ _ _ ok jn tl offered)).
Qed.

(** * Section 3.4 *)

Definition deadline_test := let P := algorithm1_by_value I x in
  [&& is_fixed_instance, capacity I == None, all (fun j => deadline (I j) != None) (options I),
      all_positive && is_optimal
    & at_a_start (fun _ t => misses (objective_at I (selected I P) t) (objective_at I x t))].

Lemma deadline_proof : deadline_test -> not_deadline_step_raw_ranking.
Proof.
case/and5P => /fixed_instanceP fixed /eqP uncapped /every_optionP timed.
case/andP => /positiveP positive /optimalP best.
case/at_a_startP => _ [t [_ tl _ /missesP fails]] claim.
exact: fails (claim _ _ _ (And3 fixed uncapped timed) positive best tl).
Qed.

(** The other policy is the best of those that start the first available option of a fixed list. *)
Definition knapsack_test := if capacity I is Some W then
  let earns := all_or_nothing I W x in
  [&& is_fixed_instance, all_positive, is_optimal,
      all (fun j => (deadline (I j) == None) && (weight (I j) <= W)) (options I)
    & has (fun l => misses earns (value I (in_order I l) last)) (permutations (options I))]
  else false.

Lemma knapsack_proof : knapsack_test -> not_knapsack_full_ratio.
Proof.
rewrite /knapsack_test; case limit: (capacity I) => [W|]; last by [].
case/and5P => /fixed_instanceP fixed /positiveP positive /optimalP best /every_optionP each.
case/hasP => l /[!mem_permutations] /in_order_never_waits eager /missesP fails claim.
by apply: fails (claim _ _ _ _ _ positive best eager); split=> // j /each/andP[/eqP ? ?].
Qed.

(** * The appendices *)

Definition extension_test := let J := longer_lives I eps in
  let enough := (n J * longest_service J)%N in
  [&& is_base, all (fun j => 0 < first_value (I j)) (options I), 0 < eps < 1
    & breaks >=%R (optimum J without_waiting enough) (optimum I without_waiting enough)].

Lemma extension_proof : extension_test -> not_expiry_extension_monotone.
Proof.
case/and4P => /baseP base /every_optionP worth small /breaksP fails claim.
apply/fails/(claim _ _ _ base worth small) => k.
have later : base_model (longer_lives I eps).
  case/andP: small => /ltW eps0 /ltW; rewrite -subr_ge0 => eps1.
  exact: (longer_base (base_valid base) (conj eps0 eps1) base).
by apply: (enough_steps later (settled := 0%N)) => //; rewrite size_iota.
Qed.

Definition consideration_test :=
  let how := algorithm1_rules I in let original := algorithm1_coin I last x in
  let coin := estimated_coin I last x eps (fun j t _ => (1 - eps) * f I how original j t) in
  [&& is_solved, 0 < eps < 1
    & at_a_start (fun j t => breaks <=%R (considered I how coin j t) ((1 - eps) * x j t / 2))].

Lemma consideration_proof : consideration_test -> not_sampling_consideration_original_f.
Proof.
case/and3P => /solvedP ok small /at_a_startP[j [t [jn tl _ /breaksP fails]]] claim.
exact: fails (claim _ _ _ _ _ ok small jn tl).
Qed.

(** The randomised policy starts the option with probability 1/2, and so earns half of its value. *)
Definition by_a_coin := rounding I (attenuated_rules I) (fun _ _ => 1 / 2).
Definition same_value_test := if its_options (its_instance w) is [:: o] then
  let v := first_value (I 0%N) in let half := value I by_a_coin 1 in
  [&& is_base && all_positive, nilp (its_expiry o) && (read (its_hazard o) == 0), 0 < half, v - half == half
    & breaks eq_op half v]
  else false.

Lemma same_value_proof : same_value_test -> not_deterministic_same_value.
Proof.
rewrite /same_value_test; have := positiveP (its_instance w).
case only: (its_options _) => [|o [|? ?]] positiveP; [by []| |by []].
case/and5P => /andP[/baseP base /positiveP all0] /andP[/nilP endless /eqP safe] positive /eqP halfway _.
case/(_ I by_a_coin 1%N _ base all0 (legal_rounding _ _ _) positive) => D [until [sure]].
have alone : n I = 1%N by rewrite /n /read_instance only.
have lasts t : p 0%N t = 1.
  rewrite /option_at /read_instance only [LHS]/(table_then _ _ _) endless safe.
  by rewrite drawE big_nil subr0 expr1n mulr1.
move: (value I by_a_coin 1) positive halfway => half positive halfway.
case: (all_or_none I D base alone lasts sure until) => ->.
  by rewrite sub0r normrN (gtr0_norm positive) ltxx.
by rewrite halfway (gtr0_norm positive) ltxx.
Qed.
End Tests.
