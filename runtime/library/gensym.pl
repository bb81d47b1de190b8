:- module(gensym, [gensym/2, reset_gensym/0, reset_gensym/1]).

:- dynamic(issued/2).

%!  gensym(+Base, -Atom)
%   Atom is Base followed by a number, which counts from 1 for each Base.
gensym(Base, Atom) :-
    must_be(atomic, Base),
    ( retract(issued(Base, Last)) -> Count is Last + 1 ; Count = 1 ),
    assertz(issued(Base, Count)),
    atomic_list_concat([Base, Count], Atom).

%!  reset_gensym
%   Makes gensym/2 count from 1 again for every base.
reset_gensym :- retractall(issued(_, _)).

%!  reset_gensym(+Base)
%   Makes gensym/2 count from 1 again for Base.
reset_gensym(Base) :- retractall(issued(Base, _)).
