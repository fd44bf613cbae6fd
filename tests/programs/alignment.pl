% Dynamic programming with tables.
:- table distance/3, ways/3, longest/3.

distance([], Ys, D) :- length(Ys, D).
distance([X|Xs], [], D) :- length([X|Xs], D).
distance([X|Xs], [Y|Ys], D) :-
    distance(Xs, Ys, Both), distance(Xs, [Y|Ys], Left), distance([X|Xs], Ys, Right),
    ( X == Y -> Cost = 0 ; Cost = 1 ),
    D is min(Both + Cost, min(Left, Right) + 1).

ways(0, _, 1) :- !.
ways(_, [], 0) :- !.
ways(N, _, 0) :- N < 0, !.
ways(N, [C|Cs], W) :- M is N - C, ways(M, [C|Cs], A), ways(N, Cs, B), W is A + B.

longest([X|Xs], [X|Ys], [X|Zs]) :- !, longest(Xs, Ys, Zs).
longest([X|Xs], [Y|Ys], Zs) :- !,
    longest(Xs, [Y|Ys], A), longest([X|Xs], Ys, B),
    length(A, M), length(B, N),
    ( M >= N -> Zs = A ; Zs = B ).
longest(_, _, []).

pascal(1, [1]) :- !.
pascal(N, Row) :- succ(M, N), pascal(M, Above), append(Above, [0], Right), maplist(plus, [0|Above], Right, Row).

:- begin_tests(alignment).

test(distance, D == 5) :- distance(`intention`, `execution`, D).
test(ways, W == 73682) :- ways(200, [200,100,50,20,10,5,2,1], W).
test(longest, N == 7) :- longest(`thisisatest`, `testing123testing`, L), length(L, N).
test(pascal, R == [1,5,10,10,5,1]) :- pascal(6, R).

:- end_tests(alignment).
