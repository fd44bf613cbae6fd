% State that is changed in place: accounts, counters and a union-find table.
new_account(account(open, 0)).

deposit(Account, Amount) :-
    Amount > 0,
    Account = account(open, Old),
    New is Old + Amount,
    setarg(2, Account, New).

close_account(Account) :- setarg(1, Account, closed).

count_answers(Goal, Count) :-
    State = count(0),
    (   call(Goal), arg(1, State, N), M is N + 1, nb_setarg(1, State, M), fail
    ;   arg(1, State, Count)
    ).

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

test(deposits, A == account(open, 30)) :- new_account(A), deposit(A, 10), deposit(A, 20).
test(undone, A == account(open, 0)) :- new_account(A), \+ \+ deposit(A, 10).
test(closed, fail) :- new_account(A), close_account(A), deposit(A, 1).
test(answers, N == 24) :- count_answers(permutation([a,b,c,d], _), N).
test(hanoi, M == 4095) :- hanoi(12, M).
test(components, C == 2) :- components(5, [1-2, 2-3, 4-5], C).

:- end_tests(accounts).
