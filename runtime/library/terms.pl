:- module(terms, [copy_term/3, variant/2, subsumes_chk/2, mapargs/3, concat_atom/2, concat_atom/3, sub_atom_icasechk/3]).

:- meta_predicate(mapargs(2, ?, ?)).

%!  copy_term(@Term, -Copy, -Goals)
%   As `copy_term/2`. Goals would suspend on the variables of Copy what is suspended on those of Term.
copy_term(Term, Copy, Goals) :-
    term_variables(Term, Variables),
    suspended(Variables, Suspended),
    copy_term(Term-Suspended, Copy-Goals).

% The goals on the variables, and on the other variables of those goals.
suspended(Variables, Goals) :-
    maplist('$goals_on', Variables, Lists),
    append(Lists, All),
    term_variables(Variables-All, More),
    ( More == Variables -> list_to_set(All, Goals) ; suspended(More, Goals) ).

%!  variant(@X, @Y)
%   The same as `X =@= Y`.
variant(X, Y) :- X =@= Y.

%!  subsumes_chk(@General, @Specific)
%   The same as `subsumes_term/2`.
subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

%!  mapargs(:Goal, ?Term1, ?Term2)
%   The terms have one name and arity, and Goal holds for each pair of their arguments.
mapargs(Goal, Term1, Term2) :-
    ( nonvar(Term1) -> functor(Term1, Name, Arity) ; functor(Term2, Name, Arity) ),
    functor(Term1, Name, Arity),
    functor(Term2, Name, Arity),
    Term1 =.. [_|Arguments1],
    Term2 =.. [_|Arguments2],
    maplist(Goal, Arguments1, Arguments2).

%!  concat_atom(+Parts, ?Atom)
%!  concat_atom(?Parts, +Separator, ?Atom)
%   The older name of `atomic_list_concat/2,3`.
concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).

concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

%!  sub_atom_icasechk(+Atom, ?Before, +Sub)
%   Sub is in Atom, whatever their case, after Before characters. It gives only the first place.
sub_atom_icasechk(Atom, Before, Sub) :-
    downcase_atom(Atom, LowerAtom),
    downcase_atom(Sub, LowerSub),
    once(sub_atom(LowerAtom, Before, _, _, LowerSub)).
