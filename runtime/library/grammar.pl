:- module(grammar, [phrase/2, phrase/3]).

:- meta_predicate(phrase(//, ?)).
:- meta_predicate(phrase(//, ?, ?)).

%!  phrase(:Body, ?List)
%   The grammar body Body describes the whole of List.
phrase(Body, List) :- '$grammar_goal'(Body, List, [], Goal), call(Goal).

%!  phrase(:Body, ?List, ?Rest)
%   The grammar body Body describes the part of List that comes before Rest.
phrase(Body, List, Rest) :- '$grammar_goal'(Body, List, Rest, Goal), call(Goal).
