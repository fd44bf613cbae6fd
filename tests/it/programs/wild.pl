% Programs that run away, each in its own way.

nested(0, z) :- !.
nested(N, f(T)) :- M is N - 1, nested(M, T).

doubled(0, a) :- !.
doubled(N, f(T, T)) :- M is N - 1, doubled(M, T).

deeper(X) :- deeper(Y), X is Y + 1.

spin :- writeln(spinning), repeat, fail.

chatter :- repeat, writeln('on and on and on and on and on and on and on and on'), fail.

quit :- halt(4).

knot(X) :- X = f(X).
