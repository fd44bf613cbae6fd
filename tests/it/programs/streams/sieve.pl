primes(Last, Primes) :- sift(Numbers, Primes), numbers(2, Last, Numbers).

numbers(First, Last, Out) :-
    (   First > Last -> Out = []
    ;   Out = [First|Rest], Next is First + 1, numbers(Next, Last, Rest)
    ).

sift(In, Out) :- freeze(In, sift_(In, Out)).

sift_([], []).
sift_([Prime|Xs], [Prime|Primes]) :- filter(Prime, Xs, Ys), sift(Ys, Primes).

filter(Prime, In, Out) :-
    freeze(In,
           (   In = [X|Xs]
           ->  (   divides(Prime, X) -> filter(Prime, Xs, Out)
               ;   Out = [X|Ys], filter(Prime, Xs, Ys)
               )
           ;   Out = []
           )).

divides(Factor, X) :- X mod Factor =:= 0.
