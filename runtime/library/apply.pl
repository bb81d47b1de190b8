:- module(apply,
          [ apply/2, convlist/3, exclude/3, foldl/4, foldl/5, foldl/6, foldl/7, include/3, maplist/2, maplist/3,
            maplist/4, maplist/5, maplist/6, maplist/7, partition/4, partition/5, predsort/3, scanl/4
          ]).

:- meta_predicate(apply(:, +)).
:- meta_predicate(convlist(2, +, -)).
:- meta_predicate(exclude(1, +, -)).
:- meta_predicate(foldl(3, ?, +, -)).
:- meta_predicate(foldl(4, ?, ?, +, -)).
:- meta_predicate(foldl(5, ?, ?, ?, +, -)).
:- meta_predicate(foldl(6, ?, ?, ?, ?, +, -)).
:- meta_predicate(include(1, +, -)).
:- meta_predicate(maplist(1, ?)).
:- meta_predicate(maplist(2, ?, ?)).
:- meta_predicate(maplist(3, ?, ?, ?)).
:- meta_predicate(maplist(4, ?, ?, ?, ?)).
:- meta_predicate(maplist(5, ?, ?, ?, ?, ?)).
:- meta_predicate(maplist(6, ?, ?, ?, ?, ?, ?)).
:- meta_predicate(partition(1, +, -, -)).
:- meta_predicate(partition(2, +, -, -, -)).
:- meta_predicate(predsort(3, +, -)).
:- meta_predicate(scanl(3, +, +, -)).

%!  maplist(:Goal, ?List)
%   Goal holds for each element of List.
maplist(Goal, As) :- map(As, Goal).

map([], _).
map([A|As], Goal) :- call(Goal, A), map(As, Goal).

%!  maplist(:Goal, ?List1, ?List2)
%   The two lists are as long, and Goal holds for their elements at each position.
maplist(Goal, As, Bs) :- map(As, Bs, Goal).

map([], [], _).
map([A|As], [B|Bs], Goal) :- call(Goal, A, B), map(As, Bs, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3)
%   The three lists are as long, and Goal holds for their elements at each position.
maplist(Goal, As, Bs, Cs) :- map(As, Bs, Cs, Goal).

map([], [], [], _).
map([A|As], [B|Bs], [C|Cs], Goal) :- call(Goal, A, B, C), map(As, Bs, Cs, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4)
%   The four lists are as long, and Goal holds for their elements at each position.
maplist(Goal, As, Bs, Cs, Ds) :- map(As, Bs, Cs, Ds, Goal).

map([], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D), map(As, Bs, Cs, Ds, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4, ?List5)
%   The five lists are as long, and Goal holds for their elements at each position.
maplist(Goal, As, Bs, Cs, Ds, Es) :- map(As, Bs, Cs, Ds, Es, Goal).

map([], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E), map(As, Bs, Cs, Ds, Es, Goal).

%!  maplist(:Goal, ?List1, ?List2, ?List3, ?List4, ?List5, ?List6)
%   The six lists are as long, and Goal holds for their elements at each position.
maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- map(As, Bs, Cs, Ds, Es, Fs, Goal).

map([], [], [], [], [], [], _).
map([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F), map(As, Bs, Cs, Ds, Es, Fs, Goal).

%!  foldl(:Goal, ?List, +Start, -End)
%   Folds List from the left: call(Goal, Element, Before, After) takes the value from Start to End.
foldl(Goal, As, Start, End) :- fold(As, Goal, Start, End).

fold([], _, End, End).
fold([A|As], Goal, Before, End) :- call(Goal, A, Before, After), fold(As, Goal, After, End).

%!  foldl(:Goal, ?List1, ?List2, +Start, -End)
%   As foldl/4, over two lists at once.
foldl(Goal, As, Bs, Start, End) :- fold(As, Bs, Goal, Start, End).

fold([], [], _, End, End).
fold([A|As], [B|Bs], Goal, Before, End) :-
    call(Goal, A, B, Before, After), fold(As, Bs, Goal, After, End).

%!  foldl(:Goal, ?List1, ?List2, ?List3, +Start, -End)
%   As foldl/4, over three lists at once.
foldl(Goal, As, Bs, Cs, Start, End) :- fold(As, Bs, Cs, Goal, Start, End).

fold([], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], Goal, Before, End) :-
    call(Goal, A, B, C, Before, After), fold(As, Bs, Cs, Goal, After, End).

%!  foldl(:Goal, ?List1, ?List2, ?List3, ?List4, +Start, -End)
%   As foldl/4, over four lists at once.
foldl(Goal, As, Bs, Cs, Ds, Start, End) :- fold(As, Bs, Cs, Ds, Goal, Start, End).

fold([], [], [], [], _, End, End).
fold([A|As], [B|Bs], [C|Cs], [D|Ds], Goal, Before, End) :-
    call(Goal, A, B, C, D, Before, After), fold(As, Bs, Cs, Ds, Goal, After, End).

%!  scanl(:Goal, +List, +Start, -Values)
%   As foldl/4, but Values is Start followed by the value after each element.
scanl(Goal, List, Start, [Start|Values]) :- scan(List, Goal, Start, Values).

scan([], _, _, []).
scan([X|Xs], Goal, Before, [After|Values]) :- call(Goal, X, Before, After), scan(Xs, Goal, After, Values).

%!  include(:Test, +List, ?Included)
%   Included has the elements of List that pass Test.
include(Test, List, Included) :- passing(List, Test, Included).

passing([], _, []).
passing([X|Xs], Test, Included) :-
    ( call(Test, X) -> Included = [X|Ys], passing(Xs, Test, Ys) ; passing(Xs, Test, Included) ).

%!  exclude(:Test, +List, ?Kept)
%   Kept has the elements of List that fail Test.
exclude(Test, List, Kept) :- failing(List, Test, Kept).

failing([], _, []).
failing([X|Xs], Test, Kept) :-
    ( call(Test, X) -> failing(Xs, Test, Kept) ; Kept = [X|Ys], failing(Xs, Test, Ys) ).

%!  partition(:Test, +List, ?Included, ?Excluded)
%   Included has the elements of List that pass Test, and Excluded has the others.
partition(Test, List, Included, Excluded) :- split(List, Test, Included, Excluded).

split([], _, [], []).
split([X|Xs], Test, Included, Excluded) :-
    (   call(Test, X)
    ->  Included = [X|Ys], split(Xs, Test, Ys, Excluded)
    ;   Excluded = [X|Ys], split(Xs, Test, Included, Ys)
    ).

%!  partition(:Compare, +List, ?Less, ?Equal, ?Greater)
%   Sorts each element of List into one of three lists, as call(Compare, Element, Order) gives <, = or >.
partition(Compare, List, Less, Equal, Greater) :- split(List, Compare, Less, Equal, Greater).

split([], _, [], [], []).
split([X|Xs], Compare, Less, Equal, Greater) :-
    call(Compare, X, Order),
    (   Order == (<) -> Less = [X|Ys], split(Xs, Compare, Ys, Equal, Greater)
    ;   Order == (=) -> Equal = [X|Ys], split(Xs, Compare, Less, Ys, Greater)
    ;   Order == (>) -> Greater = [X|Ys], split(Xs, Compare, Less, Equal, Ys)
    ;   must_be(oneof([<, =, >]), Order)
    ).

%!  convlist(:Goal, +List, ?Results)
%   Results has the first result of call(Goal, Element, Result) for each element of List that has one.
convlist(Goal, List, Results) :- convert(List, Goal, Results).

convert([], _, []).
convert([X|Xs], Goal, Results) :-
    ( call(Goal, X, Y) -> Results = [Y|Ys], convert(Xs, Goal, Ys) ; convert(Xs, Goal, Results) ).

%!  apply(:Goal, +Arguments)
%   Calls Goal with Arguments added to its own.
apply(Goal, Arguments) :- must_be(list, Arguments), extended(Goal, Arguments, Whole), call(Whole).

extended(Goal, Arguments, Whole) :-
    must_be(callable, Goal),
    (   Goal = Module:Inner
    ->  Whole = Module:Longer, extended(Inner, Arguments, Longer)
    ;   Goal =.. Parts, append(Parts, Arguments, All), Whole =.. All
    ).

%!  predsort(:Compare, +List, -Sorted)
%   Sorts List by call(Compare, Order, X, Y), which gives <, = or >. Of elements that compare =, only the
%   first is kept.
predsort(Compare, List, Sorted) :-
    length(List, Length),
    sort_front(Length, Compare, List, _, Result),
    !,
    Sorted = Result.

sort_front(Length, Compare, List, Rest, Sorted) :-
    (   Length > 1
    ->  Half is Length >> 1,
        Others is Length - Half,
        sort_front(Half, Compare, List, Middle, Left),
        sort_front(Others, Compare, Middle, Rest, Right),
        merge(Left, Right, Compare, Sorted)
    ;   Length =:= 1
    ->  List = [X|Rest], Sorted = [X]
    ;   List = Rest, Sorted = []
    ).

merge([], Ys, _, Ys).
merge([X|Xs], Ys, Compare, Merged) :- merge_before(Ys, X, Xs, Compare, Merged).

merge_before([], X, Xs, _, [X|Xs]).
merge_before([Y|Ys], X, Xs, Compare, Merged) :-
    call(Compare, Order, X, Y),
    (   Order = (<) -> Merged = [X|Rest], merge(Xs, [Y|Ys], Compare, Rest)
    ;   Order = (=) -> merge_before(Ys, X, Xs, Compare, Merged)
    ;   Order = (>) -> Merged = [Y|Rest], merge_before(Ys, X, Xs, Compare, Rest)
    ).
