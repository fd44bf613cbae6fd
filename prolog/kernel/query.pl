/* Running one query for the parent: its answers one by one, and how it ended. */

obey(restore(State)) :- restore_state(State).
obey(forget_links) :- retractall(link(_, _, _)), retractall(closure_link(_, _, _, _)).
obey(run(Code, Goal, Plan, Limit)) :-
    forget_tables,
    set_global(losses, []),
    set_global(unasked, 0),
    unify_as_flagged,
    '$inference_count'(Before),
    catch(user:within(Limit, planned(Plan, answers(Code, Goal))), Ball, true),
    '$inference_count'(After),
    Steps is After - Before,
    '$set_nsto_as_unify',
    ( '$fetch_global_var'(sifter, levels) -> clock(27) ; true ),
    '$flush_output'(user_error),
    ending(Ball, Ending),
    current_state(State),
    tell(ended(Ending, Steps, State)).

% Every run ends by throwing. A program cannot catch the balls of stop/1.
stop(Ending) :- throw('$stop'(Ending)).

ending('$stop'(Ending), Ending) :- !.
ending(Ball, raised(Ball)).

% The flag is kept as a global variable, so that it is part of the state.
unify_as_flagged :-
    (   global('$occurs_check', Slot), '$fetch_global_var'(Slot, value(true))
    ->  '$set_sto_as_unify'
    ;   '$set_nsto_as_unify'
    ).

% incomplete(+Number): a predicate is called that lost a clause to this error.
incomplete(Number) :-
    '$fetch_global_var'(losses, Met),
    (   lists:member(Number, Met) -> true
    ;   set_global(losses, [Number|Met]), ask(incomplete(Number), _)
    ).

% Waiting for a reply costs far more than most answers do. So after the reply unasked(Count), the
% next Count answers are sent without waiting.
answers(Code, Goal) :-
    '$get_b_value'(Before),
    run_code(Code),
    '$get_b_value'(After),
    answered,
    snapshot(Goal, Snapshot),
    ( Before == After -> Alternatives = none ; Alternatives = some ),
    '$fetch_global_var'(unasked, Count),
    (   Count == 0
    ->  ask(answer(Snapshot, Alternatives), Wish),
        ( Wish = unasked(More) -> set_global(unasked, More) ; true )
    ;   Fewer is Count - 1, set_global(unasked, Fewer), tell(answer(Snapshot, Alternatives))
    ),
    Wish == stop,
    stop(stopped).
answers(_, _) :- stop(exhausted).

% snapshot(+Goal, -Snapshot): Goal as it stands, with its pending constraints.
snapshot(Goal, Snapshot) :-
    extent(Goal, Extent),
    (   Extent == cyclic
    ->  Snapshot = cyclic(Goal)
    ;   Extent == vast
    ->  abridged(Goal, 5, Top), Snapshot = abridged(Top)
    ;   '$term_attributed_variables'(Goal, [])
    ->  Snapshot = goal(Goal, [])
    ;   copy_with_goals(Goal, Copy, Constraints),
        Snapshot = goal(Copy, Constraints)
    ).

% snapshot(+Goal, +Others, -Snapshot): the same, for the parent to leave out the constraints on Others.
snapshot(Goal, Others, Snapshot) :-
    snapshot(Goal, Whole),
    (   Others \== [], Whole = goal(_, _)
    ->  copy_with_goals(Goal-Others, Copy-Outside, Constraints), Snapshot = own(Copy, Constraints, Outside)
    ;   Snapshot = Whole
    ).

% outsiders(+Goal, -Variables): those that are not in Goal, and share a constraint with one that is.
outsiders(Goal, Variables) :-
    '$term_attributed_variables'(Goal, Constrained),
    (   Constrained == []
    ->  Variables = []
    ;   attributes(Constrained, Attributes),
        variables_of(Goal, Own),
        variables_of(Own-Attributes, All),
        lists:append(Own, Variables, All)
    ).

attributes([], []).
attributes([Variable|Variables], [Own|Others]) :- '$get_attr_list'(Variable, Own), attributes(Variables, Others).
