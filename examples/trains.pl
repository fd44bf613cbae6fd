% Journeys by train, with one mistake.   Try:  can_travel(york, Town).
line(york, leeds).
line(leeds, derby).
line(derby, bath).

can_travel(From, To) :- connected(From, To), From \== To.

connected(From, To) :- line(From, To).
connected(From, To) :- connected(From, Stop), line(Stop, To).
