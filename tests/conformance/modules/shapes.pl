% A module for the goals in ../modules.pl.
:- module(shapes, [area/2, each/2, each_plain/2, remember/1, side//1, op(700, xfx, covers), covers/2]).
:- meta_predicate each(1, ?).
:- dynamic remembered/1.

area(square(Side), Area) :- helper(Side, Area).
helper(Side, Area) :- Area is Side * Side.
A covers B :- area(A, X), area(B, Y), X >= Y.
each(Goal, List) :- maplist(Goal, List).
each_plain(Goal, List) :- maplist(Goal, List).
remember(X) :- assertz(remembered(X)).
side(N) --> [N].
owner(shapes).
asks_user(X) :- only_in_user(X).
sum_list(_, own).
total(List, Total) :- sum_list(List, Total).
