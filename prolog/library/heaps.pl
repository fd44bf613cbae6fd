% Priority queues as pairing heaps: heap(Tree, Size), where Tree is `nil` or t(Key, Priority, Trees).
% Equal priorities come out in the order that SWI-Prolog gives them, as searches depend on it.
%
%     ?- list_to_heap([2-b,1-a], Heap), min_of_heap(Heap, Priority, Key).
%     Priority = 1, Key = a.

:- module(heaps,
          [ empty_heap/1, singleton_heap/3, is_heap/1, heap_size/2, add_to_heap/4, get_from_heap/4,
            delete_from_heap/4, min_of_heap/3, min_of_heap/5, merge_heaps/3, list_to_heap/2,
            heap_to_list/2
          ]).

empty_heap(heap(nil, 0)).

singleton_heap(heap(t(Key, Priority, []), 1), Priority, Key).

is_heap(Heap) :-
    nonvar(Heap),
    Heap = heap(Tree, Size),
    integer(Size),
    nonvar(Tree),
    ( Tree == nil -> Size =:= 0 ; Tree = t(_, _, Trees), is_list(Trees) ).

heap_size(heap(_, Size), Size).

add_to_heap(Heap0, Priority, Key, Heap) :-
    merge_heaps(Heap0, heap(t(Key, Priority, []), 1), Heap).

merge_heaps(heap(First, M), heap(Second, N), heap(Tree, Size)) :-
    linked(First, Second, Tree),
    Size is M + N.

linked(First, Second, Tree) :-
    (   First == nil -> Tree = Second
    ;   Second == nil -> Tree = First
    ;   First = t(K1, P1, Below1),
        Second = t(K2, P2, Below2),
        ( P1 @< P2 -> Tree = t(K1, P1, [Second|Below1]) ; Tree = t(K2, P2, [First|Below2]) )
    ).

get_from_heap(heap(t(Key, Priority, Trees), Size0), Priority, Key, heap(Tree, Size)) :-
    paired(Trees, Tree),
    Size is Size0 - 1.

paired([], nil).
paired([First|Trees], Tree) :-
    (   Trees = [Second|Rest]
    ->  linked(First, Second, Pair), paired(Rest, Others), linked(Pair, Others, Tree)
    ;   Tree = First
    ).

delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, P, K, Rest),
    (   P-K = Priority-Key
    ->  Heap = Rest
    ;   delete_from_heap(Rest, Priority, Key, Smaller), add_to_heap(Smaller, P, K, Heap)
    ).

min_of_heap(heap(t(Key, Priority, _), _), Priority, Key).

min_of_heap(Heap, Priority, Key, NextPriority, NextKey) :-
    get_from_heap(Heap, Priority, Key, Rest),
    min_of_heap(Rest, NextPriority, NextKey).

list_to_heap(Pairs, Heap) :- added(Pairs, heap(nil, 0), Heap).

added([], Heap, Heap).
added([Priority-Key|Pairs], Heap0, Heap) :-
    add_to_heap(Heap0, Priority, Key, Heap1),
    added(Pairs, Heap1, Heap).

heap_to_list(Heap, Pairs) :-
    (   Heap = heap(nil, 0)
    ->  Pairs = []
    ;   get_from_heap(Heap, Priority, Key, Rest), Pairs = [Priority-Key|More], heap_to_list(Rest, More)
    ).
