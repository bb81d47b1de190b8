% Put 1 to 14 in a ring so that every two neighbours add up to a prime. The test for primes uses cuts.

main :- ring(14, Ring), write(Ring), nl.

ring(N, [1|Others]) :-
    numlist(2, N, Numbers),
    permutation(Numbers, Others),
    append([1|Others], [1], Closed),
    prime_sums(Closed).

prime_sums([_]) :- !.
prime_sums([A,B|Rest]) :- Sum is A + B, prime(Sum), prime_sums([B|Rest]).

prime(N) :- N > 1, no_factor(N, 2).

no_factor(N, F) :- F * F > N, !.
no_factor(N, F) :- N mod F =\= 0, Next is F + 1, no_factor(N, Next).
