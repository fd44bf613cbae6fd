/* Tabling, by iteration to a fixed point.

   A call that meets a variant of itself takes the answers found so far. The
   oldest call in such a circle, its leader, then runs its clauses again until
   a round adds nothing. This needs no continuations, so the recorder sees
   every derivation as ordinary calls.

   A round need not start over. As long as no derivation of a table uses answers
   from two unfinished tables, an answer from an earlier round can only give the
   same results again. So the table consumes just the newer answers.

   A table's status is complete, running(Depth), or waiting(Depth, Round): it
   has been run in this round, and depends on the running call at Depth.

   A table is known by a number, its Key. Its facts are kept by facts.pl, under
   a hash of all of the call or answer, since calls often differ only far down.
*/

% tabled(+Goal, +Modes, +Fresh, +Code): Code proves Fresh, a most general goal
% of the same predicate. Modes has one item an argument: index, or how to merge.
tabled(Goal, Modes, Fresh, Code) :-
    Goal =.. [_|Arguments],
    Fresh =.. [_|Parameters],
    share_indexed(Modes, Arguments, Parameters, Indexed),
    functor(Code, Predicate, _),
    table_key(Predicate-Indexed, Key),
    fill(Key, table(Key, Modes, Parameters, Indexed, Code)),
    (   table_status(Key, complete)
    ->  table_fact(table_answer(Key, Found), _)
    ;   unfinished_answer(table_answer(Key, Found))
    ),
    Arguments = Found.

unfinished_answer(Answer) :-
    '$fetch_global_var'(table_run, run(Taker, Since)),
    '$store_backtrackable_global_var'(table_run, run(Taker, again)),
    (   Since == again
    ->  set_seen(Taker, none), table_fact(Answer, _)
    ;   Since == none
    ->  table_fact(Answer, _)
    ;   ring_fact_since(Since, Answer)
    ).

share_indexed([], [], [], []).
share_indexed([Mode|Modes], [Argument|Arguments], [Parameter|Parameters], Indexed) :-
    ( Mode == index -> Parameter = Argument, Indexed = [Argument|Rest] ; Indexed = Rest ),
    share_indexed(Modes, Arguments, Parameters, Rest).

table_key(Call, Key) :-
    (   is_table(table_of_call)
    ->  true
    ;   new_table(table_answer), in_rings(table_answer), new_table(table_slot), new_table(table_waiting),
        new_table(table_offered), new_table(table_of_call)
    ),
    \+ \+ ( variant(Call, Hash, Variant),
            (   table_fact(table_of_call(Hash, Variant, Found), _)
            ->  true
            ;   tick(Found), tick(_), set_status(Found, absent), set_seen(Found, 0),
                add_fact(last, table_of_call(Hash, Variant, Found))
            ),
            set_global(table_found, Found)
          ),
    '$fetch_global_var'(table_found, Key).

% variant(+Term, -Hash, -Variant): variants of Term give the same ground Variant.
variant(Term, Hash, Variant) :-
    plain_copy(Term, Variant),
    variables_of(Variant, Variables),
    number_variables(Variables, 0),
    hashed(Variant, 10000, _, 0, Hash).

number_variables([], _).
number_variables(['$variable'(N)|Variables], N) :- M is N + 1, number_variables(Variables, M).

fill(Key, Table) :-
    table_status(Key, Status),
    (   Status == complete -> true
    ;   Status = running(Depth) -> depend_on(Depth)
    ;   Status = waiting(Depth, Round), counter(table_round, Round) -> depend_on(Depth)
    ;   counter(table_depth, Outer),
        counter(table_oldest, Oldest),
        Depth is Outer + 1,
        set_status(Key, running(Depth)),
        set_global(table_depth, Depth),
        catch(user:iterate(Key, Depth, Table), Ball, user:abandon(Key, Outer, Ball)),
        set_global(table_depth, Outer),
        set_global(table_oldest, Oldest),
        ( table_status(Key, waiting(Leader, _)) -> depend_on(Leader) ; true )
    ).

iterate(Key, Depth, Table) :-
    '$store_global_var'(table_oldest, none),
    counter(table_additions, Before),
    counter(cell_clock, Start),
    \+ ( table_seen(Key, Since),
         '$store_backtrackable_global_var'(table_run, run(Key, Since)),
         Table = table(_, _, _, _, Code), run_code(Code), add_answer(Table),
         fail
       ),
    ( table_seen(Key, none) -> true ; set_seen(Key, Start) ),
    counter(table_oldest, Oldest),
    (   Oldest == none
    ->  set_status(Key, complete)
    ;   Oldest < Depth
    ->  counter(table_round, Round),
        set_status(Key, waiting(Oldest, Round)),
        add_fact(last, table_waiting(Round, Key))
    ;   counter(table_additions, Before)
    ->  set_status(Key, complete),
        counter(table_round, Round),
        \+ ( table_fact(table_waiting(Round, Other), Cell),
             table_status(Other, waiting(On, Round)),
             On >= Depth,
             set_status(Other, complete),
             drop_fact(table_waiting, Cell),
             fail
           )
    ;   advance(table_round),
        iterate(Key, Depth, Table)
    ).

abandon(Key, Outer, Ball) :-
    set_status(Key, absent),
    advance(table_round),
    set_global(table_depth, Outer),
    raise(Ball).

depend_on(Depth) :-
    counter(table_oldest, Oldest),
    ( integer(Oldest), Oldest =< Depth -> true ; set_global(table_oldest, Depth) ).

add_answer(table(Key, Modes, Found, Indexed, _)) :-
    ( Found == Indexed -> true ; is_first_offer(Key-Found) ),
    variant(Key-Indexed, Hash, Slot),
    (   table_fact(table_slot(Hash, Slot, Old, AnswerCell), SlotCell)
    ->  merge_answers(Modes, Old, Found, Merged),
        \+ ( variant(Old, _, Same), variant(Merged, _, Same) ),
        drop_fact(table_slot, SlotCell),
        drop_fact(table_answer, AnswerCell)
    ;   Merged = Found
    ),
    add_fact(last, table_answer(Key, Merged)),
    counter(cell_clock, Cell),
    add_fact(last, table_slot(Hash, Slot, Merged, Cell)),
    advance(table_additions).

% Each round finds the earlier answers again. If they were merged again, two that tie would replace
% each other for ever.
is_first_offer(Answer) :-
    variant(Answer, Hash, Variant),
    \+ table_fact(table_offered(Hash, Variant), _),
    add_fact(last, table_offered(Hash, Variant)).

merge_answers([], [], [], []).
merge_answers([Mode|Modes], [Old|Olds], [New|News], [Best|Bests]) :-
    ( merge_values(Mode, Old, New, Merged) -> Best = Merged ; Best = Old ),
    merge_answers(Modes, Olds, News, Bests).

merge_values(last, _, New, New).
merge_values(min, Old, New, New) :- call_goal(New @< Old, user).
merge_values(max, Old, New, New) :- call_goal(New @> Old, user).
merge_values(lattice(Join), Old, New, Best) :- call_closure(Join, [Old, New, Best], user).
merge_values(po(Better), Old, New, New) :- \+ call_closure(Better, [Old, New], user).

table_status(Key, Status) :- numbered_cell(Key, Cell), cell_value(Cell, Status).

set_status(Key, Status) :- \+ \+ ( numbered_cell(Key, Cell), set_cell(Cell, Status) ).

% The table has consumed every answer up to this time. If no time is set, it consumes all of them in
% each round.
table_seen(Key, Time) :- Next is Key + 1, table_status(Next, Time).

set_seen(Key, Time) :- Next is Key + 1, set_status(Next, Time).
