% Grids of cells: mines, life, spirals and saddle points.
:- use_module(library(clpfd), [transpose/2]).

at(Grid, R-C, X) :- nth1(R, Grid, Row), nth1(C, Row, X).

around(Grid, R-C, X, Count) :-
    aggregate_all(count,
                  ( between(-1, 1, DR), between(-1, 1, DC), DR-DC \== 0-0,
                    P is R + DR, Q is C + DC, at(Grid, P-Q, X) ),
                  Count).

map_grid(Goal, Grid, New) :-
    findall(Cells, ( nth1(R, Grid, Row), findall(Y, ( nth1(C, Row, X), call(Goal, Grid, R-C, X, Y) ), Cells) ), New).

annotate(Lines, Annotated) :-
    maplist(string_chars, Lines, Grid),
    map_grid(hint, Grid, Hints),
    maplist([Row, Line]>>( atomic_list_concat(Row, Atom), atom_string(Atom, Line) ), Hints, Annotated).

hint(_, _, *, *) :- !.
hint(Grid, Place, _, Hint) :- around(Grid, Place, *, N), ( N > 0 -> Hint = N ; Hint = ' ' ).

life(Grid, Place, Now, Next) :- around(Grid, Place, 1, N), ( N \/ Now =:= 3 -> Next = 1 ; Next = 0 ).

spiral(N, Matrix) :-
    length(Matrix, N),
    maplist(same_length(Matrix), Matrix),
    unwind(Matrix, Cells),
    Size is N ^ 2,
    numlist(1, Size, Cells).

unwind([], []).
unwind([Row|Rows], Cells) :- transpose(Rows, Ts), reverse(Ts, Turned), unwind(Turned, Rest), append(Row, Rest, Cells).

saddle(Grid, (R, C)) :-
    transpose(Grid, Columns),
    nth1(R, Grid, Row), max_list(Row, X),
    nth1(C, Columns, Column), min_list(Column, X).

:- begin_tests(grids).

test(mines, A == ["1*1 ", "1121", "  1*"]) :- annotate([" *  ", "    ", "   *"], A).
test(blinker, G == [[0,1,0],[0,1,0],[0,1,0]]) :- map_grid(life, [[0,0,0],[1,1,1],[0,0,0]], G).
test(spiral, M == [[1,2,3],[8,9,4],[7,6,5]]) :- spiral(3, M).
test(saddle, all(P == [(2,1)])) :- saddle([[9,8,7],[5,3,2],[6,6,7]], P).

:- end_tests(grids).
