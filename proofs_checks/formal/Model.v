(** The problem of Section 1.1 with its extensions, and the LP of Section 3.1.

    The names are those of the package `reference`. Time starts at 1; options count from 0.

    To read Coq: [f x y] is f(x, y), and [fun x => e] is the function that takes x to e.
    [seq A] is a list, [x :: l] puts x in front of l, and [a.1], [a.2] are the parts of a pair.
    [t.+1] is t + 1. [(...)%N] is arithmetic on whole numbers, where a - b stops at 0.
    [b%:R] is 1 if b holds and 0 if not. [~~] is "not". [Some x] and [None] are x and nothing.
    Division by 0 gives 0. [k%:R] is the whole number k in R, [t.-1] is t - 1, and [a ^+ k] is a
    power. [[/\ A, B & C]] and [[&& A, B & C]] are "A, B and C", and [exists2 x, A & B] is "some x
    has A and B". [[seq e | a <- l & b]] lists e for each a in l that meets b. [[::]] is the empty
    list, [nth d l j] is entry j of l (or d, past its end), and [ohead l] is its first, if any. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
Set Implicit Arguments.
Unset Strict Implicit.
Local Open Scope ring_scope.

(** A sum over a list. Unlike the library's, it can be run. *)
Definition sum (R : realFieldType) A (l : seq A) (f : A -> R) := foldr (fun a s => f a + s) 0 l.
Notation "\Sum_ ( a <- l ) e" := (sum l (fun a => e))
  (at level 41, e at level 41, a, l at level 50).
Definition largest (l : seq nat) := foldr maxn 0%N l.
Definition times (last : nat) := iota 1 last.  (* 1, ..., last *)

Section Model.
Variable R : realFieldType.  (* any ordered field, such as the rationals or the reals *)

(** * Chance *)

(** A lottery is given by its expectations: [D (fun a => e)] is the mean of e when a is drawn
    from D. It is lawful if it keeps constants, is linear, and is monotone. *)
Definition lottery A := (A -> R) -> R.
Definition lawful A (D : lottery A) :=
  [/\ forall c, D (fun _ => c) = c,
      forall c f g, D (fun a => c * f a + g a) = c * D f + D g
    & forall f g, (forall a, f a <= g a) -> D f <= D g].

(** The lottery of a table of pairs (outcome, probability). *)
Definition draw A (table : seq (A * R)) : lottery A :=
  fun f => \Sum_(row <- table) if row.2 == 0 then 0 else row.2 * f row.1.

(** One independent draw from each lottery of a list. *)
Fixpoint independent A (lotteries : seq (lottery A)) : lottery (seq A) := fun f =>
  if lotteries is D :: others then D (fun a => independent others (fun l => f (a :: l)))
  else f [::].

(** * Instances *)

Record an_option := Option {
  first_value : R;              (* v_j *)
  service : seq (nat * R);      (* the table of S_j *)
  survival : nat -> R;          (* p_j(t) = Pr(E_j > t), which need not reach 0 *)
  deadline : option nat;
  weight : R;
  release : nat;
  value_from : seq (nat * R)    (* (t, v): a start from time t on is worth v *)
}.
Record instance := Instance { listed : seq an_option; capacity : option R }.

(** [I j] is option j of the instance I. No definition looks past the end of the list. *)
Definition option_at I := nth (Option 0 [:: (1%N, 1)] (fun _ => 1) None 0 1 [::]) (listed I).
Coercion option_at : instance >-> Funclass.

(** The survival of the reference's expiries: a table, and after it a [hazard] of expiring at each
    step. An empty table gives a geometric expiry, and a hazard of 0 an endless one. *)
Definition table_then (table : seq (nat * R)) (hazard : R) (t : nat) :=
  (1 - draw table (fun e => (e <= t)%N%:R))
  * (1 - hazard) ^+ (t - largest (1%N :: map fst table)).

Definition valid_option (o : an_option) :=
  [/\ all (fun row => (0 < row.1)%N && (0 <= row.2)) (service o),
      \Sum_(row <- service o) row.2 = 1,
      survival o 0 = 1 /\ (forall t, 0 <= survival o t.+1 <= survival o t),
      all (fun v => 0 <= v) (first_value o :: map snd (value_from o))
    & 0 <= weight o].

Variable I : instance.
Definition n := size (listed I).
Definition options := iota 0 n.  (* 0, ..., n - 1 *)
Definition fits (load : R) := if capacity I is Some W then load <= W else true.
Definition valid := (forall j, (j < n)%N -> valid_option (I j)) /\ fits 0.

Definition service_tail j t := draw (service (I j)) (fun s => (t < s)%N%:R).  (* Pr(S_j > t) *)
Definition value_at j t :=
  last (first_value (I j)) [seq row.2 | row <- value_from (I j) & (row.1 <= t)%N].

(** What a start of j at t earns in expectation: v_j(t) Pr(t + S_j <= D_j). *)
Definition reward j t := value_at j t *
  if deadline (I j) is Some D then draw (service (I j)) (fun s => (t + s <= D)%N%:R) else 1.

(** * Policies and their runs *)

(** A list E holds the expiry times. A run up to time [last] cannot tell apart those after it, so
    they are all drawn as last + 1. At time t a policy has [seen] only who has expired, and when. *)
Definition expiry (last j : nat) : lottery nat := let p := survival (I j) in
  draw ((last.+1, p last) :: [seq (e, p e.-1 - p e) | e <- times last]).
Definition expiries last := independent [seq expiry last j | j <- options].
Definition alive (E : seq nat) t j := (t < nth 0 E j)%N.
Definition seen (E : seq nat) t := [seq minn (nth 0%N E j) t.+1 | j <- options].

(** A log lists the pairs (option, time) started so far. An option past its deadline can still
    be started; it pays nothing. *)
Definition log := seq (nat * nat).
Definition used (L : log) j := j \in map fst L.
Definition earned (L : log) := \Sum_(start <- L) reward start.1 start.2.
Definition carried (L : log) := \Sum_(start <- L) weight (I start.1).
Definition allowed t L j := (release (I j) <= t)%N && fits (weight (I j) + carried L).
Definition available E t L j := [&& (j < n)%N, alive E t j, ~~ used L j & allowed t L j].

(** Whenever the DM is free, a policy is shown the time, the expiries seen, the log and its own
    memory, which may be of any kind. It draws an option, or None to wait, and its next memory.
    It is asked again just as a service ends, so it can remember how long each one took. *)
Record policy := Policy {
  memories : Type;
  blank : memories;
  choose : nat -> seq nat -> log -> memories -> lottery (option nat * memories)
}.
Definition legal (P : policy) := forall t E L m, lawful (@choose P t E L m).

Record state M := State { free_at : nat; started : log; memory : M }.
Definition free M t (s : state M) := (free_at s <= t)%N.

(** What follows a choice at time t. To name an option that is not available is to wait. *)
Definition follow M E t (s : state M) (choice : option nat * M) : lottery (state M) := fun f =>
  let wait := State (free_at s) (started s) choice.2 in
  if choice.1 is Some j then
    if available E t (started s) j
    then draw (service (I j)) (fun d => f (State (t + d) ((j, t) :: started s) choice.2))
    else f wait
  else f wait.

Variable P : policy.
Definition step E t (s : state (memories P)) : lottery (state (memories P)) := fun f =>
  if free t s then choose t (seen E t) (started s) (memory s) (fun choice => follow E t s choice f)
  else f s.

(** The state after the times 1, ..., t. *)
Fixpoint run E t : lottery (state (memories P)) := fun f =>
  if t is u.+1 then run E u (fun s => step E t s f) else f (State 0 [::] (blank P)).

(** The mean of f(the log) after time [last], and of f(the expiries, the state) as time t begins. *)
Definition mean_after last (f : log -> R) :=
  expiries last (fun E => run E last (fun s => f (started s))).
Definition mean_at t (f : seq nat -> state (memories P) -> R) :=
  expiries t (fun E => run E t.-1 (f E)).

(** The expected reward of the starts up to time [last]. A policy's value is the limit of these. *)
Definition value last := mean_after last earned.
Definition selected j t := mean_after t (fun L => ((j, t) \in L)%:R).  (* Pr(j starts at t) *)
Definition chance_free t := mean_at t (fun _ s => (free t s)%:R).       (* Pr(DF_t) *)

(** * The LP. Its variables are the [x j t] with j < n and 1 <= t <= last. *)

Definition longest_service := largest [seq largest (map fst (service (I j))) | j <- options].
Definition last_change :=
  largest [seq largest (1%N :: release (I j) :: map fst (value_from (I j))) | j <- options].

(** nT, counted from the last release or change of value; or D_max, if all have deadlines. *)
Definition horizon :=
  if all (fun j => deadline (I j) != None) options
  then largest [seq odflt 0%N (deadline (I j)) | j <- options]
  else (last_change - 1 + n * longest_service)%N.

Definition in_time j t := if deadline (I j) is Some D then (t <= D)%N else true.
Definition has_variable j t := [&& (release (I j) <= t)%N, 0 < survival (I j) t & in_time j t].

Implicit Type x : nat -> nat -> R.
Definition objective_at x t := \Sum_(j <- options) reward j t * x j t.
Definition objective last x := \Sum_(t <- times last) objective_at x t.
Definition usage last x j := \Sum_(t <- times last) x j t / survival (I j) t.
Definition load x t := \Sum_(u <- times t) \Sum_(j <- options) service_tail j (t - u) * x j u.
Definition total_weight last x := \Sum_(t <- times last) \Sum_(j <- options) weight (I j) * x j t.

Definition is_feasible last x :=
  [&& all (fun j => all (fun t => if has_variable j t then 0 <= x j t else x j t == 0) (times last))
          options,
      all (fun j => usage last x j <= 1) options,
      all (fun t => load x t <= 1) (times last)
    & fits (total_weight last x)].

(** The LP over the times up to [last] is worth at least v. *)
Definition lp_at_least last (v : R) := exists2 x, is_feasible last x & v <= objective last x.

End Model.

Arguments step {R} I P E t s f.
Arguments run {R} I P E t f.
Arguments mean_at {R} I P t f.
