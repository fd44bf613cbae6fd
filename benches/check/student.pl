total(Xs, N) :- add_up(Xs, 0, N).
add_up([], N, N).
add_up([X|Xs], A, N) :- B is A + X, add_up(Xs, B, N).

backwards(Xs, Ys) :- onto(Xs, [], Ys).
onto([], Ys, Ys).
onto([X|Xs], Ys, Zs) :- onto(Xs, [X|Ys], Zs).

largest([X], X).
largest([X,Y|Xs], N) :- larger(X, Y, A), largest([A|Xs], N).
larger(X, Y, X) :- X >= Y.
larger(X, Y, Y) :- X < Y.

sorted(Xs, Ys) :- sort_into(Xs, [], Ys).
sort_into([], Ys, Ys).
sort_into([X|Xs], Ys, Zs) :- insert(Ys, X, Ws), sort_into(Xs, Ws, Zs).
insert([], X, [X]).
insert([Y|Ys], X, [X,Y|Ys]) :- X < Y.
insert([Y|Ys], X, [Y|Zs]) :- X >= Y, insert(Ys, X, Zs).

runs([], []).
runs([X|Xs], [X-N|Zs]) :- run(X, Xs, N, Ys), runs(Ys, Zs).
run(X, [X|Xs], N, Ys) :- !, run(X, Xs, A, Ys), N is A + 1.
run(_, Xs, 1, Xs).

range(A, B, []) :- A > B.
range(A, B, [A|Xs]) :- A =< B, N is A + 1, range(N, B, Xs).

evens([], []).
evens([X|Xs], [X|Ys]) :- X mod 2 =:= 0, evens(Xs, Ys).
evens([X|Xs], Ys) :- X mod 2 =:= 1, evens(Xs, Ys).

fibonacci(N, X) :- step(N, 0, 1, X).
step(0, X, _, X).
step(N, X, Y, Z) :- N > 0, A is N - 1, B is X + Y, step(A, Y, B, Z).

rotated(Xs, N, Ws) :- part(N, Xs, Ys, Zs), append(Zs, Ys, Ws).
part(0, Xs, [], Xs).
part(N, [X|Xs], [X|Ys], Zs) :- N > 0, A is N - 1, part(A, Xs, Ys, Zs).

in_order(X, Xs) :- walk(X, Xs, []).
walk(nil, Xs, Xs).
walk(t(A, X, B), Xs, Zs) :- walk(A, Xs, [X|Ys]), walk(B, Ys, Zs).
