% What Scryer's libraries for lists, integers, grammars and queues have beyond SWI-Prolog's.
%
%     ?- phrase((..., "b", seq(Rest)), "abc").
%     Rest = "c".

:- module(scryer_lists,
          [ list_max/2, list_min/2, numlist/2, gen_nat/1, gen_int/1, repeat/1, countall/2, seq//1,
            seqq//1, (...)//0, queue/1, queue/2, queue_head/3, queue_head_list/3, queue_last/3,
            queue_last_list/3, list_queue/2, queue_length/2
          ]).

:- meta_predicate countall(0, ?).

list_max(Numbers, Max) :- max_list(Numbers, Max).

list_min(Numbers, Min) :- min_list(Numbers, Min).

numlist(High, List) :- ( var(High) -> length(List, High) ; true ), numlist(1, High, List).

gen_nat(N) :- between(0, inf, N).

gen_int(N) :-
    (   nonvar(N)
    ->  must_be(integer, N)
    ;   gen_nat(Size), ( N = Size ; Size > 0, N is -Size )
    ).

repeat(Times) :- between(1, Times, _).

countall(Goal, Count) :- aggregate_all(count, Goal, Count).

seq([]) --> [].
seq([X|Xs]) --> [X], seq(Xs).

seqq([]) --> [].
seqq([Xs|Xss]) --> seq(Xs), seqq(Xss).

... --> [] | [_], ... .

% A queue is q(Size, Front, Back): a difference list with its length as a successor number.
queue(q(0, Back, Back)).

queue(X, q(s(0), [X|Back], Back)).

queue_head(X, q(Size, Front, Back), q(s(Size), [X|Front], Back)).

queue_last(X, q(Size, Front, [X|Back]), q(s(Size), Front, Back)).

queue_head_list([], Queue, Queue).
queue_head_list([X|Xs], Queue0, Queue) :-
    queue_head(X, Queue1, Queue),
    queue_head_list(Xs, Queue0, Queue1).

queue_last_list(Xs, Queue0, Queue) :- foldl(queue_last, Xs, Queue0, Queue).

list_queue(Xs, Queue) :- queue(Empty), queue_head_list(Xs, Empty, Queue).

queue_length(Queue, Length) :- once(list_queue(Xs, Queue)), length(Xs, Length).
