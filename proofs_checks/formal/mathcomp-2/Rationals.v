(** Coq's binary rationals as the ordered field [Q], so that [vm_compute] can run the very
    definitions that the theorems speak of. This is how MathComp 2 declares such a field. *)
From HB Require Import structures.
From Coq Require Import ZArith QArith Qcanon.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ssrZ.
From SSX Require Export RationalLaws.

HB.instance Definition _ := hasDecEq.Build Qc Qc_eqP.
HB.instance Definition _ := Choice.copy Qc (can_type partsK).
HB.instance Definition _ := GRing.isZmodule.Build Qc Qcplus_assoc Qcplus_comm Qcplus_0_l Qc_addN.
HB.instance Definition _ :=
  GRing.Zmodule_isComRing.Build Qc Qcmult_assoc Qcmult_comm Qcmult_1_l Qcmult_plus_distr_l isT.
HB.instance Definition _ := GRing.ComRing_isField.Build Qc Qc_mulV Qc_inv0.
HB.instance Definition _ := @Num.IntegralDomain_isLeReal.Build Qc Qc_le Qc_lt Qc_norm Qc_add_ge0
  Qc_mul_ge0 Qc_anti Qc_sub_ge0 (Qc_total 0%Qc) Qc_normN Qc_norm_id (fun _ _ => erefl).

Definition Qc_realFieldType : realFieldType := Qc.
Notation Q := Qc_realFieldType.
