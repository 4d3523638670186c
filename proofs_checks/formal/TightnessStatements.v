(** The paper's examples, for every size, and their limits: Examples 1.1 to 1.3 and A.1, Lemmas 3.6
    and 3.7, and the reduction from knapsack. The instances are those of `proofs_checks/examples.py`.

    [sure v S E] is an option with these sure parameters, and [nseq k o] lists k copies of o. The
    optimum is that of Optimum.v, with or without waiting, at every late enough time [last].
    A limit is stated with its rate. A [realType] is the real numbers, and [expR y] is e^y. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint reals sequences exp.
From SSX Require Import Model Policies Statements Optimum.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** * Greedy *)

Section Greedy.
Variable R : realFieldType.

Definition example_1_1 (eps : R) := Instance [:: sure (1 + eps) 1 3; sure 1 1 2] None.
Definition example_1_2 (count : nat) (eps : R) :=
  Instance (sure (1 + eps) count (count + 2) :: nseq (count - 1) (sure 1 1 (count + 1))) None.
Definition example_1_3 (K : nat) (eps : R) :=
  Instance [:: sure (1 + eps) 1 (K + 3); sure K%:R K 2] None.

(** This policy starts the available option of the highest value per unit of mean service time. *)
Definition per_step (I : instance R) j := first_value (I j) / draw (service (I j)) (fun s => s%:R).
Definition greedy_by_ratio (I : instance R) : policy R := Policy tt (fun t E L _ f =>
  let ranking := sort (fun i j => per_step I j <= per_step I i) (options I) in
  f (ohead [seq j <- ranking | available I E t L j], tt)).
End Greedy.

(** Example 1.1: services are i.i.d., greedy earns 1 + eps, and the optimum is 2 + eps. *)
Definition greedy_iid_tight : Prop := forall (R : realFieldType) (eps : R) may_wait last,
  0 < eps -> (2 <= last)%N -> let I := example_1_1 eps in
  [/\ base_model I, iid_service I, value I (greedy I) last = 1 + eps
    & optimum I may_wait last = 2 + eps].

(** Their ratio tends to 1/2 as eps tends to 0. *)
Definition greedy_iid_tight_limit : Prop := forall (R : realFieldType) (eps : R),
  0 < eps -> 1 / 2 <= (1 + eps) / (2 + eps) <= 1 / 2 + eps.

(** Example 1.2: greedy earns 1 + eps, and the optimum is n + eps. *)
Definition greedy_by_value_example : Prop :=
  forall (R : realFieldType) count (eps : R) may_wait last,
  0 < eps -> (0 < count <= last)%N -> let I := example_1_2 count eps in
  [/\ base_model I, value I (greedy I) last = 1 + eps & optimum I may_wait last = count%:R + eps].

(** Example 1.3: greedy by ratio earns 1 + eps, and the optimum is K + 1 + eps. *)
Definition greedy_by_ratio_example : Prop := forall (R : realFieldType) K (eps : R) may_wait last,
  0 < eps -> (0 < K < last)%N -> let I := example_1_3 K eps in
  [/\ base_model I, value I (greedy_by_ratio I) last = 1 + eps
    & optimum I may_wait last = K%:R + 1 + eps].

(** In both, the share tends to 0 as the size k, which is n or K, grows. *)
Definition greedy_examples_limit : Prop := forall (R : realFieldType) k (eps : R),
  0 < eps -> (0 < k)%N ->
  0 <= (1 + eps) / (k%:R + 1 + eps) <= (1 + eps) / (k%:R + eps) /\
  (1 + eps) / (k%:R + eps) <= (1 + eps) / k%:R.

(** * Lemma 3.6 *)

Section Identical.
Variables (R : realFieldType) (count : nat).
Definition identical := Instance (nseq count (sure (1 : R) 1 2)) None.

(** The lemma's x, and the vertex of the LP that starts the option [chosen]. *)
Definition spread_evenly (j t : nat) : R := (t == 1%N)%:R / count%:R.
Definition vertex (chosen j t : nat) : R := ((t == 1%N) && (chosen == j))%:R.
Definition on_identical : R := 1 - (1 - 1 / (2 * count%:R)) ^+ count.
End Identical.

(** The lemma's x is optimal and worth 1, and Algorithm 1 earns 1 - (1 - 1/2n)^n on it. Each vertex
    is optimal too, and on it Algorithm 1 earns 1/2. *)
Definition algorithm1_tight_example : Prop := forall (R : realFieldType) count, (0 < count)%N ->
  let I := identical R count in
  let earns x share := [/\ optimal I (horizon I) x, objective I (horizon I) x = 1
                         & value I (algorithm1 I (horizon I) x) (horizon I) = share] in
  [/\ base_model I, earns (spread_evenly R count) (on_identical R count)
    & every_option I (fun j => earns (vertex R j) (1 / 2))].

(** That value tends to 1 - 1/sqrt(e), from above. *)
Definition algorithm1_tight_limit : Prop := forall (R : realType) count, (0 < count)%N ->
  0 <= on_identical R count - (1 - expR (- (1 / 2))) <= 1 / (4 * count%:R).

(** * Lemma 3.7 *)

Section Types.
(** There are m types of c = n/m options each. Types count from 0, and option j has type j %/ c,
    which is j/c rounded down. It expires at 2, or with probability 1/c at its service time + 2. *)
Variables (R : realFieldType) (m c : nat).
Definition length_of j := (2 ^ (j %/ c))%N.
Definition typed_option j : an_option R := Option 1 [:: (length_of j, 1)]
  (fun t => if (t < 2)%N then 1 else (t < length_of j + 2)%N%:R / c%:R) None 1 1 [::].
Definition typed := Instance [seq typed_option j | j <- iota 0 (m * c)] None.
Definition typed_x j t : R := (length_of j == t)%:R / c%:R.
Definition typed_optimum : R :=
  2 - (1 - 1 / c%:R) ^+ (c - 1) + (m%:R - 1) * (1 - (1 - 1 / c%:R) ^+ c).
End Types.

(** The lemma's x is feasible and worth m, and the optimum is as the proof says. *)
Definition lp_gap_example : Prop := forall (R : realFieldType) m c may_wait last,
  (0 < m)%N -> (0 < c)%N -> (2 ^ m <= last)%N -> let I := typed R m c in
  [/\ base_model I, is_feasible I (horizon I) (typed_x R c),
      objective I (horizon I) (typed_x R c) = m%:R
    & optimum I may_wait last = typed_optimum R m c].

(** The optimum over m tends to 1 - 1/e as m and c grow, in any order. *)
Definition lp_gap_limit : Prop := forall (R : realType) m c, (0 < m)%N -> (0 < c)%N ->
  0 <= typed_optimum R m c / m%:R - (1 - expR (-1)) <= 2 / m%:R + 1 / c%:R.

(** * Appendix A *)

Section Clairvoyant.
Variables (R : realFieldType) (count : nat).
Definition short_or_long : an_option R :=
  Option 1 [:: (1%N, 1 / 2); (count, 1 / 2)] (fun t => (t < count)%N%:R) None 1 1 [::].
Definition example_A_1 := Instance (nseq count short_or_long) None.

(** A clairvoyant DM is told which options are [short], and earns the optimum of that instance. *)
Definition foreseen (short : seq nat) :=
  Instance [seq sure (1 : R) (if j \in short then 1%N else count) count | j <- iota 0 count] None.
Definition clairvoyant may_wait last :=
  flips (fun _ => 1 / 2) (iota 0 count) (fun short => optimum (foreseen short) may_wait last).
End Clairvoyant.

(** Example A.1: the online optimum is 2 - 4/2^n, and a clairvoyant DM earns at least n/2. *)
Definition clairvoyant_gap : Prop := forall (R : realFieldType) count may_wait last,
  (2 <= count <= last)%N -> let I := example_A_1 R count in
  [/\ base_model I, optimum I may_wait last = 2 - 4 / 2 ^+ count, optimum I may_wait last <= 2
    & count%:R / 2 <= clairvoyant R count may_wait last].

(** Appendix A's instance, for the items (value, size) and the budget C. *)
Definition from_knapsack (R : realFieldType) (items : seq (R * nat)) (C : nat) :=
  Instance [seq sure item.1 item.2 (C - item.2 + 1) | item <- items] None.

(** The reduction, repaired: the optimum is the best value of any set of items, given by a list of
    their indices without repeats, whose sizes sum to at most C - 1. *)
Definition knapsack_reduction_repaired : Prop :=
  forall (R : realFieldType) (items : seq (R * nat)) C may_wait last,
  all (fun item => (0 <= item.1) && (0 < item.2 < C)%N) items -> (C <= last)%N ->
  let best := optimum (from_knapsack items C) may_wait last in
  let item j := nth (0, 0%N) items j in
  let packs chosen := [&& uniq chosen, all (fun j => j < size items)%N chosen
                        & (sumn [seq (item j).2 | j <- chosen] <= C - 1)%N] in
  (forall chosen, packs chosen -> \Sum_(j <- chosen) (item j).1 <= best) /\
  exists2 chosen, packs chosen & \Sum_(j <- chosen) (item j).1 = best.
