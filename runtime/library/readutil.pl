:- module(readutil,
          [read_file_to_codes/3, read_file_to_string/3, read_file_to_terms/3, read_stream_to_codes/2]).

:- meta_predicate(with_file(+, +, -, 0)).

%!  read_stream_to_codes(+Stream, -Codes)
%   Reads the rest of Stream.
read_stream_to_codes(Stream, Codes) :- read_stream_to_codes(Stream, Codes, []).

%!  read_file_to_codes(+File, -Codes, +Options)
%   Codes are the characters of File. Options are those of open/4, and tail(Tail) for a partial list.
read_file_to_codes(File, Codes, Options) :-
    tail(Options, Tail),
    with_file(File, Options, Stream, read_stream_to_codes(Stream, Codes, Tail)).

%!  read_file_to_string(+File, -String, +Options)
%   String is the text of File. Options are those of open/4.
read_file_to_string(File, String, Options) :-
    with_file(File, Options, Stream, read_string(Stream, _, String)).

%!  read_file_to_terms(+File, -Terms, +Options)
%   Terms are the clauses of File. Options are those of open/4, tail(Tail) for a partial list, and
%   double_quotes(Form) and syntax_errors(Action) of read_term/3.
read_file_to_terms(File, Terms, Options) :-
    tail(Options, Tail),
    findall(Option, ( member(Option, Options), read_option(Option) ), ReadOptions),
    with_file(File, Options, Stream, read_terms(Stream, ReadOptions, Read, Tail)),
    Terms = Read.

read_terms(Stream, Options, Terms, Tail) :-
    read_term(Stream, Term, Options),
    (   Term == end_of_file
    ->  Terms = Tail
    ;   Terms = [Term|Rest],
        read_terms(Stream, Options, Rest, Tail)
    ).

tail(Options, Tail) :-
    must_be(list, Options),
    (   memberchk(tail(Given), Options)
    ->  Tail = Given
    ;   Tail = []
    ).

read_option(double_quotes(_)).
read_option(syntax_errors(_)).

with_file(File, Options, Stream, Goal) :-
    must_be(list, Options),
    findall(Option, ( member(Option, Options), \+ own_option(Option) ), OpenOptions),
    setup_call_cleanup(open(File, read, Stream, OpenOptions), Goal, close(Stream)).

own_option(tail(_)).
own_option(Option) :- read_option(Option).
