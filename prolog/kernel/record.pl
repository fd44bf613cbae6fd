/* The recorder.

   In a recorded run, every call to a predicate of the program goes through

       record(Site, Goal, Code, Clause, Native)

   Code proves Goal, and binds Clause to a number for the clause that it used.
   Native proves it with no recording, or is none. Site is a number for the place
   of the call. From the stream of calls and exits the parent builds the proof
   tree of any answer, and the tree of calls behind any failure, error or loop.

   The stream holds numbers only. To see a goal, the parent runs the query again
   and has the recorder watch for the call with that serial number.

   A plan says what a run is for:

       plain                 record nothing
       trace                 send the stream
       trace_errors          the same, and say which call an error came from
       trace_calls           the same with no exits, so that a last call stays one
       trace_showing(Count)  the same as trace, and show some calls with their first answers
       watch(Calls)          show these calls and their answers
       watch_ends(Calls)     show them, and say which are run to their end
       list                  show call 0 and all its answers, and wait for no reply
       ports(Calls)          show these calls at each of their ports
       inspect(N, Clauses)   step through the clauses for call N
       process(Call, Moment) show what a call read and wrote: see processes.pl
       within(N, Plan)       go to call N, make that the query, and follow Plan
       own(Plan)             show no constraint that a call only shares with others
       until(Count, Plan)    end such a query at its answer of this number
       grain(Grain, Plan)    follow Plan for some of the calls only: see grain.pl

   Each of Calls is a fact awaited(Number, Next, Need). Next is the number of the
   one after it, or none. Need is needed, or optional if it is shown only when small.
*/

planned(Plan, Code) :-
    set_global(sifter_name, none),
    set_global(answers_wanted, 0),
    set_global(waking_mode, plain),
    set_global(constraints_shown, all),
    follow(Plan),
    run_code(Code).

follow(plain) :- set_global(sifter_name, none), record_with(unrecorded).
follow(trace) :- start_trace(traced).
follow(trace_errors) :- start_trace(traced_with_errors).
follow(trace_calls) :- start_trace(traced_calls).
follow(trace_showing(Count)) :-
    set_global(next_serial, left(0)), set_global(all_shown_until, Count), set_global(exits_shown, []),
    set_global(sites_shown, 0), set_global(stub_sites_shown, 0),
    start_trace(traced_showing).
follow(watch(Calls)) :- await_each(Calls, watch).
follow(list) :- await(0, list).
follow(watch_ends(Calls)) :- await_each(Calls, watch_ends).
follow(ports(Calls)) :- await_each(Calls, ports).
follow(inspect(Number, Clauses)) :- await(Number, inspect(Clauses)).
follow(within(Number, Plan)) :- await(Number, within(Plan)).
follow(process(Subject, Moment)) :- start_following(Subject, Moment).
follow(own(Plan)) :- set_global(constraints_shown, own), follow(Plan).
follow(until(Count, Plan)) :- set_global(answers_wanted, Count), follow(Plan).
follow(grain(Grain, Plan)) :- start_sifting(Grain), follow(Plan).

% The recorder is chosen by redefining record/5, so that no call has to test which one is in use.
record_with(Recorder) :-
    '$fetch_global_var'(sifter_name, Sifter),
    (   Sifter == none
    ->  hand_on(record, Recorder)
    ;   hand_on(record, Sifter), hand_on(pass, Recorder)
    ),
    (   ( Recorder == counted ; Recorder == followed ; Recorder == unrecorded ; Sifter == hops )
    ->  load_unit(predicate([note(_)])), set_global(is_clocked, no)
    ;   load_unit(predicate([(note(Event) :- event(Event))])), set_global(is_clocked, yes)
    ).

hand_on(From, To) :-
    Head =.. [From, Site, Goal, Code, Clause, Native],
    Body =.. [To, Site, Goal, Code, Clause, Native],
    load_unit(predicate([(Head :- Body)])).

unrecorded(_, _, Code, _, Native) :- natively(Native, Code).

natively(Native, Code) :-
    ( Native == none -> '$module_call'(user, Code) ; '$module_call'(user, Native) ).


% Tracing

start_trace(Recorder) :- set_global(waking_mode, traced), '$store_backtrackable_global_var'(path, 0), record_with(Recorder).

traced(Site, _, Code, Clause, _) :-
    event(Site),
    '$module_call'(user, Code),
    event(Clause).

traced_with_errors(Site, _, Code, Clause, _) :-
    event(Site),
    catch(user:Code, Ball, user:passing(Ball)),
    event(Clause).

traced_calls(Site, _, Code, _, _) :- event(Site), '$module_call'(user, Code).

% The calls that a dialogue is likeliest to ask about are shown as they pass, which saves a run: the first
% few, the first from each site, and the first stub from each site.
traced_showing(Site, Goal, Code, Clause, Native) :-
    '$fetch_global_var'(next_serial, left(Number)),
    Next is Number + 1,
    '$store_global_var'(next_serial, left(Next)),
    event(Site),
    (   is_shown_ahead(Number, Site, Native), is_small(Goal)
    ->  show(call, Number, Goal), run_code(Code), event(Clause), show_first_exit(Number, Goal)
    ;   '$module_call'(user, Code), event(Clause)
    ).

% A set of sites is the bits of a small integer. Where two share a bit, the second is fetched on demand.
is_shown_ahead(Number, Site, Native) :-
    Bit is 1 << ((Site >> 2) mod 53),
    (   '$fetch_global_var'(all_shown_until, Count), Number < Count
    ->  true
    ;   Native = folded(_, _)
    ->  '$fetch_global_var'(stub_sites_shown, Old), Old /\ Bit =:= 0,
        New is Old \/ Bit, set_global(stub_sites_shown, New)
    ;   '$fetch_global_var'(sites_shown, Old), Old /\ Bit =:= 0,
        New is Old \/ Bit, set_global(sites_shown, New)
    ).

show_first_exit(Number, Goal) :-
    '$fetch_global_var'(exits_shown, Numbers),
    (   lists:memberchk(Number, Numbers)
    ->  true
    ;   set_global(exits_shown, [Number|Numbers]),
        ( is_small(Goal) -> show(exit, Number, Goal) ; true )
    ).

passing(Ball) :- event(3), raise(Ball).

answered :- note(7), answer_reached.


% Watching

await_each([First|Rest], Action) :-
    load_unit(predicate([First|Rest])),
    First = awaited(Number, _, _),
    await(Number, Action).

await(Number, Action) :-
    '$store_global_var'(countdown, left(Number)),
    '$store_global_var'(next_call, next(Number, Action)),
    record_with(counted).

counted(Site, Goal, Code, Clause, Native) :-
    '$fetch_global_var'(countdown, left(Count)),
    Left is Count - 1,
    '$store_global_var'(countdown, left(Left)),
    (   Count == 0
    ->  '$fetch_global_var'(next_call, next(Number, Action)),
        arrive(Action, Number, Goal, Code, record(Site, Goal, Code, Clause, Native))
    ;   '$module_call'(user, Code)
    ).

arrive(watch, Number, Goal, Code, _) :-
    await_next(Number, watch, Need),
    ( is_left_out(Need, Number, Goal) -> '$module_call'(user, Code) ; watched(Number, Goal, Code) ).
arrive(list, _, Goal, Code, _) :-
    show(call, 0, Goal),
    run_code(Code),
    \+ \+ ( snapshot(Goal, Snapshot), tell(listed(Snapshot)) ).
arrive(watch_ends, Number, Goal, Code, _) :-
    await_next(Number, watch_ends, Need),
    (   is_left_out(Need, Number, Goal)
    ->  '$module_call'(user, Code)
    ;   ( watched(Number, Goal, Code) ; ask(failing(Number), _), fail )
    ).
arrive(ports, Number, Goal, Code, _) :-
    await_next(Number, ports, _),
    ported(Number, Goal, Code).
arrive(within(Plan), _, _, _, Sifted) :-
    forget_tables,
    tell(arrived),
    ( '$fetch_global_var'(sifter_name, hops) -> load_sampling_code([]) ; true ),
    set_global(sifter_name, none),
    follow(Plan),
    unsifted(Sifted, Call),
    exhaust(Call).
arrive(inspect(Clauses), _, Goal, _, _) :-
    follow(plain),
    exhaust(inspect(Clauses, Goal)).

is_left_out(optional, Number, Goal) :- \+ is_small(Goal), ask(too_large(Number), _).

await_next(Number, Action, Need) :-
    awaited(Number, Next, Need),
    !,
    (   Next == none
    ->  true
    ;   Gap is Next - Number - 1,
        '$store_global_var'(countdown, left(Gap)),
        '$store_global_var'(next_call, next(Next, Action))
    ).

% The parent may reply that the first Count answers need not be reported. They are then counted in a
% cell.
watched(Number, Goal, Code) :-
    ( '$fetch_global_var'(constraints_shown, own) -> outsiders(Goal, Others) ; Others = [] ),
    show(call, Number, Goal, Others, Reply),
    (   Reply = after(Count, Slot)
    ->  cell_at(0'&, Slot, Cell), set_cell(Cell, Count),
        run_code(Code),
        cell_value(Cell, Left),
        ( Left > 0 -> Fewer is Left - 1, set_cell(Cell, Fewer) ; exiting(Number, Goal, Others) )
    ;   run_code(Code), exiting(Number, Goal, Others)
    ).

exiting(Number, Goal, Others) :-
    ask(exiting(Number), Wanted),
    (   Wanted == if_small, \+ is_small(Goal)
    ->  ask(too_large(Number), _)
    ;   ( Wanted == yes ; Wanted == if_small )
    ->  show(exit, Number, Goal, Others, _)
    ;   true
    ).

% The run ends with this call, even if its callers would catch what it throws.
exhaust(Code) :-
    catch(user:every_answer(Code), Ball, true),
    ( var(Ball) -> stop(exhausted) ; ending(Ball, Ending), stop(Ending) ).

every_answer(Code) :-
    run_code(Code),
    answer_reached,
    counter(answers_wanted, Count),
    Left is Count - 1,
    set_global(answers_wanted, Left),
    Left =:= 0,
    stop(stopped).
every_answer(_).

show(Port, Number, Goal) :- show(Port, Number, Goal, [], _).

show(Port, Number, Goal, Others, Reply) :-
    snapshot(Goal, Others, Snapshot),
    current_state(State),
    ask(seen(Port, Number, Snapshot, State), Reply).
