% harness: no-dynamic
% The errors of the built-ins on clauses.
:- include('../cases.pl').

:- dynamic(fact/1).

fact(1).

case(asserta(_)).
case(asserta((_ :- true))).
case(asserta(4)).
case(asserta((4 :- true))).
case(asserta((foo :- 4))).
case(asserta((foo :- a, 4))).
case(asserta((foo :- a ; 4))).
case(asserta((atom(_) :- true))).
case(asserta((a, b))).
case(assertz(_)).
case(assertz((foo :- a -> 4))).
case(assertz(call(_))).
case(assertz((_ is _ :- true))).
case(assertz(main)).
case(assertz(_:foo)).
case(assertz(1:foo)).
case((assertz((indirect(X) :- X)), clause(indirect(_), _))).
case(clause(_, _)).
case(clause(4, _)).
case(clause(fact(_), 4)).
case(clause(atom(_), _)).
case(clause((_, _), _)).
case(clause(main, _)).
case(clause(no_such_predicate, _)).
case(retract(_)).
case(retract((_ :- true))).
case(retract(4)).
case(retract((4 :- _))).
case(retract((atom(_) :- _))).
case(retract((main :- _))).
case(retract((fact(_) :- 4))).
case(retract(no_such_predicate)).
case(retractall(_)).
case(retractall(4)).
case(retractall(atom(_))).
case(retractall(main)).
case((retractall(made_dynamic(_)), \+ call(made_dynamic, _))).
case(abolish(_)).
case(abolish(_ / 1)).
case(abolish(foo / _)).
case(abolish(foo)).
case(abolish(foo / a)).
case(abolish(1 / 1)).
case(abolish(foo / -1)).
case(abolish(foo / 100000000000)).
case(abolish(abolish / 1)).
case(abolish(main / 0)).
case(abolish(no_such_predicate / 1)).
case(current_predicate(fact / _)).
case(current_predicate(atom / 1)).
case(current_predicate(4)).
case(current_predicate(fact)).
case(current_predicate(0 / 1)).
case(current_predicate(fact / a)).
case(current_predicate(fact / -1)).
case(dynamic(_)).
case(dynamic(foo)).
case(dynamic(foo / a)).
case(dynamic(atom / 1)).
case(predicate_property(fact(_), dynamic)).
case(predicate_property(4, _)).
case(op(_, xfx, a)).
case(phrase(_, [])).
case(phrase(1, [])).
case(phrase([], a)).
case(consult(_)).
case(consult(no_such_file)).
