% Endless lists by coroutining, and machines that accept words.
from(N, List) :- freeze(List, ( List = [N|Rest], M is N + 1, from(M, Rest) )).

without(P, Xs, Ys) :- freeze(Ys, next_without(P, Xs, Ys)).

next_without(P, [X|Xs], Ys) :- ( X mod P =:= 0 -> next_without(P, Xs, Ys) ; Ys = [X|Rest], without(P, Xs, Rest) ).

sift(Xs, Primes) :- freeze(Primes, ( Xs = [P|Rest], Primes = [P|More], without(P, Rest, Left), sift(Left, More) )).

take(N, Stream, Front) :- length(Front, N), append(Front, _, Stream).

ascending([_]).
ascending([A,B|Rest]) :- when(ground(A-B), A =< B), ascending([B|Rest]).

slow_sort(List, Sorted) :- same_length(List, Sorted), ascending(Sorted), permutation(List, Sorted), !.

matches(A) --> { atom(A) }, [A].
matches(A + B) --> matches(A) ; matches(B).
matches(A * B) --> matches(A), matches(B).
matches(star(A)) --> [] ; matches(A), matches(star(A)).

:- begin_tests(lazy).

test(primes, P == [2,3,5,7,11,13]) :- from(2, Ns), sift(Ns, Ps), take(6, Ps, P).
test(sorted, S == [1,2,3,4,5,6,7,8]) :- slow_sort([8,3,5,1,7,2,6,4], S).
test(words, all(W == [[a,a,c],[a,b,c],[b,a,c],[b,b,c]])) :- length(W, 3), phrase(matches(star(a + b) * c), W).

:- end_tests(lazy).
