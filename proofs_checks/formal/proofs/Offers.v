(** A team that takes offers one by one, with any coins. *)
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint ring zify.
From SSX Require Import Model Policies Team ImprovementStatements Sums Lotteries Instances Runs.
From SSX Require Import Flips Tuning.
Set Implicit Arguments.
Unset Strict Implicit.
Import Order.TTheory GRing.Theory Num.Theory.
Local Open Scope ring_scope.

Section Offers.
Variables (R : realFieldType) (I : instance R) (dms : nat) (coin : nat -> nat -> R).
Hypothesis valid_I : valid I.
Notation c j t := (clip (coin j t)).
Notation can_start := (can_start I dms).
Notation offer := (offer I dms coin).
Implicit Types (J : jobs) (F G : jobs -> R).
Let lawful_S := lawful_service valid_I.

(** The mean over one coin, written out. *)
Lemma coinE (a : R) (h : bool -> R) :
  draw [:: (true, a); (false, 1 - a)] h = a * h true + (1 - a) * h false.
Proof. by rewrite drawE !big_cons big_nil addr0. Qed.

(** One coin is a lottery, *)
Lemma lawful_coin j t : lawful (draw [:: (true, c j t); (false, 1 - c j t)]).
Proof.
have [heads tails] := clip_chance (coin j t).
apply: lawful_draw => [row|]; first by rewrite !inE => /orP[] /eqP->.
by rewrite !big_cons big_nil /=; ring.
Qed.

(** and so are the offers. *)
Lemma lawful_offer E l J : lawful (offer E l J).
Proof.
elim: l J => [|[j t] l IH] J; first exact: lawful_sure.
apply: (lawful_then (lawful_coin j t)) => heads; case: (_ && _); last exact: IH.
exact: (lawful_then (lawful_S j)).
Qed.

(** The first offer is taken or it is not. *)
Lemma offer_cons E j t l J F : offer E ((j, t) :: l) J F =
  draw [:: (true, c j t); (false, 1 - c j t)] (fun heads =>
    if heads && can_start E t J j
    then draw (service (I j)) (fun d => offer E l ((j, t, t + d)%N :: J) F) else offer E l J F).
Proof. by []. Qed.

(** One list of offers follows another. *)
Lemma offer_cat E l l' J F : offer E (l ++ l') J F = offer E l J (fun J' => offer E l' J' F).
Proof.
elim: l J => // -[j t] l IH J; rewrite cat_cons !offer_cons;
  apply: (mean_eq (lawful_coin j t)) => heads.
by case: ifP => _; [apply: (mean_eq (lawful_S j)) => d|]; apply: IH.
Qed.

(** Offers up to time t see no later expiry. *)
Lemma offer_known t l J F : {in l, forall o, o.2 <= t}%N -> known_at t (fun E => offer E l J F).
Proof.
move=> + E E' same; elim: l J => // -[j u] l IH J early.
have {}IH J' : offer E l J' F = offer E' l J' F by apply: IH => o ol; rewrite early // inE ol orbT.
rewrite !offer_cons; apply: (mean_eq (lawful_coin j u)) => heads.
rewrite /ImprovementStatements.can_start /available
  (agree_alive _ (agree_earlier (early _ (mem_head _ _)) same)).
by case: ifP => _; [apply: (mean_eq (lawful_S j)) => d|]; apply: IH.
Qed.

(** A sum over the jobs grows by a known mean at each offer that is taken. *)
Lemma offer_growth E l (h : nat * nat * nat -> R) : pairwise earlier l ->
  offer E l [::] (fun J => \sum_(job <- J) h job) =
  \sum_(o <- l) draw (service (I o.1)) (fun d => h (o, (o.2 + d)%N)) *
    (c o.1 o.2 * offer E (filter (earlier^~ o) l) [::] (fun J => (can_start E o.2 J o.1)%:R)).
Proof.
elim/last_ind: l => [_|l [j t] IH]; first by rewrite /= !big_nil.
rewrite pairwise_rcons => /andP[all_earlier /IH {}IH]; have law := lawful_offer E l [::].
have not_later o : (o == (j, t)) || earlier o (j, t) -> earlier (j, t) o = false.
  by case: o => i u; rewrite xpair_eqE /earlier /=; lia.
rewrite -cats1 offer_cat big_cat big_seq1 filter_cat (all_filterP all_earlier).
rewrite [filter _ [:: _]]/= not_later ?eqxx // cats0.
under eq_big_seq => o /(allP all_earlier) sooner.
  by rewrite filter_cat [filter _ [:: _]]/= not_later ?sooner ?orbT // cats0; over.
rewrite -IH -!(meanZ law) -[RHS](meanD law); apply: (mean_eq law) => J; rewrite offer_cons coinE.
case: (can_start E t J j); last by rewrite /=; algebra.
rewrite [true && _]/= (mean_eq (lawful_S j)
  (g := fun d => h (j, t, t + d)%N + \sum_(job <- J) h job)).
  by rewrite (meanD (lawful_S j)) (mean_const (lawful_S j)) /=; algebra.
by move=> d; apply: big_cons.
Qed.

(** A run that keeps j alive and unused is also a run for any other expiry of j. *)
Lemma unused_has_no_effect j last E l J F : {in l, forall o, o.2 <= last}%N ->
  (forall J, 0 <= F J) ->
  offer (keep j last E) l J (fun J => (~~ used (map fst J) j)%:R * F J) <=
  (~~ used (map fst J) j)%:R * offer E l J F.
Proof.
move=> + F0; elim: l J => // -[i t] l IH J early.
have /IH {}IH : {in l, forall o, o.2 <= last}%N by move=> o ol; rewrite early // inE ol orbT.
have later0 J' : 0 <= offer E l J' F by apply: (mean_at_least (lawful_offer _ _ _)).
rewrite !offer_cons -(meanZ (lawful_coin i t)); apply: (mean_le (lawful_coin i t)) => -[];
  last exact: IH.
rewrite !andTb /ImprovementStatements.can_start /available; have [->|other] := eqVneq i j; last first.
  rewrite alive_keep_other //; case: ifP => // _; rewrite -(meanZ (lawful_S i)).
  by apply: (mean_le (lawful_S i)) => d; apply: le_trans (IH _) _;
    rewrite used_cons eq_sym (negbTE other).
rewrite alive_keep ?(early _ (mem_head _ _)) //; case: ifPn => [_|cannot].
  apply: (mean_at_most (lawful_S j)) => d; apply: le_trans (IH _) _; rewrite used_cons eqxx mul0r.
  by rewrite mulr_ge0 //; case: ifP => // _; apply: (mean_at_least (lawful_S j)).
by rewrite ifN //; apply: contra cannot => /andP[/and4P[-> _ -> ->]].
Qed.

(** * A policy of the team carries the offers out *)

(** At each turn it goes on through the offers of the time, until an available option shows heads.
    It remembers the time, and the offers that are still pending. *)
Fixpoint scan E t J (l : seq nat) : lottery R (nat * (nat * seq nat)) := fun f =>
  if l is j :: others then
    draw [:: (true, c j t); (false, 1 - c j t)] (fun heads =>
      if heads && available I E t (map fst J) j then f (j, (t, others)) else scan E t J others f)
  else f (n I, (t, [::])).
Definition pending t (memory : nat * seq nat) := if memory.1 == t then memory.2 else options I.
Definition scanning : team_policy R :=
  TeamPolicy (0%N, [::]) (fun t E J memory => scan E t J (pending t memory)).
Notation play := (@play R I dms scanning).

(** It is a policy. *)
Lemma scanning_legal : team_legal scanning.
Proof.
move=> t E J memory /=; elim: (pending t memory) => [|j l IH]; first exact: lawful_sure.
by apply: (lawful_then (lawful_coin j t)) => heads; case: (_ && _).
Qed.

(** While all the DMs are busy, no offer is taken. *)
Lemma offer_all_busy E t l J F : (dms <= busy t J)%N -> offer E [seq (j, t) | j <- l] J F = F J.
Proof.
move=> full; elim: l => // j l IH; rewrite map_cons offer_cons.
by apply: (mean_exactly (lawful_coin j t)) => heads;
  rewrite /ImprovementStatements.can_start ltnNge full !andbF.
Qed.

(** A turn takes up a DM or ends the offers, so there are enough turns. *)
Lemma turns_suffice E t later F G k J (memory : nat * seq nat) :
  (forall J (memory : nat * seq nat), (memory.1 <= t)%N -> play E later J memory F = G J) ->
  (memory.1 <= t)%N -> (dms <= k + busy t J)%N || (pending t memory == [::]) ->
  play E (nseq k t ++ later) J memory F = offer E [seq (j, t) | j <- pending t memory] J G.
Proof.
move=> afterwards; elim: k J memory => [|k IH] J memory known.
  by rewrite afterwards //; case/orP => [/offer_all_busy->|/eqP->].
have {}IH J' l : (dms <= k + busy t J')%N || (l == [::]) ->
    play E (nseq k t ++ later) J' (t, l) F = offer E [seq (j, t) | j <- l] J' G.
  by have := IH J' (t, l) (leqnn t); rewrite /pending eqxx.
rewrite [LHS]/=; elim: (pending t memory) => [_|j l next].
  by rewrite /= /available ltnn IH ?orbT.
rewrite orbF => enough; rewrite map_cons offer_cons; apply: (mean_eq (lawful_coin j t)) => heads.
rewrite -/scan next ?enough // available_seen /ImprovementStatements.can_start andbA [(j, _).1]/=.
case: (boolP (heads && _)) => // /andP[_ ->]; rewrite !andTb; case: ltnP => [_|full].
  apply: draw_eq_in => row listed; apply: IH;
    have [/allP/(_ _ listed)/andP[lasts _] _ _ _ _] := valid_at valid_I j.
  by apply/orP; left; move: enough lasts; rewrite /busy /=; clear; lia.
by rewrite IH // (leq_trans full (leq_addl _ _)).
Qed.

(** So its jobs have the same law as those of the offers. *)
Lemma scanning_offers E last F :
  play E (turns dms last) [::] (team_blank scanning) F = offer E (all_offers I last) [::] F.
Proof.
rewrite /turns /all_offers /times; have : ((team_blank scanning).1 < 1)%N by [].
elim: last 1%N (team_blank scanning) [::] => // k IH t memory J fresh.
have repeated m : [seq t | _ <- iota m dms] = nseq dms t by elim: dms m => //= d IHd m; rewrite IHd.
rewrite [iota t _]/= !allpairs_cons offer_cat repeated.
rewrite (turns_suffice (fun J memory => IH t.+1 memory J)) ?leq_addr ?(ltnW fresh) //.
by rewrite /pending ltn_eqF.
Qed.

End Offers.
