#!/usr/bin/env andor
% Directives, conditional compilation and expansion.

:- initialization(report(first_initialization)).
:- dynamic(seen/1), dynamic(counter/1).

report(Term) :- writeq(Term), nl.

:- assertz(setting(1)), nb_setval(expanded, no).
:- retractall(undeclared(_)).
undeclared(1).
:- if(( setting(1), nb_getval(expanded, no) )).
:- undeclared(X), report(undeclared(X)).
:- endif.

:- report(first_directive).
:- assertz(counter(1)).
:- counter(N), report(counter(N)).
:- fail.

:- dynamic(stage/1).
:- retractall(stage(_)).
stage(1).
stage(2).
:- assertz(stage(3)), retract(stage(1)).
stage(4).
:- findall(X, stage(X), Xs), report(Xs).
stage(X) :- X = 5.

:- report(likes(before, it)).
:- op(700, xfx, likes).
fact(mary likes wine).
:- fact(Fact), report(Fact).
:- op(0, xfx, likes).
:- fact(Fact), report(Fact).

:- set_prolog_flag(double_quotes, atom).
text("ab").
:- set_prolog_flag(double_quotes, chars).
:- current_prolog_flag(double_quotes, Flag), report(Flag).
:- set_prolog_flag(double_quotes, codes).
:- text(Text), report(Text-"ab").

:- create_prolog_flag(level, 1, []).
:- current_prolog_flag(level, Level), report(level(Level)).
:- set_prolog_flag(level, 2).
:- current_prolog_flag(level, Level), report(level(Level)).

:- discontiguous(branch/1).
:- if(true).
branch(1).
:- else.
branch(wrong).
:- endif.
:- if(current_predicate(nothing/0)).
branch(wrong).
:- if(true).
:- report(wrong).
:- else.
branch(wrong).
:- endif.
:- elif(branch(1)).
branch(2).
:- elif(true).
branch(wrong).
:- else.
branch(wrong).
:- endif.
:- if(exists_source(library(no_such_library))).
:- use_module(library(no_such_library)).
:- elif(exists_source(library(lists))).
branch(3).
:- endif.
:- findall(X, branch(X), Xs), report(Xs).

:- include(parts/included).
:- ensure_loaded(parts/loaded).
:- ensure_loaded('parts/loaded.pl').
:- report(after_the_load).

term_expansion(squares(Count), Facts) :- findall(square(N, S), ( between(1, Count, N), S is N * N ), Facts).
term_expansion(dropped(_), []).
term_expansion(announce(X), ( :- report(announced(X)) )).
term_expansion(remember(X), []) :- assertz(seen(X)).
term_expansion(count, []) :- nb_setval(expanded, yes).
term_expansion(token(X), ( token --> [X] )).
term_expansion(end_of_file, [at_the_end(reached), end_of_file]).

goal_expansion(twice(X, Y), Y is 2 * X).
goal_expansion(four_times(X, Z), ( twice(X, Y), twice(Y, Z) )).
goal_expansion(same(X), same(X)).

squares(3).
dropped(1).
announce(hello).
remember(this).
count.
token(t).

same(_).

expanded(A, Bs, C) :- four_times(1, A), findall(B, twice(2, B), Bs), ( \+ twice(1, 3) -> same(C) ; true ).

:- initialization(last).

last :-
    findall(X, stage(X), Stages), report(Stages),
    findall(N-S, square(N, S), Squares), report(Squares),
    ( current_predicate(dropped/1) -> report(wrong) ; true ),
    seen(Seen), report(Seen),
    nb_getval(expanded, Value), report(Value),
    phrase(token, Tokens), report(Tokens),
    expanded(A, Bs, c), report(A-Bs),
    at_the_end(End), report(End),
    expand_term(squares(2), Facts), report(Facts),
    expand_goal(twice(1, 2), Goal), report(Goal).

main :- report(wrong).
