% Atoms and text: joining, splitting, searching, and converting to and from lists and numbers.

:- include('../repeat.pl').

repetitions(4).

benchmark(Total) :- words(2000, 0, Total).

words(0, Total, Total) :- !.
words(N, Total0, Total) :-
    number_codes(N, Digits),
    atom_codes(Suffix, Digits),
    atom_concat(abracadabra_, Suffix, Word),
    atom_length(Word, Length),
    atom_chars(Word, Chars),
    reverse(Chars, Backwards),
    atom_chars(Mirror, Backwards),
    findall(At, sub_atom(Mirror, At, _, _, arb), Places),
    length(Places, Found),
    atom_concat(abracadabra_, Tail, Word),
    atom_codes(Tail, Codes),
    number_codes(Number, Codes),
    sub_atom(Word, 4, 1, _, Letter),
    char_code(Letter, Code),
    Total1 is Total0 + Length + Found + Number + Code,
    Left is N - 1,
    words(Left, Total1, Total).
