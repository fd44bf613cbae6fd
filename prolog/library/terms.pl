/* Testing, building and taking apart terms.

   Inside, a string is '$string'(Codes) and a list cell is '.'/2. Through these predicates a string
   is atomic and a list cell is '[|]'/2, as in SWI-Prolog. Likewise f() is '$no arguments'(f).
*/
:- module(terms,
          [ atomic/1, compound/1, callable/1, is_list/1, string/1, ground/1, blob/2,
            cyclic_term/1, acyclic_term/1, functor/3, functor/4, arg/3, (=..)/2,
            compound_name_arity/3, compound_name_arguments/3,
            copy_term/2, copy_term/3, attvar/1, term_attvars/2,
            copy_term_nat/2, duplicate_term/2, term_variables/2, term_variables/3,
            nonground/2, term_singletons/2, (=@=)/2, (\=@=)/2, (?=)/2, same_term/2,
            subsumes_term/2, unify_with_occurs_check/2, unifiable/3,
            numbervars/1, numbervars/3, numbervars/4, var_number/2,
            term_size/2, term_hash/2, variant_sha1/2, variant_hash/2
          ]).

atomic(X) :- ( scryer:atomic(X) -> true ; nonvar(X), X = '$string'(_) ).
compound(X) :- scryer:compound(X), \+ X = '$string'(_).
callable(X) :- ( atom(X) -> X \== [] ; compound(X) ).
string(X) :- nonvar(X), X = '$string'(_).
is_list(X) :- scryer:'$skip_max_list'(_, _, X, Tail), Tail == [].
ground(X) :- scryer:ground(X), scryer:variables_of(X, []).
acyclic_term(X) :- scryer:finite_term(X).
cyclic_term(X) :- \+ scryer:finite_term(X).

blob(X, Type) :- ( X == [] -> Type = reserved_symbol ; atom(X), Type = text ).

functor(Term, Name, Arity) :-
    (   nonvar(Term)
    ->  (   Term = '$string'(_) -> Name = Term, Arity = 0
        ;   Term = [_|_] -> Name = '[|]', Arity = 2
        ;   Term = '$no arguments'(_) -> refuse(domain_error(compound_non_zero_arity, Term), functor/3)
        ;   scryer:functor(Term, Name, Arity)
        )
    ;   atom(Name), integer(Arity), scryer:(Arity >= 0)
    ->  (   Name == '[|]', Arity == 2 -> Term = [_|_]
        ;   scryer:functor(Term, Name, Arity)
        )
    ;   rarely(odd_functor(Term, Name, Arity))
    ).

odd_functor(Term, Name, Arity) :-
    (   ( var(Name) ; var(Arity) ) -> refuse(instantiation_error, functor/3)
    ;   compound(Name) -> refuse(type_error(atomic, Name), functor/3)
    ;   \+ integer(Arity) -> refuse(type_error(integer, Arity), functor/3)
    ;   Arity == 0 -> Term = Name
    ;   scryer:(Arity < 0) -> refuse(domain_error(not_less_than_zero, Arity), functor/3)
    ;   refuse(type_error(atom, Name), functor/3)
    ).

refuse(Formal, Culprit) :- throw(error(Formal, context(system:Culprit, _))).

functor(Term, Name, Arity, Type) :-
    (   ( compound(Term) ; var(Term), Type == compound ) -> compound_name_arity(Term, Name, Arity)
    ;   functor(Term, Name, Arity)
    ),
    (   compound(Term) -> Kind = compound ; callable(Term) -> Kind = atom ; Kind = atomic ),
    (   var(Type) -> Type = Kind
    ;   Type == callable -> Kind \== atomic
    ;   Type == atomic -> Kind \== compound
    ;   Type == Kind
    ).

arg(N, Term, Argument) :-
    (   compound(Term)
    ->  \+ Term = '$no arguments'(_),
        (   integer(N) -> scryer:arg(N, Term, Argument)
        ;   var(N) -> scryer:functor(Term, _, Arity), each_argument(1, Arity, Term, N, Argument)
        ;   refuse(type_error(integer, N), arg/3)
        )
    ;   not_compound(Term, arg/3)
    ).

not_compound(Term, Culprit) :-
    (   var(Term) -> refuse(instantiation_error, Culprit)
    ;   refuse(type_error(compound, Term), Culprit)
    ).

each_argument(I, Arity, Term, N, Argument) :-
    (   I == Arity -> N = I, scryer:arg(I, Term, Argument)
    ;   (   N = I, scryer:arg(I, Term, Argument)
        ;   scryer:(Next is I+1), each_argument(Next, Arity, Term, N, Argument)
        )
    ).

Term =.. List :-
    (   nonvar(Term)
    ->  functor(Term, Name, Arity), arguments(Arity, Term, [], Arguments),
        (   List = [Name|Arguments] -> true
        ;   List \= [_|_], List \== [], refuse(type_error(list, List), (=..)/2)
        )
    ;   nonvar(List), List = [Name|Arguments], atom(Name),
        scryer:'$skip_max_list'(Arity, _, Arguments, Tail), Tail == []
    ->  functor(Term, Name, Arity), arguments(Arity, Term, [], Arguments)
    ;   rarely(odd_univ(Term, List))
    ).

arguments(N, Term, Later, Arguments) :-
    (   N == 0 -> Arguments = Later
    ;   scryer:arg(N, Term, Argument), scryer:(M is N-1), arguments(M, Term, [Argument|Later], Arguments)
    ).

odd_univ(Term, List) :-
    scryer:'$skip_max_list'(_, _, List, Tail),
    (   var(Tail) -> refuse(instantiation_error, (=..)/2)
    ;   Tail \== [] -> refuse(type_error(list, List), (=..)/2)
    ;   List == [] -> refuse(domain_error(non_empty_list, []), (=..)/2)
    ;   List = [Name|Arguments],
        (   var(Name) -> refuse(instantiation_error, (=..)/2)
        ;   Arguments \== [] -> refuse(type_error(atom, Name), (=..)/2)
        ;   compound(Name) -> refuse(type_error(atomic, Name), (=..)/2)
        ;   Term = Name
        )
    ).

compound_name_arity(Term, Name, Arity) :-
    (   is_empty(Term, Name, Arity, 0) -> Term = '$no arguments'(Name), Arity = 0
    ;   ( var(Term) ; compound(Term) ) -> functor(Term, Name, Arity)
    ;   not_compound(Term, compound_name_arity/3)
    ).

compound_name_arguments(Term, Name, Arguments) :-
    (   is_empty(Term, Name, Arguments, []) -> Term = '$no arguments'(Name), Arguments = []
    ;   ( var(Term) ; compound(Term) ) -> Term =.. [Name|Arguments]
    ;   not_compound(Term, compound_name_arguments/3)
    ).

is_empty(Term, Name, Size, None) :- ( var(Term) -> atom(Name), Size == None ; Term = '$no arguments'(_) ).

copy_term(Term, Copy) :- scryer:constrained_copy(Term, Copy).
duplicate_term(Term, Copy) :- copy_term(Term, Copy).
copy_term_nat(Term, Copy) :- scryer:plain_copy(Term, Copy).

copy_term(Term, Copy, Goals) :- scryer:copy_with_goals(Term, Copy, Qualified), maplist(unqualified, Qualified, Goals).

unqualified(Goal, Plain) :- strip_module(Goal, _, Plain).

attvar(X) :- var(X), term_attvars(X, [_|_]).
term_attvars(Term, Variables) :- scryer:'$term_attributed_variables'(Term, Found), Variables = Found.

term_variables(Term, Variables) :- scryer:variables_of(Term, Variables).

term_variables(Term, Variables, Tail) :- term_variables(Term, Found), append(Found, Tail, Variables).

nonground(Term, Variable) :- term_variables(Term, [Variable|_]).

term_singletons(Term, Singletons) :-
    term_variables(Term, Variables),
    copy_term_nat(Term-Variables, Copy-Marks),
    mark_repeats([Copy], Variables),
    unrepeated(Marks, Variables, Singletons).

% Binds each variable to a mark at its first occurrence, and fills in the mark at its second.
mark_repeats([], _).
mark_repeats([Term|Terms], Token) :-
    (   var(Term) -> Term = '$seen'(Token, _), Pending = Terms
    ;   Term = '$seen'(Own, Again), Own == Token -> Again = again, Pending = Terms
    ;   scryer:functor(Term, _, Arity), arguments(Arity, Term, Terms, Pending)
    ),
    mark_repeats(Pending, Token).

unrepeated([], [], []).
unrepeated(['$seen'(_, Again)|Marks], [Variable|Variables], Singletons) :-
    (   var(Again) -> Singletons = [Variable|Rest] ; Singletons = Rest ),
    unrepeated(Marks, Variables, Rest).

A =@= B :-
    \+ \+ ( copy_term_nat(A, X), copy_term_nat(B, Y),
            term_variables(X, Variables), term_variables(Y, Variables),
            X == Y ).

A \=@= B :- \+ A =@= B.

?=(A, B) :- ( A == B -> true ; A \= B ).

same_term(A, B) :- A == B.

subsumes_term(General, Specific) :-
    \+ \+ ( term_variables(Specific, Before), General = Specific, term_variables(Before, After), Before == After ).

unify_with_occurs_check(A, B) :- scryer:unify_with_occurs_check(A, B).

unifiable(A, B, Unifier) :-
    term_variables(A-B, Variables),
    copy_term_nat(Variables-A-B, Values-X-Y),
    X = Y,
    restore_unbound(Variables, Values, Variables),
    bindings(Variables, Values, [], Unifier).

restore_unbound([], [], _).
restore_unbound([Variable|Variables], [Value|Values], All) :-
    (   var(Value), \+ ( member(Known, All), Known == Value ) -> Value = Variable ; true ),
    restore_unbound(Variables, Values, All).

bindings([], [], Unifier, Unifier).
bindings([Variable|Variables], [Value|Values], Earlier, Unifier) :-
    (   Variable == Value -> Later = Earlier ; Later = [Variable=Value|Earlier] ),
    bindings(Variables, Values, Later, Unifier).

numbervars(Term) :- numbervars(Term, 0, _).

numbervars(Term, Start, End) :-
    (   integer(Start) -> true ; rarely(must_be(integer, Start)) ),
    term_variables(Term, Variables),
    number_each(Variables, '$VAR', Start, End).

numbervars(Term, Start, End, Options) :-
    must_be(integer, Start),
    (   memberchk(functor_name(Name), Options) -> true ; Name = '$VAR' ),
    (   memberchk(singletons(true), Options)
    ->  term_singletons(Term, Singletons), Blank =.. [Name, '_'], maplist(=(Blank), Singletons)
    ;   true
    ),
    term_variables(Term, Variables),
    number_each(Variables, Name, Start, End).

number_each([], _, End, End).
number_each([Variable|Variables], Name, N, End) :-
    scryer:functor(Numbered, Name, 1), scryer:arg(1, Numbered, N),
    Variable = Numbered,
    scryer:(Next is N+1),
    number_each(Variables, Name, Next, End).

var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Found), nonvar(Found), Number = Found.

term_size(Term, Cells) :- '$hosted'(term_size(Term, Cells)).
term_hash(Term, Hash) :- '$hosted'(term_hash(Term, Hash)).
variant_sha1(Term, Hash) :- '$hosted'(variant_hash(Term, Hash)).
variant_hash(Term, Hash) :- '$hosted'(variant_hash(Term, Hash)).
