:- module(when, [freeze/2, frozen/2, when/2]).

:- meta_predicate(freeze(?, 0)).
:- meta_predicate(when(?, 0)).

%!  freeze(?Variable, :Goal)
%   Runs Goal as soon as Variable is bound.

freeze(Variable, Goal) :-
    (   var(Variable)
    ->  '$suspend'(Variable, when:freeze(Variable, Goal))
    ;   call(Goal)
    ).

%!  frozen(@Variable, -Goal)
%   Goal is the conjunction of the goals that wait for Variable, or `true`.

frozen(Variable, Goal) :- '$goals_on'(Variable, Goals), conjunction(Goals, Goal).

conjunction([], true).
conjunction([Goal|Goals], Conjunction) :-
    (   Goals == []
    ->  Conjunction = Goal
    ;   Conjunction = (Goal, Rest), conjunction(Goals, Rest)
    ).

%!  when(+Condition, :Goal)
%   Runs Goal as soon as Condition holds. It is made of `nonvar(X)`, `ground(X)`, `?=(X, Y)`, `,` and `;`.

when(Condition, Goal) :-
    check(Condition),
    (   awaited(Condition, Rest, Variables)
    ->  '$suspend'(Variables, when:when(Rest, Goal))
    ;   call(Goal)
    ).

check(Condition) :-
    (   var(Condition)
    ->  throw(error(instantiation_error, context(when/2, _)))
    ;   ( Condition = (A, B) ; Condition = (A ; B) )
    ->  check(A), check(B)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) )
    ->  true
    ;   throw(error(domain_error(when_condition, Condition), context(when/2, _)))
    ).

% The condition does not hold, and cannot until a variable of the last argument is bound. The second argument is
% what is left of it.
awaited(nonvar(X), nonvar(X), X) :- var(X).
awaited(ground(Term), ground(Rest), X) :- unground(Term, Rest), nonground(Rest, X).
awaited(?=(X, Y), ?=(X, Y), Bindings) :- X \== Y, unifiable(X, Y, Bindings).
awaited((A, B), Rest, Variables) :-
    ( awaited(A, RestA, First) -> Rest = (RestA, B), Variables = First ; awaited(B, Rest, Variables) ).
awaited((A ; B), (RestA ; RestB), [First|Second]) :- awaited(A, RestA, First), awaited(B, RestB, Second).

% A term with many variables gives way to a list of them, so that what is ground is looked at only once.
unground(Term, Rest) :-
    (   nonvar(Term), Term = '$variables'([First|Others])
    ->  ( ground(First) -> unground('$variables'(Others), Rest) ; Rest = Term )
    ;   term_variables(Term, Variables),
        ( Variables = [_, _, _, _, _, _, _, _|_] -> Rest = '$variables'(Variables) ; Rest = Term )
    ).
