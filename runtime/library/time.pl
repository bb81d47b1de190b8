:- module(time, [call_with_time_limit/2]).

:- meta_predicate(call_with_time_limit(+, 0)).

%!  call_with_time_limit(+Seconds, :Goal)
%   As `once(Goal)`, but throws `time_limit_exceeded` if Goal runs longer. It does not end a wait for input.
call_with_time_limit(Seconds, Goal) :-
    must_be(number, Seconds),
    ( Seconds > 0 -> true ; throw(time_limit_exceeded) ),
    setup_call_cleanup('$push_deadline'(Seconds, Depth), once(Goal), '$pop_deadline'(Depth)).
