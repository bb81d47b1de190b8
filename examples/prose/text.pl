:- module(text, [read_paragraphs/2, word_key/2, word_line/2, word_text/2]).

% Splits a file into paragraphs, which are lists of sentences, which are lists of words.

:- use_module(library(apply)).
:- use_module(library(dcg/basics)).
:- use_module(library(lists)).
:- use_module(library(readutil)).

%!  word_key(+Word, -Key)
%   Key is Word in lower case, without the punctuation around it.
word_key(word(Key, _, _), Key).

%!  word_text(+Word, -Text)
%   Text is Word as it was written.
word_text(word(_, Text, _), Text).

%!  word_line(+Word, -Line)
word_line(word(_, _, Line), Line).

%!  read_paragraphs(+File, -Paragraphs)
read_paragraphs(File, Paragraphs) :-
    setup_call_cleanup(open(File, read, Stream, [encoding(utf8)]), read_lines(Stream, 1, Lines), close(Stream)),
    phrase(paragraphs(Paragraphs), Lines).

% Each line becomes the list of its words.
read_lines(Stream, Number, Lines) :-
    read_line_to_codes(Stream, Codes),
    (   Codes == end_of_file
    ->  Lines = []
    ;   phrase(pieces(Pieces), Codes),
        convlist(word(Number), Pieces, Words),
        Lines = [Words|Rest],
        Next is Number + 1,
        read_lines(Stream, Next, Rest)
    ).

pieces([[Code|Codes]|Pieces]) --> blanks, nonblanks([Code|Codes]), !, pieces(Pieces).
pieces([]) --> blanks.

% Fails for a piece that is all punctuation.
word(Line, Codes, word(Key, Text, Line)) :-
    phrase(( punctuation, core(Core), punctuation ), Codes),
    !,
    atom_codes(Text, Codes),
    atom_codes(Bare, Core),
    downcase_atom(Bare, Key).

punctuation --> [Code], { \+ code_type(Code, alnum) }, !, punctuation.
punctuation --> [].

core([Code|Codes]) --> [Code], string(Codes).

paragraphs(Paragraphs) --> [[]], !, paragraphs(Paragraphs).
paragraphs([Sentences|Paragraphs]) -->
    filled_lines(Words),
    { Words \== [] },
    !,
    { phrase(sentences(Sentences), Words) },
    paragraphs(Paragraphs).
paragraphs([]) --> [].

filled_lines(Words) --> [[Word|Others]], !, { append([Word|Others], Rest, Words) }, filled_lines(Rest).
filled_lines([]) --> [].

sentences([Sentence|Sentences]) --> sentence(Sentence), !, sentences(Sentences).
sentences([]) --> [].

sentence([Word|Words]) --> [Word], ( ( { ends_sentence(Word) } ; eos ) -> { Words = [] } ; sentence(Words) ).

ends_sentence(word(Key, Text, _)) :-
    sub_atom(Text, _, 1, 0, Last),
    memberchk(Last, ['.', !, ?]),
    \+ abbreviation(Key).

abbreviation('e.g').
abbreviation('i.e').
abbreviation(dr).
abbreviation(vs).
