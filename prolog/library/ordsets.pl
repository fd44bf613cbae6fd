% Sets as lists in standard order without repeats. Every operation is one merge, in linear time.
%
%     ?- ord_union([a,c], [b,c], Set).
%     Set = [a,b,c].

:- module(ordsets,
          [ is_ordset/1, list_to_ord_set/2, ord_empty/1, ord_memberchk/2, ord_add_element/3,
            ord_del_element/3, ord_selectchk/3, ord_union/2, ord_union/3, ord_union/4,
            ord_intersection/2, ord_intersection/3, ord_intersection/4, ord_intersect/2,
            ord_intersect/3, ord_disjoint/2, ord_subtract/3, ord_symdiff/3, ord_subset/2,
            ord_seteq/2, merge_set/3
          ]).

is_ordset(Set) :- is_list(Set), sort(Set, Sorted), Sorted == Set.

list_to_ord_set(List, Set) :- sort(List, Set).

ord_empty([]).

ord_seteq(Xs, Ys) :- Xs == Ys.

ord_memberchk(X, [Y|Ys]) :-
    compare(Order, X, Y),
    ( Order == (>) -> ord_memberchk(X, Ys) ; Order == (=) ).

ord_add_element(Set, X, Larger) :- ord_union(Set, [X], Larger).

ord_del_element(Set, X, Smaller) :- ord_subtract(Set, [X], Smaller).

ord_selectchk(X, Set, Rest) :-
    (   var(Set)
    ->  \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set)
    ;   ord_memberchk(X, Set), ord_del_element(Set, X, Rest)
    ).

ord_union(Xs, Ys, Union) :-
    (   Xs == [] -> Union = Ys
    ;   Ys == [] -> Union = Xs
    ;   Xs = [X|MoreXs], Ys = [Y|MoreYs],
        compare(Order, X, Y),
        (   Order == (<) -> Union = [X|Rest], ord_union(MoreXs, Ys, Rest)
        ;   Order == (>) -> Union = [Y|Rest], ord_union(Xs, MoreYs, Rest)
        ;   Union = [X|Rest], ord_union(MoreXs, MoreYs, Rest)
        )
    ).

merge_set(Xs, Ys, Union) :- ord_union(Xs, Ys, Union).

ord_union(Sets, Union) :- append(Sets, All), sort(All, Union).

ord_union(Xs, Ys, Union, New) :- ord_union(Xs, Ys, Union), ord_subtract(Ys, Xs, New).

ord_intersection(Xs, Ys, Both) :-
    (   ( Xs == [] ; Ys == [] )
    ->  Both = []
    ;   Xs = [X|MoreXs], Ys = [Y|MoreYs],
        compare(Order, X, Y),
        (   Order == (<) -> ord_intersection(MoreXs, Ys, Both)
        ;   Order == (>) -> ord_intersection(Xs, MoreYs, Both)
        ;   Both = [X|Rest], ord_intersection(MoreXs, MoreYs, Rest)
        )
    ).

ord_intersection([], []).
ord_intersection([Set|Sets], Common) :- foldl(ord_intersection, Sets, Set, Common).

ord_intersection(Xs, Ys, Both, OnlyYs) :-
    ord_intersection(Xs, Ys, Both),
    ord_subtract(Ys, Xs, OnlyYs).

ord_intersect(Xs, Ys, Both) :- ord_intersection(Xs, Ys, Both).

ord_intersect(Xs, Ys) :- \+ ord_intersection(Xs, Ys, []).

ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).

ord_subtract(Xs, Ys, Left) :-
    (   ( Xs == [] ; Ys == [] )
    ->  Left = Xs
    ;   Xs = [X|MoreXs], Ys = [Y|MoreYs],
        compare(Order, X, Y),
        (   Order == (<) -> Left = [X|Rest], ord_subtract(MoreXs, Ys, Rest)
        ;   Order == (>) -> ord_subtract(Xs, MoreYs, Left)
        ;   ord_subtract(MoreXs, MoreYs, Left)
        )
    ).

ord_symdiff(Xs, Ys, Either) :-
    ord_subtract(Xs, Ys, OnlyXs),
    ord_subtract(Ys, Xs, OnlyYs),
    ord_union(OnlyXs, OnlyYs, Either).

ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
