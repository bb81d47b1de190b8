% The five houses puzzle, solved by unification alone: each clue places a partial house in the street.

:- include('../repeat.pl').

repetitions(380).

benchmark(zebra(Owner)-water(Drinker)) :-
    Street = [_,_,_,_,_],
    in(house(red, english, _, _, _), Street),
    in(house(_, spaniard, dog, _, _), Street),
    in(house(green, _, _, coffee, _), Street),
    in(house(_, ukrainian, _, tea, _), Street),
    left_of(house(ivory, _, _, _, _), house(green, _, _, _, _), Street),
    in(house(_, _, snails, _, old_gold), Street),
    in(house(yellow, _, _, _, kools), Street),
    Street = [_,_,house(_, _, _, milk, _),_,_],
    Street = [house(_, norwegian, _, _, _)|_],
    next_to(house(_, _, _, _, chesterfield), house(_, _, fox, _, _), Street),
    next_to(house(_, _, _, _, kools), house(_, _, horse, _, _), Street),
    in(house(_, _, _, juice, lucky_strike), Street),
    in(house(_, japanese, _, _, parliament), Street),
    next_to(house(_, norwegian, _, _, _), house(blue, _, _, _, _), Street),
    in(house(_, Owner, zebra, _, _), Street),
    in(house(_, Drinker, _, water, _), Street).

in(X, [X|_]).
in(X, [_|Xs]) :- in(X, Xs).

left_of(A, B, [A,B|_]).
left_of(A, B, [_|Xs]) :- left_of(A, B, Xs).

next_to(A, B, Street) :- left_of(A, B, Street).
next_to(A, B, Street) :- left_of(B, A, Street).
