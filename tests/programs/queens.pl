% The queens problem, by search and by constraints.
:- use_module(library(clpfd)).

queens(N, Qs) :- numlist(1, N, Rows), place(Rows, [], Qs).

place([], Qs, Qs).
place(Rows, Placed, Qs) :-
    select(Q, Rows, Left),
    \+ ( nth1(Distance, Placed, Other), abs(Q - Other) =:= Distance ),
    place(Left, [Q|Placed], Qs).

constrained(N, Qs) :- length(Qs, N), Qs ins 1..N, safe(Qs), labeling([ff], Qs).

safe([]).
safe([Q|Qs]) :- unattacked(Qs, Q, 1), safe(Qs).

unattacked([], _, _).
unattacked([R|Rs], Q, D) :- Q #\= R, abs(Q - R) #\= D, E #= D + 1, unattacked(Rs, Q, E).

show(Qs) :-
    length(Qs, N),
    forall(member(Q, Qs), ( Before is Q - 1, After is N - Q, format("~*cQ~*c~n", [Before, 0'., After, 0'.]) )).

:- begin_tests(queens).

test(count, N == 92) :- aggregate_all(count, queens(8, _), N).
test(agree, A == B) :- setof(Q, queens(6, Q), A), setof(Q, constrained(6, Q), B).
test(twelve, nondet) :- constrained(12, Qs), assertion(is_set(Qs)).
test(board, A == '.Q..\n...Q\nQ...\n..Q.\n') :- with_output_to(atom(A), show([2,4,1,3])).

:- end_tests(queens).
