% Finds the pairs among 25 countries whose population densities are within 5% of each other. The figures are
% rough: populations in hundreds of thousands, and areas in thousands of square kilometres.

:- include('../repeat.pl').

repetitions(5300).

benchmark(Pairs) :- findall(A-B, similar(A, B), Pairs).

similar(A, B) :- density(A, Higher), density(B, Lower), Higher > Lower, 20 * Higher < 21 * Lower.

density(Country, Density) :- population(Country, People), area(Country, Area), Density is People * 100 // Area.

population(india, 14300).      population(china, 14100).    population(usa, 3350).
population(indonesia, 2780).   population(pakistan, 2400).  population(nigeria, 2240).
population(brazil, 2160).      population(bangladesh, 1730). population(russia, 1440).
population(mexico, 1280).      population(ethiopia, 1270).  population(japan, 1240).
population(philippines, 1170). population(egypt, 1130).     population(vietnam, 990).
population(iran, 890).         population(turkey, 850).     population(germany, 840).
population(thailand, 720).     population(uk, 680).         population(france, 650).
population(italy, 590).        population(kenya, 550).      population(spain, 480).
population(poland, 380).

area(india, 3287).      area(china, 9597).     area(usa, 9834).      area(indonesia, 1905).
area(pakistan, 882).    area(nigeria, 924).    area(brazil, 8516).   area(bangladesh, 148).
area(russia, 17098).    area(mexico, 1964).    area(ethiopia, 1104). area(japan, 378).
area(philippines, 300). area(egypt, 1002).     area(vietnam, 331).   area(iran, 1648).
area(turkey, 784).      area(germany, 358).    area(thailand, 513).  area(uk, 244).
area(france, 552).      area(italy, 301).      area(kenya, 580).     area(spain, 506).
area(poland, 313).
