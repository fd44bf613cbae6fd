/* Tables of facts that change, with the logical update view: a call sees the
   facts as they were when it began. Scryer's own assert and retract are slow, and
   in a mix of calls and changes they repeat clauses, lose them, or never return.

   A table is in the global variable of its name. While it has a handful of facts
   it is few(Count, Facts), and a change copies them all. A call keeps the copy
   that it began with. With more facts it moves to the rings of chains.pl.

   Facts is none or fact(Birth, Stored, Facts). Birth is the time when the fact was
   added, and identifies it. Stored is ground(Fact) or open(Fact). A fact's functor
   is the name of its table.
*/

new_table(Name) :- '$store_global_var'(Name, few(0, none)).

is_table(Name) :- '$fetch_global_var'(Name, Table), compound(Table).

% add_fact(+Where, +Fact): Where is first or last.
add_fact(Where, Fact) :- \+ \+ ( Fact =.. [Name|Parts], stored(Parts, Fact, Stored), add_to(Name, Where, Stored) ).

% A fact is copied many times, and Scryer is sure to copy a term rightly only if it shares no parts.
stored(Parts, Fact, ground(Fact)) :- all_atomic(Parts), !.
stored(_, Fact, Stored) :-
    ( unshared(Fact, Tree) -> true ; throw(error(representation_error(acyclic_term), _)) ),
    (   variables_of(Tree, [])
    ->  Stored = ground(Tree)
    ;   '$copy_term_without_attr_vars'(Tree, Copy), Stored = open(Copy)
    ).

all_atomic([]).
all_atomic([Part|Parts]) :- atomic(Part), all_atomic(Parts).

add_to(Name, Where, Stored) :-
    '$fetch_global_var'(Name, Table),
    (   Table = few(Count, Facts), Count < 8
    ->  tick(Now),
        More is Count + 1,
        ( Where == first -> New = fact(Now, Stored, Facts) ; with_last(Facts, fact(Now, Stored, none), New) ),
        '$store_global_var'(Name, few(More, New))
    ;   in_rings(Name), add_to_rings(Where, Name, Stored)
    ).

with_last(none, Last, Last).
with_last(fact(Birth, Stored, Facts), Last, fact(Birth, Stored, New)) :- with_last(Facts, Last, New).

% in_rings(+Name): from now on the table is kept by chains.pl.
in_rings(Name) :-
    (   '$fetch_global_var'(Name, few(_, Facts))
    ->  disarm, new_rings(Name, Facts), arm
    ;   true
    ).

% drop_fact(+Name, +Birth): fails if the fact has been dropped already.
drop_fact(Name, Birth) :- \+ \+ ( '$fetch_global_var'(Name, Table), drop_from(Table, Name, Birth) ).

drop_from(few(Count, Facts), Name, Birth) :-
    without_fact(Facts, Birth, Others),
    Fewer is Count - 1,
    '$store_global_var'(Name, few(Fewer, Others)).
drop_from(table(_, Start, _), Name, Birth) :- drop_from_rings(Name, Start, Birth).

without_fact(fact(Own, Stored, Facts), Birth, Others) :-
    (   Own == Birth
    ->  Others = Facts
    ;   Others = fact(Own, Stored, Rest), without_fact(Facts, Birth, Rest)
    ).

% take_fact(+Name, ?Fact): retract/1, on a table that exists.
take_fact(Name, Fact) :-
    '$fetch_global_var'(Name, Table),
    fact_in(Table, Fact, Birth),
    ( drop_fact(Name, Birth) -> true ; true ).

% table_fact(?Fact, -Birth)
table_fact(Fact, Birth) :-
    functor(Fact, Name, _),
    '$fetch_global_var'(Name, Table),
    fact_in(Table, Fact, Birth).

fact_in(few(_, Facts), Fact, Birth) :-
    arg(1, Fact, Key),
    keyed(Facts, Key, First),
    one_of(First, Key, Fact, Birth).
fact_in(table(Ring, Start, Unkeyed), Fact, Birth) :- ring_fact(Ring, Start, Unkeyed, Fact, Birth).

% The last fact that can match on its first argument leaves no choice point.
one_of(fact(Own, Stored, Facts), Key, Fact, Birth) :-
    keyed(Facts, Key, Next),
    (   Next == none
    ->  Birth = Own, instance(Stored, Fact)
    ;   ( Birth = Own, instance(Stored, Fact) ; one_of(Next, Key, Fact, Birth) )
    ).

% keyed(+Facts, ?Key, -Rest): Rest starts at the first fact that may have this first argument.
keyed(none, _, none).
keyed(fact(Birth, Stored, Facts), Key, Rest) :-
    (   nonvar(Key), arg(1, Stored, Fact), arg(1, Fact, Own), clashes(Own, Key)
    ->  keyed(Facts, Key, Rest)
    ;   Rest = fact(Birth, Stored, Facts)
    ).

% It binds nothing, so no goal is woken.
clashes(Own, Key) :-
    nonvar(Own), nonvar(Key),
    (   compound(Own), compound(Key), Own =.. [Name|Parts], Key =.. [Name|Keys]
    ->  some_clash(Parts, Keys)
    ;   Own \== Key
    ).

some_clash([Part|Parts], [Key|Keys]) :- ( clashes(Part, Key) -> true ; some_clash(Parts, Keys) ).

% Scryer hands out the same copy of a global variable until it backtracks, so
% the variables of a fact must not be bound in place.
instance(ground(Fact), Fact).
instance(open(Stored), Fact) :- '$copy_term_without_attr_vars'(Stored, Copy), Fact = Copy.
