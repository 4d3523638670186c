(** The LP's constraints one by one, and how they change with the horizon. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Sums Lotteries Instances.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Feasible.
Variables (R : realFieldType) (I : instance R).
Implicit Types x y : nat -> nat -> R.
Notation p j := (survival (I j)).

(** The model's sums, as the library's. *)
Lemma objective_atE x t : objective_at I x t = \sum_(j <- options I) reward I j t * x j t.
Proof. exact: sumE. Qed.

Lemma sum2E last (F : nat -> nat -> R) :
  \Sum_(t <- times last) \Sum_(j <- options I) F j t =
    \sum_(t <- times last) \sum_(j <- options I) F j t.
Proof. by rewrite sumE; apply: eq_bigr => t _; rewrite sumE. Qed.

Lemma objectiveE last x :
  objective I last x = \sum_(t <- times last) \sum_(j <- options I) reward I j t * x j t.
Proof. exact: sum2E. Qed.

Lemma usageE last x j : usage I last x j = \sum_(t <- times last) x j t / p j t.
Proof. exact: sumE. Qed.

Lemma loadE x t :
  load I x t = \sum_(u <- times t) \sum_(j <- options I) service_tail I j (t - u) * x j u.
Proof. exact: sum2E. Qed.

Lemma total_weightE last x :
  total_weight I last x = \sum_(t <- times last) \sum_(j <- options I) weight (I j) * x j t.
Proof. exact: sum2E. Qed.

(** [is_feasible], with a name for each constraint. *)
Record feasible last x : Prop := Feasible {
  x_ge0 : forall j t, (j < n I)%N -> (0 < t <= last)%N -> 0 <= x j t;
  x_absent : forall j t, (j < n I)%N -> (0 < t <= last)%N -> ~~ has_variable I j t -> x j t = 0;
  usage_row : forall j, (j < n I)%N -> usage I last x j <= 1;
  load_row : forall t, (0 < t <= last)%N -> load I x t <= 1;
  weight_row : fits I (total_weight I last x)
}.

(** The named constraints are those of the model. *)
Lemma feasibleP last x : reflect (feasible last x) (is_feasible I last x).
Proof.
apply: (iffP and4P) => [[/allP entries /allP usages /allP loads fit]|[ge0 absent usages loads fit]].
  have entry j t : (j < n I)%N -> (0 < t <= last)%N ->
      if has_variable I j t then 0 <= x j t else x j t == 0.
    by rewrite -mem_options -mem_times => /entries/allP; apply.
  split=> // [j t jn /(entry j t jn)|j t jn /(entry j t jn)|j|t].
  - by case: ifP => // _ /eqP->.
  - by case: ifP => // _ /eqP.
  - by rewrite -mem_options => /usages.
  - by rewrite -mem_times => /loads.
split=> //; apply/allP => j; rewrite ?mem_options ?mem_times; [|exact: usages|exact: loads].
move=> jn; apply/allP => t; rewrite mem_times => tl.
by case: ifPn => [_|none]; [apply: ge0|rewrite absent].
Qed.

(** There is no mass on an option that has surely expired. *)
Lemma x_expired last x j t :
  feasible last x -> (j < n I)%N -> (0 < t <= last)%N -> p j t = 0 -> x j t = 0.
Proof. by move=> feas jn tl dead; rewrite (x_absent feas) // /has_variable dead ltxx andbF. Qed.

(** x is idle after k, up to time [last]. Sums over x then stop at k. *)
Definition idle x k last := forall j t, (j < n I)%N -> (k < t <= last)%N -> x j t = 0.

(** A sum over an idle x can stop at k. *)
Lemma idle_cut x k last (w : nat -> nat -> R) : (k <= last)%N -> idle x k last ->
  \sum_(t <- times last) \sum_(j <- options I) w j t * x j t =
  \sum_(t <- times k) \sum_(j <- options I) w j t * x j t.
Proof.
move=> kl idles; apply: sum_times_cut => // t kt.
by rewrite big1_seq // => j; rewrite /= mem_options => jn; rewrite idles ?mulr0.
Qed.

(** x up to time k, and nothing after. *)
Definition until k x j t := if (t <= k)%N then x j t else 0.

(** An x that is cut off at k is idle after k. *)
Lemma until_idle k x last : idle (until k x) k last.
Proof. by move=> j t _ /andP[kt _]; rewrite /until leqNgt kt. Qed.

(** A sum over it is the sum over x up to k. *)
Lemma until_sum k x last (w : nat -> nat -> R) :
  \sum_(t <- times last) \sum_(j <- options I) w j t * until k x j t =
  \sum_(t <- times (minn k last)) \sum_(j <- options I) w j t * x j t.
Proof.
rewrite (@idle_cut _ (minn k last)) ?geq_minr // => [|j t jn kt]; last by rewrite /until ifN //;
  lia.
by apply: eq_sum_times => t tk; apply: eq_bigr => j _; rewrite /until ifT //; lia.
Qed.

Hypothesis valid_I : valid I.

(** A feasible x earns no negative amount at any time, *)
Lemma objective_at_ge0 last x t : feasible last x -> (0 < t <= last)%N -> 0 <= objective_at I x t.
Proof.
move=> feas tl; rewrite objective_atE; apply: sum_options_ge0 => j jn.
by rewrite mulr_ge0 ?reward_ge0 // (x_ge0 feas).
Qed.

(** or in all. *)
Lemma objective_ge0 last x : feasible last x -> 0 <= objective I last x.
Proof.
by move=> feas; rewrite /objective sumE; apply: sum_times_ge0 => t; apply: objective_at_ge0.
Qed.

(** While x is idle, the load only falls. *)
Lemma load_idle x k t : (k <= t)%N -> idle x k t ->
  (forall j u, (j < n I)%N -> (0 < u <= k)%N -> 0 <= x j u) -> load I x t <= load I x k.
Proof.
move=> kt idles ge0; rewrite !loadE (idle_cut (fun j u => service_tail I j (t - u)) kt idles).
apply: ler_sum_times => u uk; apply: ler_sum_options => j jn.
by apply: ler_wpM2r; [apply: ge0|apply: service_tail_falls => //; lia].
Qed.

(** A feasible x stays feasible for a shorter horizon, *)
Lemma feasible_shorter k last x : (k <= last)%N -> feasible last x -> feasible k x.
Proof.
move=> kl [ge0 absent usages loads fit].
split=> [j t *|j t *|j jn|t *|]; [apply: ge0|apply: absent| |apply: loads|] => //; try lia.
  apply: le_trans (usages j jn); rewrite !usageE; apply: sum_times_grows => // t kt.
  by rewrite divr_ge0 ?survival_ge0 // ge0 //; lia.
apply: fits_le fit; rewrite !total_weightE; apply: sum_times_grows => // t kt.
by apply: sum_options_ge0 => j jn; rewrite mulr_ge0 ?weight_ge0 // ge0 //; lia.
Qed.

(** and for a longer one, if it is continued by zeros. *)
Lemma feasible_longer k last x : (k <= last)%N -> feasible k x -> feasible last (until k x).
Proof.
move=> kl [ge0 absent usages loads fit].
have ge0' j t : (j < n I)%N -> (0 < t)%N -> 0 <= until k x j t.
  by move=> jn t0; rewrite /until; case: ifP => // tk; rewrite ge0 ?t0.
have early t : (t <= k)%N -> load I (until k x) t <= 1.
  move=> tk; rewrite loadE (until_sum _ _ _ (fun j u => service_tail I j (t - u))) (minn_idPr tk).
  by case: t tk => [|t tk]; [rewrite big_nil|rewrite -loadE loads].
split=> [j t jn /andP[t0 _]|j t jn tl none|j jn|t _|]; first exact: ge0'.
- by rewrite /until; case: ifP => // tk; apply: absent => //; lia.
- apply: le_trans (usages j jn); rewrite !usageE (sum_times_cut kl) => [|t kt].
    by apply: ler_sum_times => t /andP[_ tk]; rewrite /until tk.
  by rewrite (until_idle _ jn kt) mul0r.
- case: (leqP t k) => [/early//|/ltnW kt]; apply: le_trans (early k (leqnn k)).
  by apply: load_idle => // [|j u jn /andP[u0 _]]; [apply: until_idle|apply: ge0'].
- by rewrite total_weightE (until_sum _ _ _ (fun j _ => weight (I j))) (minn_idPl kl)
  -total_weightE.
Qed.

(** So a longer horizon never lowers the LP, *)
Lemma lp_longer k last v : (k <= last)%N -> lp_at_least I k v -> lp_at_least I last v.
Proof.
move=> kl [x /feasibleP feas worth]; exists (until k x); first exact/feasibleP/feasible_longer.
by rewrite objectiveE (until_sum _ _ _ (reward I)) (minn_idPl kl) -objectiveE.
Qed.

(** and the horizon can stop where x goes idle. *)
Lemma lp_idle k last x v : feasible last x -> idle x k last -> v <= objective I last x ->
  lp_at_least I k v.
Proof.
move=> feas idles worth; case: (leqP k last) => [kl|/ltnW lk].
  exists x; first exact/feasibleP/(feasible_shorter kl).
  by rewrite objectiveE -(idle_cut (reward I) kl idles) -objectiveE.
by apply: lp_longer lk _; exists x => //; apply/feasibleP.
Qed.

(** In particular it can stop at the last variable. *)
Lemma lp_last_variable k last v :
  (forall j t, (j < n I)%N -> (k < t)%N -> ~~ has_variable I j t) ->
  lp_at_least I last v -> lp_at_least I k v.
Proof.
move=> none [x /feasibleP feas]; apply: (lp_idle feas) => j t jn kt.
by apply: (x_absent feas) => //; [lia|apply: none => //; lia].
Qed.

End Feasible.
Arguments feasibleP {R I last x}.
