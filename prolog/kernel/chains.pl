/* The larger tables of facts.pl, in which a change takes constant time.

   A fact's Birth is the time when it was added. The fact is in the cell
   (see cells.pl) of that number, as cell(Birth, Stored, All, Keyed).
   All links it into the ring of its table's facts, and Keyed into the ring of
   those whose first argument has the same hash. Each ring starts at a cell that
   holds no fact. A link is link(Previous, Next, Since, Skipped): at time Since,
   the cell Skipped was taken out from just after this one. A removed cell keeps
   its Next, and what its neighbour had skipped before, so an older call can still
   find its way through it.

   A table is table(Ring, Start, Unkeyed). Start is the time when it moved here, and
   salts its hashes. While Unkeyed of its facts have no hash, every call goes round
   the whole ring.
*/

% The cell just before the ring's first lists the facts that the table had when it moved here.
new_rings(Name, Facts) :-
    \+ \+ ( tick(Before), numbered_cell(Before, Listing),
            tick(Start), numbered_cell(Start, Ring),
            new_ring(Ring),
            '$store_global_var'(Name, table(Ring, Start, 0)),
            all_linked_in(Facts, Name, Births),
            set_cell(Listing, Births)
          ).

all_linked_in(none, _, []).
all_linked_in(fact(Birth, Stored, Facts), Name, [Birth|Births]) :-
    rings_for(Name, Stored, Ring, KeyedRing),
    linked_in(last, Name, Stored, Ring, KeyedRing, Birth),
    all_linked_in(Facts, Name, Births).

new_ring(Ring) :-
    counter(cell_era, Era),
    Link = link(Ring, Ring, 0, none),
    set_cell(Ring, cell(Era, start, Link, Link)).

is_ring(Ring) :- counter(cell_era, Era), cell_value(Ring, cell(Era, _, _, _)).

count_unkeyed(Name, Change) :-
    '$fetch_global_var'(Name, table(Ring, Salt, Before)),
    Unkeyed is Before + Change,
    '$store_global_var'(Name, table(Ring, Salt, Unkeyed)).

% keyed_ring(+Fact, +Salt, -Ring): fails if the part that is hashed has a variable.
keyed_ring(Fact, Salt, Ring) :-
    arg(1, Fact, Key),
    hashed(Key, 64, _, Salt, Hash),
    hashed_cell(Hash, Ring).

hashed(Term, Budget0, Budget, Hash0, Hash) :-
    (   Budget0 =:= 0 -> Budget = 0, Hash = Hash0
    ;   integer(Term) -> Budget is Budget0 - 1, Hash is (Hash0 * 1000003 + Term) mod 1073741789
    ;   atom(Term) -> Budget is Budget0 - 1, '$atom_codes'(Term, Codes), hashed_codes(Codes, Hash0, Hash)
    ;   nonvar(Term), Term = '$string'(Codes) -> Budget is Budget0 - 1, hashed_codes(Codes, Hash0, Hash)
    ;   compound(Term)
    ->  Term =.. [_|Arguments],
        Left is Budget0 - 1,
        Hash1 is Hash0 * 3 + 1,
        hashed_all(Arguments, Left, Budget, Hash1, Hash)
    ;   nonvar(Term), Budget = Budget0, Hash = Hash0
    ).

hashed_all([], Budget, Budget, Hash0, Hash) :- Hash is Hash0 mod 1073741789.
hashed_all([Term|Terms], Budget0, Budget, Hash0, Hash) :-
    hashed(Term, Budget0, Budget1, Hash0, Hash1),
    hashed_all(Terms, Budget1, Budget, Hash1, Hash).

hashed_codes([], Hash, Hash).
hashed_codes([Code|Codes], Hash0, Hash) :-
    Hash1 is (Hash0 * 1000003 + Code) mod 1073741789,
    hashed_codes(Codes, Hash1, Hash).

link_of(all, cell(_, _, Link, _), Link).
link_of(keyed, cell(_, _, _, Link), Link).

% relink(+Side, +Cell, -Old, +New): New may be built from Old.
relink(all, Cell, Old, New) :-
    cell_value(Cell, cell(Birth, Fact, Old, Keyed)),
    set_cell(Cell, cell(Birth, Fact, New, Keyed)).
relink(keyed, Cell, Old, New) :-
    cell_value(Cell, cell(Birth, Fact, All, Old)),
    set_cell(Cell, cell(Birth, Fact, All, New)).

add_to_rings(Where, Name, Stored) :-
    rings_for(Name, Stored, Ring, KeyedRing),
    tick(Now),
    unbroken(linked_in(Where, Name, Stored, Ring, KeyedRing, Now)).

rings_for(Name, Stored, Ring, KeyedRing) :-
    '$fetch_global_var'(Name, table(Ring, Salt, _)),
    arg(1, Stored, Fact),
    ( keyed_ring(Fact, Salt, KeyedRing) -> true ; KeyedRing = none ).

linked_in(Where, Name, Stored, Ring, KeyedRing, Now) :-
    numbered_cell(Now, Cell),
    spliced(Where, all, Ring, Cell, All),
    (   KeyedRing == none
    ->  Keyed = none, count_unkeyed(Name, 1)
    ;   ( is_ring(KeyedRing) -> true ; new_ring(KeyedRing) ),
        spliced(Where, keyed, KeyedRing, Cell, Keyed)
    ),
    set_cell(Cell, cell(Now, Stored, All, Keyed)).

spliced(first, Side, Ring, Cell, link(Ring, Next, 0, none)) :-
    relink(Side, Ring, link(Last, Next, _, _), link(Last, Cell, 0, none)),
    relink(Side, Next, link(_, N, Since, Skipped), link(Cell, N, Since, Skipped)).
spliced(last, Side, Ring, Cell, link(Last, Ring, 0, none)) :-
    relink(Side, Ring, link(Last, First, _, _), link(Cell, First, 0, none)),
    relink(Side, Last, link(P, _, Since, Skipped), link(P, Cell, Since, Skipped)).

% A fact that was dropped before the table moved here has no cell.
drop_from_rings(Name, Start, Birth) :-
    (   Birth > Start
    ->  true
    ;   Before is Start - 1, numbered_cell(Before, Listing), cell_value(Listing, Births),
        lists:member(Birth, Births)
    ),
    numbered_cell(Birth, Cell),
    unbroken(linked_out(Name, Cell)).

linked_out(Name, Cell) :-
    cell_value(Cell, cell(Birth, Fact, All0, Keyed0)),
    \+ All0 = link(removed(_, _), _, _, _),
    tick(Now),
    unlinked(all, Cell, Now, All0, All),
    (   Keyed0 == none
    ->  Keyed = none, count_unkeyed(Name, -1)
    ;   unlinked(keyed, Cell, Now, Keyed0, Keyed)
    ),
    set_cell(Cell, cell(Birth, Fact, All, Keyed)).

% set_last_argument(+Birth, +Value): changes a fact where it stands.
set_last_argument(Birth, Value) :-
    \+ \+ ( numbered_cell(Birth, Cell),
            cell_value(Cell, cell(Birth, Stored, All, Keyed)),
            Stored =.. [Form, Fact],
            Fact =.. Parts,
            lists:append(Front, [_], Parts),
            lists:append(Front, [Value], NewParts),
            NewFact =.. NewParts,
            NewStored =.. [Form, NewFact],
            set_cell(Cell, cell(Birth, NewStored, All, Keyed))
          ).

unlinked(Side, Cell, Now, link(Previous, Next, Since, Skipped), link(removed(S, K), Next, Since, Skipped)) :-
    relink(Side, Previous, link(P, _, S, K), link(P, Next, Now, Cell)),
    relink(Side, Next, link(_, N, NextSince, NextSkipped), link(Previous, N, NextSince, NextSkipped)).

ring_fact(Whole, Salt, Unkeyed, Fact, Found) :-
    (   Unkeyed =:= 0, keyed_ring(Fact, Salt, Keyed)
    ->  is_ring(Keyed), Side = keyed, Ring = Keyed
    ;   Side = all, Ring = Whole
    ),
    cell_value(Ring, Start),
    link_of(Side, Start, link(_, First, _, _)),
    First \== Ring,
    counter(cell_clock, Time),
    fact_from(First, Side, Ring, Time, Fact, Found).

fact_from(Here, Side, Ring, Time, Fact, Found) :-
    cell_value(Here, cell(Birth, Stored, All, Keyed)),
    Birth =< Time,
    ( Side == all -> All = link(_, Now, Since, Skipped) ; Keyed = link(_, Now, Since, Skipped) ),
    ( Since =< Time -> Next = Now ; next_then(Skipped, Side, Time, Next) ),
    (   Next == Ring
    ->  Found = Birth, instance(Stored, Fact)
    ;   (   Found = Birth, instance(Stored, Fact)
        ;   fact_from(Next, Side, Ring, Time, Fact, Found)
        )
    ).

next_then(Skipped, Side, Time, Next) :-
    cell_value(Skipped, Removed),
    link_of(Side, Removed, link(removed(Since, Earlier), _, _, _)),
    ( Since =< Time -> Next = Skipped ; next_then(Earlier, Side, Time, Next) ).

% ring_fact_since(+Time, ?Fact): in a table whose facts all have a hash, and are added last.
ring_fact_since(Time, Fact) :-
    functor(Fact, Name, _),
    '$fetch_global_var'(Name, table(_, Salt, 0)),
    keyed_ring(Fact, Salt, Ring),
    is_ring(Ring),
    cell_value(Ring, cell(_, _, _, link(Last, _, _, _))),
    born_since(Last, Time, [], Newer),
    lists:member(Stored, Newer),
    instance(Stored, Fact).

born_since(Here, Time, Later, Facts) :-
    cell_value(Here, cell(Birth, Stored, _, link(Previous, _, _, _))),
    (   Stored \== start, Birth > Time
    ->  born_since(Previous, Time, [Stored|Later], Facts)
    ;   Facts = Later
    ).
