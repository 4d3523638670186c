(** Independent coins. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Flips.
Variable R : realFieldType.
Implicit Types (coin : nat -> R) (a b : R).

(** * Clipping *)

(** A clipped number is a probability, and a probability needs no clipping. *)
Lemma clip_chance a : chance (clip a).
Proof.
rewrite /clip; case: ltP => a0; first exact: (chance_bool false).
by case: ltP => a1; [split; rewrite // subr_ge0 ltW|apply: (chance_bool true)].
Qed.

Lemma clip_ge0 a : 0 <= clip a.
Proof. exact/chance_ge0/clip_chance. Qed.

Lemma clip_id a : 0 <= a -> a <= 1 -> clip a = a.
Proof. by move=> a0 a1; rewrite /clip ltNge a0 /= lt_neqAle a1; case: eqP. Qed.

Lemma clip0 : clip 0 = 0 :> R.
Proof. exact: clip_id. Qed.

(** An event of probability b, thinned by the coin a/b, has probability at most a, *)
Lemma thinned_le a b : 0 <= a -> 0 <= b -> clip (a / b) * b <= a.
Proof.
move=> a0 b0; have [->|nonzero] := eqVneq b 0; first by rewrite mulr0.
rewrite -[X in _ <= X](divfK nonzero); apply: ler_wpM2r => //.
by rewrite /clip ltNge divr_ge0 //=; case: ltP.
Qed.

(** and exactly a if a <= b, since the coin is then at most 1. *)
Lemma ratio_le1 a b : 0 <= a -> a <= b -> a / b <= 1.
Proof.
move=> a0 ab; have [->|nonzero] := eqVneq b 0; first by rewrite invr0 mulr0.
by rewrite ler_pdivrMr ?mul1r // lt0r nonzero (le_trans a0).
Qed.

Lemma thinned_eq a b : 0 <= a -> a <= b -> clip (a / b) * b = a.
Proof.
move=> a0 ab; rewrite clip_id ?ratio_le1 ?divr_ge0 ?(le_trans a0 ab) //.
have [b0|/divfK//] := eqVneq b 0.
by apply/le_anti; rewrite b0 mulr0 a0 -b0.
Qed.

(** * Flipping *)

(** The first coin shows heads or tails. *)
Lemma flips_cons coin j l F : flips coin (j :: l) F =
  coin j * flips coin l (fun heads => F (j :: heads)) + (1 - coin j) * flips coin l F.
Proof. by apply: etrans (drawE _ _) _; rewrite !big_cons big_nil addr0. Qed.

(** Only the coins of the list matter. *)
Lemma flips_eq_in coin coin' l F : {in l, coin =1 coin'} -> flips coin l F = flips coin' l F.
Proof.
elim: l F => // j l IH F same; rewrite !flips_cons same ?mem_head //.
by rewrite !IH // => i il; apply: same; rewrite inE il orbT.
Qed.

(** To flip some of the coins is to flip them all and ignore the others. *)
Lemma flips_filter coin (wanted : pred nat) l F :
  flips coin (filter wanted l) F = flips coin l (fun heads => F (filter wanted heads)).
Proof.
elim: l F => // j l IH F; rewrite flips_cons [filter _ (_ :: l)]/= [in RHS]/=.
by case: (wanted j); rewrite ?flips_cons !IH // -mulrDl addrC subrK mul1r.
Qed.

Variables (coin : nat -> R) (coin_chance : forall j, chance (coin j)).

(** Flipping is a lottery. *)
Lemma lawful_flips l : lawful (flips coin l).
Proof.
elim: l => [|j l law]; first exact: lawful_sure.
have [heads tails] := coin_chance j; split=> [c|c F G|F G FG]; rewrite !flips_cons.
- by rewrite (mean_const law); ring.
- by rewrite !(meanD law) !(meanZ law); ring.
- by apply: lerD; apply: ler_wpM2l => //; apply: (mean_le law).
Qed.

(** The probability that no wanted coin shows heads. *)
Lemma flips_none (wanted : pred nat) l :
  flips coin l (fun heads => (~~ has wanted heads)%:R) =
    \prod_(i <- l) (1 - (wanted i)%:R * coin i).
Proof.
elim: l => [|j l IH]; first by rewrite big_nil.
rewrite flips_cons big_cons /=; case: (wanted j); rewrite /= IH ?(mean_const (lawful_flips l));
  algebra.
Qed.

(** The probability that j is the first wanted coin to show heads. *)
Lemma flips_first (wanted : pred nat) l j : uniq l ->
  flips coin l (fun heads => (ohead (filter wanted heads) == Some j)%:R) =
  (j \in l)%:R * (wanted j)%:R * coin j * \prod_(i <- take (index j l) l)
    (1 - (wanted i)%:R * coin i).
Proof.
elim: l => [_|i l IH /andP[/negbTE once /IH {}IH]]; first by rewrite /= !mul0r.
rewrite flips_cons inE /= [j == i]eq_sym; case wants: (wanted i); rewrite /= IH.
  rewrite (mean_const (lawful_flips l)) (inj_eq (@Some_inj _)).
  by case: eqP => [<-|_]; rewrite ?big_nil ?big_cons ?once wants /=; algebra.
by case: eqP => [<-|_]; rewrite ?big_cons wants /=; algebra.
Qed.

(** The probability that j shows heads. *)
Lemma flips_heads l j :
  uniq l -> flips coin l (fun heads => (j \in heads)%:R) = (j \in l)%:R * coin j.
Proof.
elim: l => [_|i l IH /andP[/negbTE once /IH {}IH]]; first by rewrite /= mul0r.
have law := lawful_flips l.
rewrite flips_cons (mean_eq law (g := fun heads => ((j == i) || (j \in heads))%:R)) // inE.
by case: eqP => [same|_]; rewrite /= IH ?(mean_const law) ?same ?once /=; ring.
Qed.

End Flips.
