/* Whether a term is finite. Scryer's own acyclic_term/1 must never be called:
   it overwrites the pointer to any packed list of characters that it meets.

   A cycle is an endless path down the term, and a term on that path equals one
   above it, which no part of a finite term does. So a mark is set at doubling
   depths, and compared with the next few terms below it. Few, because each
   comparison may walk the whole term. Far down, even those cost too much, and
   it is enough that no path in a finite term is longer than the term has cells.
*/

finite_term(Term) :- \+ \+ finite_below(Term, 0, none, 0).

finite_below(Term, Depth, Mark, Comparisons) :-
    (   compound(Term)
    ->  Deeper is Depth + 1,
        (   Depth >= 4096
        ->  ( integer(Mark) -> Most = Mark ; cells(Term, Cells), Most is Depth + Cells ),
            Depth =< Most,
            finite_parts(Term, Deeper, Most, 0)
        ;   Depth /\ Deeper =:= 0
        ->  Left is Depth >> 8, finite_parts(Term, Deeper, Term, Left)
        ;   Comparisons > 0
        ->  Term \== Mark, Left is Comparisons - 1, finite_parts(Term, Deeper, Mark, Left)
        ;   finite_parts(Term, Deeper, Mark, 0)
        )
    ;   true
    ).

finite_parts(Term, Depth, Mark, Comparisons) :-
    parts_of(Term, Parts),
    finite_items(Parts, Depth, Mark, Comparisons).

% The items of a list, or the arguments of any other compound. Fails on a cyclic list.
parts_of(Term, Parts) :-
    (   Term = [_|_]
    ->  '$skip_max_list'(_, _, Term, Tail),
        \+ ( nonvar(Tail), Tail = [_|_] ),
        Parts = Term
    ;   Term =.. [_|Parts]
    ).

finite_items(Items, Depth, Mark, Comparisons) :-
    (   nonvar(Items), Items = [Item|Rest]
    ->  ( compound(Item) -> finite_below(Item, Depth, Mark, Comparisons) ; true ),
        finite_items(Rest, Depth, Mark, Comparisons)
    ;   finite_below(Items, Depth, Mark, Comparisons)
    ).

% Copying keeps cycles and shared parts as they are.
cells(Term, Cells) :-
    '$lh_length'(Before),
    '$copy_to_lh'(Before, Term),
    '$lh_length'(After),
    '$truncate_lh_to'(Before),
    Cells is After - Before.
