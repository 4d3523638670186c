(** The paper's proof of Lemma 3.4, given the whole history. The likelihood of a history is a
    product with one factor for each expiry, so the expiries stay independent. The factor of
    an option that has not been considered falls with its expiry, so that option is no
    likelier to be alive. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring.
From SSX Require Import Model Policies Statements Optimum StepStatements.
From SSX Require Import Sums Lotteries Instances Runs Feasible Flips Rounding Pool Halves.
From SSX Require Import Inequalities Ranking Algorithm1 Recursion Steps.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Flips.
Variable R : realFieldType.
Implicit Type coin : nat -> R.

(** To leave a coin out is to give it the probability 0. *)
Lemma flips_thin coin (w : pred nat) l F :
  flips coin (filter w l) F = flips (fun j => (w j)%:R * coin j) l F.
Proof.
elim: l F => // j l IH F; rewrite flips_cons [filter _ _]/= -!IH.
by case: (w j); rewrite ?flips_cons ?mul1r // !mul0r add0r subr0 mul1r.
Qed.

(** The probability of one given set of heads. *)
Lemma flips_point coin (w : pred nat) l : (forall j, chance (coin j)) -> uniq l ->
  flips coin l (fun C => (C == filter w l)%:R) = \prod_(j <- l) if w j then coin j else 1 - coin j.
Proof.
move=> coins; elim: l => [_|j l IH /andP[once /IH {}IH]]; first by rewrite big_nil.
have never (F : seq nat -> bool) : (forall C, subseq C l -> ~~ F C) ->
    flips coin l (fun C => (F C)%:R) = 0.
  by move=> no; rewrite -[RHS](mean_const (lawful_flips coins l));
    apply: flips_eq_on => // C /no/negbTE->.
rewrite flips_cons big_cons -IH [filter _ (_ :: _)]/=; case: (w j).
  rewrite [X in _ + _ * X]never ?mulr0 ?addr0 => [|C /mem_subseq part].
    by congr (_ * _); apply: flips_eq_on => // C _; rewrite eqseq_cons eqxx.
  by apply: contraNneq once => same; rewrite part // same mem_head.
rewrite [X in _ * X + _]never ?mulr0 ?add0r // => C _; apply: contraNneq once => same.
by have := mem_head j C; rewrite same mem_filter => /andP[].
Qed.

(** The paper's calculation: with independent coins that sum to at most 1, the best of the heads is
    worth 1 - 1/e of their total. *)
Lemma best_of_flips (I : instance R) t coin k : valid I -> (forall j, chance (coin j)) ->
  \sum_(j <- options I) coin j <= 1 ->
  (1 - 1 / nearly_e R k) * (\sum_(j <- options I) reward I j t * coin j) <=
  flips coin (highest_reward I t) (best_reward I t).
Proof.
move=> valid_I coins total; have all_offered := ranking_offers_all I.
pose how := algorithm1_rules I; have law := lawful_flips coins (highest_reward I t).
pose wins j := coin j * \prod_(i <- before how t j) (1 - coin i).
have -> : flips coin (highest_reward I t) (best_reward I t) =
    \sum_(j <- options I) reward I j t * wins j.
  rewrite (flips_eq_on coins (fun C => @best_is_first _ I t C valid_I)) (mean_sum law).
  apply: eq_sum_options => j jn; rewrite (meanZ law); congr (_ * _).
  rewrite (mean_eq law (g := fun C => (ohead (filter predT C) == Some j)%:R)) => [|C];
    last by rewrite filter_predT.
  rewrite flips_first ?(order_uniq all_offered) // (mem_order all_offered) jn !mul1r.
  by congr (_ * _); apply: eq_bigr => i _; rewrite mul1r.
rewrite -subr_ge0 mulr_sumr -sumrB -(perm_big _ (all_offered t)).
under eq_bigr do rewrite [X in _ - X]mulrCA -mulrBr.
apply: by_parts (ranking_sorted I t) _ => [j|m]; first exact: reward_ge0.
rewrite sumrB -mulr_sumr subr_ge0.
have -> : \sum_(j <- take m (order how t)) wins j =
    1 - \prod_(j <- take m (order how t)) (1 - coin j).
  pattern (take m (order how t)); apply: (offers_ind all_offered) => [|j jn IH].
    by rewrite !big_nil subrr.
  by rewrite -cats1 !big_cat !big_seq1 IH /wins /=; algebra.
apply: saturation => [j _|]; first exact: chance_ge0.
by apply: le_trans total; apply: (sum_offers_le all_offered) => j _; apply: chance_ge0.
Qed.
End Flips.

Section Products.
Variables (R : realFieldType) (I : instance R) (t : nat).
Hypothesis valid_I : valid I.
Implicit Types g a : nat -> nat -> R.
Let lawful_E := lawful_expiries valid_I t.
Let lawful_1 := lawful_expiry valid_I t.

Definition product g (E : seq nat) := \prod_(j <- options I) g j (nth 0%N E j).

Lemma mean_product g : expiries I t (product g) = \prod_(j <- options I) expiry I t j (g j).
Proof.
suff any k m : independent (map (expiry I t) (iota m k))
    (fun E => \prod_(j <- iota m k) g j (nth 0%N E (j - m))) =
      \prod_(j <- iota m k) expiry I t j (g j).
  by rewrite -any; apply: (mean_eq lawful_E) => E; apply: eq_bigr => j _; rewrite subn0.
elim: k m => [|k IH] m; first by rewrite /= !big_nil.
have law := lawful_independent lawful_1 (iota m.+1 k).
rewrite [in RHS]big_cons -IH -(meanZr (lawful_1 m)); apply: (mean_eq (lawful_1 m)) => e.
rewrite -(meanZ law); apply: (mean_eq law) => E; rewrite big_cons subnn; congr (_ * _).
by apply: eq_big_seq => j; rewrite mem_iota => /andP[/subnSK<-].
Qed.

Lemma product_one j (F : nat -> R) c : (j < n I)%N ->
  \prod_(i <- options I) (F i * if i == j then c else 1) = \prod_(i <- options I) F i * c.
Proof.
move=> jn; rewrite big_split; congr (_ * _).
by rewrite (bigD1_seq j) ?mem_options ?iota_uniq //= eqxx big1 ?mulr1 // => i /negbTE->.
Qed.

(** Under a weight that is a product, coins that read one expiry each are still independent. *)
Lemma mean_flips a (q : nat -> R) l g F : uniq l ->
  {in l, forall j, (j < n I)%N /\ expiry I t j (fun e => g j e * a j e) = expiry I t j (g j) * q j}
    ->
  expiries I t (fun E => product g E * flips (fun j => a j (nth 0%N E j)) l F) =
  expiries I t (product g) * flips q l F.
Proof.
elim: l g F => [g F _ _|j l IH g F /andP[fresh once] means]; first exact: (meanZr lawful_E).
have [jn own] := means j (mem_head _ _); pose g' i e := g i e * if i == j then a j e else 1.
have heads E : product g' E = product g E * a j (nth 0%N E j).
  by rewrite -(product_one _ _ jn); apply: eq_bigr => i _; rewrite /g'; case: eqP => // ->.
have mean_heads : expiries I t (product g') = expiries I t (product g) * q j.
  rewrite !mean_product -(product_one _ _ jn); apply: eq_bigr => i _; rewrite /g'.
  by case: eqP => [->|_] //; apply: (meanZr (lawful_1 i)).
have rest : {in l, forall i, (i < n I)%N /\ expiry I t i (fun e => g i e * a i e) =
    expiry I t i (g i) * q i}.
  by move=> i il; apply: means; rewrite inE il orbT.
have rest' : {in l, forall i, (i < n I)%N /\ expiry I t i (fun e => g' i e * a i e) =
    expiry I t i (g' i) * q i}.
  move=> i /[dup] il /rest[i_n same]; rewrite /g' (_ : i == j = false);
    last by apply: contraNF fresh => /eqP<-.
  by split=> //; rewrite (meanZr (lawful_1 i) 1) mulr1 -same; apply: (mean_eq (lawful_1 i)) => e;
    rewrite mulr1.
pose later (F' : seq nat -> R) E := flips (fun j => a j (nth 0%N E j)) l F'.
rewrite (mean_eq lawful_E (g := fun E => product g' E * later (fun C => F (j :: C)) E +
  product g E * later F E - product g' E * later F E)) => [|E]; last first.
  by rewrite flips_cons heads /later; move: (product _ _) (flips _ _ _) (flips _ _ _) => ? ? ?;
    ring.
rewrite (meanB lawful_E) (meanD lawful_E) !IH // mean_heads flips_cons.
by move: (expiries _ _ _) (flips _ _ _) (flips _ _ _) => ? ? ?; ring.
Qed.

(** A weight that falls with the expiry makes survival no likelier. *)
Lemma falling_weight j (h : nat -> R) : (forall e e', (e <= e')%N -> h e' <= h e) ->
  expiry I t j (fun e => h e * (t < e)%N%:R) <= expiry I t j h * survival (I j) t.
Proof.
move=> falls; have law := lawful_1 j; have [p0 p1] := survival_chance valid_I j t.
pose p := survival (I j) t.
apply: le_trans (mean_le law (g := fun e => h e * p + h t * ((t < e)%N%:R - p)) _) _ => [e|].
  case: ltnP => [/ltnW|] /falls; rewrite -subr_ge0 => gap.
    by apply: (le_by_gap _ _ (mulr_ge0 gap p1)); rewrite /p /=; ring.
  by apply: (le_by_gap _ _ (mulr_ge0 gap p0)); rewrite /p /=; ring.
by rewrite (meanD law) (meanZr law) (meanZ law) (meanB law) (mean_const law) expiry_tail // subrr
  mulr0 addr0.
Qed.

(** w is a product, whose factors fall with the expiry outside the list [dropped]. *)
Definition factors (w : seq nat -> R) (dropped : seq nat) := exists K g,
  [/\ forall E, w E = K * product g E, forall j e, 0 <= g j e
    & forall j e e', j \notin dropped -> (e <= e')%N -> g j e' <= g j e].

Lemma factors_const w dropped K : (forall E, w E = K) -> factors w dropped.
Proof. by move=> same; exists K, (fun _ _ => 1); split=> // E; rewrite /product big1 ?mulr1. Qed.

Lemma factorsM w w' (dropped more : seq nat) : {subset dropped <= more} ->
  factors w dropped -> factors w' more -> factors (fun E => w E * w' E) more.
Proof.
move=> part [K [g [same g0 falls]]] [K' [g' [same' g0' falls']]].
exists (K * K'), (fun j e => g j e * g' j e); split=> [E|j e|j e e' out le].
- by rewrite same same' /product big_split mulrACA.
- exact: mulr_ge0.
by rewrite ler_pM ?falls ?falls' //; apply: contra out; apply: part.
Qed.
End Products.

Section Histories.
Variables (R : realFieldType) (I : instance R) (last : nat) (x : nat -> nat -> R).
Hypothesis valid_I : valid I.
Notation P := (algorithm1 I last x).
Notation how := (algorithm1_rules I).
Notation coin := (algorithm1_coin I last x).
Implicit Type s : state (seq nat).
Let all_offered := ranking_offers_all I.

(** The chance that j is considered, given the state and its expiry. *)
Definition offer t s j e : R := ((t < e)%N && waiting s j)%:R * clip (coin j t).

Lemma offer_chance t s j e : chance (offer t s j e).
Proof. exact: chanceM (chance_bool _) (clip_chance _). Qed.

Lemma set_of_offers E t s F :
  consideration_set I last x E t s F =
    flips (fun j => offer t s j (nth 0%N E j)) (highest_reward I t) F.
Proof. exact: flips_thin. Qed.

(** One step is impossible, or drops a list C of options with a chance that is a product. *)
Lemma step_factors t s s' : let w E := step I P E t s (fun s => (contents s == contents s')%:R) in
  (forall E, w E = 0) \/ {subset memory s <= memory s'} /\ factors I w (memory s').
Proof.
move=> w; have [is_free|/negbTE busy] := boolP (free t s); last first.
  have [[_ _ same]|/negbTE other] := eqVneq (contents s) (contents s').
    by right; split; [rewrite same|apply: factors_const => E; rewrite /w /step busy].
  by left => E; rewrite /w /step busy other.
pose ends C := if ohead [seq k <- C | allowed I t (started s) k] is Some j
  then draw (service (I j)) (fun d => ((t + d, (j, t) :: started s)%N == (contents s').1)%:R)
  else ((contents s).1 == (contents s').1)%:R.
have by_set E : w E = flips (fun j => offer t s j (nth 0%N E j)) (highest_reward I t)
    (fun C => ends C * (C ++ memory s == memory s')%:R).
  rewrite -set_of_offers set_of_toss /w step_toss is_free;
    apply: (mean_eq (lawful_toss _ _ _)) => heads.
  rewrite /ends first_allowed /after_toss; case: winner => [j|]; last exact: indicator_and.
  have law := lawful_service valid_I j.
  by rewrite -(meanZr law); apply: (mean_eq law) => d; apply: indicator_and.
pose C0 := take (size (memory s') - size (memory s)) (memory s').
have only C : C ++ memory s = memory s' -> C = C0.
  by move=> same; rewrite /C0 -same size_cat addnK take_size_cat.
have coins E := fun j => offer_chance t s j (nth 0%N E j).
have [/andP[/eqP grown part]|never] :=
    boolP ((C0 ++ memory s == memory s') && subseq C0 (highest_reward I t));
  last first.
  left => E; rewrite by_set -[RHS](mean_const (lawful_flips (coins E) (highest_reward I t))).
  apply: flips_eq_on => // C part; case: eqP => [/[dup] same /only is_C0|_]; last exact: mulr0.
  by rewrite -is_C0 same eqxx part in never.
right; split=> [j old|]; first by rewrite -grown mem_cat old orbT.
exists (ends C0), (fun j e => if j \in C0 then offer t s j e else 1 - offer t s j e); split.
- move=> E; have once := order_uniq all_offered t.
  rewrite by_set /product -(perm_big _ (all_offered t)) -(flips_point (mem C0) (coins E) once).
  rewrite -(subseq_uniqP once part) -(meanZ (lawful_flips (coins E) _));
    apply: flips_eq_on => // C _.
  have [->|other] := eqVneq C C0; first by rewrite grown eqxx.
  by case: eqP => [/only/eqP|_]; rewrite ?(negbTE other) ?mulr0.
- by move=> j e; have [] := offer_chance t s j e; case: ifP.
move=> j e e'; rewrite -grown mem_cat => /norP[/negbTE-> _] le.
rewrite lerB // ler_wpM2r ?clip_ge0 // ler_nat.
by case: (ltnP t e) => // /leq_trans/(_ le)->.
Qed.

Lemma likelihood_factors H : factors I (likelihood I last x ^~ H) (memory (latest H)).
Proof.
elim: H => [|s H IH]; first exact: (@factors_const _ _ _ _ 1).
have [never|[grown steps]] := step_factors (size H).+1 (latest H) s; last exact: factorsM IH steps.
by apply: (@factors_const _ _ _ _ 0) => E;
  rewrite -[RHS](mulr0 (likelihood I last x E H)) -(never E).
Qed.

(** Given a history, the options are considered independently, each with at most its coin
    times p. *)
Lemma next_set_flips H : let t := (size H).+1 in 0 < chance_of I last x H -> exists q,
  [/\ forall F, next_set I last x H F = flips q (highest_reward I t) F, forall j, chance (q j)
    & forall j, q j <= clip (coin j t) * survival (I j) t].
Proof.
move=> t /lt0r_neq0 possible; have [K [g [same g0 falls]]] := likelihood_factors H.
have law := lawful_expiry valid_I t; have lawful_E := lawful_expiries valid_I t.
pose both j := expiry I t j (fun e => g j e * offer t (latest H) j e).
have both0 j : 0 <= both j.
  by apply: (mean_at_least (law j)) => e; rewrite mulr_ge0 // (offer_chance _ _ _ _).1.
have both_le j : both j <= expiry I t j (g j).
  by apply: (mean_le (law j)) => e; rewrite mulrC chance_shrinks //; apply: offer_chance.
have total0 j := le_trans (both0 j) (both_le j).
exists (fun j => both j / expiry I t j (g j)); split=> [F|j|j].
- apply: (canLR (mulfK possible)); rewrite [RHS]mulrC /chance_of -/t (mean_eq lawful_E same).
  rewrite (meanZ lawful_E) -mulrA -(mean_flips valid_I (a := offer t (latest H))).
  + by rewrite -(meanZ lawful_E); apply: (mean_eq lawful_E) => E; rewrite same set_of_offers mulrA.
  + exact: (order_uniq all_offered).
  move=> j; rewrite (mem_order all_offered) => jn; split=> //.
  by rewrite mulrC -[both j / _]clip_id ?thinned_eq ?ratio_le1 ?divr_ge0.
- by split; rewrite ?subr_ge0 ?ratio_le1 ?divr_ge0.
have bound0 : 0 <= clip (coin j t) * survival (I j) t by rewrite mulr_ge0 ?clip_ge0 ?survival_ge0.
have := total0 j; rewrite le0r => /predU1P[->|positive]; first by rewrite invr0 mulr0.
rewrite ler_pdivrMr // /both /offer; have [/andP[_ fresh]|_] := boolP (waiting (latest H) j).
  under (mean_eq (law j)) do rewrite andbT mulrA.
  rewrite (meanZr (law j)) mulrC -mulrA ler_wpM2l ?clip_ge0 // mulrC.
  by apply: falling_weight => // e e'; apply: falls.
by apply: (mean_at_most (law j)) => e; rewrite andbF mul0r mulr0 mulr_ge0.
Qed.

Variable t : nat.
Hypotheses (feas : feasible I last x) (range : (0 < t <= last)%N).

(** The coin times p is x/(2 f), and since 2 f >= X these sum to at most 1. *)
Lemma coin_times_survival j : (j < n I)%N ->
  clip (coin j t) * survival (I j) t = x j t / (2 * f I how coin j t).
Proof.
move=> jn; rewrite clip_id ?algorithm1_coin_le1 //; last first.
  by rewrite algorithm1_coinE // !divr_ge0 ?chance_ready_ge0 ?(x_ge0 feas).
rewrite algorithm1_printed_coin //.
have [->|/(support_alive feas jn range)/lt0r_neq0 lives] := eqVneq (x j t) 0;
    first by rewrite !mul0r.
by rewrite [2 * _ * _]mulrAC invfM mulrA divfK.
Qed.

Lemma coins_sum_le1 : \sum_(j <- options I) x j t / (2 * f I how coin j t) <= 1.
Proof.
have X0 := offered_ge0 feas range; apply: le_trans (ratio_le1 X0 (lexx _)).
rewrite {1}/offered mulr_suml; apply: ler_sum_options => j jn.
have [->|nonzero] := eqVneq (x j t) 0; first by rewrite !mul0r.
rewrite -coin_times_survival //; apply: (rival_le_part valid_I feas range) => //.
  exact: algorithm1_at_most_half.
by apply: lt_le_trans (x_le_offered feas range jn); rewrite lt0r nonzero (x_ge0 feas).
Qed.
End Histories.

Lemma key_lemma_repaired_proof : key_lemma_repaired.
Proof.
move=> R I last x H [valid_I _ /feasibleP feas] t tl _ /(next_set_flips valid_I)[q' [law q01 small]]
  q f.
have all_offered := ranking_offers_all I; have range : (0 < t <= last)%N by [].
have same j : (j < n I)%N -> q j = q' j.
  by move=> jn; rewrite /q law flips_heads ?(order_uniq all_offered) // (mem_order all_offered) jn
    mul1r.
have capped : \sum_(j <- options I) q' j <= \sum_(j <- options I) x j t / (2 * f j).
  by apply: ler_sum_options => j jn; rewrite -coin_times_survival.
have one := coins_sum_le1 valid_I feas range.
split=> [F||k]; rewrite ?sumE ?law.
- by apply: flips_eq_in => j; rewrite (mem_order all_offered) => /same.
- by rewrite (eq_sum_options same) capped.
under eq_sum_options => j /same-> do [].
exact: best_of_flips (le_trans capped one).
Qed.
