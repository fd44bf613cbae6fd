% Floating point: orbits, complex numbers, roots and statistics.
orbit(earth, 1.0).
orbit(mercury, 0.2408467).
orbit(neptune, 164.79132).

age(Planet, Seconds, Years) :- orbit(Planet, Period), Years is round(Seconds / 31557600 / Period * 100) / 100.

times((A, B), (C, D), (R, I)) :- R is A * C - B * D, I is A * D + B * C.
modulus((A, B), M) :- M is sqrt(A ** 2 + B ** 2).
exponential((A, B), (R, I)) :- R is exp(A) * cos(B), I is e ** A * sin(B).

newton(X, Root) :- newton(X, 1.0, Root).
newton(X, Guess, Guess) :- abs(Guess * Guess - X) < 1.0e-12, !.
newton(X, Guess, Root) :- Better is (Guess + X / Guess) / 2, newton(X, Better, Root).

mean(Xs, Mean) :- sum_list(Xs, Sum), length(Xs, N), Mean is Sum / N.
deviation(Xs, D) :- mean(Xs, M), maplist([X, S]>>(S is (X - M) ^ 2), Xs, Ss), mean(Ss, V), D is sqrt(V).

lowest_terms(N/D, P/Q) :- G is gcd(N, D) * sign(D), P is N // G, Q is D // G.

grains(Square, N) :- between(1, 64, Square), N is 2 ** (Square - 1).

clock(H, M, Text) :-
    Total is (H * 60 + M) mod 1440,
    Hours is Total div 60, Minutes is Total mod 60,
    format(string(Text), "~|~`0t~d~2+:~|~`0t~d~2+", [Hours, Minutes]).

:- begin_tests(measures).

test(mercury, Y =:= 280.88) :- age(mercury, 2134835688, Y).
test(i_squared, Z == (-1, 0)) :- times((0, 1), (0, 1), Z).
test(modulus, M == 5.0) :- modulus((3, -4), M).
test(euler, true(abs(R + 1) + abs(I) < 1e-9)) :- exponential((0, pi), (R, I)).
test(newton, A == '1.41421') :- newton(2, R), format(atom(A), '~5f', R).
test(deviation, D == 2.0) :- deviation([2,4,4,4,5,5,7,9], D).
test(fraction, F == -3/4) :- lowest_terms(6/(-8), F).
test(grains, T == 18446744073709551615) :- aggregate_all(sum(N), grains(_, N), T).
test(clock, T == "23:05") :- clock(0, -55, T).

:- end_tests(measures).
