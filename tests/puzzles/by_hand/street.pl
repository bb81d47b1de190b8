same(A, As, B, Bs) :- nth1(I, As, A), nth1(I, Bs, B).
beside(A, As, B, Bs) :- nth1(I, As, A), nth1(J, Bs, B), abs(I - J) =:= 1.

main :-
    permutation([red,green,ivory,yellow,blue], Colours),
    nextto(ivory, green, Colours),
    permutation([english,spanish,ukrainian,norwegian,japanese], People),
    nth1(1, People, norwegian), same(english, People, red, Colours), beside(norwegian, People, blue, Colours),
    permutation([dog,snails,fox,horse,zebra], Pets),
    same(spanish, People, dog, Pets),
    permutation([coffee,tea,milk,juice,water], Drinks),
    nth1(3, Drinks, milk), same(coffee, Drinks, green, Colours), same(ukrainian, People, tea, Drinks),
    permutation([chess,bridge,poker,go,darts], Games),
    same(chess, Games, snails, Pets), same(bridge, Games, yellow, Colours), beside(poker, Games, fox, Pets),
    beside(bridge, Games, horse, Pets), same(go, Games, juice, Drinks), same(japanese, People, darts, Games),
    write(People-Pets), nl.
