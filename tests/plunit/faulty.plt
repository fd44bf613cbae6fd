% Each unit meets one fault. mended.pl is the program as it was meant.

:- dynamic stock/1.

double(X, Y) :- Y is X + 2.
doubles(Xs, Ys) :- writeln(doubling), maplist(double, Xs, Ys).
colour(red).
flag_colours(A-B) :- colour(A), colour(B), A \== B.
next(X, Y) :- Y is X + _One.
count(0).
count(N) :- N > 0, count(N).

:- begin_tests(wrong).
test(passes, Y == 4) :- double(2, Y).
test(doubles, Ys == [4, 6]) :- doubles([2, 3], Ys).
:- end_tests(wrong).

:- begin_tests(missing).
test(two_colours, F == red-white) :- flag_colours(F).
:- end_tests(missing).

:- begin_tests(raises).
test(next, Y == 2) :- next(1, Y).
:- end_tests(raises).

:- begin_tests(loops).
test(count) :- count(3).
:- end_tests(loops).

:- begin_tests(open).
test(doubles) :- doubles([3], Ys), Ys == [6].
:- end_tests(open).

% The symptom shows only in the state that the test met.
:- begin_tests(stateful, [setup(assertz(user:stock(3))), cleanup(retractall(user:stock(_)))]).
test(doubles, Y == 6) :- retract(user:stock(X)), double(X, Y).
:- end_tests(stateful).
