(** The optimum: the recursion V(t, R) of Section 1.1, and the policy that follows it.
    Model.v says how to read Coq. Here the set R is the list [rest]. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** The times at which the DM may wait although an option is available. Appendix D allows that at
    all times, and Section 1.1 at none. *)
Definition with_waiting (t : nat) := true.
Definition without_waiting (t : nat) := false.

Section Optimum.
Variables (R : realFieldType) (I : instance R) (may_wait : nat -> bool).

Definition maximum (l : seq R) := foldr Num.max 0 l.

(** Of the options that are alive at t, those that are still alive at t + 1. *)
Definition stays t j := survival (I j) t.+1 / survival (I j) t.
Definition survivors t (rest : seq nat) := flips (stays t) rest.

(** A free DM starts an option, or it waits, which is [None]. *)
Definition actions t (rest : seq nat) :=
  map Some rest ++ if may_wait t || nilp rest then [:: None] else [::].

(** What an action at t earns, if [next busy rest] is what can be earned from t + 1 on. *)
Definition worth (next : nat -> seq nat -> R) t rest (action : option nat) :=
  if action is Some j
  then reward I j t +
       draw (service (I j)) (fun d => survivors t [seq i <- rest | i != j] (next d.-1))
  else survivors t rest (next 0%N).

(** The most that can be earned in so many [steps] from time t on, by a DM that is [busy] for so
    many of them. The paper's V(t, R) is [V steps t 0 R], for enough steps. *)
Fixpoint V steps t busy rest : R :=
  if steps is k.+1 then
    if busy is b.+1 then survivors t rest (V k t.+1 b)
    else maximum [seq worth (V k t.+1) t rest a | a <- actions t rest]
  else 0.

(** v(OPT), for the starts up to time [last]. *)
Definition optimum last := V last 1 0 (options I).

(** A deterministic policy, whose [rule] reads only the time and the options that remain. *)
Definition remaining E t (L : log) := [seq j <- options I | alive E t j && ~~ used L j].
Definition by_rule (rule : nat -> seq nat -> option nat) : policy R :=
  Policy tt (fun t E L _ f => f (rule t (remaining E t L), tt)).

(** The policy that follows the recursion takes the first action that reaches the maximum. *)
Definition best_action last t rest := let k := (last - t)%N in
  head None [seq a <- actions t rest | worth (V k t.+1) t rest a == V k.+1 t 0 rest].
Definition optimal_policy last := by_rule (best_action last).

(** P is a policy that waits only when it may: at other times it surely starts an option, if any
    remains. It may randomise and remember. *)
Definition admissible (P : policy R) := legal P /\ forall t E L m,
  ~~ may_wait t -> remaining E t L != [::] ->
  @choose _ P t E L m (fun choice => (choice.1 \in map Some (remaining E t L))%:R) = 1.

End Optimum.

(** The model of Section 1.1: no extension, and every option is there at time 1. *)
Definition base_model R (I : instance R) := [/\ valid I, capacity I = None &
  forall j, (j < n I)%N ->
  [/\ survival (I j) 1 = 1, deadline (I j) = None, release (I j) = 1%N & value_from (I j) = [::]]].

(** An option of that model with the value v, whose service is surely S and expiry surely E. *)
Definition sure (R : realFieldType) (v : R) (S E : nat) :=
  Option v [:: (S, 1)] (fun t => (t < E)%N%:R) None 1 1 [::].
