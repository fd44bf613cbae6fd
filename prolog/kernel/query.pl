/* Running one query for the parent: within its limit, and saying how it ended. */

obey(restore(State)) :- restore_state(State).
obey(forget_links) :- retractall(link(_, _, _)), retractall(closure_link(_, _, _, _)).
obey(given(Value, Value, Command)) :- obey(Command).
obey(run(Code, Goal, Plan, Limit)) :-
    forget_tables,
    set_global(losses_met, []),
    set_global(unasked, 0),
    unify_as_flagged,
    '$inference_count'(Before),
    catch(user:within(Limit, planned(Plan, answers(Code, Goal))), Ball, true),
    '$inference_count'(After),
    Steps is After - Before,
    '$set_nsto_as_unify',
    ( '$fetch_global_var'(sifter_name, levels) -> clock(27) ; true ),
    '$flush_output'(user_error),
    ending(Ball, Ending),
    current_state(State),
    tell(ended(Ending, Steps, State)).

% Every run ends by throwing. A program cannot catch the balls of stop/1.
stop(Ending) :- throw('$stop'(Ending)).

% The flag is kept as a global variable, so that it is part of the state.
unify_as_flagged :-
    (   global('$occurs_check', Slot), '$fetch_global_var'(Slot, value(true))
    ->  '$set_sto_as_unify'
    ;   '$set_nsto_as_unify'
    ).

% incomplete(+Number): a predicate is called that lost a clause to this error.
incomplete(Number) :-
    '$fetch_global_var'(losses_met, Met),
    (   lists:member(Number, Met) -> true
    ;   set_global(losses_met, [Number|Met]), ask(incomplete(Number), _)
    ).
