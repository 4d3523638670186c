(** Small facts on numbers, and on sums over the options and over time. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model.
From SSX Require Export Names.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

#[export] Hint Extern 0 (is_true (0 <= _%:R)) => exact: ler0n : core.
#[export] Hint Extern 0 (is_true (0 <= 1)) => exact: ler01 : core.

(** [ring], with each sum or product over a list treated as one unknown. *)
Ltac algebra :=
  repeat (let whole := fresh in set whole := (\big[_/_]_(_ <- _ | _) _); clearbody whole); ring.

(** The times are 1, ..., last. *)
Lemma mem_times t last : (t \in times last) = (0 < t <= last)%N.
Proof. by rewrite mem_iota; lia. Qed.

(** Nothing in a list exceeds its largest entry. *)
Lemma largest_ge a l : a \in l -> (a <= largest l)%N.
Proof. by elim: l => //= b l IH; rewrite inE => /orP[/eqP->|/IH]; lia. Qed.

Section Sums.
Variable R : realFieldType.
Implicit Types (a b c : R) (F G : nat -> R).

(** To show a <= b, write b - a in a form that is plainly not negative. *)
Lemma le_by_gap c a b : b - a = c -> 0 <= c -> a <= b.
Proof. by move=> <-; rewrite subr_ge0. Qed.

(** The model's sum is the library's. *)
Lemma sumE A (l : seq A) (f : A -> R) : sum l f = \sum_(i <- l) f i.
Proof. by elim: l => [|i l IH]; rewrite ?big_nil // big_cons -IH. Qed.

(** Sums compare term by term: over a list, over the options, and over time. *)
Lemma ler_sum_in (l : seq nat) F G :
  {in l, forall i, F i <= G i} -> \sum_(i <- l) F i <= \sum_(i <- l) G i.
Proof. by move=> FG; rewrite !big_seq; apply: ler_sum. Qed.

Lemma ler_sum_options m F G : (forall j, (j < m)%N -> F j <= G j) ->
  \sum_(j <- iota 0 m) F j <= \sum_(j <- iota 0 m) G j.
Proof. by move=> FG; apply: ler_sum_in => j; rewrite mem_iota => /FG. Qed.

Lemma ler_sum_times last F G : (forall t, (0 < t <= last)%N -> F t <= G t) ->
  \sum_(t <- times last) F t <= \sum_(t <- times last) G t.
Proof. by move=> FG; apply: ler_sum_in => t; rewrite mem_times => /FG. Qed.

(** Sums of equal terms are equal. *)
Lemma eq_sum_options m F G : (forall j, (j < m)%N -> F j = G j) ->
  \sum_(j <- iota 0 m) F j = \sum_(j <- iota 0 m) G j.
Proof. by move=> FG; apply: eq_big_seq => j; rewrite mem_iota => /FG. Qed.

Lemma eq_sum_times last F G : (forall t, (0 < t <= last)%N -> F t = G t) ->
  \sum_(t <- times last) F t = \sum_(t <- times last) G t.
Proof. by move=> FG; apply: eq_big_seq => t; rewrite mem_times => /FG. Qed.

(** Sums of terms that are not negative are not negative. *)
Lemma sum_in_ge0 (l : seq nat) F : {in l, forall i, 0 <= F i} -> 0 <= \sum_(i <- l) F i.
Proof. by move=> F0; rewrite big_seq; apply: sumr_ge0. Qed.

Lemma sum_options_ge0 m F : (forall j, (j < m)%N -> 0 <= F j) -> 0 <= \sum_(j <- iota 0 m) F j.
Proof. by move=> F0; apply: sum_in_ge0 => j; rewrite mem_iota => /F0. Qed.

Lemma sum_times_ge0 last F :
  (forall t, (0 < t <= last)%N -> 0 <= F t) -> 0 <= \sum_(t <- times last) F t.
Proof. by move=> F0; apply: sum_in_ge0 => t; rewrite mem_times => /F0. Qed.

(** Such a sum is at least each of its terms. *)
Lemma term_le_sum (l : seq nat) F j :
  {in l, forall i, 0 <= F i} -> j \in l -> F j <= \sum_(i <- l) F i.
Proof.
by move=> F0 jl; rewrite (big_rem j) //= lerDl; apply: sum_in_ge0 => i /mem_rem /F0.
Qed.

(** A sum over time splits off its last term. *)
Lemma sum_timesS last F : \sum_(t <- times last.+1) F t = \sum_(t <- times last) F t + F last.+1.
Proof. by rewrite /times -[last.+1]addn1 iotaD big_cat big_seq1 addnC. Qed.

(** It grows with the horizon if the later terms are not negative, and stays if they are 0. *)
Lemma sum_times_grows k last F : (k <= last)%N -> (forall t, (k < t <= last)%N -> 0 <= F t) ->
  \sum_(t <- times k) F t <= \sum_(t <- times last) F t.
Proof.
move=> kl F0; rewrite /times -(subnKC kl) iotaD big_cat /= lerDl.
by apply: sum_in_ge0 => t; rewrite mem_iota => ?; apply: F0; lia.
Qed.

Lemma sum_times_cut k last F : (k <= last)%N -> (forall t, (k < t <= last)%N -> F t = 0) ->
  \sum_(t <- times last) F t = \sum_(t <- times k) F t.
Proof.
move=> kl F0; rewrite /times -(subnKC kl) iotaD big_cat /= [X in _ + X]big1_seq ?addr0 // => t.
by rewrite mem_iota => ?; apply: F0; lia.
Qed.

(** A sum against the indicator of one index is that index's term. *)
Lemma sum_delta m k j F :
  \sum_(i <- iota m k) (j == i)%:R * F i = (m <= j < m + k)%N%:R * F j.
Proof.
elim: k m => [|k IH] m /=.
  by rewrite big_nil (_ : (m <= j < _)%N = false) ?mul0r //; lia.
rewrite big_cons IH addSnnS; case: (ltngtP m j) => [_|_|->] /=; [ring|ring|].
by rewrite (_ : (j < _)%N = true) /=; [ring|lia].
Qed.

(** * Numbers between 0 and 1 *)

Definition chance a := 0 <= a /\ 0 <= 1 - a.

Lemma chance_ge0 a : chance a -> 0 <= a.
Proof. by case. Qed.

Lemma chance_le1 a : chance a -> a <= 1.
Proof. by case; rewrite subr_ge0. Qed.

(** Indicators are such numbers, and so are complements and products of them. *)
Lemma chance_bool (b : bool) : chance b%:R.
Proof. by case: b; split; rewrite ?subrr ?subr0. Qed.

Lemma bool_le1 (b : bool) : b%:R <= 1 :> R.
Proof. exact/chance_le1/chance_bool. Qed.

Lemma chanceC a : chance a -> chance (1 - a).
Proof. by case=> *; split; rewrite ?subKr. Qed.

Lemma chanceM a b : chance a -> chance b -> chance (a * b).
Proof. by rewrite /chance !subr_ge0 => -[? ?] [? ?]; rewrite mulr_ge0 // mulr_ile1. Qed.

Lemma chance_prod (l : seq nat) F : (forall i, chance (F i)) -> chance (\prod_(i <- l) F i).
Proof. by move=> F01; apply: big_ind => //; [apply: (chance_bool true)|apply: chanceM]. Qed.

(** Multiplying by one of them can only shrink. *)
Lemma chance_shrinks a b : chance a -> 0 <= b -> a * b <= b.
Proof. by move=> /chance_le1 ? ?; apply: ler_piMl. Qed.

(** The indicators of "and" and "not". *)
Lemma indicator_and (b1 b2 : bool) : (b1 && b2)%:R = b1%:R * b2%:R :> R.
Proof. by rewrite -natrM mulnb. Qed.

Lemma indicator_not (b : bool) : (~~ b)%:R = 1 - b%:R :> R.
Proof. by case: b; rewrite ?subrr ?subr0. Qed.

End Sums.
Arguments le_by_gap {R} c {a b}.
Arguments chance_bool {R} b.
