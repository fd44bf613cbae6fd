% bagof/3 and setof/3: one bag for each binding of the goal's free variables, in standard order.
%
%     ?- bagof(X, member(X-Y, [1-b,2-a,3-b]), Xs).
%     Y = a, Xs = [2] ;
%     Y = b, Xs = [1,3].

:- module(bags, [bagof/3, setof/3]).

:- meta_predicate bagof(?, ^, -), setof(?, ^, -).

bagof(Template, Quantified, Bag) :-
    unquantified(Quantified, Goal, Template, Bound),
    term_variables(Bound, Taken),
    term_variables(Taken-Goal, All),
    append(Taken, Free, All),
    (   Free == []
    ->  findall(Template, Goal, Found),
        Found \== [],
        Bag = Found
    ;   findall(Free-Template, Goal, Pairs),
        aligned(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-Bag, Groups)
    ).

setof(Template, Quantified, Set) :-
    bagof(Template, Quantified, Bag),
    sort(Bag, Set).

unquantified(Term, Goal, Bound0, Bound) :-
    (   var(Term)
    ->  Goal = Term, Bound = Bound0
    ;   Term = Variables^Inner
    ->  unquantified(Inner, Goal, Variables-Bound0, Bound)
    ;   Term = Module:Inner
    ->  Goal = Module:Plain, unquantified(Inner, Plain, Bound0, Bound)
    ;   Goal = Term, Bound = Bound0
    ).

% Keys that are variants of each other become identical once all draw on one supply of variables.
aligned([], _).
aligned([Key-_|Pairs], Supply) :-
    term_variables(Key, Variables),
    append(Variables, _, Supply),
    aligned(Pairs, Supply).
