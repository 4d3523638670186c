(** What a valid instance gives: lawful services and expiries, and the use of independence. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Sums Lotteries.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

(** Two lists of expiries agree up to time t if nothing seen by then tells them apart. A quantity
    is known at t if it is the same for any two such lists. *)
Definition agree t (E E' : seq nat) :=
  forall j, minn (nth 0%N E j) t.+1 = minn (nth 0%N E' j) t.+1.
Definition known_at A t (g : seq nat -> A) := forall E E', agree t E E' -> g E = g E'.

(** The same expiries, except that j outlives time [last]. *)
Definition keep j last (E : seq nat) := set_nth 0%N E j last.+1.

(** What agrees up to t agrees earlier, and has the same options alive at t. *)
Lemma agree_earlier t u E E' : (u <= t)%N -> agree t E E' -> agree u E E'.
Proof. by move=> ut same j; have := same j; lia. Qed.

Lemma agree_alive t E E' j : agree t E E' -> alive E t j = alive E' t j.
Proof. by move/(_ j); rewrite /alive; lia. Qed.

(** Keeping j alive keeps it alive, and changes no other option. *)
Lemma alive_keep j last E t : (t <= last)%N -> alive (keep j last E) t j.
Proof. by rewrite /alive nth_set_nth /= eqxx. Qed.

Lemma alive_keep_other i j last E t : i != j -> alive (keep j last E) t i = alive E t i.
Proof. by move=> /negbTE ij; rewrite /alive nth_set_nth /= ij. Qed.

Section Instances.
Variables (R : realFieldType) (I : instance R).
Notation p j := (survival (I j)).

(** The options are 0, ..., n - 1. *)
Lemma mem_options j : (j \in options I) = (j < n I)%N.
Proof. by rewrite mem_iota. Qed.

(** What is seen shows who is alive, and is the same for expiries that agree. *)
Lemma alive_seen E t j : (j < n I)%N -> alive (seen I E t) t j = alive E t j.
Proof. by move=> jn; rewrite /alive (nth_mkseq 0%N _ jn); lia. Qed.

Lemma available_seen E t L j : available I (seen I E t) t L j = available I E t L j.
Proof. by rewrite /available; case: ltnP => // /alive_seen->. Qed.

Lemma agree_seen t E E' : agree t E E' -> seen I E t = seen I E' t.
Proof. by move=> same; apply: eq_map. Qed.

(** What fits still fits when made lighter. *)
Lemma fits_le a b : a <= b -> fits I b -> fits I a.
Proof. by rewrite /fits; case: capacity => // W; apply: le_trans. Qed.

(** The mean over one expiry, written out. *)
Lemma expiryE last j h :
  expiry I last j h = p j last * h last.+1 + \sum_(e <- times last) (p j e.-1 - p j e) * h e.
Proof. by rewrite /expiry drawE big_cons big_map. Qed.

Hypothesis valid_I : valid I.

(** The filler past the end of the list is valid too, which spares a premise everywhere. *)
Lemma valid_at j : valid_option (I j).
Proof.
case: (ltnP j (n I)) => [|past]; first exact: valid_I.1.
by rewrite /option_at nth_default //; split; rewrite /= ?addr0 ?ler01 ?lexx.
Qed.

(** Weights are not negative. *)
Lemma weight_ge0 j : 0 <= weight (I j).
Proof. by case: (valid_at j). Qed.

(** * Services *)

(** A service time is a lottery. *)
Lemma lawful_service j : lawful (draw (service (I j))).
Proof.
by case: (valid_at j) => /allP rows; rewrite sumE => total *;
  apply: lawful_draw => // row /rows/andP[].
Qed.

(** Pr(S_j > t) is a probability that falls from 1 at t = 0 to 0 at the longest service. *)
Lemma service_tail_chance j t : chance (service_tail I j t).
Proof. by apply: (mean_chance (lawful_service j)) => s; apply: chance_bool. Qed.

Lemma service_tail_falls j t u : (u <= t)%N -> service_tail I j t <= service_tail I j u.
Proof. by move=> ut; apply: (mean_le (lawful_service j)) => s; rewrite ler_nat; lia. Qed.

Lemma service_tail0 j : service_tail I j 0 = 1.
Proof.
rewrite -[RHS](mean_const (lawful_service j)); apply: draw_eq_in => row.
by case: (valid_at j) => /allP rows _ _ _ _ /rows/andP[->].
Qed.

Lemma service_tail_longest j : (j < n I)%N -> service_tail I j (longest_service I) = 0.
Proof.
move=> jn; rewrite -[RHS](mean_const (lawful_service j)); apply: draw_eq_in => row listed.
suff short : (row.1 <= longest_service I)%N by rewrite ltnNge short.
apply: leq_trans (largest_ge (map_f fst listed)) (largest_ge _).
by apply/mapP; exists j; rewrite ?mem_options.
Qed.

(** * Rewards are not negative *)

(** The value at any time is one of those listed, so it is not negative. *)
Lemma value_at_ge0 j t : 0 <= value_at I j t.
Proof.
case: (valid_at j) => _ _ _ /allP ge0 _; apply: ge0; rewrite /value_at.
have := mem_last (first_value (I j)) [seq row.2 | row <- value_from (I j) & (row.1 <= t)%N].
rewrite !inE => /orP[->//|/mapP[row]]; rewrite mem_filter => /andP[_ listed] ->.
by rewrite map_f ?orbT.
Qed.

(** Nor is the reward, which is the value times a probability. *)
Lemma reward_ge0 j t : 0 <= reward I j t.
Proof.
apply: mulr_ge0; first exact: value_at_ge0.
by case: deadline => // D; apply: (mean_at_least (lawful_service j)).
Qed.

(** * Expiries *)

(** p_j is not negative, and falls from 1. *)
Lemma survival0 j : p j 0 = 1.
Proof. by case: (valid_at j) => _ _ []. Qed.

Lemma survival_ge0 j t : 0 <= p j t.
Proof.
by case: (valid_at j) => _ _ [start falls]; case: t => [|t]; [rewrite start|case/andP: (falls t)].
Qed.

Lemma survival_falls j t u : (u <= t)%N -> p j t <= p j u.
Proof.
move/subnK<-; elim: (t - u)%N => // k; apply: le_trans.
by case: (valid_at j) => _ _ [_ /(_ (k + u)%N) /andP[]].
Qed.

Lemma survival_chance j t : chance (p j t).
Proof. by split; rewrite ?survival_ge0 // subr_ge0 -(survival0 j) survival_falls. Qed.

(** The probabilities of one expiry telescope to 1, so it is a lottery. *)
Lemma lawful_expiry last j : lawful (expiry I last j).
Proof.
apply: lawful_draw => [row|].
  rewrite inE => /orP[/eqP->|/mapP[e _ ->]] /=; first exact: survival_ge0.
  by rewrite subr_ge0 survival_falls // leq_pred.
rewrite big_cons big_map /=; elim: last => [|k <-]; first by rewrite big_nil survival0 addr0.
by rewrite sum_timesS /=; ring.
Qed.

(** So are all the expiries together. *)
Lemma lawful_expiries last : lawful (expiries I last).
Proof. exact: (lawful_independent (lawful_expiry last)). Qed.

(** For what is known at t, it does not matter how far past t the expiries are drawn. *)
Lemma expiries_horizon t last g :
  (t <= last)%N -> known_at t g -> expiries I last g = expiries I t g.
Proof.
move=> /subnK<- known; elim: (last - t)%N => // d <-; rewrite addSn.
have {known} : known_at (d + t) g by move=> E E' /(agree_earlier (leq_addl d t)) /known.
move: (d + t)%N => k; rewrite /expiries; elim: (options I) g => //= j l IH g known.
have others e : known_at k (fun E => g (e :: E)) by move=> E E' same; apply: known => -[|i] /=.
rewrite (mean_eq (lawful_expiry _ _) (fun e => IH _ (others e))) !expiryE sum_timesS /=.
rewrite (@mean_eq _ _ _ (lawful_independent (lawful_expiry k) l) _ (fun E => g (k.+1 :: E))).
  by set late := independent _ _; algebra.
by move=> E; apply: known => -[|i] //=; lia.
Qed.

(** The expiries as drawn have the right law: Pr(E_j > t) = p_j(t). *)
Lemma expiry_tail last j t : (t <= last)%N -> expiry I last j (fun e => (t < e)%N%:R) = p j t.
Proof.
move/subnK<-; elim: (last - t)%N => [|d <-]; rewrite !expiryE ?addSn.
  rewrite add0n ltnSn mulr1 big1_seq ?addr0 // => e; rewrite mem_times ltnNge => /and3P[_ _].
  by rewrite leqNgt => /negbTE->; rewrite mulr0.
by rewrite sum_timesS !ltnS leq_addl (leqW (leq_addl d t)) /=; algebra.
Qed.

(** Conditioning on a living option. If g is known at t and vanishes when j has expired, its mean
    is p_j(t) times its mean with j kept alive. This is the one use of independence. *)
Lemma given_alive j t last g : (j < n I)%N -> (t <= last)%N -> known_at t g ->
  (forall E, ~~ alive E t j -> g E = 0) ->
  expiries I last g = p j t * expiries I last (fun E => g (keep j last E)).
Proof.
move=> jn tl known vanishes; rewrite -(expiry_tail j tl).
have := @independent_product _ _ (lawful_expiry last) (options I) j last.+1 (fun e => (t < e)%N%:R)
  g.
rewrite size_iota nth_iota // => <- //; apply: (mean_eq (lawful_expiries last)) => E.
case: ltnP => tE; last by rewrite mul0r vanishes // -leqNgt.
by rewrite mul1r; apply: known => i; rewrite nth_set_nth /=; case: eqP => // ->; lia.
Qed.

End Instances.
