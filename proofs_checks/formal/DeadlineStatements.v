(** Theorem 3.9 is false as printed, where Algorithm 1 ranks the options by v_j.

    Model.v and Statements.v say how to read Coq, and define the words used here. [~] is "not",
    and Q is the rational numbers. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Rationals.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Words.
Variables (R : realFieldType) (I : instance R).

(** As in the paper, every option is there at time 1, and its value is fixed. *)
Definition fixed_options := valid I /\ every_option I (fun j =>
  [/\ survival (I j) 1 = 1, release (I j) = 1%N & value_from (I j) = [::]]).

(** The paper also takes v_j > 0, and p_j(t) > 0 at all times. *)
Definition positive_options :=
  every_option I (fun j => 0 < first_value (I j) /\ forall t, 0 < survival (I j) t).

(** P is a policy that, like the optimum of Section 1.1, surely starts an option whenever one is
    available. *)
Definition never_waits (P : policy R) := legal P /\ forall t E L m,
  let open := [seq j <- options I | available I E t L j] in open != [::] ->
  @choose _ P t E L m (fun choice => (choice.1 \in map Some open)%:R) = 1.

(** The model of Section 3.4 with deadlines. *)
Definition deadline_model :=
  [/\ fixed_options, capacity I = None & every_option I (fun j => deadline (I j) != None)].

(** Algorithm 1 as printed: the coins are the same, but it ranks by v_j whatever the deadlines. *)
Definition by_value_rules :=
  Rules (fun _ => sort (fun i j => first_value (I j) <= first_value (I i)) (options I)) false.
Definition by_value_coin x := tune I (horizon I) x (fun coin j t =>
  x j t / (2 * survival (I j) t * f I by_value_rules coin j t)).
Definition algorithm1_by_value x := rounding I by_value_rules (by_value_coin x).
End Words.

(** Theorem 3.9 is false: with deadlines and an optimal x, Algorithm 1 as printed need not earn
    (1 - 1/e)/2 of what a policy that never waits earns. *)
Definition not_deadline_guarantee_raw_ranking : Prop := ~ forall (I : instance Q) x P,
  deadline_model I -> positive_options I -> optimal I (horizon I) x -> never_waits I P ->
  meets_guarantee (value I (algorithm1_by_value I x) (horizon I)) (value I P (horizon I)).

(** * The family that shows it *)

Section Crowding.
Variables (R : realFieldType) (rare slight : R) (K : nat).

(** Round k is at time 2, 5, 11, 23, ... An option expires at time 2, or it lasts for ever. *)
Definition round k := (3 * 2 ^ k - 1)%N.
Definition lasts (chance : R) t := if (t <= 1)%N then 1 else chance.

(** A good option is worth 1, is quick, and seldom lasts. A risky one is worth 2, but only
    with a slight chance does it meet its deadline. *)
Definition good := Option 1 [:: (1%N, 1)] (lasts rare) (Some (2 * round K.-1)%N) 1 1 [::].
Definition risky k := Option 2 [:: (1%N, slight); ((round k).+1, 1 - slight)]
  (lasts (1 - rare)) (Some (round k).+1) 1 1 [::].
Definition crowding := Instance (nseq K.+1 good ++ mkseq risky K) None.

(** x starts one good option at time 1, and in each of K rounds a good and a risky one, each
    whenever it is alive. *)
Definition offered_at j := if j is i.+1 then round (if (i < K)%N then i else (i - K)%N) else 1%N.
Definition crowding_x j t := if t == offered_at j then survival (crowding j) t else 0.
End Crowding.

(** On that family x is optimal, and Algorithm 1 as printed earns between (1 + rare)/4 of the
    optimum and (slight + 1/K)/rare more. So as K grows and [slight] shrinks, its ratio tends to
    9/32 if rare = 1/8, and to 1/4 as [rare] shrinks too. *)
Definition deadline_raw_ranking_limit : Prop := forall (R : realFieldType) (rare slight : R) K,
  0 < rare < 1 -> 0 <= slight -> 2 * slight <= 1 - rare -> (0 < K)%N ->
  let I := crowding rare slight K in let x := crowding_x rare slight K in
  let earns := value I (algorithm1_by_value I x) (horizon I) in let limit := (1 + rare) / 4 in
  [/\ [/\ deadline_model I, positive_options I & optimal I (horizon I) x],
      earns = 1 / 2 + K%:R * (rare * limit + (1 - rare) * slight),
      forall P last, legal P -> limit * value I P last <= earns,
      exists2 P, never_waits I P & 1 + K%:R * rare <= value I P (horizon I)
    & earns <= (limit + (slight + 1 / K%:R) / rare) * (1 + K%:R * rare)].
