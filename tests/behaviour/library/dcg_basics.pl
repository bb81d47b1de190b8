:- include('../cases.pl').

:- use_module(library(dcg/basics)).

parse(Grammar, Text, Left) :- atom_codes(Text, Codes), phrase(Grammar, Codes, Rest), atom_codes(Left, Rest).

generate(Grammar, Text) :- phrase(Grammar, Codes), atom_codes(Text, Codes).

case(parse(string(_), ab, _)).
case(parse(string_without([0',], _), 'ab,c', _)).
case(parse(remainder(_), ab, _)).
case(parse(eos, '', _)).
case(parse(eos, a, _)).
case(parse(eol, '\r\nx', _)).
case(parse(blanks, ' \n x', _)).
case(parse(blank, x, _)).
case(parse(blanks_to_nl, '  \n x', _)).
case(parse(whites, ' \t\nx', _)).
case(parse(nonblanks(_), 'ab c', _)).
case(parse(alpha_to_lower(_), 'Ab', _)).
case(parse(prolog_var_name(_), 'Ab_1 c', _)).
case(parse(digits(_), '12a', _)).
case(parse(digit(_), a, _)).
case(parse(integer(_), '-12.5', _)).
case(parse(integer(_), '+7', _)).
case(parse(integer(_), x, _)).
case(parse(number(_), '12.', _)).
case(parse(number(_), '-1.5e2x', _)).
case(parse(number(_), '2E2', _)).
case(parse(float(_), '3', _)).
case(parse(xinteger(_), 'fF1g', _)).
case(parse(xdigits(_), a0, _)).
case(generate(integer(-4), _)).
case(generate(number(1.5), _)).
case(generate(atom(abc), _)).
case(generate(xinteger(255), _)).
