/* Goals under a limit of their own.

   ?- call_with_depth_limit(true, 10, Depth).
   Depth = 1.

   A run must take the same path each time, so time is counted in steps, and in seconds slept.
*/
:- module(limits, [call_with_time_limit/2, call_with_inference_limit/3, call_with_depth_limit/3, '$asleep'/2]).

:- meta_predicate
    call_with_time_limit(?, 0), call_with_inference_limit(0, ?, ?), call_with_depth_limit(0, ?, ?).

% About what SWI-Prolog does.
steps_in_a_second(20000000).

call_with_inference_limit(Goal, Limit, Result) :-
    must_be(nonneg, Limit),
    Steps is min(Limit, (1 << 50) - 1),
    scryer:own_limit(Goal, Steps, Result).

call_with_time_limit(Time, Goal) :-
    Seconds is min(Time, 10000000),
    (   Seconds > 0 -> true ; throw(time_limit_exceeded) ),
    steps_in_a_second(Rate),
    Steps is ceiling(Seconds*Rate),
    alarm(Outer),
    scryer:counter(time_slept, Slept),
    Alarm is min(Outer, Slept+Seconds),
    scryer:'$store_backtrackable_global_var'(alarm_time, Alarm),
    scryer:own_limit((Goal -> true), Steps, Result),
    scryer:'$store_backtrackable_global_var'(alarm_time, Outer),
    (   Result == inference_limit_exceeded -> throw(time_limit_exceeded) ; true ).

alarm(Alarm) :- ( scryer:'$fetch_global_var'(alarm_time, Set) -> Alarm = Set ; Alarm = inf ).

% '$asleep'(+Seconds, -Allowed): counts a sleep, of which only so much comes before the alarm.
'$asleep'(Seconds, Allowed) :-
    alarm(Alarm),
    scryer:counter(time_slept, Before),
    (   Alarm == inf -> Allowed = Seconds
    ;   Allowed is min(Seconds, Alarm-Before), Slept is Before+Allowed, scryer:set_global(time_slept, Slept)
    ).

call_with_depth_limit(Goal, Limit, Result) :-
    must_be(integer, Limit),
    (   mentions(depth_limit) -> scryer:depth_limited(Goal, Limit, Result)
    ;   Culprit = call_with_depth_limit/3,
        '$hosted'('$unsupported'(Culprit)),
        throw(error(permission_error(call, unsupported_predicate, Culprit),
                    context(Culprit, 'cutset counts depth only where the source or the query names this predicate')))
    ).
