% List exercises of the kind that begin every course.
pack([], []).
pack([X|Xs], [[X|Same]|Runs]) :- span(Xs, X, Same, Rest), pack(Rest, Runs).

span([Y|Ys], X, [Y|Same], Rest) :- Y == X, !, span(Ys, X, Same, Rest).
span(Rest, _, [], Rest).

encode(List, Encoded) :- pack(List, Runs), findall([N,X], ( member(R, Runs), R = [X|_], length(R, N) ), Encoded).

decode(Encoded, List) :- findall(X, ( member([N,X], Encoded), between(1, N, _) ), List).

rotate(List, N, Rotated) :-
    length(List, Length), K is N mod Length, length(Front, K),
    append(Front, Back, List), append(Back, Front, Rotated).

drop_every(List, N, Kept) :- findall(X, ( nth1(I, List, X), I mod N =\= 0 ), Kept).

combination(0, _, []) :- !.
combination(K, List, [X|Xs]) :- append(_, [X|Rest], List), J is K - 1, combination(J, Rest, Xs).

group([], [], []).
group(People, [N|Ns], [G|Gs]) :- combination(N, People, G), subtract(People, G, Rest), group(Rest, Ns, Gs).

by_length(Lists, Sorted) :- map_list_to_pairs(length, Lists, Pairs), keysort(Pairs, S), pairs_values(S, Sorted).

lotto(N, Max, Draw) :- numlist(1, Max, All), random_permutation(All, Mixed), length(Draw, N), prefix(Draw, Mixed).

% Its own, with the arguments the other way round from the library's.
last(X, [X]).
last(X, [_|Xs]) :- last(X, Xs).

:- begin_tests(list_problems).

test(encode, E == [[2,a],[1,b],[1,a]]) :- encode([a,a,b,a], E).
test(decode, L == [a,a,b]) :- decode([[2,a],[1,b]], L).
test(rotate, [nondet, R == [d,a,b,c]]) :- rotate([a,b,c,d], -1, R).
test(drop, L == [a,b,d]) :- drop_every([a,b,c,d], 3, L).
test(combinations, all(C == [[a,b],[a,c],[b,c]])) :- combination(2, [a,b,c], C).
test(groups, N == 1260) :- numlist(1, 9, P), aggregate_all(count, group(P, [2,3,4], _), N).
test(by_length, S == [[],[c],[a],[a,b]]) :- by_length([[a,b],[c],[],[a]], S).
test(lotto) :- lotto(6, 49, Draw), assertion(is_set(Draw)), assertion(length(Draw, 6)).
test(own_last, nondet) :- last(c, [a,b,c]).

:- end_tests(list_problems).
