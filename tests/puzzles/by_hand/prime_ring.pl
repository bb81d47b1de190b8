main :- numlist(2, 14, Numbers), extend(Numbers, 1, Others), write([1|Others]), nl.

extend([], Last, []) :- prime_sum(Last, 1).
extend([N|Ns], Last, [Next|Ring]) :- select(Next, [N|Ns], Rest), prime_sum(Last, Next), extend(Rest, Next, Ring).

prime_sum(A, B) :- Sum is A + B, no_factor(Sum, 2).

no_factor(N, F) :- ( F * F > N -> true ; N mod F =\= 0, Next is F + 1, no_factor(N, Next) ).
