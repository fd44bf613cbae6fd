change(Sum, Cs) :- coins(Sum, Cs), few(Cs).
coins(Sum, [A,B,C]) :- between(0,10,A), between(0,10,B), between(0,10,C), Sum =:= A + 2*B + 5*C.
few(Cs) :- sum_list(Cs, N), N =< 4.
