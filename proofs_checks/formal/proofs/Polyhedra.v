(** The LP has an optimal point, in any ordered field: eliminate its variables one by one, by the
    method of Fourier and Motzkin, until only its value is left. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From SSX Require Import Model Statements Sums Instances Feasible.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Elimination.
Variables (R : realFieldType) (K : eqType).

Lemma least_in (J : eqType) (F : J -> R) l :
  l != [::] -> exists2 i, i \in l & {in l, forall j, F i <= F j}.
Proof.
elim: l => // i [|j l] IH _; first by exists i => [|j]; rewrite inE // => /eqP->.
have [//|k kl least] := IH; case: (leP (F i) (F k)) => [less|/ltW more].
  by exists i => [|m]; rewrite inE ?eqxx // => /orP[/eqP->//|/least]; apply: le_trans.
by exists k => [|m]; rewrite inE ?kl ?orbT // => /orP[/eqP->|/least].
Qed.

(** The weights with which two rows add up to a row that lacks a variable. *)
Definition first_weight (a b : R) := if (0 < a) && (b < 0) then - b else (a == 0)%:R.
Definition second_weight (a b : R) := if (0 < a) && (b < 0) then a else 0.
Definition combine J (a F : J -> R) (pair : J * J) :=
  first_weight (a pair.1) (a pair.2) * F pair.1 + second_weight (a pair.1) (a pair.2) * F pair.2.

(** Rows a v <= r have a solution exactly if those sums of them hold. *)
Lemma one_variable (J : eqType) (rows : seq J) (a r : J -> R) :
  (exists v, {in rows, forall i, a i * v <= r i}) <->
  {in rows &, forall i j, 0 <= combine a r (i, j)}.
Proof.
rewrite /combine /first_weight /second_weight /=.
split=> [[v solves] i j /solves ri /solves rj|sums].
  case: ifP => [/andP[/ltW up /ltW down]|_]; last first.
    by rewrite mul0r addr0; case: eqP ri => [->|_]; rewrite ?mul0r ?mul1r.
  apply: (le_by_gap (- a j * (r i - a i * v) + a i * (r j - a j * v))); first by ring.
  by rewrite addr_ge0 // mulr_ge0 ?oppr_ge0 ?subr_ge0.
suff [v between] : exists v, {in rows, forall i,
    (0 < a i -> v <= r i / a i) /\ (a i < 0 -> r i / a i <= v)}.
  exists v => i listed; have [high low] := between i listed; have := sums i i listed listed.
  case: (ltgtP (a i) 0) high low => [down _ /(_ isT)|up /(_ isT)|-> _ _].
  - by move/(ler_wnM2r (ltW down)); rewrite divfK ?ltr0_neq0 // mulrC.
  - by rewrite ler_pdivlMr // mulrC.
  - by rewrite !mul0r mul1r addr0.
have [none|] := eqVneq [seq i <- rows | 0 < a i] [::].
  exists (\sum_(i <- rows) `|r i / a i|) => i listed; split=> [up|_].
    by have := mem_filter (fun i => 0 < a i) i rows; rewrite none up listed.
  by rewrite (big_rem i) //= ler_wpDr ?ler_norm // sumr_ge0.
case/(least_in (fun i => r i / a i)) => i; rewrite mem_filter => /andP[up listed] least.
exists (r i / a i) => j other; split=> [high|down]; first by rewrite least // mem_filter high.
have := sums i j listed other; rewrite up down /= => gap.
apply: (le_by_gap ((- a j * r i + a i * r j) / (a i * - a j))).
  by field; rewrite ltr0_neq0 // lt0r_neq0.
by rewrite divr_ge0 // ltW // mulr_gt0 ?oppr_gt0.
Qed.

Definition has_maximum (S : R -> Prop) := (exists z, S z) -> (exists top, forall z, S z -> z <= top) ->
  exists2 best, S best & forall z, S z -> z <= best.

Lemma maximum_iff (S S' : R -> Prop) : (forall z, S z <-> S' z) -> has_maximum S' -> has_maximum S.
Proof.
move=> same found [z /same some] [top bound]; case: found => [||best /same reached most].
- by exists z.
- by exists top => y /same/bound.
by exists best => // y /same/most.
Qed.

(** The z for which some x meets all the rows have a maximum, if they have a bound. *)
Lemma eliminate (vars : seq K) (J : eqType) (rows : seq J) a (b c : J -> R) : uniq vars ->
  has_maximum (fun z => exists x : K -> R,
    {in rows, forall i, \sum_(k <- vars) a i k * x k + c i * z <= b i}).
Proof.
elim: vars J rows a b c => [|k vars IH] J rows a b c.
  move=> _; apply: (@maximum_iff _ (fun z => {in rows, forall i, c i * z <= b i})) => [z|].
    by split=> [[x solves] i /solves|solves]; [|exists (fun=> 0) => i /solves]; rewrite big_nil add0r.
  move=> [z solves] [top bound].
  have higher y : z <= y -> {in [seq i <- rows | 0 < c i], forall i, y <= b i / c i} ->
      {in rows, forall i, c i * y <= b i}.
    move=> zy below i listed; case: (ltP 0 (c i)) => [up|down].
      by rewrite mulrC -ler_pdivlMr // below // mem_filter up.
    exact: le_trans (ler_wnM2l down zy) (solves i listed).
  have [none|] := eqVneq [seq i <- rows | 0 < c i] [::].
    suff : top + 1 <= top by rewrite gerDl ler10.
    by apply/bound/higher; rewrite ?none // ler_wpDr // bound.
  case/(least_in (fun i => b i / c i)) => i; rewrite mem_filter => /andP[up listed] least.
  have most y : {in rows, forall i, c i * y <= b i} -> y <= b i / c i.
    by move/(_ i listed); rewrite ler_pdivlMr // mulrC.
  by exists (b i / c i) => //; apply: higher (most z solves) least.
case/andP => fresh once; pose mix := combine (a^~ k).
apply: maximum_iff (IH _ [seq (i, j) | i <- rows, j <- rows]
  (fun pair m => mix (a^~ m) pair) (mix b) (mix c) once) => z.
pose slack (x : K -> R) i := b i - (\sum_(m <- vars) a i m * x m + c i * z).
have slackE x i v : (a i k * v + \sum_(m <- vars) a i m * x m + c i * z <= b i) =
    (a i k * v <= slack x i) by rewrite lerBrDr addrA.
have mixE x pair : (\sum_(m <- vars) mix (a^~ m) pair * x m + mix c pair * z <= mix b pair) =
    (0 <= mix (slack x) pair).
  rewrite -subr_ge0 /mix /combine /slack; congr (0 <= _).
  under eq_bigr do rewrite mulrDl -!mulrA.
  by rewrite big_split /= -!mulr_sumr; algebra.
split=> -[x solves].
  exists x => _ /allpairsP[[i j] [ri rj ->]]; rewrite mixE; move: i j ri rj => /=.
  suff /one_variable sums : exists v, {in rows, forall i, a i k * v <= slack x i} by [].
  by exists (x k) => i /solves; rewrite big_cons slackE.
have /one_variable[v fits] : {in rows &, forall i j, 0 <= mix (slack x) (i, j)}.
  by move=> i j ri rj; rewrite -mixE solves //; apply: allpairs_f.
exists (fun m => if m == k then v else x m) => i /fits; rewrite -slackE big_cons eqxx.
congr (_ + _ + _ <= _); apply: eq_big_seq => m listed.
by rewrite ifN //; apply: contraNneq fresh => <-.
Qed.

(** * Sets of (x, z) that finitely many rows describe *)

Variable vars : seq K.
Definition linear (F : (K -> R) -> R) := exists a, forall x, F x = \sum_(k <- vars) a k * x k.
Definition polyhedron (S : (K -> R) -> R -> bool) := exists rows : seq (seq R * R * R), forall x z,
  S x z = all (fun i => \sum_(k <- vars) i.1.1`_(index k vars) * x k + i.1.2 * z <= i.2) rows.

Lemma polyhedron_row F c b S : linear F -> (forall x z, S x z = (F x + c * z <= b)) -> polyhedron S.
Proof.
move=> [a is_sum] same; exists [:: (map a vars, c, b)] => x z; rewrite same is_sum /= andbT.
by congr (_ + _ <= _); apply: eq_big_seq => k listed; rewrite (nth_map k) ?index_mem ?nth_index.
Qed.

Lemma polyhedron_le F b : linear F -> polyhedron (fun x _ => F x <= b).
Proof. by move/(@polyhedron_row F 0 b); apply=> x z; rewrite mul0r addr0. Qed.

Lemma polyhedron_and S S' : polyhedron S -> polyhedron S' -> polyhedron (fun x z => S x z && S' x z).
Proof. by move=> [l same] [l' same']; exists (l ++ l') => x z; rewrite all_cat same same'. Qed.

Lemma polyhedron_all (l : seq nat) S :
  {in l, forall i, polyhedron (S i)} -> polyhedron (fun x z => all (fun i => S i x z) l).
Proof.
elim: l => [|i l IH] each; first by exists [::].
apply: polyhedron_and (each i (mem_head _ _)) (IH _) => j listed.
by apply: each; rewrite inE listed orbT.
Qed.

Lemma linear_sum (l : seq nat) F :
  {in l, forall i, linear (F i)} -> linear (fun x => \Sum_(i <- l) F i x).
Proof.
elim: l => [|i l IH] each; first by exists (fun=> 0) => x; rewrite big1 // => k _; rewrite mul0r.
have [a head] := each i (mem_head _ _).
have [|a' rest] := IH; first by move=> j listed; apply: each; rewrite inE listed orbT.
exists (fun k => a k + a' k) => x; rewrite /= head rest -big_split.
by apply: eq_bigr => k _; rewrite mulrDl.
Qed.

Hypothesis once : uniq vars.

Lemma linear_term k c F : k \in vars -> (forall x, F x = c * x k) -> linear F.
Proof.
move=> listed same; exists (fun m => if m == k then c else 0) => x.
by rewrite same (bigD1_seq k) //= eqxx big1 ?addr0 // => m /negbTE->; rewrite mul0r.
Qed.

Lemma polyhedron_maximum S : polyhedron S -> has_maximum (fun z => exists x, S x z).
Proof.
move=> [rows same]; apply: maximum_iff (@eliminate vars _ rows
  (fun i k => i.1.1`_(index k vars)) snd (fun i => i.1.2) once) => z.
by split=> -[x solves]; exists x; [apply/allP; rewrite -same|rewrite same; apply/allP].
Qed.
End Elimination.

Section Optimal.
Variables (R : realFieldType) (I : instance R) (last : nat) (valid_I : valid I).
Let vars := [seq (j, t) | j <- options I, t <- times last].
Let once : uniq vars. Proof. by rewrite allpairs_uniq ?iota_uniq // => -[? ?] [? ?]. Qed.
Notation point x := (fun j t : nat => x (j, t) : R).

Lemma linear_rows k (c : nat -> nat -> R) : (k <= last)%N ->
  linear vars (fun x => \Sum_(t <- times k) \Sum_(j <- options I) c j t * x (j, t)).
Proof.
move=> kl; apply: linear_sum => t; rewrite mem_times => /andP[t0 tk]; apply: linear_sum => j jn.
by apply: (@linear_term _ _ _ once (j, t) (c j t)); rewrite // allpairs_f // mem_times t0 (leq_trans tk).
Qed.

Lemma lp_polyhedron :
  polyhedron vars (fun x z => is_feasible I last (point x) && (z <= objective I last (point x))).
Proof.
apply: polyhedron_and; last first.
  apply: (@polyhedron_row _ _ _ _ 1 0 _ (linear_rows (fun j t => - reward I j t) (leqnn last))) => x z.
  rewrite mul1r -lerBrDl sub0r objectiveE sum2E -sumrN; congr (_ <= _); apply: eq_bigr => t _.
  by rewrite -sumrN; apply: eq_bigr => j _; rewrite mulNr opprK.
apply: polyhedron_and; [|apply: polyhedron_and; [|apply: polyhedron_and]].
- apply: polyhedron_all => j jn; apply: polyhedron_all => t tl.
  have sign c : polyhedron vars (fun (x : _ -> R) _ => c * x (j, t) <= 0).
    by apply/polyhedron_le/(@linear_term _ _ _ once (j, t) c); rewrite // allpairs_f.
  have [rows same] := polyhedron_and (sign (~~ has_variable I j t)%:R) (sign (-1)).
  exists rows => x z; rewrite -same mulN1r oppr_le0.
  by case: has_variable; rewrite ?mul0r ?lexx // mul1r eq_le.
- apply: polyhedron_all => j jn; apply: polyhedron_le; apply: linear_sum => t tl.
  apply: (@linear_term _ _ _ once (j, t) (survival (I j) t)^-1) => [|x]; last exact: mulrC.
  exact: allpairs_f.
- apply: polyhedron_all => t; rewrite mem_times => /andP[_ tl]; apply: polyhedron_le.
  exact: (linear_rows (fun j u => service_tail I j (t - u)) tl).
rewrite /fits; case: capacity => [W|]; last by exists [::].
exact/polyhedron_le/(linear_rows (fun j _ => weight (I j))).
Qed.

Lemma feasible_le1 x j t : feasible I last x -> (j < n I)%N -> (0 < t <= last)%N -> x j t <= 1.
Proof.
move=> feas jn range; apply: le_trans (usage_row feas jn); rewrite usageE.
apply: le_trans (@term_le_sum _ _ (fun u => x j u / survival (I j) u) t _ _); last by rewrite mem_times.
  have [/and3P[_ lives _]|none] := boolP (has_variable I j t); last by rewrite (x_absent feas) ?mul0r.
  by rewrite ler_pdivlMr // ler_piMr ?(x_ge0 feas) //; apply/chance_le1/survival_chance.
by move=> u; rewrite mem_times => ul; rewrite divr_ge0 ?survival_ge0 ?(x_ge0 feas).
Qed.

Lemma zero_feasible : feasible I last (fun _ _ => 0).
Proof.
split=> // [j _|t _|]; rewrite ?usageE ?loadE ?total_weightE big1 ?valid_I.2 // => u _.
- exact: mul0r.
- by rewrite big1 // => j _; rewrite mulr0.
by rewrite big1 // => j _; rewrite mulr0.
Qed.

Lemma optimal_exists : exists x, optimal I last x.
Proof.
have [||best [x /andP[feas reached]] most] := polyhedron_maximum once lp_polyhedron.
- by exists (objective I last (fun _ _ => 0)), (fun=> 0); rewrite lexx andbT; apply/feasibleP/zero_feasible.
- exists (objective I last (fun _ _ => 1)) => z [x /andP[/feasibleP feas /le_trans]]; apply.
  rewrite !objectiveE; apply: ler_sum_times => t range; apply: ler_sum_options => j jn.
  exact/(ler_wpM2l (reward_ge0 valid_I j t))/(feasible_le1 feas).
exists (point x); split=> // y other; apply: le_trans reached; apply: most.
by exists (fun e => y e.1 e.2); apply/andP; split; [exact: other|exact: lexx].
Qed.
End Optimal.
