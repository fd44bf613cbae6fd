% Three processes joined by streams, with one mistake.   Try:  sum_of_squares(3, Sum).
sum_of_squares(Last, Sum) :-
    total(Squares, 0, Sum),
    square(Numbers, Squares),
    numbers(1, Last, Numbers).

numbers(First, Last, []) :- First > Last.
numbers(First, Last, [First|Rest]) :- First =< Last, Next is First + 1, numbers(Next, Last, Rest).

square(In, Out) :- freeze(In, square_(In, Out)).

square_([], []).
square_([X|Xs], Out) :- Y is X + X, Out = [Y|Ys], square(Xs, Ys).

total(In, Sum0, Sum) :- freeze(In, total_(In, Sum0, Sum)).

total_([], Sum, Sum).
total_([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, total(Xs, Sum1, Sum).
