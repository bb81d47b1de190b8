:- include('../cases.pl').

:- dynamic(empty/1).
:- dynamic((colour/1, legs/2)).
:- dynamic([item/1, nonterminal//1]).
:- dynamic(fresh/1).

colour(red).
colour(green).

legs(A, 6) :- insect(A).
legs(A, 7) :- A, call(A).

insect(ant).

items(Items) :- retractall(item(_)), forall(member(Item, Items), assertz(item(Item))).

all(Items) :- findall(Item, item(Item), Items).

% Each call sees the clauses that there were when it began.
growing(Seen, After) :-
    items([1,2]), findall(X, ( item(X), Y is X + 2, assertz(item(Y)) ), Seen), all(After).
growing_in_front(Seen, After) :-
    items([1,2]), findall(X, ( item(X), Y is -X, asserta(item(Y)) ), Seen), all(After).
shrinking(Seen, After) :- items([1,2,3]), findall(X, ( item(X), retractall(item(_)) ), Seen), all(After).
retracting_while_growing(Seen, After) :-
    items([1,2]), findall(X, ( retract(item(X)), assertz(item(X)) ), Seen), all(After).
reading_while_shrinking(Seen) :- items([1,2,3]), findall(X, ( clause(item(X), true), retractall(item(_)) ), Seen).
retracting_twice(Seen) :- items([a,b]), findall(X, ( retract(item(X)), ignore(retract(item(b))) ), Seen).
abolishing(Seen) :-
    forall(member(X, [1,2,3]), assertz(doomed(X))), findall(X, ( call(doomed, X), abolish(doomed/1) ), Seen).

% The same holds for a search whose choices are delayed, and for a call that could run ahead of a choice.
pairs_while_changing(Seen) :-
    items([1,2,3]),
    findall(X-Y, ( item(X), item(Y), X < Y, retractall(item(Y)), Z is 10 * X + Y, Z < 100, assertz(item(Z)) ), Seen).
counting_after_a_choice(Seen) :-
    items([0]),
    findall(X-N, ( member(X, [a,b,c]), item(N), M is N + 1, items([M]) ), Seen).
pruning_after_a_choice(Seen) :-
    items([1]),
    findall(X, ( member(X, [1,2,3]), item(X), Y is X + 1, assertz(item(Y)) ), Seen).

% A clause that removes itself runs to its end.
self_erasing(Trace) :-
    assertz(( fresh([a,b]) :- retractall(fresh(_)), atom(a), garbage_collect, atom(b) )),
    findall(T, fresh(T), Trace).

% Enough is erased under an open call for the clauses to be moved several times.
churn_under_a_call(Seen, Count) :-
    items([a,b,c]),
    findall(X, ( item(X), retractall(item(_)), forall(between(1, 80, N), ( asserta(item(N)), retract(item(N)) )),
                 assertz(item(X)) ), Seen),
    aggregate_all(count, item(_), Count).

% A predicate that was called before it existed.
later(X) :- call(not_yet, X).

defined_late(Before, After) :-
    catch(later(_), error(Before, _), true), assertz(not_yet(now)), later(After).

case(empty(_)).
case(nonterminal(_, _, _)).
case(( assertz(new(1)), asserta(new(0)), assert(new(2)), new(_) )).
case(( assertz(( double(X, Y) :- Y is 2 * X )), double(4, _) )).
case(( assertz(( choose(X) :- ( X = 1 ; X = 2 ), ! )), assertz(choose(3)), choose(_) )).
case(( assertz(( run(G) :- G )), clause(run(_), _) )).
case(( assertz(( run2(G) :- ( G, true ; \+ G ) )), clause(run2(_), _) )).
case(( assertz(same(X, X, _)), X = 1, same(_, _, _) )).
case(( assertz(value(1.5, 123456789012345678901234567890, [a|_])), value(_, _, _) )).
case(value(1.5, 123456789012345678901234567891, _)).
case(assertz(_)).
case(assertz(( _ :- true ))).
case(assertz(3)).
case(assertz(( 3 :- true ))).
case(assertz(( foo :- 4 ))).
case(assertz(( foo :- a, 4 ))).
case(asserta(( atom(_) :- true ))).
case(assertz(( a, b ))).
case(assertz(_:foo)).
case(assertz(1:foo)).
case(clause(colour(_), _)).
case(clause(legs(_, _), _)).
case(clause(colour(blue), _)).
case(clause(unknown(_), _)).
case(clause(_, true)).
case(clause(4, true)).
case(clause(colour(_), 5)).
case(clause(atom(_), _)).
case(retract(unknown(_))).
case(retract(( _ :- true ))).
case(retract(( 4 :- _ ))).
case(retract(( atom(_) :- _ ))).
case(retract(legs(_, _))).
case(retract(( legs(_, 6) :- _ ))).
case(clause(legs(_, _), _)).
case(( retractall(unheard_of(_)), unheard_of(_) )).
case(retractall(_)).
case(retractall(3)).
case(retractall(atom(_))).
case(( items([f(1,2), f(3,3), f(_,4)]), retractall(item(f(X,X))), all(_) )).
case(( assertz(gone(1)), abolish(gone/1), gone(_) )).
case(abolish(never/3)).
case(abolish(_/1)).
case(abolish(foo/_)).
case(abolish(foo/a)).
case(abolish(1/1)).
case(abolish(foo/(-1))).
case(abolish(foo)).
case(abolish(abolish/1)).
case(growing(_, _)).
case(growing_in_front(_, _)).
case(shrinking(_, _)).
case(retracting_while_growing(_, _)).
case(reading_while_shrinking(_)).
case(retracting_twice(_)).
case(abolishing(_)).
case(pairs_while_changing(_)).
case(counting_after_a_choice(_)).
case(pruning_after_a_choice(_)).
case(self_erasing(_)).
case(churn_under_a_call(_, _)).
case(defined_late(_, _)).
case(det(colour(red))).
case(( items([1,2,3]), det(retract(item(1))), det(clause(item(2), true)) )).
case(( dynamic(declared/2), declared(_, _) )).
case(current_predicate(colour/_)).
case(current_predicate(gone/_)).
case(current_predicate(atom/_)).
case(current_predicate(insect/1)).
case(current_predicate(insect, _)).
case(current_predicate(4)).
case(current_predicate(0/insect)).
case(predicate_property(colour(_), number_of_clauses(_))).
case(predicate_property(colour(_), dynamic)).
case(predicate_property(atom(_), built_in)).
case(predicate_property(unknown, _)).
