% A register that changes, with reports over it.
:- dynamic pupil/2, mark/3.
:- discontiguous pupil/2, mark/3.

pupil(ines, 2).
mark(ines, maths, 80).
mark(ines, art, 65).
pupil(omar, 1).
mark(omar, maths, 71).
pupil(bea, 2).

enrol(Name, _) :- pupil(Name, _), !, permission_error(enrol, pupil, Name).
enrol(Name, Grade) :- must_be(positive_integer, Grade), assertz(pupil(Name, Grade)).

leave(Name) :- retract(pupil(Name, _)).

roster(Names) :- findall(Name, order_by([asc(Grade), asc(Name)], pupil(Name, Grade)), Names).

average(Name, Mean) :- aggregate(sum(M)/count, S^mark(Name, S, M), Sum/Count), Mean is Sum / Count.

report :-
    format("~w~t~8|~t~w~6+~n~`-t~14|~n", ['Name', 'Mean']),
    forall(average(Name, Mean), format("~w~t~8|~t~1f~6+~n", [Name, Mean])).

ticket(Name) :- flag(tickets, N, N + 1), format(atom(Name), "T~|~`0t~d~3+", [N]).

:- begin_tests(school).

test(roster, R == [omar, bea, ines]) :- roster(R).
test(enrol, [setup(enrol(al, 2)), cleanup(leave(al)), R == [omar, al, bea, ines]]) :- roster(R).
test(left_again, fail) :- pupil(al, _).
test(twice, error(permission_error(enrol, pupil, bea))) :- enrol(bea, 3).
test(by_grade, all(G-Ns == [1-[omar], 2-[bea, ines]])) :- setof(N, pupil(N, G), Ns).
test(report, S == "Name      Mean\n--------------\nines      72.5\nomar      71.0\n") :- with_output_to(string(S), report).
test(first_ticket, T == 'T000') :- ticket(T).
test(second_ticket, T == 'T001') :- ticket(T).

:- end_tests(school).
