/* SWI-Prolog's standard order of terms, and sorting by it.

   ?- msort([b, "a", 2.5, f(x), 1], Sorted).
   Sorted = [1, 2.5, "a", b, f(x)].

   Scryer puts every float before every integer, and knows no strings. So its sort is only a first
   guess, which is checked; when the check fails, the list is sorted on keys that it orders rightly.
*/
:- module(order,
          [ compare/3, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, sort/2, sort/4, msort/2, keysort/2 ]).

compare(Order, A, B) :-
    (   integer(A), integer(B), var(Order) -> scryer:compare(Order, A, B)
    ;   compared(Order, A, B)
    ).

compared(Order, A, B) :-
    (   var(Order) -> true
    ;   ( Order == (<) ; Order == (>) ; Order == (=) ) -> true
    ;   atom(Order) -> throw(error(domain_error(order, Order), context(system:compare/3, _)))
    ;   throw(error(type_error(atom, Order), context(system:compare/3, _)))
    ),
    (   A == B -> Order = (=)
    ;   unequal(A, B, Found), Order = Found
    ).

A @< B :- A \== B, unequal(A, B, Order), Order == (<).
A @> B :- A \== B, unequal(A, B, Order), Order == (>).
A @=< B :- ( A == B -> true ; unequal(A, B, Order), Order == (<) ).
A @>= B :- ( A == B -> true ; unequal(A, B, Order), Order == (>) ).

% Order is that of two terms that are known to differ.
unequal(A, B, Order) :-
    (   number(A), number(B)
    ->  (   scryer:(A < B) -> Order = (<)
        ;   scryer:(A > B) -> Order = (>)
        ;   scryer:compare(Order, A, B)
        )
    ;   atom(A), atom(B), A \== [], B \== [] -> scryer:compare(Order, A, B)
    ;   scryer:compound(A), scryer:compound(B), scryer:functor(A, Name, Arity), scryer:functor(B, Name, Arity)
    ->  ( Name == '$string' -> scryer:compare(Order, A, B) ; first_difference(1, Arity, A, B, Order) )
    ;   rank(A, RankA), rank(B, RankB),
        (   RankA \== RankB -> scryer:compare(Order, RankA, RankB)
        ;   RankA \== 5 -> scryer:compare(Order, A, B)
        ;   compound_name_arity(A, NameA, ArityA), compound_name_arity(B, NameB, ArityB),
            scryer:compare(Order, ArityA-NameA, ArityB-NameB)
        )
    ).

rank(Term, Rank) :-
    (   scryer:compound(Term) -> ( Term = '$string'(_) -> Rank = 2 ; Rank = 5 )
    ;   var(Term) -> Rank = 0
    ;   number(Term) -> Rank = 1
    ;   Term == [] -> Rank = 3
    ;   Rank = 4
    ).

first_difference(N, Arity, A, B, Order) :-
    scryer:arg(N, A, X), scryer:arg(N, B, Y),
    (   N \== Arity, X == Y -> scryer:(Next is N+1), first_difference(Next, Arity, A, B, Order)
    ;   unequal(X, Y, Order)
    ).

sort(List, Sorted) :-
    proper(List, sort/2),
    cells(List, Cells),
    scryer:sort(Cells, Guess),
    (   ascending(Guess) -> Sorted = Guess
    ;   msort(Guess, Sorted)
    ).

% Scryer packs a run of characters in a list, and then fails to sort a list with such a run inside.
cells([], []).
cells([Item|Items], [Item|Cells]) :- cells(Items, Cells).

ascending([]).
ascending([First|Rest]) :- ascending(Rest, First).

ascending([], _).
ascending([Next|Rest], Previous) :- unequal(Previous, Next, Order), Order == (<), ascending(Rest, Next).

msort(List, Sorted) :-
    proper(List, msort/2),
    self_keyed(List, Pairs),
    by_key(Pairs, SortedPairs),
    values(SortedPairs, Values),
    Sorted = Values.

self_keyed([], []).
self_keyed([Item|Items], [Item-Item|Pairs]) :- self_keyed(Items, Pairs).

values([], []).
values([_-Value|Pairs], [Value|Values]) :- values(Pairs, Values).

keysort(Pairs, Sorted) :-
    proper(Pairs, keysort/2),
    all_pairs(Pairs),
    by_key(Pairs, Found),
    Sorted = Found.

all_pairs([]).
all_pairs([Pair|Pairs]) :-
    (   var(Pair) -> throw(error(instantiation_error, context(system:keysort/2, _)))
    ;   Pair = _-_ -> all_pairs(Pairs)
    ;   throw(error(type_error(pair, Pair), context(system:keysort/2, _)))
    ).

proper(List, Culprit) :-
    scryer:'$skip_max_list'(_, _, List, Tail),
    (   Tail == [] -> true
    ;   var(Tail) -> throw(error(instantiation_error, context(system:Culprit, _)))
    ;   throw(error(type_error(list, List), context(system:Culprit, _)))
    ).

by_key(Pairs, Sorted) :-
    scryer:keysort(Pairs, Guess),
    (   Guess = [Key-_|Rest], \+ keys_ascend(Rest, Key) -> rarely(by_neutral_key(Guess, Sorted))
    ;   Sorted = Guess
    ).

keys_ascend([], _).
keys_ascend([Key-_|Pairs], Previous) :- Previous @=< Key, keys_ascend(Pairs, Key).

by_neutral_key(Pairs, Sorted) :-
    neutral_keyed(Pairs, Keyed),
    scryer:keysort(Keyed, SortedKeyed),
    values(SortedKeyed, Sorted).

neutral_keyed([], []).
neutral_keyed([Key-Value|Pairs], [Neutral-(Key-Value)|Keyed]) :-
    neutral(Key, Neutral),
    neutral_keyed(Pairs, Keyed).

% Scryer orders the neutral forms of two terms as SWI-Prolog orders the terms.
neutral(Term, key(Rank, Major, Minor)) :-
    rank(Term, Rank),
    (   Rank == 5
    ->  compound_name_arguments(Term, Name, Arguments), length(Arguments, Arity),
        Major = Arity-Name, neutrals(Arguments, Minor)
    ;   float(Term) -> scryer:(Major is Term rdiv 1), Minor = 0
    ;   Major = Term, Minor = 1
    ).

neutrals([], []).
neutrals([Term|Terms], [Neutral|Neutrals]) :- neutral(Term, Neutral), neutrals(Terms, Neutrals).

sort(Key, Order, List, Sorted) :-
    (   nonvar(Order), direction(Order, Direction, Duplicates) -> true
    ;   rarely(must_be(atom, Order)), throw(error(domain_error(order, Order), context(system:sort/4, _)))
    ),
    (   integer(Key), scryer:(Key >= 0) -> Path = [Key]
    ;   is_list(Key) -> Path = Key
    ;   rarely(must_be(nonneg, Key))
    ),
    proper(List, sort/4),
    keyed(List, Path, Pairs),
    directed(Direction, Pairs, Ordered),
    (   Duplicates == keep -> values(Ordered, Values) ; first_values(Ordered, Values) ),
    Sorted = Values.

direction(@<, up, drop).
direction(@=<, up, keep).
direction(@>, down, drop).
direction(@>=, down, keep).
direction(<, up, drop).
direction(=<, up, keep).
direction(>, down, drop).
direction(>=, down, keep).

keyed([], _, []).
keyed([Item|Items], Path, [Key-Item|Pairs]) :- key_at(Path, Item, Key), keyed(Items, Path, Pairs).

key_at([], Key, Key).
key_at([N|Path], Term, Key) :-
    (   N == 0 -> Key = Term
    ;   arg(N, Term, Argument) -> key_at(Path, Argument, Key)
    ;   throw(error(existence_error(argument, N, Term), context(system:sort/4, _)))
    ).

% Reversing before and after keeps equal keys in their first order.
directed(up, Pairs, Ordered) :- by_key(Pairs, Ordered).
directed(down, Pairs, Ordered) :-
    reversed(Pairs, [], Backward), by_key(Backward, Upward), reversed(Upward, [], Ordered).

reversed([], List, List).
reversed([Item|Items], Earlier, List) :- reversed(Items, [Item|Earlier], List).

first_values([], []).
first_values([Key-Value|Pairs], [Value|Values]) :- after_key(Pairs, Key, Rest), first_values(Rest, Values).

after_key(Pairs, Key, Rest) :-
    (   Pairs = [Next-_|Later], Next == Key -> after_key(Later, Key, Rest)
    ;   Rest = Pairs
    ).
