% harness: no-dynamic
:- include('../cases.pl').

:- public(open/1).
:- discontiguous(declared/0).

closed(1).

open(X) :- closed(X).

% The program's own definitions hide the library's and the built-ins that ISO does not reserve, but the
% library goes on using its own.
append(_, _, mine).
member(mine, _).
succ(_, mine).
between(_, _, mine).
forall(mine, _).
length(_, mine).

uses_last(X) :- last([1,2], X).

case(assertz(closed(2))).
case(retract(closed(1))).
case(retractall(closed(_))).
case(abolish(closed/1)).
case(dynamic(closed/1)).
case(clause(closed(_), _)).
case(clause(open(_), _)).
case(assertz(open(2))).
case(declared).
case(predicate_property(closed(_), static)).
case(append([a], [b], _)).
case(call(append, [a], [b], _)).
case(member(_, [1,2])).
case(succ(1, _)).
case(between(1, 2, _)).
case(forall(_, fail)).
case(length([], _)).
case(lists:append([a], [b], _)).
case(system:succ(1, _)).
case(append([[a],[b]], _)).
case(subtract([1,2,3], [2], _)).
case(numlist(1, 3, _)).
case(uses_last(_)).
case(( assertz(last(_, mine)), uses_last(_) )).
case(( abolish(last/2), uses_last(_) )).
case(assertz(lists:last(_, _))).
case(assertz(system:succ(_, _))).
