% The average mark of a class.
mark(maths, 72).
mark(maths, 55).
mark(maths, 89).

class_average(Class, Average) :-
    findall(Mark, mark(Class, Mark), Marks),
    total(Marks, Total),
    length(Marks, Count),
    Average is Total / Count.

total([], 0).
total([Mark|Marks], Total) :-
    total(Marks, Rest),
    Total is Rest + Mark.
