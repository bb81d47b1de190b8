% Included by the tests of streams.

:- include('../cases.pl').

save(File, Text) :- open(File, write, Out), write(Out, Text), close(Out).

save_bytes(File, Bytes) :-
    open(File, write, Out, [type(binary)]), forall(member(Byte, Bytes), put_byte(Out, Byte)), close(Out).

text_of(File, Text) :- open(File, read, In), rest(In, get_char, end_of_file, Chars), close(In), atom_chars(Text, Chars).

bytes_of(File, Bytes) :- open(File, read, In, [type(binary)]), rest(In, get_byte, -1, Bytes), close(In).

rest(In, Get, End, Items) :-
    call(Get, In, Item),
    ( Item == End -> Items = [] ; Items = [Item|Rest], rest(In, Get, End, Rest) ).

% Runs Goal once while the alias `in` names a stream with this text, or with this list of bytes.
reading(Content, Goal) :- reading(Content, [], Goal).

reading(Content, Options, Goal) :-
    ( is_list(Content) -> save_bytes('in.tmp', Content) ; save('in.tmp', Content) ),
    opened('in.tmp', read, [alias(in)|Options], Goal).

% Runs Goal once while the alias `out` names a new file, whose bytes are then Bytes.
writing(Options, Goal, Bytes) :- opened('out.tmp', write, [alias(out)|Options], Goal), bytes_of('out.tmp', Bytes).

opened(File, Mode, Options, Goal) :-
    open(File, Mode, Stream, Options),
    (   catch(Goal, Ball, ( close(Stream), throw(Ball) ))
    ->  close(Stream)
    ;   close(Stream), fail
    ).

% The error of Goal, with `stream` in place of the stream that is its last argument.
stream_error(Goal, Error) :-
    catch(( Goal, fail ), error(Formal, _), true),
    Formal =.. Parts, append(Front, [_], Parts), append(Front, [stream], Shown), Error =.. Shown.
