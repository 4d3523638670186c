(** The run of a policy is a Markov chain on the options that remain. So the recursion bounds every
    policy, and the policy that follows it earns its value. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Optimum Sums Lotteries Instances Runs Flips.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Lists.
Variable R : realFieldType.

(** * The maximum of a list *)

Lemma maximum_ge0 (l : seq R) : 0 <= maximum l.
Proof. by elim: l => //= a l IH; case: (leP a (maximum l)) => // /ltW; apply: le_trans. Qed.

Lemma le_maximum (A : eqType) (F : A -> R) l a : a \in l -> F a <= maximum (map F l).
Proof.
elim: l => //= b l IH; rewrite inE => /orP[/eqP->|/IH le]; case: (leP (F b) (maximum _)) => //.
by move/ltW; apply: le_trans.
Qed.

Lemma maximum_le (A : eqType) (F : A -> R) l c :
  0 <= c -> {in l, forall a, F a <= c} -> maximum (map F l) <= c.
Proof.
move=> c0; elim: l => //= b l IH le; case: (leP (F b) (maximum _)) => _; last exact/le/mem_head.
by apply: IH => a al; rewrite le // inE al orbT.
Qed.

Lemma maximum_reached (A : eqType) (F : A -> R) l :
  l != [::] -> (forall a, 0 <= F a) -> exists2 a, a \in l & F a = maximum (map F l).
Proof.
move=> + F0; elim: l => //= b l IH _; have [->|/IH[a al <-]] := eqVneq l [::].
  by exists b; rewrite ?mem_head //= max_l.
by case: (leP (F b) (F a)) => _; [exists a|exists b]; rewrite // inE ?al ?eqxx ?orbT.
Qed.

(** * Flips *)

(** Flipping commutes with any other lottery. *)
Lemma flips_swap A (D : lottery R A) coin l (F : seq nat -> A -> R) : lawful D ->
  flips coin l (fun C => D (F C)) = D (fun a => flips coin l (F^~ a)).
Proof.
move=> law; elim: l F => // j l IH F; rewrite flips_cons !IH -!(meanZ law) -(meanD law).
by apply: (mean_eq law) => a; rewrite flips_cons.
Qed.

(** Only sublists can come up. *)
Lemma flips_le_on coin l (F G : seq nat -> R) : (forall j, chance (coin j)) ->
  (forall C, subseq C l -> F C <= G C) -> flips coin l F <= flips coin l G.
Proof.
move=> coins; elim: l F G => [|j l IH] F G le; first exact: le.
have [heads tails] := coins j; rewrite !flips_cons.
apply: lerD; apply: ler_wpM2l => //; apply: IH => C sub; apply: le; first by rewrite /= eqxx.
exact: subseq_trans sub (subseq_cons _ _).
Qed.

Lemma flips_eq_on coin l (F G : seq nat -> R) : (forall j, chance (coin j)) ->
  (forall C, subseq C l -> F C = G C) -> flips coin l F = flips coin l G.
Proof. by move=> coins same; apply/le_anti; rewrite !flips_le_on // => C /same->. Qed.

(** A filter of the options by their expiries, as a mask. *)
Lemma alive_mask E t m : filter (alive E t) (iota 0 m) = mask [seq t < e | e <- E]%N (iota 0 m).
Proof.
elim: m E => [|m IH] E; first by rewrite mask0.
case: E => [|e E]; first by rewrite (@eq_filter _ _ pred0) ?filter_pred0 // => -[].
by rewrite /= (iotaDl 1 0) filter_map -map_mask -IH.
Qed.
End Lists.

Section Recursion.
Variables (R : realFieldType) (I : instance R).
Hypothesis base : base_model I.
Notation p j := (survival (I j)).
Notation v j := (first_value (I j)).
Notation survivors := (survivors I).
Notation remaining := (remaining I).

Lemma base_valid : valid I.
Proof. by case: base. Qed.
Let valid_I := base_valid.
Let lawful_S := lawful_service valid_I.
Let lawful_E := lawful_expiries valid_I.

(** In the base model a start of j earns v_j, *)
Lemma base_reward j t : reward I j t = v j.
Proof.
rewrite /reward /value_at; case: (ltnP j (n I)) => [jn|past].
  by case: base => _ _ /(_ j jn) [_ -> _ ->]; rewrite mulr1.
by rewrite /option_at nth_default //= mulr1.
Qed.

Lemma value_ge0 j : 0 <= v j.
Proof. by rewrite -(base_reward j 0) reward_ge0. Qed.

Lemma mem_remaining E t L j :
  (j \in remaining E t L) = [&& (j < n I)%N, alive E t j & ~~ used L j].
Proof. by rewrite mem_filter mem_options andbC. Qed.

(** and whatever remains is available. *)
Lemma base_available E t L j : (0 < t)%N -> available I E t L j = (j \in remaining E t L).
Proof.
move=> t0; rewrite mem_remaining /available /allowed /fits; case: ltnP => // jn.
by case: base => _ -> /(_ j jn) [_ _ -> _]; rewrite t0 !andbT.
Qed.

Lemma remaining_seen E t L : remaining (seen I E t) t L = remaining E t L.
Proof. by apply: eq_in_filter => j; rewrite mem_options => /alive_seen->. Qed.

Lemma remaining_cons E t L j u :
  remaining E t ((j, u) :: L) = [seq i <- remaining E t L | i != j].
Proof.
by rewrite -filter_predI; apply: eq_filter => i; rewrite used_cons negb_or /= andbCA.
Qed.

(** * The expiries, revealed step by step *)

Lemma stays_chance t j : chance (stays I t j).
Proof.
by split; rewrite ?subr_ge0 ?divr_ge0 ?ratio_le1 ?survival_ge0 ?survival_falls.
Qed.

Lemma lawful_survivors t rest : lawful (survivors t rest).
Proof. exact/lawful_flips/stays_chance. Qed.

Lemma stays_survival t j : stays I t j * p j t = p j t.+1.
Proof.
have [dead|lives] := eqVneq (p j t) 0; last exact: divfK.
by apply/le_anti; rewrite dead mulr0 survival_ge0 // -dead survival_falls.
Qed.

(** One option, *)
Lemma reveal_one j t N (h : nat -> bool -> R) : (t < N)%N ->
  (forall e b, (t < e)%N -> h e b = h t.+1 b) ->
  expiry I N j (fun e => h e (t.+1 < e)%N) = expiry I N j (fun e =>
    if (t < e)%N then stays I t j * h e true + (1 - stays I t j) * h e false else h e false).
Proof.
move=> tN known; have law := lawful_expiry valid_I N j; pose d := h t.+1 true - h t.+1 false.
transitivity (expiry I N j (fun e => h e false + d * (t.+1 < e)%N%:R)).
  by apply: (mean_eq law) => e; case: ltnP => [/ltnW te|_] /=; rewrite /d ?(known _ _ te); ring.
rewrite (meanD law) (meanZ law) expiry_tail // -stays_survival -(expiry_tail I j (ltnW tN)).
rewrite -!(meanZ law) -(meanD law); apply: (mean_eq law) => e.
by case: ltnP => [te|_] /=; rewrite /d ?(known _ _ te); ring.
Qed.

(** and all of them: given what is known at t, the survivors are drawn by independent flips. *)
Lemma reveal t N (H : seq nat -> seq nat -> R) : (t < N)%N -> (forall A, known_at t (H^~ A)) ->
  expiries I N (fun E => H E (filter (alive E t.+1) (options I))) =
  expiries I N (fun E => survivors t (filter (alive E t) (options I)) (H E)).
Proof.
move=> tN known; under (mean_eq (lawful_E N)) do rewrite alive_mask.
under [RHS](mean_eq (lawful_E N)) do rewrite alive_mask.
rewrite /expiries /options; elim: (iota _ _) H known => // j l IH H known.
have law := lawful_independent (lawful_expiry valid_I N) l.
pose h e (b : bool) := independent (map (expiry I N) l) (fun E =>
  survivors t (mask [seq t < e | e <- E]%N l) (fun A => H (e :: E) (if b then j :: A else A))).
transitivity (expiry I N j (fun e => h e (t.+1 < e)%N)).
  apply: (mean_eq (lawful_expiry valid_I N j)) => e.
  apply: (IH (fun E A => H (e :: E) (if (t.+1 < e)%N then j :: A else A))) => A E E' same.
  by apply: known => -[|i] /=.
rewrite reveal_one // => [|e b te]; last first.
  apply: (mean_eq law) => E; apply: (mean_eq (lawful_survivors _ _)) => A.
  by apply: known => -[|i] //=; lia.
apply: (mean_eq (lawful_expiry valid_I N j)) => e; rewrite /=; case: ltnP => // _.
rewrite -!(meanZ law) -(meanD law); apply: (mean_eq law) => E.
by rewrite [RHS]flips_cons.
Qed.

(** At time 1 every option is alive. *)
Lemma all_alive_at_first N (H : seq nat -> R) : (0 < N)%N ->
  expiries I N (fun E => H (filter (alive E 1) (options I))) = H (options I).
Proof.
move=> N0; under (mean_eq (lawful_E N)) do rewrite alive_mask.
have : all (fun j => j < n I)%N (options I) by apply/allP => j; rewrite mem_options.
rewrite /expiries /options; elim: (iota _ _) H => // j l IH H /andP[jn /IH {}IH].
have law := lawful_expiry valid_I N j.
transitivity (expiry I N j (fun e => H l + (H (j :: l) - H l) * (1 < e)%N%:R)).
  apply: (mean_eq law) => e.
  apply: etrans (IH (fun A => H (if (1 < e)%N then j :: A else A))) _.
  by case: ifP => _ /=; ring.
rewrite (meanD law) (meanZ law) (mean_const law) expiry_tail //.
by case: base => _ _ /(_ j jn) [-> _ _ _]; ring.
Qed.

(** * A bound that holds for one step holds for the run *)

Section Drift.
Variables (P : policy R) (last : nat).

(** [W t until L rest] bounds the mean of [F] in the end, from time t on. *)
Variables (F : log -> R) (W : nat -> nat -> log -> seq nat -> R).
Hypothesis in_the_end : forall until L rest, F L <= W last.+1 until L rest.

Definition ahead t until L rest (action : option nat) :=
  if action is Some j then draw (service (I j))
    (fun d => survivors t [seq i <- rest | i != j] (W t.+1 (t + d) ((j, t) :: L)))
  else survivors t rest (W t.+1 until L).
Definition effective (rest : seq nat) (action : option nat) :=
  if action \in map Some rest then action else None.

Lemma drift : legal P ->
  (forall E t until L m, (0 < t <= last)%N -> let rest := remaining E t L in
    (if (until <= t)%N
     then @choose _ P t (seen I E t) L m (fun c => ahead t until L rest (effective rest c.1))
     else ahead t until L rest None) <= W t until L rest) ->
  mean_after I P last F <= W 1 0 [::] (options I).
Proof.
move=> legal_P one_step; have lawful_R := lawful_run valid_I legal_P.
pose bound u := expiries I last.+1 (fun E =>
  run I P E u (fun s => W u.+1 (free_at s) (started s) (remaining E u.+1 (started s)))).
have unused E t L : remaining E t L = [seq j <- filter (alive E t) (options I) | ~~ used L j].
  by rewrite -filter_predI; apply: eq_filter => j; rewrite /= andbC.
apply: (@le_trans _ _ (bound last)).
  rewrite /mean_after -(expiries_horizon valid_I (leqnSn last) (run_known valid_I legal_P _)).
  by apply: (mean_le (lawful_E _)) => E; apply: (mean_le (lawful_R _ _)).
elim: {1 3}last (leqnn last) => [_|u IH ul].
  rewrite -(all_alive_at_first _ (ltn0Sn last)); apply: (mean_le (lawful_E _)) => E.
  by rewrite /= unused filter_predT.
apply: le_trans (IH (ltnW ul)).
pose H E A := run I P E u.+1 (fun s =>
  W u.+2 (free_at s) (started s) [seq j <- A | ~~ used (started s) j]).
have -> : bound u.+1 = expiries I last.+1 (fun E => H E (filter (alive E u.+2) (options I))).
  by apply: (mean_eq (lawful_E _)) => E; apply: (mean_eq (lawful_R _ _)) => s; rewrite unused.
rewrite reveal // => [|A]; last exact: run_known.
apply: (mean_le (lawful_E _)) => E; rewrite /Optimum.survivors (flips_swap _ _ _ (lawful_R _ _)).
under (mean_eq (lawful_R _ _)) do rewrite -flips_filter -unused.
rewrite runS; apply: (mean_le (lawful_R _ _)) => s.
apply: le_trans (one_step E u.+1 _ _ (memory s) ul); rewrite /step /free; case: ifP => // _.
apply: (mean_le (legal_P _ _ _ _)) => -[[j|] m]; rewrite /follow /effective /=; last by case: ifP.
rewrite base_available // (mem_map (@Some_inj _)); case: ifP => // _.
by apply: (mean_le (lawful_S j)) => d; rewrite /= remaining_cons.
Qed.

(** For a policy that waits only when it may, it is enough to check each such action. *)
Lemma drift_any may_wait : admissible I may_wait P ->
  (forall E t until L, (0 < t <= last)%N -> let rest := remaining E t L in
   forall a, (if (until <= t)%N then a \in actions may_wait t rest else a == None) ->
   ahead t until L rest a <= W t until L rest) ->
  mean_after I P last F <= W 1 0 [::] (options I).
Proof.
move=> [legal_P starts] each; apply: drift => // E t until L m range.
set rest := remaining E t L; rewrite [is_true _]/=.
have {each} := each E t until L range; rewrite /= -/rest.
case: ifP => _ each; last exact: (each None).
have law := legal_P t (seen I E t) L m.
have [waits|/norP[may_not some]] := boolP (may_wait t || nilp rest).
  apply: (mean_at_most law) => c; apply: each; rewrite mem_cat waits /effective.
  by case: ifP => [->|]; rewrite ?orbT.
pose lost := ahead t until L rest None; pose most := W t until L rest.
apply: le_trans (mean_le law (g := fun c => lost + (most - lost) * (c.1 \in map Some rest)%:R) _) _.
  move=> c; rewrite /effective; case: ifP => [can|_]; last by rewrite mulr0 addr0.
  by rewrite mulr1 addrC subrK each // mem_cat can.
rewrite (meanD law) (meanZ law) (mean_const law) /rest -{1}remaining_seen starts //.
  by rewrite mulr1 addrC subrK.
by rewrite remaining_seen -size_eq0.
Qed.
End Drift.

(** * The recursion *)

Variable may_wait : nat -> bool.
Notation V := (V I may_wait).
Notation worth := (worth I).
Notation actions := (actions may_wait).

Lemma actionsP t rest a :
  (a \in actions t rest) = if a is Some j then j \in rest else may_wait t || nilp rest.
Proof.
rewrite mem_cat; case: a => [j|]; first by rewrite (mem_map (@Some_inj _)); case: ifP;
  rewrite ?orbF.
by rewrite (_ : None \in _ = false); [case: ifP|elim: rest].
Qed.

Lemma V_ge0 k t b rest : 0 <= V k t b rest.
Proof.
elim: k t b rest => //= k IH t [|b] rest; first exact: maximum_ge0.
exact: (mean_at_least (lawful_survivors _ _)).
Qed.

Lemma worth_ge0 k t rest a : 0 <= worth (V k t.+1) t rest a.
Proof.
case: a => [j|] /=; last by apply: (mean_at_least (lawful_survivors _ _)); apply: V_ge0.
rewrite addr_ge0 ?reward_ge0 //; apply: (mean_at_least (lawful_S j)) => d.
by apply: (mean_at_least (lawful_survivors _ _)); apply: V_ge0.
Qed.

Lemma worth_le_V k t rest a : a \in actions t rest -> worth (V k t.+1) t rest a <= V k.+1 t 0 rest.
Proof. exact: le_maximum. Qed.

Lemma V_reached k t rest :
  exists2 a, a \in actions t rest & worth (V k t.+1) t rest a = V k.+1 t 0 rest.
Proof.
apply: maximum_reached; last exact: worth_ge0.
by case: rest; rewrite // /Optimum.actions orbT.
Qed.

Lemma V_at_most k t rest c :
  (forall a, a \in actions t rest -> worth (V k t.+1) t rest a <= c) -> V k.+1 t 0 rest <= c.
Proof. by have [a + <-] := V_reached k t rest; move=> can; apply. Qed.

Lemma V_nil k t b : V k t b [::] = 0.
Proof.
elim: k t b => //= k IH t [|b]; last exact: IH.
by rewrite /Optimum.actions orbT /= /Optimum.survivors /= IH maxxx.
Qed.

Lemma best_actionP last t rest : let a := best_action I may_wait last t rest in
  a \in actions t rest /\ worth (V (last - t) t.+1) t rest a = V (last - t).+1 t 0 rest.
Proof.
have [a can /eqP best] := V_reached (last - t) t rest; rewrite /best_action.
set reaches := fun a => _ == _; have : a \in filter reaches (actions t rest).
  by rewrite mem_filter can andbT.
case found: filter => [//|c others] _ /=.
by have := mem_head c others; rewrite -found mem_filter => /andP[/eqP].
Qed.

(** What has been earned, plus what the recursion promises, has the worth of an action ahead. *)
Definition promised c last t until L rest := c * (earned I L + V (last.+1 - t) t (until - t) rest).

Lemma ahead_promised c last t until L rest a :
  ahead (promised c last) t until L rest a = c * (earned I L +
    if a is None then survivors t rest (V (last - t) t.+1 (until - t.+1))
    else worth (V (last - t) t.+1) t rest a).
Proof.
have law := lawful_survivors t.
case: a => [j|]; last by rewrite /= (meanZ (law _)) (meanD (law _)) (mean_const (law _)).
rewrite /= addrA -[_ + reward _ _ _](mean_const (lawful_S j)) -(meanD (lawful_S j)).
rewrite -(meanZ (lawful_S j)); apply: (mean_eq (lawful_S j)) => d.
rewrite (meanZ (law _)) (meanD (law _)) (mean_const (law _)) subSS [earned I L + _]addrC.
by rewrite (_ : t + d - t.+1 = d.-1)%N //; lia.
Qed.

Lemma ahead_free c last t until L rest a : (until <= t)%N ->
  ahead (promised c last) t until L rest a = c * (earned I L + worth (V (last - t) t.+1) t rest a).
Proof. by move=> ut; rewrite ahead_promised (_ : until - t.+1 = 0)%N; [case: a|lia]. Qed.

Lemma ahead_busy c last t until L rest : (t <= last)%N -> (t < until)%N ->
  ahead (promised c last) t until L rest None = promised c last t until L rest.
Proof. by move=> tl tu; rewrite ahead_promised /promised (subSn tl) -(subnSK tu). Qed.

Lemma promised_first c last : promised c last 1 0 [::] (options I) = c * optimum I may_wait last.
Proof. by rewrite /promised subn1 add0r. Qed.

(** No policy beats the recursion. *)
Lemma value_le_optimum P last : admissible I may_wait P -> value I P last <=
  optimum I may_wait last.
Proof.
move=> fair; rewrite -[optimum _ _ _]mul1r -promised_first; apply: drift_any fair _.
  by move=> until L rest; rewrite /promised subnn mul1r addr0.
move=> E t until L /andP[_ tl] rest a; case: leqP => [ut can|tu /eqP->]; last by rewrite ahead_busy.
by rewrite ahead_free // /promised !mul1r lerD2l (subSn tl) (eqP ut) worth_le_V.
Qed.

Lemma legal_by_rule rule : legal (by_rule I rule).
Proof. by move=> t E L m; apply: lawful_sure. Qed.

Lemma optimal_admissible last : admissible I may_wait (optimal_policy I may_wait last).
Proof.
split=> [|t E L m /negbTE may_not]; first exact: legal_by_rule.
have [+ _] := best_actionP last t (remaining E t L).
by rewrite /= /Optimum.actions may_not; case: (remaining E t L) => // j l; rewrite cats0 => ->.
Qed.

(** The policy that follows it earns its value. *)
Lemma optimal_value last : value I (optimal_policy I may_wait last) last = optimum I may_wait last.
Proof.
apply/le_anti; rewrite value_le_optimum /=; last exact: optimal_admissible.
rewrite -lerN2 -mulN1r -[X in _ <= X]mulN1r -promised_first.
rewrite -(meanZ (lawful_after valid_I (@legal_by_rule _) last)).
apply: (drift _ (@legal_by_rule _)) => [until L rest|E t until L m /andP[_ tl]].
  by rewrite /promised subnn addr0.
cbv zeta; set rest := remaining E t L; case: leqP => [ut|tu]; last by rewrite ahead_busy.
rewrite /= remaining_seen -/rest ahead_free // /promised (subSn tl) (eqP ut).
have [+ <-] := best_actionP last t rest; rewrite actionsP /effective.
by case: best_action => [j|_]; rewrite ?if_same // (mem_map (@Some_inj _)) => ->.
Qed.

(** The recursion earns at most all that remains. *)
Lemma sum_without j rest (F : nat -> R) : (forall i, 0 <= F i) -> j \in rest ->
  F j + \sum_(i <- [seq i <- rest | i != j]) F i <= \sum_(i <- rest) F i.
Proof.
move=> F0 listed; rewrite big_filter [X in _ <= X](bigID (pred1 j)) /= lerD2r -big_filter.
by apply: term_le_sum; rewrite // mem_filter eqxx.
Qed.

Lemma sum_subseq C rest (F : nat -> R) : (forall i, 0 <= F i) -> subseq C rest ->
  \sum_(i <- C) F i <= \sum_(i <- rest) F i.
Proof.
by move=> F0 /perm_to_subseq[l /(perm_big _)->]; rewrite big_cat /= lerDl sumr_ge0.
Qed.

Lemma survivors_at_most t rest (F : seq nat -> R) c :
  (forall C, subseq C rest -> F C <= c) -> survivors t rest F <= c.
Proof.
by move=> le; rewrite -[c](mean_const (lawful_survivors t rest)); apply/flips_le_on/le/stays_chance.
Qed.

Lemma V_le_sum k t b rest : V k t b rest <= \sum_(j <- rest) v j.
Proof.
elim: k t b rest => [|k IH] t b rest; first by apply: sumr_ge0 => j _; apply: value_ge0.
have next b' l : survivors t l (V k t.+1 b') <= \sum_(j <- l) v j.
  by apply: survivors_at_most => C /(sum_subseq value_ge0); apply/le_trans/IH.
case: b => [|b]; last exact: next.
apply: V_at_most => -[j|_]; last exact: next.
rewrite actionsP => /(sum_without value_ge0); apply: le_trans; rewrite /= base_reward lerD2l.
exact: (mean_at_most (lawful_S j)).
Qed.

End Recursion.
