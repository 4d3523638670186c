(** The claims of the ledger that are proved, each under its id with underscores for hyphens.

    [forall x, A -> B -> C] reads: for all x, if A and B then C. [/\] is "and". R is any ordered
    field. An instance may have deadlines, releases, changing values and a capacity, in any mix,
    unless a premise rules them out; so most statements are wider than their claims.

    "The optimum" needs no definition: a bound on it is a bound on [value I P last] for every
    policy P and every time [last]. Most guarantees hold for every feasible x, at any
    horizon [last], and so for an optimal one. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Team.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Words.
Variables (R : realFieldType) (I : instance R).

(** * Premises *)

Definition every_option (holds : nat -> Prop) := forall j, (j < n I)%N -> holds j.
Definition no_releases := every_option (fun j => (release (I j) <= 1)%N).
Definition values_never_rise :=  (* fixed values, for one *)
  every_option (fun j => forall t u, (t <= u)%N -> value_at I j u <= value_at I j t).
Definition iid_service :=  (* any function h of the service time has the same mean for all *)
  every_option (fun j => forall h, draw (service (I j)) h = draw (service (I 0%N)) h).
Definition unit_weights := every_option (fun j => weight (I j) = 1).

(** x is a feasible point of the LP up to time [last], and there is no capacity. *)
Definition roundable last x := [/\ valid I, capacity I = None & is_feasible I last x].

(** x is an optimal point of the LP up to time [last]. The paper's x* has [last = horizon I]. *)
Definition optimal last x := is_feasible I last x /\
  forall y, is_feasible I last y -> objective I last y <= objective I last x.

(** * Conclusions *)

(** No policy, however long it runs, earns more than the LP with this horizon. A policy may wait,
    randomise and remember. *)
Definition lp_bounds horizon := forall P last, legal P -> lp_at_least I horizon (value I P last).

(** a >= (1 - 1/e)/2 times b. Since (1 + 1/k)^k rises to e, this needs no real numbers. *)
Definition nearly_e (k : nat) : R := (1 + 1 / k%:R) ^+ k.
Definition meets_guarantee (a b : R) := forall k, (1 - 1 / nearly_e k) / 2 * b <= a.

(** Algorithm 1, with exact f and ranking by reward, earns (1 - 1/e)/2 of the value of x. *)
Definition algorithm1_earns last x :=
  meets_guarantee (value I (algorithm1 I last x) last) (objective I last x).

(** Algorithm 1 earns (1 - 1/e)/2 of x's value at each time, as a bound on the paper's E[X_t]. *)
Definition algorithm1_earns_each_time last x := forall t, t \in times last ->
  meets_guarantee (objective_at I (selected I (algorithm1 I last x)) t) (objective_at I x t).

(** By any time, greedy has earned half as much as any policy. Greedy ranks by reward. *)
Definition greedy_gets_half :=
  forall P last, legal P -> value I P last / 2 <= value I (greedy I) last.

(** Something holds of each variable of the LP that is not 0. *)
Definition on_support last (x : nat -> nat -> R) (holds : nat -> nat -> Prop) :=
  forall j t, (j < n I)%N -> t \in times last -> x j t != 0 -> holds j t.
End Words.

(** * The LP *)

(** Theorem 3.1. In the base model the horizon is nT. *)
Definition lp_upper_bound : Prop := forall R (I : instance R),
  valid I -> lp_bounds I (horizon I).

(** Theorem 3.8. [lp_upper_bound] allows deadlines; if all have one, the horizon is D_max. *)
Definition deadline_lp_upper_bound : Prop := lp_upper_bound.

(** Section 3.4. [lp_upper_bound] allows a capacity, which no policy may exceed. The LP then has the
    row of the weights. *)
Definition knapsack_lp_upper_bound : Prop := lp_upper_bound.

(** The start probabilities of any policy meet the rows, and their objective is its value. So for an
    optimal policy it is the optimum. The recursion that finds one is not part of this. *)
Definition policy_marginals_feasible : Prop := forall R (I : instance R) P last,
  valid I -> legal P -> let x := selected I P in
  [/\ every_option I (fun j => usage I last x j <= 1), forall t, load I x t <= 1
    & objective I last x = value I P last].

(** A longer horizon gives the LP the same value. *)
Definition lp_horizon_suffices : Prop := forall R (I : instance R) last v,
  valid I -> (horizon I <= last)%N -> (lp_at_least I last v <-> lp_at_least I (horizon I) v).

(** Section 6: with several DMs, the LP with the same horizon bounds every policy of the team. Its x
    is the paper's x_{j,t,i} summed over the DMs i; an even split leads back. *)
Definition multi_dm_upper_bound : Prop := forall R (I : instance R) decision_makers P last,
  valid I -> (0 < decision_makers)%N -> team_legal P ->
  exists2 x, team_feasible I decision_makers (horizon I) x
    & team_value I decision_makers P last <= objective I (horizon I) x.

(** * Algorithm 1 *)

(** Where x is not 0, no coin divides by 0 or exceeds 1, so none is clipped. *)
Definition algorithm1_well_defined : Prop := forall R (I : instance R) last x,
  roundable I last x -> let coin := algorithm1_coin I last x in
  on_support I last x (fun j t => let f := f I (algorithm1_rules I) coin j t in
    [/\ 0 < survival (I j) t * f, coin j t = x j t / (2 * survival (I j) t * f) & coin j t <= 1]).

(** Eq. (1): j is considered at t with probability x/2, and selected no more often. *)
Definition consideration_probability : Prop := forall R (I : instance R) last x,
  roundable I last x -> on_support I last x (fun j t =>
    let considered := considered I (algorithm1_rules I) (algorithm1_coin I last x) j t in
    considered = x j t / 2 /\ selected I (algorithm1 I last x) j t <= considered).

(** Claim 3.5, with the formula for the chance that the DM is busy. *)
Definition free_half_the_time : Prop := forall R (I : instance R) last x t,
  roundable I last x -> let P := algorithm1 I last x in
  1 / 2 <= chance_free I P t /\ 1 - chance_free I P t =
  \Sum_(u <- times t.-1) \Sum_(j <- options I) service_tail I j (t - u) * selected I P j u.

(** Lemma 3.4, for any feasible x. *)
Definition key_lemma : Prop := forall R (I : instance R) last x,
  roundable I last x -> algorithm1_earns_each_time I last x.

(** Theorem 3.2: (1 - 1/e)/2 of any feasible x, and so of any policy if x is optimal. Running time,
    and so Theorem 1.1, is not treated. *)
Definition algorithm1_guarantee : Prop := forall R (I : instance R) last x,
  roundable I last x -> algorithm1_earns I last x.

(** Theorem 3.9, repaired. Both statements allow deadlines, but [algorithm1] ranks by the reward
    v_j Pr(t + S_j <= D_j). As printed, ranking by v_j, the theorem is false. *)
Definition deadline_guarantee : Prop := algorithm1_guarantee /\ key_lemma.

(** Section 6. [lp_upper_bound] and [algorithm1_guarantee] allow releases; the horizon is then nT
    past the last of them. *)
Definition release_times : Prop := lp_upper_bound /\ algorithm1_guarantee.

(** Remark 1.1, with a longer horizon: nT past the last change of value. Plain nT will do if values
    never rise, and so will any time by which every option has expired.
    Algorithm 1 ranks by v_j(t). *)
Definition time_varying_values : Prop := [/\ lp_upper_bound, algorithm1_guarantee,
  forall R (I : instance R), valid I -> no_releases I -> values_never_rise I ->
    lp_bounds I (n I * longest_service I)
  & forall R (I : instance R) t, valid I -> every_option I (fun j => survival (I j) t = 0) ->
    lp_bounds I t].

(** * The attenuated policy *)

(** Each offer of the attenuated policy is reached often enough for its coin x/(2 g). *)
Definition attenuated_reach : Prop := forall R (I : instance R) last x,
  roundable I last x -> on_support I last x (fun j t =>
    x j t / 2 <= g I (attenuated_rules I) (attenuated_coin I last x) j t).

(** The attenuated policy's coins are at most 1, it starts j at t with probability x/2, and it earns
    half of x. *)
Definition attenuated_exactly_half : Prop := forall R (I : instance R) last x,
  roundable I last x -> let P := attenuated I last x in
  on_support I last x (fun j t => attenuated_coin I last x j t <= 1 /\ selected I P j t = x j t / 2)
  /\ forall later, (last <= later)%N -> value I P later = objective I last x / 2.

(** * Greedy *)

(** Theorem 1.2, for service times with finitely many values. *)
Definition greedy_iid_half : Prop := forall R (I : instance R),
  valid I -> iid_service I -> no_releases I -> values_never_rise I -> capacity I = None ->
  greedy_gets_half I.

(** Theorem 1.3. Its i.i.d. half names no algorithm. [greedy_iid_half] allows deadlines,
    since [greedy] ranks by reward. Ranking by v_j, it would be false. *)
Definition deadline_greedy_iid : Prop := greedy_iid_half.

(** The i.i.d. half of Theorem 1.5, by greedy: the capacity bounds the number of starts. *)
Definition cardinality_greedy_iid : Prop := forall R (I : instance R),
  valid I -> iid_service I -> no_releases I -> values_never_rise I -> unit_weights I ->
  greedy_gets_half I.

(** * Two checks on the definitions, which are no claims *)

(** The expiries that the reference can write meet what [valid] asks of a survival. *)
Definition expiry_tables_are_valid : Prop := forall (R : realFieldType) table (hazard : R),
  all (fun row => (0 < row.1)%N && (0 <= row.2)) table -> \Sum_(row <- table) row.2 <= 1 ->
  0 <= hazard <= 1 -> let p := table_then table hazard in
  p 0%N = 1 /\ forall t, 0 <= p t.+1 <= p t.

(** Greedy and the roundings are policies, so the bounds on every policy hold for them too. *)
Definition policies_are_legal : Prop := forall R (I : instance R),
  legal (greedy I) /\ forall how coin, legal (rounding I how coin).
