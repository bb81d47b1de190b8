% The days of the week of the last 10,000 April Fools' Days: integer arithmetic.

:- include('../repeat.pl').

repetitions(150).

benchmark(Sundays) :- count_sundays(1, 10000, 0, Sundays).

count_sundays(Year, Last, Count, Count) :- Year > Last.
count_sundays(Year, Last, Count0, Count) :-
    Year =< Last,
    day_of_week(Year, 4, 1, Day),
    tally(Day, Count0, Count1),
    Next is Year + 1,
    count_sundays(Next, Last, Count1, Count).

tally(sunday, Count0, Count) :- !, Count is Count0 + 1.
tally(_, Count, Count).

day_of_week(Year, Month, Day, Name) :-
    month(Month, Offset, Borrow),
    Full is Year - Borrow,
    Century is Full // 100,
    Within is Full - Century * 100,
    Number is (Century * 5 + Century // 4 + Within + Within // 4 + Day + Offset) mod 7,
    day(Number, Name).

month(1, 0, 1).   month(2, 3, 1).   month(3, 2, 0).   month(4, 5, 0).
month(5, 0, 0).   month(6, 3, 0).   month(7, 5, 0).   month(8, 1, 0).
month(9, 4, 0).   month(10, 6, 0).  month(11, 2, 0).  month(12, 4, 0).

day(0, sunday).    day(1, monday).  day(2, tuesday).  day(3, wednesday).
day(4, thursday).  day(5, friday).  day(6, saturday).
