% Soft cut, forall/2, the errors of control predicates, and those that other systems add.
:- include('../cases.pl').

bit(0).
bit(1).

soft(X, Y) :- ( bit(X), X < Y *-> true ; X = none ).
soft_then_cut(X) :- ( bit(X) *-> ! ; true ).
soft_then_cut(never).
cut_in_condition(X) :- ( bit(X), ! *-> true ; true ).
cut_in_condition(2).

spin :- spin.

case((soft(_, 2) ; soft(_, 0))).
case(soft_then_cut(_)).
case(cut_in_condition(_)).
case((bit(X) *-> X > 0)).
case((fail *-> true)).
case((_ *-> true)).
case((bit(X), ( X > 0, bit(Y) *-> true ; Y = none ))).
case(forall(bit(X), write(X))).
case(forall(bit(X), X > 0)).
case(forall(fail, fail)).
case(forall(bit(_), (bit(X), !, X < 1))).
case(forall(_, true)).
case(forall(true, 1)).
case(ignore(bit(_))).
case(ignore(1)).
case(\+ 1).
case(call(_:a)).
case(call(1:a)).
case(between(1, inf, a)).
case(between(1, 2.0, _)).
case(between(_, 2, 1)).
case((X is 2 ^ 64, Y is X + 1, between(X, Y, _))).
case(length([a|b], _)).
case(length([a], -1)).
case(length(L, L)).
case(findall(_, true, foo)).
case(bagof(_, true, foo)).
case(setof(_, true, [a|b])).

% Clean-up handlers.
case(setup_call_cleanup(_, true, true)).
case(setup_call_cleanup(true, true, 1)).
case(setup_call_cleanup(true, _, write(c))).
case(setup_call_cleanup(X = write(c), true, X)).
case(setup_call_cleanup(true, X = 1, _ = X)).
case((setup_call_cleanup(true, bit(X), write(X)), !)).
case((setup_call_cleanup(true, bit(_), throw(c)), !)).
case(setup_call_cleanup(true, (X = 1, fail), ( var(X) -> write(unbound) ; write(X) ))).
case(setup_call_catcher_cleanup(true, true, C, write(C))).
case(setup_call_catcher_cleanup(true, bit(_), C, write(C))).
case(setup_call_catcher_cleanup(true, fail, C, write(C))).
case(setup_call_catcher_cleanup(true, throw(a), C, write(C))).
case((setup_call_catcher_cleanup(true, bit(_), C, write(C)), !)).
case(setup_call_catcher_cleanup(true, true, fail, write(never))).

% Waiting goals.
case((freeze(X, write(a)), freeze(Y, write(b)), f(Y, X) = f(1, 2))).
case((freeze(X, write(a)), freeze(Y, write(b)), Y = X, X = 1)).
case((freeze(X, write(X)), between(1, 2, X))).
case((freeze(X, write(X)), atom_concat(X, _, ab))).
case((freeze(X, write(woke)), length(X, 1))).
case((freeze(X, !), bit(X))).
case((freeze(X, 1), X = a)).
case(\+ \+ (freeze(X, true), frozen(X, Goal), Goal = freeze(Y, _), X == Y)).
case(\+ (length(Xs, 30), length(Ys, 30), dif(Xs, Ys), maplist(=, Xs, Ys))).
case(\+ (length(Xs, 30), length(Ys, 30), dif(Xs, Ys), reverse(Ys, Zs), maplist(=(1), Zs), maplist(=(1), Xs))).
case(frozen(a, _)).
case(when((nonvar(a), _), true)).
case(\+ \+ (dif(X, a), copy_term(X, Y, Goals), Goals == [dif(Y, a)])).
case(\+ \+ (freeze(X, fail), copy_term(X, Y, [Goal]), call(Goal), Y \= 1)).
case((dif(X, a), copy_term(X, a), X = b)).

% Batches and time limits.
case(findnsols(2, X, between(1, 5, X), _)).
case(findnsols(2, X, between(1, 4, X), _)).
case(findnsols(2, _, fail, _)).
case(once(findnsols(2, X, between(1, inf, X), _))).
case(call_with_time_limit(100, bit(_))).
case(call_with_time_limit(0.001, spin)).
case(call_with_time_limit(0.001, sleep(1000))).
case(call_with_time_limit(0.001, call_with_time_limit(1000, (repeat, fail)))).
case(call_with_time_limit(1000, catch(call_with_time_limit(0.001, spin), _, true))).
case(abort).
