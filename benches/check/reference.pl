total(Xs, Sum) :- foldl(plus, Xs, 0, Sum).

backwards(Xs, Ys) :- reverse(Xs, Ys).

largest(Xs, Max) :- max_list(Xs, Max).

sorted([], []).
sorted([X|Xs], Sorted) :- sorted(Xs, Rest), insert(X, Rest, Sorted).

insert(X, [], [X]).
insert(X, [Y|Ys], [X,Y|Ys]) :- X =< Y.
insert(X, [Y|Ys], [Y|Zs]) :- X > Y, insert(X, Ys, Zs).

runs(Xs, Runs) :- clumped(Xs, Runs).

range(Low, High, Xs) :- findall(X, between(Low, High, X), Xs).

evens(Xs, Evens) :- include(even, Xs, Evens).

even(X) :- X mod 2 =:= 0.

fibonacci(0, 0).
fibonacci(1, 1).
fibonacci(N, F) :- N > 1, A is N - 1, B is N - 2, fibonacci(A, X), fibonacci(B, Y), F is X + Y.

rotated(Xs, N, Ys) :- length(Front, N), append(Front, Back, Xs), append(Back, Front, Ys).

in_order(nil, []).
in_order(t(Left, X, Right), Xs) :- in_order(Left, As), in_order(Right, Bs), append(As, [X|Bs], Xs).
