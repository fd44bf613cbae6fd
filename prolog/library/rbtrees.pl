% The interface of SWI-Prolog's red-black trees. A tree is opaque to its users, so it is an AVL tree
% in a wrapper, with the same logarithmic costs.
%
%     ?- rb_new(T0), rb_insert(T0, k, 1, T), rb_lookup(k, V, T).
%     V = 1.

:- module(rbtrees,
          [ rb_new/1, rb_empty/1, is_rbtree/1, rb_lookup/3, rb_in/3, rb_min/3, rb_max/3, rb_next/4,
            rb_previous/4, rb_insert/4, rb_insert_new/4, rb_update/4, rb_update/5, rb_apply/4,
            rb_delete/3, rb_delete/4, rb_del_min/4, rb_del_max/4, rb_visit/2, rb_keys/2, rb_size/2,
            rb_map/2, rb_map/3, rb_partial_map/4, rb_fold/4, rb_clone/3, list_to_rbtree/2,
            ord_list_to_rbtree/2
          ]).

:- meta_predicate
    rb_apply(+, +, 2, -), rb_map(+, 1), rb_map(+, 2, -), rb_partial_map(+, +, 2, -),
    rb_fold(3, +, +, -).

rb_new(rb(t)).
rb_empty(rb(t)).
is_rbtree(Tree) :- nonvar(Tree), Tree = rb(Map), is_assoc(Map).

map_of(Tree, Map) :-
    (   var(Tree) -> rarely(instantiation_error(Tree))
    ;   Tree = rb(Map) -> true
    ;   rarely(type_error(rbtree, Tree))
    ).

rb_lookup(Key, Value, Tree) :- map_of(Tree, Map), get_assoc(Key, Map, Value).
rb_in(Key, Value, Tree) :- map_of(Tree, Map), gen_assoc(Key, Map, Value).
rb_min(Tree, Key, Value) :- map_of(Tree, Map), min_assoc(Map, Key, Value).
rb_max(Tree, Key, Value) :- map_of(Tree, Map), max_assoc(Map, Key, Value).

rb_next(Tree, Key, Next, Value) :- map_of(Tree, Map), neighbour(Map, Key, <, Next-Value).
rb_previous(Tree, Key, Previous, Value) :- map_of(Tree, Map), neighbour(Map, Key, >, Previous-Value).

neighbour(Map, Key, Side, Pair) :- get_assoc(Key, Map, _), nearest(Map, Key, Side, none, Pair).

nearest(t, _, _, Pair, Pair).
nearest(t(K, V, _, Left, Right), Key, Side, SoFar, Pair) :-
    ( Side == (<) -> Nearer = Left, Further = Right ; Nearer = Right, Further = Left ),
    (   compare(Side, Key, K)
    ->  nearest(Nearer, Key, Side, K-V, Pair)
    ;   nearest(Further, Key, Side, SoFar, Pair)
    ).

rb_insert(Tree0, Key, Value, rb(Map)) :- map_of(Tree0, Map0), put_assoc(Key, Map0, Value, Map).
rb_insert_new(Tree0, Key, Value, Tree) :-
    \+ rb_lookup(Key, _, Tree0),
    rb_insert(Tree0, Key, Value, Tree).
rb_update(Tree0, Key, New, Tree) :- rb_update(Tree0, Key, _, New, Tree).
rb_update(Tree0, Key, Old, New, rb(Map)) :- map_of(Tree0, Map0), get_assoc(Key, Map0, Old, Map, New).
rb_apply(Tree0, Key, Goal, Tree) :- rb_update(Tree0, Key, Old, New, Tree), call(Goal, Old, New).

rb_delete(Tree0, Key, Tree) :- rb_delete(Tree0, Key, _, Tree).
rb_delete(Tree0, Key, Value, rb(Map)) :- map_of(Tree0, Map0), del_assoc(Key, Map0, Value, Map).
rb_del_min(Tree0, Key, Value, rb(Map)) :- map_of(Tree0, Map0), del_min_assoc(Map0, Key, Value, Map).
rb_del_max(Tree0, Key, Value, rb(Map)) :- map_of(Tree0, Map0), del_max_assoc(Map0, Key, Value, Map).

rb_visit(Tree, Pairs) :- map_of(Tree, Map), assoc_to_list(Map, Pairs).
rb_keys(Tree, Keys) :- map_of(Tree, Map), assoc_to_keys(Map, Keys).
rb_size(Tree, Size) :- rb_visit(Tree, Pairs), length(Pairs, Size).

rb_map(Tree, Goal) :- map_of(Tree, Map), map_assoc(Goal, Map).
rb_map(Tree0, Goal, rb(Map)) :- map_of(Tree0, Map0), map_assoc(Goal, Map0, Map).
rb_fold(Step, Tree, Start, End) :- rb_visit(Tree, Pairs), foldl(Step, Pairs, Start, End).

rb_partial_map(Tree0, Keys, Goal, Tree) :- map_of(Tree0, _), applied_at(Keys, Goal, Tree0, Tree).

applied_at([], _, Tree, Tree).
applied_at([Key|Keys], Goal, Tree0, Tree) :-
    ( rb_lookup(Key, _, Tree0) -> rb_apply(Tree0, Key, Goal, Tree1) ; Tree1 = Tree0 ),
    applied_at(Keys, Goal, Tree1, Tree).

rb_clone(Tree, Clone, Pairs) :-
    rb_keys(Tree, Keys),
    pairs_keys_values(Pairs, Keys, _),
    ord_list_to_rbtree(Pairs, Clone).

list_to_rbtree(Pairs, Tree) :- sort(1, @<, Pairs, Sorted), ord_list_to_rbtree(Sorted, Tree).
ord_list_to_rbtree(Pairs, rb(Map)) :- ord_list_to_assoc(Pairs, Map).
