% Journeys by train.
line(york, leeds).
line(leeds, derby).
line(derby, bath).

can_travel(From, To) :- connected(From, To), From \== To.

connected(From, To) :- line(From, To).
connected(From, To) :- line(From, Stop), connected(Stop, To).
