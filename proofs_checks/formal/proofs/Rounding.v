(** One step of a policy that rounds, with any rules and any coins; and f, g and the chances of
    being considered and selected, as means over the state. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Flips.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** j has been neither selected nor dropped. *)
Definition waiting (s : state (seq nat)) j := ~~ used (started s) j && (j \notin memory s).

(** A sum or product over a list splits off its last term. *)
Lemma big_rcons A (unit : A) (op : Monoid.law unit) (l : seq nat) j (F : nat -> A) :
  \big[op/unit]_(i <- rcons l j) F i = op (\big[op/unit]_(i <- l) F i) (F j).
Proof. by rewrite -cats1 big_cat big_seq1. Qed.

(** The rules offer each option once at each time. *)
Definition offers_all R (I : instance R) how := forall t, perm_eq (order how t) (options I).

Section Rounding.
Variables (R : realFieldType) (I : instance R) (how : rules) (coin : nat -> nat -> R).
Notation P := (rounding I how coin).
Notation c j t := (clip (coin j t)).
Notation mean_at := (mean_at I P).
Implicit Type s : state (seq nat).

(** The coins of one time, flipped for all options whether they are in the pool or not. *)
Definition toss t := flips (fun j => c j t) (order how t).

(** Flipping clipped coins is a lottery, for any list of options *)
Lemma lawful_coins t l : lawful (flips (fun j => c j t) l).
Proof. by apply: lawful_flips => j; apply: clip_chance. Qed.

(** and so for the offers of one time. *)
Lemma lawful_toss t : lawful (toss t).
Proof. exact: lawful_coins. Qed.

(** Rounding is a policy. *)
Lemma legal_rounding : legal P.
Proof. by move=> t E L m; apply: (lawful_then (lawful_coins _ _)) => C; apply: lawful_sure. Qed.

(** j is in the pool; and it is eligible if it is also released and fits. *)
Definition pooled E t s j := [&& (j < n I)%N, alive E t j & waiting s j].
Definition eligible E t s j := pooled E t s j && allowed I t (started s) j.

(** This is the pool of the policy's definition, *)
Lemma in_poolE E t s j : (j < n I)%N -> in_pool E t (started s) (memory s) j = pooled E t s j.
Proof. by rewrite /pooled => ->. Qed.

(** which the policy can tell from the expiries that it has seen. *)
Lemma in_pool_seen E t s j : in_pool (seen I E t) t (started s) (memory s) j = pooled E t s j.
Proof.
rewrite /in_pool /pooled; case: ltnP => [jn|past]; first by rewrite alive_seen.
by rewrite /alive nth_default // size_map size_iota.
Qed.

(** An eligible option can be started. *)
Lemma eligible_available E t s j : eligible E t s j -> available I E t (started s) j.
Proof. by rewrite /available => /andP[/and3P[-> -> /andP[-> _]]]. Qed.

(** * What follows a toss *)

(** The first eligible option with heads is started. *)
Definition winner E t s heads := ohead (filter (eligible E t s) heads).
Definition dropped_after E t s heads :=
  if reconsider how then memory s else filter (pooled E t s) heads ++ memory s.
Definition after_toss E t s heads : lottery R (state (seq nat)) := fun F =>
  let dropped := dropped_after E t s heads in
  if winner E t s heads is Some j
  then draw (service (I j)) (fun d => F (State (t + d) ((j, t) :: started s) dropped))
  else F (State (free_at s) (started s) dropped).

(** The winner is eligible, and showed heads. *)
Lemma winner_eligible E t s heads j :
  winner E t s heads = Some j -> eligible E t s j && (j \in heads).
Proof. by rewrite /winner -mem_filter; case: filter => //= i l [->]; rewrite mem_head. Qed.

(** The policy's choice, in these terms. *)
Lemma choose_toss E t s F : @choose _ P t (seen I E t) (started s) (memory s) F =
  toss t (fun heads => F (winner E t s heads, dropped_after E t s heads)).
Proof.
rewrite /= /consider (eq_filter (in_pool_seen E t s)) flips_filter.
apply: (mean_eq (lawful_toss t)) => heads; rewrite -filter_predI; congr (F (ohead _, _)).
by apply: eq_filter => j; rewrite /= andbC.
Qed.

(** A step is a toss and what follows it, if the DM is free. *)
Lemma step_toss E t s F :
  step I P E t s F = if free t s then toss t (fun heads => after_toss E t s heads F) else F s.
Proof.
rewrite /step choose_toss; case: ifP => // _; apply: (mean_eq (lawful_toss t)) => heads.
rewrite /follow /after_toss /=; case won: winner => [j|] //.
by case/andP: (winner_eligible won) => /eligible_available->.
Qed.

(** * Reaching an offer *)

(** Given the state, the probability that the DM is free and takes none of the offers in l. *)
Definition reached E t s (l : seq nat) : R :=
  (free t s)%:R * \prod_(i <- l) (1 - (eligible E t s i)%:R * c i t).

(** It is a probability. *)
Lemma reached_chance E t s l : chance (reached E t s l).
Proof.
apply: (chanceM (chance_bool _)); apply: chance_prod => i.
exact/chanceC/(chanceM (chance_bool _))/clip_chance.
Qed.

(** The first offer is reached if the DM is free, *)
Lemma reached_nil E t s : reached E t s [::] = (free t s)%:R.
Proof. by rewrite /reached big_nil mulr1. Qed.

(** and no offer is reached otherwise. *)
Lemma reached_le_free E t s l : reached E t s l <= (free t s)%:R.
Proof.
rewrite /reached mulrC chance_shrinks //; apply: chance_prod => i.
exact/chanceC/(chanceM (chance_bool _))/clip_chance.
Qed.

(** It looks at no future, and at no expiry outside l. *)
Lemma pooled_known t s j : known_at t (fun E => pooled E t s j).
Proof. by move=> E E' same; rewrite /pooled (agree_alive _ same). Qed.

Lemma reached_known t s l : known_at t (fun E => reached E t s l).
Proof.
by move=> E E' same; congr (_ * _); apply: eq_bigr => i _;
  rewrite /eligible (pooled_known _ _ same).
Qed.

Lemma pooled_keep E t s i j last : i != j -> pooled (keep j last E) t s i = pooled E t s i.
Proof. by move=> other; rewrite /pooled alive_keep_other. Qed.

Lemma reached_keep E t s l j last : j \notin l -> reached (keep j last E) t s l = reached E t s l.
Proof.
move=> outside; congr (_ * _); apply: eq_big_seq => i il.
by rewrite /eligible pooled_keep //; apply: contraNneq outside => <-.
Qed.

(** * The order of the offers *)

Hypotheses (valid_I : valid I) (all_offered : offers_all I how).

(** No option is offered twice at one time. *)
Lemma order_uniq t : uniq (order how t).
Proof. by rewrite (perm_uniq (all_offered t)) iota_uniq. Qed.

(** The offers are exactly the options. *)
Lemma mem_order t j : (j \in order how t) = (j < n I)%N.
Proof. by rewrite (perm_mem (all_offered t)) mem_options. Qed.

(** The offers before j are other options. *)
Lemma before_options t j i : i \in before how t j -> (i < n I)%N.
Proof. by move/mem_take; rewrite mem_order. Qed.

Lemma before_others t j : j \notin before how t j.
Proof.
by rewrite /before; elim: (order how t) => //= i l; case: eqVneq => // /negbTE;
  rewrite inE eq_sym => ->.
Qed.

(** Induction along the offers of one time. *)
Lemma offers_ind t (holds : seq nat -> Prop) : holds [::] ->
  (forall j, (j < n I)%N -> holds (before how t j) -> holds (rcons (before how t j) j)) ->
  forall m, holds (take m (order how t)).
Proof.
move=> start next; elim=> [|m IH]; first by rewrite take0.
case: (ltnP m (size (order how t))) => [inside|past];
  last by rewrite !take_oversize // 1?ltnW in IH *.
have := next (nth 0%N (order how t) m); rewrite /before index_uniq ?order_uniq // -take_nth //.
by apply; rewrite // -(mem_order t) mem_nth.
Qed.

(** A sum over the first offers is at most the sum over all options. *)
Lemma sum_offers_le t m (F : nat -> R) : (forall j, (j < n I)%N -> 0 <= F j) ->
  \sum_(j <- take m (order how t)) F j <= \sum_(j <- options I) F j.
Proof.
move=> F0; rewrite -(perm_big _ (all_offered t)) -{2}(cat_take_drop m (order how t)) big_cat /=
  lerDl.
by apply: sum_in_ge0 => j /mem_drop; rewrite mem_order; apply: F0.
Qed.

(** * The probabilities of the paper *)

Notation at_eq := (at_eq valid_I legal_rounding).
Notation at_le := (at_le valid_I legal_rounding).
Notation atZ := (atZ valid_I legal_rounding).

(** j wins the toss if it is eligible, shows heads, and its offer is reached. *)
Lemma toss_winner E t s j : (j < n I)%N ->
  (free t s)%:R * toss t (fun heads => (winner E t s heads == Some j)%:R) =
  c j t * ((eligible E t s j)%:R * reached E t s (before how t j)).
Proof.
move=> jn; rewrite /toss flips_first ?order_uniq ?mem_order ?jn // => [|i]; last exact: clip_chance.
by rewrite /reached /before /=; algebra.
Qed.

(** j shows heads with the probability of its coin. *)
Lemma toss_heads t j : (j < n I)%N -> toss t (fun heads => (j \in heads)%:R) = c j t.
Proof.
by move=> jn; rewrite /toss flips_heads ?order_uniq ?mem_order ?jn ?mul1r // => i;
  apply: clip_chance.
Qed.

(** So j starts with its coin, times the chance that it is eligible and reached: given the state, *)
Lemma picks_rounding E t s j : (j < n I)%N ->
  @picks _ I P j t E s = c j t * ((eligible E t s j)%:R * reached E t s (before how t j)).
Proof.
move=> jn; rewrite /picks choose_toss indicator_and mulrAC toss_winner //.
by case: (boolP (eligible E t s j)) => [/eligible_available->|_] /=; ring.
Qed.

(** and on average. *)
Lemma selected_rounding j t : (j < n I)%N -> (0 < t)%N -> selected I P j t =
  c j t * mean_at t (fun E s => (eligible E t s j)%:R * reached E t s (before how t j)).
Proof.
move=> jn t0; rewrite (selectedE valid_I legal_rounding) // -atZ.
by apply: at_eq => E s; apply: picks_rounding.
Qed.

(** An offer is missed only if the DM is busy, or takes an earlier one. *)
Lemma missed E t s m : let l := take m (order how t) in
  1 - reached E t s l = 1 - (free t s)%:R + \sum_(i <- l) @picks _ I P i t E s.
Proof.
rewrite /=; pattern (take m (order how t)); apply: offers_ind => [|j jn IH].
  by rewrite reached_nil big_nil addr0.
by rewrite big_rcons /= addrA -IH picks_rounding // /reached big_rcons /=; algebra.
Qed.

(** Pr(j in the pool and the DM free at t). It is p_j(t) f_{j,t}. *)
Definition chance_ready j t := mean_at t (fun E s => (pooled E t s j)%:R * (free t s)%:R).

(** It is not negative. *)
Lemma chance_ready_ge0 j t : 0 <= chance_ready j t.
Proof. by apply: (at_ge0 valid_I legal_rounding) => E s; apply: mulr_ge0. Qed.

(** j is ready if it is in the pool and the DM is free. *)
Lemma readyE E t s j : (j < n I)%N -> (ready E t s j)%:R = (pooled E t s j)%:R * (free t s)%:R :> R.
Proof. by move=> jn; rewrite /ready /pooled jn andbC indicator_and. Qed.

(** f is that probability over p_j(t). *)
Lemma fE j t : (j < n I)%N -> f I how coin j t = chance_ready j t / survival (I j) t.
Proof. by move=> jn; congr (_ / _); apply: at_eq => E s; apply: readyE. Qed.

(** g is the probability that j is in the pool and its offer is reached. *)
Lemma gE j t : (j < n I)%N ->
  g I how coin j t = mean_at t (fun E s => (pooled E t s j)%:R * reached E t s (before how t j)).
Proof.
move=> jn; apply: at_eq => E s; rewrite readyE // -mulrA; congr (_ * (_ * _)).
rewrite /consider flips_none => [|i]; last exact: clip_chance.
rewrite big_filter big_mkcond; apply: eq_big_seq => i /before_options i_n.
by rewrite /eligible in_poolE //; case: pooled; rewrite ?mul0r ?subr0.
Qed.

(** It is not negative. *)
Lemma g_ge0 j t : (j < n I)%N -> 0 <= g I how coin j t.
Proof.
move=> jn; rewrite gE //; apply: (at_ge0 valid_I legal_rounding) => E s.
exact/mulr_ge0/chance_ge0/reached_chance.
Qed.

(** j is considered if it is ready and shows heads. *)
Lemma consideredE j t : (j < n I)%N -> considered I how coin j t = c j t * chance_ready j t.
Proof.
move=> jn; rewrite -atZ; apply: at_eq => E s; rewrite /consider flips_heads => [|i|]; first last.
- exact/filter_uniq/order_uniq.
- exact: clip_chance.
by rewrite mem_filter mem_order jn andbT in_poolE // mulrA mulrC [X in _ * X]mulrC.
Qed.

(** It is selected at most when its offer is reached and it shows heads, *)
Lemma selected_le_g j t : (j < n I)%N -> (0 < t)%N -> selected I P j t <= c j t * g I how coin j t.
Proof.
move=> jn t0; rewrite selected_rounding // gE //; apply: (ler_wpM2l (clip_ge0 _)).
apply: at_le => E s; apply: ler_wpM2r; first exact/chance_ge0/reached_chance.
by rewrite indicator_and mulrC chance_shrinks //; apply: chance_bool.
Qed.

(** and so at most when it is considered. *)
Lemma selected_le_considered j t : (j < n I)%N -> (0 < t)%N ->
  selected I P j t <= considered I how coin j t.
Proof.
move=> jn t0; apply: le_trans (selected_le_g jn t0) _; rewrite consideredE // gE //.
by apply: (ler_wpM2l (clip_ge0 _)); apply: at_le => E s; apply/ler_wpM2l/reached_le_free.
Qed.

(** The first bound is exact, if j is released and there is no capacity. *)
Lemma selected_eq_g j t : (j < n I)%N -> (0 < t)%N -> capacity I = None -> (release (I j) <= t)%N ->
  selected I P j t = c j t * g I how coin j t.
Proof.
move=> jn t0 uncapped released; rewrite selected_rounding // gE //; congr (_ * _).
by apply: at_eq => E s; rewrite /eligible /allowed /fits uncapped released !andbT.
Qed.

(** With a coin of 0 it is never selected. *)
Lemma selected_no_coin j t : (j < n I)%N -> (0 < t)%N -> coin j t = 0 -> selected I P j t = 0.
Proof. by move=> jn t0 none; rewrite selected_rounding // none clip0 mul0r. Qed.

End Rounding.
Arguments legal_rounding {R} I how coin.
