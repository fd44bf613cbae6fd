triangle(N) :- forall(between(1, N, I), (row(I), nl)).
row(I) :- forall(between(1, I, _), write(*)).
