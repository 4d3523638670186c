(** Once all services and expiries are sure, the recursion gives the value of the best schedule. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Optimum.
From SSX Require Import Sums Lotteries Instances Runs Flips Recursion.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Sure.
Variable R : realFieldType.

(** A table with one row is a sure outcome. *)
Lemma draw_sure A (a : A) (f : A -> R) : draw [:: (a, 1)] f = f a.
Proof. by rewrite drawE big_seq1 mul1r. Qed.

(** A sure expiry is drawn as itself, or as the first time past the horizon. *)
Lemma sure_expiry (I : instance R) j E last h : (0 < E)%N ->
  survival (I j) = (fun t => (t < E)%N%:R) -> expiry I last j h = h (minn E last.+1).
Proof.
move=> E0 sure; rewrite expiryE sure (@eq_sum_times _ _ _ (fun e => (E == e)%:R * h e)).
  by rewrite sum_delta E0 add1n ltnS; case: (leqP E last) => ? /=;
    [rewrite (minn_idPl _) 1?leqW|rewrite (minn_idPr _)] => //; ring.
by case=> // e _ /=; case: (ltngtP E e.+1) => _ /=; ring.
Qed.

Lemma sum_ones (l : seq nat) : \sum_(j <- l) 1 = (size l)%:R :> R.
Proof. by rewrite -sum1_size natr_sum. Qed.

(** Coins that are 0 or 1 filter the list. *)
Lemma flips_sure (coin : nat -> R) (heads : pred nat) l F :
  {in l, forall j, coin j = (heads j)%:R} -> flips coin l F = F (filter heads l).
Proof.
move/flips_eq_in->; elim: l F => // j l IH F; rewrite flips_cons !IH /=.
by case: (heads j); rewrite ?subrr ?subr0 mul1r mul0r ?addr0 ?add0r.
Qed.

Lemma sure_ratio t E : (t.+1 < E)%N%:R / (t < E)%N%:R = (t.+1 < E)%N%:R :> R.
Proof. by case: ltnP => [/ltnW->|_]; rewrite ?divr1 ?mul0r. Qed.

Lemma sure_is_valid (v : R) S E : 0 <= v -> (0 < S)%N -> (0 < E)%N -> valid_option (sure v S E).
Proof.
move=> v0 S0 E0; split; rewrite /= ?S0 ?E0 ?v0 ?ler01 ?addr0 //; split=> // t.
by rewrite ler0n ler_nat; case: ltnP => // /ltnW->.
Qed.

(** An instance of sure options. *)
Definition all_sure (I : instance R) (v : nat -> R) (S E : nat -> nat) := capacity I = None /\
  forall j, (j < n I)%N -> [/\ I j = sure (v j) (S j) (E j), 0 <= v j, (0 < S j)%N & (1 < E j)%N].

Lemma all_sure_base I v S E : all_sure I v S E -> base_model I.
Proof.
move=> [uncapped each]; split=> // [|j /each[-> _ _ /= ->]] //.
by split=> [j /each[-> ? ? /ltnW]|]; [apply: sure_is_valid|rewrite /fits uncapped].
Qed.
End Sure.

(** A plan lists options, to be served without a break from time t on. *)
Fixpoint on_schedule (S E : nat -> nat) t (plan : seq nat) :=
  if plan is j :: later then (t < E j)%N && on_schedule S E (t + S j)%N later else true.

Lemma schedule_alive S E t plan j : on_schedule S E t plan -> j \in plan -> (t < E j)%N.
Proof.
elim: plan t => //= i plan IH t /andP[now /IH later]; rewrite inE => /orP[/eqP->//|/later].
exact/leq_ltn_trans/leq_addr.
Qed.

Lemma schedule_earlier S E t u plan : (u <= t)%N -> on_schedule S E t plan ->
  on_schedule S E u plan.
Proof.
elim: plan t u => //= j plan IH t u ut /andP[/(leq_ltn_trans ut)->].
by apply: IH; rewrite leq_add2r.
Qed.

(** Unit services, and then one more option. *)
Lemma schedule_units S E t plan j : {in plan, forall i, S i = 1 /\ t + size plan <= E i}%N ->
  (t + size plan < E j)%N -> on_schedule S E t (rcons plan j).
Proof.
elim: plan t => [|i plan IH] t units; first by rewrite /= addn0 andbT.
have [unit early] := units i (mem_head _ _); rewrite /= unit addn1 -addSnnS in early * => late.
rewrite (leq_trans (leq_addr _ _) early) IH // => k listed.
by rewrite addSnnS; apply: units; rewrite inE listed orbT.
Qed.

Section Schedules.
Variables (R : realFieldType) (I : instance R) (may_wait : nat -> bool).
Variables (S E : nat -> nat) (from : nat).
Hypothesis base : base_model I.
Hypothesis sure_service : forall j, (j < n I)%N -> service (I j) = [:: (S j, 1)] /\ (0 < S j)%N.
Hypothesis sure_stays : forall j t, (j < n I)%N -> (from <= t)%N -> stays I t j = (t.+1 < E j)%N%:R.
Notation V := (V I may_wait).
Notation v j := (first_value (I j)).
Notation living t rest := [seq i <- rest | (t < E i)%N].
Notation listed := (all (fun j => j < n I)%N).

Lemma sure_survivors t rest F :
  (from <= t)%N -> listed rest -> survivors I t rest F = F (living t.+1 rest).
Proof. by move=> late /allP known; apply: flips_sure => j /known/sure_stays->. Qed.

Lemma listed_filter (w : pred nat) rest : listed rest -> listed (filter w rest).
Proof. by move/allP => known; apply/allP => j; rewrite mem_filter => /andP[_ /known]. Qed.

Lemma sure_start next t rest j : (from <= t)%N -> listed rest -> j \in rest ->
  worth I next t rest (Some j) = v j + next (S j).-1 (living t.+1 [seq i <- rest | i != j]).
Proof.
move=> late known /(allP known)/sure_service[one _].
by rewrite /worth base_reward // one draw_sure sure_survivors ?listed_filter.
Qed.

(** The recursion earns at least as much as any plan, each of whose starts is by [limit], *)
Lemma plan_le_V k t b rest plan : (from <= t)%N -> listed rest -> uniq plan ->
  {subset plan <= rest} -> on_schedule S (fun j => minn (E j) (t + k)) (t + b) plan ->
  \sum_(j <- plan) v j <= V k t b rest.
Proof.
case: plan => [*|j plan]; first by rewrite big_nil V_ge0.
elim: k t b rest j plan => [|k IH] t b rest j plan late known once part fine.
  by have := schedule_alive fine (mem_head _ _); lia.
have next b' rest' plan' : listed rest' -> uniq plan' -> {subset plan' <= rest'} ->
    on_schedule S (fun j => minn (E j) (t + k.+1)) (t + b'.+1) plan' ->
    \sum_(j <- plan') v j <= V k t.+1 b' (living t.+1 rest').
  case: plan' => [*|i l ? ? sub ok]; first by rewrite big_nil V_ge0.
  apply: IH; rewrite ?listed_filter ?addSnnS 1?ltnW // => a al.
  have := schedule_alive ok al; rewrite mem_filter sub // andbT leq_min addnS => /andP[+ _].
  by apply: leq_ltn_trans; rewrite ltnS leq_addr.
case: b fine => [|b] fine; last by rewrite [X in _ <= X]sure_survivors ?next.
have can := part j (mem_head _ _); case/andP: once => fresh once.
apply: le_trans (worth_le_V I k (a := Some j) _); last by rewrite actionsP.
rewrite sure_start // big_cons lerD2l next ?listed_filter // => [i il|].
  by rewrite mem_filter part ?inE ?il ?orbT // andbT; apply: contraNneq fresh => <-.
by case/andP: fine => _; rewrite addn0 prednK // (sure_service (allP known _ can)).2.
Qed.

(** and just as much as some plan. *)
Lemma V_by_plan k t b rest : (from <= t)%N -> listed rest -> all (fun j => t < E j)%N rest ->
  exists plan, [/\ uniq plan, {subset plan <= rest}, on_schedule S E (t + b) plan
                 & V k t b rest = \sum_(j <- plan) v j].
Proof.
elim: k t b rest => [|k IH] t b rest late known lives; first by exists [::]; rewrite big_nil.
have next b' rest' : listed rest' -> exists plan, [/\ uniq plan, {subset plan <= rest'},
    on_schedule S E (t + b'.+1) plan & V k t.+1 b' (living t.+1 rest') = \sum_(j <- plan) v j].
  move=> known'; have [plan [once part fine ->]] :=
    IH t.+1 b' _ (leqW late) (listed_filter _ known') (filter_all _ _).
  by exists plan; split; rewrite -?addSnnS // => j /part; rewrite mem_filter => /andP[].
case: b => [|b]; last by rewrite [V _ _ _ _]sure_survivors //; apply: next.
have [[j|] + <-] := V_reached base may_wait k t rest; last first.
  move=> _; rewrite [worth _ _ _ _ _]sure_survivors //;
    have [plan [? ? fine ->]] := next 0%N _ known.
  by exists plan; split=> //; apply: schedule_earlier fine; rewrite leq_add2l.
rewrite actionsP => can; rewrite sure_start //.
have [plan [once part fine ->]] := next (S j).-1 _ (listed_filter (fun i => i != j) known).
exists (j :: plan); rewrite big_cons /= once andbT addn0 (allP lives) //; split=> //.
- by apply/negP => /part; rewrite mem_filter eqxx.
- by move=> i; rewrite inE => /orP[/eqP->//|/part]; rewrite mem_filter => /andP[].
by rewrite prednK // (sure_service (allP known _ can)).2 in fine.
Qed.
End Schedules.

Section AllSure.
Variables (R : realFieldType) (I : instance R) (v : nat -> R) (S E : nat -> nat).
Hypothesis sure_I : all_sure I v S E.
Let base := all_sure_base sure_I.
Let valid_I := base_valid base.
Notation listed := (all (fun j => j < n I)%N).

Let sure_service j : (j < n I)%N -> service (I j) = [:: (S j, 1)] /\ (0 < S j)%N.
Proof. by case/sure_I.2 => ->. Qed.

Let sure_stays j t : (j < n I)%N -> (0 <= t)%N -> stays I t j = (t.+1 < E j)%N%:R.
Proof. by rewrite /stays => /sure_I.2[-> _ _ _] _; apply: sure_ratio. Qed.

Lemma listed_options : listed (options I).
Proof. by apply/allP => j; rewrite mem_options. Qed.

Lemma sure_values plan : listed plan -> \sum_(j <- plan) first_value (I j) = \sum_(j <- plan) v j.
Proof. by move/allP => known; apply: eq_big_seq => j /known/sure_I.2[->]. Qed.

Lemma plan_le_optimum may_wait last plan : uniq plan -> listed plan ->
  on_schedule S (fun j => minn (E j) last.+1) 1 plan ->
  \sum_(j <- plan) v j <= optimum I may_wait last.
Proof.
move=> once known fine; rewrite -sure_values //.
apply: (plan_le_V may_wait base sure_service sure_stays) => //; first exact: listed_options.
by move=> j /(allP known); rewrite mem_options.
Qed.

Lemma optimum_by_plan may_wait last : exists plan,
  [/\ uniq plan, listed plan, on_schedule S E 1 plan
    & optimum I may_wait last = \sum_(j <- plan) v j].
Proof.
have [|plan [once part fine best]] :=
  @V_by_plan _ _ may_wait _ _ _ base sure_service sure_stays last 1 0 _ isT listed_options.
  by apply/allP => j; rewrite mem_options => /sure_I.2[].
have known : listed plan by apply/allP => j /part; rewrite mem_options.
by exists plan; rewrite -sure_values.
Qed.

(** If some order serves all the options, the optimum is their sum. *)
Lemma optimum_takes_all may_wait last plan : perm_eq plan (options I) ->
  on_schedule S (fun j => minn (E j) last.+1) 1 plan ->
  optimum I may_wait last = \sum_(j <- options I) v j.
Proof.
move=> whole fine; apply/le_anti; rewrite -{1}sure_values ?listed_options // V_le_sum //=.
rewrite -(perm_big _ whole) plan_le_optimum // ?(perm_uniq whole) ?iota_uniq //.
by rewrite (perm_all _ whole) listed_options.
Qed.

Lemma sure_expiries last h : expiries I last h = h [seq minn (E j) last.+1 | j <- options I].
Proof.
rewrite /expiries; elim: (options I) listed_options h => // j l IH /andP[jn /IH {}IH] h.
have [same _ _ /ltnW E0] := sure_I.2 j jn.
by rewrite [LHS]/= (sure_expiry (E := E j)) ?IH // same.
Qed.

(** A policy that ranks option 0 first earns only that, if all others expire during its service. *)
Lemma ranked_first (score : nat -> nat -> R) last : (0 < last)%N -> (0 < n I)%N ->
  (forall j, (0 < j < n I)%N -> score 1%N j < score 1%N 0%N /\ (E j <= 1 + S 0)%N) ->
  value I (Policy tt (fun t X L _ f => f (ohead
    [seq j <- sort (fun i j => score t j <= score t i) (options I) | available I X t L j], tt)))
      last
  = v 0%N.
Proof.
move=> l0 n0 others; set P := Policy _ _; have [zeroth _ _ lives] := sure_I.2 _ n0.
have [l ranking] : exists l, sort (fun i j => score 1%N j <= score 1%N i) (options I) = 0%N :: l.
  pose higher i j := score 1%N j <= score 1%N i; rewrite -/higher.
  have same := mem_sort higher (options I).
  have : sorted higher (sort higher (options I)) by apply: sort_sorted => i j; apply: le_total.
  have := same 0%N; rewrite mem_options n0; case: sort same => // -[|j] l same; first by exists l.
  have [|+ _] := others j.+1; first by rewrite -mem_options -same mem_head.
  move=> lower listed_0 /order_path_min/allP below; move: lower; rewrite ltNge [_ <= _]below //.
  by move=> a b c ab bc; apply: le_trans bc ab.
rewrite /value /mean_after sure_expiries; set X := map _ _.
have expiry_of j : (j < n I)%N -> nth 0%N X j = minn (E j) last.+1 by apply: nth_mkseq.
suff stuck k f : run I P X k.+1 f = f (State (1 + S 0) [:: (0, 1)]%N tt).
  by rewrite -(prednK l0) stuck /earned /= base_reward // zeroth addr0.
elim: k f => [|k IH] f.
  have can : available I X 1 [::] 0.
    by rewrite base_available // mem_remaining /alive expiry_of // n0 leq_min lives ltnS l0.
  by rewrite /= /step /= ranking /= available_seen can /follow /= can zeroth draw_sure.
rewrite runS IH /step /free /=; case: ifP => // late;
  rewrite (@eq_filter _ _ pred0) ?filter_pred0 //.
move=> j; rewrite available_seen /available /alive; case: ltnP => //= jn; rewrite expiry_of //.
case: j jn => [|j] jn; first by rewrite andbF.
by have [_ gone] := others j.+1 jn; rewrite leq_min ltnNge (leq_trans gone late).
Qed.
End AllSure.
