:- begin_tests(s).
test(a, L == [3,6,12]) :- scale(3, [1,2,4], L).
test(b, L == [10,0]) :- scale(2, [5,0], L).
:- end_tests(s).
