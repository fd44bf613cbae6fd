isort([], []).
isort([X|Xs], Ys) :- isort(Xs, Zs), insert(X, Zs, Ys).

insert(X, [], [X]).
insert(X, [Y|Ys], [Y|Zs]) :- Y < X, insert(X, Ys, Zs).
insert(X, [Y|Ys], [X,Y|Ys]) :- Y > X.
