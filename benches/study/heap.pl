% Sorting with a leftist heap.
heap_sorted(Items, Sorted) :- heap(Items, Heap), drained(Heap, Sorted).

heap([], nil).
heap([Item|Items], Heap) :- heap(Items, Rest), melded(node(1, Item, nil, nil), Rest, Heap).

drained(nil, []).
drained(node(_, Least, Left, Right), [Least|Items]) :- melded(Left, Right, Heap), drained(Heap, Items).

melded(nil, Heap, Heap) :- !.
melded(Heap, nil, Heap) :- !.
melded(node(_, X, Left, Right), Other, Heap) :-
    least(Other, Y), X =< Y, !, melded(Right, Other, Rest), leaning(X, Left, Rest, Heap).
melded(One, node(_, Y, Left, Right), Heap) :- melded(One, Right, Rest), leaning(Y, Left, Rest, Heap).

leaning(X, One, Other, Heap) :-
    rank(One, A), rank(Other, B),
    ( A >= B -> Rank is B + 1, Heap = node(Rank, X, One, Other) ; Rank is A + 1, Heap = node(Rank, X, Other, One) ).

least(node(_, X, _, _), X).

rank(nil, 0).
rank(node(Rank, _, _, _), Rank).
