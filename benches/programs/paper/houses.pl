% The five houses puzzle, with a house number for each attribute and each clue tested as soon as it can be.

:- include('../repeat.pl').

repetitions(5200).

benchmark(zebra(Zebra)-water(Water)) :-
    places([English,Spaniard,Ukrainian,1,Japanese]),
    places([English,Green,Ivory,Yellow,Blue]),
    right_of(Green, Ivory),
    next_to(1, Blue),
    places([Green,Ukrainian,3,Juice,Water]),
    places([Gold,Yellow,Chesterfield,Juice,Japanese]),
    places([Spaniard,Gold,Fox,Horse,Zebra]),
    next_to(Chesterfield, Fox),
    next_to(Yellow, Horse).

places(Houses) :- arrangement(Houses, [1,2,3,4,5]).

arrangement([], []).
arrangement([X|Xs], Items) :- pick(X, Items, Rest), arrangement(Xs, Rest).

pick(X, [X|Xs], Xs).
pick(X, [Y|Ys], [Y|Zs]) :- pick(X, Ys, Zs).

right_of(A, B) :- A =:= B + 1.

next_to(A, B) :- right_of(A, B).
next_to(A, B) :- right_of(B, A).
