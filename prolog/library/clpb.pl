% Constraints over truth values, solved by Scryer's library(clpb).
%
%     ?- sat(X + Y), sat(~X).
%     X = 0, Y = 1.

:- module(clpb, [sat/1, taut/2, labeling/1, sat_count/2, weighted_maximum/3, random_labeling/2]).

sat(Formula) :- scryer(clpb):sat(Formula).
taut(Formula, Truth) :- scryer(clpb):taut(Formula, Truth).
labeling(Xs) :- scryer(clpb):labeling(Xs).
sat_count(Formula, Count) :- scryer(clpb):sat_count(Formula, Count).
weighted_maximum(Weights, Xs, Most) :- scryer(clpb):weighted_maximum(Weights, Xs, Most).
random_labeling(Seed, Xs) :- scryer(clpb):random_labeling(Seed, Xs).
