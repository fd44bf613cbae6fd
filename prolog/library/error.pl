/* Type checks, and the helpers that throw the standard errors.

   ?- must_be(positive_integer, 0).
   ERROR: type_error(positive_integer, 0)
*/
:- module(error,
          [ must_be/2, is_of_type/2, type_error/2, domain_error/2, existence_error/2,
            existence_error/3, permission_error/3, instantiation_error/1, uninstantiation_error/1,
            resource_error/1, representation_error/1, syntax_error/1, '$no_rule'/2
          ]).

type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).
existence_error(Kind, Term) :- throw(error(existence_error(Kind, Term), _)).
existence_error(Kind, Term, Place) :- throw(error(existence_error(Kind, Term, Place), _)).
permission_error(Action, Kind, Term) :- throw(error(permission_error(Action, Kind, Term), _)).
instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(Term) :- throw(error(uninstantiation_error(Term), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).
syntax_error(Cause) :- throw(error(syntax_error(Cause), _)).

% The error of a predicate that SWI-Prolog writes with `=>`, when its input is unbound or of another kind.
'$no_rule'(Module, Goal) :-
    functor(Goal, Name, Arity),
    throw(error(existence_error(matching_rule, Module:Goal), context(Module:Name/Arity, _))).

must_be(Type, Term) :-
    (   is_of_type(Type, Term) -> true
    ;   rarely(complain(Type, Term))
    ).

is_of_type(Type, Term) :-
    (   var(Type) -> instantiation_error(Type)
    ;   Type == integer -> integer(Term)
    ;   Type == list -> is_list(Term)
    ;   Type == nonneg -> integer(Term), scryer:(Term >= 0)
    ;   Type == positive_integer -> integer(Term), scryer:(Term > 0)
    ;   rarely(has_type(Type, Term))
    ).

has_type(Type, Term) :- test(Type, Term, Verdict), !, Verdict == true.

% Succeeds for each known type, so that an unknown one can be told from a term that does not fit.
test(any, _, true).
test(var, X, V) :- ( var(X) -> V = true ; true ).
test(nonvar, X, V) :- ( nonvar(X) -> V = true ; true ).
test(atom, X, V) :- ( atom(X), X \== [] -> V = true ; true ).
test(symbol, X, V) :- test(atom, X, V).
test(atomic, X, V) :- ( atomic(X) -> V = true ; true ).
test(constant, X, V) :- test(atomic, X, V).
test(callable, X, V) :- ( callable(X) -> V = true ; true ).
test(compound, X, V) :- ( compound(X) -> V = true ; true ).
test(ground, X, V) :- ( ground(X) -> V = true ; true ).
test(acyclic, X, V) :- ( acyclic_term(X) -> V = true ; true ).
test(cyclic, X, V) :- ( cyclic_term(X) -> V = true ; true ).
test(number, X, V) :- ( number(X) -> V = true ; true ).
test(float, X, V) :- ( float(X) -> V = true ; true ).
test(rational, X, V) :- ( number(X), \+ float(X) -> V = true ; true ).
test(integer, X, V) :- ( integer(X) -> V = true ; true ).
test(nonneg, X, V) :- test(between(0, inf), X, V).
test(positive_integer, X, V) :- test(between(1, inf), X, V).
test(negative_integer, X, V) :- ( integer(X), X < 0 -> V = true ; true ).
test(between(Low, High), X, V) :-
    (   ( integer(Low), \+ float(High) -> integer(X) ; number(X) ), X >= Low, X =< High -> V = true
    ;   true
    ).
test(boolean, X, V) :- test(oneof([true, false]), X, V).
test(bool, X, V) :- test(boolean, X, V).
test(oneof(Choices), X, V) :- ( nonvar(X), \+ \+ memberchk(X, Choices) -> V = true ; true ).
test(pair, X, V) :- ( nonvar(X), X = _-_ -> V = true ; true ).
test(string, X, V) :- ( string(X) -> V = true ; true ).
test(char, X, V) :- ( atom(X), scryer:'$atom_length'(X, 1) -> V = true ; true ).
test(code, X, V) :- test(between(0, 0x10ffff), X, V).
test(text, X, V) :-
    (   ( atom(X) ; string(X) ; has_type(chars, X) ; has_type(codes, X) ) -> V = true
    ;   true
    ).
test(list_or_partial_list, X, V) :-
    scryer:'$skip_max_list'(_, _, X, Tail),
    (   ( var(Tail) ; Tail == [] ) -> V = true ; true ).
test(Type, X, V) :- item_type(Type, Item), ( is_list(X), \+ misfit(X, Item, _) -> V = true ; true ).

item_type(list, any).
item_type(proper_list, any).
item_type(list(Type), Type).
item_type(list_of(Type), Type).
item_type(chars, char).
item_type(codes, code).

misfit([Item|Items], Type, Misfit) :-
    (   is_of_type(Type, Item) -> misfit(Items, Type, Misfit)
    ;   Misfit = Item
    ).

complain(Type, Term) :-
    (   \+ test(Type, Term, _) -> existence_error(type, Type)
    ;   Type == var -> uninstantiation_error(Term)
    ;   ( var(Term) ; Type == ground ) -> instantiation_error(Term)
    ;   item_type(Type, Item), is_list(Term) -> misfit(Term, Item, Misfit), complain(Item, Misfit)
    ;   item_type(Type, _), has_type(list_or_partial_list, Term) -> instantiation_error(Term)
    ;   ( Type == list_or_partial_list ; Type == proper_list ) -> type_error(list, Term)
    ;   type_error(Type, Term)
    ).
