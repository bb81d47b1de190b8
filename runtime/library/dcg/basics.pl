:- module(dcg_basics,
          [ alpha_to_lower//1, atom//1, blank//0, blanks//0, blanks_to_nl//0, csym//1, csymf//1, digit//1,
            digits//1, eol//0, eos//0, float//1, integer//1, nonblank//1, nonblanks//1, number//1,
            prolog_var_name//1, remainder//1, string//1, string_without//2, white//0, whites//0, xdigit//1,
            xdigits//1, xinteger//1
          ]).

%!  string(-Codes)//
%   Any codes, the fewest first.
string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

%!  string_without(+Stops, -Codes)//
%   All the codes up to the first that is in Stops, a list of codes or a string.
string_without(Stops, Codes) -->
    { string(Stops) -> string_codes(Stops, List) ; List = Stops },
    codes_without(List, Codes).

codes_without(Stops, Codes) -->
    (   [Code], { \+ memberchk(Code, Stops) }
    ->  { Codes = [Code|Rest] }, codes_without(Stops, Rest)
    ;   { Codes = [] }
    ).

%!  remainder(-Codes)//
%   All the codes that are left.
remainder(Codes, Codes, []).

%!  eos//
%   The end of the input.
eos([], []).

%!  eol//
%   A line ending, or the end of the input.
eol --> ( [0'\n] -> [] ; [0'\r, 0'\n] -> [] ; eos ).

typed(Type, Code) --> [Code], { nonvar(Code), code_type(Code, Type) }.

all_typed(Type, Codes) -->
    ( typed(Type, Code) -> { Codes = [Code|Rest] }, all_typed(Type, Rest) ; { Codes = [] } ).

%!  blank//
%   One layout character.
blank --> typed(space, _).

%!  blanks//
%   All the layout that follows, if any.
blanks --> ( blank -> blanks ; [] ).

%!  blanks_to_nl//
%   Layout up to and including a newline, or up to the end of the input.
blanks_to_nl --> ( [0'\n] -> [] ; blank -> blanks_to_nl ; eos ).

%!  white//
%   One space or tab.
white --> typed(white, _).

%!  whites//
%   All the spaces and tabs that follow, if any.
whites --> ( white -> whites ; [] ).

%!  nonblank(-Code)//
%   One visible character.
nonblank(Code) --> typed(graph, Code).

%!  nonblanks(-Codes)//
%   All the visible characters that follow, if any.
nonblanks(Codes) --> all_typed(graph, Codes).

%!  csym(?Code)//
%   A letter, a digit or an underscore.
csym(Code) --> typed(csym, Code).

%!  csymf(?Code)//
%   A letter or an underscore.
csymf(Code) --> typed(csymf, Code).

%!  alpha_to_lower(?Lower)//
%   A letter, a digit or an underscore, whose lower case is Lower.
alpha_to_lower(Lower) -->
    [Code],
    {   var(Code)
    ->  Code = Lower
    ;   code_type(Code, csym), char_code(Char, Code), downcase_atom(Char, Small), atom_codes(Small, [Lower|_])
    }.

%!  prolog_var_name(-Name)//
%   The name of a Prolog variable, as an atom.
prolog_var_name(Name) -->
    ( [0'_] -> { First = 0'_ } ; typed(upper, First) ),
    all_typed(csym, Rest),
    { atom_codes(Name, [First|Rest]) }.

%!  digit(?Code)//
%   One decimal digit.
digit(Code) --> [Code], { code_type(Code, digit) }.

%!  digits(?Codes)//
%   All the decimal digits that follow, if any.
digits([Code|Codes]) --> digit(Code), !, digits(Codes).
digits([]) --> [].

%!  integer(?Integer)//
%   A decimal integer, with an optional sign. Writes Integer if it is bound.
integer(Integer) --> { integer(Integer) }, !, atom(Integer).
integer(Integer) --> sign(Codes, Digits), some_digits(Digits, []), { number_codes(Integer, Codes) }.

%!  number(?Number)//
%   A decimal integer or float, with an optional sign. Writes Number if it is bound.
number(Number) --> { nonvar(Number) }, !, atom(Number).
number(Number) -->
    sign(Codes, Whole),
    some_digits(Whole, Tail),
    ( [0'.], some_digits(Fraction, Exponent) -> { Tail = [0'.|Fraction] } ; [] ),
    (   ( [0'e] ; [0'E] ), sign(Power, Digits), some_digits(Digits, [])
    ->  { var(Tail) -> Tail = [0'., 0'0, 0'e|Power] ; Exponent = [0'e|Power] }
    ;   { var(Tail) -> Tail = [] ; Exponent = [] }
    ),
    { number_codes(Number, Codes) }.

%!  float(?Float)//
%   As number//1, for a float.
float(Float) --> { float(Float) }, !, atom(Float).
float(Float) --> number(Float), { float(Float) }.

sign(Codes, Tail) --> ( [0'-] -> { Codes = [0'-|Tail] } ; [0'+] -> { Codes = Tail } ; { Codes = Tail } ).

some_digits([Code|Codes], Tail) --> digit(Code), !, ( some_digits(Codes, Tail) -> [] ; { Codes = Tail } ).

%!  xdigit(-Weight)//
%   One hexadecimal digit, as its value.
xdigit(Weight) --> typed(xdigit(Weight), _).

%!  xdigits(-Weights)//
%   All the hexadecimal digits that follow, if any, as their values.
xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

%!  xinteger(?Integer)//
%   A hexadecimal integer with no sign. Writes Integer if it is bound.
xinteger(Integer) --> { integer(Integer) }, !, { format(atom(Text), '~16r', [Integer]) }, atom(Text).
xinteger(Integer) --> xdigit(First), xdigits(Weights), { foldl(shift_in, Weights, First, Integer) }.

shift_in(Weight, Before, After) :- After is Before * 16 + Weight.

%!  atom(+Atomic)//
%   The characters of Atomic.
atom(Atomic, List, Rest) :- nonvar(Atomic), atom_codes(Atomic, Codes), append(Codes, Rest, List).
