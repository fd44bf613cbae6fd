% A merge sort by a comparison of the caller's. Of two elements that compare as `=`, the earlier
% stays. The comparisons are made in the order in which SWI-Prolog makes them.
%
%     ?- predsort(compare, [b,a,b], Sorted).
%     Sorted = [a,b].

:- module(predsort, [predsort/3]).

:- meta_predicate predsort(3, +, -).

predsort(Compare, List, Sorted) :-
    must_be(list, List),
    length(List, Length),
    ( Length =:= 0 -> Result = [] ; sorted_front(Length, Compare, List, _, Result) ),
    Sorted = Result.

sorted_front(Length, Compare, List, Rest, Sorted) :-
    (   Length =:= 1
    ->  List = [X|Rest], Sorted = [X]
    ;   Length =:= 2
    ->  List = [X,Y|Rest],
        call(Compare, Order, X, Y),
        pair_in(Order, X, Y, Sorted)
    ;   Half is Length // 2,
        Others is Length - Half,
        sorted_front(Half, Compare, List, Back, Left),
        sorted_front(Others, Compare, Back, Rest, Right),
        merged(Left, Right, Compare, Sorted)
    ).

pair_in(<, X, Y, [X,Y]).
pair_in(=, X, _, [X]).
pair_in(>, X, Y, [Y,X]).

merged(Left, Right, Compare, Merged) :-
    (   Left = [X|Xs], Right = [Y|Ys]
    ->  once(call(Compare, Order, X, Y)),
        (   Order = (<) -> Merged = [X|More], merged(Xs, Right, Compare, More)
        ;   Order = (>) -> Merged = [Y|More], merged(Left, Ys, Compare, More)
        ;   Order = (=), merged(Left, Ys, Compare, Merged)
        )
    ;   Left == []
    ->  Merged = Right
    ;   Merged = Left
    ).
