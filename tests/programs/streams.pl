% Reads records and terms from text, as a program would from a file.
lines(Text, Lines) :- setup_call_cleanup(open_string(Text, In), read_lines(In, Lines), close(In)).

read_lines(In, Lines) :-
    read_line_to_string(In, Line),
    ( Line == end_of_file -> Lines = [] ; Lines = [Line|Rest], read_lines(In, Rest) ).

record(Line, Record) :-
    split_string(Line, ",", " ", Fields),
    maplist([Field, Value]>>( number_string(Value, Field) -> true ; atom_string(Value, Field) ), Fields, Values),
    compound_name_arguments(Record, row, Values).

terms(Text, Terms) :-
    open_string(Text, In),
    findall(T, ( repeat, read(In, T), ( T == end_of_file -> !, fail ; true ) ), Terms),
    close(In).

evaluate(Text, Values, Result) :-
    term_string(Expression, Text, [variable_names(Names)]),
    subset(Names, Values),
    Result is Expression.

:- begin_tests(streams).

test(records, Rs == [row(ann, 3, 1.5), row('B C', -2, x)]) :- lines("ann, 3, 1.5\r\nB C,-2,x", Ls), maplist(record, Ls, Rs).
test(terms, Ts =@= [a, (p(X) :- q(X, "s"))]) :- terms("a. % first\np(Y) :- q(Y, \"s\").", Ts).
test(formula, R == 7) :- evaluate("X * 2 + Y", ['Y' = 1, 'X' = 3], R).
test(broken, error(syntax_error(_))) :- terms("p(.", _).

:- end_tests(streams).
