main :- items(Items), load(Items, Choices, 0, 0, Value), Value >= 107, write(Choices), nl.

items([12-24,7-13,11-23,8-15,9-16,5-21,14-30,3-14,6-22,10-17,4-19,13-25,2-9,15-28,7-26,9-12]).

load([], [], _, Value, Value).
load([Weight-Worth|Items], [Choice|Choices], Weight0, Value0, Value) :-
    between(0, 1, Choice),
    Weight1 is Weight0 + Choice * Weight,
    Weight1 =< 30,
    Value1 is Value0 + Choice * Worth,
    load(Items, Choices, Weight1, Value1, Value).
