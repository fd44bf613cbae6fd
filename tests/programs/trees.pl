% Binary search trees, their text, and Huffman codes.
add(X, nil, t(X, nil, nil)).
add(X, t(Y, L, R), T) :- ( X @=< Y -> add(X, L, M), T = t(Y, M, R) ; add(X, R, M), T = t(Y, L, M) ).

from_list(List, Tree) :- foldl(add, List, nil, Tree).

inorder(nil) --> [].
inorder(t(X, L, R)) --> inorder(L), [X], inorder(R).

preorder(nil) --> [].
preorder(t(X, L, R)) --> [X], preorder(L), preorder(R).

dotted(nil) --> ['.'].
dotted(t(X, L, R)) --> [X], { dif(X, '.') }, dotted(L), dotted(R).

balanced(0, nil) :- !.
balanced(N, t(x, L, R)) :-
    A is (N - 1) // 2, B is N - 1 - A,
    sort([A-B, B-A], Splits), member(P-Q, Splits),
    balanced(P, L), balanced(Q, R).

huffman(Frequencies, Codes) :-
    transpose_pairs(Frequencies, ByWeight),
    list_to_heap(ByWeight, Heap),
    combine(Heap, Tree),
    setof(Symbol-Code, Bits^( phrase(route(Tree, Symbol), Bits), atomic_list_concat(Bits, Code) ), Codes).

combine(Heap, Tree) :- heap_size(Heap, 1), !, min_of_heap(Heap, _, Tree).
combine(H0, Tree) :-
    get_from_heap(H0, P, A, H1), get_from_heap(H1, Q, B, H2),
    Weight is P + Q, add_to_heap(H2, Weight, A+B, H3), combine(H3, Tree).

route(Leaf, Leaf) --> { atom(Leaf) }.
route(A+B, Leaf) --> [0], route(A, Leaf) | [1], route(B, Leaf).

:- begin_tests(trees).

test(sorts, [nondet, L == [1,2,2,3]]) :- from_list([2,3,1,2], T), phrase(inorder(T), L).
test(from_traversals, [nondet, T == t(a,t(b,nil,nil),t(c,nil,nil))]) :-
    phrase(preorder(T), [a,b,c]), phrase(inorder(T), [b,a,c]).
test(dotted, [nondet, T == t(a,nil,t(b,nil,nil))]) :- atom_chars('a.b..', Cs), phrase(dotted(T), Cs).
test(balanced, N == 32) :- findall(T, balanced(10, T), Ts), length(Ts, N).
test(huffman, C == [a-'0', b-'101', c-'100', d-'111', e-'1101', f-'1100']) :-
    huffman([a-45, b-13, c-12, d-16, e-9, f-5], C).

:- end_tests(trees).
