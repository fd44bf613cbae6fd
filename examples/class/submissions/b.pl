isort([], []).
isort([H|T], S) :- isort(T, R), insert(H, R, S).

insert(E, [], [E]).
insert(E, [H|T], [E,H|T]) :- E < H.
insert(E, [H|T], [H|R]) :- E > H, insert(E, T, R).
