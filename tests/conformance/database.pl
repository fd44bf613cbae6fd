% Changing the program as it runs, and the logical update view. Each goal sees what the earlier left.

:- dynamic fact/1, rule/2, empty/0.
:- dynamic([counter/1]).
:- dynamic memo/2.

fact(1).
fact(2).
counter(0).
rule(X, Y) :- fact(X), Y is X * 2.
static(1).
scattered(1).
between_them.
scattered(2).
facts(Facts) :- findall(X, fact(X), Facts).
fib(N, N) :- N < 2, !.
fib(N, F) :- memo(N, F), !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H, assertz(memo(N, F)).

?- fact(X).
?- empty.
?- scattered(X).
?- assertz(fact(3)), facts(L).
?- asserta(fact(0)), facts(L).
?- assert(fact(4)), facts(L).
?- rule(4, Y).
?- retract(fact(4)), facts(L).
?- retract(fact(9)).
?- fact(X), X < 2, Y is X + 10, assertz(fact(Y)).
?- facts(L).
?- fact(X), retractall(fact(10)), retractall(fact(11)).
?- retract(fact(X)), X >= 1, !, facts(L).
?- retract(fact(X)), assertz(fact(X)).
?- retract(fact(X)).
?- facts(L).
?- assertz(fact(a)), assertz(fact(a)), retract(fact(a)), !, facts(L).
?- retractall(fact(_)), facts(L).
?- assertz(fact(f(X, X, Y))), X = 1, fact(Z).
?- assertz(fact("text")), assertz(fact(1.5)), assertz(fact([a,b])), fact(X).
?- retractall(fact(_)), assertz(fact(1)), assertz(fact(2)), fail.
?- retract(counter(N)), M is N + 1, assertz(counter(M)), counter(V).
?- fib(60, F).
?- assertz(fresh(1)), fresh(X).
?- retract(fresh(1)), fresh(X).
?- retractall(never_seen(_)), never_seen(X).
?- retract(not_there(_)).
?- assertz(( twice(X, Y) :- Y is 2 * X )), twice(4, Z).
?- assertz(( pick(X) :- fact(X), ! )), assertz(pick(z)), pick(Y).
?- assertz(( either(X) :- X = 1 ; X = 2 )), either(Y).
?- assertz(( sign(X, S) :- X < 0 -> S = neg ; S = pos )), sign(-1, A), sign(1, B).
?- assertz(( soft(X) :- fact(X) *-> true ; X = none )), soft(Y).
?- assertz(( run(G) :- G )), run(fact(Y)).
?- assertz(( uses_library(L) :- numlist(1, 3, M), reverse(M, L) )), uses_library(K).
?- assertz(( broken :- missing_helper )), broken.
?- clause(rule(A, B), Body).
?- clause(fact(X), Body).
?- clause(twice(1, Y), Body).
?- clause(run(G), Body).
?- clause(static(X), Body).
?- clause(empty, Body).
?- clause(not_there, Body).
?- clause(H, Body).
?- clause(4, Body).
?- clause(atom_length(_, _), Body).
?- retract(( twice(_, _) :- Body )).
?- retract(rule(_, _)).
?- retract(( fact(1) :- true )), facts(L).
?- retractall(rule(_, _)), rule(X, Y).
?- assertz(X).
?- assertz(4).
?- assertz(( foo :- 4 )).
?- assertz(( H :- true )).
?- assertz(static(2)).
?- assertz(atom_length(a, 1)).
?- assertz(( a, b )).
?- retract(static(1)).
?- retract(X).
?- retractall(static(_)).
?- retractall(X).
?- assertz(gone(1)), abolish(gone/1), catch(gone(_), error(_, _), fail).
?- dynamic(late/1), late(X).
?- assertz(user:qualified(1)), qualified(X).
?- assertz(elsewhere:item(1)), elsewhere:item(X).
% differs: belongs to `user`
?- item(X).
?- current_predicate(static/N).
?- current_predicate(not_there/_).
?- current_predicate(pick/1).
?- current_predicate(static, H).
?- predicate_property(fact(_), dynamic).
?- predicate_property(static(_), dynamic).
?- predicate_property(scattered(_), number_of_clauses(N)).
?- predicate_property(static(_), defined).
?- predicate_property(not_there, defined).
?- predicate_property(atom_length(_, _), built_in).
?- forall(between(1, 2000, N), assertz(square(N, N * N))), square(1500, S).

% Seeded mixes of calls and changes, nested within each other. Every answer goes into the digest.
:- dynamic mix/2.
mix(1, 1).
mix(_, 2).
mix([a,b], 1).

draw(Choices, Choice) :-
    nb_getval(seed, Old), New is (Old * 1103515245 + 12345) mod 2147483648, nb_setval(seed, New),
    length(Choices, Count), Index is New // 65536 mod Count, nth0(Index, Choices, Choice).
drawn(mix(Key, Value)) :- draw([1, 2, a, f(1), [a,b], [1], "s", 2.5, _, _], Key), draw([1, 2, _], Value).
digest(Term) :-
    \+ \+ ( numbervars(Term, 0, _), format(codes(Codes), "~q", [Term]), sum_list(Codes, Sum),
            nb_getval(digest, Old), New is (Old * 31 + Sum) mod 1000003, nb_setval(digest, New) ).
change(Depth) :-
    drawn(Fact),
    draw([assertz(Fact), assertz(Fact), asserta(Fact), ignore(retract(Fact)), retractall(Fact),
          visit(Fact, Depth), visit(mix(_, _), Depth), visit(retract(Fact), Depth)], Goal),
    call(Goal).
visit(_, 2) :- !.
visit(Goal, Depth) :- succ(Depth, Deeper), forall(limit(4, Goal), ( digest(Goal), change(Deeper), change(Deeper) )).
mixed(Seed, Digest) :-
    nb_setval(seed, Seed), nb_setval(digest, 0),
    forall(between(1, 60, _), ( change(0), forall(mix(K, V), digest(K-V)) )),
    nb_getval(digest, Digest).

?- between(1, 6, Seed), mixed(Seed, Digest).
?- assertz(( down([_|T]) :- down(T) )), assertz(down([])), down([a,b,c]).
