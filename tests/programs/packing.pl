% Best choices by constraints: a knapsack, change, and a timetable.
:- use_module(library(clpfd)).

knapsack(Items, Capacity, Value) :-
    pairs_keys_values(Items, Weights, Values),
    same_length(Items, Taken),
    Taken ins 0..1,
    scalar_product(Weights, Taken, #=<, Capacity),
    scalar_product(Values, Taken, #=, Value),
    once(labeling([max(Value)], Taken)).

change(Coins, Amount, Counts) :-
    same_length(Coins, Counts),
    Counts ins 0..Amount,
    scalar_product(Coins, Counts, #=, Amount),
    sum(Counts, #=, Total),
    once(labeling([min(Total)], Counts)).

timetable(Durations, End) :-
    maplist([D, S, E, task(S, D, E, 1, _)]>>(S in 0..20), Durations, Starts, Ends, Tasks),
    cumulative(Tasks, [limit(2)]),
    foldl([E, M0, M]>>(M #= max(M0, E)), Ends, 0, End),
    once(labeling([min(End)], Starts)).

occurrences(X, List, N) :- maplist({X}/[Y, B]>>(X #= Y #<==> B), List, Bs), sum(Bs, #=, N).

self_describing(List) :- length(List, N), Top is N - 1, List ins 0..Top, numlist(0, Top, Is),
    maplist({List}/[I, C]>>occurrences(I, List, C), Is, List), label(List).

:- begin_tests(packing).

test(knapsack, V == 90) :- knapsack([5-10, 4-40, 6-30, 4-50], 10, V).
test(change, C == [0,0,0,3,0]) :- change([1,5,10,21,25], 63, C).
test(no_change, fail) :- change([5,10], 94, _).
test(timetable, E == 4) :- timetable([3,2,2], E).
test(self_describing, set(L == [[1,2,1,0],[2,0,2,0]])) :- length(L, 4), self_describing(L).

:- end_tests(packing).
