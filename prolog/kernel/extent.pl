/* How large a term is when it is written out.

   A term that shares its parts, such as f(T,T) forty deep, takes a few cells
   here and would fill any memory as text. The parent gets only the top of it.
*/

% extent(+Term, -Extent): Extent is writable, cyclic, or vast if the term is too large to write. A
% term that shares nothing is never vast. A path with more steps than the term has cells is a cycle.
extent(Term, Extent) :-
    cells(Term, Cells),
    Room is 100000 + 16 * Cells,
    (   room_left(Term, Cells, Room, Left)
    ->  ( Left > 0 -> Extent = writable ; Extent = vast )
    ;   Extent = cyclic
    ).

room_left(Term, Depth, Room, Left) :-
    (   compound(Term), Room > 0
    ->  Depth >= 0,
        parts_of(Term, Parts),
        Deeper is Depth - 1,
        Less is Room - 1,
        room_after(Parts, Deeper, Less, Left)
    ;   Left = Room
    ).

room_after(Items, Depth, Room, Left) :-
    (   nonvar(Items), Items = [Item|Rest]
    ->  (   compound(Item)
        ->  room_left(Item, Depth, Room, Less), room_after(Rest, Depth, Less, Left)
        ;   room_after(Rest, Depth, Room, Left)
        )
    ;   room_left(Items, Depth, Room, Left)
    ).

% is_small(+Term): it has a few hundred subterms at most. No more are looked at.
is_small(Term) :- \+ \+ all_within([Term], 300, _).

all_within([], Room, Room).
all_within([Term|Terms], Room, Left) :-
    Room > 0,
    Less is Room - 1,
    ( compound(Term) -> Term =.. [_|Parts], all_within(Parts, Less, Rest) ; Rest = Less ),
    all_within(Terms, Rest, Left).

% abridged(+Term, +Depth, -Top): Term down to Depth, with the first items of each list.
abridged(Term, Depth, Top) :-
    (   \+ compound(Term) -> Top = Term
    ;   Term = '$string'(_) -> Top = Term
    ;   Depth =:= 0 -> Top = '...'
    ;   Deeper is Depth - 1,
        (   Term = [_|_]
        ->  abridged_items(Term, 6, Deeper, Top)
        ;   Term =.. [Name|Parts], abridged_items(Parts, 255, Deeper, Tops), Top =.. [Name|Tops]
        )
    ).

abridged_items(Items, Count, Depth, Tops) :-
    (   nonvar(Items), Items = [Item|Rest], Count > 0
    ->  abridged(Item, Depth, Top),
        Fewer is Count - 1,
        Tops = [Top|More],
        abridged_items(Rest, Fewer, Depth, More)
    ;   abridged(Items, 0, Tops)
    ).
