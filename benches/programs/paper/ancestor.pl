% All the answers to a recursive query on a small database: search/ancestor.pl, repeated.

:- include('../repeat.pl').

repetitions(230000).

benchmark(Ancestors) :- findall(A, ancestor(ada, A), Ancestors).

ancestor(X, Y) :- parent(X, Y).
ancestor(X, Z) :- parent(X, Y), ancestor(Y, Z).

parent(ada, bo).  parent(ada, cy).
parent(bo, di).   parent(bo, ed).
parent(cy, flo).  parent(cy, gus).
parent(di, hal).  parent(di, ivy).
parent(gus, jo).  parent(gus, kit).
