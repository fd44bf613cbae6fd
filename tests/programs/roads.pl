% Shortest ways on a map, with a queue and with tables.
:- table cheapest(_,_,min), connected/2.

road(aston, bray, 7).
road(aston, cole, 9).
road(aston, fenn, 14).
road(bray, cole, 10).
road(bray, dale, 15).
road(cole, dale, 11).
road(cole, fenn, 2).
road(dale, eyam, 6).
road(eyam, fenn, 9).

link(A, B, D) :- road(A, B, D) ; road(B, A, D).

connected(A, B) :- link(A, B, _).
connected(A, C) :- connected(A, B), connected(B, C).

cheapest(A, B, D) :- link(A, B, D).
cheapest(A, C, D) :- cheapest(A, B, X), link(B, C, Y), D is X + Y.

distances(From, Pairs) :- empty_assoc(Done), settle([0-From], Done, All), assoc_to_list(All, Pairs).

settle([], Done, Done).
settle([D-Town|Queue], Done0, Done) :-
    (   get_assoc(Town, Done0, _)
    ->  settle(Queue, Done0, Done)
    ;   put_assoc(Town, Done0, D, Done1),
        findall(E-Next, ( link(Town, Next, L), E is D + L ), More, Queue),
        sort(More, Sorted),
        settle(Sorted, Done1, Done)
    ).

one_way_order(Order) :- findall(A-B, road(A, B, _), Edges), vertices_edges_to_ugraph([], Edges, G), top_sort(G, Order).

:- begin_tests(roads).

test(distances, P == [aston-0, bray-7, cole-9, dale-20, eyam-20, fenn-11]) :- distances(aston, P).
test(table_agrees, [forall(( distances(bray, P), member(T-D, P), T \== bray )), E == D]) :- cheapest(bray, T, E).
test(connected, N == 36) :- aggregate_all(count, connected(_, _), N).
test(order, O == [aston, bray, cole, dale, eyam, fenn]) :- one_way_order(O).

:- end_tests(roads).
