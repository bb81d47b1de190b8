:- module(sicstus,
          [ if/3, on_exception/3, raise_exception/1, simple/1, prolog_flag/2, prolog_flag/3,
            bb_put/2, bb_get/2, bb_update/3, bb_delete/2,
            create_mutable/2, get_mutable/2, update_mutable/2, mutable/1,
            samsort/2, remove_dups/2, keys_and_values/3
          ]).

:- meta_predicate(if(0, 0, 0)).
:- meta_predicate(on_exception(?, 0, 0)).

:- dynamic(board/2).

%!  if(:If, :Then, :Else)
%   The same as `( If *-> Then ; Else )`.
if(If, Then, Else) :- ( call(If) *-> call(Then) ; call(Else) ).

%!  on_exception(?Catcher, :Goal, :Recovery)
%   The same as `catch(Goal, Catcher, Recovery)`.
on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).

%!  raise_exception(+Ball)
%   The same as `throw/1`.
raise_exception(Ball) :- throw(Ball).

%!  simple(@Term)
%   Term is not compound.
simple(Term) :- \+ compound(Term).

%!  prolog_flag(?Flag, ?Value)
%!  prolog_flag(+Flag, ?Value, +New)
%   Flag has this Value, and is then set to New.
prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).

prolog_flag(Flag, Value, New) :- must_be(atom, Flag), current_prolog_flag(Flag, Value), set_prolog_flag(Flag, New).

%!  samsort(+List, ?Sorted)
%   The same as `msort/2`.
samsort(List, Sorted) :- msort(List, Sorted).

%!  remove_dups(+List, ?Set)
%   The same as `list_to_set/2`.
remove_dups(List, Set) :- list_to_set(List, Set).

%!  keys_and_values(?Pairs, ?Keys, ?Values)
%   The same as `pairs_keys_values/3`.
keys_and_values(Pairs, Keys, Values) :- pairs_keys_values(Pairs, Keys, Values).

%!  bb_put(+Key, @Term)
%   Keeps a copy of Term on the blackboard, under a ground Key. Backtracking does not undo it.
bb_put(Key, Term) :- must_be(ground, Key), retractall(board(Key, _)), assertz(board(Key, Term)).

%!  bb_get(+Key, ?Term)
%   Term is a copy of what is kept under Key. Fails if nothing is.
bb_get(Key, Term) :- must_be(ground, Key), board(Key, Term).

%!  bb_update(+Key, ?Old, @New)
%   What is kept under Key unifies with Old, and becomes New.
bb_update(Key, Old, New) :- bb_delete(Key, Old), assertz(board(Key, New)).

%!  bb_delete(+Key, ?Term)
%   What is kept under Key unifies with Term, and is removed.
bb_delete(Key, Term) :- must_be(ground, Key), retract(board(Key, Term)).

%!  create_mutable(+Value, -Mutable)
%   Mutable is a new mutable term that holds Value.
create_mutable(Value, Mutable) :-
    must_be(nonvar, Value),
    duplicate_term('$mutable'([]), New),
    setarg(1, New, Value),
    Mutable = New.

%!  get_mutable(?Value, +Mutable)
%   Mutable holds Value now.
get_mutable(Value, Mutable) :- check_mutable(Mutable), arg(1, Mutable, Value).

%!  update_mutable(+Value, +Mutable)
%   Mutable holds Value until backtracking.
update_mutable(Value, Mutable) :- check_mutable(Mutable), must_be(nonvar, Value), setarg(1, Mutable, Value).

%!  mutable(@Term)
%   Term is a mutable term.
mutable(Term) :- nonvar(Term), Term = '$mutable'(_).

check_mutable(Term) :- must_be(nonvar, Term), ( mutable(Term) -> true ; type_error(mutable, Term) ).
