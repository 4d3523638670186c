(** Algorithm 1's rules, with any coins that offer one option at a time, which is then surely alive.
    The run is a walk with one coin at each time, and no expiries. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify reals.
From SSX Require Import Model Policies Statements DeadlineStatements FamiliesStatements.
From SSX Require Import Sums Numerals Lotteries.
From SSX Require Import Instances Runs Feasible Flips Rounding Ranking Duality AnalysisNames.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

#[export] Hint Extern 0 (is_true (0 < 1)) => exact: ltr01 : core.

Lemma valid_job (R : realFieldType) (v w stays : R) table until :
  0 <= v -> 0 <= w -> chance stays ->
  all (fun row => (0 < row.1)%N && (0 <= row.2)) table -> \Sum_(row <- table) row.2 = 1 ->
  valid_option (job v table w until stays).
Proof.
move=> v0 w0 [s0] /[!subr_ge0] s1 rows total; split; rewrite /= ?v0 //; split=> // t.
by case: ltnP => [/ltnW->|_]; [|case: ifP]; rewrite ?ler01 ?s0 ?lexx.
Qed.

Lemma valid_sure_job (R : realFieldType) (v w stays : R) S until :
  0 <= v -> 0 <= w -> chance stays -> valid_option (job v [:: (S.+1, 1)] w until stays).
Proof. by move=> *; apply: valid_job; rewrite //= ?ler01 ?addr0. Qed.

Lemma half_chance (R : realFieldType) : chance (1 / 2 : R).
Proof. by split; last rewrite (_ : 1 - 1 / 2 = 1 / 2); [signs|signs|field]. Qed.

Lemma beyond (R : realType) (a : R) least : exists2 u, (least <= u)%N & a < u%:R.
Proof.
exists (Num.bound `|a| + least)%N; first exact: leq_addl.
by rewrite natrD ltr_wpDr // (le_lt_trans (ler_norm a)) // archi_boundP.
Qed.

Section Coins.
Variable R : realFieldType.

Lemma draw_one A (a : A) (F : A -> R) : draw [:: (a, 1)] F = F a.
Proof. by rewrite drawE big_seq1 mul1r. Qed.

Lemma lawful_mix A (D D' : lottery R A) q : chance q -> lawful D -> lawful D' ->
  lawful (fun F => q * D F + (1 - q) * D' F).
Proof.
move=> [heads tails] law law'; split=> [c|c F G|F G FG].
- by rewrite (mean_const law) (mean_const law'); ring.
- by rewrite (meanD law) (meanD law') (meanZ law) (meanZ law'); ring.
by apply: lerD; apply: ler_wpM2l => //; apply: mean_le.
Qed.

Lemma flips_alone (c : nat -> R) j l F : uniq l -> {in l, forall i, i != j -> c i = 0} ->
  flips c l F = (j \in l)%:R * c j * F [:: j] + (1 - (j \in l)%:R * c j) * F [::].
Proof.
elim: l F => [F _ _|i l IH F /andP[/negbTE fresh once] others]; first by rewrite /=; ring.
have rest : {in l, forall i, i != j -> c i = 0} by move=> k kl; apply: others; rewrite inE kl orbT.
rewrite flips_cons !IH // inE; have [->|other] := eqVneq j i; first by rewrite fresh /=; ring.
by rewrite (others i) ?mem_head 1?eq_sym //=; ring.
Qed.
End Coins.

Section Facts.
Variables (R : realFieldType) (I : instance R) (valid_I : valid I).
Notation p j := (survival (I j)).

(** An option with p = 1 is surely alive. *)
Lemma surely_alive last G c :
  (forall E, (forall j t, (j < n I)%N -> (t <= last)%N -> p j t = 1 -> alive E t j) -> G E = c) ->
  expiries I last G = c.
Proof.
suff general k m : forall G, (forall E, (forall j t, (j < k)%N -> (t <= last)%N ->
    p (m + j)%N t = 1 -> alive E t j) -> G E = c) -> independent (map (expiry I last)
      (iota m k)) G = c.
  exact: (general (n I) 0%N).
elim: k m => [|k IH] m {}G sure; first exact: sure.
have fine e : (forall t, (t <= last)%N -> p m t = 1 -> (t < e)%N) ->
    independent (map (expiry I last) (iota m.+1 k)) (fun E => G (e :: E)) = c.
  move=> late; apply: IH => E rest; apply: sure => -[|j] t; rewrite ?addn0 -?addSnnS => jk.
    exact: late.
  exact: rest.
rewrite /= -[RHS](mean_const (lawful_expiry valid_I last m)) !expiryE fine //; congr (_ + _).
apply: eq_bigr => e _; have [->|falls] := eqVneq (p m e.-1 - p m e) 0; first by rewrite !mul0r.
rewrite fine // => t _ one; rewrite ltnNge; apply: contra falls => et.
suff full u : (u <= t)%N -> p m u = 1 by rewrite !full ?subrr // (leq_trans (leq_pred e)).
move=> ut; apply/le_anti; rewrite (chance_le1 (survival_chance valid_I m u)) -one.
exact: survival_falls.
Qed.

(** An x is optimal if it pays for each option's row, and for the capacity, in full. *)
Lemma optimal_by_options last x (price : nat -> R) rate : feasible I last x ->
  (if capacity I is Some _ then 0 <= rate else rate == 0) ->
  (forall j t, (j < n I)%N -> 0 <= price j /\ reward I j t <= price j + rate * weight (I j)) ->
  \sum_(j <- options I) price j + rate * odflt 0 (capacity I) <= objective I last x ->
  optimal I last x.
Proof.
move=> /feasibleP feas rate0 covers paid; split=> // y /feasibleP other; apply: le_trans paid.
apply: le_trans (@weak_duality _ I last price (fun=> 0) rate _ _ rate0 _ y other) _ => //.
- by move=> j /(covers j 0%N)[].
- move=> j t jn _ /and3P[_ lives _]; have [price0 /le_trans] := covers j t jn; apply.
  rewrite /cost sumE big1 ?addr0 => [|u _]; last by rewrite mul0r if_same.
  by rewrite lerD2r ler_pdivlMr // ler_piMr //; apply/chance_le1/survival_chance.
by rewrite /total_price !sumE big1_eq addr0.
Qed.

(** With no deadlines, the horizon is at least n times any service. *)
Lemma horizon_ge j d : (j < n I)%N -> deadline (I j) = None -> d \in map fst (service (I j)) ->
  (n I * d <= horizon I)%N.
Proof.
move=> jn none listed; rewrite /horizon ifN; last by apply/allPn; exists j;
  rewrite ?mem_options ?none.
apply: leq_trans (leq_addl _ _); apply: leq_mul => //.
by apply: leq_trans (largest_ge listed) (largest_ge _); apply/mapP; exists j; rewrite ?mem_options.
Qed.

(** The k quick options from a on, if they are alike and fit together, can be started in turn. *)
Lemma in_turn_earns a k (v w : R) : fits I (w *+ k) ->
  (forall i, (i < k)%N -> let j := (a + i)%N in
     [/\ (j < n I)%N /\ p j i.+1 = 1, release (I j) = 1%N, service (I j) = [:: (1%N, 1)],
         weight (I j) = w & reward I j i.+1 = v]) ->
  exists2 P, never_waits I P & value I P k = v *+ k.
Proof.
move=> fit alike; pose P : policy R := Policy tt (fun t E L _ f =>
  f (ohead [seq j <- (a + t.-1)%N :: options I | available I E t L j], tt)).
exists P.
  split=> [t E L m|t E L m]; first exact: lawful_sure.
  rewrite /=; case: ifP => [can _|_]; last by case: (filter _ _) => // j l _; rewrite mem_head.
  have listed : (a + t.-1)%N \in [seq j <- options I | available I E t L j].
    by rewrite mem_filter can mem_options; case/andP: can.
  by rewrite /= (map_f Some listed).
apply: surely_alive => E sure.
suff general t (F : state unit -> R) c : (t <= k)%N -> (forall s, free t.+1 s ->
    (forall j, (a + t <= j)%N -> ~~ used (started s) j) ->
    carried I (started s) = w *+ t -> earned I
      (started s) = v *+ t -> F s = c) -> run I P E t F = c.
  by apply: general.
elim: t F => [|t IH] F tk same; first exact: same.
rewrite runS; apply: (IH _ (ltnW tk)) => s is_free unused heavy paid.
have [[jn lives] released quick weighs pays] := alike t tk.
have can : available I E t.+1 (started s) (a + t).
  rewrite /available jn (sure _ _ jn tk lives) (unused _ (leqnn _)) /allowed released weighs heavy.
  rewrite -mulrS; apply: fits_le fit; rewrite -(subnK tk) mulrnDr lerDr mulrn_wge0 // -weighs.
  exact: weight_ge0.
rewrite /step is_free /= available_seen can /follow /= can quick draw_one; apply: same => [|j||].
- by rewrite /free /= addn1.
- by rewrite addnS [started _]/= used_cons => later; rewrite gtn_eqF // (unused _ (ltnW later)).
- by rewrite mulrS -heavy -weighs.
by rewrite mulrS -paid -pays.
Qed.
End Facts.

Section Walks.
Variables (R : realFieldType) (I : instance R) (coin : nat -> nat -> R) (who : nat -> nat).
Notation how := (algorithm1_rules I).
Notation P := (rounding I how coin).
Notation state := (state (seq nat)).
Implicit Types (s : state) (F G : state -> R).

(** Only option [who t] can have a coin at t. *)
Definition one_at_a_time last := forall j t, (j < n I)%N -> (0 < t <= last)%N -> coin j t != 0 ->
  [/\ j = who t, survival (I j) t = 1 & (release (I j) <= t)%N].

Definition heads_at t := (who t < n I)%N%:R * clip (coin (who t) t).
Definition starting t s d := State (t + d) ((who t, t) :: started s) (who t :: memory s).
Definition dropping t s := State (free_at s) (started s) (who t :: memory s).
Definition has_room t s := fits I (weight (I (who t)) + carried I (started s)).
Definition turn t s F := if free t s && waiting s (who t) then
  heads_at t * (if has_room t s then draw (service (I (who t))) (fun d => F (starting t s d))
                else F (dropping t s)) + (1 - heads_at t) * F s
  else F s.
Fixpoint walk t F := if t is u.+1 then walk u (fun s => turn t s F) else F (State 0 [::] [::]).

Lemma walkS t F : walk t.+1 F = walk t (fun s => turn t.+1 s F).
Proof. by []. Qed.

Lemma heads_chance t : chance (heads_at t).
Proof. exact: chanceM (chance_bool _) (clip_chance _). Qed.

Lemma turn_idle t s F : heads_at t = 0 -> turn t s F = F s.
Proof. by rewrite /turn => ->; rewrite mul0r add0r subr0 mul1r if_same. Qed.

Lemma waiting_starting t s d j : waiting (starting t s d) j = (j != who t) && waiting s j.
Proof. by rewrite /waiting /= used_cons inE; case: eqP. Qed.

Lemma waiting_dropping t s j : waiting (dropping t s) j = (j != who t) && waiting s j.
Proof. by rewrite /waiting /= inE; case: eqP; rewrite ?andbF. Qed.

Hypothesis valid_I : valid I.
Let lawful_S := lawful_service valid_I.

Lemma lawful_turn t s : lawful (turn t s).
Proof.
rewrite /turn; case: (_ && _); last exact: lawful_sure.
apply: (lawful_mix (heads_chance t) _ (lawful_sure R s)); case: has_room; last exact: lawful_sure.
by apply: (lawful_then (lawful_S _)) => d; apply: lawful_sure.
Qed.

Lemma lawful_walk t : lawful (walk t).
Proof. by elim: t => [|t IH]; [apply: lawful_sure|apply: (lawful_then IH (lawful_turn t.+1))]. Qed.

Lemma turn_le t s F G : F s <= G s -> (~~ has_room t s -> F (dropping t s) <= G (dropping t s)) ->
  (forall d, F (starting t s d) <= G (starting t s d)) -> turn t s F <= turn t s G.
Proof.
move=> stays drops starts; rewrite /turn; case: ifP => // _; have [heads tails] := heads_chance t.
apply: lerD; apply: ler_wpM2l => //; case: has_room drops => [_|]; last by apply.
exact: (mean_le (lawful_S _)).
Qed.

Lemma walk_idle k last F : (k <= last)%N -> (forall t, (k < t <= last)%N -> heads_at t = 0) ->
  walk last F = walk k F.
Proof.
move/subnK<-; elim: (last - k)%N => // d IH idle; rewrite addSn walkS -IH => [|t /andP[kt td]].
  by apply: (mean_eq (lawful_walk _)) => s; rewrite turn_idle // idle // ltnS leq_addl leqnn.
by rewrite idle // kt leqW.
Qed.

(** An option that has not been offered is still waiting. *)
Lemma walk_fresh j t F : (forall u, (0 < u <= t)%N -> j = who u -> heads_at u = 0) ->
  walk t (fun s => (waiting s j)%:R * F s) = walk t F.
Proof.
elim: t F => [|t IH] F fresh; first exact: mul1r.
rewrite !walkS -[RHS]IH => [|u /andP[u0 ut]]; last by apply: fresh; rewrite u0 leqW.
apply: (mean_eq (lawful_walk t)) => s; have [same|other] := eqVneq j (who t.+1).
  by rewrite !turn_idle // fresh // leqnn.
rewrite -(meanZ (lawful_turn _ _)); apply/le_anti/andP.
by split; apply: turn_le => // ?; rewrite ?waiting_starting ?waiting_dropping other.
Qed.

Variables (last : nat) (alone : one_at_a_time last).
Let all_offered := ranking_offers_all I.

Lemma heads_offer t : heads_at t != 0 -> (who t < n I)%N /\ coin (who t) t != 0.
Proof.
rewrite /heads_at; case: (who t < n I)%N; rewrite ?mul0r ?eqxx // mul1r => heads.
by split=> //; apply: contraNneq heads => ->; rewrite clip0.
Qed.

Lemma other_coins j t : (j < n I)%N -> (0 < t <= last)%N -> j != who t -> coin j t = 0.
Proof. by move=> jn range; apply: contraNeq => /(alone jn range)[<-]. Qed.

Lemma run_walk E t F : (t <= last)%N ->
  (forall j u, (j < n I)%N -> (u <= t)%N -> survival (I j) u = 1 -> alive E u j) ->
  run I P E t F = walk t F.
Proof.
elim: t F => // t IH F tl sure; rewrite runS walkS IH ?(ltnW tl) // => [|j u jn /leqW];
  last exact: sure.
apply: (mean_eq (lawful_walk t)) => s; rewrite step_toss /toss.
rewrite (@flips_alone _ _ (who t.+1)) ?(order_uniq all_offered) // => [|i]; last first.
  by rewrite (mem_order all_offered) => i_n other; rewrite other_coins ?clip0.
have tails : after_toss I how E t.+1 s [::] F = F s by case: s.
rewrite (mem_order all_offered) -/(heads_at t.+1) tails.
have [none|/heads_offer[jn]] := eqVneq (heads_at t.+1) 0.
  by rewrite turn_idle // none mul0r add0r subr0 mul1r if_same.
case/(alone jn (tl : 0 < t.+1 <= last)%N) => _ /(sure _ _ jn (leqnn _)) lives released.
rewrite /turn; case: free => //; rewrite /after_toss /winner /dropped_after /= /eligible /pooled.
rewrite jn lives /allowed released -/(has_room t.+1 s); case: waiting => /=;
  first by case: has_room.
by case: (s) => * /=; ring.
Qed.

Lemma after_walk f : mean_after I P last f = walk last (fun s => f (started s)).
Proof. by apply: surely_alive => // E; apply: run_walk. Qed.

Definition is_ready j t s : R := (waiting s j)%:R * (free t s)%:R.

Lemma ready_walk j t : (j < n I)%N -> (t <= last)%N -> survival (I j) t = 1 ->
  chance_ready I how coin j t = walk t.-1 (is_ready j t).
Proof.
move=> jn tl lives; apply: surely_alive => // E sure.
rewrite run_walk ?(leq_trans (leq_pred t)) // => [|i u i_n /leq_trans/(_ (leq_pred t))];
  last exact: sure.
by apply: (mean_eq (lawful_walk _)) => s; rewrite /pooled jn sure.
Qed.

Lemma considered_walk (h : nat -> R) t : (0 < t <= last)%N ->
  \sum_(j <- options I) h j * considered I how coin j t =
  h (who t) * (heads_at t * walk t.-1 (is_ready (who t) t)).
Proof.
move=> range; rewrite /heads_at -!mulrA mulrCA.
rewrite -(sum_delta 0 (n I) (who t) (fun j => h j * (clip (coin j t) * walk t.-1 (is_ready j t)))).
apply: eq_sum_options => j jn; rewrite consideredE //.
have [->|/(alone jn range)[<- lives _]] := eqVneq (coin j t) 0;
  first by rewrite clip0 !(mul0r, mulr0).
by rewrite eqxx mul1r ready_walk //; case/andP: range.
Qed.

(** The union bound is exact, if no other option is offered between j's first offer and t. *)
Lemma ready_exact j t : capacity I = None -> (j < n I)%N -> (t <= last)%N -> survival (I j) t = 1 ->
  (forall i u v, (i < n I)%N -> (0 < u <= v)%N -> (v < t)%N -> coin j u != 0 -> coin i v != 0 ->
    i = j) ->
  chance_ready I how coin j t = 1 - \sum_(u <- times t.-1) \sum_(i <- options I)
    (if i == j then 1 else service_tail I i (t - u)) * considered I how coin i u.
Proof.
move=> uncapped jn tl lives block; rewrite ready_walk //.
elim: {-2}t.-1 (leqnn t.-1) => [_|u IH ut]; first by rewrite big_nil subr0 /= /is_ready mul1r.
have sooner : (u.+1 < t)%N by case: (t) ut.
rewrite sum_timesS opprD addrA -IH 1?ltnW // considered_walk;
  last exact: leq_trans (ltnW sooner) tl.
have law := lawful_walk u; rewrite walkS [u.+1.-1]/=.
have [none|/heads_offer[i_n offered]] := eqVneq (heads_at u.+1) 0.
  by rewrite none mul0r mulr0 subr0; apply: (mean_eq law) => s; apply: turn_idle.
have later s : free u.+1 s -> free t s by move/leq_trans; apply; apply: ltnW.
case: eqVneq => [same|other].
  rewrite mul1r -(meanZ law) -(meanB law); apply: (mean_eq law) => s.
  rewrite /turn /has_room /fits uncapped (mean_exactly (lawful_S _) (c := 0)) => [|d]; last first.
    by rewrite /is_ready waiting_starting same eqxx mul0r.
  rewrite /is_ready same; case: (boolP (free u.+1 s)) => [/later->|_]; last by rewrite /=; ring.
  by case: waiting => /=; ring.
rewrite -(@walk_fresh j u (is_ready (who u.+1) u.+1)) => [|v /andP[v0 vu] same]; last first.
  apply: contraNeq other => /heads_offer[_]; rewrite -same => first.
  by apply/eqP/(block _ v u.+1) => //; rewrite v0 leqW.
rewrite -!(meanZ law) -(meanB law); apply: (mean_eq law) => s;
  rewrite /turn /has_room /fits uncapped.
rewrite (mean_eq (lawful_S _) (g := fun d => (waiting s j)%:R * (1 - (t - u.+1 < d)%N%:R))) => [|d].
  rewrite (meanZ (lawful_S _)) (meanB (lawful_S _)) (mean_const
    (lawful_S _)) /is_ready /service_tail.
  move: (draw _ _) => tail; case: (boolP (free u.+1 s)) => [/later->|_]; last by rewrite /=; ring.
  by case: (waiting s (who _)) => /=; ring.
rewrite /is_ready waiting_starting eq_sym other -indicator_not /free /=.
by congr (_ * (nat_of_bool _)%:R); move: sooner; clear; lia.
Qed.
End Walks.
