:- module(gnu,
          [ g_assign/2, g_assignb/2, g_link/2, g_read/2, g_inc/1, g_inc/2, g_dec/1, g_dec/2, for/3, call_det/2,
            number_atom/2, lower_upper/2, write_to_atom/2, writeq_to_atom/2, format_to_atom/3, read_from_atom/2,
            argument_list/1, argument_counter/1, argument_value/2, environ/2, file_exists/1,
            cpu_time/1, user_time/1, real_time/1, randomize/0, set_seed/1
          ]).

:- meta_predicate(call_det(0, ?)).

%!  g_assign(+Name, @Value)
%   GNU Prolog's `nb_setval/2`. There are no global arrays.
g_assign(Name, Value) :- no_array(Value), nb_setval(Name, Value).

%!  g_assignb(+Name, @Value)
%   As `b_setval/2`, for a copy of Value.
g_assignb(Name, Value) :- copy_term(Value, Copy), g_link(Name, Copy).

%!  g_link(+Name, ?Value)
%   GNU Prolog's `b_setval/2`.
g_link(Name, Value) :- no_array(Value), b_setval(Name, Value).

no_array(Value) :-
    (   compound(Value), functor(Value, Name, _), memberchk(Name, [g_array, g_array_auto, g_array_extend])
    ->  permission_error(create, global_array, Value)
    ;   true
    ).

%!  g_read(+Name, ?Value)
%   Value is that of the global variable Name, or 0 if it has none.
g_read(Name, Value) :- must_be(atom, Name), ( nb_current(Name, Found) -> Value = Found ; Value = 0 ).

%!  g_inc(+Name)
%!  g_inc(+Name, ?New)
%   Adds 1 to a global variable.
g_inc(Name) :- add(Name, 1, _).

g_inc(Name, New) :- add(Name, 1, New).

%!  g_dec(+Name)
%!  g_dec(+Name, ?New)
%   Takes 1 from a global variable.
g_dec(Name) :- add(Name, -1, _).

g_dec(Name, New) :- add(Name, -1, New).

add(Name, Change, New) :- g_read(Name, Old), plus(Old, Change, Sum), nb_setval(Name, Sum), New = Sum.

%!  for(?Integer, +Low, +High)
%   The same as `between(Low, High, Integer)`.
for(Integer, Low, High) :- between(Low, High, Integer).

%!  call_det(:Goal, ?Deterministic)
%   Calls Goal. Deterministic is `true` for an answer that leaves no choice, and otherwise `false`.
call_det(Goal, Deterministic) :-
    call_cleanup(Goal, Finished = true),
    ( Finished == true -> Deterministic = true ; Deterministic = false ).

%!  number_atom(?Number, ?Atom)
%   As `number_codes/2`, for an atom.
number_atom(Number, Atom) :-
    (   var(Atom)
    ->  number_codes(Number, Codes), atom_codes(Atom, Codes)
    ;   atom_codes(Atom, Codes), number_codes(Number, Codes)
    ).

%!  lower_upper(?Lower, ?Upper)
%   Lower and Upper are the two cases of a character, or the same character if it has one case.
lower_upper(Lower, Upper) :-
    (   var(Lower)
    ->  must_be(char, Upper), downcase_atom(Upper, Lower)
    ;   must_be(char, Lower), upcase_atom(Lower, Upper)
    ).

%!  write_to_atom(?Atom, @Term)
%!  writeq_to_atom(?Atom, @Term)
%!  format_to_atom(?Atom, +Format, @Arguments)
%   Atom is what `write/1`, `writeq/1` or `format/2` would write.
write_to_atom(Atom, Term) :- format(atom(Atom), '~w', [Term]).

writeq_to_atom(Atom, Term) :- format(atom(Atom), '~q', [Term]).

format_to_atom(Atom, Format, Arguments) :- format(atom(Atom), Format, Arguments).

%!  read_from_atom(+Atom, ?Term)
%   Atom reads as Term.
read_from_atom(Atom, Term) :- read_term_from_atom(Atom, Term, []).

%!  argument_list(?Arguments)
%   Arguments are those of the command line, without the program's name.
argument_list(Arguments) :- current_prolog_flag(argv, [_|Arguments]).

%!  argument_counter(?Count)
%   Count is the number of arguments, with the program's name.
argument_counter(Count) :- current_prolog_flag(argv, Words), length(Words, Count).

%!  argument_value(+Index, ?Argument)
%   Argument number Index, where 0 is the program's name.
argument_value(Index, Argument) :- current_prolog_flag(argv, Words), nth0(Index, Words, Argument).

%!  environ(+Name, ?Value)
%   The same as `getenv/2`.
environ(Name, Value) :- getenv(Name, Value).

%!  file_exists(+File)
%   File exists, as a file or a directory.
file_exists(File) :- access_file(File, exist).

%!  cpu_time(?Milliseconds)
%!  user_time(?Milliseconds)
%!  real_time(?Milliseconds)
%   The total that `statistics/2` gives for this key.
cpu_time(Milliseconds) :- statistics(cpu_time, [Milliseconds, _]).

user_time(Milliseconds) :- statistics(user_time, [Milliseconds, _]).

real_time(Milliseconds) :- statistics(real_time, [Milliseconds, _]).

%!  randomize
%   Restarts the random numbers from a seed that differs in each run.
randomize :- set_random(seed(random)).

%!  set_seed(+Seed)
%   Restarts the random numbers from an integer.
set_seed(Seed) :- set_random(seed(Seed)).
