% Taking, skipping and thinning a goal's answers as they come, so the goal may have endlessly many.
%
%     ?- limit(2, distinct(X, member(X, [a,a,b,c]))).
%     X = a ;
%     X = b.

:- module(solution_sequences,
          [ call_nth/2, limit/2, offset/2, distinct/1, distinct/2, reduced/1, reduced/3, order_by/2,
            group_by/4, findnsols/4, findnsols/5
          ]).

:- meta_predicate
    call_nth(0, ?), limit(+, 0), offset(+, 0), distinct(0), distinct(?, 0), reduced(0),
    reduced(?, 0, +), order_by(+, 0), group_by(?, ?, 0, -), findnsols(+, ?, 0, -),
    findnsols(+, ?, 0, -, ?).

% Cell names a global variable that no other call on this branch of the search uses. Backtracking
% frees the name, so a long run does not pile them up.
new_cell(Value, Cell) :-
    ( nb_current('$cells in use', Used), integer(Used) -> true ; Used = 0 ),
    Number is Used + 1,
    b_setval('$cells in use', Number),
    scryer:number_chars(Number, Digits),
    scryer:atom_chars(Cell, ['$'|Digits]),
    nb_setval(Cell, Value).

counted(Goal, Count) :-
    new_cell(0, Cell),
    call(Goal),
    nb_getval(Cell, Before),
    Count is Before + 1,
    nb_setval(Cell, Count).

call_nth(Goal, Nth) :-
    (   var(Nth)
    ->  counted(Goal, Count), Nth = Count
    ;   integer(Nth), Nth >= 1
    ->  counted(Goal, Count), Count =:= Nth, !
    ;   rarely(must_be(integer, Nth)), rarely(domain_error(not_less_than_one, Nth))
    ).

limit(Most, Goal) :-
    (   Most == infinite
    ->  call(Goal)
    ;   Most > 0,
        counted(Goal, Count),
        ( Count >= Most -> ! ; true )
    ).

offset(Skipped, Goal) :-
    (   Skipped >= 0
    ->  counted(Goal, Count), Count > Skipped
    ;   rarely(domain_error(not_less_than_zero, Skipped))
    ).

% What was seen is kept in the database, where looking it up copies one entry and not all.
:- dynamic seen/3, chunk_item/2.

distinct(Goal) :- distinct(Goal, Goal).

distinct(Witness, Goal) :-
    new_cell(distinct, Cell),
    retractall(seen(_, Cell, _)),
    call(Goal),
    copy_term_nat(Witness, Key),
    numbervars(Key, 0, _),
    term_hash(Key, Hash),
    \+ seen(Hash, Cell, Key),
    assertz(seen(Hash, Cell, Key)).

reduced(Goal) :- distinct(Goal, Goal).

reduced(Witness, Goal, Options) :- must_be(list, Options), distinct(Witness, Goal).

order_by(Orders, Goal) :-
    must_be(list, Orders),
    ( Orders == [] -> rarely(domain_error(non_empty_list, Orders)) ; true ),
    maplist(direction, Orders, Directions, Keys),
    term_variables(Goal, Variables),
    Row =.. [row, Variables|Keys],
    findall(Row, Goal, Rows),
    ordered(Directions, 2, Rows, Sorted),
    member(Row, Sorted).

direction(Order, Direction, Key) :-
    (   nonvar(Order), Order = asc(Key) -> Direction = (@=<)
    ;   nonvar(Order), Order = desc(Key) -> Direction = (@>=)
    ;   rarely(domain_error(order_specifier, Order))
    ).

% The sort is stable, so the weightiest key is sorted on last.
ordered([], _, Rows, Rows).
ordered([Direction|Directions], Column, Rows, Sorted) :-
    Next is Column + 1,
    ordered(Directions, Next, Rows, Partly),
    sort(Column, Direction, Partly, Sorted).

group_by(By, Template, Goal, Bag) :-
    free_variables(Goal, By-Template, [], Others),
    bagof(Template, Others^Goal, Bag).

findnsols(Size, Template, Goal, Chunk) :- findnsols(Size, Template, Goal, Chunk, []).

findnsols(Limit, Template, Goal, Chunk, Tail) :-
    ( nonvar(Limit), Limit = count(Size) -> true ; Size = Limit ),
    must_be(integer, Size),
    (   Size =:= 0
    ->  Chunk = Tail
    ;   copy_term(Template-Goal, Item-Copy),
        new_cell(no_answer, Cell),
        retractall(chunk_item(Cell, _)),
        (   counted(Copy, Count),
            nb_setval(Cell, answered),
            assertz(chunk_item(Cell, Item)),
            Count mod Size =:= 0
        ;   \+ ( nb_getval(Cell, answered), \+ chunk_item(Cell, _) )
        ),
        findall(Found, retract(chunk_item(Cell, Found)), Chunk, Tail)
    ).
