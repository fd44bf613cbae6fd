% Sums of words, in which each letter stands for a digit of its own.
:- use_module(library(clpfd)).

solve(Puzzle, Solution) :-
    split_string(Puzzle, "+=", " ", Parts0),
    exclude(==(""), Parts0, Parts),
    maplist(string_chars, Parts, Words),
    flatten(Words, All),
    sort(All, Letters),
    pairs_keys_values(Solution, Letters, Digits),
    Digits ins 0..9,
    all_different(Digits),
    maplist(word_value(Solution), Words, Values),
    once(append(Terms, [Total], Values)),
    foldl([T, S, S + T]>>true, Terms, 0, Sum),
    Sum #= Total,
    label(Digits).

word_value(Solution, [First|Rest], Value) :-
    memberchk(First-Lead, Solution),
    Lead #\= 0,
    foldl(place(Solution), Rest, Lead, Value).

place(Solution, Letter, Before, Before * 10 + Digit) :- memberchk(Letter-Digit, Solution).

:- begin_tests(alphametics).

test(short, all(S == [['B'-9,'I'-1,'L'-0]])) :- solve("I + BB == ILL", S).
test(money, [nondet, Ds == [7,5,1,6,0,8,9,2]]) :- solve("SEND + MORE == MONEY", S), pairs_values(S, Ds).
test(none, fail) :- solve("A == B", _).

:- end_tests(alphametics).
