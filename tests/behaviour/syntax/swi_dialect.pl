% harness: dialect=swi
% Where the dialect swi reads and writes otherwise than the standard says.

:- include('../cases.pl').

read_as(Text) :- term_to_atom(Term, Text), write_canonical(Term).

case(read_as('f("a", `a`)')).
case(read_as('[- 1, -1, - 1^2]')).
case(read_as('\'a\nb\'')).
case(writeq(['it\'s', "a\"b\n", -(1), -(-(1)), -(1^2), f(a) mod b, [a] is [b]])).
case(write_canonical(f([a, 1+2], X, _, X))).
case(print(['$VAR'('Name'), '$VAR'('_'), '$VAR'(name)])).
case(portray_clause(f('$VAR'(1), "text"))).
