% Reports on a text file: its size and readability, its commonest words and pairs of words, and each use of some
% words in context.
%
%     andor run examples/prose/main.pl -- examples/prose/sample.txt goal choice

:- use_module(library(apply)).
:- use_module(library(lists)).

:- use_module(text).
:- use_module(counts).
:- use_module(layout).

:- initialization(main, main).

main([File|Keywords]) :-
    !,
    read_paragraphs(File, Paragraphs),
    append(Paragraphs, Sentences),
    (   Sentences == []
    ->  format(user_error, "~w has no words~n", [File]), halt(1)
    ;   summary(Paragraphs, Sentences),
        commonest(Sentences),
        longest(Sentences),
        maplist(uses(Sentences), Keywords)
    ).
main([]) :- format(user_error, "usage: prose FILE [WORD...]~n", []), halt(2).

summary(Paragraphs, Sentences) :-
    append(Sentences, Words),
    maplist(word_key, Words, Keys),
    sort(Keys, Vocabulary),
    maplist(length, [Paragraphs,Sentences,Words,Vocabulary], Figures),
    reading_ease(Sentences, Ease),
    format(atom(Score), "~1f", [Ease]),
    append(Figures, [Score], Values),
    heading('Summary'),
    maplist(row, ['Paragraphs','Sentences','Words','Different words','Reading ease'], Values, Rows),
    print_table(Rows),
    heading('Lengths of words'),
    maplist(atom_length, Keys, Lengths),
    tally(Lengths, Tally),
    print_histogram(Tally, 40).

row(Label, Value, [Label,Value]).

commonest(Sentences) :-
    append(Sentences, Words),
    convlist(content_stem, Words, Stems),
    ranking('Commonest words', Stems, 8),
    findall(Pair, ( member(Sentence, Sentences), neighbours(Sentence, Pair) ), Pairs),
    ranking('Commonest pairs', Pairs, 4).

neighbours(Sentence, Pair) :-
    nextto(First, Second, Sentence),
    maplist(content_stem, [First,Second], Stems),
    atomic_list_concat(Stems, ' ', Pair).

ranking(Title, Items, Count) :-
    heading(Title),
    most_frequent(Items, Count, Ranked),
    findall([Item,Times], member(Item-Times, Ranked), Rows),
    print_table(Rows).

longest(Sentences) :-
    findall(Length-Sentence, ( member(Sentence, Sentences), length(Sentence, Length) ), Measured),
    max_member(Most-Longest, Measured),
    Longest = [First|_],
    word_line(First, Line),
    format(atom(Title), "Longest sentence: ~d words, from line ~d", [Most, Line]),
    heading(Title),
    maplist(word_text, Longest, Texts),
    print_justified(Texts, 56).

uses(Sentences, Keyword) :-
    format(atom(Title), "Uses of ~q", [Keyword]),
    heading(Title),
    downcase_atom(Keyword, Key),
    stem(Key, Stem),
    forall(use(Sentences, Stem, Before, Word, After), print_use(Before, Word, After)).

use(Sentences, Stem, Before, Word, After) :-
    member(Sentence, Sentences),
    append(Before, [Word|After], Sentence),
    word_key(Word, Key),
    stem(Key, Stem).

print_use(Before, Word, After) :-
    word_line(Word, Line),
    maplist(word_text, Before, Left),
    maplist(word_text, [Word|After], Right),
    print_in_context(Line, Left, Right, 30).
