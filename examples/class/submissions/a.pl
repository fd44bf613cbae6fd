isort(List, Sorted) :- foldl(insert, List, [], Sorted).

insert(X, [Y|Ys], [Y|Zs]) :- X > Y, !, insert(X, Ys, Zs).
insert(X, Ys, [X|Ys]).
