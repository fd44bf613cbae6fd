% library(apply), library(yall), library(pairs) and predsort/3.

double(X, Y) :- Y is 2 * X.
add(X, Y, Z) :- Z is X + Y.
add(X, Y, Z, S) :- S is X + Y + Z.
add(X, Y, Z, W, S) :- S is X + Y + Z + W.
add(X, Y, Z, W, V, S) :- S is X + Y + Z + W + V.
even(X) :- X mod 2 =:= 0.
half(X, Y) :- even(X), Y is X // 2.
bit(0).
bit(1).
by_length(Order, A, B) :- length(A, M), length(B, N), compare(Order, M, N).
noisy(Order, A, B) :- write(A-B), write(' '), compare(Order, A, B).
deterministic(Goal) :- call_cleanup(Goal, Done = true), ( Done == true -> true ; !, fail ).

?- maplist(even, [2,4]).
?- maplist(even, [2,3]).
?- maplist(bit, [A,B]).
?- maplist(=(x), L).
?- maplist(write, [a,b]).
?- maplist(nothing, []).
?- maplist(nothing, [a]).
?- maplist(G, [a]).
?- maplist(1, [a]).
?- maplist(even, foo).
?- maplist(double, [1,2,3], L).
?- maplist(succ, L, [1,2]).
?- maplist(double, [1], [2,3]).
?- maplist(add(10), [1,2], L).
?- maplist(add, [1,2], [10,20], L).
?- maplist(add, [1], [2], [3], L).
?- maplist(maplist(double), [[1],[2,3]], L).
?- deterministic(maplist(double, [1,2], L)).
?- include(even, [1,2,3,4], L).
?- include(=(X), [a,b,a], L).
?- include(even, [], L).
?- include(even, [a], L).
?- exclude(even, [1,2,3,4], L).
?- exclude(=(a), [a,b,X], L).
?- partition(even, [1,2,3,4], In, Out).
?- partition(compare, [], A, B, C).
?- partition([X,O]>>compare(O, X, 2), [3,1,2,0], Less, Equal, Greater).
?- partition([_,other]>>true, [1], Less, Equal, Greater).
?- checklist(even, [2]), sublist(even, [1,2], L).
?- convlist(half, [1,2,3,4], L).
?- foldl(add, [1,2,3], 0, S).
?- foldl(add, [], 0, S).
?- foldl([X,T,[X|T]]>>true, [a,b,c], [], L).
?- foldl(add, [1,2], [3,4], 0, S).
?- foldl(add, [1], [2], [3], 0, S).
?- foldl(add, [1], [2], [3], [4], 0, S).
?- foldl(add, [1,2], [3], 0, S).
?- foldl(select, [A,B], [1,2], R).
?- scanl(add, [1,2,3], 0, L).
?- scanl(add, [1,2], [3,4], 0, L).
?- scanl(add, [1], [2], [3], 0, L).
?- scanl(add, [1], [2], [3], [4], 0, L).

?- maplist([X,Y]>>(Y is X * X), [1,2,3], L).
?- N = 10, maplist([X,Y]>>(Y is X + N), [1,2], L).
?- maplist([X]>>(X = Y), [1,2]).
?- maplist(Y/[X]>>(X = Y), [1,1]).
?- maplist({Y}/[X]>>(X = Y), [1,1]).
?- maplist({Y}/[X]>>(X = Y), [1,2]).
?- maplist({Y,Z}/[X]>>(X = Y-Z), [1-2]).
?- call([]>>write(hello)).
?- []>>write(hello).
?- call([X]>>double(X), 2, Y).
?- call([]>>add, 1, 2, Z).
?- call([X,Y]>>true, 1).
?- call([X]>>bit(X), B).
?- call([X]>>(bit(X), !), B).
?- call([A,B,C,D,E]>>(E = A+B+C+D), 1, 2, 3, 4, R).
?- call([A,B,C,D,E,F]>>(F = A+B+C+D+E), 1, 2, 3, 4, 5, R).
?- call([A,B,C,D,E,F,G]>>(G = A+B+C+D+E+F), 1, 2, 3, 4, 5, 6, R).
?- call(foo>>true, 1).
?- call(P>>true, 1).
?- call([X]>>G, 1).
?- call({X}/double(2), Y).
?- call({X}/(X-Y = 1-2)).
?- call({}/add, 1, 2, Y).
?- maplist([Row,Sum]>>foldl([X,A,B]>>(B is A + X), Row, 0, Sum), [[1,2],[3]], L).
?- include([K-_]>>(K == a), [a-1,b-2,a-3], L).
?- is_lambda([X]>>foo(X)).
?- is_lambda(foo).

?- pairs_keys_values([a-1,b-2], K, V).
?- pairs_keys_values(P, [a,b], V).
?- pairs_keys_values(P, K, [1]).
?- pairs_keys_values([a], K, V).
?- pairs_keys([a-1,b-2], K).
?- pairs_keys(P, [a]).
?- pairs_values([a-1,b-2], V).
?- group_pairs_by_key([a-1,a-2,b-3,a-4], G).
?- group_pairs_by_key([], G).
?- transpose_pairs([a-2,b-1,c-2], T).
?- map_list_to_pairs(length, [[a,b],[c]], P).

?- predsort(by_length, [[a,b],[c],[d,e],[]], L).
?- predsort(compare, [c,a,b,a], L).
?- predsort(compare, [], L).
?- predsort(noisy, [5,3,1,4,2,7,6], L).
?- predsort([O,A,B]>>compare(O, B, A), [1,3,2], L).
?- predsort([O,A,B]>>(A < B -> O = (<) ; O = (>)), [2,1,2,1], L).
?- predsort([_,_,_]>>fail, [1,2], L).
?- predsort([O,_-A,_-B]>>compare(O, A, B), [a-1,b-1,c-0,d-0,e-1], L).
?- predsort([O,_,_]>>member(O, [<,>]), [a,b], L).
?- predsort([O,_,_]>>member(O, [<,>]), [a,b,c], L).
?- catch(predsort(compare, foo, L), error(_, _), L = refused).
