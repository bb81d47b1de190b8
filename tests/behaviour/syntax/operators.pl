% op/3, current_op/3 and character conversion, with their errors.

:- include('../cases.pl').

operators(Name, Sorted) :- findall(P-T, current_op(P, T, Name), All), msort(All, Sorted).

named(Priority, Sorted) :- findall(Name, current_op(Priority, _, Name), All), sort(All, Sorted).

% An enumeration does not see the operators that are added while it runs.
snapshot(Count) :-
    op(150, xfx, [one, two]),
    findall(x, ( current_op(150, xfx, _), op(150, xfx, three) ), Xs), length(Xs, Count),
    op(0, xfx, [one, two, three]).

converting(Pairs, Text, Term) :-
    open('text.tmp', write, Out), write(Out, Text), nl(Out), close(Out),
    open('text.tmp', read, In),
    forall(member(From-To, Pairs), char_conversion(From, To)),
    set_prolog_flag(char_conversion, on),
    catch(( read(In, First), read(In, Second), Term = First/Second ), error(syntax_error(_), _), Term = error),
    set_prolog_flag(char_conversion, off),
    forall(member(From-_, Pairs), char_conversion(From, From)),
    close(In).

case(operators(-, _)).
case(operators(:-, _)).
case(operators(',', _)).
case(operators(foo, _)).
case(named(400, _)).
case(named(200, _)).
case(det(current_op(_, xfy, ^))).
case(( op(200, xfy, foo), op(300, yfx, foo), op(100, fy, foo), operators(foo, _) )).
case(( op(0, xfx, foo), operators(foo, _), op(0, fx, foo), operators(foo, _) )).
case(( op(200, xf, [p, q]), operators(p, _), operators(q, _) )).
case(op(200, xfx, [])).
case(snapshot(_)).

case(op(_, xfx, a)).
case(op(1, _, a)).
case(op(1, xfx, _)).
case(op(1, xfx, [a|_])).
case(op(1, xfx, [a, _])).
case(op(a, xfx, a)).
case(op(1.0, xfx, a)).
case(op(1, 2, a)).
case(op(1, xfx, f(a))).
case(op(1, xfx, 1)).
case(op(1, xfx, [a, 1])).
case(op(-1, xfx, a)).
case(op(1201, xfx, a)).
case(op(1, yfy, a)).
case(op(1000, xfy, ',')).
case(op(1, xfx, [a, ','])).
case(operators(a, _)).
case(op(200, xfx, p)).
case(op(200, xf, +)).
case(op(1000, xfy, '|')).
case(op(1100, fy, '|')).
case(op(1, xfx, {})).
case(op(1, xfx, [[]])).
case(current_op(1201, _, _)).
case(current_op(a, _, _)).
case(current_op(_, yfy, _)).
case(current_op(_, 0, _)).
case(current_op(_, _, 1)).

case(current_char_conversion(a, _)).
case(( char_conversion(a, b), current_char_conversion(a, _), term_to_atom(_, a) )).
case(current_char_conversion(_, b)).
case(( char_conversion(a, a), current_char_conversion(a, _) )).
case(converting([x-y], 'f(x, ''x'', "x", 0''x, axb). x.', _)).
case(converting([(&)-(','), (#)-'.'], 'f(a&b)# c.', _)).
case(converting(['é'-e], 'f(été, X, X). é.', _)).
case(converting([x-'('], 'x. a.', _)).
case(char_conversion(_, a)).
case(char_conversion(a, _)).
case(char_conversion(ab, a)).
case(char_conversion(a, 1)).
case(current_char_conversion(1, _)).
case(current_char_conversion(_, ab)).
