:- use_module(library(clpfd)).
% coins/2 only posts constraints; change/2 labels
change(Sum, Cs) :- coins(Sum, Cs), few(Cs), label(Cs).
coins(Sum, [A,B,C]) :- [A,B,C] ins 0..10, A + 2*B + 5*C #= Sum.
few(Cs) :- sum(Cs, #<, 4).
