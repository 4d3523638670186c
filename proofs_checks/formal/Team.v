(** Section 6: a team of DMs that are alike, and work in parallel under one policy. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Team.
Variables (R : realFieldType) (I : instance R) (decision_makers : nat).

(** The jobs started so far, each as ((option, time), the end of its service). *)
Definition jobs := seq (nat * nat * nat).
Definition busy t (J : jobs) := count (fun job => (t < job.2)%N) J.

(** A policy is shown the time, the expiries seen, the jobs and its memory. So it even knows when
    the services under way will end. It draws an option and its next memory. *)
Record team_policy := TeamPolicy {
  team_memories : Type;
  team_blank : team_memories;
  team_choose : nat -> seq nat -> jobs -> team_memories -> lottery R (nat * team_memories)
}.
Definition team_legal P := forall t E J m, lawful (@team_choose P t E J m).

(** Each time has as many turns as there are DMs. The option that is named at a turn starts if it
    is available and a DM is free. So to name n is to wait. *)
Definition turns last := [seq t | t <- times last, _ <- iota 0 decision_makers].
Fixpoint play P E (to_come : seq nat) J (m : team_memories P) : lottery R jobs := fun f =>
  if to_come is t :: later then
    team_choose t (seen I E t) J m (fun choice => let j := choice.1 in
      if available I E t (map fst J) j && (busy t J < decision_makers)%N
      then draw (service (I j)) (fun d => play E later ((j, t, t + d)%N :: J) choice.2 f)
      else play E later J choice.2 f)
  else f J.

(** The expected reward of the starts up to time [last]. *)
Definition team_value P last := expiries I last (fun E =>
  play E (turns last) [::] (team_blank P) (fun J => earned I (map fst J))).

(** The LP is that of one DM, but for the bound on the load: the DMs' rows add up to one row. *)
Definition team_feasible last (x : nat -> nat -> R) :=
  [&& all (fun j => all (fun t => if has_variable I j t then 0 <= x j t else x j t == 0) (times
    last))
          (options I),
      all (fun j => usage I last x j <= 1) (options I),
      all (fun t => load I x t <= decision_makers%:R) (times last)
    & fits I (total_weight I last x)].

End Team.
