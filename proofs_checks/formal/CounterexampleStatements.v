(** What the stored witnesses refute. Each statement is "not" ([~]) followed by what the paper
    asserts. Coq is handed the claim's witness, and computes the proof from it.

    Model.v and Statements.v say how to read Coq, and define the words used here. Q is the
    rational numbers. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Optimum Rationals.
From SSX Require Import Statements EstimatesStatements OptimumStatements DeadlineStatements.
From SSX Require Import FamiliesStatements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Words.
Variable I : instance Q.

(** The premise of Section 3.2: the model of Section 1.1, and an optimal x of its LP. *)
Definition solved x := [/\ base_model I, positive_options I & optimal I (horizon I) x].

(** Two different options. *)
Definition two_options i j := [&& (i < n I)%N, (j < n I)%N & i != j].

(** Pr(P selects i at tau, given that j is alive at t), for tau <= t; or, with [false], given that
    j has expired by t. *)
Definition selected_given P i tau (is_alive : bool) j t :=
  expiries I t (fun E => run I P E t (fun s =>
    ((alive E t j == is_alive) && ((i, tau) \in started s))%:R))
  / (if is_alive then survival (I j) t else 1 - survival (I j) t).

(** Pr(Algorithm 1 considers all the options of the list at t, given that the DM is free). *)
Definition considered_given_free coin (some : seq nat) t :=
  let how := algorithm1_rules I in let P := rounding I how coin in
  mean_at I P t (fun E s => (free t s)%:R *
    consider coin E t (started s) (memory s) (order how t) (fun C => (all (mem C) some)%:R))
  / chance_free I P t.
End Words.

(** * Claim 3.3(1) *)

(** Claim 3.3(1) is false: given that j is alive at a later time, Algorithm 1 can select i at tau
    with probability above x/2. *)
Definition not_selection_given_alive : Prop := ~ forall I x i j tau t,
  solved I x -> two_options I i j -> tau \in times (horizon I) -> (tau < t)%N ->
  0 < survival (I j) t ->
  selected_given I (algorithm1 I (horizon I) x) i tau true j t <= x i tau / 2.

(** Its proof fails: i can be likelier to be selected when j is alive than when j has expired. *)
Definition not_survivor_only_hinders : Prop := ~ forall I x i j tau,
  solved I x -> two_options I i j -> tau \in times (horizon I) -> 0 < survival (I j) tau < 1 ->
  let P := algorithm1 I (horizon I) x in
  selected_given I P i tau true j tau <= selected_given I P i tau false j tau.

(** Item 1 in the proof of Theorem C.1 is false in the same way, if each estimate is 1 - eps times
    the f of the modified algorithm's own run. *)
Definition not_sampling_selection_given_alive : Prop := ~ forall I x eps i j tau t,
  solved I x -> 0 < eps < 1 -> two_options I i j -> tau \in times (horizon I) -> (tau < t)%N ->
  0 < survival (I j) t ->
  let P := with_estimates I (horizon I) x eps (fun _ _ f => (1 - eps) * f) in
  selected_given I P i tau true j t <= (1 - eps) * x i tau / 2.

(** * The proof of Lemma 3.4 *)

(** Given a free DM, two options need not be considered independently. *)
Definition not_considered_independent : Prop := ~ forall I x i j t,
  solved I x -> two_options I i j -> t \in times (horizon I) ->
  let Pr some := considered_given_free I (algorithm1_coin I (horizon I) x) some t in
  Pr [:: i; j] = Pr [:: i] * Pr [:: j].

(** Whether an option is alive need not be independent of whether the DM is free. *)
Definition not_alive_independent_of_free : Prop := ~ forall I x j t,
  solved I x -> (j < n I)%N -> t \in times (horizon I) -> 0 < x j t ->
  let P := algorithm1 I (horizon I) x in
  mean_at I P t (fun E s => (alive E t j && free t s)%:R) / survival (I j) t = chance_free I P t.

(** * Section 3.4 *)

(** The proof of Theorem 3.9 fails: with deadlines, Lemma 3.4 is false of Algorithm 1 as printed. *)
Definition not_deadline_step_raw_ranking : Prop := ~ forall (I : instance Q) x t,
  deadline_model I -> positive_options I -> optimal I (horizon I) x ->
  t \in times (horizon I) ->
  meets_guarantee (objective_at I (selected I (algorithm1_by_value I x)) t) (objective_at I x t).

(** Under a knapsack, Algorithm 1 need not earn (1 - 1/e)/2 of what a policy that never waits
    earns. That is what Theorem 3.10 promises as the unit of weight shrinks. *)
Definition not_knapsack_full_ratio : Prop := ~ forall (I : instance Q) W x P,
  knapsack_model I W -> positive_options I -> optimal I (horizon I) x -> never_waits I P ->
  meets_guarantee (all_or_nothing I W x) (value I P (horizon I)).

(** * The appendices *)

(** The left inequality of Proposition B.2 is false: with later expiries the optimum of Section 1.1
    can stay, however long the DM goes on, under a bound that the original optimum exceeds. *)
Definition not_expiry_extension_monotone : Prop := ~ forall (I : instance Q) eps bound,
  base_model I -> every_option I (fun j => 0 < first_value (I j)) -> 0 < eps < 1 ->
  (forall last, optimum (longer_lives I eps) without_waiting last <= bound) ->
  forall last, optimum I without_waiting last <= bound.

(** The first display in the proof of Theorem C.1 is false, if each estimate is 1 - eps times the f
    of Algorithm 1: j can be considered with probability above (1 - eps) x/2. *)
Definition not_sampling_consideration_original_f : Prop := ~ forall I x eps j t,
  solved I x -> 0 < eps < 1 -> (j < n I)%N -> t \in times (horizon I) ->
  let how := algorithm1_rules I in let original := algorithm1_coin I (horizon I) x in
  let coin := estimated_coin I (horizon I) x eps (fun j t _ => (1 - eps) * f I how original j t) in
  considered I how coin j t <= (1 - eps) * x j t / 2.

(** A deterministic policy makes one choice for sure, whatever it is shown. *)
Definition deterministic (D : policy Q) :=
  forall t E L m, exists choice, forall f, @choose _ D t E L m f = f choice.

(** Remark D.1 is false to the letter: there may be no deterministic policy whose value, up to any
    time, even comes close to that of a randomised one. *)
Definition not_deterministic_same_value : Prop := ~ forall (I : instance Q) P last eps,
  base_model I -> positive_options I -> legal P -> 0 < eps ->
  exists D until, deterministic D /\ `|value I D until - value I P last| < eps.
