% harness: no-dynamic
% portray_clause/1 and listing/1.

:- dynamic(fact/2).
:- dynamic(empty/1).

fact(1, 'A b').
fact([a, b|_], f(X, X)).

rule(X, Y) :- X > 1, !, Y = [X|_].
rule(X, _) :- \+ X = 1, ( X == 2 -> a, b ; X == 3 -> true ; c ), ( a *-> b ; c ), ( a -> b ), \+ ( a ; b ).

rule(X) :- \+ ( a, rule(X, _) ).

a.
b.
c.

shared(Term) :- Part = g(_), Term = f(Part, Part).

main :-
    listing(fact/2), listing(rule), listing([empty/1, a/0]),
    forall(member(Clause,
                  [ _, (a :- true), ((a :- b) :- true), (:- a, b), (a --> b, [c]), f('$VAR'(1), - 1, -(1), {a, b}),
                    a = \, (- :- +, (dynamic)), (a :- (b, c), d), (a :- ((b ; c) ; d)), (a :- (b :- c)), (a :- X, X)
                  ]),
           portray_clause(Clause)),
    shared(Shared), portray_clause(user_output, Shared),
    length(Many, 28), portray_clause(Many-Many),
    Cycle = f(Cycle, _), portray_clause(Cycle),
    forall(member(Goal, [listing(_), listing(1), listing(absent/3), portray_clause(user_input, a)]),
           catch(Goal, error(Error, _), ( writeq(Error), nl ))).
