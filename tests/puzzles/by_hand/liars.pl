main :- findall(Row, islanders(14, Row), Rows), length(Rows, Count), Rows = [First|_], write(Count-First), nl.

islanders(N, [A,B|Rest]) :- length([A,B|Rest], N), kind(A), kind(B), follow(Rest, A, B).

kind(Kind) :- ( Kind = knight ; Kind = knave ).

follow([], _, knight).
follow([C|Rest], A, B) :- kind(C), ( A \== B -> C == knight ; C == knave ), follow(Rest, B, C).
