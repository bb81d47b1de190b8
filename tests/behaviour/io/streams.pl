% Opening, choosing, inspecting, moving and closing streams, with the errors of each built-in.

:- include('files.pl').

property(Alias, Property) :- stream_property(Stream, alias(Alias)), stream_property(Stream, Property).

appended(Text) :-
    save('a.tmp', one), open('a.tmp', append, Out), write(Out, two), close(Out), text_of('a.tmp', Text).

truncated(Text) :- save('a.tmp', longer), save('a.tmp', short), text_of('a.tmp', Text).

redirected(Text, Term) :-
    open('a.tmp', write, Out), set_output(Out), current_output(Out), write('f(x).'), nl, close(Out),
    current_output(Back), stream_property(Back, alias(user_output)),
    text_of('a.tmp', Text),
    open('a.tmp', read, In), set_input(In), current_input(In), read(Term), close(In),
    current_input(Restored), stream_property(Restored, alias(user_input)).

flushed(Text) :- open('a.tmp', write, Out), write(Out, now), flush_output(Out), text_of('a.tmp', Text), close(Out).

after_closing(Name, Error) :-
    save('a.tmp', x), open('a.tmp', read, Stream), close(Stream),
    open('a.tmp', read, Other), stream_error(call(Name, Stream), Error), close(Other).

mode_of(Stream) :- stream_property(Stream, mode(_)).

reread(First, Second, Third) :-
    property(in, position(Start)), read(in, First),
    property(in, position(Middle)), read(in, _), read(in, end_of_file),
    set_stream_position(in, Middle), read(in, Second),
    set_stream_position(in, Start), read(in, Third).

overwritten :-
    write(out, ab), property(out, position(Place)), write(out, cd), set_stream_position(out, Place), write(out, x).

rewind(Alias) :- property(Alias, position(Place)), set_stream_position(Alias, Place).

counts(Characters-Line-Column-Bytes) :-
    property(in, position(Place)),
    stream_position_data(char_count, Place, Characters), stream_position_data(line_count, Place, Line),
    stream_position_data(line_position, Place, Column), stream_position_data(byte_count, Place, Bytes).

close_all(Left) :-
    save('a.tmp', x), open('a.tmp', read, _), open('a.tmp', read, _), open('a.tmp', read, _),
    forall(( stream_property(Stream, file_name('a.tmp')) ), close(Stream)),
    findall(x, stream_property(_, file_name('a.tmp')), Left).

edinburgh(Text, Terms) :-
    tell('a.tmp'), write('a.'), telling(File), tell(user), tell('a.tmp'), tab(1), put(0'b), put('.'),
    tell(user), tell(File), nl, told,
    append('a.tmp'), write('c.'), told, text_of('a.tmp', Text),
    see('a.tmp'), read(A), see(user), see('a.tmp'), read(B), read(C), read(D), seen, Terms = [A, B, C, D].

case(appended(_)).
case(truncated(_)).
case(redirected(_, _)).
case(flushed(_)).
case(( save('a b é.tmp', x), text_of('a b é.tmp', _) )).
case(( close(user_output), close(user_input), write(open) )).
case(reading(x, ( property(in, mode(_)), property(in, input), property(in, type(_)), property(in, eof_action(_)) ))).
case(reading(x, property(in, output))).
case(reading(x, [type(binary), eof_action(error)], ( property(in, type(_)), property(in, eof_action(_)) ))).
case(reading(x, [reposition(false)], ( property(in, reposition(_)), property(in, file_name(_)) ))).
case(writing([], ( property(out, mode(_)), property(out, output) ), _)).
case(( property(user_input, mode(_)), property(user_input, eof_action(_)), property(user_input, reposition(_)) )).
case(( property(user_output, mode(_)), property(user_error, output), property(user_error, type(_)) )).
case(det(stream_property(user_output, mode(_)))).
case(reading(x, ( property(in, end_of_stream(_)), get_char(in, _), property(in, end_of_stream(_)),
                  get_char(in, _), property(in, end_of_stream(_)) ))).
case(reading(x, ( \+ at_end_of_stream(in), get_char(in, _), at_end_of_stream(in), get_char(in, _), at_end_of_stream(in) ))).
case(reading('', ( set_input(in), at_end_of_stream ))).
case(reading('a. b.', [reposition(true), eof_action(error)], reread(_, _, _))).
case(writing([reposition(true)], overwritten, _)).
case(reading('é.\n\tb. c', ( read(in, _), read(in, _), counts(_), line_count(in, _), line_position(in, _) ))).
case(writing([], ( write(out, 'a\nbc'), line_count(out, _), line_position(out, _), character_count(out, _) ), _)).
case(close_all(_)).
case(edinburgh(_, _)).
case(( seeing(_), telling(_) )).
case(reading(x, ( set_stream(in, alias(other)), get_char(other, _) ))).
case(reading(ab, ( get_char(in, _), set_stream(in, type(binary)), get_byte(in, _) ))).
case(reading('', ( set_stream(in, eof_action(error)), get_char(in, _), get_char(in, _) ))).
case(( is_stream(user_input), \+ is_stream(in), \+ is_stream(1) )).

case(open(_, read, _)).
case(open(a, _, _)).
case(open(a, read, _, _)).
case(open(a, read, _, [type(text)|_])).
case(open(a, read, _, [_])).
case(open(a, read, _, [type(_)])).
case(open(a, 1, _)).
case(open(a, read, _, foo)).
case(open(a, read, s)).
case(open(f(x), read, _)).
case(open(1, read, _)).
case(open(a, foo, _)).
case(open(a, read, _, [foo])).
case(open(a, read, _, [type(foo)])).
case(open(a, read, _, [alias(1)])).
case(open(a, read, _, [eof_action(foo)])).
case(open(a, read, _, [encoding(foo)])).
case(open(absent, read, _)).
case(open('absent/a', write, _)).
case(open('.', write, _)).
case(open('.', read, _)).
case(open('a.tmp', write, _, [alias(user_input)])).
case(open('a.tmp', append, _, [reposition(true)])).
case(close(_)).
case(close(foo)).
case(close(1)).
case(close(user_input, _)).
case(close(user_input, [_])).
case(close(user_input, [force(true)|_])).
case(close(user_input, foo)).
case(close(user_input, [foo])).
case(close(user_input, [force(maybe)])).
case(after_closing(close, _)).
case(after_closing(set_input, _)).
case(after_closing(at_end_of_stream, _)).
case(after_closing(mode_of, _)).
case(after_closing(current_input, _)).
case(current_input(foo)).
case(current_output(1)).
case(set_input(_)).
case(set_input(1)).
case(set_input(foo)).
case(set_input(user_output)).
case(set_output(_)).
case(set_output(foo)).
case(set_output(user_input)).
case(flush_output(_)).
case(flush_output(foo)).
case(flush_output(user_input)).
case(at_end_of_stream(_)).
case(at_end_of_stream(1)).
case(at_end_of_stream(user_output)).
case(stream_property(foo, _)).
case(stream_property(_, foo)).
case(set_stream_position(_, a)).
case(set_stream_position(user_input, _)).
case(set_stream_position(foo, a)).
case(reading(x, [reposition(true)], set_stream_position(in, a))).
case(reading(x, [reposition(false)], rewind(in))).
case(set_stream(user_input, foo(1))).
case(set_stream(user_input, alias(user_output))).
case(catch(open(absent, read, _), error(_, _), true)).
case(line_count(foo, _)).
case(line_position(_, _)).
case(character_count(1, _)).
case(stream_position_data(line_count, a, _)).
case(open_string(_, _)).
case(open_string(a, s)).
case(see(absent)).
case(see(_)).
case(tell(user_input)).
