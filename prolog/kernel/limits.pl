/* Limits on steps and on depth: the run's own, and those that the program sets.

   Scryer stops counting for good once one of its nested limits has struck. So it is
   given one limit at a time, the nearest. The global variable `open_limits` has the open
   ones, innermost first, each as limit(Block, Deadline, Lifted): Block is where the
   nearest of that limit and the outer ones jumps to, Deadline is the step at which it
   does, and Lifted is how much findall/3 had stored.
*/

within(Steps, Code) :-
    set_global(open_limits, []),
    '$store_global_var'(program_threw, 0),
    limited(Code, Steps, Result),
    Result == inference_limit_exceeded,
    stop(steps).

% own_limit(+Goal, +Steps, -Result): call_with_inference_limit/3. Recording takes
% steps, so the parent lifts a limit that the first run stayed within.
own_limit(Goal, Steps, Result) :-
    ask(limit_begins, Reply),
    ( Reply = holds(Number) -> Allowed = Steps ; Reply = lifted(Number), Allowed is (1 << 50) - 1 ),
    limited(call_goal(Goal, user), Allowed, Found),
    ( Found == inference_limit_exceeded -> tell(limit_strikes(Number)) ; true ),
    Result = Found.

% limited(+Code, +Steps, -Result): each answer of Code may take so many steps.
limited(Code, Steps, Result) :-
    '$get_current_block'(Outer),
    '$fetch_global_var'(open_limits, Open),
    '$skip_max_list'(Level, _, Open, _),
    counter(table_depth, Tables),
    under_limit(Code, Steps, Result, Outer, Level, Tables).

under_limit(Code, Steps, Result, Outer, Level, _) :-
    '$install_new_block'(Block),
    ( open_limit(Block, Steps) ; close_limits(Level), fail ),
    '$get_b_value'(Before),
    run_code(Code),
    '$get_b_value'(After),
    close_limits(Level),
    '$reset_block'(Outer),
    (   Before == After -> !, Result = !
    ;   Result = true
    ;   '$reset_block'(Block), open_limit(Block, Steps), fail
    ).
under_limit(_, _, inference_limit_exceeded, Outer, Level, Tables) :-
    '$reset_block'(Outer),
    (   '$inference_limit_exceeded'
    ->  '$fetch_global_var'(open_limits, Open),
        limits_from(Open, Level + 1, [limit(_, _, Lifted)|_]),
        '$truncate_lh_to'(Lifted),
        ( counter(table_depth, Tables) -> true ; forget_tables ),
        close_limits(Level)
    ;   '$get_ball'(_),
        close_limits(Level),
        '$unwind_stack'
    ).

open_limit(Block, Steps) :-
    '$fetch_global_var'(open_limits, Open),
    '$inference_count'(Now),
    '$lh_length'(Lifted),
    Deadline is Now + Steps,
    (   Open = [limit(Other, Sooner, _)|_], Sooner =< Deadline
    ->  Limit = limit(Other, Sooner, Lifted)
    ;   Limit = limit(Block, Deadline, Lifted)
    ),
    disarm,
    set_global(open_limits, [Limit|Open]),
    arm.

close_limits(Level) :-
    disarm,
    '$get_b_value'(Choice),
    '$remove_call_policy_check'(Choice),
    '$fetch_global_var'(open_limits, Open),
    limits_from(Open, Level, Outer),
    set_global(open_limits, Outer),
    arm.

limits_from(Open, Level, Outer) :-
    '$skip_max_list'(Length, _, Open, _),
    ( Length =:= Level -> Outer = Open ; Open = [_|Rest], limits_from(Rest, Level, Outer) ).

arm :-
    (   '$fetch_global_var'(open_limits, [limit(Block, Deadline, _)|_])
    ->  '$inference_count'(Now),
        Left is max(0, Deadline - Now),
        '$install_inference_counter'(Block, Left, _)
    ;   true
    ).

disarm :-
    (   '$fetch_global_var'(open_limits, [limit(Block, _, _)|_])
    ->  '$remove_inference_counter'(Block, _)
    ;   true
    ).

% unbroken(+Code): no limit strikes halfway through Code, which is short.
unbroken(Code) :-
    (   '$fetch_global_var'(open_limits, [limit(_, Deadline, _)|_]),
        '$inference_count'(Now),
        Deadline - Now < 1000
    ->  disarm, ( run_code(Code) -> arm ; arm, fail )
    ;   run_code(Code)
    ).

% outside_limits(+Code): the steps of Code, which succeeds once, count towards no limit.
outside_limits(Code) :-
    disarm,
    '$inference_count'(Before),
    run_code(Code),
    '$inference_count'(After),
    ( '$fetch_global_var'(open_limits, Open) -> true ; Open = [] ),
    postponed(Open, After - Before, Later),
    set_global(open_limits, Later),
    arm.

postponed([], _, []).
postponed([limit(Block, Deadline, Lifted)|Open], Steps, [limit(Block, Later, Lifted)|Rest]) :-
    Later is Deadline + Steps,
    postponed(Open, Steps, Rest).

% Scryer's own setup_call_cleanup/3 merely fails when a limit strikes inside it.
with_cleanup(Setup, Goal, Cleanup) :-
    '$get_b_value'(Start),
    (   '$get_b_value'(Before),
        iso_ext:setup_call_cleanup(user:call_goal(Setup, user), user:call_goal(Goal, user),
                                   user:call_goal(Cleanup, user)),
        '$get_b_value'(After),
        ( Before == After -> '$set_cp'(Start) ; true )
    ;   '$inference_limit_exceeded',
        '$unwind_stack'
    ).


% Depth. In a program that mentions call_with_depth_limit/3, each call stands
% between descend/1 and ascend/1.

descend(Outer) :-
    ( '$fetch_global_var'(call_depth, Outer) -> true ; Outer = none ),
    (   Outer = depth(Now, Limit)
    ->  Deeper is Now + 1,
        ( counter(deepest, Deepest), Deeper > Deepest -> set_global(deepest, Deeper) ; true ),
        Deeper =< Limit,
        '$store_backtrackable_global_var'(call_depth, depth(Deeper, Limit))
    ;   true
    ).

ascend(Outer) :- '$store_backtrackable_global_var'(call_depth, Outer).

depth_limited(Goal, Limit, Result) :-
    ( '$fetch_global_var'(call_depth, Outer) -> true ; Outer = none ),
    counter(deepest, Earlier),
    set_global(deepest, 1),
    '$get_b_value'(Start),
    (   Limit > 0,
        '$store_backtrackable_global_var'(call_depth, depth(0, Limit)),
        '$get_b_value'(Before),
        call_goal(Goal, user),
        '$get_b_value'(After),
        ascend(Outer),
        counter(deepest, Deepest),
        set_global(deepest, Earlier),
        (   Before == After -> '$set_cp'(Start)
        ;   true
        ;   set_global(deepest, 1), fail
        ),
        Result = Deepest
    ;   counter(deepest, Deepest),
        set_global(deepest, Earlier),
        Deepest > Limit,
        Result = depth_limit_exceeded
    ).
