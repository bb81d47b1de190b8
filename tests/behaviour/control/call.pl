:- include('../cases.pl').

bit(0).
bit(1).

seven(A, B, C, D, E, F, [A,B,C,D,E,F]).

late(X) :- Goal = (write(X), X), call(Goal).

case(call(bit, _)).
case(call(call, call, bit, _)).
case(call(seven, 1, 2, 3, 4, 5, 6, _)).
case(call(seven(1, 2, 3), 4, 5, 6, _)).
case(call(',', bit(_), bit(_))).
case(call(;, X = 1, X = 2)).
case(call(;(bit(_) -> true), fail)).
case(call(\+, fail)).
case(call(=(1), _)).
case(call((bit(_), !))).
case((Z = !, call((Z = !, bit(_), Z)))).
case(call((Z = !, bit(_), Z))).
case((G = bit(_), G)).
case((member(G, [true,fail,bit(_)]), call(G))).
case(call(_)).
case(call(_, a)).
case(call(1)).
case(call(1, a)).
case(call((fail, 1))).
case(call((write(a), 1))).
case(call((1 ; true))).
case(call((write(a), _))).
case(call((fail, _))).
case(late(3)).
case(\+ _).
case(once(_)).
case(once(3)).
case(call(no_such_predicate, 1)).
case(between(1, 3, _)).
case(between(3, 1, _)).
case(between(1, 3, 2)).
case(between(1, _, _)).
case(between(a, 3, _)).
case(between(1, 3, a)).
case(det(between(3, 3, _))).
case(length([a,b], _)).
case(length(_, 2)).
case(length([a|_], 3)).
case(length([a,b|_], 1)).
case((length(_, N), N >= 2, !)).
case(length(_, -1)).
case(length([a], a)).
case(length(foo, _)).
