% Backtracking puzzles: a ring of dominoes, a knight's tour, the game of 24 and matching brackets.
ring([]).
ring([(A, B)|Stones]) :- chain(B, Stones, A), !.

chain(End, [], End).
chain(From, Stones, End) :- ( select((From, To), Stones, Rest) ; select((To, From), Stones, Rest) ), chain(To, Rest, End).

jump(N, X/Y, P/Q) :-
    member(A-B, [1-2, 2-1]), member(S, [1, -1]), member(T, [1, -1]),
    P is X + S * A, Q is Y + T * B,
    between(1, N, P), between(1, N, Q).

tour(N, Path) :- Left is N * N - 1, tour(Left, N, [1/1], Path), !.

tour(0, _, Path, Path).
tour(Left, N, [Here|Seen], Path) :-
    order_by([asc(Exits)],
             ( free(N, Here, Seen, Next), aggregate_all(count, free(N, Next, [Here|Seen], _), Exits) )),
    Fewer is Left - 1,
    tour(Fewer, N, [Next, Here|Seen], Path).

free(N, From, Seen, To) :- jump(N, From, To), \+ memberchk(To, Seen).

formula([E], E).
formula(Es, E) :- select(A, Es, R1), select(B, R1, R2), member(C, [A+B, A-B, A*B, A/B]), formula([C|R2], E).

makes(Numbers, Target, E) :- formula(Numbers, E), catch(abs(E - Target) < 1.0e-9, error(evaluation_error(_), _), fail), !.

paired(Text) :- string_chars(Text, Chars), foldl(bracket, Chars, [], []), !.

bracket(C, Stack, [Close|Stack]) :- memberchk(C-Close, ['('-')', '['-']', '{'-'}']), !.
bracket(C, Stack, Rest) :- sub_atom(')]}', _, _, _, C), !, Stack = [C|Rest].
bracket(_, Stack, Stack).

:- begin_tests(dominoes).

test(ring) :- ring([(1,2), (3,1), (2,3), (2,4), (2,4)]).
test(no_ring, fail) :- ring([(1,2), (2,1), (3,4), (4,3)]).
test(tour, N == 64) :- tour(8, Path), sort(Path, Squares), length(Squares, N).
test(twenty_four, E == 8/(3-8/3)) :- makes([3,3,8,8], 24, E).
test(paired) :- paired("{[a](b)}").
test(crossed, fail) :- paired("[(])").

:- end_tests(dominoes).
