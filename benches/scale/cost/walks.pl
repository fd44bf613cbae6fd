:- table walk/3.
walk(X, Y, 1) :- edge(X, Y).
walk(X, Y, N) :- walk(X, Z, M), M < Most, edge(Z, Y), N is M + 1.

edge(a, b).
edge(b, c).
edge(c, a).
