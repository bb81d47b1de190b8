% harness: cases-as-terms
% A built-in that waits for a goal on its left must not be misled by what goals on its right bind.
:- include('../cases.pl').

word(ab).
word(c).

digits(['1']).
digits(['2']).

count(1).
count(2).

term(f(a)).
term(g(b, c)).

junk(foo).
junk(-1).
junk(1.5).
junk(2).

length_of(W, L) :- word(W), atom_length(W, L), junk(L).
string_length_of(W, L) :- word(W), string_length(W, L), junk(L).
code_of(C, Code) :- digits([C]), char_code(C, Code), junk(Code).
char_of(Code, C) :- count(Code), char_code(C, Code), junk(C).
successor(N, M) :- count(N), succ(N, M), junk(M).
predecessor(N, M) :- count(N), succ(M, N), junk(M).
sum(N, M) :- count(N), plus(N, 1, M), junk(M).
difference(N, M) :- count(N), plus(M, N, 3), junk(M).
value(N, M) :- count(N), M is N + 1, junk(M).
parts(T, L) :- term(T), T =.. L, junk(L).
arity(T, N) :- term(T), functor(T, _, N), junk(N).
built(N, T) :- count(N), functor(T, f, N), junk(T).
compound_built(N, T) :- count(N), compound_name_arity(T, f, N), junk(T).
atom_of(Cs, A) :- digits(Cs), atom_chars(A, Cs), count(A).
chars_of(W, Cs) :- word(W), atom_chars(W, Cs), junk(Cs).
number_of(N, Cs) :- count(N), number_chars(N, Cs), Cs = ['0', '1'].
name_of(N, Cs) :- count(N), atom_number(Cs, N), Cs = '0x1'.
string_of(W, S) :- word(W), atom_string(W, S), word(S).
joined(W, A) :- word(W), atom_concat(W, '', A), junk(A).
ranged(N, X) :- count(N), between(1, N, X), junk(X).
measured(Cs, N) :- digits(Cs), length([a|Cs], N), junk(N).
ordered(N, O) :- count(N), compare(O, N, 1), junk(O).
sorted(Cs, S) :- digits(Cs), sort(Cs, S), junk(S).
copied(N, C) :- count(N), copy_term(f(N, X), C), X = 1.
numbered(N, T) :- count(N), T = f(N, X), numbervars(T, 0, _), X = '$VAR'(_).
checked(N) :- count(N), unify_with_occurs_check(X, f(N, Y)), Y = X.

case(length_of(_, _)).
case(string_length_of(_, _)).
case(code_of(_, _)).
case(char_of(_, _)).
case(successor(_, _)).
case(predecessor(_, _)).
case(sum(_, _)).
case(difference(_, _)).
case(value(_, _)).
case(parts(_, _)).
case(arity(_, _)).
case(built(_, _)).
case(compound_built(_, _)).
case(atom_of(_, _)).
case(chars_of(_, _)).
case(number_of(_, _)).
case(name_of(_, _)).
case(string_of(_, _)).
case(joined(_, _)).
case(ranged(_, _)).
case(measured(_, _)).
case(ordered(_, _)).
case(sorted(_, _)).
case(copied(_, _)).
case(numbered(_, _)).
case(checked(_)).

% A bad argument that comes from the left is an error, as in Prolog.
case((word(W), atom_length(W, foo))).
case((count(N), succ(N, foo))).
case((count(N), between(1, N, foo))).
