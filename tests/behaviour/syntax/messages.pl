% What each kind of syntax error says, and the line and column that it points to.

main :- text(Text), explain(Text), fail.
main.

explain(Text) :-
    open_string(Text, In),
    catch(read(In, _), error(syntax_error(Message), context(_, Place)), true),
    close(In),
    format('~q~n    ~w: ~w~n', [Text, Place, Message]).

text('a :- b').
text('f(a, b.').
text('f(a)).').
text('[a, b).').
text('[a|b, c].').
text('f(a, ).').
text('f().').
text('a :- .').
text('f (a).').
text('X(a).').
text('a :- b\nc.').
text('a.b.').
text('a = b = c.').
text('a = \\+ b.').
text('a :-\\+ b.').
text('X <= 1.').
text('X != 1.').
text('X #= 1.').
text('X is 2 − 1.').
text('X is –1.').
text('a :– b.').
text('f(a，b).').
text('f(´a´).').
text('f(\'a).\n').
text('f(\'a’).\n').
text('f(“a”).').
text('\'C:\\dir\'.').
text('\'\\x110000\\\'.').
text('a /* b.').
text('a\x1\.').
text('1.0e999.').
