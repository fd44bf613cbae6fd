isort([], []).
isort([X|Xs], Ys) :- isort(Xs, Zs) insert(X, Zs, Ys).
