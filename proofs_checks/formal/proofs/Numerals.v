(** Numerals are positive, without saying so each time. MathComp 1 reads a numeral as an integer,
    and MathComp 2 as a natural number. *)
From mathcomp Require Import ssreflect ssrfun ssrbool order ssralg ssrnum ssrint.
Import Num.Theory.
Local Open Scope ring_scope.

#[export] Hint Extern 0 (is_true (0 <= (Posz ?k)%:~R)) => exact: (ler0n _ k) : core.
#[export] Hint Extern 0 (is_true (0 < (Posz (S ?k))%:~R)) => exact: (ltr0Sn _ k) : core.

(** Show 0 <= e, where e is built by +, *, / and powers from numerals and from premises. *)
Ltac signs :=
  lazymatch goal with
  | known : is_true (0 <= ?e) |- is_true (0 <= ?e) => exact: known
  | |- is_true (0 <= _ - _) => idtac
  | |- is_true (0 <= _ + _) => apply: addr_ge0; signs
  | |- is_true (0 <= _ / _) => apply: divr_ge0; signs
  | |- is_true (0 <= _ * _) => apply: mulr_ge0; signs
  | |- is_true (0 <= _ ^+ _) => apply: exprn_ge0; signs
  | |- is_true (0 <= (Posz ?k)%:~R) => exact: (ler0n _ k)
  | |- is_true (0 <= _%:R) => exact: ler0n
  | |- is_true (0 <= 1) => exact: ler01
  | _ => idtac
  end.
