merge_sort([], []).
merge_sort([X], [X]).
merge_sort([A,B|Rest], Sorted) :-
    halves([A,B|Rest], Left, Right),
    merge_sort(Left, Low),
    merge_sort(Right, High),
    merged(Low, High, Sorted).

halves([], [], []).
halves([X|Xs], [X|Ys], Zs) :- halves(Xs, Zs, Ys).

merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).

total([], 0).
total([X|Xs], Sum) :- total(Xs, Rest), Sum is Rest + X.
