/* References to clauses. One is '<clause>'(Predicate, Id), with the Id of store.pl.

   ?- assertz(seen(robin), Reference), clause(Head, true, Reference).
   Head = seen(robin).
*/
:- module(references,
          [ assert/2, asserta/2, assertz/2, clause/3, nth_clause/3, clause_property/2,
            '$erase_clause'/1, '$clause_instance'/2
          ]).

:- meta_predicate assert(:, ?), asserta(:, ?), assertz(:, ?), clause(:, ?, ?), nth_clause(:, ?, ?).

assert(Clause, Reference) :- add(last, Clause, Reference).
assertz(Clause, Reference) :- add(last, Clause, Reference).
asserta(Clause, Reference) :- add(first, Clause, Reference).

add(Where, Clause, Reference) :-
    must_be(var, Reference),
    new_id(Id),
    '$add'(Where, Clause, Id, Head),
    reference(Head, Id, Reference).

new_id(Id) :-
    (   nb_current('$last clause', Last) -> Id is Last-1 ; Id = -1 ),
    nb_setval('$last clause', Id).

reference(Head, Id, '<clause>'(Predicate, Id)) :- scryer:predicate_of(Head, Predicate).

% referred(+Reference, -Head, -Body): fails once the clause is erased.
referred(Reference, Module:Head, Body) :-
    (   nonvar(Reference), Reference = '<clause>'(Module:Name/Arity, Id) -> functor(Head, Name, Arity)
    ;   var(Reference) -> instantiation_error(Reference)
    ;   type_error(db_reference, Reference)
    ),
    scryer:stored_clause(Module:Head, Body, Id, _), !.

clause(Qualified, Body, Reference) :-
    (   nonvar(Reference)
    ->  referred(Reference, _:Head, Found), strip_module(Qualified, _, Head), Body = Found
    ;   scryer:make_addressable(Qualified),
        scryer:stored_clause(Qualified, Body, Known, Birth),
        (   Known == 2 -> new_id(Id), scryer:set_last_argument(Birth, Id) ; Id = Known ),
        reference(Qualified, Id, Reference)
    ).

nth_clause(Qualified, Number, Reference) :-
    strip_module(Qualified, Own, Head),
    (   nonvar(Reference) -> referred(Reference, Module:Found, _) ; Module = Own, Found = Head ),
    functor(Found, Name, Arity),
    functor(Any, Name, Arity),
    findall(Each, clause(Module:Any, _, Each), References),
    (   nonvar(Reference) -> once(nth1(Number, References, Reference)), Head = Any
    ;   nth1(Number, References, Reference)
    ).

clause_property(Reference, Property) :-
    (   referred(Reference, _, Body) -> ( Body == true -> State = [fact] ; State = [] ) ; State = [erased] ),
    Reference = '<clause>'(Module:Indicator, _),
    member(Property, [predicate(Module:Indicator), module(Module)|State]).

'$erase_clause'(Reference) :-
    referred(Reference, Head, _),
    (   predicate_property(Head, dynamic) -> true ; permission_error(clause, erase, Reference) ),
    Reference = '<clause>'(_, Id),
    scryer:remove_clause(Head, _, Id), !.

'$clause_instance'(Reference, (Head :- Body)) :- referred(Reference, _:Head, Body).
