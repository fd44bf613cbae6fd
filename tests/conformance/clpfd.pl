% library(clpfd) and library(clpb).

:- use_module(library(clpfd)).
:- use_module(library(clpb)).

factorial(0, 1).
factorial(N, F) :- N #> 0, M #= N - 1, F #= N * G, factorial(M, G).

queens(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs), labeling([ff], Qs).
safe([]).
safe([Q|Qs]) :- foldl(apart(Q), Qs, 1, _), safe(Qs).
apart(Q, R, D, E) :- Q #\= R, abs(Q - R) #\= D, E #= D + 1.

?- X #= 1 + 2 * 3.
?- 7 #= X + 2.
?- 7 #= 2 - X.
?- 12 #= X * 3.
?- 13 #= X * 3.
?- X #= Y, Y = 2.
?- X #= Y.
?- X #= 7 // 2, Y #= -7 div 2, Z #= -7 mod 2, W #= -7 rem 2.
?- X #= 2 ^ 100.
?- X #= 2 ^ (-1).
?- X #= 1 // 0.
?- X #= 1 mod 0.
?- X #= abs(-3) + min(1, 2) + max(1, 2) - -(1).
?- X #= 5 /\ 3 + (1 << 2).
?- X #= #(3) + ?(4).
?- X #= a.
?- X #= 1.5.
?- X #= "1".
% differs: `/` is exact division
?- X #= 4 / 2.
?- X #> 1, X = a.
?- X * X #= 9, fd_dom(X, D).
?- 1 #\= 2, 1 #< 2, 2 #> 1, 1 #=< 1, 1 #>= 1.
?- 1 #\= 1.
?- 2 #< 1.
?- X #> 3, X #< 6, fd_dom(X, D), fd_inf(X, I), fd_sup(X, S), fd_size(X, N).
?- X #>= 3, X #=< 3.
?- X in 1..5, X #\= 3, fd_dom(X, D).
?- X in 1..2 \/ 5, indomain(X).
?- X in 3..1.
?- X in 2..2.
?- 3 in 1..5, 3 in inf..sup, 3 in 3.
?- 7 in 1..5.
?- a in 1..5.
?- X in a..b.
?- X in D.
?- [X,Y] ins 0..1, label([X,Y]).
?- [1,2] ins 1..2.
?- [1,3] ins 1..2.
?- L ins 1..2.
?- fd_var(X).
?- X #> 0, fd_var(X), fd_size(X, N).
?- fd_dom(X, D), fd_dom(3, E).
?- label([X]).
?- label([1,2]).
?- label([a]).
?- label(foo).
?- X in 1..3, labeling([down], [X]).
?- X in 1..4, Y in 1..2, labeling([ff], [X,Y]).
?- X in 1..2, Y in 0..1, labeling([min, bisect], [X,Y]).
?- X in 1..2, Y in 1..3, labeling([ffc, enum], [X,Y]).
?- [X,Y] ins 1..2, labeling([max(X + 2 * Y)], [X,Y]).
?- [X,Y] ins 1..3, X + Y #= 4, labeling([min(X * Y), max(X)], [X,Y]).
?- X in 1..2, labeling([sideways], [X]).
?- length(L, 3), L ins 1..3, all_different(L), label(L).
?- all_different([1,2,1]).
?- all_distinct([1,2,3]).
?- length(L, 3), L ins 1..2, all_distinct(L).
?- sum([1,2,3], #=, S).
?- sum([1,2,3], #<, 6).
?- [X,Y] ins 0..2, sum([X,Y], #>=, 3), label([X,Y]).
?- sum([1], write, 1).
?- [X,Y] ins 0..5, scalar_product([2,3], [X,Y], #=, 12), label([X,Y]).
?- X #= 3, B #<==> (X #> 2).
?- X in 1..3, (X #= 2) #<==> B, B = 0, label([X]).
?- [X,Y] ins 0..1, X #= 1 #==> Y #= 1, label([X,Y]).
?- [X,Y] ins 0..1, X #= 1 #<== Y #= 1, label([X,Y]).
?- X in 0..5, X #< 1 #\/ X #> 4, label([X]).
?- X in 0..5, X #> 1 #/\ X #< 4, label([X]).
?- X in 0..2, #\ X #= 1, label([X]).
?- [X,Y] ins 0..1, X #\ Y, label([X,Y]).
?- X in 1..2 #<==> B, X = 5.
?- tuples_in([[X,Y]], [[1,2],[2,3],[3,1]]), X #> 1, label([X,Y]).
?- element(I, [10,20,30], V), V #> 15, label([I]).
?- length(L, 3), global_cardinality(L, [1-2,2-1]), label(L).
?- global_cardinality([X,Y], [1-2,2-N], []).
?- length(L, 3), circuit(L), label(L).
?- length(L, 2), L ins 1..3, chain(L, #<), label(L).
?- [A,B] ins 0..1, lex_chain([[1,A],[B,0]]), label([A,B]).
?- [A,B] ins 0..2, serialized([A,B], [2,1]), label([A,B]).
?- [A,B] ins 0..2, cumulative([task(A,2,_,1,_), task(B,2,_,1,_)]), label([A,B]).
?- [A,B] ins 0..1, cumulative([task(A,2,_,1,_), task(B,2,_,1,_)], [limit(2)]), label([A,B]).
?- X in 0..3, disjoint2([r(0,2,0,1), r(X,1,0,1)]), label([X]).
?- length(L, 2), automaton(L, [source(a), sink(b)], [arc(a,0,a), arc(a,1,b), arc(b,1,b)]), label(L).
?- automaton([0,1], _, [0,1], [source(a), sink(b)], [arc(a,0,a), arc(a,1,b)], [], [], []).
% differs: `automaton/8` takes no counters
?- automaton([1,1], _, [1,1], [source(s), sink(s)], [arc(s,1,s,[C+1])], [C], [0], [N]).
?- zcompare(O, 1, 2).
?- zcompare(<, X, 3), fd_sup(X, S).
?- zcompare(O, X, 0), X = 5.
?- transpose([[1,2,3],[4,5,6]], T).
?- transpose([], T).
?- transpose([[],[]], T).
?- transpose([[1,2],[3]], T).
?- transpose(M, [[1]]).
?- transpose([[X,b]], T).
?- factorial(10, F).
?- once(factorial(N, 120)).
?- queens(6, Qs).
?- _Vs = [S,E,N,D,M,O,R,Y], _Vs ins 0..9, all_different(_Vs), S #\= 0, M #\= 0, S*1000 + E*100 + N*10 + D + M*1000 + O*100 + R*10 + E #= M*10000 + O*1000 + N*100 + E*10 + Y, label(_Vs).
?- X in 1..3, findall(X, indomain(X), L).
?- X in 1..3, copy_term(X, Y), fd_dom(Y, D).
?- X in 1..3, dif(X, 2), label([X]).

?- sat(X + Y), sat(~X).
?- sat(X # Y), labeling([X,Y]).
?- taut(X + ~X, T).
?- sat_count(A + B, N).
?- sat(A =\= B), weighted_maximum([1,2], [A,B], M).
?- sat(A * B), random_labeling(1, [A,B]).

?- Y = 2, X #= Y * Y - 1, X #= 3, X #\= Y, X #> Y, X #>= 3, Y #< X, Y #=< 2.
?- Y = 2, X in 1..3, X #= Y + 2.
?- Y = 2.0, X #= Y + 1.
?- Y = 1 + 1, X #= Y * 3.
?- X = a, X #= 1.
