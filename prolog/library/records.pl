% The older kinds of global state: flags, generated symbols and the recorded database. All live in
% dynamic predicates, so they are undone with the rest when a query is run again.
%
%     ?- flag(hits, Old, Old + 1), gensym(node, Name).
%     Old = 0, Name = node1.

:- module(records,
          [ flag/3, get_flag/2, set_flag/2, current_flag/1, gensym/2, reset_gensym/0, reset_gensym/1,
            recorda/2, recorda/3, recordz/2, recordz/3, recorded/2, recorded/3, erase/1, instance/2,
            current_key/1
          ]).

:- dynamic flag_value/2, symbols/2, record/3, last_record/1.

% Only the name and arity of a compound key count.
key(Term, Key) :-
    (   var(Term) -> rarely(instantiation_error(Term))
    ;   ( atom(Term) ; integer(Term) ; Term == [] ) -> Key = Term
    ;   compound(Term) -> functor(Term, Name, Arity), functor(Key, Name, Arity)
    ;   rarely(type_error(key, Term))
    ).

flag(Term, Old, New) :-
    get_flag(Term, Old),
    ( atom(New) -> Value = New ; Value is New ),
    set_flag(Term, Value).

get_flag(Term, Value) :- key(Term, Key), ( flag_value(Key, Found) -> Value = Found ; Value = 0 ).

set_flag(Term, Value) :-
    key(Term, Key),
    (   ( number(Value) ; atom(Value) ; Value == [] ) -> true
    ;   rarely(( must_be(nonvar, Value), type_error(flag_value, Value) ))
    ),
    retractall(flag_value(Key, _)),
    assertz(flag_value(Key, Value)).

current_flag(Key) :- flag_value(Key, _).

gensym(Base, Symbol) :-
    must_be(atomic, Base),
    ( retract(symbols(Base, Made)) -> Number is Made + 1 ; Number = 1 ),
    assertz(symbols(Base, Number)),
    atom_concat(Base, Number, Symbol).

reset_gensym :- retractall(symbols(_, _)).

reset_gensym(Base) :- must_be(atomic, Base), retractall(symbols(Base, _)).

recorda(Term, Value) :- recorda(Term, Value, _).

recorda(Term, Value, Reference) :-
    key(Term, Key),
    new_reference(Reference),
    asserta(record(Key, Value, Reference)).

recordz(Term, Value) :- recordz(Term, Value, _).

recordz(Term, Value, Reference) :-
    key(Term, Key),
    new_reference(Reference),
    assertz(record(Key, Value, Reference)).

new_reference(Reference) :-
    ( var(Reference) -> true ; rarely(uninstantiation_error(Reference)) ),
    ( retract(last_record(Last)) -> Number is Last + 1 ; Number = 1 ),
    assertz(last_record(Number)),
    Reference = '$record'(Number).

recorded(Term, Value) :- recorded(Term, Value, _).

recorded(Term, Value, Reference) :-
    ( var(Term) -> Key = Term ; key(Term, Key) ),
    ( ( var(Reference) ; is_record(Reference) ) -> true ; rarely(type_error(db_reference, Reference)) ),
    record(Key, Value, Reference).

instance(Reference, Value) :-
    (   is_record(Reference) -> once(record(_, Found, Reference)) ; '$clause_instance'(Reference, Found) ),
    Value = Found.

erase(Reference) :-
    (   \+ is_record(Reference) -> '$erase_clause'(Reference)
    ;   retract(record(_, _, Reference)) -> true
    ;   existence_error(db_reference, Reference)
    ).

is_record(Term) :- nonvar(Term), Term = '$record'(_).

current_key(Key) :- distinct(Key, record(Key, _, _)).
