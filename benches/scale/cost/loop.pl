sum(0, A, A) :- !.
sum(N, A, R) :- \+ skip(N), !, weight(N, W), B is A + W, M is N - 1, sum(M, B, R).
sum(N, A, R) :- M is N - 1, sum(M, A, R).
skip(N) :- N mod 3 =:= 0.
weight(100, 1) :- !.
weight(_, 2).
