% Queries on a million facts item(Number, Key, Code), which the harness generates. Key and Code are unique.

:- include(items).

main :- lookups(100000, 0, Sum), write(Sum), nl.

first :- item(Number, k700, _), write(Number), nl.

lookups(0, Sum, Sum) :- !.
lookups(N, Sum0, Sum) :-
    Index is N * 7 mod 1000000,
    atom_concat(k, Index, Key),
    item(A, Key, _),
    Code is Index * 3 + 1,
    item(B, _, Code),
    !,
    Sum1 is Sum0 + A + B,
    Left is N - 1,
    lookups(Left, Sum1, Sum).
