% The goals that format/2 and with_output_to/2 run may be private to the caller's module.

:- module(report, [main/0]).

private :- write(private).

main :-
    format('~t~@~10|~n', [private]),
    format('~@~n', [user:write(other)]),
    with_output_to(atom(Text), private), writeln(Text).
