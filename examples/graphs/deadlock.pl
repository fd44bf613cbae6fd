% No two threads each wait for a lock that the other holds.

invariant :- \+ ( waits_for(One, Other), waits_for(Other, One) ).

waits_for(Waiter, Holder) :-
    thread(Waiter, _, Waits),
    thread(Holder, Holds, _),
    Waiter \== Holder,
    value(Waits, Lock),
    value(Holds, Lock).

thread(a, a_holds, a_waits).
thread(b, b_holds, b_waits).
thread(c, c_holds, c_waits).
