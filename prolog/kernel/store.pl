/* What a program can change: its dynamic predicates and global variables.

   All of it can be read out as one term and put back, so that a query can run
   again from the same state, in this worker or in another.

   The clauses of p/1 are facts of a store, such as 'store p'(Argument, Body, Id).
   The parent makes the store, and its entry in store/4, on first use. Scryer
   holds the facts that the files give, and never has to change them: the first
   write copies them into a table of facts.pl, which then stands in for them.

   Id tells the recorder which clause was used. It is 2 for an asserted one, until
   the program asks for a reference to that, and negative from then on.
*/

% store(?Head, ?Module, ?Kind, ?Entry): Entry is entry(Name, Fact, Body, Id).
% Kind is dynamic, static, builtin, or new for a predicate that no file mentions.
:- dynamic(store/4).
% changed(?Name, ?Predicate, ?AnyFact): the store has been written to, in this
% state or in an earlier one.
:- dynamic(changed/3).
:- dynamic(global/2).

store_of(Head, Module, Kind, Entry) :-
    must_be_goal(Head),
    (   Head = Inner:Rest
    ->  must_name_module(Inner),
        store_of(Rest, Inner, Kind, Entry)
    ;   Head = '$no arguments'(Name)
    ->  store_of(Name, Module, Kind, Entry)
    ;   store(Head, Module, Kind0, Entry0)
    ->  Kind = Kind0, Entry = Entry0
    ;   functor(Head, Name, Arity),
        ask(store(Module, Name, Arity), _),
        store_of(Head, Module, Kind, Entry)
    ).

bare_head(Head0, Head) :-
    ( ( Head0 = _:Rest ; Head0 = '$no arguments'(Rest) ) -> bare_head(Rest, Head) ; Head = Head0 ).

indicator_of(Head0, Name/Arity) :- bare_head(Head0, Head), functor(Head, Name, Arity).

% writable(+Head, -Fact, -Body, -Id): the caller is about to change this store.
writable(Head, Fact, Body, Id) :-
    store_of(Head, user, Kind, entry(Name, Fact, Body, Id)),
    (   is_table(Name)
    ->  true
    ;   ( Kind == static ; Kind == builtin )
    ->  indicator_of(Head, Indicator),
        throw(error(permission_error(modify, static_procedure, Indicator), _))
    ;   is_abolished(Name)
    ->  new_table(Name)
    ;   functor(Fact, _, Arity),
        functor(Any, Name, Arity),
        (   changed(Name, _, _)
        ->  true
        ;   predicate_of(Head, Predicate),
            '$assertz'(user, changed(Name, Predicate, Any), true)
        ),
        new_table(Name),
        \+ ( run_code(Any), add_fact(last, Any), fail )
    ).

predicate_of(Head, Predicate) :-
    store_of(Head, user, _, entry(Name, _, _, _)),
    (   changed(Name, Known, _)
    ->  Predicate = Known
    ;   indicator_of(Head, Indicator), ask(home(Name), Home), Predicate = Home:Indicator
    ).

add_clause(Where, Head, Body, Id) :-
    writable(Head, Fact, Body, Id),
    add_fact(Where, Fact).

remove_clause(Head, Body, Id) :-
    store_of(Head, user, Kind, entry(Name, _, _, _)),
    (   Kind == static
    ->  indicator_of(Head, Indicator),
        throw(error(permission_error(modify, static_procedure, Indicator), _))
    ;   exists(Kind, Name),
        writable(Head, Fact, Body, Id),
        take_fact(Name, Fact)
    ).

remove_clauses(Head) :- writable(Head, Fact, _, _), drop_facts(Fact).

drop_facts(Fact) :- functor(Fact, Name, _), \+ ( table_fact(Fact, Birth), drop_fact(Name, Birth), fail ).

remove_predicate(Head) :-
    writable(Head, Fact, _, _),
    functor(Fact, Name, _),
    set_global(Name, abolished).

is_abolished(Name) :- '$fetch_global_var'(Name, abolished).

exists(Kind, Name) :- ( Kind == new -> is_table(Name) ; \+ is_abolished(Name) ).

% stored_clause(+Head, ?Body, ?Id, -Birth): Birth stays unbound for a clause of the files.
stored_clause(Head, Body, Id, Birth) :-
    store_of(Head, user, Kind, entry(Name, Fact, Body, Id)),
    (   Kind == builtin
    ->  indicator_of(Head, Indicator),
        throw(error(permission_error(access, private_procedure, Indicator), _))
    ;   is_table(Name)
    ->  table_fact(Fact, Birth)
    ;   \+ is_abolished(Name), run_code(Fact)
    ).

% Only a fact in the rings can be changed where it stands.
make_addressable(Head) :- store_of(Head, user, _, entry(Name, _, _, _)), in_rings(Name).

% A call to a predicate that no file defines: it may have been asserted since. Caller is the
% predicate that an error should name, or none.
call_undefined(Goal, Module, Caller) :-
    store_of(Goal, Module, Kind, entry(Store, Fact, Body, _)),
    (   exists(Kind, Store)
    ->  call_stored(Fact, Body, Module)
    ;   indicator_of(Goal, Name/Arity),
        ask(swi_home(Name, Arity), Home),
        (   Home == none, Caller == none
        ->  unknown(Name/Arity)
        ;   Home == none
        ->  throw(error(existence_error(procedure, Name/Arity), context(Caller, _)))
        ;   host('$unsupported'(Name/Arity), _),
            throw(error(permission_error(call, unsupported_predicate, Name/Arity),
                        context(Name/Arity, 'SWI-Prolog has this predicate, and cutset has not')))
        )
    ).

unknown(Indicator) :- throw(error(existence_error(procedure, Indicator), Indicator)).

% For a predicate of a file that the program has yet to load.
must_exist(Store, Indicator) :- ( is_table(Store) -> true ; unknown(Indicator) ).

is_asserted(Goal, Module) :- store_of(Goal, Module, _, entry(Store, _, _, _)), is_table(Store).

call_stored(Fact, Body, Module) :-
    '$get_b_value'(Cut),
    functor(Fact, Name, _),
    (   '$fetch_global_var'(Name, Table), compound(Table) -> fact_in(Table, Fact, _)
    ;   is_abolished(Name) -> changed(Name, _:Indicator, _), unknown(Indicator)
    ;   run_code(Fact)
    ),
    ( Body == true -> true ; solve(Body, Module, Cut) ).

% used_clause(+Id, -Used): the recorder knows all asserted clauses by one number.
used_clause(Id, Used) :- ( Id < 0 -> Used = 2 ; Used = Id ).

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
    changed(Name, Predicate, Any),
    is_table(Name),
    findall(Row, user:row(Any, Row), Rows).
state_part(abolished(Predicate)) :-
    changed(Name, Predicate, _),
    is_abolished(Name).
state_part(global(Key, Value)) :-
    global(Key, Slot),
    '$fetch_global_var'(Slot, value(Stored)),
    copyable(Stored, Value).

row(Fact, Row) :- table_fact(Fact, _), Fact =.. [_|Row].

restore_state(_) :-
    forget_cells,
    changed(Name, _, _),
    '$store_global_var'(Name, as_loaded),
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
restore_part(abolished(Module:Name/Arity)) :-
    functor(Head, Name, Arity),
    store_of(Head, Module, Kind, _),
    ( Kind == (dynamic) ; Kind == new ),
    remove_predicate(Module:Head).
restore_part(clauses(Module:Name/Arity, Rows)) :-
    functor(Head, Name, Arity),
    store_of(Head, Module, Kind, entry(Store, _, _, _)),
    ( Kind == (dynamic) ; Kind == new ),
    remove_clauses(Module:Head),
    lists:member(Row, Rows),
    Fact =.. [Store|Row],
    add_fact(last, Fact).

% A tabled call makes these anew. See tabling.pl.
forget_tables :-
    '$store_global_var'(table_of_call, none),
    '$store_global_var'(table_depth, 0).
