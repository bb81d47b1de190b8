% Pack items worth at least 107 into a bag that holds 30. A running total, and if-then-else on arithmetic.

main :- pack(Choices), write(Choices), nl.

items([12-24,7-13,11-23,8-15,9-16,5-21,14-30,3-14,6-22,10-17,4-19,13-25,2-9,15-28,7-26,9-12]).

pack(Choices) :-
    items(Items),
    same_length(Items, Choices),
    maplist(between(0, 1), Choices),
    load(Choices, Items, 0, 0, Value),
    Value >= 107.

load([], [], _, Value, Value).
load([Choice|Choices], [Weight-Worth|Items], Weight0, Value0, Value) :-
    (   Choice =:= 1
    ->  Weight1 is Weight0 + Weight, Value1 is Value0 + Worth
    ;   Weight1 = Weight0, Value1 = Value0
    ),
    Weight1 =< 30,
    load(Choices, Items, Weight1, Value1, Value).
