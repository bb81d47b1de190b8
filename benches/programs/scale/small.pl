% A small program that uses the list library, for the size and start-up time of an executable.

main :- append([1,2], [3], List), reverse(List, Reversed), member(X, Reversed), X < 3, !, write(X), nl.
