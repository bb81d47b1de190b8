% Replaces each item of a list by its rank, through a tree of pairs whose ranks are filled in last.

:- include('../repeat.pl').

repetitions(38000).

benchmark(Ranks) :- atom_codes('ABLE WAS I ERE I SAW ELBA', Codes), serialise(Codes, Ranks).

serialise(Items, Ranks) :- pair_up(Items, Ranks, Pairs), arrange(Pairs, Tree), rank(Tree, 1, _).

pair_up([], [], []).
pair_up([Item|Items], [Rank|Ranks], [pair(Item, Rank)|Pairs]) :- pair_up(Items, Ranks, Pairs).

arrange([], leaf).
arrange([Pair|Pairs], node(Left, Pair, Right)) :-
    split(Pairs, Pair, Before, After),
    arrange(Before, Left),
    arrange(After, Right).

split([], _, [], []).
split([Pair|Pairs], Pair, Before, After) :- !, split(Pairs, Pair, Before, After).
split([Pair|Pairs], Pivot, [Pair|Before], After) :- before(Pair, Pivot), !, split(Pairs, Pivot, Before, After).
split([Pair|Pairs], Pivot, Before, [Pair|After]) :- before(Pivot, Pair), split(Pairs, Pivot, Before, After).

before(pair(X, _), pair(Y, _)) :- X < Y.

rank(leaf, Next, Next).
rank(node(Left, pair(_, Rank), Right), First, Next) :-
    rank(Left, First, Rank),
    Following is Rank + 1,
    rank(Right, Following, Next).
