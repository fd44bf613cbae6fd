% Maps as AVL trees, in SWI-Prolog's shape: `t`, or t(Key, Value, Lean, Left, Right), where Lean is
% `<` if the left side is deeper by one, `>` if the right is, and `-` if neither.
%
%     ?- list_to_assoc([a-1], A0), put_assoc(b, A0, 2, A), assoc_to_list(A, Pairs).
%     Pairs = [a-1,b-2].

:- module(assoc,
          [ empty_assoc/1, is_assoc/1, get_assoc/3, get_assoc/5, gen_assoc/3, put_assoc/4,
            list_to_assoc/2, ord_list_to_assoc/2, assoc_to_list/2, assoc_to_keys/2,
            assoc_to_values/2, map_assoc/2, map_assoc/3, min_assoc/3, max_assoc/3, del_assoc/4,
            del_min_assoc/4, del_max_assoc/4
          ]).

:- meta_predicate map_assoc(1, ?), map_assoc(2, ?, ?).

empty_assoc(t).

is_assoc(Assoc) :- depth(Assoc, _), assoc_to_keys(Assoc, Keys), is_ordset(Keys).

depth(Tree, _) :- var(Tree), !, fail.
depth(t, 0).
depth(t(_, _, Lean, Left, Right), Depth) :-
    depth(Left, L),
    depth(Right, R),
    abs(L - R) =< 1,
    lean(L, R, Expected),
    Lean == Expected,
    Depth is max(L, R) + 1.

lean(L, R, Lean) :- ( L > R -> Lean = (<) ; L < R -> Lean = (>) ; Lean = (-) ).

not_a_tree(Term) :- ( var(Term) -> instantiation_error(Term) ; type_error(btree, Term) ).

% Only the top is checked. Below it, clauses are chosen by their first argument, which is far quicker.
get_assoc(Key, Tree, Value) :- must_be_tree(Tree), found(Tree, Key, Value).

must_be_tree(Tree) :- ( nonvar(Tree), is_node(Tree) -> true ; rarely(not_a_tree(Tree)) ).

is_node(t).
is_node(t(_, _, _, _, _)).

found(t(K, V, _, Left, Right), Key, Value) :-
    ( integer(K), integer(Key) -> scryer:compare(Order, Key, K) ; compare(Order, Key, K) ),
    found_at(Order, Key, V, Left, Right, Value).

found_at(=, _, Value, _, _, Value).
found_at(<, Key, _, Left, _, Value) :- found(Left, Key, Value).
found_at(>, Key, _, _, Right, Value) :- found(Right, Key, Value).

get_assoc(Key, Assoc0, Old, Assoc, New) :-
    get_assoc(Key, Assoc0, Old),
    put_assoc(Key, Assoc0, New, Assoc).

gen_assoc(Key, Assoc, Value) :-
    (   ground(Key)
    ->  get_assoc(Key, Assoc, Value)
    ;   assoc_to_list(Assoc, Pairs), member(Key-Value, Pairs)
    ).

put_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0), inserted(Assoc0, Key, Value, Tree, _), Assoc = Tree.

% The last argument of inserted/5 and of the removals tells whether the depth has changed.
inserted(t, Key, Value, t(Key, Value, -, t, t), yes).
inserted(t(K, V, Lean, Left, Right), Key, Value, Tree, Grew) :-
    ( integer(K), integer(Key) -> scryer:compare(Order, Key, K) ; compare(Order, Key, K) ),
    inserted_at(Order, K, V, Lean, Left, Right, Key, Value, Tree, Grew).

inserted_at(=, K, _, Lean, Left, Right, _, Value, t(K, Value, Lean, Left, Right), no).
inserted_at(<, K, V, Lean, Left, Right, Key, Value, Tree, Grew) :-
    inserted(Left, Key, Value, New, Deeper),
    grown(Deeper, <, t(K, V, Lean, New, Right), Tree, Grew).
inserted_at(>, K, V, Lean, Left, Right, Key, Value, Tree, Grew) :-
    inserted(Right, Key, Value, New, Deeper),
    grown(Deeper, >, t(K, V, Lean, Left, New), Tree, Grew).

grown(no, _, Tree, Tree, no).
grown(yes, Side, Tree0, Tree, Grew) :-
    tilted(Side, Tree0, Tree),
    ( Tree = t(_, _, -, _, _) -> Grew = no ; Grew = yes ).

shrunk(no, _, Tree, Tree, no).
shrunk(yes, OtherSide, Tree0, Tree, Shrank) :-
    tilted(OtherSide, Tree0, Tree),
    ( Tree = t(_, _, -, _, _) -> Shrank = yes ; Shrank = no ).

% Tree is the node once Side has gained a level on the other side.
tilted(Side, t(K, V, Lean, Left, Right), Tree) :-
    (   Lean == (-) -> Tree = t(K, V, Side, Left, Right)
    ;   Lean \== Side -> Tree = t(K, V, -, Left, Right)
    ;   Side == (<) -> rotated_right(Left, K, V, Right, Tree)
    ;   rotated_left(Right, K, V, Left, Tree)
    ).

rotated_right(t(LK, LV, Lean, A, B), K, V, C, Tree) :-
    (   Lean == (<) -> Tree = t(LK, LV, -, A, t(K, V, -, B, C))
    ;   Lean == (-) -> Tree = t(LK, LV, >, A, t(K, V, <, B, C))
    ;   raised(B, LK, LV, A, K, V, C, Tree)
    ).

rotated_left(t(RK, RV, Lean, B, C), K, V, A, Tree) :-
    (   Lean == (>) -> Tree = t(RK, RV, -, t(K, V, -, A, B), C)
    ;   Lean == (-) -> Tree = t(RK, RV, <, t(K, V, >, A, B), C)
    ;   raised(B, K, V, A, RK, RV, C, Tree)
    ).

% A double rotation: the grandchild in the middle becomes the root.
raised(t(K, V, Lean, B1, B2), LK, LV, A, RK, RV, C,
       t(K, V, -, t(LK, LV, LeftLean, A, B1), t(RK, RV, RightLean, B2, C))) :-
    ( Lean == (>) -> LeftLean = (<) ; LeftLean = (-) ),
    ( Lean == (<) -> RightLean = (>) ; RightLean = (-) ).

list_to_assoc(Pairs, Assoc) :-
    keysort(Pairs, Sorted),
    ( ascending(Sorted) -> built(Sorted, Assoc) ; rarely(domain_error(unique_key_pairs, Pairs)) ).

ord_list_to_assoc(Pairs, Assoc) :-
    must_be(list, Pairs),
    ( ascending(Pairs) -> built(Pairs, Assoc) ; rarely(domain_error(key_ordered_pairs, Pairs)) ).

ascending([]).
ascending([Key-_|Pairs]) :- ( Pairs = [Next-_|_] -> Key @< Next ; true ), ascending(Pairs).

built(Pairs, Assoc) :- length(Pairs, Size), built(Size, Pairs, [], Tree, _), Assoc = Tree.

built(Size, Pairs, Rest, Tree, Depth) :-
    (   Size =:= 0
    ->  Rest = Pairs, Tree = t, Depth = 0
    ;   LeftSize is Size // 2,
        RightSize is Size - 1 - LeftSize,
        built(LeftSize, Pairs, [K-V|Later], Left, L),
        built(RightSize, Later, Rest, Right, R),
        lean(L, R, Lean),
        Tree = t(K, V, Lean, Left, Right),
        Depth is L + 1
    ).

assoc_to_list(Assoc, Pairs) :-
    ( nonvar(Assoc), in_order(Assoc, All, []) -> Pairs = All ; rarely(not_a_tree(Assoc)) ).

in_order(t, Pairs, Pairs).
in_order(t(K, V, _, Left, Right), Pairs, Tail) :-
    in_order(Left, Pairs, [K-V|Later]),
    in_order(Right, Later, Tail).

assoc_to_keys(Assoc, Keys) :- assoc_to_list(Assoc, Pairs), pairs_keys(Pairs, Keys).

assoc_to_values(Assoc, Values) :- assoc_to_list(Assoc, Pairs), pairs_values(Pairs, Values).

map_assoc(Goal, Assoc) :- assoc_to_values(Assoc, Values), maplist(Goal, Values).

map_assoc(Goal, Assoc0, Assoc) :- must_be_tree(Assoc0), mapped(Assoc0, Goal, Assoc).

mapped(t, _, t).
mapped(t(K, V0, Lean, Left0, Right0), Goal, t(K, V, Lean, Left, Right)) :-
    mapped(Left0, Goal, Left),
    call(Goal, V0, V),
    mapped(Right0, Goal, Right).

min_assoc(Assoc, Key, Value) :-
    must_be_tree(Assoc), Assoc = t(K, V, _, Left, _),
    ( Left == t -> Key = K, Value = V ; min_assoc(Left, Key, Value) ).

max_assoc(Assoc, Key, Value) :-
    must_be_tree(Assoc), Assoc = t(K, V, _, _, Right),
    ( Right == t -> Key = K, Value = V ; max_assoc(Right, Key, Value) ).

del_min_assoc(Assoc0, Key, Value, Assoc) :- without_min(Assoc0, Key, Value, Tree, _), Assoc = Tree.

del_max_assoc(Assoc0, Key, Value, Assoc) :- without_max(Assoc0, Key, Value, Tree, _), Assoc = Tree.

del_assoc(Key, Assoc0, Value, Assoc) :-
    must_be_tree(Assoc0),
    without(Assoc0, Key, Value, Tree, _), Assoc = Tree.

without_min(t(K, V, Lean, Left, Right), Key, Value, Tree, Shrank) :-
    (   Left = t
    ->  Key = K, Value = V, Tree = Right, Shrank = yes
    ;   without_min(Left, Key, Value, New, Shallower),
        shrunk(Shallower, >, t(K, V, Lean, New, Right), Tree, Shrank)
    ).

without_max(t(K, V, Lean, Left, Right), Key, Value, Tree, Shrank) :-
    (   Right = t
    ->  Key = K, Value = V, Tree = Left, Shrank = yes
    ;   without_max(Right, Key, Value, New, Shallower),
        shrunk(Shallower, <, t(K, V, Lean, Left, New), Tree, Shrank)
    ).

without(t(K, V, Lean, Left, Right), Key, Value, Tree, Shrank) :-
    compare(Order, Key, K),
    (   Order == (<)
    ->  without(Left, Key, Value, New, Shallower),
        shrunk(Shallower, >, t(K, V, Lean, New, Right), Tree, Shrank)
    ;   Order == (>)
    ->  without(Right, Key, Value, New, Shallower),
        shrunk(Shallower, <, t(K, V, Lean, Left, New), Tree, Shrank)
    ;   Value = V,
        without_root(Lean, Left, Right, Tree, Shrank)
    ).

without_root(Lean, Left, Right, Tree, Shrank) :-
    (   Left == t
    ->  Tree = Right, Shrank = yes
    ;   Lean == (>)
    ->  without_min(Right, K, V, New, Shallower),
        shrunk(Shallower, <, t(K, V, Lean, Left, New), Tree, Shrank)
    ;   without_max(Left, K, V, New, Shallower),
        shrunk(Shallower, >, t(K, V, Lean, New, Right), Tree, Shrank)
    ).
