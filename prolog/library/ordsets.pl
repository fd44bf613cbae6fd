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

ord_add_element([], X, [X]).
ord_add_element([Y|Ys], X, Larger) :-
    compare(Order, Y, X),
    (   Order == (<) -> Larger = [Y|Rest], ord_add_element(Ys, X, Rest)
    ;   Order == (>) -> Larger = [X,Y|Ys]
    ;   Larger = [Y|Ys]
    ).

ord_del_element([], _, []).
ord_del_element([Y|Ys], X, Smaller) :-
    compare(Order, Y, X),
    (   Order == (<) -> Smaller = [Y|Rest], ord_del_element(Ys, X, Rest)
    ;   Order == (>) -> Smaller = [Y|Ys]
    ;   Smaller = Ys
    ).

ord_selectchk(X, Set, Rest) :-
    (   var(Set)
    ->  \+ ord_memberchk(X, Rest), ord_add_element(Rest, X, Set)
    ;   taken_from(Set, X, Rest)
    ).

taken_from([Y|Ys], X, Rest) :-
    ( Y @< X -> Rest = [Y|Later], taken_from(Ys, X, Later) ; X = Y, Rest = Ys ).

ord_union(Xs, Ys, Union) :-
    (   Xs == [] -> Union = Ys
    ;   nonvar(Xs), Xs = [X|MoreXs], nonvar(Ys), Ys = [Y|MoreYs]
    ->  compare(Order, X, Y),
        (   Order == (<) -> Union = [X|Rest], ord_union(MoreXs, Ys, Rest)
        ;   Order == (>) -> Union = [Y|Rest], ord_union(Xs, MoreYs, Rest)
        ;   Union = [X|Rest], ord_union(MoreXs, MoreYs, Rest)
        )
    ;   Ys == [], nonvar(Xs), Xs = [_|_] -> Union = Xs
    ;   rarely('$no_rule'(ordsets, ord_union(Xs, Ys, Union)))
    ).

merge_set(Xs, Ys, Union) :-
    ( Xs = [], Union = Ys -> true ; Ys = [], Union = Xs -> true ; ord_union(Xs, Ys, Union) ).

ord_union(Sets, Union) :-
    (   is_list(Sets), maplist(is_list, Sets) -> append(Sets, All), sort(All, Union)
    ;   rarely('$no_rule'(ordsets, ord_union(Sets, Union)))
    ).

ord_union([], Ys, Ys, Ys).
ord_union([X|Xs], Ys, Union, New) :- union_with(Ys, X, Xs, Union, New).

% Each helper takes the second set first, and the first set as its head and its tail.
union_with([], X, Xs, [X|Xs], []).
union_with([Y|Ys], X, Xs, Union, New) :-
    compare(Order, X, Y),
    (   Order == (<) -> Union = [X|Rest], ord_union(Xs, [Y|Ys], Rest, New)
    ;   Order == (>) -> Union = [Y|Rest], New = [Y|Later], union_with(Ys, X, Xs, Rest, Later)
    ;   Union = [X|Rest], ord_union(Xs, Ys, Rest, New)
    ).

ord_intersection([], _, []).
ord_intersection([X|Xs], Ys, Both) :- common_with(Ys, X, Xs, Both).

common_with([], _, _, []).
common_with([Y|Ys], X, Xs, Both) :-
    compare(Order, X, Y),
    (   Order == (<) -> ord_intersection(Xs, [Y|Ys], Both)
    ;   Order == (>) -> common_with(Ys, X, Xs, Both)
    ;   Both = [X|Rest], ord_intersection(Xs, Ys, Rest)
    ).

ord_intersection(Sets, Common) :-
    must_be(list(list), Sets),
    Sets = [First|Others],
    foldl(ord_intersection, Others, First, Common).

ord_intersection(Xs, Ys, Both, OnlyYs) :-
    ord_intersection(Xs, Ys, Both),
    ( Xs == [] -> OnlyYs = Ys ; difference(Ys, Xs, OnlyYs) ),
    !.

ord_intersect(Xs, Ys, Both) :- ord_intersection(Ys, Xs, Both).

ord_intersect([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    (   Order == (<) -> ord_intersect(Xs, [Y|Ys])
    ;   Order == (>) -> ord_intersect([X|Xs], Ys)
    ;   true
    ).

ord_disjoint(Xs, Ys) :- \+ ord_intersect(Xs, Ys).

ord_subtract(Xs, Ys, Left) :-
    (   nonvar(Xs), ( Xs = [] ; Xs = [_|_] ) -> difference(Xs, Ys, Left)
    ;   rarely('$no_rule'(ordsets, ord_subtract(Xs, Ys, Left)))
    ).

difference([], _, []).
difference([X|Xs], Ys, Left) :- without(Ys, X, Xs, Left).

without([], X, Xs, [X|Xs]).
without([Y|Ys], X, Xs, Left) :-
    compare(Order, X, Y),
    (   Order == (<) -> Left = [X|Rest], difference(Xs, [Y|Ys], Rest)
    ;   Order == (>) -> without(Ys, X, Xs, Left)
    ;   difference(Xs, Ys, Left)
    ).

ord_symdiff([], Ys, Ys).
ord_symdiff([X|Xs], Ys, Either) :- differing_from(Ys, X, Xs, Either).

differing_from([], X, Xs, [X|Xs]).
differing_from([Y|Ys], X, Xs, Either) :-
    compare(Order, X, Y),
    (   Order == (<) -> Either = [X|Rest], ord_symdiff(Xs, [Y|Ys], Rest)
    ;   Order == (>) -> Either = [Y|Rest], differing_from(Ys, X, Xs, Rest)
    ;   ord_symdiff(Xs, Ys, Either)
    ).

ord_subset([], _).
ord_subset([X|Xs], [Y|Ys]) :-
    compare(Order, X, Y),
    ( Order == (>) -> ord_subset([X|Xs], Ys) ; Order == (=), ord_subset(Xs, Ys) ).
