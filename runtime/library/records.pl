:- module(records, [recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, erase/1, instance/2]).

% record(Key, Number, Term). A compound key is kept with variables for its arguments.
:- dynamic(record/3).

%!  recorda(+Key, @Term)
%!  recorda(+Key, @Term, -Reference)
%   Records a copy of Term under Key, before the others there. Of a compound Key only the name and arity count.
recorda(Key, Term) :- recorda(Key, Term, _).

recorda(Key, Term, Reference) :- new_record(Key, Reference, General, Number), asserta(record(General, Number, Term)).

%!  recordz(+Key, @Term)
%!  recordz(+Key, @Term, -Reference)
%   The same, after the others.
recordz(Key, Term) :- recordz(Key, Term, _).

recordz(Key, Term, Reference) :- new_record(Key, Reference, General, Number), assertz(record(General, Number, Term)).

new_record(Key, Reference, General, Number) :-
    must_be(nonvar, Key),
    must_be(var, Reference),
    general(Key, General),
    flag('$records', Number, Number + 1),
    Reference = '$record'(Number).

general(Key, General) :- functor(Key, Name, Arity), functor(General, Name, Arity).

%!  recorded(?Key, ?Term)
%!  recorded(?Key, ?Term, ?Reference)
%   Term is recorded under Key.
recorded(Key, Term) :- recorded(Key, Term, _).

recorded(Key, Term, Reference) :-
    ( var(Reference) -> true ; number_of(Reference, Number) ),
    ( var(Key) -> General = Key ; general(Key, General) ),
    record(General, Number, Term),
    Reference = '$record'(Number).

%!  erase(+Reference)
%   Removes a record.
erase(Reference) :-
    number_of(Reference, Number),
    ( retract(record(_, Number, _)) -> true ; existence_error(db_reference, Reference) ).

%!  instance(+Reference, ?Term)
%   Term is what the record holds.
instance(Reference, Term) :- number_of(Reference, Number), record(_, Number, Term).

number_of(Reference, Number) :-
    must_be(nonvar, Reference),
    ( Reference = '$record'(Number), integer(Number) -> true ; type_error(db_reference, Reference) ).
