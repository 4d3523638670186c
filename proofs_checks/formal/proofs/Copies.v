(** The options that a rounding policy starts are fewer than independent copies of them would be.
    This takes the place of the independence that Section 3.4's Chernoff bound needs. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Sums Lotteries Instances Runs Flips Rounding.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Coins.
Variable R : realFieldType.
Implicit Types (a b c : nat -> R) (F G : seq nat -> R).

(** F can only grow when options are added. *)
Definition increasing F := forall A B, {subset A <= B} -> F A <= F B.

(** It stays so if one option is always there. *)
Lemma increasing_cons F j : increasing F -> increasing (fun A => F (j :: A)).
Proof.
by move=> grows A B AB; apply: grows => i; rewrite !inE => /orP[->|/AB->]; rewrite ?orbT.
Qed.

(** The coins of the list l are probabilities. *)
Definition chances a (l : seq nat) := {in l, forall i, chance (a i)}.

(** Then so are the first coin and the others, *)
Lemma chances_cons a j l : chances a (j :: l) -> chance (a j) /\ chances a l.
Proof. by move=> all01; split=> [|i il]; apply: all01; rewrite inE ?eqxx ?il ?orbT. Qed.

(** and flipping them is a lottery. *)
Lemma lawful_chances a l : chances a l -> lawful (flips a l).
Proof.
move=> all01; have same F : flips a l F = flips (fun i => clip (a i)) l F.
  by apply: flips_eq_in => i /all01 a01; rewrite clip_id ?(chance_ge0 a01) ?(chance_le1 a01).
have [constant linear monotone] := lawful_flips (fun i => clip_chance (a i)) l.
by split=> *; rewrite !same; [apply: constant|apply: linear|apply: monotone].
Qed.

(** The heads are always some of the options of the list, in its order. *)
Lemma flips_eq_on a l F G : (forall C, subseq C l -> F C = G C) -> flips a l F = flips a l G.
Proof.
elim: l F G => [|j l IH] F G same; first exact: same.
rewrite !flips_cons; congr (_ * _ + _ * _); apply: IH => C Cl; apply: same;
  first by rewrite /= eqxx.
exact: subseq_trans (subseq_cons l j).
Qed.

(** The mean of a sum over the heads. *)
Lemma flips_sum a l (w : nat -> R) : chances a l ->
  flips a l (fun C => \sum_(i <- C) w i) = \sum_(i <- l) a i * w i.
Proof.
elim: l => [_|j l IH /chances_cons[_ all01]]; first by rewrite /= !big_nil.
have law := lawful_chances all01.
by rewrite flips_cons (mean_eq law (fun C => big_cons _ _ _ _ _ _)) (meanD law) (mean_const law) IH
  // big_cons; algebra.
Qed.

(** The mean of a product over the heads. *)
Lemma flips_product a l (w : nat -> R) : chances a l ->
  flips a l (fun C => \prod_(i <- C) w i) = \prod_(i <- l) (1 + a i * (w i - 1)).
Proof.
elim: l => [_|j l IH /chances_cons[_ all01]]; first by rewrite /= !big_nil.
have law := lawful_chances all01.
by rewrite flips_cons (mean_eq law (fun C => big_cons _ _ _ _ _ _)) (meanZ law) IH // big_cons;
  algebra.
Qed.

(** To ignore some heads is to set their coins to 0. *)
Lemma flips_ignoring a (kept : pred nat) l F :
  flips a l (fun C => F (filter kept C)) = flips (fun i => (kept i)%:R * a i) l F.
Proof.
elim: l F => // j l IH F; rewrite !flips_cons [in LHS]/= -(IH F) -(IH (fun C => F (j :: C))).
by case: (kept j) => /=; ring.
Qed.

(** Larger coins give more heads. *)
Lemma flips_larger a b l F : chances a l -> chances b l -> {in l, forall i, a i <= b i} ->
  increasing F -> flips a l F <= flips b l F.
Proof.
elim: l F => // j l IH F /chances_cons[[a0 a1] a01] /chances_cons[_ b01] ab grows.
have {}IH G : increasing G -> flips a l G <= flips b l G.
  by apply: IH => // i il; rewrite ab // inE il orbT.
rewrite !flips_cons.
apply: le_trans (lerD (ler_wpM2l a0 (IH _ (increasing_cons j grows)))
  (ler_wpM2l a1 (IH _ grows))) _.
apply: (le_by_gap ((b j - a j) * (flips b l (fun C => F (j :: C)) - flips b l F))); first by ring.
rewrite mulr_ge0 // subr_ge0 ?ab ?mem_head //; apply: (mean_le (lawful_chances b01)) => C.
by apply: grows => i iC; rewrite inE iC orbT.
Qed.

(** Two rounds of coins give no more heads than one round of their sums. *)
Lemma flips_twice a b l F : chances a l -> chances b l -> chances (fun i => a i + b i) l ->
  increasing F ->
  flips a l (fun A => flips b l (fun B => F (B ++ A))) <= flips (fun i => a i + b i) l F.
Proof.
elim: l F => // j l IH F /chances_cons[[a0 a1] a01] /chances_cons[[b0 b1] b01] /chances_cons[_ c01]
  grows.
have [law_a law_b] := (lawful_chances a01, lawful_chances b01).
set with_j := flips (fun i => a i + b i) l (fun C => F (j :: C)).
have some_j (G : seq nat -> seq nat -> seq nat) : (forall A B, {subset G A B <= j :: B ++ A}) ->
    flips a l (fun A => flips b l (fun B => F (G A B))) <= with_j.
  move=> among; apply: le_trans (IH _ a01 b01 c01 (increasing_cons j grows)).
  by apply: (mean_le law_a) => A; apply: (mean_le law_b) => B; apply/grows/among.
rewrite [X in _ <= X]flips_cons -/with_j flips_cons.
rewrite !(mean_eq law_a (fun A => flips_cons _ _ _ _)) !(meanD law_a) !(meanZ law_a).
apply: (@le_trans _ _ (a j * (b j * with_j + (1 - b j) * with_j) +
                       (1 - a j) * (b j * with_j + (1 - b j) * flips (fun i => a i + b i) l F))).
  do 2![apply: lerD; apply: ler_wpM2l => //]; last exact: IH.
  - by apply: (some_j (fun A B => j :: B ++ j :: A)) => A B i; rewrite !(inE, mem_cat); case: eqP.
  - apply: (some_j (fun A B => B ++ j :: A)) => A B i.
    by rewrite !(inE, mem_cat) orbCA.
  - by apply: (some_j (fun A B => j :: B ++ A)) => A B i.
apply: (le_by_gap (a j * b j * (with_j - flips (fun i => a i + b i) l F))); first by ring.
rewrite !mulr_ge0 // subr_ge0; apply: (mean_le (lawful_chances c01)) => C.
by apply: grows => i iC; rewrite inE iC orbT.
Qed.

(** Coins that depend on independent draws, each on its own, are independent coins. *)
Lemma flips_average (D : nat -> lottery R nat) (a : nat -> nat -> R) m k F :
  (forall i, lawful (D i)) ->
  independent (map D (iota m k)) (fun E => flips (fun i => a i (nth 0%N E (i - m))) (iota m k) F) =
  flips (fun i => D i (a i)) (iota m k) F.
Proof.
move=> law; elim: k m F => // k IH m F; rewrite [iota m _]/= flips_cons -!IH.
have rest := lawful_independent law (iota m.+1 k).
rewrite -[X in X - _](mean_const (law m)) -(meanB (law m)) -!(meanZr (law m)) -(meanD (law m)).
apply: (mean_eq (law m)) => e; rewrite -!(meanZ rest) -(meanD rest); apply: (mean_eq rest) => E.
rewrite flips_cons subnn; congr (_ * _ + _ * _); apply: flips_eq_in => i;
by rewrite mem_iota => /andP[/subnSK<- _].
Qed.
End Coins.

Section Copies.
Variables (R : realFieldType) (I : instance R) (coin : nat -> nat -> R) (last : nat).
Hypothesis valid_I : valid I.
Notation P := (rounding I (attenuated_rules I) coin).
Notation c j t := (clip (coin j t)).
Hypothesis coins_sum : forall i, (i < n I)%N -> \sum_(t <- times last) c i t <= 1.
Let legal_P : legal P := legal_rounding _ _ _.

(** The coin of i at t if i expires at e, and the sum of its coins up to time k. *)
Definition live_coin i e t := (t < e)%N%:R * c i t.
Definition live_coins k i e := \sum_(t <- times k) live_coin i e t.

(** The first is a probability, *)
Lemma live_coin_chance i e t : chance (live_coin i e t).
Proof. exact: chanceM (chance_bool _) (clip_chance _). Qed.

(** and so is the second. *)
Lemma live_coins_chance k i e : (k <= last)%N -> i \in options I -> chance (live_coins k i e).
Proof.
rewrite mem_options => kl i_n; split; first by apply: sumr_ge0 => t _;
  apply/chance_ge0/live_coin_chance.
rewrite subr_ge0; apply: le_trans (coins_sum i_n).
apply: le_trans (sum_times_grows kl _) => [|t _]; last exact: clip_ge0.
by apply: ler_sum => t _; apply: chance_shrinks (chance_bool _) (clip_ge0 _).
Qed.

Notation chosen s := (map fst (started s)).

(** One step starts only an option that is alive and shows heads. *)
Lemma step_below_coins E t s F : increasing F -> step I P E t s (fun s => F (chosen s)) <=
  flips (fun i => live_coin i (nth 0%N E i) t) (options I) (fun B => F (B ++ chosen s)).
Proof.
move=> grows; have law := lawful_coins coin t (options I).
have more B : F (chosen s) <= F (B ++ chosen s) by apply: grows => i; rewrite mem_cat orbC => ->.
rewrite -(flips_ignoring _ (alive E t)) step_toss; case: ifP => _; last exact: (mean_at_least law).
apply: (mean_le law) => heads; rewrite /after_toss; case won: winner => [j|]; last exact: more.
apply: (mean_at_most (lawful_service valid_I j)) => d; apply: grows => i.
rewrite /= inE mem_cat mem_filter => /orP[/eqP->|->]; last exact: orbT.
by case/andP: (winner_eligible won) => /andP[/and3P[_ -> _] _] ->.
Qed.

(** So with the expiries fixed, a run starts no more than one round of summed coins would. *)
Lemma run_below_coins E k F : (k <= last)%N -> increasing F ->
  run I P E k (fun s => F (chosen s)) <=
    flips (fun i => live_coins k i (nth 0%N E i)) (options I) F.
Proof.
have all01 m : (m <= last)%N -> chances (fun i => live_coins m i (nth 0%N E i)) (options I).
  by move=> ml i; apply: live_coins_chance.
elim: k F => [|k IH] F kl grows.
  by apply: (mean_at_least (lawful_chances (all01 _ kl))) => C; apply: grows.
have now : chances (fun i => live_coin i (nth 0%N E i) k.+1) (options I)
  by move=> i _; apply: live_coin_chance.
rewrite runS; apply: le_trans (mean_le (lawful_run valid_I legal_P E k)
  (fun s => step_below_coins E k.+1 s grows)) _.
apply: le_trans (IH (fun A => flips _ _ (fun B => F (B ++ A))) (ltnW kl) _) _ => [A A' AA'|].
  by apply: (mean_le (lawful_chances now)) => B; apply: grows => i;
    rewrite !mem_cat => /orP[->|/AA'->]; rewrite ?orbT.
rewrite [X in _ <= X](flips_eq_in _ (in1W (fun i => sum_timesS _ _))).
apply: flips_twice => //; first exact/all01/ltnW.
by move=> i /(all01 _ kl); rewrite /live_coins sum_timesS.
Qed.

(** The expiries are independent too. So the starts are fewer than independent copies, if the copy
    of i is there with probability at least the sum over t of p_i(t) times its coin. *)
Theorem below_copies (copy : nat -> R) t F : (t <= last)%N -> increasing F ->
  chances copy (options I) ->
  (forall i, (i < n I)%N -> \sum_(u <- times last) survival (I i) u * c i u <= copy i) ->
  mean_at I P t (fun _ s => F (chosen s)) <= flips copy (options I) F.
Proof.
move=> tl grows copy01 enough; have earlier : (t.-1 <= last)%N by lia.
have law := lawful_expiry valid_I t.
apply: le_trans (mean_le (lawful_expiries valid_I t)
  (g := fun E => flips (fun i => live_coins t.-1 i (nth 0%N E (i - 0))) (options I) F) _) _ => [E|].
  by apply: le_trans (run_below_coins E earlier grows) _; rewrite le_eqVlt;
    apply/predU1l/flips_eq_in => i; rewrite subn0.
rewrite /expiries flips_average //; apply: flips_larger => // i listed.
  by apply: (mean_chance (law i)) => e; apply: live_coins_chance.
apply: le_trans (enough i _); last by rewrite -mem_options.
apply: le_trans (sum_times_grows earlier _) => [|u _];
  last by rewrite mulr_ge0 ?survival_ge0 ?clip_ge0.
rewrite (mean_sum (law i)); apply: ler_sum_times => u ut.
by rewrite (meanZr (law i)) expiry_tail //; lia.
Qed.

End Copies.
