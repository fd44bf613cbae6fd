% Goals that have a quick path of their own, at its edges.

:- use_module(library(clpfd)).
:- dynamic f/2, state/1.
:- table left/1, right/1, joined/2, mixed/1, other/1, cheapest(_, min), via(_, min).

% A seeded mix of changes, some of them made while a call is under way. The table passes eight facts and back.
next(Seed, Next, Most, N) :- Next is (Seed * 1103515245 + 12345) mod 2147483648, N is (Next >> 8) mod Most.
change(0, K, V) :- assertz(f(K, V)).
change(1, K, V) :- asserta(f(k(K), V)).
change(2, K, _) :- ignore(retract(f(K, _))).
change(3, K, V) :- forall(f(K, W), ( W > V -> assertz(f(W, K)) ; true )).
change(4, K, V) :- forall(( f(A, B), A == K ), ( retractall(f(_, B)), assertz(f(V, V)) )).
change(5, K, _) :- forall(retract(f(k(K), W)), ( assertz(f(W, 0)), asserta(f(W, 1)) )).
change(6, _, V) :- forall(( f(_, W), W > V ), ignore(retract(f(_, W)))).
changes(0, _) :- !.
changes(N, S0) :- next(S0, S1, 7, C), next(S1, S2, 4, K), next(S2, S, 6, V), change(C, K, V), M is N - 1, changes(M, S).
mix(Seed, Facts) :- retractall(f(_, _)), changes(25, Seed), findall(K-V, f(K, V), Facts).
?- between(1, 8, Seed), abolish(f/2), dynamic(f/2), mix(Seed, Facts).
?- forall(between(1, 3, _N), assertz(g(_N))), findall(_X, ( retract(g(_X)), forall(between(1, 5, _), assertz(g(0))) ), L), aggregate_all(count, g(_), C).
?- forall(between(1, 3, _N), assertz(h(_N))), findall(_X, ( h(_X), ignore(retract(h(2))), forall(between(1, 5, _), assertz(h(9))) ), L), findall(_Y, ( h(_Y), _Y < 9 ), M).
?- assertz(i(a, 1)), assertz(i(f(b), 2)), assertz(i(f(c), 3)), i(f(b), X).
?- assertz(j(_)), assertz(j(2)), j(1), j(3).
?- assertz(state(1)), retract(state(X)), \+ retract(state(_)), assertz(state(Y)), Y = 2, state(Z).
?- assertz(k(1)), assertz(k(2)), findall(_X, ( clause(k(_), true, _R), clause(k(_X), true, _R) ), L).
static(1).
?- catch(assertz(static(2)), error(E, _), true).

% Lambdas in a clause.
scaled(N, Xs, Ys) :- maplist([X, Y]>>(Y is X * N), Xs, Ys).
unshared(Xs, Z) :- maplist([X]>>(Z = X), Xs).
patterns(Ps, Ks) :- maplist([K-_, K]>>true, Ps, Ks).
twice(Xs, Ys, Zs) :- maplist([X, Y]>>(Y = f(X)), Xs, Ys), maplist([X, Y]>>(Y = g(X)), Xs, Zs).
bound(X, Xs) :- include([X]>>true, [1, 2, 1], Xs).
cutting(Ys) :- maplist([X, Y]>>(member(Y, [X, z]), !), [a, b], Ys) ; Ys = none.
nested(Rows, Sums) :- maplist([Row, Sum]>>foldl([X, A, B]>>(B is A + X), Row, 0, Sum), Rows, Sums).
% differs: copies the lambda at each call
?- scaled(3, [1, 2], Ys).
?- catch(scaled(_, [1], _), error(E, _), true).
?- unshared([1, 2], Z).
% differs: copies the lambda at each call
?- unshared([1, 2], 1).
?- patterns([a-1, b-2], Ks).
?- twice([1, 2], Ys, Zs).
?- bound(1, Xs).
?- cutting(Ys).
?- nested([[1, 2], [3]], Sums).
?- forall(member(_G, [succ, plus(1), lists:last, succ, plus(2)]), ( catch(call(_G, 1, _Y), _, fail) -> print(_Y) ; true )).

% Results that stay on the stack, and runs of arithmetic.
size([], 0).
size([_|Xs], N) :- size(Xs, M), N is M + 1.
passed(Xs, N) :- size(Xs, N).
kept(Xs, f(A, B, [A])) :- passed(Xs, A), ( A > 1 -> size([A], B) ; B = g(A) ).
last_use(Xs, T) :- size(Xs, N), wrap(N, T).
wrap(N, w(N, _)).
spread(X, Y, Z) :- A is X + 1, B is A * Y, B > X, Z is B mod 7.
?- kept([a], S), kept([a, b], T), last_use([a, b], U), last_use([], V).
?- length(L, 2), last_use(L, T).
?- member(X-Y, [1-2, (1+1)-3, 3-0, 100000000000000000000-2]), spread(X, Y, Z).
?- catch(spread(1.5, 2, _), error(E, _), true).

% Strings and format/3.
?- format(atom(A), "~w ~a ~d~~~n", ["s", 'b c', -12]), format(string(S), '~w~w', [1, x]), format(codes(C), "~w", ab).
?- format(atom(A), "~w~w", ['[', ']']), A \== [], atom_length(A, N).
?- format(atom(a), "b", []).
?- catch(format(atom(_), "~w", [a, b]), error(E, _), true).
?- catch(format("~w ~w", [a]), error(E, _), true).
?- format("~a~t~8|~2f~n~q", [ab, 1, 'A']).
?- split_string("a,b;;c,", ",;", "", P), split_string("", ",", "", Q), split_string(abc, "", "", R).
?- string_concat(A, B, "[]"), string_length(A, 2), atom_string(C, A), C \== [].
?- atom_concat(X, X, abab).
?- sub_atom("it''s", 2, 2, _, A), atom_length(A, N), sub_string(A, 1, _, 0, S).
?- string_chars("añ€", Cs), string_codes(S, Cs), string_code(3, S, C), \+ string_code(4, S, _).
?- msort(["b", "ab", "", "a", "é", "B"], L), compare(O, "ab", "abc").
?- X is "a", catch(_ is "ab", error(E, _), true).
?- number_string(N, "00123456789012345678901234567890").

% A round of tabling takes only the newer answers, unless a derivation joins two.
left(0).
left(N) :- right(M), M < 300, N is M + 1.
right(N) :- left(M), M < 300, N is M + 1.
joined(X, Y) :- joined(X, Z), joined(Z, Y).
joined(X, Y) :- between(1, 6, X), Y is X + 1.
mixed(1).
mixed(N) :- other(A), ( A >= 8 -> other(B), N is A + B, N < 40 ; N is A + 3 ).
other(N) :- mixed(N).
cheapest(0, 0).
cheapest(N, C) :- via(M, B), M < 12, member(S-P, [1-3, 3-5, 4-9]), N is M + S, C is B + P.
via(N, C) :- cheapest(N, C).
?- aggregate_all(count, left(_), L), aggregate_all(max(_N), right(_N), R).
?- aggregate_all(count, joined(_, _), C).
?- setof(_N, mixed(_N), L).
?- setof(_N-_C, cheapest(_N, _C), L).

% The best solutions first, in the order that was asked for among equals.
?- [X, Y] ins 0..2, labeling([max(X + Y)], [X, Y]).
?- [X, Y] ins 0..2, X #\= Y, labeling([down, min(X * Y), max(Y)], [X, Y]).
?- length(Xs, 6), Xs ins 0..1, scalar_product([2, 3, 4, 5, 6, 7], Xs, #=<, 12), scalar_product([3, 5, 5, 9, 9, 11], Xs, #=, V), once(labeling([ff, max(V)], Xs)).
?- X in 1..2, X #> 5 #\/ X #< 0, labeling([min(X)], [X]).
?- [_X, _Y] ins 1..2, catch(labeling([min(_Y)], [_X]), error(E, _), true).
