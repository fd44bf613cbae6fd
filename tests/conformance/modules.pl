% Modules: imports, qualified goals, private predicates and closures that cross a border.

:- use_module(modules/shapes).
:- use_module(library(lists), [append/3]).

helper(user_version).
owner(user).
only_in_user(1).

?- area(square(3), A).
?- square(3) covers square(2).
?- helper(X).
?- helper(2, X).
?- shapes:helper(2, X).
?- shapes:area(square(2), A).
?- shapes:owner(A), owner(B), user:owner(C).
?- shapes:( owner(A), user:owner(B) ).
?- M = shapes, M:owner(X).
?- call(shapes:owner, X).
?- maplist(shapes:helper, [1,2], L).
?- findall(X, shapes:owner(X), L).
?- shapes:findall(X, owner(X), L).
?- each(owner, [X]).
?- each_plain(owner, [X]).
?- each([X]>>owner(X), [Y]).
?- shapes:asks_user(X).
% differs: names the predicate without its module
?- shapes:missing.
?- nowhere:owner(X).
?- remember(1), shapes:remembered(X).
?- remembered(X).
?- phrase(side(N), [4]).
?- shapes:total([1,2], A), sum_list([1,2], B).
?- lists:append([1], [2], L).
?- apply:maplist(succ, [1], L).
?- system:atom_length(abc, N).
?- M:owner(X).
