/* Tabling, by iteration to a fixed point.

   A call that meets a variant of itself takes the answers found so far. The
   oldest call in such a circle, its leader, then runs its clauses again until
   a round adds nothing. This needs no continuations, so the recorder sees
   every derivation as ordinary calls.

   A table's status is complete, running(Depth), or waiting(Depth, Round): it
   has been run in this round, and depends on the running call at Depth.
*/

% tabled(+Goal, +Modes, +Fresh, +Code): Code proves Fresh, a most general goal
% of the same predicate. Modes has one item an argument: index, or how to merge.
tabled(Goal, Modes, Fresh, Code) :-
    Goal =.. [_|Arguments],
    Fresh =.. [_|Parameters],
    share_indexed(Modes, Arguments, Parameters, Indexed),
    functor(Code, Predicate, _),
    variant_key(Predicate-Indexed, Key),
    fill(Key, table(Key, Modes, Parameters, Indexed, Code)),
    table_answer(Key, _, Found),
    Arguments = Found.

share_indexed([], [], [], []).
share_indexed([Mode|Modes], [Argument|Arguments], [Parameter|Parameters], Indexed) :-
    ( Mode == index -> Parameter = Argument, Indexed = [Argument|Rest] ; Indexed = Rest ),
    share_indexed(Modes, Arguments, Parameters, Rest).

variant_key(Term, Key) :-
    '$copy_term_without_attr_vars'(Term, Copy),
    variables_of(Copy, Variables),
    number_variables(Variables, 0),
    copy_term(Copy, Ground),        % see send/2 in boot.pl
    '$write_term_to_chars'(Chars, Ground, true, false, true, [], 0, false),
    atom_chars(Key, Chars).

number_variables([], _).
number_variables(['$variable'(N)|Variables], N) :- M is N + 1, number_variables(Variables, M).

fill(Key, Table) :-
    ( table_status(Key, Status) -> true ; Status = absent ),
    (   Status == complete -> true
    ;   Status = running(Depth) -> depend_on(Depth)
    ;   Status = waiting(Depth, Round), counter(table_round, Round) -> depend_on(Depth)
    ;   counter(table_depth, Outer),
        counter(table_oldest, Oldest),
        Depth is Outer + 1,
        set_status(Key, running(Depth)),
        '$store_global_var'(table_depth, Depth),
        catch(user:iterate(Key, Depth, Table), Ball, user:abandon(Key, Outer, Ball)),
        '$store_global_var'(table_depth, Outer),
        '$store_global_var'(table_oldest, Oldest),
        ( table_status(Key, waiting(Leader, _)) -> depend_on(Leader) ; true )
    ).

iterate(Key, Depth, Table) :-
    '$store_global_var'(table_oldest, none),
    counter(table_additions, Before),
    \+ ( Table = table(_, _, _, _, Code), run_code(Code), add_answer(Table), fail ),
    counter(table_oldest, Oldest),
    (   Oldest == none
    ->  set_status(Key, complete)
    ;   Oldest < Depth
    ->  counter(table_round, Round),
        set_status(Key, waiting(Oldest, Round))
    ;   counter(table_additions, Before)
    ->  set_status(Key, complete),
        counter(table_round, Round),
        \+ ( table_status(Other, waiting(On, Round)), On >= Depth, set_status(Other, complete), fail )
    ;   advance(table_round),
        iterate(Key, Depth, Table)
    ).

abandon(Key, Outer, Ball) :-
    retractall(table_status(Key, _)),
    advance(table_round),
    '$store_global_var'(table_depth, Outer),
    throw(Ball).

depend_on(Depth) :-
    counter(table_oldest, Oldest),
    ( integer(Oldest), Oldest =< Depth -> true ; '$store_global_var'(table_oldest, Depth) ).

add_answer(table(Key, Modes, Found, Indexed, _)) :-
    variant_key(Key-Indexed, Slot),
    (   table_slot(Slot, Old)
    ->  merge_answers(Modes, Old, Found, Merged),
        \+ ( variant_key(Old, Same), variant_key(Merged, Same) ),
        retractall(table_slot(Slot, _)),
        retractall(table_answer(Key, Slot, _))
    ;   Merged = Found
    ),
    '$copy_term_without_attr_vars'(Merged, Plain),
    '$assertz'(user, table_slot(Slot, Plain), true),
    '$assertz'(user, table_answer(Key, Slot, Plain), true),
    advance(table_additions).

merge_answers([], [], [], []).
merge_answers([Mode|Modes], [Old|Olds], [New|News], [Best|Bests]) :-
    ( merge_values(Mode, Old, New, Merged) -> Best = Merged ; Best = Old ),
    merge_answers(Modes, Olds, News, Bests).

merge_values(last, _, New, New).
merge_values(min, Old, New, New) :- call_goal(New @< Old, user).
merge_values(max, Old, New, New) :- call_goal(New @> Old, user).
merge_values(lattice(Join), Old, New, Best) :- call_closure(Join, [Old, New, Best], user).
merge_values(po(Better), Old, New, New) :- call_closure(Better, [Old, New], user).

set_status(Key, Status) :-
    retractall(table_status(Key, _)),
    '$assertz'(user, table_status(Key, Status), true).

counter(Name, Value) :- ( '$fetch_global_var'(Name, Stored) -> Value = Stored ; Value = 0 ).

advance(Name) :- counter(Name, Old), New is Old + 1, '$store_global_var'(Name, New).
