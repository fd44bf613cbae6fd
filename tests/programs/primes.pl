% Primes, factors and the numbers built on them.
:- dynamic composite/1.

sieve(Limit, Primes) :-
    retractall(composite(_)),
    Root is truncate(sqrt(Limit)),
    forall(( between(2, Root, P), \+ composite(P), Top is Limit // P, between(P, Top, K) ),
           ( M is P * K, assertz(composite(M)) )),
    findall(P, ( between(2, Limit, P), \+ composite(P) ), Primes).

factors(N, Factors) :- factors(N, 2, Factors).

factors(1, _, []) :- !.
factors(N, D, [N]) :- D * D > N, !.
factors(N, D, [D|Fs]) :- 0 is N mod D, !, M is N / D, factors(M, D, Fs).
factors(N, D, Fs) :- succ(D, E), factors(N, E, Fs).

prime(N) :- N > 1, factors(N, Factors), Factors = [_].

nth_prime(N, P) :- call_nth(( between(2, inf, P), prime(P) ), N).

totient(N, Phi) :- aggregate_all(count, ( between(1, N, K), gcd(K, N) =:= 1 ), Phi).

goldbach(N, P + Q) :- between(2, N, P), Q is N - P, prime(P), prime(Q), !.

classify(N, Kind) :-
    Half is N >> 1,
    aggregate_all(sum(D), ( between(1, Half, D), N rem D =:= 0 ), Sum),
    compare(Order, Sum, N),
    memberchk(Order-Kind, [(<)-deficient, (=)-perfect, (>)-abundant]).

armstrong(N) :-
    number_codes(N, Codes),
    length(Codes, Length),
    foldl([C, S0, S]>>(S is S0 + (C - 48) ** Length), Codes, 0, N).

collatz(1, 0) :- !.
collatz(N, Steps) :- ( N /\ 1 =:= 0 -> M is N / 2 ; M is 3 * N + 1 ), collatz(M, S), Steps is S + 1.

:- begin_tests(primes).

test(sieve, N-L == 168-997) :- sieve(1000, Ps), length(Ps, N), last(Ps, L).
test(factors, F == [11, 9539, 894119]) :- factors(93819012551, F).
test(nth, P == 1223) :- nth_prime(200, P).
test(totient, T == 4032) :- totient(10090, T).
test(goldbach, G == 5 + 23) :- goldbach(28, G).
test(classify, Ks == [perfect, abundant, deficient]) :- maplist(classify, [8128, 12, 13], Ks).
test(armstrong) :- armstrong(115132219018763992565095597973971522401).
test(collatz, S == 152) :- collatz(1000000, S).

:- end_tests(primes).
