% Sets, maps, heaps and graphs.

put(Key, Map0, Map) :- put_assoc(Key, Map0, x, Map).
del(Key, Map0, Map) :- del_assoc(Key, Map0, _, Map).
map(Map) :- list_to_assoc([b-2,a-1,c-3], Map).
tree(Tree) :- list_to_rbtree([b-2,a-1,c-3], Tree).
graph([a-[b,c],b-[d],c-[d],d-[],e-[]]).
scattered(Size, Keys) :- findall(Key, ( between(1, Size, N), Key is N * N * 31 mod 211 ), Keys).
checked(Step, Key, Map0, Map) :- call(Step, Key, Map0, Map), is_assoc(Map).

?- is_ordset([a,b]).
?- is_ordset([b,a]).
?- is_ordset([a,a]).
?- is_ordset(foo).
?- list_to_ord_set([c,a,c], S).
?- ord_empty(S).
?- ord_seteq([a], [a]).
?- ord_memberchk(b, [a,b,c]).
?- ord_memberchk(bb, [a,b,c]).
?- ord_memberchk(X, [a]).
?- ord_add_element([a,c], b, S).
?- ord_add_element([a,c], c, S).
?- ord_del_element([a,b,c], b, S).
?- ord_del_element([a], z, S).
?- ord_selectchk(b, [a,b,c], S).
?- ord_selectchk(z, [a], S).
?- ord_union([a,c], [b,c,d], S).
?- ord_union([1,"s"], [1.0,a], S).
?- ord_union([[a,c],[b],[]], S).
?- ord_union([a,c], [b,c], S, New).
?- merge_set([a,c], [b,c], S).
?- ord_intersection([a,b,c], [b,c,d], S).
?- ord_intersection([a], [b], []).
?- ord_intersection([[a,b],[b,c],[b]], S).
?- ord_intersection([a,b], [b,c], S, D).
?- ord_intersect([a,b], [b]).
?- ord_intersect([a], [b]).
?- ord_intersect([a,b], [b], S).
?- ord_disjoint([a], [b]).
?- ord_disjoint([a,b], [b]).
?- ord_subtract([a,b,c], [b,d], S).
?- ord_symdiff([a,b], [b,c], S).
?- ord_subset([a,c], [a,b,c]).
?- ord_subset([a,d], [a,b,c]).

?- empty_assoc(A).
?- map(A).
?- list_to_assoc([a-1,b-2,c-3,d-4,e-5,f-6], A).
?- list_to_assoc([], A).
?- list_to_assoc([a-1,a-2], A).
?- list_to_assoc([a], A).
?- ord_list_to_assoc([a-1,b-2], A).
?- ord_list_to_assoc([b-1,a-2], A).
?- map(_A), get_assoc(b, _A, V).
?- map(_A), get_assoc(z, _A, V).
?- map(_A), get_assoc(K, _A, V).
?- get_assoc(a, foo, V).
?- get_assoc(a, A, V).
?- map(_A), get_assoc(b, _A, Old, B, 9).
?- map(_A), gen_assoc(K, _A, V).
?- map(_A), put_assoc(b, _A, 9, B).
?- map(_A), assoc_to_list(_A, L), assoc_to_keys(_A, Ks), assoc_to_values(_A, Vs).
?- map(_A), min_assoc(_A, K, V), max_assoc(_A, L, W).
?- min_assoc(t, K, V).
?- map(_A), map_assoc(write, _A).
?- map(_A), map_assoc(succ, _A, B).
?- map(_A), del_min_assoc(_A, K, V, B).
?- map(_A), del_max_assoc(_A, K, V, B).
?- map(_A), del_assoc(b, _A, V, B).
?- map(_A), del_assoc(z, _A, V, B).
?- is_assoc(foo).
?- is_assoc(_).
?- foldl(put, [5,1,3,9,7,8,2], t, A).
?- scattered(20, _Ks), foldl(put, _Ks, t, _A), foldl(del, [31,124,68,74,142], _A, B).
?- scattered(100, _Ks), foldl(checked(put), _Ks, t, _A), foldl(checked(del), _Ks, _A, B).

?- rb_new(_T), rb_empty(_T), is_rbtree(_T).
?- tree(_T), rb_lookup(b, V, _T).
?- tree(_T), rb_in(K, V, _T).
?- tree(_T), rb_min(_T, K, V), rb_max(_T, L, W).
?- tree(_T), member(K, [a,b,c,bb]), rb_next(_T, K, N, V).
?- tree(_T), member(K, [a,b,c]), rb_previous(_T, K, N, V).
?- tree(_T), rb_insert(_T, b, 9, _U), rb_visit(_U, L).
?- tree(_T), member(K, [b,d]), rb_insert_new(_T, K, 9, _U), rb_keys(_U, L).
?- tree(_T), member(K, [b,d]), rb_update(_T, K, 9, _U), rb_visit(_U, L).
?- tree(_T), rb_update(_T, a, Old, 9, _U), rb_size(_U, N).
?- tree(_T), rb_apply(_T, a, succ, _U), rb_visit(_U, L).
?- tree(_T), rb_delete(_T, a, _U), rb_delete(_U, b, V, _W), rb_visit(_W, L).
?- tree(_T), rb_del_min(_T, K, V, _U), rb_del_max(_U, L, W, _).
?- tree(_T), rb_map(_T, succ, _U), rb_map(_U, integer), rb_visit(_U, L).
?- tree(_T), rb_partial_map(_T, [a,c], succ, _U), rb_visit(_U, L).
?- tree(_T), rb_fold([K-_,Ks,[K|Ks]]>>true, _T, [], L).
?- tree(_T), rb_clone(_T, _, L).
?- ord_list_to_rbtree([a-1], _T), rb_visit(_T, L).
?- list_to_rbtree([b-2,a-1], _T), rb_visit(_T, L).
% differs: the term that stands for a red-black tree
?- rb_new(T).

?- empty_heap(H), heap_size(H, N).
?- singleton_heap(H, 1, a), is_heap(H).
?- is_heap(foo).
?- list_to_heap([1-a,1-b,1-c,0-d,1-e], _H), heap_to_list(_H, L).
?- list_to_heap([3-c,1-a], _H), add_to_heap(_H, 2, b, _I), get_from_heap(_I, P, K, J).
?- empty_heap(_H), get_from_heap(_H, P, K, I).
?- list_to_heap([3-c,1-a,2-b], _H), min_of_heap(_H, P, K), min_of_heap(_H, _, _, Q, L).
?- list_to_heap([0-z,1-a,2-b,3-a], _H), once(delete_from_heap(_H, P, a, _I)), heap_to_list(_I, L).
?- list_to_heap([1-a,3-c], _H), list_to_heap([1-b], _I), merge_heaps(_H, _I, _J), heap_to_list(_J, L).

?- vertices_edges_to_ugraph([z], [b-c,a-b,a-c,a-b], G).
?- graph(_G), vertices(_G, Vs), edges(_G, Es).
?- graph(_G), add_vertices(_G, [f,a], H).
?- graph(_G), del_vertices(_G, [d,b], H).
?- graph(_G), add_edges(_G, [e-f,a-d], H).
?- graph(_G), del_edges(_G, [a-b,x-y], H).
?- graph(_G), neighbours(a, _G, A), neighbors(d, _G, D).
?- graph(_G), neighbours(z, _G, A).
?- graph(_G), transpose_ugraph(_G, H).
?- ugraph_union([a-[b],b-[]], [a-[c],c-[]], G).
?- graph(_G), complement(_G, H).
?- graph(_G), compose(_G, _G, H).
?- graph(_G), reachable(b, _G, L).
?- transitive_closure([a-[b],b-[c],c-[b]], G).
?- graph(_G), top_sort(_G, L).
?- top_sort([a-[b],b-[a]], L).
?- top_sort([a-[b],b-[]], L, T).
?- connect_ugraph([a-[],b-[]], S, G).

?- option(a(X), [b(1),a(2),a(3)]).
?- option(a(X), [a=2]).
?- option(a(X), []).
?- option(a(3), [a(2),a(3)]).
?- option(a(X), [b(1)], 7).
?- option(a(1), [a(2)], 1).
?- select_option(a(X), [b(1),a(2)], R).
?- select_option(a(X), [b(1)], R, 7).
?- merge_options([b(1),a=2], [c(3),b(4)], L).
?- merge_options([], [c(3),b(4)], A), merge_options([b(1),a=2], [], B).
?- ord_selectchk(f(X), [a,f(1)], Rest).
