% Reading terms from streams and from text.

:- include('files.pl').

% Each term up to the end of the stream, with `error` for one that does not read.
terms(Terms) :-
    catch(read(in, Term), error(syntax_error(_), _), Term = error),
    ( Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], terms(Rest) ).

unreadable(Goal) :- catch(( Goal, fail ), error(syntax_error(_), _), true).

place_of_error(Place) :- catch(read(in, _), error(syntax_error(_), context(_, Place)), true).

from_string(Text, First, Second) :- open_string(Text, In), read(In, First), read(In, Second), close(In).

% Clauses, a comment and a quoted atom, each far longer than the stream's buffer.
long(Length, Size, Last) :-
    open('long.tmp', write, Out),
    write(Out, '[0'), forall(between(1, 3000, N), format(Out, ', % more. text~n~d.5', [N])), write(Out, '].\n/*'),
    forall(between(1, 3000, _), write(Out, ' a comment. é\n')),
    write(Out, '*/ '''), forall(between(1, 3000, _), write(Out, 'é. quoted. é\\\n')), write(Out, '''. last.'),
    close(Out),
    open('long.tmp', read, In), read(In, List), read(In, Atom), read(In, Last), close(In),
    length(List, Length), atom_length(Atom, Size).

case(reading('a. b(X, Y, X).\n[c].', terms(_))).
case(reading('', terms(_))).
case(reading('a. % no line break', terms(_))).
case(reading('a. /* closed */', terms(_))).
case(reading('a. /* open', terms(_))).
case(reading('a. b', terms(_))).
case(reading('a b. c. f(. d. ''\\z. e''. g.', terms(_))).
case(reading('f(''a). b.\nc.', terms(_))).
case(reading('a. b', ( read(in, _), get_char(in, _) ))).
case(reading('a.% b', ( read(in, _), get_char(in, _) ))).
case(reading('a. b.', ( \+ read(in, b), read(in, _) ))).
case(reading('a. b.', ( set_input(in), read(_), read_term(_, []) ))).
case(reading('a.', [eof_action(error)], ( read(in, _), read(in, _) ))).
case(reading('a.', [eof_action(error)], ( read(in, _), read(in, _), read(in, _) ))).
case(reading('f(X, _, _Y, X, Z).', read_term(in, _, [variables(_), variable_names(_), singletons(_)]))).
case(reading('', read_term(in, _, [variables(_), variable_names(_), singletons(_)]))).
case(reading('f(X).', read_term(in, _, [variables([])]))).
case(reading('"a". "a".', ( read_term(in, _, [double_quotes(atom)]), read(in, _) ))).
case(reading('a b. c.', ( \+ read_term(in, _, [syntax_errors(quiet)]), read(in, _) ))).
case(reading('a.\n  é é.', ( read(in, _), place_of_error(_) ))).
case(long(_, _, _)).

case(read(_, _)).
case(read(foo, _)).
case(read(1, _)).
case(read(user_output, _)).
case(reading([1], [type(binary)], read(in, _))).
case(read_term(user_input, _, _)).
case(read_term(user_input, _, [_])).
case(read_term(user_input, _, [variables(_)|_])).
case(read_term(user_input, _, foo)).
case(read_term(user_input, _, [foo])).
case(read_term(user_input, _, [foo(_)])).
case(read_term(user_input, _, [syntax_errors(foo)])).

case(term_to_atom(_, 'f(X, Y, X)')).
case(term_to_atom(_, 'a. ')).
case(term_to_atom(_, '[]')).
case(term_to_atom(_, '')).
case(term_to_atom(f('A', 1+2, [a]), _)).
case(term_to_atom(f(_), 'f(1)')).
case(term_string(f('A'), _)).
case(term_string(_, 'a+1')).
case(atom_to_term('f(X, _, Y, X)', _, _)).
case(atom_to_term(_, _, _)).
case(read_term_from_atom('f(X)', _, [])).
case(unreadable(term_to_atom(_, 'f('))).
case(unreadable(term_to_atom(_, 'a. b'))).
case(from_string('a. b.', _, _)).
case(from_string([0'a, 0'.], _, _)).
