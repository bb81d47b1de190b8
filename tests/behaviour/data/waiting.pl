% harness: strategies=auto,eam
:- include('../cases.pl').

% A built-in that lacks an input waits for it, up to the next barrier.

late(X, X).

case((X > 1, member(X, [1, 2, 3]))).
case((_ is X + 1, late(X, 2))).
case((succ(X, _), late(X, 2))).
case((plus(X, 1, _), late(X, 2))).
case((functor(T, _, _), late(T, f(a)))).
case((functor(_, f, N), late(N, 1))).
case((arg(N, f(a, b), _), late(N, 2))).
case((arg(1, T, _), late(T, f(a)))).
case((_ =.. [f|Arguments], late(Arguments, [a]))).
case((atom_length(A, _), late(A, abc))).
case((atom_chars(_, [a, C]), late(C, b))).
case((atom_codes(A, _), late(A, ab))).
case((char_code(_, C), late(C, 97))).
case((number_codes(N, _), late(N, 12))).
case((atom_number(A, _), late(A, '12'))).
case((atom_concat(a, B, _), late(B, b))).
case((sub_atom(A, _, 1, _, _), late(A, ab))).
case((atomic_list_concat([a, B], _), late(B, b))).
case((upcase_atom(A, _), late(A, ab))).
case((atom_length(A, _), write(never), late(A, abc))).
case((atom_codes(A, _), write(never), late(A, abc))).
case((X > 1, late(X, a))).
case((X > 1, fail, late(X, 2))).
case((between(1, X, Y), late(X, 2), Y > 0)).
case((between(1, X, Y), member(X, [1, 2]), Y > 0)).
case((between(1, 2, X), Y > X, late(Y, 2))).
