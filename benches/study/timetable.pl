% Slots for exams, such that no student has two at once.
timetable(Exams, Slots, Plan) :- planned(Exams, Slots, [], Plan).

planned([], _, Plan, Plan).
planned([Exam|Exams], Slots, Before, Plan) :-
    slot(1, Slots, Slot), free(Before, Exam, Slot), planned(Exams, Slots, [Exam-Slot|Before], Plan).

slot(First, Last, First) :- First =< Last.
slot(First, Last, Slot) :- First < Last, Next is First + 1, slot(Next, Last, Slot).

free([], _, _).
free([Other-Taken|Plan], Exam, Slot) :- \+ clash(Exam-Slot, Other-Taken), free(Plan, Exam, Slot).

clash(One-Slot, Other-Slot) :- sits(Student, One), sits(Student, Other).

sits(Student, Exam) :- takes(Student, Exams), member(Exam, Exams).

takes(ann, [algebra, biology, chemistry]).
takes(ben, [biology, drama]).
takes(cal, [chemistry, drama, english]).
