% Unbounded integers: a factorial, a Fibonacci number, digits of pi and a modular power.

:- include('../repeat.pl').

repetitions(56).

benchmark([F,G,Digits,Power]) :-
    factorial(2000, 1, Factorial), F is Factorial mod 1000003,
    fibonacci(10000, 0, 1, Fibonacci), G is Fibonacci mod 1000003,
    pi(1000, Pi), Digits is Pi // 10 ^ 990,
    Modulus is 2 ^ 521 - 1, Exponent is Modulus - 2,
    power(3, Exponent, Modulus, 1, Inverse), Power is Inverse * 3 mod Modulus.

factorial(0, Product, Product) :- !.
factorial(N, Product0, Product) :- Product1 is Product0 * N, M is N - 1, factorial(M, Product1, Product).

fibonacci(0, A, _, A) :- !.
fibonacci(N, A, B, Result) :- C is A + B, M is N - 1, fibonacci(M, B, C, Result).

pi(Places, Pi) :-
    One is 10 ^ Places,
    arccot(5, One, A),
    arccot(239, One, B),
    Pi is 16 * A - 4 * B.

arccot(X, One, Sum) :- Power is One // X, Square is -(X * X), series(Power, Square, 1, 0, Sum).

series(0, _, _, Sum, Sum) :- !.
series(Power, Square, Odd, Sum0, Sum) :-
    Sum1 is Sum0 + Power // Odd,
    Smaller is Power // Square,
    Next is Odd + 2,
    series(Smaller, Square, Next, Sum1, Sum).

power(_, 0, _, Result, Result) :- !.
power(Base, Exponent, Modulus, Result0, Result) :-
    ( Exponent mod 2 =:= 1 -> Result1 is Result0 * Base mod Modulus ; Result1 = Result0 ),
    Square is Base * Base mod Modulus,
    Half is Exponent >> 1,
    power(Square, Half, Modulus, Result1, Result).
