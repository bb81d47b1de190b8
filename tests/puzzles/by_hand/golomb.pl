main :- length(Others, 5), mark(Others, [0], []), write([0|Others]), nl.

mark([], _, _).
mark([Mark|Marks], [Last|Placed], Used) :-
    between(1, 17, Mark),
    Last < Mark,
    foldl(new_distance(Mark), [Last|Placed], Used, More),
    mark(Marks, [Mark,Last|Placed], More).

new_distance(Mark, Other, Used, [Distance|Used]) :- Distance is Mark - Other, \+ memberchk(Distance, Used).
