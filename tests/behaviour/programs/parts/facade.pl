:- module(facade, []).

:- reexport(queue, [owner/1]).
