% Each of these would loop only past a test that fails, and each turn of the loop wakes a goal on its left.

bit(0).
bit(1).

aliases(N, N, M) :- N > 0, M is N - 1, aliases(M, N, _).

feeds([_|Items], N) :- N > 1, feeds(Items, N).

within([], _).
within([_|Items], Most) :- Most > 0, Fewer is Most - 1, within(Items, Fewer).

try(Goal) :- ( call(Goal) -> write(yes) ; write(no) ), nl.

main :-
    try(( between(0, 3, _), bit(A), aliases(A, A, _) )),
    try(( bit(B), aliases(B, B, _) )),
    try(( bit(C), within(Items, 3000), feeds(Items, C) )).
