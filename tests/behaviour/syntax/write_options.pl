% Every option of write_term/2, and the errors of the built-ins that write terms.

:- include('../cases.pl').

portray(secret(_)) :- write('<hidden>').

cyclic(Options) :- X = f(X, Y), Y = [a|Y], write_term(X, Options).
cyclic_list(Options) :- X = [a, b|X], write_term([c|X], Options).
named_cycles :-
    X = f(X, Y), Y = [a|Y], write_term(X, [variable_names(['X'=X, 'Y'=Y])]), tab(1), write_term(X, [variable_names(['X'=X])]).
cyclic_operator :- X = X + 1, writeq(-X).

% A variable is written as `_` and a number of its own.
variables :-
    with_output_to(atom(Text), writeq(f(X, _, X))),
    term_to_atom(f(A, B, C), Text), var(A), var(B), A == C, A \== B, sub_atom(Text, 0, _, _, 'f(_').

case(write_term(['A b', 1+2, '$VAR'(1)], [])).
case(write_term('A b', [quoted(true)])).
case(write_term('A b', [quoted(true), quoted(false)])).
case(write_term('\a\b\f\n\r\t\v\0\\x1\\x7F\', [quoted(true)])).
case(write_term([1+2, {a}, - 1, -(1)], [ignore_ops(true)])).
case(write_term('$VAR'(1), [numbervars(true)])).
case(write_term('$VAR'(1), [numbervars(true), ignore_ops(true)])).
case(write_term('$VAR'(1), [numbervars(false), quoted(true)])).
case(write_term(f(X, Y, X), [variable_names(['X'=X, 'Y'=Y, 'Z'=X]), quoted(true)])).
case(write_term(X mod a, [variable_names(['a b'=X, 'Y'=a]), quoted(true)])).
case(write_term(f(g(h(i(j)))), [max_depth(3)])).
case(write_term([1, 2, 3, 4, 5], [max_depth(3)])).
case(write_term([[1, 2, 3, 4], f(g(h(i))), f(g(h(i))), 4, 5], [max_depth(5)])).
case(write_term([1, 2], [max_depth(3)])).
case(write_term(a+b+c+d, [max_depth(3)])).
case(write_term(f(g(h)), [max_depth(0)])).
case(write_term((a, b), [priority(999)])).
case(write_term(a=b, [priority(700)])).
case(write_term(a=b, [priority(699)])).
case(write_term(f(a, [b, c|d], (a, b), 1+2), [spacing(next_argument)])).
case(write_term(f(a, b), [spacing(standard)])).
case(write_term(a, [fullstop(true)])).
case(write_term(+, [fullstop(true), nl(true)])).
case(write_term([secret(1), f(secret(2))], [portray(true)])).
case(print(['A', secret(1), '$VAR'(1)])).
case(cyclic([])).
case(cyclic([cycles(false)])).
case(cyclic([max_depth(9)])).
case(cyclic_list([])).
case(cyclic_list([cycles(false)])).
case(named_cycles).
case(cyclic_operator).
case(variables).
case(writeln('A'+1)).
case(( writeln(user_output, a), write(user_output, 'B'), writeq(user_output, 'C'), print(user_output, 'D') )).
case(write_canonical(user_output, 'A'+1)).

case(write_term(a, _)).
case(write_term(a, [quoted(true)|_])).
case(write_term(a, [_])).
case(write_term(a, [quoted(_)])).
case(write_term(a, foo)).
case(write_term(a, [quoted(true)|foo])).
case(write_term(a, [foo])).
case(write_term(a, [foo(true)])).
case(write_term(a, [quoted(yes)])).
case(write_term(a, [max_depth(-1)])).
case(write_term(a, [priority(1201)])).
case(write_term(a, [variable_names(_)])).
case(write_term(a, [variable_names([_=_])])).
case(write_term(a, [variable_names([1=_])])).
case(write_term(a, [variable_names([a])])).
case(write_term(a, [variable_names(a)])).
case(write_term(_, a, [])).
case(write_term(foo, a, [])).
case(write_term(1, a, [])).
case(write_term(user_input, a, [])).
case(write(_, a)).
case(writeq(f(x), a)).
case(write_canonical(user_input, a)).
