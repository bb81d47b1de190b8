:- module(queue, [front/1, back/1, queued/1, owner/1]).

:- use_module(stack, [each/2, whose/2]).
:- use_module(library(lists), [reverse/2 as backwards]).

front(queue).

back(Xs) :- backwards([1,2], Xs).

queued(X) :- each(helper, X onto empty).

owner(Module) :- whose(anything, Module).

helper(queue).

user:hook(queue, X) :- helper(X).
