% Text streams in each encoding and with each kind of line break.

:- include('files.pl').

codes(Codes) :- rest(in, get_code, -1, Codes).

encoding(Encoding) :- stream_property(in, encoding(Encoding)).

% The second line, read once in passing and once after going back to it.
second_line(Once, Twice) :-
    read_line_to_codes(in, _), stream_property(in, position(Place)), read_line_to_codes(in, Once),
    set_stream_position(in, Place), read_line_to_codes(in, Twice).

complaint(Goal, Detail) :- catch(Goal, error(representation_error(character), context(_, Detail)), true).

appended(Bytes, All) :- save_bytes('a.tmp', Bytes), open('a.tmp', append, Out), write(Out, b), close(Out), bytes_of('a.tmp', All).

% Two-byte characters and line breaks fall across every boundary of the stream's buffer.
across_buffers(Encoding, Lines, Bytes) :-
    open('a.tmp', write, Out, [encoding(Encoding), bom(true)]),
    length(Copies, 100), maplist(=('aé\r\n'), Copies), atomic_list_concat(Copies, Block),
    forall(between(1, 400, _), write(Out, Block)),
    close(Out),
    open('a.tmp', read, In), read_string(In, Length, Text), stream_property(In, position(End)), close(In),
    \+ sub_string(Text, _, _, _, '\n\n'), Lines is Length // 3, stream_position_data(byte_count, End, Bytes).

case(reading([0xEF, 0xBB, 0xBF, 97, 0xC3, 0xA9], ( encoding(_), codes(_) ))).
case(reading([0xFF, 0xFE, 97, 0, 0x3D, 0xD8, 0, 0xDE], ( encoding(_), codes(_) ))).
case(reading([0xFE, 0xFF, 0, 97, 0, 0xE9], ( encoding(_), codes(_) ))).
case(reading([97, 0, 46, 0, 10, 0], ( encoding(_), read(in, _) ))).
case(reading([0, 97, 0, 46, 0, 10], ( encoding(_), read(in, _) ))).
case(reading([0xFF, 0xFE, 0, 0, 97, 0, 0, 0], ( encoding(_), codes(_) ))).
case(reading([0xEF, 0xBB, 0xBF], codes(_))).
case(reading([0xEF, 0xBB, 0xBF, 97], [bom(false)], codes(_))).
case(reading([0xEF, 0xBB, 0xBF, 97], [encoding(utf8)], codes(_))).
case(reading([0xEF, 0xBB, 0xBF, 13, 10], [type(binary)], rest(in, get_byte, -1, _))).
case(reading([97, 13, 10, 98, 13, 99, 10, 13, 13, 10], codes(_))).
case(reading([97, 13, 10, 0xC3, 0xA9, 13, 10, 99], second_line(_, _))).
case(reading([0xFF, 0xFE, 97, 0, 13, 0, 10, 0, 98, 0, 13, 0, 10, 0], second_line(_, _))).
case(reading([0xE9, 0x80], [encoding(iso_latin_1)], codes(_))).
case(reading([0xE9, 0x80, 0x93], [encoding(windows_1252)], codes(_))).
case(reading([0xE9, 13], [encoding(octet)], codes(_))).
case(reading([97, 0xE9], ( get_code(in, _), set_stream(in, encoding(iso_latin_1)), codes(_) ))).
case(reading([97, 10, 0xE9, 98], complaint(codes(_), _))).
case(reading([0xE9, 98], ( \+ \+ complaint(peek_char(in, _), _), \+ \+ complaint(get_char(in, _), _), codes(_) ))).
case(reading([39, 0xE9, 39, 46, 10, 98, 46], ( \+ \+ complaint(read(in, _), _), read(in, _) ))).
case(reading([97, 0xC3], codes(_))).
case(reading([0xFF, 0xFE, 97, 0, 0, 0xD8], complaint(codes(_), _))).
case(reading([0xE9], [encoding(ascii)], codes(_))).
case(writing([], write(out, 'é€'), _)).
case(writing([bom(true)], write(out, a), _)).
case(writing([encoding(utf16le), bom(true)], write(out, 'a😀'), _)).
case(writing([encoding(utf16be)], write(out, a), _)).
case(writing([encoding(iso_latin_1)], write(out, 'é'), _)).
case(writing([encoding(windows_1252)], write(out, 'é€'), _)).
case(writing([encoding(iso_latin_1)], write(out, '€'), _)).
case(writing([], ( write(out, 'é'), set_stream(out, encoding(iso_latin_1)), write(out, 'é') ), _)).
case(appended([0xFF, 0xFE, 97, 0], _)).
case(across_buffers(utf8, _, _)).
case(across_buffers(utf16le, _, _)).
