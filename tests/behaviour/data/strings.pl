% harness: dialect=swi
:- include('../cases.pl').

% Strings, Unicode, and what the dialect `swi` changes.

case((string("a"), atomic("a"), \+ atom("a"), "a" \= a, "a" == "a")).
case(string_length("añb", _)).
case(string_length(12, _)).
case(string_length(_, _)).
case(string_length(f(a), _)).
case(string_length("a", a)).
case(string_chars("ab", _)).
case(string_chars(_, [a, b])).
case(string_chars(_, _)).
case(string_codes(ab, _)).
case(string_codes(_, [0'a])).
case(string_codes(_, [0'a|_])).
case(string_code(1, "añb", _)).
case(string_code(2, "añb", _)).
case(string_code(0, "a", _)).
case(string_code(2, "a", _)).
case(string_code(-1, "a", _)).
case(string_to_atom("ab", _)).
case(string_to_atom(_, ab)).
case(atom_string(12, _)).
case(atom_string(_, "12")).
case(atom_string([], _)).
case(atom_string(_, _)).
case(number_string(_, " 12 ")).
case(number_string(_, "a")).
case(number_string(1.5, _)).
case(number_string(_, _)).
case(term_string(f("a", 'B'), _)).
case(text_to_string(hello, _)).
case(text_to_string([h, i], _)).
case(text_to_string([], _)).
case(text_to_string(f(a), _)).
case(string_upper("añb", _)).
case(string_lower('AÑB', _)).
case(string_concat(a, "b", _)).
case(string_concat(1, 2.5, _)).
case(string_concat(_, _, "añ")).
case(string_concat("a", _, abc)).
case(string_concat(_, _, _)).
case(string_concat(f(a), a, _)).
case(text_concat(a, b, _)).
case(text_concat("a", b, _)).
case(text_concat([a], [b], _)).
case(sub_string("hello world", 6, 5, _, _)).
case(sub_string("añbñ", _, _, _, "ñ")).
case(sub_string(hello, _, _, 0, lo)).
case(sub_string(_, _, _, _, _)).
case(split_string("a,b,,c", ",", "", _)).
case(split_string("/home//jan//", "/", "", _)).
case(split_string(" a , b ", ",", " ", _)).
case(split_string("  a b  ", "", " ", _)).
case(split_string("  a   b  ", " ", " ", _)).
case(split_string("//a//b//", "/", "/", _)).
case(split_string("", ",", "", _)).
case(split_string("   ", " ", " ", _)).
case(split_string("a.b;c", ".;", "", _)).
case(split_string("a→b", "→", "", _)).
case(split_string(_, ",", "", _)).
case(string_lines("a\r\n\nb\n", _)).
case(string_lines(_, ["a", b])).
case(writef("%w and %d\\n", [a, 'B'])).
case(normalize_space(atom(_), "  a   b ")).
case(normalize_space(string(_), ' a\tb')).
case(normalize_space(codes(_), "")).
case(atom_length("abc", _)).
case(atom_length(123, _)).
case(atom_chars(_, "ab")).
case(atom_codes(_, "ab")).
case(atom_codes("ab", _)).
case(atom_chars(_, [0'a])).
case(number_codes(_, "12")).
case(atom_number("12", _)).
case(atom_concat("a", b, _)).
case(atomic_list_concat(["a", b], "-", _)).
case(atomic_list_concat(_, ",", "a,b")).
case(atom_to_term("f(X)", _, _)).
case(sub_atom("abc", 1, 1, _, _)).
case(sub_atom(a12, _, _, _, 1)).
case(upcase_atom("añb", _)).
case(char_type("a", alpha)).
case(atom_length('𝄞é', _)).
case(atom_chars('𝄞é', _)).
case(sub_atom('é𝄞é', _, 1, _, _)).
case(sub_atom('é𝄞é', _, 2, 0, _)).
case(char_code(_, 0x1D11E)).
case(atom_codes(_, [0xD800])).
case((char_type('É', upper(_)), char_type('é', alpha), \+ char_type('→', alpha))).
case(msort([é, z, 'É', ж], _)).
case(msort([f(x), "b", a, 2, 1.0, 3.0, 1, "a", _], _)).
case(compare(_, 1, 1.0)).
case(_ is 4 / 2).
case(_ is 7 / 2).
case(_ is 2 ** 3).
case(_ is 2 ** -1).
case(_ is 2 ^ -1).
case(_ is atan2(0, 0)).
case(_ is "a" + 0).
case(_ is "ab" + 0).
case(arg(_, f(a, b), _)).
case(arg(_, f(a, b, a), a)).
case(arg(_, a, _)).
place(Term, Argument, Index) :- arg(Found, Term, Argument), Index is Found * 10.
case(place(f(a, b, a), a, _)).
first_place(Term, Argument, Index) :- arg(Index, Term, Argument), !.
first_place(_, _, none).
case((member(X, [a, b, c]), first_place(f(b, a, a), X, _))).
case(current_prolog_flag(no_such_flag, _)).
