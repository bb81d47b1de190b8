main :- zebra(Owner), write(Owner), nl.

zebra(Owner) :-
    Houses = [1,2,3,4,5],
    foldl(select, [English,Spaniard,Ukrainian,Norwegian], Houses, [Japanese]), Norwegian == 1,
    select(Red, Houses, Colours1), English == Red,
    foldl(select, [Green,Ivory], Colours1, Colours2), Green =:= Ivory + 1,
    select(Yellow, Colours2, [Blue]), next_door(Norwegian, Blue),
    select(Coffee, Houses, Drinks1), Coffee == Green,
    select(Tea, Drinks1, Drinks2), Ukrainian == Tea,
    select(Milk, Drinks2, Drinks3), Milk == 3,
    select(Juice, Drinks3, _),
    foldl(select, [OldGold,Kools], Houses, Brands), Kools == Yellow,
    foldl(select, [Chesterfield,LuckyStrike], Brands, [Parliament]), LuckyStrike == Juice, Japanese == Parliament,
    select(Dog, Houses, Pets1), Spaniard == Dog,
    select(Snails, Pets1, Pets2), OldGold == Snails,
    select(Fox, Pets2, Pets3), next_door(Chesterfield, Fox),
    select(Horse, Pets3, [Zebra]), next_door(Kools, Horse),
    member(Zebra-Owner,
           [English-english,Spaniard-spaniard,Ukrainian-ukrainian,Norwegian-norwegian,Japanese-japanese]).

next_door(A, B) :- abs(A - B) =:= 1.
