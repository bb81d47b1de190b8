:- module(option, [option/2, option/3, select_option/3, select_option/4]).

%!  option(?Option, +Options)
%   Option, a term Name(Value), unifies with the first option of that name. Options may also hold Name = Value.
option(Option, Options) :- first_option(Options, Option, Found, _), Option = Found.

%!  option(?Option, +Options, +Default)
%   As option/2, but the value is Default if Options has no option of that name.
option(Option, Options, Default) :- select_option(Option, Options, _, Default).

%!  select_option(?Option, +Options, -Rest)
%   As option/2, and Rest has the other options.
select_option(Option, Options, Rest) :- first_option(Options, Option, Found, Others), Option-Rest = Found-Others.

%!  select_option(?Option, +Options, -Rest, +Default)
%   As option/3, and Rest has the other options.
select_option(Option, Options, Rest, Default) :-
    (   first_option(Options, Option, Found, Others)
    ->  Option = Found, Rest = Others
    ;   arg(1, Option, Default), Rest = Options
    ).

first_option(Options, Wanted, Found, Rest) :-
    must_be(list, Options),
    functor(Wanted, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Rest)
    ->  true
    ;   Arity =:= 1, arg(1, Found, Value), selectchk(Name = Value, Options, Rest)
    ).
