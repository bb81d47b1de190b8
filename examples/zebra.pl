% Who owns the zebra? Give every attribute a house in any order, then read the clues.

main :- zebra(Owner), write(Owner), nl.

zebra(Owner) :-
    Houses = [1,2,3,4,5],
    permutation(Houses, [English,Spaniard,Ukrainian,Norwegian,Japanese]),
    permutation(Houses, [Red,Green,Ivory,Yellow,Blue]),
    permutation(Houses, [Coffee,Tea,Milk,Juice,_Water]),
    permutation(Houses, [OldGold,Kools,Chesterfield,LuckyStrike,Parliament]),
    permutation(Houses, [Dog,Snails,Fox,Horse,Zebra]),
    English == Red,
    Spaniard == Dog,
    Coffee == Green,
    Ukrainian == Tea,
    Green =:= Ivory + 1,
    OldGold == Snails,
    Kools == Yellow,
    Milk == 3,
    Norwegian == 1,
    next_door(Chesterfield, Fox),
    next_door(Kools, Horse),
    LuckyStrike == Juice,
    Japanese == Parliament,
    next_door(Norwegian, Blue),
    member(Zebra-Owner,
           [English-english,Spaniard-spaniard,Ukrainian-ukrainian,Norwegian-norwegian,Japanese-japanese]).

next_door(A, B) :- abs(A - B) =:= 1.
