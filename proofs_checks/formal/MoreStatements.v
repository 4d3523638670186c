(** This project's repairs, and its results beyond the paper. The ledger's claims name them.

    Model.v and Statements.v say how to read Coq, and define the words used here. Where R is a
    [realType] it is the real numbers, and [expR y] is e to the power y. [a ^+ 2] is a squared. *)
From mathcomp Require Import all_ssreflect all_algebra reals sequences exp.
From SSX Require Import Model Policies Team Statements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * Theorem C.1, with the run's own f *)

Section Estimates.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).

(** [estimate j t f] is the paper's f-bar. It may be any function of j, t and the true f. *)
Variables (eps : R) (estimate : nat -> nat -> R -> R).

(** The modified algorithm is Algorithm 1 with this coin. *)
Definition estimated_coin := tune I last x (fun coin j t =>
  let f_bar := estimate j t (f I (algorithm1_rules I) coin j t) in
  (1 - eps) ^+ 2 * x j t / (2 * survival (I j) t * f_bar)).
Definition with_estimates := rounding I (algorithm1_rules I) estimated_coin.

(** The f of the modified run itself. The paper's f is that of Algorithm 1. *)
Definition own_f := f I (algorithm1_rules I) estimated_coin.

(** Each estimate is within 1 +- eps of the run's own f. Sampling them is not treated. *)
Definition well_estimated := [/\ roundable I last x, 0 <= eps < 1 & on_support I last x (fun j t =>
  (1 - eps) * own_f j t <= estimate j t (own_f j t) <= (1 + eps) * own_f j t)].
End Estimates.

(** With estimates of the run's own f, no coin divides by 0 or exceeds 1 where x is not 0. *)
Definition sampling_well_defined : Prop := forall R (I : instance R) last x eps estimate,
  well_estimated I last x eps estimate -> on_support I last x (fun j t =>
    0 < survival (I j) t * estimate j t (own_f I last x eps estimate j t)
    /\ estimated_coin I last x eps estimate j t <= 1).

(** With estimates of the run's own f, each option is considered a little less often than x/2. *)
Definition sampling_consideration : Prop := forall R (I : instance R) last x eps estimate,
  well_estimated I last x eps estimate -> on_support I last x (fun j t =>
    (1 - eps) ^+ 2 / (1 + eps) * (x j t / 2)
    <= considered I (algorithm1_rules I) (estimated_coin I last x eps estimate) j t
    <= (1 - eps) * (x j t / 2)).

(** Theorem C.1, with a changed premise: the estimates are of the run's own f. The modified
    algorithm then earns (1 - 3 eps)(1 - 1/e)/2 of x. The theorem as printed is not proved here. *)
Definition sampling_guarantee : Prop := forall R (I : instance R) last x eps estimate,
  well_estimated I last x eps estimate ->
  meets_guarantee (value I (with_estimates I last x eps estimate) last)
                  ((1 - 3 * eps) * objective I last x).

(** * Theorems 1.4 and 1.5, by other algorithms *)

Section Capacity.
Variables (R : realFieldType) (I : instance R) (last : nat).
Implicit Types (x : nat -> nat -> R) (gamma : R).

(** x is a feasible point of the LP, under the capacity W. *)
Definition within W x := [/\ valid I, capacity I = Some W & is_feasible I last x].

(** The attenuated policy on gamma x. It skips an option that does not fit. *)
Definition scaled gamma x j t := gamma * x j t.
Definition scaled_policy gamma x := attenuated I last (scaled gamma x).

(** pi_j: the chance that independent copies of the other options leave no room for j. *)
Definition copy_chance gamma x i := gamma / (2 * (1 - gamma)) * \Sum_(t <- times last) x i t.
Definition no_room gamma x j :=
  flips (copy_chance gamma x) [seq i <- options I | i != j]
        (fun copies => (~~ fits I (weight (I j) + \Sum_(i <- copies) weight (I i)))%:R).

(** The part of x on the options whose weight passes a test. *)
Definition part (test : R -> bool) x j t := if test (weight (I j)) then x j t else 0.

(** The policy that starts j and nothing else, and the most that such a policy earns at time 1. *)
Definition single j : policy R := Policy tt (fun _ _ _ _ f => f (Some j, tt)).
Definition best_single := foldr Num.max 0 [seq value I (single j) 1 | j <- options I].

(** As in the base model, every option can start at time 1, and is never worth more than then. *)
Definition best_at_first :=
  [/\ no_releases I, every_option I (fun j => survival (I j) 1 = 1) & values_never_rise I].
End Capacity.

(** With the attenuated policy on gamma x, a start is lost only as often as independent options
    would leave it no room, up to a factor 1/(1 - gamma). *)
Definition capacity_guarantee_scaled : Prop := forall R (I : instance R) last W x gamma,
  within I last W x -> 0 <= gamma <= 2 / 3 -> on_support I last x (fun j t =>
    let coin := attenuated_coin I last (scaled gamma x) in
    (1 - gamma) * survival (I j) t <= g I (attenuated_rules I) coin j t /\
    Num.max (gamma * x j t / 2 * (1 - no_room I last gamma x j / (1 - gamma))) 0
    <= selected I (scaled_policy I last gamma x) j t).

(** Let no option weigh more than W/z. From z = 28 on, pi_j falls exponentially in z, and from
    z = 5 * 1568 = 7840 on, the attenuated policy on 0.65 x earns (1 - 1/e)/2 of x. *)
Definition capacity_guarantee_exponents : Prop := forall (R : realType) (I : instance R) last W x z,
  within I last W x -> 0 < W -> 28 <= z -> every_option I (fun j => weight (I j) <= W / z) ->
  let gamma : R := 13 / 20 in let chernoff := expR (- ((z / 14 - 1) ^+ 2 / (2 * z))) in
  [/\ every_option I (fun j => no_room I last gamma x j <= chernoff),
      chernoff <= expR (- (z / 1568)),
      forall count, z <= count -> z ^+ 2 / count <= z,  (* Theorem 1.4's exponent is no larger *)
      (1 - expR (-1)) / 2 <= gamma / 2 * (1 - expR (-5) / (1 - gamma))
    & 5 * 1568 <= z ->
      (1 - expR (-1)) / 2 * objective I last x <= value I (scaled_policy I last gamma x) last].

(** Under any capacity, one of two simple policies earns 1/17 of x over the options that fit. *)
Definition capacity_guarantee_constant : Prop := forall R (I : instance R) last W x,
  within I last W x -> best_at_first I ->
  let heavy := part I (fun w => w <= W < 2 * w) x in
  let light := part I (fun w => 2 * w <= W) x in
  let on_light := value I (scaled_policy I last (1 / 5) light) last in
  [/\ every_option I (fun j =>
        value I (single R j) 1 = if weight (I j) <= W then reward I j 1 else 0),
      objective I last heavy / 2 <= best_single I,
      11 / 160 * objective I last light <= on_light
    & objective I last (part I (fun w => w <= W) x) / 17 <= Num.max (best_single I) on_light].

(** The ratios of Theorems 1.4 and 1.5, with 1/47040 as the hidden constant, if each option fits.
    They are earned by the best of three policies with exact g, none of which is Algorithm 1. The
    theorems' polynomial running time is not proved. Take z = W/w_max, which is k under a
    cardinality bound. *)
Definition capacity_theorems : Prop := forall (R : realType) (I : instance R) last W x z exponent,
  within I last W x -> best_at_first I ->
  0 < W -> 1 <= z -> every_option I (fun j => weight (I j) <= W / z) ->
  exponent = z \/ exponent = z ^+ 2 / (n I)%:R ->
  (1 - expR (- (exponent / (30 * 1568)))) * ((1 - expR (-1)) / 2) * objective I last x <=
  Num.max (value I (scaled_policy I last (13 / 20) x) last)
    (Num.max (best_single I)
             (value I (scaled_policy I last (1 / 5) (part I (fun w => 2 * w <= W) x)) last)).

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
