main :- extend([1,2,3,4,5,6,7,8,9], 0, 1, Number), write(Number), nl.

extend([], Number, _, Number).
extend([D|Ds], Number0, Length, Number) :-
    select(Digit, [D|Ds], Rest),
    Number1 is Number0 * 10 + Digit,
    Number1 mod Length =:= 0,
    Longer is Length + 1,
    extend(Rest, Number1, Longer, Number).
