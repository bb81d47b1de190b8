:- module(stack, [push/3, pop/3, each/2, whose/2, pushed/1, word//1, op(200, xfy, onto)]).

:- meta_predicate(each(1, ?)).
:- meta_predicate(whose(:, -)).
:- dynamic(pushed/1).

push(X, Stack, X onto Stack) :- assertz(pushed(X)).

pop(X, X onto Stack, Stack).

each(_, empty).
each(Goal, X onto Stack) :- call(Goal, X), each(Goal, Stack).

whose(Module:_, Module).

word(X) --> [X], { helper(X) }.

helper(stack).

helpers(Xs) :- findall(X, helper(X), Xs).

through_the_library(X) :- maplist(helper, [X]).

from_user(X) :- only_in_user(X).
