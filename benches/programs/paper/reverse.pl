% Reverses a list of 1,000 elements with an accumulator. The list is built once.

repetitions(28000).

main :- range(1, 1000, List), repeatedly(List).

repeatedly(List) :- repetitions(Count), between(2, Count, _), backwards(List, [], _), fail.
repeatedly(List) :- backwards(List, [], [A,B,C|_]), write([A,B,C]), nl.

backwards([], Ys, Ys).
backwards([X|Xs], Seen, Ys) :- backwards(Xs, [X|Seen], Ys).

range(Low, High, []) :- Low > High.
range(Low, High, [Low|Rest]) :- Low =< High, Next is Low + 1, range(Next, High, Rest).
