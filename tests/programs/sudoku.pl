% Sudoku and magic squares by constraints.
:- use_module(library(clpfd)).

sudoku(Rows) :-
    append(Rows, Cells),
    Cells ins 1..9,
    transpose(Rows, Columns),
    boxes(Rows, Boxes),
    append([Rows, Columns, Boxes], Groups),
    maplist(all_distinct, Groups),
    labeling([ff], Cells).

boxes([], []).
boxes([[],[],[]|Rows], Boxes) :- boxes(Rows, Boxes).
boxes([[A,B,C|R1],[D,E,F|R2],[G,H,I|R3]|Rows], [[A,B,C,D,E,F,G,H,I]|Boxes]) :- boxes([R1,R2,R3|Rows], Boxes).

grid(Lines, Rows) :- maplist([Line, Row]>>( string_chars(Line, Cs), maplist(cell, Cs, Row) ), Lines, Rows).

cell(Char, Cell) :- ignore(atom_number(Char, Cell)).

magic([[A,B,C],[D,E,F],[G,H,I]]) :-
    Cells = [A,B,C,D,E,F,G,H,I],
    Cells ins 1..9,
    all_different(Cells),
    maplist([Line]>>sum(Line, #=, 15), [[A,B,C],[D,E,F],[G,H,I],[A,D,G],[B,E,H],[C,F,I],[A,E,I],[C,E,G]]),
    label(Cells).

:- begin_tests(sudoku).

test(solves, all(First == [[5,3,4,6,7,8,9,1,2]])) :-
    grid(["53..7....", "6..195...", ".98....6.", "8...6...3", "4..8.3..1", "7...2...6", ".6....28.",
          "...419..5", "....8..79"], Rows),
    sudoku(Rows),
    Rows = [First|_].
test(magic, N == 8) :- aggregate_all(count, magic(_), N).

:- end_tests(sudoku).
