% For cutset: the cases that differ from what is expected. A wrapper chooses how the debugger records
% the run, and the question about its one child is that run's own account of the outcomes.

compared(Count, Differences) :-
    findall(Case-Expected, expected(Case, Expected), Cases),
    length(Cases, Count),
    differences(Cases, Differences).

differences([], []).
differences([Case-Expected|Cases], Differences) :-
    outcome(Case, Outcome),
    ( Outcome == Expected -> Differences = Rest ; Differences = [Case-Outcome|Rest] ),
    differences(Cases, Rest).

% A program whose goals can wait is recorded whole.
recorded(Count, Differences) :- freeze(now, true), compared(Count, Differences).

% Of any other long run, only the first calls are.
folded(Count, Differences) :- compared(Count, Differences).
