:- use_module(library(clpfd)).
:- use_module(library(yall)).
:- use_module(library(apply)).
scale(K, Xs, Ys) :- maplist([X,Y]>>(Y #= X * X), Xs, Ys).
