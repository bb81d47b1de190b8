% Give twelve exams one of four days each, so that no student sits two on a day. A cut and fail for negation.

main :- timetable(Days), write(Days), nl.

timetable(Days) :-
    Days = [Art,Biology,Chemistry,Drama,English,French,Geography,History,Italian,Japanese,Latin,Maths],
    maplist(day, Days),
    maplist(spread,
            [ [Art,Chemistry,Maths], [Biology,Drama,Latin], [Art,English,French], [Chemistry,Geography,History],
              [Drama,Italian,Maths], [English,Japanese,Latin,Maths], [Biology,French,Italian],
              [Geography,Japanese,Art], [History,Latin], [French,History,Maths], [Biology,Japanese]
            ]).

day(Day) :- member(Day, [monday,tuesday,wednesday,thursday]).

spread([]).
spread([Day|Days]) :- absent(Day, Days), spread(Days).

absent(_, []).
absent(Day, [Other|Days]) :- different(Day, Other), absent(Day, Days).

different(X, X) :- !, fail.
different(_, _).
