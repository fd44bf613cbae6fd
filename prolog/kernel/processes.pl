/* Goals that wait, and the history of one call that runs beside them.

   A goal that waits has an owner, which is taken when it is suspended. What that is depends on the run:

       plain       nothing
       traced      the place on the path of events, so that the parent can hang the woken goal under
                   the call that suspended it
       followed    whether the goal is part of the subject: own, or other

   follow(process(Subject, Moment)) keeps the history of one call. Calls and wakings are counted
   together, as ticks. Subject is the call's tick. Moment is the tick at which the history is sent and
   the run ends, or else answer(N).

   A history is a copy of the goal, and a list of equations on the variables of that copy, the latest
   first. Each says who made those bindings: own(Variables, Values) or other(Variables, Values).
*/

suspended(Owner) :-
    '$fetch_global_var'(waking_mode, How),
    (   How == traced -> event(35), '$fetch_global_var'(path, Owner)
    ;   How == followed -> '$fetch_global_var'(running, Owner)
    ;   Owner = none
    ).

woken(Owner, Goal, Module) :-
    '$fetch_global_var'(waking_mode, How),
    (   How == traced
    ->  ( integer(Owner) -> Event is 39 + 4 * Owner ; Event = 39 ),
        event(Event), call_goal(Goal, Module), event(31)
    ;   How == followed
    ->  next_tick(Tick), at_moment(Tick), run_as(Owner, call_goal(Goal, Module))
    ;   call_goal(Goal, Module)
    ).

start_following(Subject, Moment) :-
    set_global(waking_mode, followed),
    set_global(process_clock, 0),
    set_global(followed, Subject-Moment),
    '$store_backtrackable_global_var'(running, other),
    '$store_backtrackable_global_var'(history, none),
    record_with(followed).

followed(_, Goal, Code, _, _) :-
    next_tick(Tick),
    (   '$fetch_global_var'(followed, Tick-_)
    ->  variables_of(Goal, Open),
        plain_copy(Goal-Open, Copy-Shadows),
        current_state(State),
        '$store_backtrackable_global_var'(history, history(Copy, State, [], Open, Shadows)),
        at_moment(Tick),
        run_as(own, Code)
    ;   at_moment(Tick),
        run_code(Code)
    ).

next_tick(Tick) :- counter(process_clock, Tick), Next is Tick + 1, set_global(process_clock, Next).

run_as(Owner, Code) :-
    '$fetch_global_var'(running, Before),
    (   Before == Owner
    ->  run_code(Code)
    ;   hand_over(Owner), run_code(Code), hand_over(Before)
    ).

% hand_over(+Next): Next runs from now on. The bindings since the last hand-over are credited to
% whoever was running.
hand_over(Next) :-
    '$fetch_global_var'(running, Owner),
    '$store_backtrackable_global_var'(running, Next),
    (   '$fetch_global_var'(history, history(Copy, State, Steps, Open, Shadows)),
        variables_of(Open, Still),
        Still \== Open
    ->  plain_copy(Open-Still, Values-Later),
        Step =.. [Owner, Shadows, Values],
        '$store_backtrackable_global_var'(history, history(Copy, State, [Step|Steps], Still, Later))
    ;   true
    ).

at_moment(Now) :-
    (   '$fetch_global_var'(followed, _-Now)
    ->  hand_over(other),
        '$fetch_global_var'(history, history(Copy, State, Steps, _, _)),
        ( extent(Copy-Steps, Extent), ( Extent == cyclic ; Extent == vast ) -> true ; ask(history(Copy, Steps, State), _) ),
        stop(stopped)
    ;   true
    ).

% A history can also end at an answer of the query, or of the call in focus.
answer_reached :-
    (   '$fetch_global_var'(waking_mode, followed), '$fetch_global_var'(followed, Subject-answer(Count))
    ->  at_moment(answer(0)),
        Fewer is Count - 1,
        set_global(followed, Subject-answer(Fewer))
    ;   true
    ).
