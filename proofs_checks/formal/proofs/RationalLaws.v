(** The laws of an ordered field hold for Coq's binary rationals [Qc]. *)
From Coq Require Import ZArith QArith Qcanon.
From mathcomp Require Import all_ssreflect.
Local Open Scope Qc_scope.

(** * The field *)

Lemma Qc_eqP : Equality.axiom Qc_eq_bool.
Proof. by move=> x y; rewrite /Qc_eq_bool; case: Qc_eq_dec; constructor. Qed.

(** A rational in lowest terms as (numerator, denominator), and back. *)
Definition parts (q : Qc) := (Qnum q, Zpos (Qden q)).
Definition fraction (a b : Z) : Qc := Q2Qc (Qmake a (Z.to_pos b)).
Lemma partsK : cancel parts (fun z => fraction z.1 z.2).
Proof. by move=> [[a b] reduced]; apply: Qc_is_canon; apply: Qred_correct. Qed.

Lemma Qc_addN x : - x + x = 0.
Proof. by rewrite Qcplus_comm Qcplus_opp_r. Qed.

Lemma Qc_mulV x : ~~ Qc_eq_bool x 0 -> / x * x = 1.
Proof. by move/Qc_eqP; apply: Qcmult_inv_l. Qed.
Lemma Qc_inv0 : / 0 = 0.
Proof. exact: Qc_is_canon. Qed.

(** * The order *)

Definition Qc_le (x y : Qc) := Qle_bool x y.
Definition Qc_lt x y := ~~ Qc_eq_bool y x && Qc_le x y.
Definition Qc_norm x := if Qc_le 0 x then x else - x.
Lemma Qc_leE x y : Qc_le x y <-> x <= y.
Proof. exact: Qle_bool_iff. Qed.
Lemma Qc_total x y : Qc_le x y || Qc_le y x.
Proof. by apply/orP; case: (Qclt_le_dec x y) => [/Qclt_le_weak|] /Qc_leE; auto. Qed.
Lemma Qc_add_ge0 x y : Qc_le 0 x -> Qc_le 0 y -> Qc_le 0 (x + y).
Proof. by move=> /Qc_leE a /Qc_leE b; apply/Qc_leE; apply: (Qcplus_le_compat _ _ _ _ a b). Qed.
Lemma Qc_mul_ge0 x y : Qc_le 0 x -> Qc_le 0 y -> Qc_le 0 (x * y).
Proof.
by move=> /Qc_leE a /Qc_leE b; apply/Qc_leE; rewrite -(Qcmult_0_l y); apply: Qcmult_le_compat_r.
Qed.
Lemma Qc_anti x : Qc_le 0 x -> Qc_le x 0 -> x = 0.
Proof. by move=> /Qc_leE a /Qc_leE b; apply: Qcle_antisym. Qed.
Lemma Qc_sub_ge0 x y : Qc_le 0 (y - x) = Qc_le x y.
Proof.
by apply/idP/idP => /Qc_leE h; apply/Qc_leE; [apply Qcle_minus_iff|apply Qcle_minus_iff in h].
Qed.
Lemma Qc_normN x : Qc_norm (- x) = Qc_norm x.
Proof.
rewrite /Qc_norm -{1}(Qcplus_0_l (- x)) Qc_sub_ge0 Qcopp_involutive; have := Qc_total 0 x.
by case a: (Qc_le 0 x); case b: (Qc_le x 0) => //; rewrite (Qc_anti _ a b).
Qed.
Lemma Qc_norm_id x : Qc_le 0 x -> Qc_norm x = x.
Proof. by rewrite /Qc_norm => ->. Qed.
