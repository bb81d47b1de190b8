% catch/3 and throw/1: no exception, a ball thrown from some depth, one passed on, and an error of a built-in.

:- include('../repeat.pl').

repetitions(31).

benchmark(Total) :- rounds(2000, 0, Total).

rounds(0, Total, Total) :- !.
rounds(N, Total0, Total) :-
    catch(double(N, A), _, A = 0),
    catch(descend(5, N, _), found(B), true),
    catch(catch(throw(outer(N, [a,b])), inner(_), true), outer(C, _), true),
    catch(divide(N, 0, D), error(evaluation_error(_), _), D = 1),
    Total1 is Total0 + A + B + C + D,
    Left is N - 1,
    rounds(Left, Total1, Total).

double(X, Y) :- Y is 2 * X.

divide(X, Y, Z) :- Z is X // Y.

descend(0, N, _) :- !, throw(found(N)).
descend(Depth, N, Height) :- Deeper is Depth - 1, descend(Deeper, N, Below), Height is Below + 1.
