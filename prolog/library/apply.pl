% Calling a closure on each element of a list, from left to right. The list leads in every helper,
% so a deterministic closure leaves no choice point.
%
%     ?- foldl(plus, [1,2,3], 0, Sum).
%     Sum = 6.

:- module(apply,
          [ maplist/2, maplist/3, maplist/4, maplist/5, maplist/6, maplist/7, include/3, exclude/3,
            partition/4, partition/5, convlist/3, foldl/4, foldl/5, foldl/6, foldl/7, scanl/4,
            scanl/5, scanl/6, scanl/7, checklist/2, sublist/3
          ]).

:- meta_predicate
    maplist(1, ?), maplist(2, ?, ?), maplist(3, ?, ?, ?), maplist(4, ?, ?, ?, ?),
    maplist(5, ?, ?, ?, ?, ?), maplist(6, ?, ?, ?, ?, ?, ?),
    include(1, +, -), exclude(1, +, -), partition(1, +, -, -), partition(2, +, -, -, -),
    convlist(2, +, -), checklist(1, ?), sublist(1, +, -),
    foldl(3, ?, +, -), foldl(4, ?, ?, +, -), foldl(5, ?, ?, ?, +, -),
    foldl(6, ?, ?, ?, ?, +, -),
    scanl(3, ?, +, -), scanl(4, ?, ?, +, -), scanl(5, ?, ?, ?, +, -),
    scanl(6, ?, ?, ?, ?, +, -).

maplist(Goal, As) :- each(As, Goal).

each([], _).
each([A|As], Goal) :- call(Goal, A), each(As, Goal).

maplist(Goal, As, Bs) :- each(As, Bs, Goal).

each([], [], _).
each([A|As], [B|Bs], Goal) :- call(Goal, A, B), each(As, Bs, Goal).

maplist(Goal, As, Bs, Cs) :- each(As, Bs, Cs, Goal).

each([], [], [], _).
each([A|As], [B|Bs], [C|Cs], Goal) :-
    call(Goal, A, B, C),
    each(As, Bs, Cs, Goal).

maplist(Goal, As, Bs, Cs, Ds) :- each(As, Bs, Cs, Ds, Goal).

each([], [], [], [], _).
each([A|As], [B|Bs], [C|Cs], [D|Ds], Goal) :-
    call(Goal, A, B, C, D),
    each(As, Bs, Cs, Ds, Goal).

maplist(Goal, As, Bs, Cs, Ds, Es) :- each(As, Bs, Cs, Ds, Es, Goal).

each([], [], [], [], [], _).
each([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], Goal) :-
    call(Goal, A, B, C, D, E),
    each(As, Bs, Cs, Ds, Es, Goal).

maplist(Goal, As, Bs, Cs, Ds, Es, Fs) :- each(As, Bs, Cs, Ds, Es, Fs, Goal).

each([], [], [], [], [], [], _).
each([A|As], [B|Bs], [C|Cs], [D|Ds], [E|Es], [F|Fs], Goal) :-
    call(Goal, A, B, C, D, E, F),
    each(As, Bs, Cs, Ds, Es, Fs, Goal).

include(Test, List, In) :- sifted(List, Test, In, _).

exclude(Test, List, Out) :- sifted(List, Test, _, Out).

partition(Test, List, In, Out) :- sifted(List, Test, In, Out).

sifted([], _, [], []).
sifted([X|Xs], Test, In, Out) :-
    (   call(Test, X)
    ->  In = [X|MoreIn], sifted(Xs, Test, MoreIn, Out)
    ;   Out = [X|MoreOut], sifted(Xs, Test, In, MoreOut)
    ).

partition(Rank, List, Less, Equal, Greater) :- ranked(List, Rank, Less, Equal, Greater).

ranked([], _, [], [], []).
ranked([X|Xs], Rank, Less, Equal, Greater) :-
    call(Rank, X, Order),
    (   Order = (<) -> Less = [X|More], ranked(Xs, Rank, More, Equal, Greater)
    ;   Order == (=) -> Equal = [X|More], ranked(Xs, Rank, Less, More, Greater)
    ;   Order == (>) -> Greater = [X|More], ranked(Xs, Rank, Less, Equal, More)
    ;   rarely(type_error(oneof([<,=,>]), Order))
    ).

convlist(Convert, List, Converted) :- converted(List, Convert, Converted).

converted([], _, []).
converted([X|Xs], Convert, Converted) :-
    ( call(Convert, X, Y) -> Converted = [Y|Rest] ; Converted = Rest ),
    converted(Xs, Convert, Rest).

foldl(Step, As, Start, End) :- folded(As, Step, Start, End).

folded([], _, End, End).
folded([A|As], Step, Now, End) :-
    call(Step, A, Now, Next),
    folded(As, Step, Next, End).

foldl(Step, As, Bs, Start, End) :- folded(As, Bs, Step, Start, End).

folded([], [], _, End, End).
folded([A|As], [B|Bs], Step, Now, End) :-
    call(Step, A, B, Now, Next),
    folded(As, Bs, Step, Next, End).

foldl(Step, As, Bs, Cs, Start, End) :- folded(As, Bs, Cs, Step, Start, End).

folded([], [], [], _, End, End).
folded([A|As], [B|Bs], [C|Cs], Step, Now, End) :-
    call(Step, A, B, C, Now, Next),
    folded(As, Bs, Cs, Step, Next, End).

foldl(Step, As, Bs, Cs, Ds, Start, End) :- folded(As, Bs, Cs, Ds, Step, Start, End).

folded([], [], [], [], _, End, End).
folded([A|As], [B|Bs], [C|Cs], [D|Ds], Step, Now, End) :-
    call(Step, A, B, C, D, Now, Next),
    folded(As, Bs, Cs, Ds, Step, Next, End).

scanl(Step, As, Start, [Start|Later]) :- scanned(As, Step, Start, Later).

scanned([], _, _, []).
scanned([A|As], Step, Now, [Next|Later]) :-
    call(Step, A, Now, Next),
    scanned(As, Step, Next, Later).

scanl(Step, As, Bs, Start, [Start|Later]) :- scanned(As, Bs, Step, Start, Later).

scanned([], [], _, _, []).
scanned([A|As], [B|Bs], Step, Now, [Next|Later]) :-
    call(Step, A, B, Now, Next),
    scanned(As, Bs, Step, Next, Later).

scanl(Step, As, Bs, Cs, Start, [Start|Later]) :- scanned(As, Bs, Cs, Step, Start, Later).

scanned([], [], [], _, _, []).
scanned([A|As], [B|Bs], [C|Cs], Step, Now, [Next|Later]) :-
    call(Step, A, B, C, Now, Next),
    scanned(As, Bs, Cs, Step, Next, Later).

scanl(Step, As, Bs, Cs, Ds, Start, [Start|Later]) :- scanned(As, Bs, Cs, Ds, Step, Start, Later).

scanned([], [], [], [], _, _, []).
scanned([A|As], [B|Bs], [C|Cs], [D|Ds], Step, Now, [Next|Later]) :-
    call(Step, A, B, C, D, Now, Next),
    scanned(As, Bs, Cs, Ds, Step, Next, Later).

% The older names of maplist/2 and include/3.
checklist(Goal, List) :- each(List, Goal).

sublist(Test, List, In) :- sifted(List, Test, In, _).
