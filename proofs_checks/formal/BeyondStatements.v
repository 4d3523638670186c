(** More of this project's results: the heuristics of Section 5 have no constant guarantee, and two
    facts on the attenuated policy. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Team Statements Optimum ImprovementStatements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Heuristics.
Variables (R : realFieldType) (I : instance R) (x : nat -> nat -> R).

(** Safe draws an available option in proportion to x. If those x are all 0, the paper does not say
    what it does, so it follows any rule [otherwise], which may or may not wait. *)
Definition safe (otherwise : nat -> seq nat -> option nat) : policy R := Policy tt (fun t E L _ f =>
  let can := [seq j <- options I | available I E t L j] in let total := \Sum_(j <- can) x j t in
  if total == 0 then f (otherwise t can, tt)
  else draw [seq (j, x j t / total) | j <- can] (fun j => f (Some j, tt))).

(** ConSet is SimAlg with a coin that needs no f. *)
Definition conset := rounding I (simalg_rules I) (fun j t =>
  x j t / (survival (I j) t * (1 - usage I t.-1 x j))).
End Heuristics.

Definition tempting (R : realFieldType) (L : nat) :=
  Instance [:: sure (L%:R : R) 1 L.+1; sure 1 L 2] None.

(** On two options the optimum is L, and the LP is L + 1 - 1/L. On any optimal x, Safe earns less
    than 2 and ConSet less than 3. So their shares tend to 0. *)
Definition heuristics_no_constant : Prop := forall (R : realFieldType) L, (2 <= L)%N ->
  let I := tempting R L in let last := horizon I in
  [/\ base_model I, forall may_wait, optimum I may_wait last = L%:R, exists x, optimal I last x
    & forall x, optimal I last x ->
      [/\ objective I last x = L%:R + 1 - 1 / L%:R,
          forall otherwise, value I (safe I x otherwise) last = 2 - 1 / L%:R
        & value I (conset I x) last = 2 - 1 / L%:R + (1 - 1 / L%:R) ^+ 2]].

(** Section 6. On an optimal x the attenuated policy earns half as much as any policy, whatever the
    releases and the expiries. An independent arrival is an option that may expire at its
    release. *)
Definition independent_arrivals : Prop := forall R (I : instance R) x P last,
  valid I -> capacity I = None -> optimal I (horizon I) x -> legal P ->
  value I P last / 2 <= value I (attenuated I (horizon I) x) (horizon I).

(** Given that j is alive at t, it is unselected and finds all the DMs busy with probability at most
    half of the load that the other options' earlier offers put on t, per DM. That is at most
    1/2. *)
Definition attenuated_blocked : Prop := forall R (I : instance R) decision_makers last x,
  valid I -> capacity I = None -> (0 < decision_makers)%N ->
  team_feasible I decision_makers last x -> on_support I last x (fun j t =>
  let earlier := offers_before I last j t in
  let blocked := expiries I last (fun E =>
    offer I decision_makers (team_coin I decision_makers last x) E earlier [::] (fun J =>
      [&& alive E t j, ~~ used (map fst J) j & (decision_makers <= busy t J)%N]%:R)) in
  let others := \Sum_(o <- earlier) (o.1 != j)%:R * service_tail I o.1 (t - o.2) * x o.1 o.2 in
  blocked / survival (I j) t <= others / (2 * decision_makers%:R) <= 1 / 2).
