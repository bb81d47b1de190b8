% Included by a program that defines repetitions/1 and benchmark/1. Runs the benchmark that many times, and
% prints the last result.

main :- repetitions(Count), between(2, Count, _), run(_), fail.
main :- run(Result), write(Result), nl.

run(Result) :- benchmark(Result), !.
