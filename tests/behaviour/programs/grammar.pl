:- include('../cases.pl').
:- set_prolog_flag(double_quotes, codes).

greeting --> [hello], name.

name --> [world].
name --> [prolog].

digits([D|Ds]) --> digit(D), !, digits(Ds).
digits([]) --> [].

digit(D) --> [D], { D >= 0'0, D =< 0'9 }.

keyword --> "if".

peek(X), [X] --> [X].

swap, [b,a] --> [a,b].

not_a --> \+ [a], [_].

either(X) --> ( [a] -> { X = a } ; [b] -> { X = b } ; { X = none } ).

bar --> [a] | [b].

twice(Body) --> Body, Body.

with(G, X) --> call(G, X).

token(X, [X|Rest], Rest).

% The cut commits before the rest of the list is looked at.
steadfast --> [a], !.
steadfast --> [a,b].

committed(1) --> { ! }.
committed(2) --> [].

nothing --> [].

case(phrase(greeting, [hello,_])).
case(phrase(greeting, [hello,world,again], _)).
case(phrase(greeting, [goodbye])).
case(phrase(digits(_), "12a", _)).
case(phrase(keyword, _)).
case(phrase(peek(_), [a,b], _)).
case(phrase(swap, [a,b,c], _)).
case(phrase(not_a, [a])).
case(phrase(not_a, [b])).
case(phrase(either(_), [b], _)).
case(phrase(either(_), [c], _)).
case(phrase(bar, _)).
case(phrase(twice(name), _)).
case(phrase(twice(( [a] ; [] )), _)).
case(phrase(with(token, _), [t])).
case(phrase(steadfast, [a,b])).
case(phrase(committed(_), [])).
case(nothing(_, _)).
case(phrase([], _, _)).
case(phrase([a,b], _, _)).
case(phrase(( [a], ! ; [b] ), _)).
case(( member(_, [1,2]), phrase(!, []) )).
case(phrase(( { X = 1 } ; { X = 2 } ), [])).
case(phrase(( [X], { X = a } *-> [b] ; [c] ), _)).
case(phrase(user:name, _)).
case(phrase(_, [])).
case(phrase(1, [])).
case(phrase(( [a], 1 ), [a])).
case(phrase([a|b], _)).
case(phrase(name, foo)).
case(phrase(name, [world], foo)).
case(phrase(undefined, [])).
case(( expand_term(( made(X) --> [X], name ), Clause), assertz(Clause), fail ; phrase(made(_), [1,world]) )).
case(dcg_translate_rule(( a --> b, c ), _)).
case(dcg_translate_rule(( _ --> a ), _)).
case(dcg_translate_rule(( 1 --> a ), _)).
case(dcg_translate_rule(( a --> 1 ), _)).
case(dcg_translate_rule(( a, b --> c ), _)).
