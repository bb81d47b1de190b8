main :- timetable(Days), write(Days), nl.

timetable([Art,Biology,Chemistry,Drama,English,French,Geography,History,Italian,Japanese,Latin,Maths]) :-
    day(Art, []),
    day(Biology, []),
    day(Chemistry, [Art]),
    day(Drama, [Biology]),
    day(English, [Art]),
    day(French, [Art,English,Biology]),
    day(Geography, [Chemistry,Art]),
    day(History, [Chemistry,Geography,French]),
    day(Italian, [Drama,Biology,French]),
    day(Japanese, [English,Geography,Art,Biology]),
    day(Latin, [Biology,Drama,English,Japanese,History]),
    day(Maths, [Art,Chemistry,Drama,Italian,English,Japanese,Latin,French,History]).

day(Day, Taken) :- member(Day, [monday,tuesday,wednesday,thursday]), \+ memberchk(Day, Taken).
