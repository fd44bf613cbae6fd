% library(lists), length/2 and between/3.

deterministic(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

?- member(X, [a,b,c]).
?- member(b, [a,b,c,b]).
?- member(X, []).
?- member(a, L).
?- member(X, [a|b]).
?- member(X, foo).
?- member(X-1, [a-1,b-2,c-1]).
?- member(X, "abc").
?- deterministic(member(c, [a,b,c])).
?- memberchk(X, [a,b]).
?- memberchk(c, [a,b]).
?- memberchk(c, [a|T]).
?- memberchk(c, [a|b]).
?- memberchk(f(X), [g(1),f(2),f(3)]).
?- memberchk(a, "abc").
?- append([a], [b,c], L).
?- append(X, Y, [1,2,3]).
?- append(X, [c], [a,b,c]).
?- append([a|T], Y, Z).
?- append([a], b, L).
?- append(foo, [], L).
?- deterministic(append([a,b], [c], L)).
?- append([[a],[b,c],[]], L).
?- append([X,Y], [1,2]).
?- append([], L).
?- append(L, [a]).
?- append([[a]|_], L).
?- append(foo, L).
?- append([[a],b], L).
?- append([[a],T], L).
?- prefix(P, [a,b]).
?- prefix([a], L).
?- select(X, [a,b,c], R).
?- select(a, L, [x,y]).
?- select(z, [a], R).
?- deterministic(select(b, [a,b], R)).
?- selectchk(a, [b,a,c,a], R).
?- selectchk(X, [b,a], R).
?- selectchk(z, [b], R).
?- select(b, [a,b,c,b], x, L).
?- select(X, [a,b], z, L).
?- selectchk(b, [a,b,c,b], x, L).
?- nextto(X, Y, [1,2,3]).
?- nextto(a, b, L).
?- delete([a,b,a,c], a, L).
?- delete([f(1),g(2),f(3),Y], f(_), L).
?- delete([a,b], X, L).
?- delete([], a, L).
?- nth0(0, [a,b], E).
?- nth0(2, [a,b], E).
?- nth0(I, [a,b,a], a).
?- nth0(I, [a,b], E).
?- nth0(2, L, x).
?- nth0(-1, [a], E).
?- nth0(a, [a], E).
?- nth0(1.0, [a,b], E).
?- nth0(I, L, x).
?- nth0(1, foo, E).
?- nth0(7, [a,b,c,d,e,f,g,h,i], E).
?- nth1(1, [a,b], E).
?- nth1(0, [a,b], E).
?- nth1(-1, [a,b], E).
?- nth1(I, [a,b,c], E).
?- nth1(3, [a|T], x).
?- nth1(1+1, [a,b], E).
?- deterministic(nth1(2, [a,b,c], E)).
?- deterministic(nth1(_, [a,b,c], c)).
?- nth0(1, [a,b,c], E, R).
?- nth0(I, [a,b], E, R).
?- nth0(1, L, x, [a,b]).
?- nth0(I, L, x, [a,b]).
?- nth0(-1, L, x, [a,b]).
?- nth1(2, [a,b,c], E, R).
?- nth1(I, L, x, [a]).
?- nth1(0, [a], E, R).
?- nth1(a, [a], E, R).
?- last([1,2,3], X).
?- last([], X).
?- last(L, x).
?- same_length([a,b], L).
?- same_length(L, [a]).
?- same_length(A, B).
?- reverse([1,2,3], L).
?- reverse(L, [1,2,3]).
?- reverse([], L).
?- reverse(A, B).
?- reverse([a|T], [b,a]).
?- reverse(foo, L).
?- permutation([1,2,3], P).
?- permutation(P, [1,2,3]).
?- permutation([1,2], [X|T]).
?- permutation([1,2], [1,2,3]).
?- permutation([a,a], P).
?- permutation(A, B).
?- permutation([a|T], P).
?- permutation(foo, P).
?- permutation([a], foo).
?- flatten([a,[b,[c,d],[]],e], L).
?- flatten([X,[Y]], L).
?- flatten(a, L).
?- flatten(X, L).
?- flatten([a|T], L).
?- flatten([[a|b]], L).
?- flatten([[],[[]]], L).
?- flatten([a,[b]], [a,[b]]).
?- flatten(["ab",[1.5]], L).
?- clumped([a,a,b,a,c,c], L).
?- clumped([], L).
?- clumped([X,X,Y], L).
?- sum_list([1,2,3], S).
?- sum_list([], S).
?- sum_list([1,2.5], S).
?- sum_list([1+2,3], S).
?- sum_list([a], S).
?- sum_list([_], S).
?- sumlist([1,2], S).
?- max_list([1,5,3], M).
?- max_list([], M).
?- max_list([1,2.0], M).
?- max_list([1+1], M).
?- max_list([1,a], M).
?- min_list([4,2,8], M).
?- min_list([], M).
?- max_member(M, [a,f(x),3,"s"]).
?- max_member(M, []).
?- min_member(M, [b,a,c]).
?- min_member(M, [2-a,1-z,1-b]).
?- max_member(@=<, M, [1,3,2]).
?- max_member([_-A,_-B]>>(A =< B), M, [a-1,b-3,c-3]).
?- min_member(@=<, M, [2,1,3]).
?- min_member([_-A,_-B]>>(A =< B), M, [a-1,b-1,c-3]).
?- numlist(1, 5, L).
?- numlist(3, 3, L).
?- numlist(3, 2, L).
?- numlist(3, 1, L).
?- numlist(-1, 1, L).
?- numlist(1, X, L).
?- numlist(1, a, L).
?- numlist(1.0, 2, L).
?- is_set([a,b]).
?- is_set([a,b,a]).
?- is_set([X,Y]).
?- is_set([1,1.0]).
?- is_set([a|_]).
?- is_set(foo).
?- list_to_set([c,a,c,b,a], S).
?- list_to_set([X,Y,X,1,1.0], S).
?- list_to_set([], S).
?- list_to_set([a|_], S).
?- list_to_set(foo, S).
?- intersection([a,b,c,a], [c,a], L).
?- intersection([], [a], L).
?- intersection([X], [a], L).
?- union([a,b,c], [c,d], L).
?- union([a,a], [], L).
?- subtract([a,b,c,a], [a], L).
?- subtract([f(X),g], [f(1)], L).
?- subset([a,c], [c,b,a]).
?- subset([a,d], [a]).
?- subset([], foo).
?- subset([X], [a,b]).
?- subset(S, [a,b]).
?- subtract(L, [a], M).
?- proper_length([a,b], N).
?- proper_length([a|_], N).
?- pairs_keys_values(P, [a,b], [1,2]), sumlist([], Z).

?- length([a,b,c], N).
?- length([], N).
?- length(L, 2).
?- length(L, N).
?- length([a|T], 3).
?- length([a|T], N).
?- length([a,b|T], 1).
?- length([a], 2).
?- length(L, -1).
?- length([a], -1).
?- length([a|T], -1).
?- length(L, a).
?- length([a], 1.0).
?- length([a], a).
?- length(foo, N).
?- length([a|b], N).
?- length([a|b], 1).
?- length("abc", N).
?- length(L, L).
?- length([a|T], T).
?- length(L, 1+1).
?- length(L, 10000000000).
?- length(L, 100000000000000000000000).
?- length(_L, 100000), length(_L, N).
?- _L = [a|_L], catch(length(_L, N), error(type_error(T, _), _), true).
?- atom_chars(hello, _Cs), length(_Cs, N).
?- deterministic(length(L, 1)).

?- between(1, 3, X).
?- between(3, 1, X).
?- between(2, 2, X).
?- between(-1, 1, X).
?- between(1, 3, 2).
?- between(1, 3, 4).
?- between(1, inf, X).
?- between(1, infinite, 7).
?- between(5, inf, 2).
?- between(L, 3, X).
?- between(1, H, X).
?- between(a, 3, X).
?- between(1, a, X).
?- between(1, 3, a).
?- between(1, 3.0, X).
?- between(1, 1+1, X).
?- between(9223372036854775806, 9223372036854775809, X).
?- deterministic(( between(1, 3, X), X == 3 )).
