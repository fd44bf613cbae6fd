% A tokeniser, a parser and an interpreter for a language with assignments and loops.
tokens(Ts) --> [C], { char_type(C, space) }, !, tokens(Ts).
tokens([N|Ts]) --> run(digit, Cs), !, { number_chars(N, Cs) }, tokens(Ts).
tokens([id(A)|Ts]) --> run(csym, Cs), !, { atom_chars(A, Cs) }, tokens(Ts).
tokens([:=|Ts]) --> [:, =], !, tokens(Ts).
tokens([C|Ts]) --> [C], !, tokens(Ts).
tokens([]) --> [].

run(Type, [C|Cs]) --> [C], { char_type(C, Type) }, ( run(Type, Cs) -> [] ; { Cs = [] } ).

block([S|Ss]) --> statement(S), !, block(Ss).
block([]) --> [].

statement(while(A < B, Body)) --> [id(while)], sum(A), [<], sum(B), ['{'], block(Body), ['}'].
statement(print(E)) --> [id(print)], sum(E), [;].
statement(set(X, E)) --> [id(X), :=], sum(E), [;].

sum(E) --> product(A), more(product, [+, -], A, E).
product(E) --> factor(A), more(factor, [*], A, E).

more(Part, Ops, A, E) --> [Op], { memberchk(Op, Ops) }, !, call(Part, B), { T =.. [Op, A, B] }, more(Part, Ops, T, E).
more(_, _, E, E) --> [].

factor(N) --> [N], { integer(N) }.
factor(id(X)) --> [id(X)].
factor(E) --> ['('], sum(E), [')'].

store(S), [S] --> [S].
store(S0, S), [S] --> [S0].

execute([]) --> [].
execute([S|Ss]) --> execute(S), execute(Ss).
execute(set(X, E)) --> value(E, V), store(S0, S), { put_assoc(X, S0, V, S) }.
execute(print(E)) --> value(E, V), { format("~D~n", [V]) }.
execute(while(A < B, Body)) --> value(A - B, D), ( { D < 0 } -> execute(Body), execute(while(A < B, Body)) ; [] ).

value(E, V) --> store(S), { mapsubterms(lookup(S), E, Ground), V is Ground }.

lookup(Store, id(X), V) :- ( get_assoc(X, Store, V) -> true ; existence_error(variable, X) ).

interpret(Source, Output) :-
    string_chars(Source, Chars),
    phrase(tokens(Tokens), Chars),
    phrase(block(Program), Tokens), !,
    empty_assoc(Store),
    with_output_to(string(Output), phrase(execute(Program), [Store], _)).

:- begin_tests(while_language).

test(precedence, O == "14\n20\n") :- interpret("print 2 + 3 * 4; print (2 + 3) * 4;", O).
test(factorial, O == "15,511,210,043,330,985,984,000,000\n") :-
    interpret("n := 0; f := 1; while n < 25 { n := n + 1; f := f * n; } print f;", O).
test(long_loop, O == "1,000\n") :- interpret("i := 0; while i < 1000 { i := i + 1; } print i;", O).
test(unset, error(existence_error(variable, y))) :- interpret("x := y;", _).

:- end_tests(while_language).
