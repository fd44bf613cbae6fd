% Directed graphs as ordered lists of Vertex-Neighbours, where Neighbours is an ordered set.
%
%     ?- vertices_edges_to_ugraph([], [b-c,a-b], Graph), top_sort(Graph, Order).
%     Graph = [a-[b],b-[c],c-[]], Order = [a,b,c].

:- module(ugraphs,
          [ vertices_edges_to_ugraph/3, vertices/2, edges/2, add_vertices/3, del_vertices/3,
            add_edges/3, del_edges/3, neighbours/3, neighbors/3, transpose_ugraph/2, ugraph_union/3,
            complement/2, compose/3, reachable/3, transitive_closure/2, top_sort/2, top_sort/3,
            connect_ugraph/3
          ]).

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    sort(Edges, SortedEdges),
    pairs_keys_values(SortedEdges, Sources, Targets),
    append([Vertices, Sources, Targets], Named),
    sort(Named, All),
    group_pairs_by_key(SortedEdges, Rows),
    every_row(All, Rows, Graph).

every_row([], _, []).
every_row([Vertex|Vertices], Rows, [Vertex-Neighbours|Graph]) :-
    ( Rows = [Source-Neighbours|Rest], Source == Vertex -> true ; Neighbours = [], Rest = Rows ),
    every_row(Vertices, Rest, Graph).

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices), !.

edges(Graph, Edges) :- foldl(row_edges, Graph, Edges, []), !.

row_edges(Vertex-Neighbours, Edges, Tail) :- foldl(edge_from(Vertex), Neighbours, Edges, Tail).

edge_from(Source, Target, [Source-Target|Tail], Tail).

add_vertices(Graph0, Vertices, Graph) :-
    vertices_edges_to_ugraph(Vertices, [], Added),
    ugraph_union(Graph0, Added, Graph).

add_edges(Graph0, Edges, Graph) :-
    vertices_edges_to_ugraph([], Edges, Added),
    ugraph_union(Graph0, Added, Graph).

ugraph_union(First, Second, Graph) :-
    append(First, Second, Rows),
    keysort(Rows, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist(joined_row, Groups, Graph).

joined_row(Vertex-Sets, Vertex-Neighbours) :- ord_union(Sets, Neighbours).

del_vertices(Graph0, Vertices, Graph) :-
    sort(Vertices, Gone),
    convlist(row_without(Gone), Graph0, Graph).

row_without(Gone, Vertex-Neighbours, Vertex-Left) :-
    \+ ord_memberchk(Vertex, Gone),
    ord_subtract(Neighbours, Gone, Left).

del_edges(Graph0, Edges, Graph) :-
    sort(Edges, Gone),
    vertices(Graph0, Vertices),
    edges(Graph0, All),
    ord_subtract(All, Gone, Left),
    vertices_edges_to_ugraph(Vertices, Left, Graph).

neighbours(Vertex, [V-Ns|Graph], Neighbours) :-
    ( V == Vertex -> Neighbours = Ns ; neighbours(Vertex, Graph, Neighbours) ).

neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

transpose_ugraph(Graph, Transposed) :-
    vertices(Graph, Vertices),
    edges(Graph, Edges),
    transpose_pairs(Edges, Flipped),
    vertices_edges_to_ugraph(Vertices, Flipped, Transposed).

complement(Graph, Complement) :-
    vertices(Graph, Vertices),
    maplist(complement_row(Vertices), Graph, Complement).

complement_row(Vertices, Vertex-Neighbours, Vertex-Others) :-
    ord_add_element(Neighbours, Vertex, Taken),
    ord_subtract(Vertices, Taken, Others).

compose(First, Second, Graph) :-
    vertices(Second, Vertices),
    add_vertices(First, Vertices, Whole),
    ord_list_to_assoc(Second, Index),
    maplist(composed_row(Index), Whole, Graph).

composed_row(Index, Vertex-Middle, Vertex-Ends) :-
    convlist(neighbours_in(Index), Middle, Sets),
    ord_union(Sets, Ends).

neighbours_in(Index, Vertex, Neighbours) :- get_assoc(Vertex, Index, Neighbours).

reachable(Vertex, Graph, Reached) :-
    list_to_assoc(Graph, Index),
    reached([Vertex], Index, t, Reached).

reached([], _, Seen, Reached) :- assoc_to_keys(Seen, Reached).
reached([Vertex|Pending], Index, Seen, Reached) :-
    (   get_assoc(Vertex, Seen, _)
    ->  reached(Pending, Index, Seen, Reached)
    ;   get_assoc(Vertex, Index, Neighbours),
        append(Neighbours, Pending, More),
        put_assoc(Vertex, Seen, seen, Wider),
        reached(More, Index, Wider, Reached)
    ).

transitive_closure(Graph, Closure) :-
    must_be(list(pair), Graph),
    edges(Graph, Edges),
    add_edges(Graph, Edges, Whole),
    list_to_assoc(Whole, Index),
    maplist(closed_row(Index), Graph, Closure).

closed_row(Index, Vertex-Neighbours, Vertex-Reached) :- reached(Neighbours, Index, t, Reached).

top_sort(Graph, Order) :- top_sort(Graph, [], Order).

% Kahn's method, with the vertices that are ready on a stack.
top_sort(Graph, Tail, Order) :-
    vertices(Graph, Vertices),
    pairs_values(Graph, Sets),
    append(Sets, Targets),
    msort(Targets, Sorted),
    clumped(Sorted, Counts),
    pairs_keys(Counts, Blocked),
    ord_subtract(Vertices, Blocked, Ready),
    list_to_assoc(Graph, Index),
    list_to_assoc(Counts, Waiting),
    emitted(Ready, Index, Waiting, Order, Tail).

emitted([], _, t, Tail, Tail).
emitted([Vertex|Ready0], Index, Waiting0, [Vertex|Order], Tail) :-
    get_assoc(Vertex, Index, Neighbours),
    foldl(released, Neighbours, Ready0-Waiting0, Ready-Waiting),
    emitted(Ready, Index, Waiting, Order, Tail).

released(Vertex, Ready0-Waiting0, Ready-Waiting) :-
    del_assoc(Vertex, Waiting0, Count, Others),
    (   Count =:= 1
    ->  Ready = [Vertex|Ready0], Waiting = Others
    ;   Ready = Ready0, Left is Count - 1, put_assoc(Vertex, Others, Left, Waiting)
    ).

% The new vertex is a number below every other, so the list stays ordered.
connect_ugraph([], 0, []) :- !.
connect_ugraph([First-Neighbours|Rows], Start, [Start-[First|Others], First-Neighbours|Rows]) :-
    must_be(nonvar, First),
    ( number(First) -> Start is First - 1 ; Start = 0 ),
    vertices(Rows, Others).
