% Goals under limits of their own, cleanups that learn how a goal ended, and the concurrent_ predicates.

nat(0).
nat(s(N)) :- nat(N).
spin :- spin.
digit(1).
digit(2).
path(X, X).
path(X, Z) :- path(X, Y), step(Y, Z).
step(a, b).
step(b, c).
:- dynamic item/1.
grow(N) :- assertz(item(N)), M is N + 1, grow(M).
:- table climb/1.
climb(0).
climb(N) :- climb(M), N is M + 1.
:- table small/1.
small(X) :- digit(X).

?- call_with_depth_limit(true, 10, D).
?- call_with_depth_limit(true, 0, D).
?- call_with_depth_limit(fail, 10, D).
?- call_with_depth_limit(spin, 10, D).
?- call_with_depth_limit(nat(X), 3, D).
?- call_with_depth_limit(path(a, c), 5, D), !.
?- between(1, 9, Limit), call_with_depth_limit(path(a, c), Limit, _D), _D \== depth_limit_exceeded, !.
?- call_with_inference_limit(true, 1000, R).
?- call_with_inference_limit(fail, 1000, R).
?- call_with_inference_limit(digit(X), 1000, R).
?- call_with_inference_limit(throw(oops), 1000, R).
?- call_with_inference_limit(call_with_inference_limit(spin, 1000, A), 100000, B).
% differs: the limit that is reached
?- call_with_inference_limit(call_with_inference_limit(spin, 100000, A), 1000, B).
?- call_with_inference_limit(findall(X, nat(X), _), 1000, R), findall(Y, digit(Y), L).
?- findall(R, ( digit(_), call_with_inference_limit(findall(X, nat(X), _), 1000, R) ), Rs).
?- call_with_inference_limit(setup_call_cleanup(write(a), spin, write(b)), 1000, R).
?- call_with_inference_limit(grow(0), 5000, R), once(item(X)), retractall(item(_)), \+ item(_).
?- call_with_inference_limit(climb(_), 5000, R), findall(X, small(X), _L), msort(_L, S).
?- call_with_inference_limit(\+ spin, 1000, A), call_with_inference_limit(forall(repeat, true), 1000, B).
?- call_with_time_limit(5, digit(X)).
?- call_with_time_limit(5, fail).
?- catch(call_with_time_limit(0.05, spin), A, true), catch(call_with_time_limit(0.05, sleep(5)), B, true).
?- setup_call_catcher_cleanup(true, true, How, write(How)).
?- setup_call_catcher_cleanup(true, fail, How, write(How)).
?- setup_call_catcher_cleanup(true, throw(oops), How, write(How)).
?- setup_call_catcher_cleanup(true, digit(X), How, write(How)), !.
?- call_cleanup(digit(X), How, write(How)).
?- $(digit(_)).
?- $(fail).
?- notrace(digit(X)), expand_goal(digit(1), G).
?- concurrent_maplist(digit, [X, 2]), concurrent_maplist(plus, [1, 2], [3, 4], L).
?- concurrent(2, [digit(X), Y = 3], []).
?- concurrent_forall(digit(X), X > 0), \+ concurrent_forall(digit(Y), Y > 1).
?- findall(X, concurrent_and(digit(X), X > 1), L).
?- first_solution(X, [digit(X)], []).
?- thread_self(Me), with_mutex(lock, digit(X)).
?- call_with_inference_limit(freeze(X, Y = woken), 1000, _), X = 1.
