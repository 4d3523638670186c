(** The steps of the paper's proofs in Section 3 that hold, and the repairs of those that fail.
    The theorems themselves are proved by a shorter route, and need none of these. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Policies Statements Optimum.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** Theorem 3.1: given that j is alive at t >= u, any policy starts it at u with probability x/p. *)
Definition later_survival_irrelevant : Prop := forall R (I : instance R) P j u t,
  valid I -> legal P -> (j < n I)%N -> (u <= t)%N -> 0 < survival (I j) t ->
  expiries I t (fun E => run I P E u (fun s => (alive E t j && ((j, u) \in started s))%:R))
  / survival (I j) t = selected I P j u / survival (I j) u.

(** Section 3.4: a start at t pays v if t + S <= D, so it earns v Pr(S <= D - t) on average. That is
    the [reward] that the LP and every policy's value use. *)
Definition deadline_reward : Prop := forall R (I : instance R) j t D,
  valid I -> deadline (I j) = Some D ->
  draw (service (I j)) (fun s => if (t + s <= D)%N then value_at I j t else 0) = reward I j t /\
  reward I j t = value_at I j t * (1 - service_tail I j (D - t)).

(** * Claim 3.3, and the union bound *)

Section Events.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).

(** Algorithm 1's consideration set at t, given the expiries and the state. *)
Definition consideration_set E t (s : state (seq nat)) :=
  consider (algorithm1_coin I last x) E t (started s) (memory s) (highest_reward I t).

(** The mean of F(the expiries up to t, the state as u begins, the consideration set at u). *)
Definition during t u (F : seq nat -> state (seq nat) -> seq nat -> R) :=
  expiries I t (fun E => run I (algorithm1 I last x) E u.-1 (fun s =>
    if free u s then consideration_set E u s (F E s) else F E s [::])).

(** Pr(j is considered at u, given that it is alive at t). *)
Definition considered_if_alive j t u :=
  during t u (fun E s C => (alive E t j && (j \in C))%:R) / survival (I j) t.

(** Pr(i is selected at u and j is not considered up to and including u, given j alive at t). *)
Definition passed_if_alive (i : nat) j t u := during t u (fun E s C =>
  [&& alive E t j, in_pool E u (started s) (memory s) j, j \notin C
    & ohead [seq k <- C | allowed I u (started s) k] == Some i]%:R) / survival (I j) t.
End Events.

(** Claim 3.3(2), which holds with equality. *)
Definition consideration_given_alive : Prop := forall R (I : instance R) last x j u t,
  roundable I last x -> (j < n I)%N -> u \in times last -> (u <= t)%N -> 0 < survival (I j) t ->
  considered_if_alive I last x j t u = x j u / (2 * survival (I j) u).

(** Claim 3.3(1), repaired: its bound holds for the runs that have not yet considered j. *)
Definition selection_given_alive_repaired : Prop := forall R (I : instance R) last x i j u t,
  roundable I last x -> (i < n I)%N -> (j < n I)%N -> u \in times last -> (u <= t)%N ->
  0 < survival (I j) t -> passed_if_alive I last x i j t u <= x i u / 2.

(** With that repair, the union bound on 1 - f holds line by line. *)
Definition f_union_bound : Prop := forall R (I : instance R) last x,
  roundable I last x -> on_support I last x (fun j t =>
  let before_t own other := \Sum_(u <- times t.-1)
    (own u + \Sum_(i <- [seq i <- options I | i != j]) service_tail I i (t - u) * other i u) in
  let events :=
    before_t (considered_if_alive I last x j t) (fun i => passed_if_alive I last x i j t) in
  let bound := before_t (fun u => x j u / (2 * survival (I j) u)) (fun i u => x i u / 2) in
  [/\ 1 - f I (algorithm1_rules I) (algorithm1_coin I last x) j t <= events, events <= bound
    & bound <= 1 - x j t / (2 * survival (I j) t)]).

(** * The proof of Lemma 3.4 *)

Definition best_reward R (I : instance R) t (C : seq nat) := maximum [seq reward I j t | j <- C].

(** E[X_t] is the mean of the best reward considered. No option is considered a second time: the
    memory lists those that have been. *)
Definition best_considered_selected : Prop := forall R (I : instance R) last x t,
  roundable I last x -> no_releases I -> t \in times last ->
  objective_at I (selected I (algorithm1 I last x)) t =
    during I last x t t (fun _ _ C => best_reward I t C) /\
  during I last x t t (fun _ s C => (has (fun j => j \in memory s) C)%:R) = 0.

(** alpha is Pr(j is considered at t, given a free DM); only a free DM considers. *)
Definition alpha_formula : Prop := forall R (I : instance R) last x t,
  roundable I last x -> t \in times last ->
  let is_free := chance_free I (algorithm1 I last x) t in
  let alpha j := considered I (algorithm1_rules I) (algorithm1_coin I last x) j t / is_free in
  every_option I (fun j => alpha j = x j t / (2 * is_free)) /\ \Sum_(j <- options I) alpha j <= 1.

Section Histories.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).

(** A history H lists the states after each time so far, the latest first. So it fixes each
    consideration set and each service time, and says nothing else of the expiries. *)
Definition latest (H : seq (state (seq nat))) := head (State 0 [::] [::]) H.
Definition contents (s : state (seq nat)) := (free_at s, started s, memory s).

(** Pr(H, given the expiries), and Pr(H). *)
Fixpoint likelihood E H : R :=
  if H is s :: earlier
  then likelihood E earlier * step I (algorithm1 I last x) E (size H) (latest earlier)
                                   (fun s' => (contents s' == contents s)%:R)
  else 1.
Definition chance_of H := expiries I (size H).+1 (fun E => likelihood E H).

(** The law of the next consideration set, given H. *)
Definition next_set H : lottery R (seq nat) := fun F => let t := (size H).+1 in
  expiries I t (fun E => likelihood E H * consideration_set I last x E t (latest H) F)
  / chance_of H.
End Histories.

(** The proof of Lemma 3.4, repaired. Given a history that leaves the DM free, the options are
    considered by independent flips, whose probabilities q sum to at most 1. So the best of them is
    worth 1 - 1/e of the sum of v q. *)
Definition key_lemma_repaired : Prop := forall R (I : instance R) last x H,
  roundable I last x -> let t := (size H).+1 in
  (t <= last)%N -> free t (latest H) -> 0 < chance_of I last x H ->
  let q j := next_set I last x H (fun C => (j \in C)%:R) in
  let f j := f I (algorithm1_rules I) (algorithm1_coin I last x) j t in
  [/\ forall F, next_set I last x H F = flips q (highest_reward I t) F,
      \Sum_(j <- options I) q j <= \Sum_(j <- options I) x j t / (2 * f j) <= 1
    & forall k, (1 - 1 / nearly_e R k) * (\Sum_(j <- options I) reward I j t * q j)
                <= next_set I last x H (best_reward I t)].

(** * What Eq. (1) implies *)

(** Section 3.4. Algorithm 1 ignores the capacity, so it runs as on the instance without one. It
    selects a mean weight of at most W/2, and exceeds W with probability at most 1/2. *)
Definition knapsack_expected_weight : Prop := forall R (I : instance R) last x W,
  valid I -> capacity I = Some W -> is_feasible I last x ->
  let J := Instance (listed I) None in let mean := mean_after J (algorithm1 J last x) last in
  mean (carried I) <= W / 2 /\ mean (fun L => (W < carried I L)%R%:R) <= 1 / 2.

(** Section 5. With the printed coins, neither Algorithm 1 nor SimAlg earns more than half of x. *)
Definition algorithm1_at_most_half : Prop := forall R (I : instance R) last x, roundable I last x ->
  value I (algorithm1 I last x) last <= objective I last x / 2 /\
  value I (simalg I last x) last <= objective I last x / 2.

(** Under the attenuated policy, an option that is alive at t has been selected before with
    probability at most (1 - x/p)/2. *)
Definition attenuated_selected_earlier : Prop := forall R (I : instance R) last x,
  roundable I last x -> on_support I last x (fun j t =>
  mean_at I (attenuated I last x) t (fun E s => (alive E t j && used (started s) j)%:R)
  / survival (I j) t <= (1 - x j t / survival (I j) t) / 2).
