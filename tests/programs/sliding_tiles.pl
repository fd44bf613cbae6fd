% A* on the eight puzzle.
:- use_module(library(heaps)).
:- use_module(library(rbtrees)).

slide(Board, Next) :-
    nth0(Gap, Board, 0),
    member(Step, [-3, 3, -1, 1]),
    From is Gap + Step,
    between(0, 8, From),
    ( abs(Step) =:= 3 -> true ; From // 3 =:= Gap // 3 ),
    nth0(From, Board, Tile),
    maplist(swap(Tile), Board, Next).

swap(Tile, X, Y) :- ( X == Tile -> Y = 0 ; X == 0 -> Y = Tile ; Y = X ).

estimate(Board, H) :-
    aggregate_all(sum(abs(I // 3 - (T - 1) // 3) + abs(I mod 3 - (T - 1) mod 3)), ( nth0(I, Board, T), T > 0 ), H).

solve(Board, Moves) :- singleton_heap(Open, 0, Board-0), rb_empty(Closed), search(Open, Closed, Moves).

search(Open0, Closed0, Moves) :-
    get_from_heap(Open0, _, Board-Cost, Open1),
    (   estimate(Board, 0)
    ->  Moves = Cost
    ;   rb_insert_new(Closed0, Board, true, Closed)
    ->  findall(Next, slide(Board, Next), Nexts),
        succ(Cost, Dearer),
        foldl(push(Dearer), Nexts, Open1, Open),
        search(Open, Closed, Moves)
    ;   search(Open1, Closed0, Moves)
    ).

push(Cost, Board, Open0, Open) :- estimate(Board, H), F is Cost + H, add_to_heap(Open0, F, Board-Cost, Open).

:- begin_tests(sliding_tiles).

test(solved, M == 0) :- solve([1,2,3,4,5,6,7,8,0], M).
test(fourteen, M == 14) :- solve([8,1,3,4,0,2,7,6,5], M).

:- end_tests(sliding_tiles).
