% row/1 ends its own line
triangle(N) :- forall(between(0, N, I), row(I)).
row(I) :- stars(I), nl.
stars(0) :- !.
stars(I) :- write(*), J is I - 1, stars(J).
