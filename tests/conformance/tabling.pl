% Tabled predicates. The order of a table's answers is not defined, so the goals sort them.

:- table path/2, fib/2.
:- table even/1, odd/1.
:- table shortest(_,_,min).
:- table longest(_,max).
:- table route(_,_,lattice(shorter/3)).
:- table sum//1.
:- table highest(po(>)), lowest(_,po(@<)), narrowest(po(subset)).
:- table noisy/1, raises/1, loose/1, unreachable/1, text/1.

edge(a, b, 1).
edge(b, c, 2).
edge(c, a, 3).
edge(a, c, 7).
edge(d, a, 1).
path(X, Y) :- path(X, Z), edge(Z, Y, _).
path(X, Y) :- edge(X, Y, _).
fib(0, 0).
fib(1, 1).
fib(N, F) :- N > 1, A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
even(0).
even(N) :- odd(M), M < 6, N is M + 1.
odd(N) :- even(M), N is M + 1.
shortest(X, Y, D) :- edge(X, Y, D).
shortest(X, Y, D) :- shortest(X, Z, A), edge(Z, Y, B), D is A + B.
longest(X, D) :- edge(X, _, D).
route(X, Y, [X,Y]) :- edge(X, Y, _).
route(X, Y, R) :- route(X, Z, Q), edge(Z, Y, _), append(Q, [Y], R).
shorter(P, Q, R) :- length(P, M), length(Q, N), ( M =< N -> R = P ; R = Q ).
sum(S) --> sum(A), [+], [B], { S is A + B }.
sum(S) --> [S].
noisy(X) :- write(ran), member(X, [1,1,1]).
raises(_) :- throw(inside).
loose(f(_)).
loose(f(_)).
unreachable(X) :- member(X, [a,d]), \+ path(a, X).
text("a").
text(a).
text("a").

highest(X) :- member(X, [2,9,5]).
lowest(key, X) :- member(X, [3,1,2]).
narrowest(X) :- member(X, [[a],[b],[a,b],[c]]).

?- highest(X).
?- lowest(K, X).
?- narrowest(X).
?- setof(Y, path(a, Y), L).
?- setof(X-Y, path(X, Y), L).
?- path(d, c).
?- path(a, d).
?- aggregate_all(count, path(_, _), N).
?- once(path(a, _)), setof(Y, path(a, Y), L).
?- fib(100, F).
?- fib(10, 56).
?- setof(N, even(N), Evens), setof(M, odd(M), Odds).
?- shortest(a, c, D).
?- setof(Y-D, shortest(d, Y, D), L).
?- longest(a, D).
?- route(d, c, R).
?- phrase(sum(S), [1,+,2,+,3]).
?- noisy(X), noisy(Y).
?- abolish_all_tables, noisy(X).
?- raises(X).
?- catch(raises(_), _, true), raises(Y).
?- loose(X).
?- unreachable(X).
?- findall(X, text(X), _L), msort(_L, L).
