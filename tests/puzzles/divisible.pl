% Order the digits 1 to 9 so that the first K of them make a number divisible by K. select/3 and foldl/4.

main :- digits([1,2,3,4,5,6,7,8,9], Digits), foldl(extend, Digits, 0/0, Number/_), write(Number), nl.

digits([], []).
digits(Pool, [Digit|Digits]) :- select(Digit, Pool, Rest), digits(Rest, Digits).

extend(Digit, Number0/Length0, Number/Length) :-
    Number is Number0 * 10 + Digit,
    Length is Length0 + 1,
    0 is Number mod Length.
