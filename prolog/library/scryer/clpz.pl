% What Scryer's library(clpz) has beyond library(clpfd), and chain/2, whose arguments it swaps.
%
%     ?- tfilter(#<(0), [1,-1], Positive).
%     Positive = [1].

:- module(scryer_clpz, [chain/2, nvalue/2, clpz_t/2, (#=)/3, (#<)/3]).

chain(Relation, Xs) :- scryer(clpz):chain(Relation, Xs).
nvalue(Count, Xs) :- scryer(clpz):nvalue(Count, Xs).
clpz_t(Constraint, Truth) :- scryer(clpz):clpz_t(Constraint, Truth).
#=(A, B, Truth) :- scryer(clpz): #=(A, B, Truth).
#<(A, B, Truth) :- scryer(clpz): #<(A, B, Truth).
