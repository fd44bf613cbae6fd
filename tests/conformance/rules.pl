% Grammar rules and single-sided rules.

greeting --> [hello], name.
name --> [world].
name --> [prolog].
as([]) --> [].
as([a|As]) --> [a], as(As).
greedy([a|As]) --> [a], !, greedy(As).
greedy([]) --> [].
text --> "ab".
codes --> `ab`.
choice(X) --> ( [a] -> { X = first } ; [b] | [c], { X = third } ).
soft(X) --> ( as(X) *-> [b] ; { X = none } ).
not_a --> \+ [a], [_].
peek(X), [X] --> [X].
swap, [Y,X] --> [X,Y].
state(Old, New), [New] --> [Old].
twice(Rule) --> Rule, Rule.
with(Rule, X) --> call(Rule, X).
braced(X) --> { member(X, [1,2]), ! }.
braced(3) --> [].
number_of(N) --> [_], number_of(M), { N is M + 1 }.
number_of(0) --> [].
nothing --> [].
broken --> missing.

size([], N) => N = 0.
size([_|T], N) => size(T, M), N is M + 1.
larger(X, Y, Z), X >= Y => Z = X.
larger(_, Y, Z) => Z = Y.
same(X, X) => true.
same(_, _) => fail.
kind(f(_), K) => member(K, [one,two]).
kind(X, K), var(X) => K = variable.
kind("s", K) => K = string.
guarded(X, Y), member(Y0, [1,2,3]), Y0 > X => Y = Y0.

?- phrase(greeting, [hello,world]).
?- phrase(greeting, L).
?- phrase(greeting, [hello,world,again], R).
?- greeting([hello,X], []).
?- phrase(as(L), [a,a], R).
?- phrase(greedy(L), [a,a], R).
?- phrase(text, L).
?- phrase(codes, L).
?- phrase(choice(X), [a]).
?- phrase(choice(X), [c]).
?- phrase(choice(X), [b]).
?- phrase(soft(X), [a,b]).
?- phrase(not_a, [b]).
?- phrase(not_a, [a]).
?- phrase(peek(X), [a,b], R).
?- phrase(swap, [1,2,3], R).
?- phrase(( state(A, 2), state(B, 3) ), [1], R).
?- phrase(twice(name), L).
?- phrase(twice([x]), L).
?- phrase(with(as, X), [a]).
?- phrase(braced(X), []).
?- phrase(number_of(N), [a,b,c]).
?- phrase(nothing, L, R).
?- phrase(broken, []).
?- phrase([], L).
?- phrase([a,b], L, R).
?- phrase("ab", L).
?- phrase(( [a] ; [b] ), L).
?- phrase(( name, ! ), L).
?- phrase(( [X], { X > 1 } ), [2]).
?- phrase(\+ [a], [b], R).
?- phrase(( [a] -> [b] ; [c] ), L).
?- phrase(call(as, X), [a]).
?- phrase(user:name, L).
?- phrase(G, []).
?- phrase(1, []).
?- phrase(name, foo).
?- phrase(text, "ab").
?- phrase(name, [world], foo).
?- call_dcg(name, L, []).
?- dcg_translate_rule(( pair --> [x], name ), _C), assertz(_C), phrase(pair, L).
?- expand_term(plain(1), C).
?- dcg_translate_rule(( ahead(X), [X] --> [X] ), _C), assertz(_C), ahead(Y, [a,b], R).

?- size([a,b], N).
?- size(L, N).
?- size(foo, N).
?- larger(3, 1, Z).
?- larger(3, 1, 1).
?- larger(1, 3, Z).
?- same(a, a).
?- same(X, Y).
?- same(X, X).
?- kind(f(1), K).
?- kind(X, K).
?- kind("s", K).
?- kind(g, K).
?- guarded(1, Y).
?- guarded(3, Y).
?- dcg_translate_rule((a --> b, call(c, 1), m:d), Clause).
?- phrase(([a], 1), [a]).
