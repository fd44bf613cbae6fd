% Answers sums that are asked in words, and runs a small stack language.
:- set_prolog_flag(double_quotes, codes).
:- use_module(library(dcg/basics)).

answer(Question, Value) :- atom_codes(Question, Codes), once(phrase(question(Sum), Codes)), Value is Sum.

question(Sum) --> "What is ", integer(First), operations(First, Sum), "?".

operations(Left, Sum) --> white, operator(Op), whites, integer(N), { Next =.. [Op, Left, N] }, operations(Next, Sum).
operations(Sum, Sum) --> [].

operator(+) --> "plus".
operator(-) --> "minus".
operator(*) --> "multiplied by".
operator(/) --> "divided by".
operator(**) --> "to the power of".

forth(Source, Stack) :-
    downcase_atom(Source, Lower),
    atomic_list_concat(Words, ' ', Lower),
    run(Words, [], [], Reversed),
    reverse(Reversed, Stack).

run([], _, Stack, Stack).
run([:, Name|Words], Known, S0, S) :- !, once(append(Body, [;|Rest], Words)), run(Rest, [Name-Body|Known], S0, S).
run([Word|Words], Known, S0, S) :-
    (   append(_, [Word-Body|Earlier], Known) -> run(Body, Earlier, S0, S1)
    ;   atom_number(Word, N) -> S1 = [N|S0]
    ;   primitive(Word, S0, S1) -> true
    ;   throw(forth_error(Word))
    ),
    run(Words, Known, S1, S).

primitive(dup, [X|S], [X,X|S]).
primitive(swap, [X,Y|S], [Y,X|S]).
primitive(Op, [Y,X|S], [Z|S]) :- memberchk(Op, [+, -, *, //]), Term =.. [Op, X, Y], Z is Term.

:- begin_tests(questions).

test(left_to_right, V == -8) :- answer('What is -3 plus 7 multiplied by -2?', V).
test(exact, V == 2) :- answer('What is 4 divided by 2?', V).
test(inexact, V =:= 3.5) :- answer('What is 7 divided by 2?', V).
test(power, V == 32) :- answer('What is 2 to the power of 5?', V).
test(by_zero, error(evaluation_error(zero_divisor))) :- answer('What is 1 divided by 0?', _).
test(nonsense, fail) :- answer('Who is there?', _).
test(definition, S == [1, 9]) :- forth(': Square dup * ; 3 SQUARE 1 swap', S).
test(underflow, throws(forth_error(+))) :- forth('1 +', _).

:- end_tests(questions).
