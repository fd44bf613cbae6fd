% Searching and rewriting within terms: library(occurs), library(terms) and library(varnumbers).
% Subterms are met from the outside in and from left to right.
%
%     ?- mapsubterms([a,b]>>true, f(a, g(a)), Term).
%     Term = f(b, g(b)).

:- module(subterms,
          [ sub_term/2, sub_var/2, contains_term/2, contains_var/2, free_of_term/2, free_of_var/2,
            occurrences_of_term/3, occurrences_of_var/3, mapargs/3, mapsubterms/3, mapsubterms_var/3,
            foldsubterms/4, foldsubterms/5, same_functor/2, same_functor/3, same_functor/4,
            subsumes/2, subsumes_chk/2, variant/2, term_subsumer/3, varnumbers/2, varnumbers/3,
            varnumbers_names/3, max_var_number/3
          ]).

:- meta_predicate
    mapargs(2, ?, ?), mapsubterms(2, ?, ?), mapsubterms_var(2, ?, ?), foldsubterms(3, +, +, -),
    foldsubterms(4, +, ?, +, -).

sub_term(Term, Term).
sub_term(Sub, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Sub, Argument).

sub_var(Sub, Term) :- sub_term(Found, Term), Found == Sub, !.

contains_term(Sub, Term) :- sub_term(Sub, Term), !.

contains_var(Sub, Term) :- sub_var(Sub, Term).

free_of_term(Sub, Term) :- \+ sub_term(Sub, Term).

free_of_var(Sub, Term) :- \+ sub_var(Sub, Term).

occurrences_of_term(Sub, Term, Count) :- aggregate_all(count, sub_term(Sub, Term), Count).

occurrences_of_var(Sub, Term, Count) :-
    aggregate_all(count, ( sub_term(Found, Term), Found == Sub ), Count).

mapargs(Goal, Term0, Term) :-
    same_functor(Term0, Term),
    Term0 =.. [_|Arguments0],
    Term =.. [_|Arguments],
    maplist(Goal, Arguments0, Arguments).

mapsubterms(Goal, Term0, Term) :-
    (   var(Term0) -> Term = Term0
    ;   call(Goal, Term0, Term) -> true
    ;   compound(Term0) -> mapargs(mapsubterms(Goal), Term0, Term)
    ;   Term = Term0
    ).

mapsubterms_var(Goal, Term0, Term) :-
    (   call(Goal, Term0, Term) -> true
    ;   compound(Term0) -> mapargs(mapsubterms_var(Goal), Term0, Term)
    ;   Term = Term0
    ).

foldsubterms(Step, Term, State0, State) :-
    (   call(Step, Term, State0, State) -> true
    ;   compound(Term) -> Term =.. [_|Arguments], foldl(foldsubterms(Step), Arguments, State0, State)
    ;   State = State0
    ).

foldsubterms(Step, Term0, Term, State0, State) :-
    (   call(Step, Term0, Term, State0, State)
    ->  true
    ;   compound(Term0)
    ->  Term0 =.. [Name|Arguments0],
        foldl(foldsubterms(Step), Arguments0, Arguments, State0, State),
        Term =.. [Name|Arguments]
    ;   Term = Term0, State = State0
    ).

same_functor(A, B) :- same_functor(A, B, _, _).

same_functor(A, B, Arity) :- same_functor(A, B, _, Arity).

same_functor(A, B, Name, Arity) :-
    (   nonvar(B)
    ->  functor(B, Name, Arity), functor(A, Name, Arity)
    ;   functor(A, Name, Arity), functor(B, Name, Arity)
    ).

subsumes(General, Specific) :- subsumes_term(General, Specific), General = Specific.

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

variant(A, B) :- A =@= B.

% The same pair of differing subterms always gets the same variable.
term_subsumer(A, B, General) :- generalised(A, B, Term, t, _), General = Term.

generalised(A, B, General, Seen0, Seen) :-
    (   A == B
    ->  General = A, Seen = Seen0
    ;   compound(A), compound(B), same_functor(A, B)
    ->  A =.. [Name|As],
        B =.. [Name|Bs],
        foldl(generalised, As, Bs, Generals, Seen0, Seen),
        General =.. [Name|Generals]
    ;   get_assoc(A-B, Seen0, General)
    ->  Seen = Seen0
    ;   put_assoc(A-B, Seen0, General, Seen)
    ).

varnumbers(Term, Copy) :- varnumbers(Term, 0, Copy).

varnumbers(Term, From, Copy) :- must_be(integer, From), foldsubterms(numbered_from(From), Term, Copy, t, _).

numbered_from(From, Term, Variable, Seen0, Seen) :-
    var_number(Term, Number),
    Number >= From,
    variable_for(Term, Variable, Seen0, Seen).

varnumbers_names(Term, Copy, Bindings) :-
    foldsubterms(variable_for, Term, Copy, t, Seen),
    assoc_to_list(Seen, Pairs),
    maplist(binding, Pairs, Bindings).

binding(Name-Variable, Name = Variable).

variable_for(Term, Variable, Seen0, Seen) :-
    nonvar(Term),
    Term = '$VAR'(Name),
    ( get_assoc(Name, Seen0, Variable) -> Seen = Seen0 ; put_assoc(Name, Seen0, Variable, Seen) ).

max_var_number(Term, Least, Max) :- foldsubterms(higher_number, Term, Least, Max).

higher_number(Term, SoFar, Max) :- var_number(Term, Number), Max is max(SoFar, Number).

var_number(Term, Number) :- nonvar(Term), Term = '$VAR'(Number), integer(Number).
