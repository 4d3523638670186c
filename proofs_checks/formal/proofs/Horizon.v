(** The horizon nT suffices. Once rewards only fall and all options are released, mass of x can
    move to any earlier time whose row has room. When no more can move, every start follows a run
    of full rows; and nT full rows use up all the options. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Sums Lotteries Instances Feasible.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Packing.
Variables (R : realFieldType) (I : instance R) (settled last : nat).
Hypotheses (valid_I : valid I) (settled_gt0 : (0 < settled)%N).
Hypothesis released : forall j, (j < n I)%N -> (release (I j) <= settled)%N.
Hypothesis rewards_fall :
  forall j t u, (j < n I)%N -> (settled <= t <= u)%N -> reward I j u <= reward I j t.
Implicit Types x y : nat -> nat -> R.
Notation p j := (survival (I j)).
Notation tail := (service_tail I).
Notation feasible := (feasible I last).
Notation objective := (objective I last).

(** * Moving a share of the mass at time u back to time k, when x is idle in between *)
Section Move.
Variables (x : nat -> nat -> R) (k u : nat) (share : R).
Hypotheses (feas : feasible x) (k_settled : (settled <= k < u)%N) (u_last : (u <= last)%N).
Hypotheses (idles : idle I x k u.-1) (share01 : chance share).

Definition moved j t := x j t + share * x j u * ((k == t)%:R - (u == t)%:R).

Let mass_ge0 j : (j < n I)%N -> 0 <= share * x j u.
Proof. by move=> jn; rewrite mulr_ge0 ?(chance_ge0 share01) // (x_ge0 feas) //; lia. Qed.

(** How a weighted sum changes, for one option and for all. *)
Lemma sum_moved j m (w : nat -> R) : \sum_(t <- times m) w t * moved j t =
  \sum_(t <- times m) w t * x j t + share * x j u * ((k <= m)%N%:R * w k - (u <= m)%N%:R * w u).
Proof.
have single i : (0 < i)%N -> (i <= m)%N%:R * w i = \sum_(t <- times m) (i == t)%:R * w t.
  by rewrite sum_delta => ->.
rewrite !single; try lia.
by rewrite -sumrB mulr_sumr -big_split; apply: eq_bigr => t _; rewrite /moved /=; ring.
Qed.

Lemma sum2_moved m (w : nat -> nat -> R) :
  \sum_(t <- times m) \sum_(j <- options I) w j t * moved j t =
  \sum_(t <- times m) \sum_(j <- options I) w j t * x j t +
  \sum_(j <- options I) share * x j u * ((k <= m)%N%:R * w j k - (u <= m)%N%:R * w j u).
Proof.
rewrite exchange_big [in RHS]exchange_big -big_split; apply: eq_bigr => j _ /=.
exact: sum_moved.
Qed.

(** The entries at u shrink, and the others are untouched, but for those at k. *)
Lemma moved_from j : moved j u = (1 - share) * x j u.
Proof. by rewrite /moved eqxx (_ : (k == u) = false) /=; [ring|lia]. Qed.

(** The times in between stay idle. *)
Lemma moved_idle : idle I moved k u.-1.
Proof.
move=> j t jn between; rewrite /moved (idles jn between) (_ : (k == t) = false); last by lia.
by rewrite (_ : (u == t) = false) /=; [ring|lia].
Qed.

(** No entry turns negative. *)
Lemma moved_ge0 j t : (j < n I)%N -> (0 < t <= last)%N -> 0 <= moved j t.
Proof.
move=> jn tl; have x0 := x_ge0 feas jn tl; case: (eqVneq u t) x0 => [<-|/negbTE other] x0.
  by rewrite moved_from mulr_ge0 //; case: share01.
by rewrite /moved other subr0 addr_ge0 // mulr_ge0 // mass_ge0.
Qed.

(** The variable at k exists wherever the one at u does. *)
Lemma variable_earlier j : (j < n I)%N -> has_variable I j u -> has_variable I j k.
Proof.
move=> jn /and3P[_ alive timely]; apply/and3P; split; first by have := released jn; lia.
  by apply: lt_le_trans alive _; apply: survival_falls => //; lia.
by move: timely; rewrite /in_time; case: deadline => // D; lia.
Qed.

(** The loads before k stay, and that at k rises by the mass that moved. *)
Lemma load_moved_before t : (t < k)%N -> load I moved t = load I x t.
Proof.
move=> tk; rewrite !loadE (sum2_moved _ (fun j r => tail j (t - r))) [X in _ + X]big1 ?addr0 // =>
  j _.
by rewrite leqNgt tk (_ : (u <= t)%N = false) /=; [ring|lia].
Qed.

Lemma load_moved_at : load I moved k = load I x k + share * \sum_(j <- options I) x j u.
Proof.
rewrite !loadE (sum2_moved _ (fun j r => tail j (k - r))) mulr_sumr; congr (_ + _).
apply: eq_bigr => j _; rewrite leqnn subnn service_tail0 //.
by rewrite (_ : (u <= k)%N = false) /=; [ring|lia].
Qed.

(** From u on the loads fall, since what moved ends sooner. *)
Lemma load_moved_after t : (u <= t)%N -> load I moved t <= load I x t.
Proof.
move=> ut; rewrite !loadE (sum2_moved _ (fun j r => tail j (t - r))) gerDl.
rewrite -oppr_ge0 -sumrN; apply: sum_options_ge0 => j jn; rewrite ut (_ : (k <= t)%N); last by lia.
rewrite !mul1r oppr_ge0; apply: mulr_ge0_le0; rewrite ?mass_ge0 // subr_le0.
by apply: service_tail_falls => //; lia.
Qed.

(** An option's row falls, since p_j is higher at k. *)
Lemma usage_moved j : (j < n I)%N -> usage I last moved j <= usage I last x j.
Proof.
move=> jn; rewrite !usageE; under eq_bigr do rewrite mulrC.
under [X in _ <= X]eq_bigr do rewrite mulrC.
rewrite (sum_moved _ _ (fun t => (p j t)^-1)) gerDl u_last (_ : (k <= last)%N) ?mul1r;
  last by lia.
have [/and3P[_ alive _]|none] := boolP (has_variable I j u); last first.
  by rewrite (x_absent feas) ?mulr0 ?mul0r //; lia.
have higher : p j u <= p j k by apply: survival_falls => //; lia.
by rewrite mulr_ge0_le0 ?mass_ge0 // subr_le0 lef_pV2 ?posrE // (lt_le_trans alive).
Qed.

(** So the move is feasible if the row at k has room, *)
Lemma moved_feasible : load I moved k <= 1 -> feasible moved.
Proof.
move=> room; split=> [|j t jn tl none|j jn|t tl|]; first exact: moved_ge0.
- have absent_u : ~~ has_variable I j u -> x j u = 0 by apply: (x_absent feas) => //; lia.
  rewrite /moved (x_absent feas jn tl none); case: (k =P t) => [kt|_].
    by rewrite absent_u; [ring|apply: contra none; rewrite -kt; apply: variable_earlier].
  by case: (u =P t) => [ut|_] /=; [rewrite absent_u ?ut //|]; ring.
- exact: le_trans (usage_moved jn) (usage_row feas jn).
- case: (ltnP t k) => [tk|kt]; first by rewrite load_moved_before // (load_row feas).
  case: (leqP u t) => [ut|tu]; first exact: le_trans (load_moved_after ut) (load_row feas tl).
  apply: le_trans room; apply: load_idle => // j r jn ?; [apply: moved_idle|apply: moved_ge0] => //;
    lia.
- rewrite total_weightE (sum2_moved _ (fun j _ => weight (I j))) -total_weightE.
  rewrite big1 ?addr0 ?(weight_row feas) // => j _.
  by rewrite u_last (_ : (k <= last)%N) ?subrr ?mulr0 //; lia.
Qed.

(** and it loses nothing. *)
Lemma moved_objective : objective x <= objective moved.
Proof.
rewrite !objectiveE (sum2_moved _ (reward I)) lerDl; apply: sum_options_ge0 => j jn.
rewrite u_last (_ : (k <= last)%N) ?mul1r; last by lia.
by rewrite mulr_ge0 ?mass_ge0 // subr_ge0 rewards_fall //; lia.
Qed.
End Move.

(** * Filling the rows one by one *)

(** y is feasible, is worth as much as x, and has the same loads before time k. *)
Definition improves k x y :=
  [/\ feasible y, objective x <= objective y & forall t, (t < k)%N -> load I y t = load I x t].

(** Of a mass, some share fills the room that is left, or else all of it fits. *)
Lemma share_that_fits (taken mass : R) : taken <= 1 -> exists share,
  [/\ chance share, taken + share * mass <= 1 & taken + share * mass = 1 \/ share = 1].
Proof.
move=> room; case: (leP (taken + mass) 1) => [all_fits|overflows].
  by exists 1; rewrite mul1r; split=> //; [apply: (chance_bool true)|right].
have mass0 : 0 < mass by rewrite -(ltrDl taken); apply: le_lt_trans overflows.
exists ((1 - taken) / mass); rewrite divfK ?lt0r_neq0 // [taken + _]addrC subrK.
split=> //; last by left.
split; first by rewrite divr_ge0 ?subr_ge0 // ltW.
by rewrite subr_ge0 ler_pdivrMr // mul1r lerBlDl ltW.
Qed.

(** Pull mass from the times after k, in order, until the row at k is full or none is left. *)
Lemma fill_row x k u : feasible x -> (settled <= k)%N -> (u <= last)%N ->
  exists2 y, improves k x y & load I y k = 1 \/ idle I y k u.
Proof.
move=> feas late; elim: u => [|u IH] ul; first by exists x => //; right=> j t; lia.
have [y better [full|idles]] := IH (ltnW ul); first by exists y => //; left.
case: (ltnP u k) => [uk|ku]; first by exists y => //; right=> j t; lia.
have [feas_y worth same] := better; have range : (settled <= k < u.+1)%N by lia.
have [|share [share01 room outcome]] := @share_that_fits (load I y k)
  (\sum_(j <- options I) y j u.+1).
  by apply: (load_row feas_y); lia.
rewrite -load_moved_at // in room outcome; exists (moved y k u.+1 share).
  split=> [||t tk]; first exact: moved_feasible.
    by apply: le_trans worth _; apply: moved_objective.
  by rewrite load_moved_before // same.
case: outcome => [|all_moved]; [by left|right=> j t jn kt].
have [->|other] := eqVneq t u.+1; first by rewrite moved_from // all_moved subrr mul0r.
by apply: moved_idle => //=; lia.
Qed.

(** The first [count] rows from the settled time on are full. *)
Definition full x count := forall t, (settled <= t < settled + count)%N -> load I x t = 1.

(** Any x can be improved until these rows are full, or nothing starts after them. *)
Lemma pack x count : feasible x -> exists y, [/\ feasible y, objective x <= objective y &
  full y count \/ idle I y (settled - 1 + count) last].
Proof.
move=> feas; elim: count => [|count [y [feas_y worth [filled|idles]]]].
- by exists x; split=> //; left=> t; lia.
- have [z [feas_z more same] outcome] := fill_row feas_y (leq_addr count settled) (leqnn last).
  exists z; split=> //; first exact: le_trans more.
  case: outcome => [row|idles]; [left=> t range|by right=> j t jn ?; apply: idles => //; lia].
  by have [->//|other] := eqVneq t (settled + count)%N; rewrite same ?filled //; lia.
- by exists y; split=> //; right=> j t jn ?; apply: idles => //; lia.
Qed.

(** * nT full rows use up all the options *)

Notation T := (longest_service I).
Definition mass x k := \sum_(t <- times k) \sum_(j <- options I) x j t.

(** The total mass is at most n. *)
Lemma mass_at_most_n x : feasible x -> mass x last <= (n I)%:R.
Proof.
move=> feas; rewrite /mass exchange_big -[X in X%:R](size_iota 0) -sum1_size natr_sum /=.
apply: ler_sum_options => j jn; apply: le_trans (usage_row feas jn).
rewrite usageE; apply: ler_sum_times => t tl.
have [/and3P[_ alive _]|none] := boolP (has_variable I j t); last by rewrite (x_absent feas) ?mul0r.
by rewrite ler_pdivlMr // ler_piMr ?(x_ge0 feas) //; apply/chance_le1/survival_chance.
Qed.

(** One start adds at most T to all the loads together. *)
Lemma tails_at_most_T j k : (j < n I)%N -> \sum_(t <- times k) tail j t.-1 <= (minn k T)%:R.
Proof.
move=> jn; elim: k => [|k IH]; first by rewrite big_nil.
rewrite sum_timesS /=; case: (leqP T k) => [long|short].
  apply: le_trans (lerD IH (service_tail_falls valid_I j long)) _.
  by rewrite service_tail_longest // addr0 ler_nat; lia.
apply: le_trans (lerD IH (chance_le1 (service_tail_chance valid_I j k))) _.
by rewrite -(natrD _ _ 1) ler_nat; lia.
Qed.

(** So the loads add up to at most T times the mass. *)
Lemma loads_at_most x k : feasible x -> (k <= last)%N ->
  \sum_(t <- times k) load I x t <= T%:R * mass x k.
Proof.
move=> feas kl; have -> : \sum_(t <- times k) load I x t = \sum_(u <- times k) \sum_(j <- options I)
    (\sum_(t <- times (k.+1 - u)) tail j t.-1) * x j u.
  elim: (k) => [|m IH]; first by rewrite !big_nil.
  rewrite sum_timesS IH loadE !sum_timesS addrA -big_split; congr (_ + _).
    apply: eq_sum_times => u um; rewrite /= -big_split; apply: eq_bigr => j _.
    by rewrite /= (@subSn u m.+1) ?sum_timesS ?mulrDl //; lia.
  by apply: eq_bigr => j _; rewrite subnn subSnn big_seq1.
rewrite mulr_sumr; apply: ler_sum_times => u uk; rewrite mulr_sumr; apply: ler_sum_options => j jn.
apply: ler_wpM2r; first by apply: (x_ge0 feas) => //; lia.
by apply: le_trans (tails_at_most_T _ jn) _; rewrite ler_nat geq_minr.
Qed.

(** Full rows each add 1 to the sum of the loads. *)
Lemma loads_at_least x count : feasible x -> full x count -> (settled - 1 + count <= last)%N ->
  count%:R <= \sum_(t <- times (settled - 1 + count)) load I x t.
Proof.
move=> feas; elim: count => [_|count IH filled] long.
  apply: sum_times_ge0 => t early; rewrite loadE; apply: sum_times_ge0 => u ut.
  apply: sum_options_ge0 => j jn; apply: mulr_ge0; first exact/chance_ge0/service_tail_chance.
  by apply: (x_ge0 feas) => //; lia.
rewrite addnS sum_timesS filled ?mulrSr ?lerD2r; last by lia.
by apply: IH => [t ?|]; [apply: filled|]; lia.
Qed.

(** So after nT full rows no mass is left. *)
Lemma full_idle x : feasible x -> full x (n I * T) -> idle I x (settled - 1 + n I * T) last.
Proof.
set K := (_ + _)%N => feas filled j t jn /andP[Kt tl].
have Kl : (K <= last)%N by lia.
have T0 : (0 < T)%N.
  rewrite lt0n; apply/eqP => T0; have := service_tail_longest valid_I jn.
  by rewrite T0 service_tail0 // => /eqP; rewrite oner_eq0.
have early : (n I)%:R <= mass x K.
  rewrite -(@ler_pM2l _ T%:R) ?ltr0n // -natrM mulnC.
  exact: le_trans (loads_at_least feas filled Kl) (loads_at_most feas Kl).
have rows_ge0 u : (0 < u <= last)%N -> {in options I, forall i, 0 <= x i u}.
  by move=> ul i; rewrite mem_options => ?; apply: (x_ge0 feas).
have grows a b : (a <= b <= last)%N -> mass x a <= mass x b.
  by move=> ab; apply: sum_times_grows => [|u ?]; [|apply/sum_in_ge0/rows_ge0]; lia.
case: t Kt tl => // t Kt tl; apply/le_anti; rewrite (x_ge0 feas) // andbT.
apply: le_trans (term_le_sum (rows_ge0 t.+1 tl) _) _; first by rewrite mem_options.
rewrite -(lerD2l (mass x t)) addr0 -sum_timesS -/(mass x t.+1).
apply: le_trans (grows t.+1 last _) _; first by lia.
by apply: le_trans (mass_at_most_n feas) (le_trans early (grows K t _)); lia.
Qed.

(** The horizon nT, counted from the settled time, suffices. *)
Lemma lp_settled v : lp_at_least I last v -> lp_at_least I (settled - 1 + n I * T) v.
Proof.
case=> x /feasibleP/(pack (n I * T)) [y [feas more outcome]] worth.
by apply: (lp_idle valid_I feas _ (le_trans worth more)); case: outcome => //; apply: full_idle.
Qed.
End Packing.

(** * The horizons of the reference *)
Section Horizons.
Variables (R : realFieldType) (I : instance R).
Hypothesis valid_I : valid I.

(** A reward falls if the value does, since a deadline only comes closer. *)
Lemma reward_falls j t u :
  (t <= u)%N -> value_at I j u <= value_at I j t -> reward I j u <= reward I j t.
Proof.
move=> tu falls; rewrite /reward; case: deadline => [D|]; last by rewrite !mulr1.
have law := lawful_service valid_I j.
apply: ler_pM => //; [exact: value_at_ge0|exact: (mean_at_least law)|].
by apply: (mean_le law) => s; rewrite ler_nat; lia.
Qed.

(** No release or change of value comes after [last_change]. *)
Lemma last_change_ge j t : (j < n I)%N ->
  t \in 1%N :: release (I j) :: map fst (value_from (I j)) -> (t <= last_change I)%N.
Proof.
move=> jn /largest_ge/leq_trans; apply; apply: largest_ge.
by apply/mapP; exists j; rewrite ?mem_options.
Qed.

(** From then on a value stays as it is. *)
Lemma value_settled j t : (j < n I)%N -> (last_change I <= t)%N ->
  value_at I j t = value_at I j (last_change I).
Proof.
move=> jn late; congr (last _ (map _ _)); apply: eq_in_filter => row listed.
suff early : (row.1 <= last_change I)%N by rewrite early (leq_trans early late).
by apply: (last_change_ge jn); rewrite !inE map_f ?orbT.
Qed.

(** No horizon gives a higher LP than the reference's. *)
Lemma horizon_suffices last v : lp_at_least I last v -> lp_at_least I (horizon I) v.
Proof.
rewrite /horizon; case: ifPn => [/allP deadlines|/allPn[i]].
  apply: lp_last_variable => // j t; rewrite -mem_options => listed.
  have := largest_ge (map_f (fun j => odflt 0%N (deadline (I j))) listed).
  by rewrite /has_variable /in_time; case: deadline (deadlines j listed) => //= D _; lia.
rewrite mem_options => some_option _; apply: lp_settled => // [|j jn|j t u jn late].
- exact: (last_change_ge some_option).
- by apply: (last_change_ge jn); rewrite !inE eqxx orbT.
- by apply: reward_falls; rewrite ?(@value_settled j t) ?(@value_settled j u) //; lia.
Qed.

(** With falling values and no releases, the printed nT suffices. *)
Lemma printed_horizon_suffices last v : (forall j, (j < n I)%N -> (release (I j) <= 1)%N) ->
  (forall j t u, (j < n I)%N -> (t <= u)%N -> value_at I j u <= value_at I j t) ->
  lp_at_least I last v -> lp_at_least I (n I * longest_service I) v.
Proof.
move=> released falling; apply: (@lp_settled _ _ 1) => // j t u jn /andP[_ tu].
by apply: reward_falls => //; apply: falling.
Qed.

(** So does any horizon by which every option has expired. *)
Lemma expiry_horizon_suffices k last v : (forall j, (j < n I)%N -> survival (I j) k = 0) ->
  lp_at_least I last v -> lp_at_least I k v.
Proof.
move=> expired; apply: lp_last_variable => // j t jn /ltnW kt.
by rewrite /has_variable ltNge -(expired j jn) survival_falls ?andbF.
Qed.
End Horizons.
