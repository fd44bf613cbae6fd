% Relations on lists. Each gives SWI-Prolog's answers in SWI-Prolog's order, on partial lists too,
% and leaves no choice point after the last element of a proper list.
%
%     ?- select(X, [a,b], Rest).
%     X = a, Rest = [b] ;
%     X = b, Rest = [a].

:- module(lists,
          [ member/2, memberchk/2, append/3, append/2, prefix/2, select/3, selectchk/3, select/4,
            selectchk/4, nextto/3, delete/3, nth0/3, nth1/3, nth0/4, nth1/4, last/2, same_length/2,
            reverse/2, permutation/2, flatten/2, clumped/2, sum_list/2, sumlist/2,
            max_list/2, min_list/2, max_member/2, min_member/2, max_member/3, min_member/3,
            is_set/1, list_to_set/2, intersection/3, union/3, subtract/3, subset/2
          ]).

:- meta_predicate max_member(2, -, +), min_member(2, -, +).

% Looking one cell ahead lets indexing on the tail see that an element is the last.
member(X, [First|Rest]) :- member_from(Rest, First, X).

member_from(_, X, X).
member_from([Next|Rest], _, X) :- member_from(Rest, Next, X).

memberchk(X, List) :-
    (   List = [First|Rest]
    ->  ( X = First -> true ; memberchk(X, Rest) )
    ;   List \== [],
        rarely(type_error(list, List))
    ).

append([], Back, Back).
append([X|Front], Back, [X|Whole]) :- append(Front, Back, Whole).

append(Lists, Whole) :- proper(Lists), joined(Lists, Whole).

joined([], []).
joined([List|Lists], Whole) :- append(List, Rest, Whole), joined(Lists, Rest).

proper(List) :-
    scryer:'$skip_max_list'(_, _, List, Tail),
    ( Tail == [] -> true ; rarely(must_be(list, List)) ).

prefix(Front, Whole) :- append(Front, _, Whole).

select(X, [First|Rest], Others) :- select_from(Rest, First, X, Others).

select_from(Rest, X, X, Rest).
select_from([Next|Rest], Kept, X, [Kept|Others]) :- select_from(Rest, Next, X, Others).

selectchk(X, List, Others) :- select(X, List, Rest), !, Others = Rest.

select(Old, [First|Rest], New, Changed) :- replace_from(Rest, First, Old, New, Changed).

replace_from(Rest, Old, Old, New, [New|Rest]).
replace_from([Next|Rest], Kept, Old, New, [Kept|Changed]) :-
    replace_from(Rest, Next, Old, New, Changed).

selectchk(Old, List, New, Changed) :- select(Old, List, New, Changed), !.

nextto(X, Y, [X,Y|_]).
nextto(X, Y, [_|Rest]) :- nextto(X, Y, Rest).

delete([], _, []).
delete([X|Xs], Pattern, Kept) :-
    ( X \= Pattern -> Kept = [X|Rest] ; Kept = Rest ),
    delete(Xs, Pattern, Rest).

nth0(Index, List, X) :- nth(Index, 0, List, X).

nth1(Index, List, X) :- nth(Index, 1, List, X).

nth(Index, Base, List, X) :-
    (   integer(Index)
    ->  Skip is Index - Base,
        Skip >= 0,
        after(Skip, List, [X|_])
    ;   var(Index)
    ->  List = [First|Rest],
        numbered_from(Rest, First, Base, Index, X)
    ;   rarely(type_error(integer, Index))
    ).

after(Skip, List, Rest) :-
    (   Skip =:= 0
    ->  Rest = List
    ;   Skip >= 4
    ->  List = [_,_,_,_|Tail], Left is Skip - 4, after(Left, Tail, Rest)
    ;   List = [_|Tail], Left is Skip - 1, after(Left, Tail, Rest)
    ).

numbered_from(Rest, First, Here, Index, X) :-
    (   Rest == []
    ->  X = First, Index = Here
    ;   (   X = First, Index = Here
        ;   Rest = [Next|More], There is Here + 1, numbered_from(More, Next, There, Index, X)
        )
    ).

nth0(Index, List, X, Others) :- nth(Index, 0, nonneg, List, X, Others).

nth1(Index, List, X, Others) :- nth(Index, 1, positive_integer, List, X, Others).

nth(Index, Base, Type, List, X, Others) :-
    (   var(Index)
    ->  taken_at_any(List, Base, Index, X, Others)
    ;   integer(Index), Index >= Base
    ->  Skip is Index - Base,
        taken_at(Skip, List, X, Others)
    ;   rarely(type_error(Type, Index))
    ).

taken_at(Skip, [First|Rest], X, Others) :-
    (   Skip =:= 0
    ->  X = First, Others = Rest
    ;   Others = [First|More], Left is Skip - 1, taken_at(Left, Rest, X, More)
    ).

taken_at_any([X|Rest], Index, Index, X, Rest).
taken_at_any([Kept|Rest], Here, Index, X, [Kept|Others]) :-
    There is Here + 1,
    taken_at_any(Rest, There, Index, X, Others).

last([First|Rest], Last) :- last_from(Rest, First, Last).

last_from([], Last, Last).
last_from([Next|Rest], _, Last) :- last_from(Rest, Next, Last).

same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).

% The result doubles as a measure, so the search ends when only the second list is known.
reverse(List, Reversed) :- reversed(List, Reversed, [], Reversed).

reversed([], [], Reversed, Reversed).
reversed([X|Xs], [_|Measure], Done, Reversed) :- reversed(Xs, Measure, [X|Done], Reversed).

permutation(List, Permuted) :-
    scryer:'$skip_max_list'(Length, _, List, Tail),
    scryer:'$skip_max_list'(PermutedLength, _, Permuted, PermutedTail),
    (   nonvar(Tail), Tail \== [] -> rarely(type_error(list, List))
    ;   nonvar(PermutedTail), PermutedTail \== [] -> rarely(type_error(list, Permuted))
    ;   Tail == [] -> length(Permuted, Length)
    ;   PermutedTail == [] -> length(List, PermutedLength)
    ;   same_length(List, Permuted)
    ),
    permuted(List, Permuted).

permuted([], []).
permuted([First|Rest], [X|Permuted]) :-
    select_from(Rest, First, X, Others),
    permuted(Others, Permuted).

flatten(Nested, Flat) :- leaves(Nested, Leaves, []), Flat = Leaves.

leaves(Nested, Leaves, Tail) :-
    (   Nested == []
    ->  Leaves = Tail
    ;   nonvar(Nested), Nested = [First|Rest]
    ->  leaves(First, Leaves, Middle), leaves(Rest, Middle, Tail)
    ;   Leaves = [Nested|Tail]
    ).

clumped([], []).
clumped([X|Xs], [X-Count|Runs]) :- run(Xs, X, 1, Count, Rest), clumped(Rest, Runs).

run(List, X, SoFar, Count, Rest) :-
    (   List = [Y|Ys], Y == X
    ->  More is SoFar + 1, run(Ys, X, More, Count, Rest)
    ;   Count = SoFar, Rest = List
    ).

sum_list(Numbers, Sum) :-
    ( is_list(Numbers) -> summed(Numbers, 0, Sum) ; rarely('$no_rule'(lists, sum_list(Numbers, 0, Sum))) ).

sumlist(Numbers, Sum) :- sum_list(Numbers, Sum).

summed([], Sum, Sum).
summed([X|Xs], SoFar, Sum) :- Next is SoFar + X, summed(Xs, Next, Sum).

max_list(List, Max) :-
    (   is_list(List) -> List = [First|Rest], largest(Rest, First, Max)
    ;   rarely('$no_rule'(lists, max_list(List, Max)))
    ).

largest([], Max, Max).
largest([X|Xs], SoFar, Max) :- Next is max(SoFar, X), largest(Xs, Next, Max).

min_list(List, Min) :-
    (   is_list(List) -> List = [First|Rest], smallest(Rest, First, Min)
    ;   rarely('$no_rule'(lists, min_list(List, Min)))
    ).

smallest([], Min, Min).
smallest([X|Xs], SoFar, Min) :- Next is min(SoFar, X), smallest(Xs, Next, Min).

max_member(Max, List) :-
    (   is_list(List) -> List = [First|Rest], extreme(Rest, >, First, Max)
    ;   rarely('$no_rule'(lists, max_member(Max, List)))
    ).

min_member(Min, List) :-
    (   is_list(List) -> List = [First|Rest], extreme(Rest, <, First, Min)
    ;   rarely('$no_rule'(lists, min_member(Min, List)))
    ).

extreme([], _, Best, Best).
extreme([X|Xs], Better, SoFar, Best) :-
    compare(Order, X, SoFar),
    ( Order == Better -> extreme(Xs, Better, X, Best) ; extreme(Xs, Better, SoFar, Best) ).

max_member(AtMost, Max, List) :-
    (   is_list(List) -> List = [First|Rest], largest_by(Rest, AtMost, First, Max)
    ;   rarely(no_rule_by(max_member, AtMost, Max, List))
    ).

largest_by([], _, Max, Max).
largest_by([X|Xs], AtMost, SoFar, Max) :-
    ( call(AtMost, X, SoFar) -> Next = SoFar ; Next = X ),
    largest_by(Xs, AtMost, Next, Max).

min_member(AtMost, Min, List) :-
    (   is_list(List) -> List = [First|Rest], smallest_by(Rest, AtMost, First, Min)
    ;   rarely(no_rule_by(min_member, AtMost, Min, List))
    ).

% A lambda has been compiled into a module of its own, and its text is not at hand.
no_rule_by(Name, AtMost, Best, List) :-
    strip_module(AtMost, Module, Closure),
    ( Module == 'lifted goals' -> true ; Shown = Module:Closure ),
    Goal =.. [Name, Shown, Best, List],
    '$no_rule'(lists, Goal).

smallest_by([], _, Min, Min).
smallest_by([X|Xs], AtMost, SoFar, Min) :-
    ( call(AtMost, SoFar, X) -> Next = SoFar ; Next = X ),
    smallest_by(Xs, AtMost, Next, Min).

is_set(List) :- is_list(List), sort(List, Distinct), same_length(List, Distinct).

% Only equal elements must meet, so Scryer's own order of terms serves, and is quicker.
list_to_set(List, Set) :-
    proper(List),
    with_marks(List, Marked),
    scryer:keysort(Marked, Sorted),
    mark_repeats(Sorted),
    unmarked(Marked, Set).

with_marks([], []).
with_marks([X|Xs], [X-_|Marked]) :- with_marks(Xs, Marked).

mark_repeats([]).
mark_repeats([X-_|Sorted]) :-
    ( Sorted = [Y-Mark|_], X == Y -> Mark = repeat ; true ),
    mark_repeats(Sorted).

unmarked([], []).
unmarked([X-Mark|Marked], Set) :-
    ( var(Mark) -> Set = [X|Rest] ; Set = Rest ),
    unmarked(Marked, Rest).

intersection(Xs, Ys, Both) :-
    (   Xs == []
    ->  Both = []
    ;   nonvar(Xs), Xs = [X|Rest]
    ->  ( memberchk(X, Ys) -> Both = [X|More] ; Both = More ),
        intersection(Rest, Ys, More)
    ;   rarely('$no_rule'(lists, intersection(Xs, Ys, Both)))
    ).

union(Xs, Ys, Either) :-
    (   Xs == []
    ->  Either = Ys
    ;   nonvar(Xs), Xs = [X|Rest]
    ->  ( memberchk(X, Ys) -> Either = More ; Either = [X|More] ),
        union(Rest, Ys, More)
    ;   rarely('$no_rule'(lists, union(Xs, Ys, Either)))
    ).

subtract(Xs, Ys, Left) :-
    (   Xs == []
    ->  Left = []
    ;   nonvar(Xs), Xs = [X|Rest]
    ->  ( memberchk(X, Ys) -> Left = More ; Left = [X|More] ),
        subtract(Rest, Ys, More)
    ;   rarely('$no_rule'(lists, subtract(Xs, Ys, Left)))
    ).

subset(Xs, Ys) :-
    (   Xs == []
    ->  true
    ;   nonvar(Xs), Xs = [X|Rest]
    ->  memberchk(X, Ys), subset(Rest, Ys)
    ;   rarely('$no_rule'(lists, subset(Xs, Ys)))
    ).
