% findall/3, bagof/3 and setof/3 over a computed relation.

:- include('../repeat.pl').

repetitions(140).

benchmark([Edges,Targets,Groups,Paths]) :-
    findall(edge(X, Y), edge(X, Y), All), length(All, Edges),
    setof(Y, X^edge(X, Y), Set), length(Set, Targets),
    findall(Y-Xs, bagof(X, edge(X, Y), Xs), Bags), length(Bags, Groups),
    findall(X-Zs, ( between(1, 200, X), setof(Z, two_steps(X, Z), Zs) ), Reached), length(Reached, Paths).

two_steps(X, Z) :- edge(X, Y), edge(Y, Z).

edge(X, Y) :- between(1, 500, X), between(1, 4, Step), Y is (X * X + Step * 37) mod 499 + 1.
