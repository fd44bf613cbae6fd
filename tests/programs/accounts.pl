% State that outlives backtracking: accounts and counters. And sets that are joined by unification.
new_account(Account) :- gensym(account, Account), b_setval(Account, open(0)).

deposit(Account, Amount) :-
    Amount > 0,
    b_getval(Account, open(Old)),
    New is Old + Amount,
    b_setval(Account, open(New)).

close_account(Account) :- b_setval(Account, closed).

count_answers(Goal, Count) :-
    flag(answers, _, 0),
    ( call(Goal), flag(answers, N, N + 1), fail ; flag(answers, Count, 0) ).

hanoi(N, Moves) :- nb_setval(moves, 0), hanoi(N, left, right, middle), nb_getval(moves, Moves).

hanoi(0, _, _, _) :- !.
hanoi(N, From, To, Via) :-
    M is N - 1,
    hanoi(M, From, Via, To),
    nb_getval(moves, K), L is K + 1, nb_setval(moves, L),
    hanoi(M, Via, To, From).

components(N, Edges, Count) :-
    functor(Table, sets, N),
    maplist({Table}/[A-B]>>( arg(A, Table, Set), arg(B, Table, Set) ), Edges),
    term_variables(Table, Sets),
    length(Sets, Count).

:- begin_tests(accounts).

test(deposits, S == open(30)) :- new_account(A), deposit(A, 10), deposit(A, 20), b_getval(A, S).
test(undone, S == open(0)) :- new_account(A), \+ \+ deposit(A, 10), b_getval(A, S).
test(closed, fail) :- new_account(A), close_account(A), deposit(A, 1).
test(answers, N == 24) :- count_answers(permutation([a,b,c,d], _), N).
test(hanoi, M == 4095) :- hanoi(12, M).
test(components, C == 2) :- components(5, [1-2, 2-3, 4-5], C).

:- end_tests(accounts).
