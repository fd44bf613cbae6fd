isort([], []).
isort([X|Xs], Ys) :- isort(Xs, Zs), insert(X, Zs, Ys).

insert(X, Ys, Zs) :- split(X, Ys, Small, Big), append(Small, [X|Big], Zs).

split(_, [], [], []).
split(X, [Y|Ys], [Y|Small], Big) :- Y < X, split(X, Ys, Small, Big).
split(X, [Y|Ys], [], Ys) :- Y >= X.
