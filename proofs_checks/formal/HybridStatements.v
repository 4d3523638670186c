(** The paper's own route to Theorem 1.2: Lemma 4.1 and Propositions D.1 and D.2.

    Appendix D couples the hybrids ALG^t with a policy P: they see the same expiries, and make their
    starts when P does, which i.i.d. services allow. So P's log fixes theirs. The paper takes OPT
    for P; here it is any policy, up to any time, so no truncation is needed. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Optimum.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Hybrids.
Variables (R : realFieldType) (I : instance R).

(** The log of ALG^u, if the expiries are E and P's log is L, with the latest start first. Up to
    time u it takes the best option that is alive and that it has not taken; the paper leaves out
    the second condition. Later it takes P's option. A start that finds none is only simulated. *)
Fixpoint hybrid (u : nat) (E : seq nat) (L : log) : log :=
  if L is (j, t) :: earlier then
    let so_far := hybrid u E earlier in
    let choices := if (t <= u)%N then highest_reward I t else [:: j] in
    if [seq i <- choices | available I E t so_far i] is i :: _ then (i, t) :: so_far else so_far
  else [::].

(** Row u of the table in Appendix D: what ALG^u earns up to time u counts twice. *)
Definition row_sum u E L := \Sum_(start <- hybrid u E L)
  (if (start.2 <= u)%N then 2 else 1) * reward I start.1 start.2.

(** A sample path: each start is of an available option, and comes after the one before. *)
Fixpoint sample_path (E : seq nat) (L : log) :=
  if L is (j, t) :: earlier then
    [&& available I E t earlier j, all (fun start => start.2 < t)%N earlier & sample_path E earlier]
  else true.

(** The mean of F(the expiries, P's log) after time [last]. *)
Definition mean_over_paths P last (F : seq nat -> log -> R) :=
  expiries I last (fun E => run I P E last (fun s => F E (started s))).

(** v(ALG'), for ALG' = ALG^last. *)
Definition intermediate_value P last :=
  mean_over_paths P last (fun E L => earned I (hybrid last E L)).
End Hybrids.

(** Every run is a sample path. On each, ALG^0 is P itself, and the rows' sums never fall. *)
Definition greedy_row_step : Prop := forall R (I : instance R), base_model I ->
  (forall P last, legal P -> mean_over_paths I P last (fun E L => (sample_path I E L)%:R) = 1) /\
  forall E L, sample_path I E L ->
  hybrid I 0 E L = L /\ forall u, row_sum I u E L <= row_sum I u.+1 E L.

(** Lemma 4.1: twice the value of ALG^u up to time u, plus its value afterwards, is at least P's. *)
Definition greedy_hybrid_bound : Prop := forall R (I : instance R) P last u,
  base_model I -> legal P -> value I P last <= mean_over_paths I P last (row_sum I u).

(** Proposition D.1: ALG' earns half as much as P, on each sample path and on average. *)
Definition greedy_intermediate_half : Prop := forall R (I : instance R) last, base_model I ->
  (forall E L, sample_path I E L -> all (fun start => start.2 <= last)%N L ->
   earned I L / 2 <= earned I (hybrid I last E L)) /\
  forall P, legal P -> value I P last / 2 <= intermediate_value I P last.

(** Proposition D.2: greedy earns at least as much as ALG'. *)
Definition greedy_beats_intermediate : Prop := forall R (I : instance R) P last,
  base_model I -> iid_service I -> legal P ->
  intermediate_value I P last <= value I (greedy I) last.
