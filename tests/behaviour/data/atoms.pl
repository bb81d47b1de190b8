% Atoms, characters, and numbers as text.
:- include('../cases.pl').

case(atom_length(abc, _)).
case(atom_length('', _)).
case(atom_length([], _)).
case(atom_length(abc, 4)).
case(atom_length(_, _)).
case(atom_length(123, _)).
case(atom_length(f(a), _)).
case(atom_length(abc, a)).
case(atom_length(abc, -1)).
case(atom_chars(abc, _)).
case(atom_chars([], _)).
case(atom_chars(123, _)).
case(atom_chars(_, [a, b])).
case(atom_chars(_, ['1'])).
case(atom_chars(_, [])).
case(atom_chars(abc, [a|_])).
case(atom_chars(abc, foo)).
case(atom_chars(abc, [a, 1, c])).
case(atom_chars(_, _)).
case(atom_chars(_, [a|_])).
case(atom_chars(_, [a, _])).
case(atom_chars(_, [a|b])).
case(atom_chars(_, foo)).
case(atom_chars(_, [ab])).
case(atom_chars(_, [a, f(b)])).
case(atom_chars(f(a), _)).
case(atom_codes(abc, _)).
case(atom_codes(1.5, _)).
case(atom_codes(_, [0'a, 0'b])).
case(atom_codes(_, [0'a|_])).
case(atom_codes(_, [-1])).
case(atom_codes(_, [0x110000])).
case(atom_codes(_, [0'a, foo])).
case(atom_codes(_, foo)).
case(atom_codes(f(a), _)).
case(char_code(a, _)).
case(char_code(_, 0'a)).
case(char_code(a, 0'b)).
case(char_code(_, _)).
case(char_code(ab, _)).
case(char_code(1, _)).
case(char_code(_, a)).
case(char_code(a, a)).
case(char_code(_, -1)).

% Joining and cutting.
case(atom_concat(ab, cd, _)).
case(atom_concat(a, 1, _)).
case(atom_concat(_, cd, abcd)).
case(atom_concat(ab, _, abcd)).
case(atom_concat(x, _, abcd)).
case(atom_concat(_, _, ab)).
case(atom_concat(X, X, abab)).
case(atom_concat(a, b, ab)).
case(det(atom_concat(_, b, ab))).
case(atom_concat(_, a, _)).
case(atom_concat(a, _, _)).
case(atom_concat(f(a), a, _)).
case(atom_concat(a, f(a), _)).
case(atom_concat(_, _, f(a))).
case(sub_atom(ab, _, _, _, _)).
case(sub_atom(abracadabra, _, _, _, abra)).
case(sub_atom(aaa, _, _, _, aa)).
case(sub_atom(ab, _, _, _, '')).
case(sub_atom(hello, 1, 3, _, _)).
case(sub_atom(hello, _, 2, 0, _)).
case(sub_atom(hello, 1, _, 1, _)).
case(sub_atom(abc, 1, _, _, _)).
case(sub_atom(abc, _, 2, _, _)).
case(sub_atom(abc, _, _, 1, _)).
case(sub_atom(abc, X, X, _, _)).
case(sub_atom(abc, 0, _, _, ab)).
case(sub_atom(abc, _, _, 0, bc)).
case(sub_atom(abc, _, 1, _, bc)).
case(sub_atom(abc, 4, _, _, _)).
case(sub_atom(abc, 2, 2, _, _)).
case(det(sub_atom(abc, _, _, _, b))).
case(sub_atom(_, _, _, _, _)).
case(sub_atom(f(a), _, _, _, _)).
case(sub_atom(abc, _, _, _, f(a))).
case(sub_atom(abc, _, _, _, 2)).
case(sub_atom(abc, a, _, _, _)).
case(sub_atom(abc, _, a, _, _)).
case(sub_atom(abc, _, _, a, _)).
case(sub_atom(abc, -1, _, _, _)).
case(sub_atom(abc, _, -1, _, _)).
case(sub_atom(abc, _, _, -1, _)).
case(sub_atom_icasechk('ABC', _, bc)).
case(atomic_list_concat([a, 1, 2.5], _)).
case(atomic_list_concat([], _)).
case(atomic_list_concat([a, _], _)).
case(atomic_list_concat([a|_], _)).
case(atomic_list_concat([f(a)], _)).
case(atomic_list_concat(foo, _)).
case(atomic_list_concat([1, 2], 12)).
case(atomic_list_concat([a, b], ', ', _)).
case(atomic_list_concat(_, ',', 'a,b,,1')).
case(atomic_list_concat([a, _], -, 'a-b')).
case(atomic_list_concat(_, ',', '')).
case(atomic_list_concat(_, '', abc)).
case(atomic_list_concat(_, ',', _)).
case(atomic_list_concat([a], _, _)).
case(upcase_atom('aB c', _)).
case(downcase_atom('aB C', _)).
case(upcase_atom(_, _)).
case(upcase_atom(1, _)).
case(upcase_atom(f(a), _)).

% Numbers.
case(number_codes(_, "12")).
case(number_codes(_, " \n12")).
case(number_codes(_, "/* a */ 12")).
case(number_codes(_, "-12")).
case(number_codes(_, "- 12")).
case(number_codes(_, "+12")).
case(number_codes(_, "0x1f")).
case(number_codes(_, "0'a")).
case(number_codes(_, "0b101")).
case(number_codes(_, "1.5e3")).
case(number_codes(_, "1e3")).
case(number_codes(_, "123456789012345678901234567890")).
unreadable(Codes) :- catch((number_codes(_, Codes), fail), error(syntax_error(_), _), true).
case(maplist(unreadable, ["", "a", "12 ", "1.", "1 2", "--1", "1a", ".5", "0x", "1.e3"])).
case(number_codes(12, _)).
case(number_codes(-1.5, _)).
case(number_codes(1, "01")).
case(number_codes(12, [0'1|_])).
case(number_codes(_, _)).
case(number_codes(_, [0'1|_])).
case(number_codes(_, [_])).
case(number_codes(a, _)).
case(number_codes(_, foo)).
case(number_codes(_, [-1])).
case(number_chars(_, ['1', '2'])).
case(number_chars(12, _)).
case(number_chars(_, ['1'|a])).
case(number_chars(_, ['1', 2])).
case(number_chars(_, ['1', ab])).
case(number_chars(1, [ab])).
case(atom_number('12', _)).
case(atom_number('-1.5', _)).
case(atom_number('0x1A', _)).
case(atom_number(abc, _)).
case(atom_number('', _)).
case(atom_number(' 1', _)).
case(atom_number('1 ', _)).
case(atom_number('+1', _)).
case(atom_number(_, 1)).
case(atom_number(_, _)).
case(atom_number(1, _)).
case(name(_, "12")).
case(name(_, "-1.5")).
case(name(_, "ab")).
case(name(_, "")).
case(name(ab, _)).
case(name(12, _)).
case(name(a, a)).
case(name(_, _)).
case(name(f(a), _)).

% Classes of characters.
class(Type, Members) :- findall(C, (member(C, [a, 'Z', '7', '_', ' ', '\n', '(', '!']), char_type(C, Type)), Members).
case(maplist(class, [alnum, alpha, csym, csymf, digit, space, white, lower, upper, punct, graph, end_of_line], _)).
case(char_type('7', digit(_))).
case(char_type(_, digit(7))).
case(char_type(f, xdigit(_))).
case(char_type(a, lower(_))).
case(char_type('A', upper(_))).
case(char_type(_, lower('A'))).
case(char_type(_, upper(a))).
case(char_type(a, to_lower(_))).
case(char_type('A', to_lower(_))).
case(char_type(a, to_upper(_))).
case(char_type('A', to_upper(_))).
case(char_type(_, to_lower(a))).
case(char_type(_, to_lower('A'))).
case(char_type(_, to_upper(a))).
case(char_type(_, to_upper('A'))).
case(code_type(0'a, lower(_))).
case(code_type(0'7, digit(_))).
case(code_type(a, alpha)).
case(code_type(-1, end_of_file)).
case(det(char_type(a, alpha))).
case((is_alpha(0'a), is_digit(0'1), is_space(0'\n), \+ is_upper(0'a))).
case(char_type(a, foo)).
case(char_type(ab, alpha)).
case(char_type(_, _)).
