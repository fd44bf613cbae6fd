% reversed(N, Last) has a proof of about N*N/2 nodes. The first clause of count_up/3 should give [N].
reversed(N, Last) :- count_up(1, N, List), reverse_slowly(List, [Last|_]).

count_up(N, N, [0]).
count_up(I, N, [I|Rest]) :- I < N, J is I + 1, count_up(J, N, Rest).

reverse_slowly([], []).
reverse_slowly([X|Xs], Reversed) :- reverse_slowly(Xs, Rest), join(Rest, [X], Reversed).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
