(** Theorems 1.1, 1.3, 1.4 and 1.5, from the instance to the ratio.

    Each says that a polynomial-time algorithm exists. Coq checks the algorithm's ratio, and how many
    runs it simulates. Coq does not check running time: the algorithm first solves one LP with
    n * last variables, and that this takes polynomial time is cited (Khachiyan, 1979).
    Model.v says how to read Coq. R is the real numbers, and [expR y] is e to the power y. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Statements PricedStatements SampledStatements.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

Section Words.
Variables (R : realFieldType) (I : instance R) (last : nat).

(** The LP runs up to [last]: the model's horizon, or the paper's nT wherever that applies. *)
Definition long_enough := last = horizon I \/
  [/\ no_releases I, values_never_rise I & last = (n I * longest_service I)%N].

(** An option that does not fit on its own is discarded: it keeps its index, but expires at once, so
    the LP has no variable for it. With no capacity, nothing is discarded. *)
Definition discard (o : an_option R) := if fits I (weight o) then o else
  Option (first_value o) (service o) (fun t => (t == 0%N)%:R) (deadline o) (weight o) (release o)
         (value_from o).
Definition fitting := Instance (map discard (listed I)) (capacity I).

(** That LP has an optimal x. Whichever is taken, [algorithm x] is a policy for I that earns the
    ratio of what any policy earns in any length of time. *)
Definition approximates (algorithm : (nat -> nat -> R) -> policy R) (ratio : R) :=
  (exists x, optimal fitting last x) /\
  forall x, optimal fitting last x -> legal (algorithm x) /\
  forall P time, legal P -> ratio * value I P time <= value I (algorithm x) last.

(** Under a capacity W: the form for a large capacity where that applies, and else [otherwise]. *)
Definition priced_within W otherwise x :=
  if holds_all I W || holds_each I W (6 * 1000) then priced_large I last x else otherwise x.
End Words.

(** Every LP of this model has an optimal x, in any ordered field. *)
Definition lp_has_optimum : Prop := forall R (I : instance R) last,
  valid I -> exists x, optimal I last x.

(** Theorem 1.1, by the paper's route: Algorithm 1 on sampled estimates, each from N runs. With
    accuracy eps and N = n last/eps^4 its ratio is (1 - 4 eps)(1 - 1/e)/2, which is at least
    0.316 - 2 eps. There are at most n * last estimates. *)
Definition sampled_theorem : Prop := forall (R : realType) (I : instance R) last eps N,
  valid I -> capacity I = None -> long_enough I last ->
  0 < eps < 1 -> (0 < N)%N -> (n I * last)%:R <= N%:R * eps ^+ 4 ->
  let algorithm x := sampled I last x eps N in
  approximates I last algorithm ((1 - 4 * eps) * ((1 - expR (-1)) / 2))
  /\ approximates I last algorithm (316 / 1000 - 2 * eps).

(** Theorem 1.1, with no sampling: the priced policy's ratio is 1/3. *)
Definition priced_theorem : Prop := forall R (I : instance R) last,
  valid I -> capacity I = None -> long_enough I last -> approximates I last (priced I last) (1 / 3).

(** Theorem 1.3. Each of these allows deadlines, since it goes by the reward v_j Pr(t + S_j <= D_j).
    The last is the half for i.i.d. services. *)
Definition deadline_theorem : Prop := [/\ sampled_theorem, priced_theorem & deadline_greedy_iid].

(** Theorem 1.4, with 1/18000 as the hidden constant and (1 - 1/e)/2 > 0.316 in place of 0.316 - eps.
    Take z = W/w_max, so that z^2/n is its exponent; any z will do if all weights are 0. The ratio
    is also never below 1/9. *)
Definition knapsack_theorem : Prop := forall (R : realType) (I : instance R) last W z,
  valid I -> capacity I = Some W -> long_enough I last -> 0 <= z -> holds_each I W z ->
  let algorithm := priced_within I last W (priced_weight I last W) in
  approximates I last algorithm
    ((1 - expR (- (z ^+ 2 / (n I)%:R / (18 * 1000)))) * ((1 - expR (-1)) / 2))
  /\ approximates I last algorithm (1 / 9).

(** Theorem 1.5, in the same way, for at most k starts. The ratio is also never below 1/4. The last
    part is the half for i.i.d. services. *)
Definition cardinality_theorem : Prop := (forall (R : realType) (I : instance R) last (k : nat),
  valid I -> capacity I = Some k%:R -> unit_weights I -> (0 < k)%N -> long_enough I last ->
  let algorithm := priced_within I last k%:R (priced_count I last k) in
  approximates I last algorithm ((1 - expR (- (k%:R / (18 * 1000)))) * ((1 - expR (-1)) / 2))
  /\ approximates I last algorithm (1 / 4))
  /\ cardinality_greedy_iid.
