% What the example programs of GNU Prolog ask of the system that runs them. The harness writes count.pl.

:- include(count).

get_cpu_time(Time) :- statistics(runtime, [Time,_]).

:- initialization(q).
