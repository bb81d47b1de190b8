:- module(swi,
          [ findnsols/4, catch_with_backtrace/3, setup_call_catcher_cleanup/4, with_mutex/2, abort/0,
            get_flag/2, set_flag/2, string_lines/2, ansi_format/3, writef/1, writef/2,
            garbage_collect_atoms/0, set_prolog_stack/2, trim_stacks/0, notrace/0, nodebug/0
          ]).

:- meta_predicate(findnsols(+, ?, 0, -)).
:- meta_predicate(catch_with_backtrace(0, ?, 0)).
:- meta_predicate(setup_call_catcher_cleanup(0, 0, ?, 0)).
:- meta_predicate(with_mutex(+, 0)).

% found(Call, Answer): the answers that a call to findnsols/4 has yet to give.
:- dynamic(found/2).

%!  findnsols(+Count, ?Template, :Goal, -List)
%   As `findall/3`, for the first Count answers, and on backtracking for the next.
findnsols(Count, Template, Goal, List) :-
    must_be(nonneg, Count),
    (   Count =:= 0
    ->  List = []
    ;   flag('$findnsols', Call, Call + 1),
        copy_term(Template-Goal, Answer-Copy),
        call_cleanup(batch(Count, Answer, Copy, Call, Batch), retractall(found(Call, _))),
        List = Batch
    ).

batch(Count, Answer, Goal, Call, Batch) :-
    duplicate_term(answers(0), Answers),
    (   call(Goal),
        assertz(found(Call, Answer)),
        arg(1, Answers, Before), Number is Before + 1, nb_setarg(1, Answers, Number),
        Number mod Count =:= 0
    ;   arg(1, Answers, Number),
        ( Number =:= 0 -> true ; Number mod Count > 0 )
    ),
    findall(Found, retract(found(Call, Found)), Batch).

%!  catch_with_backtrace(:Goal, ?Catcher, :Recovery)
%   The same as `catch/3`.
catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

%!  setup_call_catcher_cleanup(:Setup, :Goal, ?Catcher, :Cleanup)
%   As `setup_call_cleanup/3`, but Cleanup runs only if Catcher unifies with how Goal ended: `exit`, `fail`,
%   `exception(Ball)`, or `!` if its choices were dropped.
setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    duplicate_term(ended(!), End),
    setup_call_cleanup(Setup, noting_end(Goal, End), clean_up(End, Catcher, Cleanup)).

noting_end(Goal, End) :-
    (   catch(call_det(Goal, Finished), Ball, (nb_setarg(1, End, exception(Ball)), throw(Ball))),
        ( Finished == true -> !, nb_setarg(1, End, exit) ; true )
    ;   nb_setarg(1, End, fail), fail
    ).

clean_up(End, Catcher, Cleanup) :- arg(1, End, Catcher), call(Cleanup).

%!  with_mutex(+Mutex, :Goal)
%   The same as `once(Goal)`, since there is one thread.
with_mutex(_, Goal) :- once(Goal).

%!  abort
%   Throws `'$aborted'`.
abort :- throw('$aborted').

%!  get_flag(+Key, ?Value)
%!  set_flag(+Key, +Value)
%   Reads or sets a value of `flag/3`.
get_flag(Key, Value) :- flag(Key, Found, Found), Value = Found.

set_flag(Key, Value) :- flag(Key, _, Value).

%!  string_lines(?String, ?Lines)
%   String is the strings Lines, each ended by a newline. The last may lack it.
string_lines(String, Lines) :-
    (   var(String)
    ->  must_be(list, Lines),
        with_output_to(string(String), forall(member(Line, Lines), (write(Line), nl)))
    ;   split_string(String, '\n', '\r', Parts),
        ( append(Full, [Last], Parts), string_length(Last, 0) -> Lines = Full ; Lines = Parts )
    ).

%!  ansi_format(+Attributes, +Format, @Arguments)
%   The same as `format/2`: the text is not coloured.
ansi_format(_, Format, Arguments) :- format(Format, Arguments).

%!  writef(+Format)
%!  writef(+Format, @Arguments)
%   Writes Format, with the next of Arguments for each `%w`, `%d` or `%s`, and a newline for `\n` or `\l`.
writef(Format) :- writef(Format, []).

writef(Format, Arguments) :- text_to_string(Format, Text), string_chars(Text, Chars), fill(Chars, Arguments).

fill([], _).
fill([Char|Chars], Arguments) :-
    (   Char == '%', Chars = [Letter|Rest], Arguments = [Argument|Others], directive(Letter, Format)
    ->  format(Format, [Argument]), fill(Rest, Others)
    ;   Char == (\), Chars = [Letter|Rest], escape(Letter, Meant)
    ->  put_char(Meant), fill(Rest, Arguments)
    ;   put_char(Char), fill(Chars, Arguments)
    ).

directive(w, '~w').
directive(d, '~p').
directive(p, '~p').
directive(s, '~s').

escape(n, '\n').
escape(l, '\n').
escape(t, '\t').
escape('%', '%').
escape(\, \).

%!  garbage_collect_atoms
%!  set_prolog_stack(+Stack, +Setting)
%   Does nothing: stacks grow up to the flag `memory_limit`.
set_prolog_stack(_, _).

%!  trim_stacks
%   The same as `garbage_collect/0`.
garbage_collect_atoms :- garbage_collect.

trim_stacks :- garbage_collect.

%!  notrace
%!  nodebug
%   Succeed, since nothing is being traced.
notrace.

nodebug.
