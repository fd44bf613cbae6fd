/* The program's clauses and global variables, read and changed at run time.

   ?- assertz(seen(robin)), retract(seen(Bird)).
      Bird = robin.
   ?- nb_setval(total, 3), nb_getval(total, N).
      N = 3.
*/

:- module(database,
          [ assert/1, asserta/1, assertz/1, retract/1, retractall/1, abolish/1, abolish/2,
            clause/2, (dynamic)/1, (discontiguous)/1, current_predicate/1,
            current_predicate/2, predicate_property/2,
            nb_setval/2, nb_getval/2, b_setval/2, b_getval/2, nb_current/2, nb_delete/1,
            nb_linkval/2, '$add'/4
          ]).

:- meta_predicate
    assert(:), asserta(:), assertz(:), retract(:), retractall(:), abolish(:),
    abolish(:, ?), clause(:, ?), dynamic(:), current_predicate(?, :), predicate_property(:, ?).

assert(Clause) :- '$add'(last, Clause, 2, _).
assertz(Clause) :- '$add'(last, Clause, 2, _).
asserta(Clause) :- '$add'(first, Clause, 2, _).

'$add'(Where, Clause, Id, Head) :-
    clause_parts(Clause, Head, Body),
    (   Body == true
    ->  scryer:add_clause(Where, Head, true, Id)
    ;   rarely(stored_body(Body, Stored)),
        scryer:add_clause(Where, Head, Stored, Id)
    ).

clause_parts(Clause, Module:Head, Body) :-
    strip_module(Clause, Module, Plain),
    ( nonvar(Plain), Plain = (Head :- Body0) -> Body = Body0 ; Head = Plain, Body = true ).

% A variable in the place of a goal is stored as a call to it.
stored_body(Body, Stored) :-
    (   \+ scryer:finite_term(Body)
    ->  Stored = Body
    ;   with_calls(Body, Stored)
    ).

with_calls(Goal, Stored) :-
    (   var(Goal)
    ->  Stored = call(Goal)
    ;   connective(Goal, A, B, Stored0, SA, SB)
    ->  with_calls(A, SA), with_calls(B, SB), Stored = Stored0
    ;   scryer:must_be_goal(Goal), Stored = Goal
    ).

connective((A, B), A, B, (C, D), C, D).
connective((A ; B), A, B, (C ; D), C, D).
connective((A -> B), A, B, (C -> D), C, D).
connective((A *-> B), A, B, (C *-> D), C, D).
connective(\+ A, A, true, \+ C, C, _).

retract(Clause) :- clause_parts(Clause, Head, Body), scryer:remove_clause(Head, Body, _).

retractall(Head) :- scryer:remove_clauses(Head).

abolish(Indicator) :- indicated(Indicator, Head), scryer:remove_predicate(Head).

abolish(Qualified, Arity) :- strip_module(Qualified, Module, Name), abolish(Module:Name/Arity).

clause(Head, Body) :- scryer:stored_clause(Head, Body, _, _).

dynamic(Indicators) :- forall(indicated(Indicators, Head), scryer:writable(Head, _, _, _)).

discontiguous(Indicators) :- forall(indicated(Indicators, _), true).

indicated(Qualified, Head) :-
    strip_module(Qualified, Module, Spec),
    (   var(Spec) -> throw(error(instantiation_error, _))
    ;   Spec == [] -> fail
    ;   ( Spec = [A|B] ; Spec = (A, B) ) -> ( indicated(Module:A, Head) ; indicated(Module:B, Head) )
    ;   Spec = Name//Count -> Arity is Count + 2, indicated(Module:Name/Arity, Head)
    ;   Spec = Name/Arity -> scryer:functor(Plain, Name, Arity), Head = Module:Plain
    ;   throw(error(type_error(predicate_indicator, Spec), _))
    ).

current_predicate(Qualified) :-
    strip_module(Qualified, _, Indicator),
    (   Indicator = Qualifier/Arity
    ->  strip_module(Qualifier, _, Name),
        findall(Name/Arity, defined(Name/Arity), Found),
        scryer:sort(Found, Distinct),
        member(Name/Arity, Distinct)
    ;   throw(error(type_error(predicate_indicator, Indicator), _))
    ).

current_predicate(Name, Qualified) :-
    strip_module(Qualified, _, Head),
    ( nonvar(Head) -> scryer:functor(Head, Name, Arity) ; true ),
    current_predicate(Name/Arity),
    scryer:functor(Head, Name, Arity).

defined(Indicator) :- scryer:ask(predicates, Indicators), member(Indicator, Indicators), \+ abolished(Indicator).
defined(Indicator) :- scryer:changed(Store, _:Indicator, _), scryer:is_table(Store).

abolished(Indicator) :- scryer:changed(Store, _:Indicator, _), scryer:is_abolished(Store).

predicate_property(Qualified, Property) :-
    strip_module(Qualified, Module, Head),
    ( var(Head) -> current_predicate(_, Head) ; true ),
    scryer:store_of(Head, Module, Kind, entry(Store, _, _, _)),
    scryer:exists(Kind, Store),
    property(Property, Kind, Module:Head).

property(defined, _, _).
property(visible, _, _).
property(built_in, builtin, _:Head) :- is_of_system(Head).
property(system, builtin, _:Head) :- is_of_system(Head).
property(static, Kind, _) :- ( Kind == static -> true ; Kind == builtin ).
property(dynamic, Kind, _) :- ( Kind == (dynamic) -> true ; Kind == new ).
property(number_of_clauses(Count), Kind, Head) :- bodies(Kind, Head, Bodies), length(Bodies, Count).
property(number_of_rules(Count), Kind, Head) :-
    bodies(Kind, Head, Bodies), exclude(==(true), Bodies, Rules), length(Rules, Count).

% The rest are in SWI-Prolog's libraries.
is_of_system(Head) :- scryer:functor(Head, Name, Arity), scryer:ask(swi_home(Name, Arity), Home), memberchk(Home, [system, none]).

bodies(Kind, Module:Head, Bodies) :-
    Kind \== builtin,
    scryer:functor(Head, Name, Arity),
    scryer:functor(Any, Name, Arity),
    findall(Body, clause(Module:Any, Body), Bodies).

nb_linkval(Key, Value) :- nb_setval(Key, Value).

nb_setval(Key, Value) :-
    scryer:global_slot(Key, Slot),
    scryer:copyable(Value, Same),
    scryer:'$store_global_var'(Slot, value(Same)).

b_setval(Key, Value) :-
    scryer:global_slot(Key, Slot),
    scryer:'$store_backtrackable_global_var'(Slot, value(Value)).

nb_getval(Key, Value) :-
    scryer:global_slot(Key, Slot),
    (   scryer:'$fetch_global_var'(Slot, value(Stored))
    ->  Value = Stored
    ;   throw(error(existence_error(variable, Key), context(system:nb_getval/2, _)))
    ).

b_getval(Key, Value) :-
    scryer:global_slot(Key, Slot),
    (   scryer:'$fetch_global_var'(Slot, value(Stored))
    ->  Value = Stored
    ;   throw(error(existence_error(variable, Key), context(system:b_getval/2, _)))
    ).

nb_current(Key, Value) :-
    scryer:global(Key, Slot),
    scryer:'$fetch_global_var'(Slot, value(Value)).

nb_delete(Key) :-
    scryer:global_slot(Key, Slot),
    scryer:'$store_global_var'(Slot, unset).
