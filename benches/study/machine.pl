% A compiler of a small language to a stack machine, and the machine.
executed(Program, Store) :- compiled(Program, Code, []), steps(Code, [], [], [], Store).

compiled(N, [push(N)|Code], Code) :- integer(N).
compiled(Name, [load(Name)|Code], Code) :- atom(Name).
compiled(A + B, Code, Rest) :- compiled(A, Code, Next), compiled(B, Next, [add|Rest]).
compiled(A - B, Code, Rest) :- compiled(A, Code, Next), compiled(B, Next, [subtract|Rest]).
compiled(A * B, Code, Rest) :- compiled(A, Code, Next), compiled(B, Next, [multiply|Rest]).
compiled(Name = Value, Code, Rest) :- compiled(Value, Code, [store(Name)|Rest]).
compiled((First ; Second), Code, Rest) :- compiled(First, Code, Next), compiled(Second, Next, Rest).
compiled(times(Count, Body), Code, Rest) :- compiled(Body, Inner, []), compiled(Count, Code, [loop(Inner)|Rest]).

steps([], Stack, Store, Stack, Store).
steps([Order|Code], Stack0, Store0, Stack, Store) :-
    step(Order, Stack0, Store0, Stack1, Store1), steps(Code, Stack1, Store1, Stack, Store).

step(push(N), Stack, Store, [N|Stack], Store).
step(load(Name), Stack, Store, [N|Stack], Store) :- fetch(Name, Store, N).
step(store(Name), [N|Stack], Before, Stack, After) :- keep(Name, N, Before, After).
step(add, [B,A|Stack], Store, [N|Stack], Store) :- N is A + B.
step(subtract, [B,A|Stack], Store, [N|Stack], Store) :- N is A - B.
step(multiply, [B,A|Stack], Store, [N|Stack], Store) :- N is A * B.
step(loop(_), [N|Stack], Store, Stack, Store) :- N =< 0.
step(loop(Code), [N|Stack0], Store0, Stack, Store) :-
    N > 0, steps(Code, Stack0, Store0, Stack1, Store1), M is N - 1, step(loop(Code), [M|Stack1], Store1, Stack, Store).

fetch(Name, [Name-N|_], N).
fetch(Name, [Other-_|Store], N) :- Name \== Other, fetch(Name, Store, N).

keep(Name, N, [], [Name-N]).
keep(Name, N, [Name-_|Store], [Name-N|Store]).
keep(Name, N, [Other-M|Before], [Other-M|After]) :- Name \== Other, keep(Name, N, Before, After).
