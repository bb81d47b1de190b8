% A small functional language: a tokeniser and a parser as grammars, type inference by unification, and an
% evaluator with closures. main/0 runs the programs at the end of this file.

:- set_prolog_flag(double_quotes, codes).

:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).

main :- forall(sample(Name, Lines), report(Name, Lines)).

report(Name, Lines) :-
    atomic_list_concat(Lines, '\n', Source),
    catch(run(Source, Result), problem(Format, Arguments), format(atom(Result), Format, Arguments)),
    format("~w~t~14|~w~n", [Name, Result]).

run(Source, Result) :-
    atom_codes(Source, Codes),
    phrase(tokens(1, Tokens), Codes),
    phrase(program(Tree), Tokens),
    primitives(Types, Values),
    infer(Tree, Types, Type),
    evaluate(Tree, Values, Value),
    phrase(( value_text(Value), " : ", closed_type_text(Type) ), Text),
    atom_codes(Result, Text).

problem(Format, Arguments) :- throw(problem(Format, Arguments)).


% Tokens. Each is Line-Token.

tokens(Line, Tokens) --> "\n", !, { Next is Line + 1 }, tokens(Next, Tokens).
tokens(Line, Tokens) --> " ", !, tokens(Line, Tokens).
tokens(Line, Tokens) --> "#", !, comment, tokens(Line, Tokens).
tokens(Line, [Line-Token|Tokens]) --> token(Token), !, tokens(Line, Tokens).
tokens(Line, _) --> [Code], !, { problem("line ~d: stray character ~c", [Line, Code]) }.
tokens(Line, [Line-end]) --> [].

comment --> [Code], { Code =\= 0'\n }, !, comment.
comment --> [].

token(number(N)) --> class(digit, Digit), many(digit, Digits), { number_codes(N, [Digit|Digits]) }.
token(Token) -->
    class(letter, Letter),
    many(word, Letters),
    { atom_codes(Word, [Letter|Letters]), ( keyword(Word) -> Token = Word ; Token = name(Word) ) }.
token(Symbol) --> { symbol(Symbol), atom_codes(Symbol, Codes) }, literally(Codes).

literally([]) --> [].
literally([Code|Codes]) --> [Code], literally(Codes).

many(Class, [Code|Codes]) --> class(Class, Code), !, many(Class, Codes).
many(_, []) --> [].

class(Class, Code) --> [Code], { in_class(Class, Code) }.

in_class(digit, Code) :- between(0'0, 0'9, Code).
in_class(letter, Code) :- ( between(0'a, 0'z, Code) ; Code =:= 0'_ ).
in_class(word, Code) :- ( in_class(letter, Code) ; in_class(digit, Code) ).

keyword(Word) :- memberchk(Word, [let, rec, in, fun, if, then, else, match, with, true, false]).

% The longer symbols come first.
symbol(Symbol) :-
    member(Symbol, ['->', '::', '==', '<=', '&&', '||', <, +, -, *, /, '%', =, '(', ')', '[', ']', ',', '|']).


% The parser. It never backtracks over a token, so it can say where a program goes wrong.

program(Tree) --> expression(Tree), expect(end).

next(Token) --> [_-Token].

expect(Token) --> next(Token), !.
expect(Token) --> unexpected(Token).

unexpected(Wanted) --> [Line-Found], { problem("line ~d: expected ~w but found ~w", [Line, Wanted, Found]) }.

identifier(Name) --> next(name(Name)), !.
identifier(_) --> unexpected('a name').

expression(Tree) --> next(let), !, definition(Tree).
expression(Tree) --> next(fun), !, identifier(First), function([First], '->', Tree).
expression(if(Test, Then, Else)) -->
    next(if), !, expression(Test), expect(then), expression(Then), expect(else), expression(Else).
expression(match(List, Empty, Head, Tail, Other)) -->
    next(match), !, expression(List), expect(with),
    expect('['), expect(']'), expect('->'), expression(Empty),
    expect('|'), identifier(Head), expect('::'), identifier(Tail), expect('->'), expression(Other).
expression(Tree) --> operation(1, Tree).

definition(Tree) -->
    (   next(rec)
    ->  identifier(Name), identifier(Parameter), function([], =, Result),
        { Tree = let(Name, rec(Name, Parameter, Result), Body) }
    ;   identifier(Name), function([], =, Value),
        { Tree = let(Name, Value, Body) }
    ),
    expect(in),
    expression(Body).

% Parameters up to Arrow, and then a body. Those read so far are in reverse.
function(Parameters, Arrow, Tree) --> next(name(Name)), !, function([Name|Parameters], Arrow, Tree).
function(Parameters, Arrow, Tree) --> expect(Arrow), expression(Body), { foldl(abstract, Parameters, Body, Tree) }.

abstract(Parameter, Body, fun(Parameter, Body)).

operator('||', 1, right).
operator('&&', 2, right).
operator(Comparison, 3, left) :- member(Comparison, ['==', '<=', <]).
operator('::', 4, right).
operator(Sum, 5, left) :- member(Sum, [+, -]).
operator(Product, 6, left) :- member(Product, [*, /, '%']).

% An expression whose operators bind at least as tightly as Least.
operation(Least, Tree) --> operand(Function), arguments(Function, Left), operators(Least, Left, Tree).

operators(Least, Left, Tree) -->
    next(Operator),
    { operator(Operator, Level, Side), Level >= Least },
    !,
    { Side == left -> Inner is Level + 1 ; Inner = Level },
    operation(Inner, Right),
    { binary(Operator, Left, Right, Combined) },
    operators(Least, Combined, Tree).
operators(_, Tree, Tree) --> [].

binary('&&', Left, Right, if(Left, Right, constant(false))) :- !.
binary('||', Left, Right, if(Left, constant(true), Right)) :- !.
binary(Operator, Left, Right, apply(apply(name(Operator), Left), Right)).

arguments(Function, Tree) --> primary(Argument), !, arguments(apply(Function, Argument), Tree).
arguments(Tree, Tree) --> [].

operand(Tree) --> primary(Tree), !.
operand(_) --> unexpected('an expression').

primary(constant(N)) --> next(number(N)).
primary(constant(true)) --> next(true).
primary(constant(false)) --> next(false).
primary(name(Name)) --> next(name(Name)).
primary(Tree) --> next('('), expression(Tree), expect(')').
primary(Tree) --> next('['), ( next(']') -> { Tree = constant([]) } ; elements(Tree) ).

elements(Tree) -->
    expression(Head),
    ( next(',') -> elements(Tail) ; expect(']'), { Tail = constant([]) } ),
    { binary('::', Head, Tail, Tree) }.


% Types. A name's scheme is Shared^Type: each use copies Type, but for the variables in Shared.

primitive(Name, int -> int -> int) :- member(Name, [+, -, *, /, '%']).
primitive(Name, int -> int -> bool) :- member(Name, ['==', '<=', <]).
primitive('::', A -> list(A) -> list(A)).

primitives(Types, Values) :-
    findall(Name-([]^Type), primitive(Name, Type), Types),
    findall(Name-primitive(Name), primitive(Name, _), Pairs),
    list_to_assoc(Pairs, Values).

infer(constant(Value), _, Type) :- ( integer(Value) -> Type = int ; Value == [] -> Type = list(_) ; Type = bool ).
infer(name(Name), Scope, Type) :-
    (   memberchk(Name-Scheme, Scope)
    ->  Scheme = Shared^_, copy_term(Scheme, Shared^Type)
    ;   problem("~w is not defined", [Name])
    ).
infer(fun(Parameter, Body), Scope, From -> To) :- infer(Body, [Parameter-(From^From)|Scope], To).
infer(rec(Name, Parameter, Body), Scope, Type) :- check(fun(Parameter, Body), [Name-(Type^Type)|Scope], Type).
infer(apply(Function, Argument), Scope, To) :- check(Function, Scope, From -> To), check(Argument, Scope, From).
infer(if(Test, Then, Else), Scope, Type) :-
    check(Test, Scope, bool), infer(Then, Scope, Type), check(Else, Scope, Type).
infer(let(Name, Value, Body), Scope, Type) :-
    infer(Value, Scope, Own),
    maplist(shared, Scope, Shared),
    infer(Body, [Name-(Shared^Own)|Scope], Type).
infer(match(List, Empty, Head, Tail, Other), Scope, Type) :-
    check(List, Scope, list(A)),
    infer(Empty, Scope, Type),
    check(Other, [Head-(A^A),Tail-(A^list(A))|Scope], Type).

shared(_-(Shared^_), Variables) :- term_variables(Shared, Variables).

check(Tree, Scope, Wanted) :-
    infer(Tree, Scope, Found),
    (   unify_with_occurs_check(Found, Wanted)
    ->  true
    ;   numbervars(Wanted-Found, 0, _),
        phrase(( "expected ", type_text(Wanted), " but found ", type_text(Found) ), Text),
        problem("type error: ~s", [Text])
    ).


% Evaluation. A scope is a balanced tree from names to values.

evaluate(constant(Value), _, Value).
evaluate(name(Name), Scope, Value) :- get_assoc(Name, Scope, Value).
evaluate(fun(Parameter, Body), Scope, closure(Parameter, Body, Scope)).
evaluate(rec(Name, Parameter, Body), Scope, recursive(Name, Parameter, Body, Scope)).
evaluate(apply(Function, Argument), Scope, Value) :-
    evaluate(Function, Scope, Callee), evaluate(Argument, Scope, Input), invoke(Callee, Input, Value).
evaluate(if(Test, Then, Else), Scope, Value) :-
    evaluate(Test, Scope, Truth),
    ( Truth == true -> evaluate(Then, Scope, Value) ; evaluate(Else, Scope, Value) ).
evaluate(let(Name, Tree, Body), Scope, Value) :-
    evaluate(Tree, Scope, Bound), put_assoc(Name, Scope, Bound, Inner), evaluate(Body, Inner, Value).
evaluate(match(List, Empty, Head, Tail, Other), Scope, Value) :-
    evaluate(List, Scope, Items),
    (   Items = [First|Rest]
    ->  put_assoc(Head, Scope, First, Middle), put_assoc(Tail, Middle, Rest, Inner), evaluate(Other, Inner, Value)
    ;   evaluate(Empty, Scope, Value)
    ).

invoke(closure(Parameter, Body, Scope), Input, Value) :-
    put_assoc(Parameter, Scope, Input, Inner), evaluate(Body, Inner, Value).
invoke(recursive(Name, Parameter, Body, Scope), Input, Value) :-
    put_assoc(Name, Scope, recursive(Name, Parameter, Body, Scope), Inner),
    invoke(closure(Parameter, Body, Inner), Input, Value).
invoke(primitive(Name), Left, partial(Name, Left)).
invoke(partial(Name, Left), Right, Value) :-
    catch(operate(Name, Left, Right, Value), error(evaluation_error(_), _), problem("division by zero", [])).

operate(+, X, Y, Z) :- Z is X + Y.
operate(-, X, Y, Z) :- Z is X - Y.
operate(*, X, Y, Z) :- Z is X * Y.
operate(/, X, Y, Z) :- Z is X div Y.
operate('%', X, Y, Z) :- Z is X mod Y.
operate('==', X, Y, Truth) :- truth(X =:= Y, Truth).
operate('<=', X, Y, Truth) :- truth(X =< Y, Truth).
operate(<, X, Y, Truth) :- truth(X < Y, Truth).
operate('::', X, Xs, [X|Xs]).

truth(Goal, Truth) :- ( call(Goal) -> Truth = true ; Truth = false ).


% Printing.

value_text([]) --> !, "[]".
value_text([Value|Values]) --> !, "[", value_text(Value), foldl(later_element, Values), "]".
value_text(Value) --> { compound(Value) }, !, "<function>".
value_text(Value) --> atomic_text(Value).

later_element(Value) --> ", ", value_text(Value).

atomic_text(Atomic) --> { format(codes(Codes), "~w", [Atomic]) }, literally(Codes).

closed_type_text(Type) --> { numbervars(Type, 0, _) }, type_text(Type).

type_text(From -> To) --> !, simple_type_text(From), " -> ", type_text(To).
type_text(Type) --> simple_type_text(Type).

simple_type_text('$VAR'(N)) --> !, { Letter is 0'a + N }, "'", [Letter].
simple_type_text(list(Type)) --> !, "[", type_text(Type), "]".
simple_type_text(From -> To) --> !, "(", type_text(From -> To), ")".
simple_type_text(Type) --> atomic_text(Type).


% Programs.

sample(arithmetic, ['1 + 2 * 3 - 4 / 2 - (10 % 4)']).
sample(logic, ['1 < 2 && (3 == 4 || 5 <= 5)']).
sample(factorial, ['let rec fact n = if n == 0 then 1 else n * fact (n - 1) in fact 30']).
sample(compose, ['fun f g x -> f (g x)']).
sample(polymorphism, ['let id x = x in if id true then id [1] else []']).
sample(fold, ['let rec fold f a xs = match xs with [] -> a | y :: ys -> fold f (f a y) ys in fold']).
sample(primes,
       [ 'let rec range a b = if b < a then [] else a :: range (a + 1) b in',
         'let rec filter keep xs = match xs with',
         '  [] -> [] | y :: ys -> if keep y then y :: filter keep ys else filter keep ys in',
         'let rec sieve xs = match xs with  # of Eratosthenes',
         '  [] -> [] | p :: rest -> p :: sieve (filter (fun n -> 0 < n % p) rest) in',
         'sieve (range 2 60)'
       ]).
sample(sorting,
       [ 'let rec insert x xs = match xs with',
         '  [] -> [x] | y :: ys -> if x <= y then x :: xs else y :: insert x ys in',
         'let rec sort xs = match xs with [] -> [] | y :: ys -> insert y (sort ys) in',
         '[sort [5, 3, 9, 1, 4, 1], sort []]'
       ]).
sample(numerals, ['let two f x = f (f x) in two two two (fun n -> n + 1) 0']).
sample(stray, ['let x = 1 in', 'x $ 2']).
sample(unfinished, ['let x = 1 in', 'if x < 2', 'then 3']).
sample(undefined, ['let x = 1 in x + y']).
sample(mistyped, ['[1, true]']).
sample(circular, ['fun x -> x x']).
sample(zero, ['let half n = n / 2 in 1 / half 1']).
