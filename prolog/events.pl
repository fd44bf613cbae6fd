% What an assertion sees of a trace: its events, and how they lie in time.
%
%     violation([Write, Lock]) :- event(Lock, lock), event(Write, write), before(Write, Lock).
%
% An event is its number in the file. The facts follow this text, each indexed on its first argument.

:- module(events, [event/2, attribute/3, inside/2, before/2]).

:- dynamic name_of/2, named/2, attribute/3, parent/2, child/2, span/3.

% event(?Event, ?Name)
event(Event, Name) :- ( var(Event), nonvar(Name) -> named(Name, Event) ; name_of(Event, Name) ).

% inside(?Inner, ?Outer): at any depth, on one thread.
inside(Inner, Outer) :-
    (   var(Inner), nonvar(Outer) -> below(Outer, Inner)
    ;   nonvar(Inner), nonvar(Outer) -> once(above(Inner, Outer))
    ;   above(Inner, Outer)
    ).

above(Inner, Outer) :- parent(Inner, Next), ( Outer = Next ; above(Next, Outer) ).

below(Outer, Inner) :- child(Outer, Next), ( Inner = Next ; below(Next, Inner) ).

% before(?Earlier, ?Later): the one has ended when the other starts, on any threads.
before(Earlier, Later) :- span(Earlier, _, End), span(Later, Start, _), End < Start.
