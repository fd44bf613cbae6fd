% Lambda expressions of library(lambda): \X^Goal, and Shared+\X^Goal to keep some variables.
%
%     ?- maplist(\X^Y^(Y is X + 1), [1,2], Ys).
%     Ys = [2,3].

:- module(lambda,
          [ (^)/3, (^)/4, (^)/5, (^)/6, (^)/7, (^)/8, (^)/9,
            (\)/1, (\)/2, (\)/3, (\)/4, (\)/5, (\)/6, (\)/7, (\)/8,
            (+\)/2, (+\)/3, (+\)/4, (+\)/5, (+\)/6, (+\)/7, (+\)/8, (+\)/9
          ]).

:- meta_predicate
    \(0), +\(?, 0),
    ^(?, 0, ?), \(1, ?), +\(?, 1, ?),
    ^(?, 1, ?, ?), \(2, ?, ?), +\(?, 2, ?, ?),
    ^(?, 2, ?, ?, ?), \(3, ?, ?, ?), +\(?, 3, ?, ?, ?),
    ^(?, 3, ?, ?, ?, ?), \(4, ?, ?, ?, ?), +\(?, 4, ?, ?, ?, ?),
    ^(?, 4, ?, ?, ?, ?, ?), \(5, ?, ?, ?, ?, ?), +\(?, 5, ?, ?, ?, ?, ?),
    ^(?, 5, ?, ?, ?, ?, ?, ?), \(6, ?, ?, ?, ?, ?, ?), +\(?, 6, ?, ?, ?, ?, ?, ?),
    ^(?, 6, ?, ?, ?, ?, ?, ?, ?), \(7, ?, ?, ?, ?, ?, ?, ?), +\(?, 7, ?, ?, ?, ?, ?, ?, ?).

^(A, Body, A) :- call(Body).
^(A, Body, A, B) :- call(Body, B).
^(A, Body, A, B, C) :- call(Body, B, C).
^(A, Body, A, B, C, D) :- call(Body, B, C, D).
^(A, Body, A, B, C, D, E) :- call(Body, B, C, D, E).
^(A, Body, A, B, C, D, E, F) :- call(Body, B, C, D, E, F).
^(A, Body, A, B, C, D, E, F, G) :- call(Body, B, C, D, E, F, G).

\(Lambda) :- +\([], Lambda).
\(Lambda, A) :- +\([], Lambda, A).
\(Lambda, A, B) :- +\([], Lambda, A, B).
\(Lambda, A, B, C) :- +\([], Lambda, A, B, C).
\(Lambda, A, B, C, D) :- +\([], Lambda, A, B, C, D).
\(Lambda, A, B, C, D, E) :- +\([], Lambda, A, B, C, D, E).
\(Lambda, A, B, C, D, E, F) :- +\([], Lambda, A, B, C, D, E, F).
\(Lambda, A, B, C, D, E, F, G) :- +\([], Lambda, A, B, C, D, E, F, G).

+\(Shared, Lambda) :- fresh(Shared, Lambda, Copy), call(Copy).
+\(Shared, Lambda, A) :- fresh(Shared, Lambda, Copy), call(Copy, A).
+\(Shared, Lambda, A, B) :- fresh(Shared, Lambda, Copy), call(Copy, A, B).
+\(Shared, Lambda, A, B, C) :- fresh(Shared, Lambda, Copy), call(Copy, A, B, C).
+\(Shared, Lambda, A, B, C, D) :- fresh(Shared, Lambda, Copy), call(Copy, A, B, C, D).
+\(Shared, Lambda, A, B, C, D, E) :- fresh(Shared, Lambda, Copy), call(Copy, A, B, C, D, E).
+\(Shared, Lambda, A, B, C, D, E, F) :- fresh(Shared, Lambda, Copy), call(Copy, A, B, C, D, E, F).
+\(Shared, Lambda, A, B, C, D, E, F, G) :- fresh(Shared, Lambda, Copy), call(Copy, A, B, C, D, E, F, G).

fresh(Shared, Lambda, Copy) :- copy_term_nat(Shared-Lambda, Shared-Copy).
