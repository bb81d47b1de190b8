% Characters, codes, bytes and lines, with the errors of each built-in.

:- include('files.pl').

case(reading('aé', ( peek_char(in, _), get_char(in, _), get_char(in, _), peek_char(in, _), get_char(in, _) ))).
case(reading('aé', ( peek_code(in, _), get_code(in, _), get_code(in, _), peek_code(in, _), get_code(in, _) ))).
case(reading([0, 255], [type(binary)], ( peek_byte(in, _), get_byte(in, _), get_byte(in, _), get_byte(in, _) ))).
case(reading(abcd, ( set_input(in), peek_char(_), get_char(_), peek_code(_), get_code(_), get0(_) ))).
case(reading([1], [type(binary)], ( set_input(in), peek_byte(_), get_byte(_), peek_byte(_) ))).
case(reading(ab, ( \+ get_char(in, b), get_char(in, _) ))).
case(reading(ab, ( \+ peek_char(in, b), get_char(in, _) ))).
case(reading('', ( get_char(in, end_of_file), get_code(in, -1) ))).
case(reading('', [eof_action(reset)], ( get_char(in, _), get_char(in, _) ))).
case(reading('', [eof_action(error)], ( peek_char(in, _), peek_char(in, _), get_char(in, _) ))).
case(reading('', [eof_action(error)], ( get_char(in, _), get_char(in, _) ))).
case(reading('', [eof_action(error)], ( get_code(in, _), peek_code(in, _) ))).
case(reading([], [eof_action(error), type(binary)], ( get_byte(in, _), get_byte(in, _) ))).
case(writing([], ( put_char(out, a), put_code(out, 233), nl(out), tab(out, 1+1), put(out, 0'b) ), _)).
case(writing([type(binary)], ( put_byte(out, 0), put_byte(out, 13), put_byte(out, 10), put_byte(out, 255) ), _)).
case(writing([type(binary)], ( set_output(out), put_byte(1) ), _)).
case(( put_char(a), put_code(0'b), tab(2), tab(0), tab(-1), put(c) )).
case(reading(' \n a b,c', ( get(in, _), skip(in, ','), get0(in, _), get(in, _) ))).

case(get_char(_, _)).
case(get_char(user_input, 1)).
case(get_char(user_input, ab)).
case(get_char(foo, _)).
case(get_char(1, _)).
case(get_char(user_output, _)).
case(reading([1], [type(binary)], get_char(in, _))).
case(reading([1], [type(binary)], ( set_input(in), stream_error(peek_char(_), _) ))).
case(peek_char(user_input, 1)).
case(get_code(user_input, a)).
case(get_code(user_input, -2)).
case(peek_code(user_input, 1114112)).
case(peek_code(_, _)).
case(reading([1], [type(binary)], get_byte(in, 256))).
case(reading([1], [type(binary)], peek_byte(in, a))).
case(get_byte(user_input, _)).
case(peek_byte(user_output, _)).
case(put_char(_)).
case(put_char(1)).
case(put_char(ab)).
case(put_char(_, a)).
case(put_char(foo, a)).
case(put_char(user_input, a)).
case(writing([type(binary)], put_char(out, a), _)).
case(put_code(_)).
case(put_code(a)).
case(put_code(-1)).
case(put_code(55296)).
case(writing([type(binary)], put_byte(out, _), _)).
case(writing([type(binary)], put_byte(out, 256), _)).
case(writing([type(binary)], put_byte(out, a), _)).
case(put_byte(user_output, 1)).
case(nl(_)).
case(nl(foo)).
case(nl(user_input)).
case(writing([type(binary)], nl(out), _)).
case(tab(_)).
case(tab(a)).
case(tab(1.5)).

case(reading('a\n\nb', ( read_line_to_codes(in, _), read_line_to_codes(in, _), read_line_to_codes(in, _),
                         read_line_to_codes(in, _) ))).
case(reading('a b\n', ( read_line_to_string(in, _), read_line_to_string(in, _) ))).
case(reading('a\nb', ( read_line_to_codes(in, _, _), read_line_to_codes(in, _, _) ))).
case(reading('a\nb', read_stream_to_codes(in, _))).
case(reading('aébcd', ( read_string(in, 0, _), read_string(in, 2, _), read_string(in, _, _), read_string(in, 5, _) ))).
case(reading(' a , b', ( read_string(in, ',', ' ', _, _), read_string(in, ',', ' ', _, _) ))).
case(( save('a.tmp', 'a. b(X, X).\n'), read_file_to_terms('a.tmp', _, []), read_file_to_string('a.tmp', _, []) )).
case(( save('a.tmp', 'é'), read_file_to_codes('a.tmp', _, [tail(_)]), read_file_to_codes('a.tmp', _, [type(binary)]) )).
case(reading('a\né', writing([], copy_stream_data(in, out), _))).
case(reading([0, 13, 255], [type(binary)], writing([type(binary)], copy_stream_data(in, out), _))).
case(reading([0], [type(binary)], copy_stream_data(in, user_output))).
case(( save('a.tmp', 'ab'), phrase_from_file(( [_], "b" ), 'a.tmp'), \+ phrase_from_file("a", 'a.tmp') )).
case(reading(ab, phrase_from_stream([_, _], in))).
case(( prompt(_, '> '), prompt(Old, Old), prompt(_, '') )).
case(prompt(_, _)).
case(read_string(user_input, a, _)).
case(read_string(user_input, _, '', _, _)).
case(read_stream_to_codes(_, _)).
case(skip(user_input, _)).
case(get(user_output, _)).
case(put(f(x))).
case(read_file_to_terms(absent, _, [])).
case(read_line_to_string(user_output, _)).
