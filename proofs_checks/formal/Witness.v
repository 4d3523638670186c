(** A stored witness, as `ssx-verify` hands it to Coq. Nothing here is trusted: a witness is only
    a hint, from which a proof of a closed statement is computed. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect ssralg ssrnum ssrint.
From SSX Require Import Model Rationals.
Local Open Scope ring_scope.

Variant number := Fraction (numerator denominator : Z).
Definition table := seq (nat * number).

Record stored_option := StoredOption {
  its_value : number;
  its_service : table;
  its_expiry : table;
  its_hazard : number;
  its_deadline : option nat;
  its_weight : number;
  its_release : nat;
  its_value_from : table
}.
Record stored_instance := StoredInstance {
  its_options : seq stored_option;
  its_capacity : option number
}.

(** A solution of the LP's dual. It shows that x is optimal. *)
Record prices := Prices { of_options : table; of_times : table; of_capacity : number }.

Record witness := Witness {
  its_instance : stored_instance;
  its_x : seq table;             (* a table over the times, for each option *)
  its_parameters : seq number;
  its_prices : prices;
  its_left : number;             (* the two sides of the comparison that fails *)
  its_right : number
}.

Definition read (a : number) : Q := let: Fraction above below := a in fraction above below.
Definition read_table (rows : table) := [seq (row.1, read row.2) | row <- rows].
Definition entry (rows : table) k := head 0 [seq read row.2 | row <- rows & row.1 == k].

Definition read_option o : an_option Q :=
  Option (read (its_value o)) (read_table (its_service o))
    (table_then (read_table (its_expiry o)) (read (its_hazard o))) (its_deadline o)
    (read (its_weight o)) (its_release o) (read_table (its_value_from o)).
Definition read_instance s := Instance (map read_option (its_options s)) (omap read (its_capacity s)).
Definition read_x (rows : seq table) j t := entry (nth [::] rows j) t.
