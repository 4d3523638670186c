(** The optimum itself: Section 1.1, Remarks 1.1 and D.1, and Appendix B. Optimum.v defines it.

    A service time has finitely many values here, as in the whole model. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Optimum.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * The recursion *)

(** Up to any time, and with or without waiting, the recursion gives the best value of any policy,
    and the policy that follows it earns that. So [optimum] is the optimum. *)
Definition recursion_is_optimal : Prop := forall R (I : instance R) may_wait last,
  base_model I -> let best := optimal_policy I may_wait last in
  [/\ forall P, admissible I may_wait P -> value I P last <= optimum I may_wait last,
      admissible I may_wait best
    & value I best last = optimum I may_wait last].

(** Section 1.1, repaired. Waiting never lowers the recursion's value. If no option's chance of
    expiring in the next step changes from the time [settled] on, then no wait is needed from then
    on, and no time after settled + nT. *)
Definition recursion_with_waiting : Prop := recursion_is_optimal /\
  forall R (I : instance R) last, base_model I ->
  optimum I without_waiting last <= optimum I with_waiting last /\
  forall settled,
  every_option I (fun j => forall t, (settled <= t)%N -> stays I t j = stays I settled j) ->
  let enough := (settled + n I * longest_service I)%N in (enough <= last)%N ->
  optimum I with_waiting last = optimum I (fun t => t < settled)%N enough.

(** Section 1.1, repaired: a policy that never waits has earned all of its value by time nT, and so
    has the recursion. *)
Definition decisions_end_at_nt : Prop := forall R (I : instance R) last,
  base_model I -> let nT := (n I * longest_service I)%N in (0 < nT <= last)%N ->
  (forall P, admissible I without_waiting P -> value I P last = value I P nT) /\
  optimum I without_waiting last = optimum I without_waiting nT.

(** Remark D.1, repaired: some deterministic policy earns at least as much as a randomised one. *)
Definition deterministic_suffices : Prop := forall R (I : instance R) P last,
  base_model I -> legal P -> exists rule, value I P last <= value I (by_rule I rule) last.

(** The optimum lies between the highest value and n times that. *)
Definition best_value_at_most_optimum : Prop := forall R (I : instance R) may_wait last,
  base_model I -> (0 < last)%N ->
  let highest := maximum [seq first_value (I j) | j <- options I] in
  highest <= optimum I may_wait last <= (n I)%:R * highest.

(** * Random values *)

Section RandomValues.
Variables (R : realFieldType) (I : instance R).

(** Option j has an outcome drawn from [luck j], independently of all else, and pays [pay j] of it.
    A policy may now depend on the outcomes of the options that it has started. *)
Variables (luck : nat -> lottery R nat) (pay : nat -> nat -> R).
Variables (M : Type) (first_memory : M).
Variable act : seq nat -> nat -> seq nat -> log -> M -> lottery R (option nat * M).

Definition outcomes := independent [seq luck j | j <- options I].
Definition informed (O : seq nat) : policy R :=
  Policy first_memory (fun t E L => act [seq nth 0%N O start.1 | start <- L] t E L).
Definition mean_payment last := outcomes (fun O =>
  mean_after I (informed O) last (fun L => \Sum_(start <- L) pay start.1 (nth 0%N O start.1))).
End RandomValues.

(** Remark 1.1. Let v_j be the mean payment. Any such policy is paid, on average, what it would earn
    from the v_j. So it gets no more than their optimum, and the optimal policy for them, which
    ignores the outcomes, gets just that. *)
Definition uncertain_values : Prop := recursion_is_optimal /\
  forall R (I : instance R) luck pay M (m : M) act may_wait last,
  base_model I -> (forall j, lawful (luck j)) ->
  every_option I (fun j => luck j (pay j) = first_value (I j)) ->
  (forall O, admissible I may_wait (informed m act O)) ->
  let paid := mean_payment I luck pay m act last in
  paid = outcomes I luck (fun O => value I (informed m act O) last)
  /\ paid <= optimum I may_wait last.

(** * Stopping early *)

(** Each service exceeds tau with probability at most [chance]. *)
Definition seldom_longer R (I : instance R) tau chance :=
  (0 < tau)%N /\ every_option I (fun j => service_tail I j tau <= chance).

(** The proof of Proposition B.1, repaired: a policy that never waits starts an option after n tau
    no more often than some service exceeds tau, which has probability at most eps/n. *)
Definition bounded_service_event_repaired : Prop := forall R (I : instance R) P last tau eps,
  base_model I -> admissible I without_waiting P -> seldom_longer I tau (eps / (n I)%:R ^+ 2) ->
  let some_long := 1 - \prod_(j <- options I) (1 - service_tail I j tau) in
  mean_after I P last (fun L => (has (fun start => n I * tau < start.2)%N L)%:R)
  <= some_long <= eps / (n I)%:R.

(** Proposition B.1: any optimal policy of Section 1.1 has earned 1 - eps of its value by T = n tau.
    There is such a policy, by [recursion_is_optimal]. T does not depend on [last], and up to then
    an unbounded service acts like one that is cut at [last]. That step is not in Coq. *)
Definition bounded_service : Prop := recursion_is_optimal /\
  forall R (I : instance R) P last tau eps,
  base_model I -> 0 <= eps -> seldom_longer I tau (eps / (n I)%:R ^+ 2) ->
  admissible I without_waiting P -> value I P last = optimum I without_waiting last ->
  (1 - eps) * optimum I without_waiting last <= value I P (n I * tau).

(** Appendix D, repaired: a policy that never waits earns, after nT, at most eps times the optimum
    with waiting. The services need not be i.i.d. *)
Definition greedy_truncation_repaired : Prop := forall R (I : instance R) P last T eps,
  base_model I -> 0 <= eps -> seldom_longer I T (eps / (n I)%:R) ->
  admissible I without_waiting P ->
  value I P last - eps * optimum I with_waiting last <= value I P (n I * T).

(** * Later expiries *)

(** Appendix B.2: E' = max(E, G), for an independent G with Pr(G > t) = eps^t. *)
Definition longer_life (R : realFieldType) (eps : R) (o : an_option R) :=
  Option (first_value o) (service o) (fun t => 1 - (1 - survival o t) * (1 - eps ^+ t))
         (deadline o) (weight o) (release o) (value_from o).
Definition longer_lives R (I : instance R) eps :=
  Instance (map (longer_life eps) (listed I)) (capacity I).

(** Pr(E'_j > t) >= eps^t, and some G_j exceeds its E_j with probability at most n eps. *)
Definition expiry_tail_bound_repaired : Prop := forall R (I : instance R) eps last,
  valid I -> 0 <= eps <= 1 ->
  every_option I (fun j => forall t, eps ^+ t <= survival (longer_lives I eps j) t) /\
  1 - \prod_(j <- options I) (1 - expiry I last j (fun e => eps ^+ e)) <= (n I)%:R * eps.

(** Proposition B.2, with its left side repaired. *)
Definition expiry_extension_close : Prop := forall R (I : instance R) eps may_wait last,
  base_model I -> 0 <= eps <= 1 -> let margin := (n I)%:R ^+ 2 * eps in
  (1 - margin) * optimum I may_wait last <= optimum (longer_lives I eps) may_wait last
  <= (1 + margin) * optimum I may_wait last.
