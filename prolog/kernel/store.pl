/* What a program can change: its dynamic predicates and global variables.

   All of it can be read out as one term and put back, so that a query can run
   again from the same state, in this worker or in another.

   The clauses of p/1 are facts of a store, such as 'store p'(Argument, Body, Id).
   The parent makes the store, and its entry in store/4, on first use.
*/

% store(?Head, ?Module, ?Kind, ?Entry): Entry is entry(Name, Fact, Body, Id).
% Kind is dynamic, static, builtin, or new for a predicate that no file mentions.
:- dynamic(store/4).
% changed(?Name, ?Predicate, ?AnyFact): the store has been written to. Its first
% contents are in the global variable of the same name.
:- dynamic(changed/3).
:- dynamic(global/2).
:- dynamic(table_status/2).
:- dynamic(table_answer/3).
:- dynamic(table_slot/2).

store_of(Head, Module, Kind, Entry) :-
    must_be_goal(Head),
    (   Head = Inner:Rest
    ->  must_name_module(Inner),
        store_of(Rest, Inner, Kind, Entry)
    ;   store(Head, Module, Kind0, Entry0)
    ->  Kind = Kind0, Entry = Entry0
    ;   functor(Head, Name, Arity),
        ask(store(Module, Name, Arity), _),
        store_of(Head, Module, Kind, Entry)
    ).

bare_head(Head0, Head) :- ( Head0 = _:Rest -> bare_head(Rest, Head) ; Head = Head0 ).

indicator_of(Head0, Name/Arity) :- bare_head(Head0, Head), functor(Head, Name, Arity).

% writable(+Head, -Fact, -Body, -Id): the caller is about to change this store.
writable(Head, Fact, Body, Id) :-
    store_of(Head, user, Kind, entry(Name, Fact, Body, Id)),
    (   changed(Name, _, _)
    ->  true
    ;   ( Kind == static ; Kind == builtin )
    ->  indicator_of(Head, Indicator),
        throw(error(permission_error(modify, static_procedure, Indicator), _))
    ;   functor(Fact, _, Arity),
        functor(Any, Name, Arity),
        findall(Any, user:Any, Original),
        indicator_of(Head, Indicator),
        ask(home(Name), Home),
        '$assertz'(user, changed(Name, Home:Indicator, Any), true),
        '$store_global_var'(Name, Original)
    ).

add_clause(Where, Head, Body) :-
    ( finite_term(Head-Body) -> true ; throw(error(representation_error(acyclic_term), _)) ),
    writable(Head, Fact, Body, 2),
    ( Where == first -> '$asserta'(user, Fact, true) ; '$assertz'(user, Fact, true) ).

remove_clause(Head, Body) :-
    store_of(Head, user, Kind, entry(Name, _, _, _)),
    (   Kind == static
    ->  indicator_of(Head, Indicator),
        throw(error(permission_error(access, private_procedure, Indicator), _))
    ;   exists(Kind, Name),
        writable(Head, Fact, Body, _),
        retract(user:Fact)
    ).

remove_clauses(Head) :- writable(Head, Fact, _, _), retractall(user:Fact).

stored_clause(Head, Body) :-
    store_of(Head, user, Kind, entry(_, Fact, Body, _)),
    (   Kind == builtin
    ->  indicator_of(Head, Indicator),
        throw(error(permission_error(access, private_procedure, Indicator), _))
    ;   run_code(Fact)
    ).

exists(Kind, Name) :- ( Kind == new -> changed(Name, _, _) ; true ).

% A call to a predicate that no file defines: it may have been asserted since.
call_undefined(Goal, Module) :-
    store_of(Goal, Module, Kind, entry(Name, Fact, Body, _)),
    (   exists(Kind, Name)
    ->  call_stored(Fact, Body, Module)
    ;   indicator_of(Goal, Indicator),
        throw(error(existence_error(procedure, Indicator), Indicator))
    ).

call_stored(Fact, Body, Module) :-
    '$get_b_value'(Cut),
    run_code(Fact),
    ( Body == true -> true ; solve(Body, Module, Cut) ).

% global_slot(+Key, -Slot): where the value of a global variable is kept.
global_slot(Key, Slot) :-
    (   atom(Key), global(Key, Slot0)
    ->  Slot = Slot0
    ;   var(Key) -> throw(error(instantiation_error, _))
    ;   atom(Key)
    ->  atom_concat('global ', Key, Slot),
        '$store_global_var'(Slot, unset),
        '$assertz'(user, global(Key, Slot), true)
    ;   throw(error(type_error(atom, Key), _))
    ).

% current_state(-State): everything that differs from the program as loaded.
current_state(State) :- findall(Part, user:state_part(Part), State).

state_part(clauses(Predicate, Rows)) :-
    changed(_, Predicate, Any),
    findall(Row, user:row(Any, Row), Rows).
state_part(global(Key, Value)) :-
    global(Key, Slot),
    '$fetch_global_var'(Slot, value(Value)).

row(Fact, Row) :- run_code(Fact), Fact =.. [_|Row].

restore_state(_) :-
    retract(changed(Name, _, Any)),
    retractall(user:Any),
    '$fetch_global_var'(Name, Original),
    add_facts(Original),
    fail.
restore_state(_) :-
    global(_, Slot),
    '$store_global_var'(Slot, unset),
    fail.
restore_state(State) :-
    lists:member(Part, State),
    restore_part(Part),
    fail.
restore_state(_).

restore_part(global(Key, Value)) :-
    global_slot(Key, Slot),
    '$store_global_var'(Slot, value(Value)).
restore_part(clauses(Module:Name/Arity, Rows)) :-
    functor(Head, Name, Arity),
    store_of(Head, Module, Kind, entry(Store, _, _, _)),
    ( Kind == (dynamic) ; Kind == new ),
    remove_clauses(Module:Head),
    lists:member(Row, Rows),
    Fact =.. [Store|Row],
    '$assertz'(user, Fact, true).

forget_tables :-
    retractall(table_status(_, _)),
    retractall(table_answer(_, _, _)),
    retractall(table_slot(_, _)),
    '$store_global_var'(table_depth, 0).
