% Breadth-first search over water jugs, and iterative deepening across a river.
:- use_module(library(ordsets)).

pour(A/_, _-Y, A-Y).
pour(_/B, X-_, X-B).
pour(_, _-Y, 0-Y).
pour(_, X-_, X-0).
pour(_/B, X-Y, P-Q) :- Moved is min(X, B - Y), P is X - Moved, Q is Y + Moved.
pour(A/_, X-Y, P-Q) :- Moved is min(Y, A - X), P is X + Moved, Q is Y - Moved.

measure(Sizes, Goal, Moves) :- widen([0-0], [0-0], Sizes, Goal, 0, Moves).

widen(Front, _, _, Goal, Moves, Moves) :- ( memberchk(Goal-_, Front) ; memberchk(_-Goal, Front) ), !.
widen(Front, Seen, Sizes, Goal, Depth, Moves) :-
    setof(Next, Now^( member(Now, Front), pour(Sizes, Now, Next) ), Reached),
    ord_union(Seen, Reached, Wider, New),
    Deeper is Depth + 1,
    widen(New, Wider, Sizes, Goal, Deeper, Moves).

cross(Plan) :- length(Plan, _), foldl(trip, Plan, [l,l,l,l], [r,r,r,r]), !.

trip(Cargo, [Side|Things0], [Other|Things]) :-
    select(Side, [l,r], [Other]),
    (   Cargo = nothing, Things = Things0
    ;   nth1(I, [wolf, goat, cabbage], Cargo), nth1(I, Things0, Side, Rest), nth1(I, Things, Other, Rest)
    ),
    Things \= [Side, Side, _],
    Things \= [_, Side, Side].

:- begin_tests(jugs).

test(four_litres, M == 6) :- measure(3/5, 4, M).
test(impossible, fail) :- measure(6/15, 5, _).
test(river, P == [goat, nothing, wolf, goat, cabbage, nothing, goat]) :- cross(P).

:- end_tests(jugs).
