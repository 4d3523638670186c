(** This project's results that go beyond those of the paper.

    Model.v and Statements.v say how to read Coq, and define the words used here.
    Where R is a [realType] it is the real numbers, and [expR y] is e to the power y. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Team Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * The LP's gap is 1/2 *)

(** An option of value 1 whose service is surely S and whose expiry is surely E. *)
Definition sure_option (R : realFieldType) (S E : nat) : an_option R :=
  Option 1 [:: (S, 1)] (fun t => (t < E)%N%:R) None 1 1 [::].
Definition half_gap R (L : nat) := Instance [:: sure_option R 1 L.+1; sure_option R L 2] None.

(** For every L the LP is exactly 2 - 1/L. No policy earns more than 1, and greedy, which never
    waits, earns 1. So the optimum over the LP tends to 1/2. *)
Definition lp_gap_half : Prop :=
  forall (R : realFieldType) (L : nat), (0 < L)%N ->
  let I := half_gap R L in let LP : R := 2 - 1 / L%:R in
  [/\ valid I,
      forall v, lp_at_least I (horizon I) v <-> v <= LP,
      forall P last, legal P -> value I P last <= 1,
      forall last, (0 < last)%N -> value I (greedy I) last = 1
    & 1 / 2 <= 1 / LP <= 1 / 2 + 1 / (2 * L%:R)].

(** * A better constant for Algorithm 1 *)

(** f >= (1 - u/2) X, where u is the part of j's row used before t, and X is the sum of x at t. So
    if values never rise, Algorithm 1 earns 1/(4 ln 2) >= 0.36 of x. Deadlines and releases are
    allowed, since it ranks by reward. *)
Definition algorithm1_better_guarantee : Prop := forall (R : realType) (I : instance R) last x,
  roundable I last x -> values_never_rise I ->
  let earns := value I (algorithm1 I last x) last in
  [/\ on_support I last x (fun j t =>
        (1 - usage I t.-1 x j / 2) * (\Sum_(i <- options I) x i t)
        <= f I (algorithm1_rules I) (algorithm1_coin I last x) j t),
      objective I last x / (4 * ln 2) <= earns
    & 9 / 25 * objective I last x <= earns].

(** * The attenuated policy for several DMs *)

Section TeamOffers.
Variables (R : realFieldType) (I : instance R) (decision_makers last : nat).

(** The offers (option, time) come by time, and then by index. *)
Definition all_offers := [seq (j, t) | t <- times last, j <- options I].
Definition offers_before j t := [seq o <- all_offers | (o.2 < t) || (o.2 == t) && (o.1 < j)]%N.
Definition can_start E t J j := available I E t (map fst J) j && (busy t J < decision_makers)%N.

(** An offer is taken if its coin shows heads, its option is available, and some DM is free. *)
Fixpoint offer (coin : nat -> nat -> R) E (offers : seq (nat * nat)) J : lottery R jobs := fun f =>
  if offers is (j, t) :: later then
    draw [:: (true, clip (coin j t)); (false, 1 - clip (coin j t))] (fun heads =>
      if heads && can_start E t J j
      then draw (service (I j)) (fun d => offer coin E later ((j, t, t + d)%N :: J) f)
      else offer coin E later J f)
  else f J.

(** As for one DM, the coin is x/(2 g), where g is the probability that the offer can be taken. *)
Definition team_g coin j t := expiries I last (fun E =>
  offer coin E (offers_before j t) [::] (fun J => (can_start E t J j)%:R)).
Definition team_coin x := tune I last x (fun coin j t => x j t / (2 * team_g coin j t)).

(** The mean of f(the log) after all the offers. *)
Definition after_offers x (f : log -> R) := expiries I last (fun E =>
  offer (team_coin x) E all_offers [::] (fun J => f (map fst J))).
End TeamOffers.

(** The team's coins are at most 1, the mean number of starts of j at t is x/2, and it earns half of
    x. The last part finds a [team_policy] of that value, but that class may know when services
    will end. The offers use no such knowledge: [can_start] asks only how many DMs are busy now. *)
Definition multi_dm_attenuated_half : Prop := forall R (I : instance R) decision_makers last x,
  valid I -> capacity I = None -> (0 < decision_makers)%N ->
  team_feasible I decision_makers last x -> let mean := after_offers I decision_makers last x in
  [/\ on_support I last x (fun j t =>
        [/\ x j t / 2 <= team_g I decision_makers last (team_coin I decision_makers last x) j t,
            team_coin I decision_makers last x j t <= 1
          & mean (fun L => (count_mem (j, t) L)%:R) = x j t / 2]),
      mean (earned I) = objective I last x / 2
    & exists2 P, team_legal P & team_value I decision_makers P last = mean (earned I)].
