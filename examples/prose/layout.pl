:- module(layout, [heading/1, print_histogram/2, print_in_context/4, print_justified/2, print_table/1]).

% Tables, bars and justified text.

:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(yall)).

%!  heading(+Title)
heading(Title) :- atom_length(Title, Width), format("~n~w~n~`-t~*|~n", [Title, Width]).

%!  print_table(+Rows)
%   Prints rows of a label and a figure, with the figures aligned on the right.
print_table(Rows) :-
    foldl([[Label,Figure],Least,Most]>>( width([Label,Figure], Own), Most is max(Least, Own) ), Rows, 0, Widest),
    Edge is Widest + 3,
    forall(member([Name,Value], Rows), format("~w ~`.t ~w~*|~n", [Name, Value, Edge])).

% The width of the words with a space between each two.
width(Words, Width) :- atomic_list_concat(Words, ' ', Line), atom_length(Line, Width).

%!  print_histogram(+Tally, +Width)
%   Prints a bar for each Item-Count. The longest is Width characters.
print_histogram(Tally, Width) :-
    pairs_values(Tally, Counts),
    max_list(Counts, Most),
    forall(member(Item-Count, Tally),
           (   Length is ceiling(Count * Width / Most),
               format("~t~w~3| ~*c ~d~n", [Item, Length, 0'#, Count])
           )).

%!  print_justified(+Words, +Width)
%   Fills lines of Width characters, and pads all but the last to the right margin.
print_justified([], _).
print_justified([Word|Words], Width) :-
    fitting(Words, Width, [Word], Reversed, Rest),
    reverse(Reversed, Line),
    width(Line, Used),
    ( Rest == [] -> Spare = 0 ; Spare is Width - Used ),
    print_spread(Line, Spare),
    print_justified(Rest, Width).

% Moves words onto the front of Taken for as long as they fit.
fitting([Word|Words], Width, Taken, All, Rest) :-
    width([Word|Taken], Used),
    Used =< Width,
    !,
    fitting(Words, Width, [Word|Taken], All, Rest).
fitting(Rest, _, All, All, Rest).

print_spread([Word], _) :- !, write(Word), nl.
print_spread([Word|Words], Spare) :-
    length(Words, Gaps),
    Extra is Spare // Gaps,
    write(Word),
    tab(Extra + 1),
    Left is Spare - Extra,
    print_spread(Words, Left).

%!  print_in_context(+Line, +Before, +After, +Width)
%   Prints as many words on each side of a point as fit in Width.
print_in_context(Line, Before, After, Width) :-
    reverse(Before, Backwards),
    fitting(Backwards, Width, [], Left, _),
    fitting(After, Width, [], Reversed, _),
    reverse(Reversed, Right),
    maplist([Words,Text]>>atomic_list_concat(Words, ' ', Text), [Left,Right], [Start,End]),
    format("~t~d~3| ~t~w~*+  ~w~n", [Line, Start, Width, End]).
