% Quotes, spaces and parentheses in written terms. Each line shows write_canonical/1, writeq/1 and write/1.

main :- term(Term), show(Term), fail.
main.

show(do(Goal)) :- !, call(Goal).
show(Terms) :- member(Term, Terms), write_canonical(Term), write('   '), writeq(Term), write('   '), write(Term), nl.

% Atoms.
term([a, aB_9, 'A', '_a', '9', '', 'a b', 'it''s', '"`', \, '\\a', [], '[]', {}, '[ ]', !, ;, '!!', ',', '|']).
term([+-*, '.', .., '/*', +/*, '%', '(', 'a.b', 'a+', 'a\tb']).
term([do, 'é', 'É', '日本', →, 'a→', '‘']).
% Numbers.
term([0, -1, 1152921504606846976, -123456789012345678901234567890]).
term([0.0, -0.0, 1.0, 0.1, 100000000000000.0, 1.0e15, 1.0e22, 0.0001, 1.0e-5, 1.5e300, 0.30000000000000004]).
term([1.0Inf, -1.0Inf, 1.5NaN, -1.5NaN, -(1.5NaN), -(-1.5NaN)]).
% Compound terms.
term([f(a, 'B'), 'A'(b), [](a), {}(a, b), {a}, {a, b}, {-}, ;(a), ','(a), '.'(a), +(a, b, c), f(-1)]).
term([[a], [a, b|c], [[]], [(a, b)], [(a :- b)|(c :- d)], [a = b], [-], [-|-], f(:-, ;), f((a, b)), f((a ; b))]).
% Infix operators.
term([1+2*3, (1+2)*3, 1-2-3, 1-(2-3), 2^3^4, (2^3)^4, (a=b)=c, a:b:c, (a :- b, c ; d -> e), ((a, b), c)]).
term([a is b, 1 mod 2, (1+2) mod (3+4), a mod [b], f(a) mod 'B', 1 is -1, (a | b), (a --> b), a = \, a = ..]).
term([1-(-1), 1-(-(1)), a-(-a), (-1)^2, (-(1))^2, (-a)^2, 2**(-1), 2**(-a), 2^(-a), a=(\+b), 1*(2, 3)]).
% Prefix operators.
term([-a, -(-a), -(1), -(-1), -(-(1)), -(1.0), -(1^2), -(a^2), -((1+2)^3), -(a+b), -[a], -({a}), -f(a), +(1)]).
term([\+a, \+ (a, b), \+ (\+a), \+ (a=b), \(1), (:- a), (:- (:- a)), f((:- a)), (dynamic a/1), -'A']).
% Operators as operands.
term([-(-), \+ (-), (+)+(+), (*)=(*), a=(:-), (mod) mod (mod), -(',') , (dynamic)-1]).
% Numbered variables.
term(['$VAR'(0), '$VAR'(25), '$VAR'(26), '$VAR'(53), '$VAR'(-1), '$VAR'(a), '$VAR'(1, 2), a mod '$VAR'(0)]).
% The program's own operators.
term(do(( op(9, fy, fy), op(9, yf, yf), op(9, xfy, xfy), op(9, yfx, yfx), op(9, xf, 'X'), op(9, fx, 'Y') ))).
term([fy(yf(1)), yf(fy(1)), xfy(1, yfx(2, 3)), yfx(xfy(1, 2), 3), yfx(fy(1), 2), yf(xfy(1, 2)), yf(yf(1))]).
term([fy(fy(a)), fy(1+2), fy(-1), fy([a]), fy(fy), yf(1+2), -(yf(1)), yf(-1), 'X'(0), 'X'('A'), 'Y'('A')]).
