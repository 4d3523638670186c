(** The laws of expectation, and the lotteries that obey them. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Sums.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Laws.
Variables (R : realFieldType) (A : Type) (D : lottery R A) (lawful_D : lawful D).

(** A mean keeps constants, order and equality. *)
Lemma mean_const c : D (fun=> c) = c.
Proof. by case: lawful_D. Qed.

Lemma mean_le f g : (forall a, f a <= g a) -> D f <= D g.
Proof. by case: lawful_D => _ _; apply. Qed.

Lemma mean_eq f g : (forall a, f a = g a) -> D f = D g.
Proof. by move=> fg; apply/le_anti; rewrite !mean_le // => a; rewrite fg. Qed.

(** So a bound that always holds also holds on average. *)
Lemma mean_at_most f c : (forall a, f a <= c) -> D f <= c.
Proof. by move/mean_le; rewrite mean_const. Qed.

Lemma mean_at_least f c : (forall a, c <= f a) -> c <= D f.
Proof. by move/mean_le; rewrite mean_const. Qed.

Lemma mean_exactly f c : (forall a, f a = c) -> D f = c.
Proof. by move/mean_eq; rewrite mean_const. Qed.

Lemma mean_chance f : (forall a, chance (f a)) -> chance (D f).
Proof.
move=> f01; split; first by apply: mean_at_least => a; apply/chance_ge0.
by rewrite subr_ge0; apply: mean_at_most => a; apply/chance_le1.
Qed.

(** A mean is linear: it passes through sums, multiples and differences. *)
Lemma meanD f g : D (fun a => f a + g a) = D f + D g.
Proof.
by case: lawful_D => _ lin _; rewrite -[D f]mul1r -lin; apply: mean_eq => a; rewrite mul1r.
Qed.

Lemma meanZ c f : D (fun a => c * f a) = c * D f.
Proof.
case: lawful_D => _ lin _; rewrite -[RHS]addr0 -(mean_const 0) -lin.
by apply: mean_eq => a; rewrite addr0.
Qed.

Lemma meanZr c f : D (fun a => f a * c) = D f * c.
Proof. by rewrite mulrC -meanZ; apply: mean_eq => a; rewrite mulrC. Qed.

Lemma meanB f g : D (fun a => f a - g a) = D f - D g.
Proof. by rewrite -mulN1r -meanZ -meanD; apply: mean_eq => a; rewrite mulN1r. Qed.

Lemma mean_sum J (l : seq J) f : D (fun a => \sum_(j <- l) f j a) = \sum_(j <- l) D (f j).
Proof.
elim: l => [|j l IH]; first by rewrite big_nil; apply: mean_exactly => a; rewrite big_nil.
by rewrite big_cons -IH -meanD; apply: mean_eq => a; rewrite big_cons.
Qed.

(** One lottery followed by another is a lottery. *)
Lemma lawful_then B (K : A -> lottery R B) :
  (forall a, lawful (K a)) -> lawful (fun f => D (fun a => K a f)).
Proof.
move=> lawful_K; split=> [c|c f g|f g fg].
- by apply: mean_exactly => a; case: (lawful_K a).
- by rewrite -meanZ -meanD; apply: mean_eq => a; case: (lawful_K a).
- by apply: mean_le => a; case: (lawful_K a) => _ _; apply.
Qed.
End Laws.

Section Constructions.
Variable R : realFieldType.

(** A sure outcome is a lottery. *)
Lemma lawful_sure A (a : A) : lawful (fun f : A -> R => f a).
Proof. by split. Qed.

(** The mean over a table is its weighted sum. *)
Lemma drawE A (table : seq (A * R)) f : draw table f = \sum_(row <- table) row.2 * f row.1.
Proof. by rewrite /draw sumE; apply: eq_bigr => row _; case: eqP => // ->; rewrite mul0r. Qed.

(** Only the outcomes in the table matter. *)
Lemma draw_eq_in (A : eqType) (table : seq (A * R)) f g :
  {in table, forall row, f row.1 = g row.1} -> draw table f = draw table g.
Proof. by move=> fg; rewrite !drawE; apply: eq_big_seq => row /fg->. Qed.

(** A table of probabilities that sum to 1 is a lottery. *)
Lemma lawful_draw (A : eqType) (table : seq (A * R)) :
  {in table, forall row, 0 <= row.2} -> \sum_(row <- table) row.2 = 1 -> lawful (draw table).
Proof.
move=> ge0 total; split=> [c|c f g|f g fg]; rewrite !drawE.
- by rewrite -mulr_suml total mul1r.
- by rewrite mulr_sumr -big_split; apply: eq_bigr => row _ /=; ring.
- by rewrite !big_seq; apply: ler_sum => row /ge0 ?; apply: ler_wpM2l.
Qed.

Variables (D : nat -> lottery R nat) (lawful_D : forall j, lawful (D j)).

(** So are independent draws from lotteries. *)
Lemma lawful_independent l : lawful (independent (map D l)).
Proof.
elim: l => [|j l IH] /=; first exact: lawful_sure.
by apply: (lawful_then (lawful_D j)) => e; apply: (lawful_then IH) => E; apply: lawful_sure.
Qed.

(** Independence: the mean of a function of the j-th draw, times one of the other draws, is the
    product of their means. The others are isolated by overwriting the j-th with z. *)
Lemma independent_product l j z a g : (j < size l)%N ->
  independent (map D l) (fun E => a (nth 0%N E j) * g (set_nth 0%N E j z)) =
  D (nth 0%N l j) a * independent (map D l) (fun E => g (set_nth 0%N E j z)).
Proof.
elim: l j g => // i l IH [|j] g jl /=.
  rewrite (mean_const (lawful_D i)) -(meanZr (lawful_D i)); apply: (mean_eq (lawful_D i)) => e.
  by rewrite (meanZ (lawful_independent l)).
rewrite -(meanZ (lawful_D i)); apply: (mean_eq (lawful_D i)) => e.
exact: (IH _ (fun E => g (e :: E))).
Qed.
End Constructions.
