% The directives of format/2, its column stops and its sinks.

:- include('../cases.pl').

% Shows exactly what the format makes.
f(Format, Arguments, Text) :- format(atom(Text), Format, Arguments).

case(format('plain')).
case(format('~w and ~w', [a, 'B c'])).
case(format('~w', hello)).
case(format('~w', a:b)).
case(format('~w', [[a, b]])).
case(format([0'~, 0'a], [codes])).
case(format(['~', a], [chars])).
case(format(user_output, '~q', ['A'])).
case(f('~q ~p ~k', ['A b', 'A'+'$VAR'(1), a+'B'], _)).
case(f('~W', ['A'+1, [quoted(true), ignore_ops(true)]], _)).
case(f('~a ~a ~a', ['A b', [], 12], _)).
case(f('~s ~s|~s', [[104, 105], [h, i], []], _)).
case(f('~c~3c~*c', [233, 0'x, 2, 0'y], _)).
case(f('~~ ~i~w', [skipped, shown], _)).
case(f('a~nb~2nc~Nd~n~Ne', [], _)).
case(f('<~@>', [write(goal)], _)).
case(f('~d ~d ~d', [12, -12, 123456789012345678901234567890], _)).
case(f('~2d ~2d ~2d ~0d', [314, 5, -5, 7], _)).
case(f('~D ~D ~D ~2D ~I', [1234567, -123, -1000, 1234567, 1000000], _)).
case(f('~d', [1+2], _)).
case(f('~8r ~16r ~16R ~2r ~36r', [64, 255, 255, -5, 35], _)).
case(f('~f ~2f ~0f ~0f ~1f ~20f', [1.5, 2.675, 2.5, 3.5, -0.25, 0.1], _)).
case(f('~2f ~0f ~1f ~2f', [1, -7, 100000000000000000000001, 1/4], _)).
case(f('~e ~3e ~0e ~2e', [1.5, 100, 100.0, 0.000012345], _)).
case(f('~g ~g ~g ~3g ~g', [100000000.0, 0.00001, 123.456, 2.0, 0.0], _)).

case(f('~w~10|~w', [a, b], _)).
case(f('~t~w~10|~w', [a, b], _)).
case(f('~t~w~t~10|~w', [a, b], _)).
case(f('~`-t~12|', [], _)).
case(f('~w~`.t~w~12|', [a, 1], _)).
case(f('~42t~w~4|', [a], _)).
case(f('~w~t~5+~w~t~5+~w', [a, b, c], _)).
case(f('~t~w~5+~t~2f~8+', [a, 3.14159], _)).
case(f('~w~+~w', [a, b], _)).
case(f('~w~2|~w~+x', [abcdef, g], _)).
case(f('abc~|def~t~6+g', [], _)).
case(f('~ta~t~tb~11|c', [], _)).
case(f('~w~t~*|b', [a, 4], _)).
case(f('é~t~4|b', [], _)).
case(f('long line~n~t~w~4|', [a], _)).
case(f('~w~t~4|b', ['x\ny'], _)).
case(f('\t~w~t~12|b', [a], _)).
case(with_output_to(atom(_), ( write(abc), format('~t~w~6|', [d]), format('~N'), format('~N') ))).

case(format(string(_), '~w', [a])).
case(format(codes(_), '~w', [ab])).
case(format(codes(_, _), '~w', [ab])).
case(format(chars(_), '~w', [ab])).
case(format(atom(a), '~w', [b])).
case(with_output_to(string(_), write(a))).
case(with_output_to(chars(_, _), write(ab))).
case(with_output_to(atom(_), ( member(X, [1, 2]), write(X) ))).
case(with_output_to(atom(_), ( write(a), with_output_to(atom(_), write(b)), write(c) ))).
case(with_output_to(atom(_), ( write(lost), fail ))).
case(with_output_to(atom(_), ( write(lost), throw(ball) ))).
case(with_output_to(_, true)).
case(with_output_to(foo(_), true)).

case(format(_, [])).
case(format(f(x), [])).
case(format(foo, a, [])).
case(format(user_input, a, [])).
case(format('before ~w ~w', [a])).
case(f('~w', [a, b], _)).
case(f('~z', [a], _)).
case(f('a~', [], _)).
case(f('~a', [_], _)).
case(f('~a', [f(x)], _)).
case(f('~d', [_], _)).
case(f('~d', [1.0], _)).
case(f('~d', [a], _)).
case(f('~f', [a], _)).
case(f('~c', [a], _)).
case(f('~c', [-1], _)).
case(f('~*c', [a, 0'x], _)).
case(f('~*c', [-1, 0'x], _)).
case(f('~s', [f(x)], _)).
case(f('~37r', [1], _)).
case(f('~99999999999999999999c', [0'x], _)).
case(f('~t~99999999999|', [], _)).
