:- module(random,
          [ random/1, random/3, random_between/3, maybe/0, maybe/1, maybe/2,
            random_member/2, random_select/3, random_subseq/3, random_permutation/2,
            random_numlist/4, randseq/3, randset/3, getrand/1, setrand/1
          ]).

%!  random(-Float)
%   Float is a random number between 0.0 and 1.0, both excluded.
random(Float) :-
    Float is random_float.

%!  random(+Low, +High, -Number)
%   Number is at least Low and less than High. It is an integer if both are.
random(Low, High, Number) :-
    (   integer(Low), integer(High)
    ->  Low < High,
        Number is Low + random(High - Low)
    ;   must_be(number, Low),
        must_be(number, High),
        Number is Low + (High - Low) * random_float
    ).

%!  random_between(+Low, +High, -Integer)
%   Integer is a random one from Low to High. Fails if there is none.
random_between(Low, High, Integer) :-
    (   integer(Low), integer(High)
    ->  Low =< High,
        Integer is Low + random(High - Low + 1)
    ;   must_be(integer, Low),
        must_be(integer, High)
    ).

%!  maybe
%   Succeeds half of the time.
maybe :-
    random(2) =:= 0.

%!  maybe(+Probability)
%   Succeeds with this Probability.
maybe(Probability) :-
    must_be(between(0.0, 1.0), Probability),
    random_float < Probability.

%!  maybe(+K, +N)
%   Succeeds K times in N.
maybe(K, N) :-
    must_be(nonneg, N),
    must_be(between(0, N), K),
    random(N) < K.

%!  random_member(-Element, +List)
%   Element is a random element of List. Fails if List is empty.
random_member(Element, List) :-
    random_index(List, Index),
    split_at(Index, List, Element, _).

%!  random_select(-Element, +List, -Rest)
%!  random_select(+Element, -List, +Rest)
%   List is Rest with Element at a random place.
random_select(Element, List, Rest) :-
    (   is_list(List)
    ->  random_index(List, Index)
    ;   random_index([Element|Rest], Index)
    ),
    split_at(Index, List, Element, Rest).

random_index(List, Index) :-
    must_be(list, List),
    length(List, Length),
    Length > 0,
    Index is random(Length).

split_at(Index, [Head|Tail], Element, Rest) :-
    (   Index =:= 0
    ->  Element = Head,
        Rest = Tail
    ;   Next is Index - 1,
        Rest = [Head|Others],
        split_at(Next, Tail, Element, Others)
    ).

%!  random_subseq(+List, -Chosen, -Rest)
%   Each element of List goes to Chosen or to Rest, with equal chance.
random_subseq(List, Chosen, Rest) :-
    must_be(list, List),
    deal(List, Chosen, Rest).

deal([], [], []).
deal([Element|Elements], Chosen, Rest) :-
    (   maybe
    ->  Chosen = [Element|Later],
        deal(Elements, Later, Rest)
    ;   Rest = [Element|Later],
        deal(Elements, Chosen, Later)
    ).

%!  random_permutation(?List, ?Permutation)
%   Permutation is List in a random order. One of them must be a list.
random_permutation(List, Permutation) :-
    (   is_list(List)
    ->  shuffle(List, Permutation)
    ;   is_list(Permutation)
    ->  shuffle(Permutation, List)
    ;   must_be(list, List)
    ).

shuffle(List, Shuffled) :-
    random_keys(List, Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

random_keys([], []).
random_keys([Element|Elements], [Key-Element|Pairs]) :-
    Key is random(max_tagged_integer),
    random_keys(Elements, Pairs).

%!  random_numlist(+Probability, +Low, +High, -List)
%   List holds each integer from Low to High with this Probability.
random_numlist(Probability, Low, High, List) :-
    findall(Integer, (between(Low, High, Integer), maybe(Probability)), List).

%!  randset(+K, +N, -Set)
%   Set is a sorted list of K distinct random integers from 1 to N.
randset(K, N, Set) :-
    must_be(nonneg, K),
    must_be(integer, N),
    K =< N,
    (   K * 4 < N
    ->  draw(K, N, [], Set)
    ;   sift(K, N, [], Set)
    ).

% Few of many: draws again for those that came twice.
draw(K, N, Drawn, Set) :-
    length(Drawn, Count),
    (   Count =:= K
    ->  Set = Drawn
    ;   Missing is K - Count,
        findall(Integer, (between(1, Missing, _), Integer is 1 + random(N)), All, Drawn),
        sort(All, Distinct),
        draw(K, N, Distinct, Set)
    ).

% Many of few: takes N with the chance that leaves every set equally likely.
sift(K, N, Taken, Set) :-
    (   K =:= 0
    ->  Set = Taken
    ;   Lower is N - 1,
        (   random(N) < K
        ->  Fewer is K - 1,
            sift(Fewer, Lower, [N|Taken], Set)
        ;   sift(K, Lower, Taken, Set)
        )
    ).

%!  randseq(+K, +N, -List)
%   List holds K distinct random integers from 1 to N, in a random order.
randseq(K, N, List) :-
    randset(K, N, Set),
    shuffle(Set, List).

%!  getrand(-State)
%   State is where the sequence of random numbers stands.
getrand(State) :-
    random_property(state(State)).

%!  setrand(+State)
%   Continues the random numbers from a State that `getrand/1` gave.
setrand(State) :-
    set_random(state(State)).
