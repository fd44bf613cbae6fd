% A text adventure that talks as it goes.
:- dynamic(here/1).
:- dynamic holding/1, lies/2.
:- initialization(restart).

door(hall, kitchen).
door(hall, cellar).

restart :-
    maplist(retractall, [here(_), holding(_), lies(_, _)]),
    maplist(assert, [here(hall), lies(lamp, kitchen), lies('gold ring', cellar)]).

go(cellar) :- \+ holding(lamp), !, write('It is too dark.'), nl.
go(Room) :- here(Here), ( door(Here, Room) ; door(Room, Here) ), !, retract(here(Here)), asserta(here(Room)), look.
go(Room) :- format("No way to the ~w.~n", Room).

take(Thing) :- here(Here), retract(lies(Thing, Here)), !, assertz(holding(Thing)), writeln("Taken.").

look :- here(Here), upcase_atom(Here, Title), writeln(Title), lies(Thing, Here), tab(2), writeq(Thing), nl, fail.
look.

play(Commands, Lines) :-
    with_output_to(string(Text), maplist(call, Commands)),
    split_string(Text, "\n", "", All),
    once(append(Lines, [""], All)).

:- begin_tests(adventure).

test(starts_in_the_hall, L == ["HALL"]) :- play([look], L).
test(dark, [setup(restart), L == ["It is too dark.", "No way to the attic."]]) :- play([go(cellar), go(attic)], L).
test(wins, [setup(restart), Last == "  'gold ring'"]) :-
    play([go(kitchen), take(lamp), go(hall), go(cellar)], Lines),
    last(Lines, Last).

:- end_tests(adventure).
