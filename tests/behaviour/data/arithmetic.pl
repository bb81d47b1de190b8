% Every evaluable functor, with its errors.
:- include('../cases.pl').

value(Expression, Value) :- Value is Expression.
near(Expression, Millionths) :- Millionths is round(Expression * 1000000).

% Integers.
case(maplist(value, [7 + 35, 7 - 35, 7 * -35, -(7), +(7), abs(-7), sign(-7), sign(0), \ 5], _)).
case(maplist(value, [7 // 2, -7 // 2, 7 // -2, -7 // -2], _)).
case(maplist(value, [7 rem 2, -7 rem 2, 7 rem -2, -7 rem -2], _)).
case(maplist(value, [7 div 2, -7 div 2, 7 div -2, -7 div -2], _)).
case(maplist(value, [7 mod 2, -7 mod 2, 7 mod -2, -7 mod -2, 0 mod 3], _)).
case(maplist(value, [1 << 4, 19 >> 2, -19 >> 2, -1 << 3, 12 /\ 10, 12 \/ 10, xor(12, 10), -10 /\ 12], _)).
case(maplist(value, [16 << -2, 16 >> -2, 1 >> 64, -1 >> 64], _)).
case(maplist(value, [gcd(12, -18), gcd(0, 0), gcd(0, -4), msb(1000), lsb(1000), popcount(255)], _)).
case(maplist(value, [lcm(4, -6), lcm(0, 3), getbit(5, 2), succ(3), plus(1, 2), trunc(1.5), cot(0.5) - 1 / tan(0.5)], _)).
case(maplist(value, [2 ^ 10, 0 ^ 0, (-2) ^ 3, 1 ^ -3, (-1) ^ -3, (-1) ^ -4, 2.0 ^ -1, 2 ^ 3.0], _)).
case(maplist(value, [min(2, 3), max(2, 3), min(2, 3.0), max(2, 3.0), min(2.0, 3), max(2.0, 3)], _)).
case(_ is 4 / 2).
case(_ is 7 / 2).
case(_ is 2 ** 3).
case(_ is 2 ** -1).
case(_ is 2 ^ -1).
case(_ is 0 ^ -1).
case(_ is 0.0 ** -1).
case(_ is 0.0 ** 0).
case(_ is -8 ** 0.5).
case(_ is -8.0 ^ 0.5).
case(_ is 1 / 0).
case(_ is 1.0 / 0).
case(_ is 1 / 0.0).
case(_ is 0 / 0).
case(_ is 0.0 / 0.0).
case(_ is 1 // 0).
case(_ is 1 mod 0).
case(_ is 1 rem 0).
case(_ is 1 div 0).
case(_ is 1.0 // 2).
case(_ is 1 mod 2.0).
case(_ is 1.0 rem 2).
case(_ is 1 div 2.0).
case(_ is 1.0 << 2).
case(_ is 1 >> 2.0).
case(_ is 1.0 /\ 2).
case(_ is 1 \/ 2.0).
case(_ is xor(1, 2.0)).
case(_ is \ 2.5).
case(_ is gcd(2.0, 4)).
case(_ is msb(0)).
case(_ is msb(-1)).
case(_ is msb(1.0)).
case(_ is random(0)).

% Floats.
case(maplist(value, [truncate(-2.5), round(-2.5), round(2.5), ceiling(-2.5), floor(-2.5), integer(2.5), round(0.49999999999999994)], _)).
case(maplist(value, [float_integer_part(-2.5), float_fractional_part(-2.5), float(3), sign(-2.5), abs(-2.5), -(0.0)], _)).
case(maplist(value, [truncate(3), round(3), ceiling(3), floor(3)], _)).
case(maplist(value, [float_integer_part(3), float_fractional_part(3)], _)).
case(maplist(value, [0.1 + 0.2, 1.0e100 * 10, 1 / 3.0, 1.0e-320 / 2, epsilon], _)).
case(maplist(near, [pi, e, sqrt(2), exp(1), log(10), log(2, 8), sin(1), cos(1), tan(1)], _)).
case(maplist(near, [asin(0.5), acos(0.5), atan(1), atan2(1, -1), atan(1, -1), sinh(1), cosh(1), tanh(1)], _)).
case(maplist(near, [asinh(1), acosh(2), atanh(0.5), log10(1000)], _)).
case(maplist(near, [log2(8), acot(2), erf(1), erfc(1), copysign(2, -0.0), nexttoward(1, 2)], _)).
case(_ is sqrt(-1)).
case(_ is log(0)).
case(_ is log(0.0)).
case(_ is log(-1)).
case(_ is asin(2)).
case(_ is acos(2)).
case(_ is acosh(0)).
case(_ is atanh(1)).
case(_ is atan2(0, 0)).
case(_ is atan2(0.0, 0.0)).
case(_ is cot(0.0)).
case(_ is exp(1000)).
case(_ is 1.0e308 * 10).
case(_ is 1.0e308 + 1.0e308).
case(_ is 10.0 ** 400).
case(_ is integer(inf)).
case(_ is truncate(nan)).
case(_ is inf - inf).
case((X is inf, X > 1.0e308, Y is -inf, Y < X)).
case(\+ \+ (X is nan, X =\= X, \+ X < X, \+ X >= X, X == X)).

% Big integers.
case(maplist(value, [2 ^ 60 - 1, 2 ^ 60, -(2 ^ 60), -(2 ^ 60) - 1, 2 ^ 63, 2 ^ 64 - 2 ^ 64, 1 << 100, -(1 << 100) >> 98], _)).
case(maplist(value, [10 ^ 20 // 7, -(10 ^ 20) // 7, -(10 ^ 20) div 7, -(10 ^ 20) mod 7, -(10 ^ 20) rem 7, 7 mod -(10 ^ 20)], _)).
case(maplist(value, [truncate(1.0e20), ceiling(-1.0e20), float(10 ^ 20), 10 ^ 20 + 0.5, 10 ^ 400 / (4 * 10 ^ 399)], _)).
case(maplist(value, [gcd(2 ^ 70, 6 ^ 40), msb(2 ^ 70), \ (2 ^ 70), -(2 ^ 70) /\ (2 ^ 72 - 1), max(2 ^ 70, 1.0), sign(-(2 ^ 70))], _)).
case(near(log(10 ^ 400), _)).
case(_ is float(10 ^ 400)).
case(_ is 10 ^ 400 * 1.0).
case(_ is 2 ^ 70 mod 0).
case((X is 2 ^ 70, Y is 2 ^ 69 * 2, X == Y, X = Y, integer(X))).
case((2 ^ 53 + 1 =:= 2.0 ** 53, 2 ^ 70 =:= 2.0 ** 70, 10 ^ 400 > 1.0e308)).

% What is not a number.
case(_ is _).
case(_ is _ + 1).
case(_ is foo).
case(_ is foo + 1).
case(_ is foo(1, 2)).
case(_ is 1 + foo(_)).
case(_ is []).
case(_ is "a").
case(_ is [1]).
case(_ is [1, 2]).
case(_ is [a]).
case(foo is 1).
case(1.0 is 1).
case(1 =:= 1.0).
case(1 =\= 1.0).
case((1 < 1.5, 2 > 1.5, 1 =< 1.0, 1 >= 1.0)).
case(_ < 1).
case(1 =:= a).
case(a =\= 1).
case(1 >= f(x)).

% Relations.
case(succ(3, _)).
case(succ(_, 4)).
case(succ(_, 0)).
case(succ(3, 5)).
case(succ(_, _)).
case(succ(a, _)).
case(succ(_, a)).
case(succ(1, a)).
case(succ(-1, _)).
case(succ(_, -1)).
case(succ(1.0, _)).
case(succ(1152921504606846975, _)).
case(plus(1, 2, _)).
case(plus(1, _, 3)).
case(plus(_, 2, 3)).
case(plus(1, 2, 4)).
case(plus(1, _, _)).
case(plus(a, 1, _)).
case(plus(1.5, 1, _)).
case(divmod(-7, 2, _, _)).
case(divmod(7, 0, _, _)).
case(divmod(7.0, 2, _, _)).
case(divmod(_, 2, _, _)).

% Random numbers.
draws(Draws) :- set_random(seed(7)), findall(X, (between(1, 200, _), X is random(6)), Draws).
case(\+ \+ (draws(Xs), draws(Xs), sort(Xs, [0, 1, 2, 3, 4, 5]))).
case(\+ \+ (X is random(2 ^ 100), X >= 0, X < 2 ^ 100, random(F), F > 0.0, F < 1.0)).
case(\+ \+ (getrand(S), random_between(1, 1000000, X), setrand(S), random_between(1, 1000000, X))).
case(\+ \+ (numlist(1, 50, Xs), random_permutation(Xs, Ys), Ys \== Xs, msort(Ys, Xs), random_member(X, Xs), memberchk(X, Xs))).
case(\+ \+ (randseq(5, 100, Xs), sort(Xs, [_, _, _, _, _]), randset(3, 3, [1, 2, 3]), random_select(a, L, [b]), msort(L, [a, b]))).
case(random_between(2, 1, _)).
case(random_between(a, 1, _)).
case(random_member(_, [])).
case(set_random(_)).
case(set_random(foo(1))).
