% Naive reverse of a list of 1,000 elements.

:- include('../repeat.pl').

repetitions(39).

benchmark([A,B,C]) :- range(1, 1000, List), nreverse(List, Reversed), Reversed = [A,B,C|_].

nreverse([], []).
nreverse([X|Xs], Reversed) :- nreverse(Xs, Front), concatenate(Front, [X], Reversed).

concatenate([], Ys, Ys).
concatenate([X|Xs], Ys, [X|Zs]) :- concatenate(Xs, Ys, Zs).

range(Low, High, []) :- Low > High.
range(Low, High, [Low|Rest]) :- Low =< High, Next is Low + 1, range(Next, High, Rest).
