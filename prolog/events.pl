% What an assertion sees of a trace: its events, and how they lie in time.
%
%     violation([Write, Lock]) :- event(Lock, lock), event(Write, write), before(Write, Lock).
%
% An event is its number in the file, and 0 stands for none. A million facts would take gigabytes, so the events
% come on the input, as one tree of four levels with 128 branches. A leaf is
%
%     e(Name, NextOfThatName, Attributes, Parent, FirstChild, NextSibling, Start, End)
%
% Facts of first/2 and last_number/1 follow this text.

:- module(events, [event/2, attribute/3, inside/2, before/2]).

:- dynamic first/2.

load_events :- branches(3, Tree), b_setval(cutset_events, Tree).

% The lowest level comes whole. Each other comes as its count of branches, and then those.
branches(0, Leaves) :- !, read(Leaves).
branches(Height, Tree) :-
    read(Count), length(Branches, Count), Lower is Height - 1, maplist(branches(Lower), Branches), Tree =.. [b|Branches].

row(Event, Row) :-
    (   var(Event) -> last_number(Last), between(1, Last, Event) ; integer(Event), Event > 0 ),
    A is (Event >> 21) + 1, B is (Event >> 14 /\ 127) + 1, C is (Event >> 7 /\ 127) + 1, D is (Event /\ 127) + 1,
    b_getval(cutset_events, Tree), arg(A, Tree, High), arg(B, High, Low), arg(C, Low, Leaves), arg(D, Leaves, Row).

% event(?Event, ?Name)
event(Event, Name) :-
    (   var(Event), nonvar(Name) -> first(Name, First), namesake(First, Event)
    ;   row(Event, e(Name, _, _, _, _, _, _, _))
    ).

namesake(This, Event) :- row(This, e(_, Next, _, _, _, _, _, _)), ( Event = This ; namesake(Next, Event) ).

% attribute(?Event, ?Key, ?Value)
attribute(Event, Key, Value) :- row(Event, e(_, _, Attributes, _, _, _, _, _)), member(Key-Value, Attributes).

% inside(?Inner, ?Outer): at any depth, on one thread.
inside(Inner, Outer) :-
    (   var(Inner), nonvar(Outer) -> below(Outer, Inner)
    ;   nonvar(Inner), nonvar(Outer) -> once(above(Inner, Outer))
    ;   above(Inner, Outer)
    ).

above(Inner, Outer) :- row(Inner, e(_, _, _, Next, _, _, _, _)), Next > 0, ( Outer = Next ; above(Next, Outer) ).

below(Outer, Inner) :- row(Outer, e(_, _, _, _, Child, _, _, _)), onwards(Child, Inner).

onwards(This, Event) :-
    row(This, e(_, _, _, _, Child, Sibling, _, _)), ( Event = This ; onwards(Child, Event) ; onwards(Sibling, Event) ).

% before(?Earlier, ?Later): the one has ended when the other starts, on any threads.
before(Earlier, Later) :- row(Earlier, e(_, _, _, _, _, _, _, End)), row(Later, e(_, _, _, _, _, _, Start, _)), End < Start.
