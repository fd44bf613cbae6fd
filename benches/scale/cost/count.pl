from_to(Low, High, []) :- Low > High.
from_to(Low, High, [Low|Rest]) :- Low =< High, Next is Low + 1, from_to(Next, High, Rest).
