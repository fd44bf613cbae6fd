/* Which calls of a large run reach the recorder. The rest run as native code.

   A sifter is a filter that replaces record/5, and passes the chosen calls to pass/5.
   It chooses the same calls in every run, so their serial numbers stay valid.
   See src/runtime/engine/plan.rs for what each grain is for.

       levels(Depth, Room, Spare)
           Calls are recorded down to Depth, and for Room events. After that
           each is a stub: it is recorded, and nothing within it. A trace that
           takes Spare more events is given up.

       hops(Goals, Numbers, Strides, Room)
           Of the calls that match one of Goals, one is recorded after each
           stride. Those in between stay last calls, so an answer from the
           bottom does not pass them. At most Room are recorded. Numbers are
           those of the predicates, for code that goes round the sifter.

   The variable `sifter_level` counts down to the next call that is a stub or a sample.
   It is negative within a stub. (The code calls a stub a fold.)
*/

start_sifting(levels(Depth, Room, Spare)) :- sift_with(levels, Depth, Room, Spare).
start_sifting(hops(Goals, Numbers, Strides, Room)) :-
    load_sampling_code(Numbers),
    recurring(Goals, Facts),
    load_unit(predicate(Facts)),
    '$store_backtrackable_global_var'(strides, Strides),
    sift_with(hops, 0, Room, 0).

recurring([], []).
recurring([Goal|Goals], [recurs(Goal)|Facts]) :- recurring(Goals, Facts).

sift_with(Sifter, Level, Room, Spare) :-
    set_global(sifter_name, Sifter),
    set_global(room, left(Room)),
    set_global(spare_room, Spare),
    '$store_backtrackable_global_var'(sifter_level, Level).

levels(Site, Goal, Code, Clause, Native) :-
    '$fetch_global_var'(sifter_level, Level),
    (   Level < 0
    ->  natively(Native, Code)
    ;   spend(Room),
        (   Native == none
        ->  pass(Site, Goal, Code, Clause, Native)
        ;   Level > 0, Room > 0
        ->  Lower is Level - 1,
            '$store_backtrackable_global_var'(sifter_level, Lower),
            pass(Site, Goal, Code, Clause, Native)
        ;   clock(11), folded(Site, Goal, Code, Clause, Native), clock(15)
        ),
        '$store_backtrackable_global_var'(sifter_level, Level),
        spend(_)
    ).

hops(Site, Goal, Code, Clause, Native) :-
    '$fetch_global_var'(sifter_level, Left),
    (   Left >= 0, recurs(Goal)
    ->  ( between_samples -> '$module_call'(user, Code) ; hop(Site, Goal, Code, Clause, Native) )
    ;   natively(Native, Code)
    ).

between_samples :-
    '$fetch_global_var'(sifter_level, Left),
    Left > 0,
    Fewer is Left - 1,
    '$store_backtrackable_global_var'(sifter_level, Fewer).

hop(Site, Goal, Code, Clause, Native) :-
    spend(Room),
    (   Room =< 0
    ->  '$store_backtrackable_global_var'(sifter_level, -1),
        natively(Native, Code)
    ;   '$fetch_global_var'(strides, [Stride|Strides])
    ->  Between is Stride - 1,
        '$store_backtrackable_global_var'(sifter_level, Between),
        '$store_backtrackable_global_var'(strides, Strides),
        pass(Site, Goal, Code, Clause, Native)
    ;   folded(Site, Goal, Code, Clause, Native)
    ).

folded(Site, Goal, Code, Clause, Native) :-
    '$store_backtrackable_global_var'(sifter_level, -1),
    pass(Site, Goal, Native, 23, folded(Code, Clause)).

% unsifted(+Sifted, -Call): the call to record/5 that a sifter handed on as Sifted.
unsifted(record(Site, Goal, Run, Used, Other), Call) :-
    (   Other = folded(Code, Clause)
    ->  Call = record(Site, Goal, Code, Clause, Run)
    ;   Call = record(Site, Goal, Run, Used, Other)
    ).

spend(Room) :-
    '$fetch_global_var'(room, left(Room)),
    Less is Room - 1,
    '$store_global_var'(room, left(Less)),
    (   Room < 0, '$fetch_global_var'(spare_room, Spare), Room + Spare < 0, '$fetch_global_var'(is_clocked, yes)
    ->  clock(19), stop(stopped)
    ;   true
    ).

% In place of the length of the path, these events have the count of steps.
clock(Event) :- ( '$fetch_global_var'(is_clocked, yes) -> put_clock(Event) ; true ).
