% Brackets, priorities, and operators as atoms.

:- include('reading.pl').

% Compound terms.
text('f(a, b)').
text('''a b''(c)').
text('f()').
text('f(a,)').
text('f(,a)').
text('f(a').
text('f(a))').
text('f(a|b)').
text('f((a|b))').
text('f((a, b))').
text('f(a :- b)').
text('f(a :- b, c)').
text('f(:- a)').
text('f(a ; b)').
text('f(a)(b)').
text('1(a)').
text(';(a, b)').
text(''',''(a, b)').
text(',(a, b)').
text('''|''(a, b)').
text('|(a, b)').
text('!(a)').
text('[](a)').
text('{}(a)').
text('{}(a, b)').
text('[ ](a)').
text('()').
text('(((a)))').
% Lists and braces.
text('[a]').
text('[a, b|c]').
text('[a|[]]').
text('[a|[b|[c]]]').
text('[a,]').
text('[,]').
text('[|a]').
text('[a|]').
text('[a|b, c]').
text('[a|b|c]').
text('[a, b)').
text('[(a, b)]').
text('[a :- b]').
text('[a|b :- c]').
text('{a}').
text('{a, b}').
text('{a :- b}').
text('{a|b}').
text('{,}').
text('{a}(b)').
text('a{b}').
text('a[1]').
% Priority and associativity.
text('1+2*3').
text('1*2+3').
text('1-2-3').
text('2^3^4').
text('2**3**4').
text('2**3^4').
text('2^3**4').
text('a=b=c').
text('(a=b)=c').
text('a:b:c').
text('a:b/2').
text('a, b, c').
text('a :- b, c ; d -> e').
text('a :- b :- c').
text('a|b').
text('a :- b | c').
text('a*->b;c').
text('a is 1 mod 2').
text('1 mod(2)').
text('1 mod (2)').
text('1=(2)').
text('1+(2, 3)').
text('a ''='' b').
text('a '','' b').
text('a ''|'' b').
text('a b').
text('a +').
text('* a').
% Prefix operators.
text('-a').
text('- - a').
text('-(a)').
text('-(a, b)').
text('- (a, b)').
text('-(a)+b').
text('- (a)+b').
text('-a^b').
text('- (a)^b').
text('-(a)^b').
text('-a*b').
text('-[a]').
text('-{a}').
text('-"a"').
text('\\+a, b').
text('\\+ (a, b)').
text('\\+a=b').
text('a= \\+b').
text('a= \\+').
text('\\+ \\+a').
text(':- a, b').
text(':- :- a').
text('?- a').
text('- \\+a').
text('2**(-a)').
text('2** -a').
text('2^ -a').
text('1 - -(a)').
text('- =(a, b)').
text('-mod(a)').
% Operators as atoms.
text('-').
text('(-)').
text('f(-)').
text('f(-, +)').
text('f(:-, ;, mod)').
text('[-]').
text('[-, -|-]').
text('[:-|:-]').
text('{-}').
text('{(-)}').
text('-(-)').
text('- (-)').
text('- -').
text('\\+ -').
text('(-)-(-)').
text('(*)=(*)').
text('* = *').
text('- = -').
text('- = a').
text('a = -').
text('a = *').
text('a = :-').
text('[- = a]').
text('f(a = -, b)').
text('f(- *)').
text('mod mod mod').
text('(mod)/2').
text('mod/2').
text('\\+/1').
text('(\\+)/1').
text('- - -').
text('is = is').
text('-, a').
text('a, -').
text('a ; - ; b').
text('- :- +').
text(':- dynamic a/1, b/2').
text(':- dynamic(a/1)').
text(':- dynamic mod/2').
text(':- public a/1, b/2').
text(':- mode f(+, -)').
text(':- mode - 1').
text('f(mode a)').
text('f(dynamic a)').
text('[dynamic, table]').
text('[table-3]').
text('dynamic = a').
text('X = dynamic').
text('table/1').
% The program's own operators.
text(do(( op(9, fy, pre), op(9, fx, once), op(9, yf, post), op(9, xf, last), op(9, xfy, r), op(9, yfx, l) ))).
text('pre pre a').
text('once once a').
text('once pre a').
text('pre once a').
text('a post post').
text('a last last').
text('a last post').
text('a post last').
text('pre a post').
text('once a post').
text('pre a last').
text('once a last').
text('1 r 2 l 3').
text('1 l 2 r 3').
text('pre 1 l 2').
text('1 r 2 post').
text('1 post l 2').
text('-1 post').
text('- a post').
text('a post + b').
text('f(a post, b)').
text('pre post').
text('pre(a) post').
text('pre (a) post').
text('a post(b)').
text(do(( op(200, xfx, e), op(200, xf, x), op(200, xfx, ''), op(200, fy, 'a b') ))).
text('1 e 2').
text('1.0e a').
text('1e a').
text('0x').
text('0''''1').
text('1''''2').
text('''a b'' c').
text(do(op(0, xfy, '|'))).
text('a|b').
text('[a|b]').
text(do(op(0, fy, -))).
text('-1').
text('-a').
text('-(a)').
