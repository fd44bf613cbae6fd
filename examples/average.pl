% The average mark of a class, with one mistake.   Try:  class_average(maths, Average).
mark(maths, 72).
mark(maths, 55).
mark(maths, 89).

class_average(Class, Average) :-
    findall(Mark, mark(Class, Mark), Marks),
    total(Marks, Total),
    length(Marks, Count),
    Average is Total / Count.

total([], _).
total([Mark|Marks], Total) :-
    total(Marks, Rest),
    Total is Rest + Mark.
