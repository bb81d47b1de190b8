% Who owns the zebra? Each attribute is a permutation over the five houses, and the clues come afterwards.

same(A, As, B, Bs) :- nth1(I, As, A), nth1(I, Bs, B).
beside(A, As, B, Bs) :- nth1(I, As, A), nth1(J, Bs, B), abs(I - J) =:= 1.

main :-
    permutation([red,green,ivory,yellow,blue], Colours),
    permutation([english,spanish,ukrainian,norwegian,japanese], People),
    permutation([dog,snails,fox,horse,zebra], Pets),
    permutation([coffee,tea,milk,juice,water], Drinks),
    permutation([chess,bridge,poker,go,darts], Games),
    nextto(ivory, green, Colours),
    nth1(1, People, norwegian), same(english, People, red, Colours), beside(norwegian, People, blue, Colours),
    same(spanish, People, dog, Pets),
    nth1(3, Drinks, milk), same(coffee, Drinks, green, Colours), same(ukrainian, People, tea, Drinks),
    same(chess, Games, snails, Pets), same(bridge, Games, yellow, Colours), beside(poker, Games, fox, Pets),
    beside(bridge, Games, horse, Pets), same(go, Games, juice, Drinks), same(japanese, People, darts, Games),
    write(People-Pets), nl.
