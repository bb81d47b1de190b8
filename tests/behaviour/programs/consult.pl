% harness: no-dynamic cases-as-terms
% Loads files that it writes while it runs.
:- include('../cases.pl').

file(Name, Terms) :-
    open(Name, write, Stream),
    forall(member(Term, Terms), ( writeq(Stream, Term), write(Stream, ' .\n') )),
    close(Stream).

load(Name, Terms) :- file(Name, Terms), consult(Name).

% These are compiled before what they call exists.
version(X) :- loaded_version(X).
versions(Xs) :- findall(X, version(X), Xs).
sum(Xs, Sum) :- sum_list(Xs, Sum).

imports_late(X) :- load('late.pl', [( :- module(late, [imported/1]) ), imported(1)]), imported(X).

reload_under_a_call(Seen, After) :-
    Dynamic = ( :- dynamic(loaded_version/1) ),
    load('a.pl', [Dynamic, loaded_version(1), loaded_version(2)]),
    findall(X, ( version(X), load('a.pl', [Dynamic, loaded_version(3)]) ), Seen),
    versions(After).

case(version(_)).
case(( load('a.pl', [loaded_version(1), only_in_the_first]), version(_) )).
case(( load('a.pl', [( loaded_version(X) :- member(X, [2,3]) )]), version(_) )).
case(only_in_the_first).
case(( file('a.pl', [loaded_version(4)]), ensure_loaded(a), versions(_) )).
case(( [a], versions(_) )).
case(reload_under_a_call(_, _)).
case(( load('a.pl', [( again(X) :- load('a.pl', [again(new)]), X = old )]), again(_), again(_) )).
case(load('b.pl', [( :- initialization(write(last)) ), ( :- write(first) ), p(1), ( :- p(X), write(X) ), p(2)])).
case(load('b.pl', [( :- fail ), ( :- throw(ball) ), ( :- write(survived) )])).
case(( load('c.pl', [( :- dynamic(d/1) ), d(1)]), assertz(d(2)), consult(c), d(_) )).
case(( load('m1.pl', [( :- multifile(m/1) ), m(1)]), load('m2.pl', [( :- multifile(m/1) ), m(2)]), m(_) )).
case(( load('m1.pl', [( :- multifile(m/1) ), m(3)]), m(_) )).
case(( load('r1.pl', [r(1)]), load('r2.pl', [r(2)]), r(_) )).
case(( file('mod.pl', [( :- module(mod, [shown/1]) ), ( shown(X) :- hidden(X) ), hidden(1)]), use_module(mod), shown(_) )).
case(( load('mod.pl', [( :- module(mod, [shown/1]) ), shown(2)]), shown(_) )).
case(mod:hidden(_)).
case(imports_late(_)).
case(( file('into.pl', [placed(1)]), consult(other:into), other:placed(_) )).
case(placed(_)).
case(( load('g.pl', [( pair --> [X,X] )]), phrase(pair, [a,_]) )).
case(( sum([1,2], _), load('s.pl', [sum_list(_, mine)]), sum([1,2], _) )).
case(load('context.pl', [( :- prolog_load_context(module, Module), write(Module) )])).
case(( load('loop.pl', [( :- ensure_loaded(loop) ), looped]), looped )).
case(( load('bad.pl', [before, atom(_), ( broken :- 1 ), after]), before, after )).
case(consult(missing)).
case(consult(_)).
case(use_module(library(clpfd))).
