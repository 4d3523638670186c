(** Coq's binary rationals as the ordered field [Q], so that [vm_compute] can run the very
    definitions that the theorems speak of. This is how MathComp 1 declares such a field. *)
From Coq Require Import ZArith QArith Qcanon.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ssrZ.
From SSX Require Export RationalLaws.

Canonical Qc_eqType := EqType Qc (EqMixin Qc_eqP).
Canonical Qc_choiceType := ChoiceType Qc (CanChoiceMixin partsK).
Canonical Qc_zmodType := ZmodType Qc (ZmodMixin Qcplus_assoc Qcplus_comm Qcplus_0_l Qc_addN).
Canonical Qc_ringType :=
  RingType Qc (ComRingMixin Qcmult_assoc Qcmult_comm Qcmult_1_l Qcmult_plus_distr_l isT).
Canonical Qc_comRingType := ComRingType Qc Qcmult_comm.
Canonical Qc_unitRingType := UnitRingType Qc (FieldUnitMixin Qc_mulV Qc_inv0).
Canonical Qc_comUnitRingType := [comUnitRingType of Qc].
Lemma Qc_field : GRing.Field.mixin_of Qc_unitRingType.
Proof. by []. Qed.
Canonical Qc_idomainType := IdomainType Qc (FieldIdomainMixin Qc_field).
Canonical Qc_fieldType := FieldType Qc Qc_field.

Definition Qc_order : realLeMixin Qc_idomainType :=
  @RealLeMixin _ Qc_le Qc_lt Qc_norm Qc_add_ge0 Qc_mul_ge0 Qc_anti
    Qc_sub_ge0 (Qc_total 0%Qc) Qc_normN Qc_norm_id (fun _ _ => erefl).
Canonical Qc_porderType := POrderType ring_display Qc Qc_order.
Canonical Qc_latticeType := LatticeType Qc Qc_order.
Canonical Qc_distrLatticeType := DistrLatticeType Qc Qc_order.
Canonical Qc_orderType := OrderType Qc Qc_total.
Canonical Qc_numDomainType := NumDomainType Qc Qc_order.
Canonical Qc_normedZmodType := NormedZmodType Qc Qc Qc_order.
Canonical Qc_numFieldType := [numFieldType of Qc].
Canonical Qc_realDomainType := [realDomainType of Qc].
Canonical Qc_realFieldType := [realFieldType of Qc].

Notation Q := Qc_realFieldType.
