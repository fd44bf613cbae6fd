% One failure of each kind. What `cutset test` prints for them is in report.txt.

double(X, Y) :- Y is X + 2.
colour(red).
colour(green).
forever :- forever.

:- begin_tests(report).

test(passes, Y == 4) :- write('written once'), double(2, Y).
test(wrong, Y == 6) :- double(3, Y).
test(compared_in_the_body) :- double(3, Y), 6 == Y.
test(fails) :- double(2, Y), double(Y, 8).
test(asserted) :- double(3, Y), assertion(Y > 5).
test(succeeds, fail) :- colour(_).
test(lacks, set(C == [red, green, blue])) :- colour(C).
test(each, [forall(member(X, [2, 5])), Y =:= 2 * X]) :- double(X, Y).
test(raises) :- double(_, 4).
test(misspelt) :- color(red).
test(loops) :- forever.
test(later, blocked('needs a parser')) :- fail.

:- end_tests(report).
