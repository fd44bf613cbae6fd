% The consumer hands out empty slots, two ahead, and the producer fills each when it appears.
buffered(Count, Items) :-
    producer(Slots, 10), Slots = [_, _|End], consumer(Count, Slots, End, Items).

producer(Slots, Value) :- freeze(Slots, fill(Slots, Value)).

fill([], _).
fill([Slot|Slots], Value) :- Slot = Value, Next is Value + 10, producer(Slots, Next).

consumer(0, _, End, Items) :- !, End = [], Items = [].
consumer(Count, [Slot|Slots], End, Items) :- freeze(Slot, use(Slot, Count, Slots, End, Items)).

use(Item, Count, Slots, End, [Item|Items]) :-
    Fewer is Count - 1, End = [_|Later], consumer(Fewer, Slots, Later, Items).
