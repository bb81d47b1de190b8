% sort/2, msort/2 and keysort/2 on 20,000 integers, compound terms and pairs.

:- include('../repeat.pl').

repetitions(12).

benchmark([Distinct,Least,Shapes,First]) :-
    samples(20000, 42, Numbers, Terms, Pairs),
    sort(Numbers, Set), length(Set, Distinct),
    msort(Numbers, Ordered), Ordered = [Least|_],
    sort(Terms, Kinds), length(Kinds, Shapes),
    keysort(Pairs, ByKey), ByKey = [First|_].

samples(0, _, [], [], []) :- !.
samples(N, Seed, [X|Xs], [point(Colour, Y)|Terms], [Y-N|Pairs]) :-
    X is (Seed * 1103 + 12345) mod 65537,
    Y is X mod 1000,
    Shade is X mod 3,
    colour(Shade, Colour),
    Left is N - 1,
    samples(Left, X, Xs, Terms, Pairs).

colour(0, red).
colour(1, green).
colour(2, blue).
