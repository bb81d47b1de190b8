:- module(error,
          [ domain_error/2, existence_error/2, existence_error/3, instantiation_error/1, is_of_type/2, must_be/2,
            permission_error/3, representation_error/1, resource_error/1, syntax_error/1, type_error/2,
            uninstantiation_error/1
          ]).

%!  type_error(+Type, @Culprit)
%   Throws the ISO error for a Culprit that is not of Type.
type_error(Type, Culprit) :- throw(error(type_error(Type, Culprit), _)).

%!  domain_error(+Domain, @Culprit)
%   Throws the ISO error for a Culprit of the right type that is outside Domain.
domain_error(Domain, Culprit) :- throw(error(domain_error(Domain, Culprit), _)).

%!  existence_error(+Kind, @Culprit)
%   Throws the ISO error for a Culprit that names nothing of its Kind.
existence_error(Kind, Culprit) :- throw(error(existence_error(Kind, Culprit), _)).

%!  existence_error(+Kind, @Culprit, @Place)
%   Throws the error for a Culprit that names nothing of its Kind in Place.
existence_error(Kind, Culprit, Place) :- throw(error(existence_error(Kind, Culprit, Place), _)).

%!  permission_error(+Action, +Kind, @Culprit)
%   Throws the ISO error for an Action that is not allowed on Culprit.
permission_error(Action, Kind, Culprit) :- throw(error(permission_error(Action, Kind, Culprit), _)).

%!  instantiation_error(@Culprit)
%   Throws the ISO error for a term that is not bound enough.
instantiation_error(_) :- throw(error(instantiation_error, _)).

%!  uninstantiation_error(@Culprit)
%   Throws the ISO error for a Culprit that should have been unbound.
uninstantiation_error(Culprit) :- throw(error(uninstantiation_error(Culprit), _)).

%!  representation_error(+Limit)
%   Throws the ISO error for a Limit of the implementation that has been passed.
representation_error(Limit) :- throw(error(representation_error(Limit), _)).

%!  resource_error(+Resource)
%   Throws the ISO error for a Resource that has run out.
resource_error(Resource) :- throw(error(resource_error(Resource), _)).

%!  syntax_error(+Reason)
%   Throws the ISO error for text that cannot be read.
syntax_error(Reason) :- throw(error(syntax_error(Reason), _)).

%!  must_be(+Type, @Term)
%   Throws an instantiation, type or domain error unless is_of_type(Type, Term) holds.
must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; refuse(Type, Term) ).

refuse(var, Term) :- !, uninstantiation_error(Term).
refuse(_, Term) :- var(Term), !, instantiation_error(Term).
refuse(ground, Term) :- !, instantiation_error(Term).
refuse(acyclic, Term) :- !, domain_error(acyclic_term, Term).
refuse(cyclic, Term) :- !, domain_error(cyclic_term, Term).
refuse(Type, Term) :-
    list_type(Type, Element),
    !,
    '$skip_list'(_, Term, Tail),
    (   var(Tail) -> instantiation_error(Term)
    ;   Tail == [] -> maplist(must_be(Element), Term)
    ;   type_error(list, Term)
    ).
refuse(Type, Term) :- type_error(Type, Term).

list_type(list, any).
list_type(proper_list, any).
list_type(list_or_partial_list, any).
list_type(list(Element), Element).
list_type(chars, char).
list_type(codes, code).

%!  is_of_type(+Type, @Term)
%   Term is of Type: any, var, nonvar, ground, acyclic, cyclic, atom, atomic, callable, compound, string, text,
%   boolean, char, code, chars, codes, number, integer, float, nonneg, positive_integer, negative_integer,
%   between(Low, High), oneof(List), pair, list, list(Type) or list_or_partial_list.
is_of_type(Type, Term) :-
    (   var(Type) -> instantiation_error(Type)
    ;   has_type(Type, Term) -> true
    ;   \+ known_type(Type), existence_error(type, Type)
    ).

has_type(any, _).
has_type(var, X) :- var(X).
has_type(nonvar, X) :- nonvar(X).
has_type(ground, X) :- ground(X).
has_type(acyclic, X) :- acyclic_term(X).
has_type(cyclic, X) :- \+ acyclic_term(X).
has_type(atom, X) :- atom(X).
has_type(atomic, X) :- atomic(X).
has_type(callable, X) :- callable(X).
has_type(compound, X) :- compound(X).
has_type(string, X) :- string(X).
has_type(text, X) :- ( atom(X) ; string(X) ; has_type(chars, X) ; has_type(codes, X) ).
has_type(boolean, X) :- ( X == true ; X == false ).
has_type(bool, X) :- has_type(boolean, X).
has_type(char, X) :- atom(X), atom_length(X, 1).
has_type(code, X) :- integer(X), X >= 0, X =< 0x10FFFF.
has_type(chars, X) :- has_type(list(char), X).
has_type(codes, X) :- has_type(list(code), X).
has_type(number, X) :- number(X).
has_type(integer, X) :- integer(X).
has_type(float, X) :- float(X).
has_type(nonneg, X) :- integer(X), X >= 0.
has_type(positive_integer, X) :- integer(X), X > 0.
has_type(negative_integer, X) :- integer(X), X < 0.
has_type(between(Low, High), X) :-
    ( integer(Low), ( integer(High) ; unbounded(High) ) -> integer(X) ; number(X) ),
    X >= Low,
    ( unbounded(High) -> true ; X =< High ).
has_type(oneof(List), X) :- nonvar(X), \+ \+ memberchk(X, List).
has_type(pair, X) :- nonvar(X), X = _-_.
has_type(list, X) :- is_list(X).
has_type(proper_list, X) :- is_list(X).
has_type(list(Type), X) :- is_list(X), all_of_type(X, Type).
has_type(list_or_partial_list, X) :- '$skip_list'(_, X, Tail), ( var(Tail) ; Tail == [] ).

unbounded(High) :- ( High == inf ; High == infinite ).

all_of_type([], _).
all_of_type([X|Xs], Type) :- is_of_type(Type, X), all_of_type(Xs, Type).

known_type(Type) :-
    memberchk(Type,
              [ var, nonvar, ground, acyclic, cyclic, atom, atomic, callable, compound, string, text, boolean,
                bool, char, code, chars, codes, number, integer, float, nonneg, positive_integer,
                negative_integer, between(_, _), oneof(_), pair, list, proper_list, list(_),
                list_or_partial_list
              ]).
