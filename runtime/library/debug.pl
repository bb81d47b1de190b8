:- module(debug, [assertion/1, debug/1, debug/3, debugging/1, nodebug/1]).

:- meta_predicate(assertion(0)).

:- dynamic(enabled/1).

%!  assertion(:Goal)
%   Throws error(assertion_failed(Goal), _) unless Goal succeeds. It binds nothing.
assertion(Goal) :- ( \+ Goal -> throw(error(assertion_failed(Goal), _)) ; true ).

%!  debug(+Topic)
%   Turns on the messages of debug/3 about Topic.
debug(Topic) :- nodebug(Topic), assertz(enabled(Topic)).

%!  nodebug(+Topic)
%   Turns off the messages of debug/3 about Topic.
nodebug(Topic) :- retractall(enabled(Topic)).

%!  debugging(?Topic)
%   The messages about Topic are on.
debugging(Topic) :- enabled(Topic).

%!  debug(+Topic, +Format, +Arguments)
%   Writes a line to standard error, as format/2 would, if the messages about Topic are on.
debug(Topic, Format, Arguments) :-
    (   \+ enabled(Topic)
    ->  true
    ;   write(user_error, '% '), format(user_error, Format, Arguments), nl(user_error)
    ).
