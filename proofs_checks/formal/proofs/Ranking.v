(** Lemma 3.4, for any coins that consider each option with a probability between a share of x/2
    and x/2. Nothing is conditioned on a history, and no two options need be independent. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Statements Sums Lotteries Instances Runs Feasible.
From SSX Require Import Flips Rounding Pool Halves Inequalities.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Ranking.
Variables (R : realFieldType) (I : instance R) (coin : nat -> nat -> R).
Notation how := (algorithm1_rules I).
Notation P := (rounding I how coin).
Notation c j t := (clip (coin j t)).
Notation p j := (survival (I j)).
Notation considered := (considered I how coin).
Hypothesis valid_I : valid I.
Let legal_P := legal_rounding I how coin.

(** The ranking lists each option once. *)
Lemma ranking_offers_all : offers_all I how.
Proof. by move=> t; apply/permPl/perm_sort. Qed.
Let all_offered := ranking_offers_all.

(** Rewards fall along it. *)
Lemma ranking_sorted t : sorted (fun i j => reward I j t <= reward I i t) (highest_reward I t).
Proof. by apply: sort_sorted => i j; apply: le_total. Qed.

(** Each rival i takes the DM from j with probability at most its coin times p_i(t), whatever the
    other rivals do. *)
Lemma rivals_bound j t l : uniq (j :: l) -> {in l, forall i, i < n I}%N ->
  chance_ready I how coin j t * \prod_(i <- l) (1 - c i t * p i t) <=
  mean_at I P t (fun E s => (pooled I E t s j)%:R * reached I coin E t s l).
Proof.
elim: l => [_ _|i l IH].
  by rewrite big_nil mulr1; apply: (at_le valid_I legal_P) => E s; rewrite reached_nil.
rewrite /= inE negb_or => /and3P[/andP[other j_out] i_out once] listed.
pose G E s := (pooled I E t s j)%:R * reached I coin E t s l.
have G0 E s : 0 <= G E s by apply/mulr_ge0/chance_ge0/reached_chance.
have {}IH : chance_ready I how coin j t * \prod_(i <- l) (1 - c i t * p i t) <= mean_at I P t G.
  by apply: IH => [|k kl]; rewrite /= ?j_out // listed // inE kl orbT.
have rival : mean_at I P t (fun E s => (pooled I E t s i)%:R * G E s) <= p i t * mean_at I P t G.
  apply: negative_correlation => // [|s E E' same|E s]; first exact/listed/mem_head.
    by rewrite /G (pooled_known _ _ _ same) (reached_known _ _ _ _ same).
  by rewrite /G pooled_keep // reached_keep.
rewrite big_cons mulrCA.
apply: le_trans (ler_wpM2l (chanceM (clip_chance _) (survival_chance valid_I i t)).2 IH) _.
rewrite mulrBl mul1r -mulrA; apply: le_trans (lerB (lexx _) (ler_wpM2l (clip_ge0 _) rival)) _.
rewrite -(atZ valid_I legal_P) -(atB valid_I legal_P); apply: (at_le valid_I legal_P) => E s.
apply: (le_by_gap (c i t * (pooled I E t s i)%:R * (~~ allowed I t (started s) i)%:R * G E s)).
  by rewrite /G /reached big_cons [eligible _ _ _ _ i]/eligible (indicator_and _ (pooled I E t s i))
    indicator_not /=; algebra.
by rewrite mulr_ge0 // !mulr_ge0 ?clip_ge0.
Qed.

Hypothesis uncapped : capacity I = None.

(** So a considered option is selected with at least the product of the other probabilities. *)
Lemma selected_ge_product j t : (j < n I)%N -> (0 < t)%N -> (release (I j) <= t)%N ->
  considered j t * \prod_(i <- before how t j) (1 - c i t * p i t) <= selected I P j t.
Proof.
move=> jn t0 released; rewrite selected_eq_g // consideredE // gE // -mulrA.
apply/(ler_wpM2l (clip_ge0 _))/rivals_bound => [|i]; last exact: before_options.
by rewrite /= before_others take_uniq // (order_uniq all_offered).
Qed.

Variables (last : nat) (x : nat -> nat -> R) (share : R) (t : nat).
Hypotheses (feas : feasible I last x) (share_ge0 : 0 <= share) (t_range : (0 < t <= last)%N).
Hypothesis at_most_half : forall j u, (j < n I)%N -> (0 < u <= last)%N ->
  considered j u <= x j u / 2.
Hypothesis at_least_share : forall j, (j < n I)%N -> share * (x j t / 2) <= considered j t.
Notation X := (offered I x t).
Let x0 j : (j < n I)%N -> 0 <= x j t. Proof. by move=> jn; apply: (x_ge0 feas). Qed.
Let X0 : 0 <= X. Proof. exact: offered_ge0 feas _ t_range. Qed.

(** The part z_j of X that is offered to j. *)
Let z j := x j t / X.

(** No entry exceeds X. *)
Lemma x_le_offered j : (j < n I)%N -> x j t <= X.
Proof.
by rewrite -mem_options; apply: (@term_le_sum _ _ (x^~ t)) => i; rewrite mem_options => /x0.
Qed.

(** An entry is its part of X, even if X is 0. *)
Lemma x_part j : (j < n I)%N -> x j t = z j * X.
Proof.
move=> jn; have [none|/divfK->//] := eqVneq X 0.
by apply/le_anti; rewrite none mulr0 x0 // -none x_le_offered.
Qed.

(** Since 2 f >= X, a rival takes the DM with probability at most its part. *)
Lemma rival_le_part i : (i < n I)%N -> 0 < X -> c i t * p i t <= z i.
Proof.
move=> i_n positive; rewrite ler_pdivlMr // -(@ler_pM2r _ 2^-1) ?invr_gt0 ?ltr0n //.
apply: le_trans (at_most_half i_n t_range);
  rewrite consideredE // -!mulrA ler_wpM2l ?clip_ge0 // mulrA.
apply: le_trans (ready_ge_half valid_I all_offered feas at_most_half t_range i_n).
by apply: ler_half; rewrite lerDr x0.
Qed.

(** So j is selected with its share of x/2, times the product of 1 - z_i over the rivals above
    it. *)
Lemma selected_ge_parts j : (j < n I)%N ->
  share * (x j t / 2) * \prod_(i <- before how t j) (1 - z i) <= selected I P j t.
Proof.
move=> jn; have /andP[t0 _] := t_range.
have [->|nonzero] := eqVneq (x j t) 0; first by rewrite mul0r mulr0 mul0r selected_ge0.
have /and3P[released _ _] : has_variable I j t by apply: contraNT nonzero =>
  /(x_absent feas jn t_range)->.
have positive : 0 < X by apply: lt_le_trans (x_le_offered jn); rewrite lt0r nonzero x0.
have factors i : i \in before how t j -> 0 <= 1 - z i <= 1 - c i t * p i t.
  move/(before_options all_offered) => i_n.
  by rewrite subr_ge0 ratio_le1 ?x0 ?x_le_offered //= lerB // rival_le_part.
apply: le_trans (selected_ge_product jn t0 released); rewrite !big_seq; apply: ler_pM.
- by rewrite mulr_ge0 // divr_ge0 // x0.
- by apply: prodr_ge0 => i /factors/andP[].
- exact: at_least_share.
- exact: ler_prod.
Qed.

(** The m options that rank highest. *)
Notation top m := (take m (order how t)).

(** Over a top segment these bounds telescope, *)
Lemma top_telescopes m :
  share * (X / 2) * (1 - \prod_(i <- top m) (1 - z i)) <= \sum_(j <- top m) selected I P j t.
Proof.
pattern (top m); apply: (offers_ind all_offered) => [|j jn IH].
  by rewrite !big_nil subrr mulr0.
rewrite !big_rcons /=; apply: le_trans (lerD IH (selected_ge_parts jn)).
by rewrite (x_part jn); apply: (le_by_gap 0) => //; algebra.
Qed.

(** so the segment gets (1 - 1/e)/2 of its x. *)
Lemma top_selected k m : share * ((1 - 1 / nearly_e R k) / 2) * (\sum_(j <- top m) x j t) <=
  \sum_(j <- top m) selected I P j t.
Proof.
apply: le_trans (top_telescopes m).
have listed j : j \in top m -> (j < n I)%N by move/mem_take; rewrite (mem_order all_offered).
have -> : \sum_(j <- top m) x j t = (\sum_(j <- top m) z j) * X.
  by rewrite mulr_suml; apply: eq_big_seq => j /listed/x_part.
apply: le_trans (ler_wpM2l _ (@saturation _ k (top m) z _ _)).
- by apply: (le_by_gap 0) => //; algebra.
- by rewrite mulr_ge0 // divr_ge0.
- by move=> j /listed jn; rewrite divr_ge0 ?x0.
rewrite -mulr_suml ratio_le1 ?(sum_offers_le all_offered) //.
by apply: sum_in_ge0 => j /listed/x0.
Qed.

(** Rewards fall along the ranking, so summation by parts gives the lemma. *)
Lemma ranking_earns :
  meets_guarantee (objective_at I (selected I P) t) (share * objective_at I x t).
Proof.
move=> k; rewrite mulrA [_ * share]mulrC !objective_atE; have := top_selected k.
move: (share * _) => ratio tops; rewrite -subr_ge0 mulr_sumr -sumrB -(perm_big _ (all_offered t)).
under eq_bigr do rewrite mulrCA -mulrBr.
apply: by_parts (ranking_sorted t) _ => [j|m]; first exact: reward_ge0.
by rewrite sumrB -mulr_sumr subr_ge0 tops.
Qed.

End Ranking.
