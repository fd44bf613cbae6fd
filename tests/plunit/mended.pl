% The program of faulty.plt as it was meant.

double(X, Y) :- Y is X * 2.
doubles(Xs, Ys) :- maplist(double, Xs, Ys).
colour(red).
colour(white).
flag_colours(A-B) :- colour(A), colour(B), A \== B.
next(X, Y) :- Y is X + 1.
count(0).
count(N) :- N > 0, M is N - 1, count(M).
