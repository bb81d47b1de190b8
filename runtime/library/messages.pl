:- module(messages, [print_message/2]).

%!  print_message(+Kind, +Message)
%   Prints Message on user_error. Kind is error, warning, informational, help, or silent, which prints nothing.
%   Message is format(Format, Arguments), a term that a rule of prolog:message//1 turns into a list of nl,
%   Format and Format-Arguments items, or an error term, which is put in words. Any other is written quoted.
print_message(Kind, _) :-
    var(Kind),
    throw(error(instantiation_error, context(print_message/2, _))).
print_message(silent, _) :- !.
print_message(debug(_), _) :- !.
print_message(Kind, Message) :-
    nonvar(Message),
    message_lines(Message, Lines),
    !,
    with_output_to(atom(Text), write_lines(Lines)),
    '$print_text'(Kind, Text).
print_message(Kind, Message) :-
    '$print_error'(Kind, Message),
    !.
print_message(Kind, Message) :-
    format(atom(Text), '~q', [Message]),
    '$print_text'(Kind, Text).

message_lines(format(Format, Arguments), [Format-Arguments]) :- !.
message_lines(Message, Lines) :-
    current_predicate(prolog:message/3),
    call(prolog:message(Message, Lines, [])).

write_lines([]).
write_lines([Item|Items]) :-
    write_item(Item),
    write_lines(Items).

write_item(nl) :- !, nl.
write_item(Format-Arguments) :- !, format(Format, Arguments).
write_item(Format) :- format(Format, []).
