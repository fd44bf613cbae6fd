% The libraries that only programs for Scryer see. SWI-Prolog cannot judge these, so the expected
% results are written out, from the descriptions in Scryer's manual.

:- use_module(library(clpz)).
:- use_module(library(dcgs)).
:- use_module(library(debug)).
:- use_module(library(lambda)).
:- use_module(library(queues)).
:- use_module(library(reif)).

:- begin_tests(reif).

test(decided, X == then) :- if_(a = a, X = then, X = else).
test(both_ways, all(Y == [then,else])) :- if_(_ = a, Y = then, Y = else).
test(else_remembers, fail) :- if_(X = a, fail, true), X = a.
test(dif, T == true) :- dif(a, b, T).
test(conjunction, X == else) :- if_(( a = a, a = b ), X = then, X = else).
test(disjunction, X == then) :- if_(( a = b ; a = a ), X = then, X = else).
test(not_boolean, error(type_error(boolean, maybe))) :- if_(=(maybe), true, true).
test(cond, X-T == 1-true) :- cond_t(a = a, X = 1, T).
test(memberd, all(X == [a,b])) :- memberd_t(X, "aba", true).
test(tmember, all(X == [a])) :- tmember(=(X), "aa").
test(tmember_t, T == false) :- tmember_t(=(c), "ab", T).
test(tfilter, As == "aa") :- tfilter(=(a), "aba", As).
test(tpartition, In-Out == "aa"-"b") :- tpartition(=(a), "aba", In, Out).

:- end_tests(reif).

:- begin_tests(lambda).

test(parameters, Ys == [2,3]) :- maplist(\X^Y^(Y is X + 1), [1,2], Ys).
test(variables_are_local) :- maplist(\X^(X = Y), [1,2]), var(Y).
test(shared, Y == 1) :- maplist(Y+\X^(X = Y), [1,1]).
test(arguments_left_over, L == "ab") :- call(\X^append(X), "a", "b", L).

:- end_tests(lambda).

:- begin_tests(lists).

test(extremes, Min-Max == 1-3) :- list_min([2,1,3], Min), list_max([2,1,3], Max).
test(numlist, L == [1,2,3]) :- numlist(3, L).
test(naturals, L == [0,1,2]) :- findall(N, limit(3, gen_nat(N)), L).
test(integers, L == [0,1,-1,2]) :- findall(N, limit(4, gen_int(N)), L).
test(repeat, N == 3) :- countall(repeat(3), N).
test(seq, all(A-B == [""-"a","a"-""])) :- phrase(( seq(A), seq(B) ), "a").
test(seqq, L == "abc") :- phrase(seqq(["ab","c"]), L).
test(anything, all(Rest == ["c"])) :- phrase(( ..., "b", seq(Rest) ), "abc").
test(queue, L-N == "abcde"-5) :-
    queue(c, Q1), queue_head(b, Q1, Q2), queue_last(d, Q2, Q3),
    queue_head_list("a", Q3, Q4), queue_last_list("e", Q4, Q),
    queue_length(Q, N), list_queue(L, Q).
test(generalised_away) :- * fail.
test(shown, X == 1) :- $ X = 1, $- true.

:- end_tests(lists).

:- begin_tests(clpz).

test(marked_variables, X == 3) :- #X #= #Y + 1, Y = 2.
test(chain, all(L == [[1,2]])) :- L = [_,_], L ins 1..2, chain(#<, L), label(L).
test(nvalue, N == 2) :- nvalue(N, [1,2,1]).
test(reified_order, L == [1]) :- tfilter(#<(0), [1,-1], L).
test(reified_equality, T == false) :- #=(1, 2, T).
test(reified_constraint, T == true) :- clpz_t(2 #> 1, T).

:- end_tests(clpz).
