(** A coin's formula speaks of the run that the coins themselves make. That is no circle, since it
    reads only earlier coins: [tune] solves the equations. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Flips Rounding.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** The order in which the coins (option, time) are set. *)
Definition earlier (a b : nat * nat) := (a.2 < b.2)%N || (a.2 == b.2) && (a.1 < b.1)%N.

(** [tune] goes through the coins in that order. *)
Lemma schedule_sorted m last : pairwise earlier [seq (j, t) | t <- times last, j <- iota 0 m].
Proof.
have rising k l : pairwise ltn (iota k l) by rewrite -sorted_pairwise ?iota_ltn_sorted //;
  apply: ltn_trans.
elim: (times last) (rising 1%N last : pairwise ltn (times last)) =>
  //= t l IH /andP[/allP later /IH sorted].
rewrite pairwise_cat sorted andbT pairwise_map; apply/andP; split.
  by apply/allrelP => _ _ /mapP[i _ ->] /allpairsP[[u j] [/later /= tu _ ->]]; rewrite /earlier tu.
by apply: sub_pairwise (rising 0%N m) => i j; rewrite /earlier /= eqxx => ->; rewrite orbT.
Qed.

Section Tuning.
Variables (R : realFieldType) (I : instance R).
Implicit Types coin x : nat -> nat -> R.

(** A formula is causal if it reads only the coins that are set before its own. *)
Definition same_before j t coin coin' := forall i u, earlier (i, u) (j, t) -> coin i u = coin' i u.
Definition causal (formula : (nat -> nat -> R) -> nat -> nat -> R) := forall coin coin' j t,
  (j < n I)%N -> same_before j t coin coin' -> formula coin j t = formula coin' j t.

Section Setting.
Variable formula : (nat -> nat -> R) -> nat -> nat -> R.
Let set_all := foldl (fun coin '(j, t) => set_coin coin j t (formula coin j t)).

(** Setting some coins leaves the others alone, *)
Lemma set_others coin l j t : (j, t) \notin l -> set_all coin l j t = coin j t.
Proof.
elim: l coin => //= -[i u] l IH coin; rewrite inE negb_or => /andP[/negbTE other /IH->].
by rewrite /set_coin other.
Qed.

(** and, done in order, leaves each one equal to its formula in the final coins. *)
Lemma set_solves coin l j t : causal formula -> pairwise earlier l -> (j < n I)%N -> (j, t) \in l ->
  set_all coin l j t = formula (set_all coin l) j t.
Proof.
move=> reads_earlier + jn; elim: l coin => // a l IH coin /andP[/allP first sorted].
rewrite inE => /orP[/eqP same|]; last exact: IH.
rewrite -same in first *; transitivity (formula coin j t).
  by rewrite /= set_others /set_coin ?eqxx //; apply/negP => /first; rewrite /earlier /=; lia.
apply: reads_earlier => // i u sooner; rewrite set_others //; apply/negP; rewrite inE.
by case/orP => [/eqP[]|/first]; move: sooner; rewrite /earlier /=; lia.
Qed.
End Setting.

(** The tuned coins solve their equations. *)
Lemma tune_solves last x formula j t : causal formula -> (j < n I)%N -> (0 < t <= last)%N ->
  tune I last x formula j t = if x j t == 0 then 0 else formula (tune I last x formula) j t.
Proof.
move=> reads_earlier jn range.
apply: (@set_solves (fun coin j t => if x j t == 0 then 0 else formula coin j t)) => //.
- by move=> coin coin' i u i_n same; rewrite (reads_earlier coin coin').
- exact: schedule_sorted.
- by apply/allpairsP; exists (t, j); rewrite mem_times mem_options.
Qed.

(** After the horizon they are 0. *)
Lemma tune_after last x formula j t : (last < t)%N -> tune I last x formula j t = 0.
Proof.
move=> late; apply: (@set_others (fun coin j t => if x j t == 0 then 0 else formula coin j t)).
by apply/allpairsP => -[[u i] [+ _ [_ same]]]; rewrite mem_times /=; lia.
Qed.

(** * f and g are causal *)

Hypothesis valid_I : valid I.

(** The run up to time t reads no later coin. *)
Lemma run_coins how coin coin' E t F : (forall i u, (u <= t)%N -> coin i u = coin' i u) ->
  run I (rounding I how coin) E t F = run I (rounding I how coin') E t F.
Proof.
elim: t F => // t IH F same; rewrite !runS IH => [|i u ut]; last exact/same/leqW.
apply: (mean_eq (lawful_run valid_I (legal_rounding _ _ _) _ _)) => s; rewrite !step_toss.
by case: ifP => // _; apply: flips_eq_in => i _; rewrite same.
Qed.

(** So a mean over the state as t begins reads only coins of earlier times. *)
Lemma mean_at_coins how coin coin' j t G : same_before j t coin coin' ->
  mean_at I (rounding I how coin) t G = mean_at I (rounding I how coin') t G.
Proof.
move=> same; apply: (mean_eq (lawful_expiries valid_I _)) => E; case: t same => // t same.
by apply: run_coins => i u ut; apply: same; rewrite /earlier /= ltnS ut.
Qed.

(** f is such a mean. *)
Lemma f_causal how : causal (f I how).
Proof. by move=> coin coin' j t _ same; rewrite /f (mean_at_coins _ same). Qed.

(** g also reads the coins of the earlier offers, which in index order are set before. *)
Lemma g_causal : causal (g I (attenuated_rules I)).
Proof.
move=> coin coin' j t jn same; rewrite /g (mean_at_coins _ same).
apply: (at_eq valid_I (legal_rounding _ _ _)) => E s; congr (_ * _); apply: flips_eq_in => i.
rewrite mem_filter /before /= => /andP[_];
  rewrite -{1}[j](nth_iota 0%N 0%N jn) index_uniq ?size_iota ?iota_uniq //.
by rewrite take_iota mem_iota => ij; rewrite same // /earlier /=; lia.
Qed.

End Tuning.
