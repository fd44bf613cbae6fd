:- table path/3.
path(Last, X, Y) :- path(Last, X, Z), edge(Last, Z, Y).
path(Last, X, Y) :- edge(Last, X, Y).

edge(Last, X, Y) :- X < Last, Y is X + 1.

reachable(Last, Count) :- aggregate_all(count, path(Last, 0, _), Count).
