% Collecting answers: bagof/3, setof/3, library(aggregate) and library(solution_sequences).

age(peter, 7).
age(ann, 11).
age(pat, 8).
age(tom, 5).
age(mike, 11).
class(a, b, 1).
class(a, b, 2).
class(b, c, 3).
class(a, c, 4).
open_pair(1, f(_)).
open_pair(2, g).
open_pair(3, f(_)).

?- bagof(X, member(X, [c,a,b,a]), L).
?- bagof(X, fail, L).
?- bagof(N, age(N, A), L).
?- bagof(N, A^age(N, A), L).
?- bagof(N, age(N, _), L).
?- bagof(Z, class(X, Y, Z), L).
?- bagof(Z, X^class(X, Y, Z), L).
?- bagof(Z, X^Y^class(X, Y, Z), L).
?- bagof(Z, [X,Y]^class(X, Y, Z), L).
?- bagof(X, open_pair(X, Y), L).
?- bagof(X, (X = Y ; X = Z), L).
?- bagof(X-Y, member(X-Y, [1-A,2-B]), L).
?- bagof(X, (member(X, [1,2,3]), !), L).
?- bagof(X, G, L).
?- bagof(X, Y^G, L).
?- bagof(X, 1, L).
?- bagof(X, member(X, [1]), foo).
?- bagof(X, member(X, [1,2]), [A|B]).
?- G = A^age(N, A), bagof(N, G, L).
?- bagof(N, user:(A^age(N, A)), L).
?- setof(X, member(X, [c,a,b,a]), L).
?- setof(A-N, age(N, A), L).
?- setof(N, age(N, A), L).
?- setof(A, N^age(N, A), [Youngest|_]).
?- setof(X, fail, L).
?- setof(A-Ns, setof(N, age(N, A), Ns), L).
?- setof(X, member(X, [b,1,"s",f(x),2.0,a]), L).
?- setof(N, A^(age(N, A), \+ A < 8), L).
?- setof(X, member(X, [2,1]), [2,1]).
?- setof(X, (member(X, [1]), Y^member(Y, [a])), L).
?- X^member(X, [1,2]).
?- findnsols(2, X, member(X, [a,b,c,d,e]), L).
?- findnsols(2, X, member(X, [a,b,c,d]), L).
?- findnsols(2, X, fail, L).
?- findnsols(0, X, member(X, [a]), L).
?- findnsols(2, X, member(X, [a,b,c]), L, T).
?- once(findnsols(3, X, between(1, inf, X), L)).
?- findnsols(a, X, true, L).

?- aggregate_all(count, age(_, _), N).
?- aggregate_all(count, fail, N).
?- aggregate_all(count, A^age(_, A), N).
?- aggregate_all(sum(A), age(_, A), S).
?- aggregate_all(sum(A * 2), age(_, A), S).
?- aggregate_all(sum(A), fail, S).
?- aggregate_all(sum(N), age(N, _), S).
?- aggregate_all(max(A), age(_, A), M).
?- aggregate_all(max(A + 1), age(_, A), M).
?- aggregate_all(max(A), fail, M).
?- aggregate_all(max(N), age(N, _), M).
?- aggregate_all(max(A-N), age(N, A), M).
?- aggregate_all(max(X), member(X, [1,2.5,2]), M).
?- aggregate_all(min(A), age(_, A), M).
?- aggregate_all(min(N), age(N, _), M).
?- aggregate_all(min(A), fail, M).
?- aggregate_all(max(A, N), age(N, A), M).
?- aggregate_all(max(A + 1, N), age(N, A), M).
?- aggregate_all(max(N, A), age(N, A), M).
?- aggregate_all(min(A, N), age(N, A), M).
?- aggregate_all(min(X, W), member(X-W, [1-a,1-b]), M).
?- aggregate_all(max(A, N), fail, M).
?- aggregate_all(bag(A), age(_, A), L).
?- aggregate_all(set(A), age(_, A), L).
?- aggregate_all(bag(A), fail, L).
?- aggregate_all(r(count, sum(A), max(A)), age(_, A), R).
?- aggregate_all(r(max(N), min(A, N)), age(N, A), R).
?- aggregate_all(count-bag(A), fail, R).
?- aggregate_all(r(max(A)), fail, R).
?- aggregate_all(foo, true, R).
?- aggregate_all(foo(bar), true, R).
?- aggregate_all(T, true, R).
?- aggregate_all(count, A, age(_, A), N).
?- aggregate_all(sum(A), A, age(_, A), N).
?- aggregate_all(bag(N), A, age(N, A), L).
?- aggregate(count, N^A^age(N, A), C).
?- aggregate(count, N^age(N, A), C).
?- aggregate(count, age(_, 11), C).
?- aggregate(count, fail, C).
?- aggregate(sum(Z), Y^class(X, Y, Z), S).
?- aggregate(max(A), N^age(N, A), M).
?- aggregate(max(N), A^age(N, A), M).
?- aggregate(max(A, N), age(N, A), M).
?- aggregate(min(A, N), age(N, A), M).
?- aggregate(bag(N), age(N, A), L).
?- aggregate(set(A), N^age(N, A), L).
?- aggregate(r(count, min(Z)), Y^class(X, Y, Z), R).
?- aggregate(count, Y, Z^class(X, Y, Z), C).
?- aggregate(sum(A), N, age(N, A), S).
?- foreach(member(X, [1,2]), X > 0).
?- foreach(member(X, [1,2]), X > 1).
?- foreach(member(X, [1,2]), member(X, L)), !.
?- foreach(member(X, [1,2]), dif(X, Y)), member(Y, [1,2,3]).
?- foreach(member(X, [1,2]), Y = X).
?- foreach(fail, fail).
?- free_variables(f(X, Y, Z), Y, [], Vs), length(Vs, N).

?- limit(2, member(X, [a,b,c])).
?- limit(5, member(X, [a,b])).
?- limit(0, member(X, [a])).
?- limit(infinite, member(X, [a,b])).
?- limit(3, repeat).
?- limit(2, member(X, [a,b,c])), limit(2, member(Y, [1,2,3])).
?- limit(3, (member(X, [a,b]), limit(2, between(1, inf, Y)))).
?- offset(2, member(X, [a,b,c,d])).
?- offset(0, member(X, [a])).
?- offset(-1, member(X, [a])).
?- limit(2, offset(1, between(1, inf, X))).
?- call_nth(member(X, [a,b,c]), N).
?- call_nth(member(X, [a,b,c]), 2).
?- call_nth(member(X, [a]), 2).
?- call_nth(true, 0).
?- call_nth(true, -1).
?- call_nth(true, a).
?- distinct(member(X, [a,b,a,c,b])).
?- distinct(A, age(N, A)).
?- distinct(member(X, [f(_),f(_),g])).
?- distinct(X, member(X, [1,1.0,"a",a])).
?- limit(3, distinct(X, (between(1, inf, N), X is N // 3))).
?- reduced(member(X, [a,a,b])).
?- reduced(A, age(N, A), []).
?- order_by([asc(A)], age(N, A)).
?- order_by([desc(A)], age(N, A)).
?- order_by([desc(A), desc(N)], age(N, A)).
?- order_by([asc(X), desc(Z)], class(X, _, Z)).
?- order_by([up(A)], age(N, A)).
?- order_by([], age(N, 11)).
?- group_by(A, N, age(N, A), L).
?- group_by(X, Z, class(X, Y, Z), L).
?- aggregate(set(E-C), aggregate(count, member(E, [b,a,b]), C), Counts).
?- bagof(X-Y, member(X-Y, [1-[a,Z], 2-[a,Z]]), L).
?- list_to_set([X,a,X,a], S), is_set([a,X,b]).
