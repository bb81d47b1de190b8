% Testing, comparing, building, copying and sorting terms.
:- include('../cases.pl').

kinds(Term, Kinds) :- findall(Kind, (kind(Kind), call(Kind, Term)), Kinds).
kind(Kind) :- member(Kind, [var, nonvar, atom, number, integer, float, atomic, compound, callable, is_list, ground]).

case(maplist(kinds, [_, a, 1, 1.0, f(_), [a], [a|_]], _)).
case(kinds([], _)).

% Unification and order.
case(f(X, b) = f(a, X)).
case(f(X, _) \= f(a, X)).
case(1 \= 1.0).
case(unify_with_occurs_check(X, f(X))).
case(unify_with_occurs_check(f(X, Y), f(Y, g(X)))).
case(unify_with_occurs_check(f(_, Y), f(Y, g(_)))).
case(compare(_, 1, 1.0)).
case(compare(_, 1, 2.0)).
case(compare(_, _, 1)).
case(compare(_, a, 1)).
case(compare(_, f(b), g(a))).
case(compare(_, g(a), f(a, a))).
case(compare(_, f(X, a), f(X, b))).
case(compare(_, [a], f(a, a))).
case(compare(_, abc, ab)).
case(compare(_, 0.0, -0.0)).
case(compare(<, 1, 2)).
case(compare(>, 1, 2)).
case(compare(foo, 1, 2)).
case(compare(1, 1, 2)).
case(compare(f(_), 1, 2)).
case((a @< b, b @> a, a @=< a, a @>= a, f(X) == f(X), f(X) \== f(_))).
case((?=(a, b), ?=(X, X), \+ ?=(X, a))).
case(subsumes_term(f(_), f(a))).
case(subsumes_term(f(a), f(_))).
case(subsumes_term(f(X, X), f(_, _))).
case(subsumes_term(f(_, _), f(X, X))).
case(subsumes_term(g(X), g(f(X)))).
case(subsumes_term(f(X, Y), f(Y, X))).
case(f(X, Y) =@= f(Y, X)).
case(f(X, X) =@= f(_, _)).
case(f(X, _) \=@= f(X, X)).
case(unifiable(f(_, b), f(a, _), _)).
case(unifiable(a, b, _)).

% Taking apart and building.
case(functor(f(a, b), _, _)).
case(functor(1.5, _, _)).
case(functor([a], _, _)).
case(functor(_, f, 2)).
case(functor(_, 1.5, 0)).
case(functor(_, '.', 2)).
case(functor(_, _, 2)).
case(functor(_, f, _)).
case(functor(_, f, a)).
case(functor(_, f, 1.0)).
case(functor(_, f, -1)).
case(functor(_, 1.5, 1)).
case(functor(_, f(a), 1)).
case(functor(_, f(a), 0)).
case(functor(_, f, 16777216)).
case(functor(f(a), f, a)).
case(arg(1, f(a, b), _)).
case(arg(2, [a|b], _)).
case(arg(0, f(a), _)).
case(arg(2, f(a), _)).
case(arg(-1, f(a), _)).
case(arg(_, f(a), _)).
case(arg(1, _, _)).
case(arg(a, f(a), _)).
case(arg(1.0, f(a), _)).
case(arg(1, a, _)).
case(f(a, _) =.. _).
case(1 =.. _).
case(_ =.. [f, a]).
case(_ =.. [1]).
case(_ =.. ['.', a, []]).
case(_ =.. _).
case(_ =.. [f|_]).
case(_ =.. [_, a]).
case(_ =.. [_]).
case(_ =.. []).
case(_ =.. [1, a]).
case(_ =.. [f(a), a]).
case(_ =.. [f(a)]).
case(_ =.. [f|a]).
case(_ =.. 4).
case(f(a) =.. [f|a]).
case(f(a) =.. []).
case(compound_name_arity(f(a), _, _)).
case(compound_name_arity(_, f, 2)).
case(compound_name_arity(a, _, _)).
case(compound_name_arity(_, _, 1)).
case(compound_name_arguments(f(a), _, _)).
case(compound_name_arguments(_, f, [a])).
case(compound_name_arguments(_, f, _)).
case(compound_name_arguments(1, _, _)).
case(copy_term(f(X, _, X), _)).
case(copy_term(X + X, a + _)).
case(copy_term(X + X, a + b)).
case(\+ \+ (X = f(X), copy_term(X, Y), arg(1, Y, Z), same_term(Y, Z))).
case(term_variables(f(X, g(_, X), _), _)).
case(term_variables(f(_), foo)).
case(term_variables(f(_), [_|foo])).
case(term_variables(f(_), _, end)).
case(numbervars(f(X, _, X), 23, _)).
case(numbervars(f(_), _, _)).
case(numbervars(f(_), a, _)).
case((acyclic_term(f(X, X)), \+ \+ (Y = f(Y), \+ acyclic_term(Y)))).
case(\+ \+ (term_hash(f(a, 1.5), H), term_hash(f(a, 1.5), H), integer(H), term_hash(f(_), V), var(V))).
case(mapargs(succ, f(1, 2), _)).

% Sorting.
case(sort([c, 1, f(a), b, 0.5, _, c, [x], 1], _)).
case(msort([2, 1, 2, -3], _)).
case(msort([b, abcdefghij, abcdefghia, b, ''], _)).
case(msort([f(b, 1), f(a, 2), f(a, 1), g(z)], _)).
case(msort([2, 1.0, 3.0, 1], _)).
case(sort([], _)).
case(sort([b, a], [a|_])).
case(sort([b, a], [b, a])).
case(sort(_, _)).
case(sort([a|_], _)).
case(sort([a|b], _)).
case(sort(a, _)).
case(sort([a], foo)).
case(sort([a], [_|foo])).
case(msort(_, _)).
case(msort(a, _)).
case(keysort([b-1, a-2, b-0, a-1], _)).
case(keysort([], _)).
case(keysort(_, _)).
case(keysort([a-1|_], _)).
case(keysort([_], _)).
case(keysort([a], _)).
case(keysort([a-1|b], _)).
case(keysort([a-1], foo)).
case(keysort([a-1], [b])).
case(sort(0, @>=, [1, 3, 2, 3], _)).
case(sort(0, @>, [1, 3, 2, 3], _)).
case(sort(1, @<, [f(2, a), f(1, b), f(2, c)], _)).
case(sort(1, @>=, [f(2, a), f(1, b), f(2, c)], _)).
case(sort(2, @=<, [f(1)], _)).
case(sort(1, @=<, [a, b], _)).
case(sort(0, up, [], _)).
case(sort(_, @<, [], _)).
case(sort(-1, @<, [], _)).
