:- module(counts, [content_stem/2, most_frequent/3, reading_ease/2, stem/2, tally/2]).

% Counting words and their syllables.

:- use_module(library(aggregate)).
:- use_module(library(apply)).
:- use_module(library(lists)).
:- use_module(library(pairs)).
:- use_module(library(solution_sequences)).

:- use_module(text).

%!  tally(+Items, -Tally)
%   Tally has Item-Count for each different item, in the standard order.
tally(Items, Tally) :- msort(Items, Sorted), clumped(Sorted, Tally).

%!  most_frequent(+Items, +Count, -Ranked)
%   Ranked has Item-Times for at most Count items, the commonest first.
most_frequent(Items, Count, Ranked) :-
    tally(Items, Tally),
    transpose_pairs(Tally, ByTimes),
    sort(1, @>=, ByTimes, Descending),
    findall(Item-Times, limit(Count, member(Times-Item, Descending)), Ranked).

%!  content_stem(+Word, -Stem)
%   Fails for a word that only holds a sentence together.
content_stem(Word, Stem) :- word_key(Word, Key), \+ function_word(Key), stem(Key, Stem).

function_word(Key) :-
    memberchk(Key,
              [ a, all, an, and, are, as, at, be, before, but, by, can, do, does, each, for, from, has, have, if,
                in, is, it, its, no, not, of, on, one, only, or, so, than, that, the, then, they, this, to, what,
                when, which, with
              ]).

%!  stem(+Key, -Stem)
%   Stem is Key without the ending of a plural.
stem(Key, Stem) :-
    ending(Ending, Replacement),
    atom_concat(Root, Ending, Key),
    atom_length(Root, Length),
    Length >= 3,
    !,
    atom_concat(Root, Replacement, Stem).
stem(Key, Key).

ending(ies, y).
ending(ches, ch).
ending(ss, ss).
ending(s, '').

%!  reading_ease(+Sentences, -Score)
%   Flesch's measure, which is higher for shorter sentences and shorter words.
reading_ease(Sentences, Score) :-
    append(Sentences, Words),
    length(Sentences, SentenceCount),
    length(Words, WordCount),
    aggregate_all(sum(Count), ( member(Word, Words), syllables(Word, Count) ), Syllables),
    Score is 206.835 - 1.015 * WordCount / SentenceCount - 84.6 * Syllables / WordCount.

% Counts the runs of vowels, but for a silent e at the end.
syllables(Word, Count) :-
    word_key(Word, Key),
    ( atom_concat(Spoken, e, Key), \+ sub_atom(Spoken, _, 1, 0, l) -> true ; Spoken = Key ),
    atom_chars(Spoken, Letters),
    maplist(sound, Letters, Sounds),
    clumped(Sounds, Runs),
    aggregate_all(count, member(vowel-_, Runs), Vowels),
    Count is max(1, Vowels).

sound(Letter, Sound) :- ( sub_atom(aeiouy, _, 1, _, Letter) -> Sound = vowel ; Sound = consonant ).
