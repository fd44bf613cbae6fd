/* The concurrent_ predicates, run in sequence.

   ?- concurrent_maplist(succ, [1, 2], Next).
   Next = [2, 3].
*/
:- module(thread,
          [ concurrent_maplist/2, concurrent_maplist/3, concurrent_maplist/4, concurrent/3,
            concurrent_forall/2, concurrent_forall/3, concurrent_and/2, concurrent_and/3,
            first_solution/3, thread_self/1, with_mutex/2
          ]).

:- meta_predicate
    concurrent_maplist(1, ?), concurrent_maplist(2, ?, ?), concurrent_maplist(3, ?, ?, ?),
    concurrent(?, :, ?), concurrent_forall(0, 0), concurrent_forall(0, 0, ?), concurrent_and(0, 0),
    concurrent_and(0, 0, ?), first_solution(?, :, ?), with_mutex(?, 0).

concurrent_maplist(Goal, As) :- maplist(first(Goal), As).
concurrent_maplist(Goal, As, Bs) :- maplist(first(Goal), As, Bs).
concurrent_maplist(Goal, As, Bs, Cs) :- maplist(first(Goal), As, Bs, Cs).

first(Goal, A) :- call(Goal, A), !.
first(Goal, A, B) :- call(Goal, A, B), !.
first(Goal, A, B, C) :- call(Goal, A, B, C), !.

concurrent(Threads, Qualified, _) :-
    must_be(positive_integer, Threads),
    strip_module(Qualified, Module, Goals),
    must_be(list, Goals),
    maplist(first(Module:call), Goals).

concurrent_forall(Condition, Action) :- forall(Condition, Action).
concurrent_forall(Condition, Action, _) :- forall(Condition, Action).

concurrent_and(Generator, Test) :- call(Generator), call(Test).
concurrent_and(Generator, Test, _) :- concurrent_and(Generator, Test).

first_solution(Answer, Qualified, _) :-
    strip_module(Qualified, Module, Goals),
    findall(Answer, once(( member(Goal, Goals), call(Module:Goal) )), [Answer]).

thread_self(main).

with_mutex(Mutex, Goal) :- must_be(atom, Mutex), once(Goal).
