% Perfect play at noughts and crosses, remembered in the database.
:- dynamic known/3.

line(Board, P) :-
    member(Places, [[1,2,3],[4,5,6],[7,8,9],[1,4,7],[2,5,8],[3,6,9],[1,5,9],[3,5,7]]),
    forall(member(I, Places), arg(I, Board, P)).

other(x, o).
other(o, x).

move(Board, P, Next) :- Board =.. [b|Cells], select(-, Cells, P, New), Next =.. [b|New].

worth(Board, P, Worth) :- known(Board, P, Known), !, Worth = Known.
worth(Board, P, Worth) :-
    other(P, Q),
    (   line(Board, Q) -> W = -1
    ;   aggregate_all(max(V), ( move(Board, P, Next), worth(Next, Q, U), V is -U ), W) -> true
    ;   W = 0
    ),
    asserta(known(Board, P, W)),
    Worth = W.

best(Board, P, Best) :-
    other(P, Q),
    findall(W-Next, ( move(Board, P, Next), worth(Next, Q, W) ), Options),
    min_member(_-Best, Options).

:- begin_tests(noughts, [cleanup(retractall(known(_, _, _)))]).

test(corner_is_a_draw, W == 0) :- worth(b(x,-,-,-,o,-,-,-,-), x, W).
test(edge_loses, W == 1) :- worth(b(x,o,-,-,-,-,-,-,-), x, W).
test(blocks, B == b(x,x,o,-,o,-,-,-,-)) :- best(b(x,x,-,-,o,-,-,-,-), o, B).

:- end_tests(noughts).
