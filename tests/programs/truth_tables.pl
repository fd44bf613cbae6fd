% Propositional logic with operators of its own.
:- op(200, fy, ~).
:- op(400, yfx, and).
:- op(500, yfx, or).
:- op(600, xfy, implies).

holds(true).
holds(~A) :- \+ holds(A).
holds(A and B) :- holds(A), holds(B).
holds(A or B) :- once(( holds(A) ; holds(B) )).
holds(A implies B) :- holds(~A or B).

assignment(Formula, Vs) :- term_variables(Formula, Vs), maplist([V]>>member(V, [true, false]), Vs).

tautology(Formula) :- forall(assignment(Formula, _), holds(Formula)).

print_table(Formula) :-
    forall(assignment(Formula, Vs),
           (   forall(member(V, Vs), format("~w~t~6+", [V])),
               ( holds(Formula) -> writeln(yes) ; writeln(no) )
           )).

nnf(~ ~A, N) => nnf(A, N).
nnf(~(A and B), N) => nnf(~A or ~B, N).
nnf(~(A or B), N) => nnf(~A and ~B, N).
nnf(F, N), F =.. [Op, A, B] => nnf(A, X), nnf(B, Y), N =.. [Op, X, Y].
nnf(F, N) => N = F.

gray(0, ['']) :- !.
gray(N, Codes) :-
    succ(M, N), gray(M, Half), reverse(Half, Back),
    maplist(atom_concat('0'), Half, Low), maplist(atom_concat('1'), Back, High),
    append(Low, High, Codes).

:- begin_tests(truth_tables).

test(peirce) :- tautology(((P implies _) implies P) implies P).
test(contingent, fail) :- tautology(_ or _).
test(printed, S == "true  no\nfalse yes\n") :- with_output_to(string(S), print_table(~_)).
test(nnf, A == '~p or q') :- nnf(~(p and ~q), N), term_to_atom(N, A).
test(gray, G == ['00','01','11','10']) :- gray(2, G).

:- end_tests(truth_tables).
