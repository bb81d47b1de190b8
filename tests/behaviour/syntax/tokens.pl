% Names, variables, escapes, numbers, comments and the full stop.

:- include('reading.pl').

% Names.
text('abc_DEF_9').
text('''a b''').
text('''''').
text('''it''''s''').
text('''a"b`c''').
text('+-*/\\^<>=~:.?@#&$').
text('!').
text(';').
text('[]').
text('''[]''').
text('[ ]').
text('{}').
text('{ }').
text('[/* empty */]').
text(''',''').
text('''|''').
text(',').
text('|').
text('.').
text('..').
text('''.''').
text('a.b').
text('été').
text('日本語').
text('''Été''').
text('Été').
text('→').
text('a→b').
text('a\nb').
text('‘a’').
text('“a”').
% Variables.
text('f(X, Y, X)').
text('f(_, _)').
text('f(_X, _X, _1, __)').
text('X(a)').
% Escapes.
text('''\\a\\b\\f\\n\\r\\t\\v''').
text('''\\\\\\''\\"\\`''').
text('''\\0\\''').
text('''\\101\\''').
text('''\\x41\\''').
text('''\\x41\\\\x42\\''').
text('''\\x000041\\''').
text('''\\x1F600\\''').
text('''\\101''').
text('''\\x41''').
text('''\\8\\''').
text('''\\x\\''').
text('''\\xg\\''').
text('''\\x110000\\''').
text('''\\xD800\\''').
text('''\\77777777777777777777777\\''').
text('''\\z''').
text('''\\ ''').
text('''\\e\\s''').
text('''\\d''').
text('''\\u00e9\\U0001F600''').
text('''\\u00e''').
text('''a\\\nb''').
text('''a\\\n  b''').
text('''a\\c\n  b''').
text('''a\nb''').
text('''a\tb''').
text('''\\''').
% Quoted text.
text('"ab"').
text('""').
text('"a""b''c"').
text('"a\\"b\\n"').
text('"a\\\nb"').
text('"a" "b"').
text('"a"(b)').
text('`ab`').
text('`a``b`').
text(do(set_prolog_flag(double_quotes, chars))).
text('"ab"').
text('""').
text(do(set_prolog_flag(double_quotes, atom))).
text('"ab"').
text('"[]"').
text(do(set_prolog_flag(double_quotes, codes))).
% Integers.
text('007').
text('1152921504606846975').
text('1152921504606846976').
text('123456789012345678901234567890').
text('0b101').
text('0o17').
text('0xfF').
text('0xffffffffffffffffff').
text('0b2').
text('0o8').
text('0xg').
text('0XF').
text('00x1').
text('2''101').
text('36''zZ').
text('37''1').
text('1''0').
text('8''8').
text('1_000_000').
text('1_').
text('1__0').
text('1 000').
text('1a').
% Character codes.
text('0''a').
text('0''A+1').
text('[0'' ]').
text('0''''''').
text('[0'''']').
text('0''\\''').
text('0''"').
text('0''`').
text('0''%').
text('0''.').
text('0''\\n').
text('0''\\\\').
text('0''\\x41\\').
text('0''\\101\\').
text('0''\\z').
text('0''é').
text('0''ab').
text('0''\n').
text('-0''a').
text('0 ''a''').
% Floats.
text('1.0').
text('1.5e3').
text('1.5E+3').
text('1.5e-3').
text('1e10').
text('1E3').
text('1.e3').
text('1.0e').
text('1.0e+').
text('.5').
text('1.0e400').
text('1.0e-400').
text('0.1000000000000000055511151231257827').
text('1.0Inf').
text('-1.0Inf').
text('1.5NaN').
text('1.2.3').
% Negative numbers.
text('-1').
text('- 1').
text('-(1)').
text('- (1)').
text('''-''1').
text('-/**/1').
text('-1.5').
text('-(-1)').
text('- -1').
text('--1').
text('+1').
text('+ 1').
text('1-1').
text('1 -1').
text('1- -1').
text('a- 1').
text('-1^2').
text('- 1^2').
text('-(1)^2').
text('2^ -1').
text('2** -1').
text('[-1, - 1, -a]').
text('-1152921504606846976').
text('-1152921504606846977').
% Comments, layout and the full stop.
text('a % comment\n').
text('a/* comment */').
text('/* * / */a').
text('/**/a').
text('/*/ a */b').
text('/* /* */ a').
text('f(/* , */a)').
text('f/**/(a)').
text('f (a)').
text('+/* a */').
text('+ /* a */').
text('a.% comment\n').
text('a.\t').
text('a./**/').
text('a /* open').
text('/* only a comment */').
text('a\xA0\+\xA0\b').
text('a\1\').
