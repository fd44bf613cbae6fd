% Runs that are large in different ways. They use only what the baseline can interpret.

% A recursion N calls deep.
depth(0, 1).
depth(N, Depth) :- 0 < N, M is N - 1, depth(M, Below), Depth is Below + 1.

% A search through N*N pairs, of which only the last will do.
last_pair(N, X-Y) :- up_to(1, N, X), up_to(1, N, Y), Square is N * N, product(X, Y, Square).


up_to(Low, _, Low).
up_to(Low, High, N) :- Low < High, Next is Low + 1, up_to(Next, High, N).

product(X, Y, Z) :- Z is X * Y.

% A search through all numbers of N digits, of which none will do.
no_number(N, X) :- digits(N, 0, X), product(X, X, 2).

digits(0, X, X).
digits(N, Front, X) :- 0 < N, digit(D), Longer is 10 * Front + D, M is N - 1, digits(M, Longer, X).

digit(0). digit(1). digit(2). digit(3). digit(4). digit(5). digit(6). digit(7). digit(8). digit(9).

% A grammar on 2*N tokens.
parsed(N, Sum) :- tokens(N, Tokens), terms(0, Sum, Tokens, []).

tokens(0, []).
tokens(N, [plus, N|Tokens]) :- 0 < N, M is N - 1, tokens(M, Tokens).

terms(Sum, Sum) --> [].
terms(Sum0, Sum) --> term(N), { Sum1 is Sum0 + N }, terms(Sum1, Sum).

term(N) --> [plus, N].

% A walk along facts next/2, which the benchmark writes.
walk(Place, 0, Place).
walk(From, Steps, To) :- 0 < Steps, next(From, Place), Left is Steps - 1, walk(Place, Left, To).
