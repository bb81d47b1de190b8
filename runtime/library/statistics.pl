:- module(statistics, [time/1, statistics/0]).

:- meta_predicate time(0).

%!  time(:Goal)
%   Calls Goal, and reports on standard error the time and the splits that it took to reach each answer, its
%   failure or its exception.
time(Goal) :-
    reading(Start),
    (   catch(call_cleanup(Goal, Finished = true), Ball, (report(Start), throw(Ball))),
        report(Start),
        (   Finished == true
        ->  !
        ;   true
        )
    ;   report(Start),
        fail
    ).

reading(reading(Processor, Clock, Splits)) :-
    statistics(cputime, Processor),
    get_time(Clock),
    statistics(splits, Splits).

report(reading(Processor0, Clock0, Splits0)) :-
    reading(reading(Processor1, Clock1, Splits1)),
    Processor is Processor1 - Processor0,
    Clock is Clock1 - Clock0,
    Splits is Splits1 - Splits0,
    format(user_error, '% ~D splits, ~3f CPU in ~3f seconds~n', [Splits, Processor, Clock]).

%!  statistics
%   Reports the time, the memory in use and the engine's counters on standard error.
statistics :-
    statistics(cputime, Seconds),
    statistics(memory, [Used, _]),
    current_prolog_flag(memory_limit, Limit),
    format(user_error, '% ~3f seconds of CPU~n% ~D bytes in use, of ~D~n', [Seconds, Used, Limit]),
    '$counters'(Counters),
    forall(member(Name-Count, Counters), format(user_error, '% ~D ~w~n', [Count, Name])).
