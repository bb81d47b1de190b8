% assertz/1, retract/1 and calls to dynamic predicates: a sieve, a memo table and a counter.

:- include('../repeat.pl').

repetitions(10).

:- dynamic(candidate/1).
:- dynamic(memo/2).
:- dynamic(counter/1).

benchmark([Primes,Steps,Count]) :- primes(3000, Primes), longest(500, Steps), count_to(3000, Count).

primes(Limit, Count) :-
    forall(between(2, Limit, N), assertz(candidate(N))),
    forall(( between(2, Limit, P), candidate(P) ), strike(P, Limit)),
    findall(P, retract(candidate(P)), Primes),
    length(Primes, Count).

strike(Prime, Limit) :-
    Last is Limit // Prime,
    between(Prime, Last, Factor),
    Multiple is Prime * Factor,
    retract(candidate(Multiple)),
    fail.
strike(_, _).

longest(Limit, Longest) :-
    findall(Steps, ( between(1, Limit, N), collatz(N, Steps) ), All),
    max_list(All, Longest),
    retractall(memo(_, _)).

collatz(1, 0) :- !.
collatz(N, Steps) :- memo(N, Steps), !.
collatz(N, Steps) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    collatz(Next, Fewer),
    Steps is Fewer + 1,
    assertz(memo(N, Steps)).

count_to(Limit, Count) :-
    assertz(counter(0)),
    forall(between(1, Limit, _), increment),
    retract(counter(Count)).

increment :- retract(counter(N)), !, Next is N + 1, assertz(counter(Next)).
