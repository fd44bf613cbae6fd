% Cut, disjunction, conditions, negation, call/N and exceptions.

:- use_module(library(plunit)).

t(1).
t(2).
t(3).
first(X) :- t(X), !.
after_cut(X, Y) :- t(X), !, t(Y).
cut_in_branch(X) :- ( t(X), X > 1, ! ; X = other ).
cut_in_branch(last).
cut_in_then(X) :- t(X), ( X > 1 -> ! ; true ).
cut_in_then(last).
cut_in_else(X) :- t(X), ( X < 2 -> true ; ! ).
cut_in_else(last).
cut_in_condition(X) :- ( t(X), !, X > 1 -> true ; X = else ).
cut_in_condition(last).
cut_in_negation(X) :- t(X), \+ ( t(_), !, fail ).
cut_in_call(X) :- t(X), call(!).
cut_in_variable(X) :- Cut = !, t(X), Cut.
cut_in_catch(X) :- catch(( t(X), ! ), _, true).
cut_in_catch(last).
soft_among(X, List) :- ( member(X, List) *-> true ; X = none ).

cut_in_soft(X) :- ( t(X) *-> X > 1, ! ; true ).
cut_in_soft(last).
cut_in_soft_condition(X) :- ( t(X), ! *-> true ; true ).
cut_in_soft_condition(last).
cut_then_fail(_) :- !, fail.
cut_then_fail(never).
unsteady(X, Y, X) :- X >= Y, !.
unsteady(_, Y, Y).
wide(A, B, C, D, E, F, G, [A,B,C,D,E,F,G]).
countdown(0) :- !.
countdown(N) :- M is N - 1, countdown(M).
depth(0, 0) :- !.
depth(N, D) :- M is N - 1, depth(M, E), D is E + 1.
thrower(X) :- t(X), X > 1, throw(found(X)).
last(own, definition).
copies_a_local(X-Y) :- ignores(A), copy_term(A, B), X = A, Y = B.
ignores(_).

?- true.
?- fail.
?- false.
?- t(X), t(Y), X > Y.
?- t(X) ; X = 4.
?- ( X = 1 | X = 2 ).
?- first(X).
?- first(2).
?- after_cut(X, Y).
?- cut_in_branch(X).
?- cut_in_then(X).
?- cut_in_else(X).
?- cut_in_condition(X).
?- cut_in_negation(X).
?- cut_in_call(X).
?- cut_in_variable(X).
?- cut_in_catch(X).
?- cut_in_soft(X).
?- cut_in_soft_condition(X).
?- cut_then_fail(X).
?- unsteady(3, 1, 1).
?- t(X), !.
?- t(X), ( true ; ! ), t(Y), Y < 2.
?- ( t(X) -> Y = then ; Y = else ).
?- ( fail -> Y = then ; Y = else ).
?- ( t(X) -> t(Y) ).
?- ( fail -> true ).
?- ( t(X), X > 5 -> Y = a ; t(X), X > 2 -> Y = b ; Y = c ).
?- ( ( fail -> true ), true ; X = after ).
?- ( t(X) *-> Y = then ; Y = else ).
?- ( fail *-> Y = then ; t(Y) ).
?- ( t(X) *-> fail ; X = else ).
?- ( t(X) *-> true ).
?- ( fail *-> true ).
?- $(( true *-> true ; fail )).
?- $(( fail *-> fail ; true )).
?- $(soft_among(X, [1])).
?- $(soft_among(X, [])).
?- catch($(soft_among(_, [1,2])), error(determinism_error(_, det, Found, _), _), true).
?- ( member(X, [1,2]) *-> ( X > 1 *-> Y = big ; Y = small ) ; Y = none ).
?- ( ( t(X) *-> X > 1 ; true ) *-> ( t(Y), Y > X *-> true ; Y = none ) ; true ).
?- G = ( t(X) *-> Y = then ; Y = else ), call(G), G = _, X > 2.
?- \+ t(4).
?- \+ t(X).
?- \+ \+ X = 1.
?- not(t(4)).
?- \+ G.
?- X \= 1.
?- f(X, b) \= f(a, X).
?- once(t(X)).
?- once(fail).
?- ignore(t(X)).
?- ignore(fail).
?- forall(t(X), X > 0).
?- forall(t(X), X > 1).
?- forall(t(X), write(X)).
?- forall(fail, fail).
?- repeat, !.
?- findall(X, t(X), L).
?- findall(X-Y, ( t(X), ! ; Y = 1 ), L).
?- findall(X, t(X), L, T).
?- findall(X, fail, L).
?- findall(f(X, Y, Y), t(X), [A|_]).
?- findall(X, G, L).
?- findall(X, 4, L).
?- findall(L, ( t(X), findall(Y, ( t(Y), Y < X ), L) ), Ls).
?- catch(findall(X, thrower(X), _), found(Y), true), findall(Z, t(Z), L).

?- call(t, X).
?- call(t(X)).
?- call(call, call, t, X).
?- call(wide, 1, 2, 3, 4, 5, 6, 7, L).
?- call(wide(1, 2, 3), 4, 5, 6, 7, L).
?- call(',', t(X), !).
?- call(;, X = 1, X = 2).
?- call(=, X, 1).
?- call(is, X, 1 + 2).
?- call(\+, fail).
?- call(( t(X), ! ; X = 4 )).
?- call(( t(X), X > 1 -> Y = a ; Y = b )).
?- _G = ( t(X), _C ), _C = !, call(_G).
?- call(( _C = !, t(X), _C )).
?- call(G).
?- call(G, 1).
?- call(1).
?- call("text").
?- call(( fail, 1 )).
?- call(( write(a), 1 )).
?- call(( true ; G )).
?- call(user:t, X).
?- call(lists:append([1]), [2], L).
?- apply(wide(1, 2, 3, 4, 5), [6,7,L]).
?- _G =.. [t, X], _G.
?- strip_module(m:n:g, M, G).
?- not_defined.
?- undefined_here(1, 2).
?- t(1, 2).
?- catch(nowhere, error(existence_error(procedure, P), _), true).
?- last(X, Y).
?- countdown(200000).
?- depth(100000, D).

?- catch(throw(a), a, true).
?- catch(throw(a), b, true).
?- catch(throw(f(1)), f(X), true).
?- catch(t(X), _, true).
?- catch(fail, _, true).
?- catch(thrower(X), found(Y), true).
?- catch(( X = 1, throw(ball(X, Z)) ), B, true).
?- catch(catch(throw(a), b, X = inner), a, X = outer).
?- catch(catch(throw(a), a, throw(b)), b, X = outer).
?- catch(throw(a), _, t(X)).
?- catch(throw(a), _, fail).
?- catch(t(X), _, write(wrong)), X > 1, throw(late).
?- catch(( t(X), ( X > 2 -> throw(three) ; true ) ), three, X = caught).
?- catch(G, error(E, _), true).
?- catch(X is 1 / 0, error(E, _), true).
?- catch(atom_length(_, _), error(E, _), true).
?- catch(\+ throw(a), X, true).
?- catch(( throw(a) -> true ; true ), X, true).
?- catch_with_backtrace(throw(a), X, true).
?- throw(X).
?- throw("text").
?- throw(error(my_error, my_context)).
?- setup_call_cleanup(write(setup), write(call), write(cleanup)).
?- setup_call_cleanup(true, fail, write(cleanup)).
?- setup_call_cleanup(true, throw(a), write(cleanup)).
?- setup_call_cleanup(fail, true, write(cleanup)).
?- setup_call_cleanup(t(X), true, true).
?- setup_call_cleanup(true, ( X = 1 ; X = 2 ), write(cleanup)).
?- setup_call_cleanup(true, t(X), write(cleanup)), write(before), !.
?- setup_call_cleanup(true, true, fail).
?- call_cleanup(X = 1, write(cleanup)).
?- catch(call_cleanup(throw(a), write(cleanup)), a, write(caught)).

?- nb_setval(k, f(1)), nb_getval(k, V).
?- nb_setval(k, 0), ( t(X), nb_setval(k, X), fail ; nb_getval(k, V) ).
?- nb_setval(k, f(X)), X = 1, nb_getval(k, V).
?- b_setval(v, 1), ( b_setval(v, 2), fail ; b_getval(v, V) ).
?- b_setval(v, f(X)), X = 1, b_getval(v, V).
?- nb_getval(never_set, V).
?- nb_current(never_set, V).
?- nb_setval(k, "text"), nb_current(k, V).

?- L = [a,b|T], acyclic_term(f(L, L)), T = [c].
?- _X = f(g(1), [a,b,_X]), cyclic_term(_X).
?- _X = [a,b|f(_X)], cyclic_term(_X).
?- _X = [a,b|_X], cyclic_term(g(_X)).
?- numlist(1, 20000, _L), foldl([_,A,s(A)]>>true, _L, 0, _N), acyclic_term(_N-_L).
?- _Big is 2 ** 100, X is _Big mod 3, t(X), Y is _Big / 2 ** 99, t(Y).
?- copies_a_local(Pair).
?- nb_setval(gone, 1), nb_delete(gone), nb_current(gone, V).
?- call_with_time_limit(10, t(X)).
?- call_with_inference_limit(countdown(1000000), 1000, R).
?- call_with_inference_limit(X = 1, 1000, R).
?- discontiguous(t/1).
?- set_test_options([silent(true)]).
