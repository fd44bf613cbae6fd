% Numbers in English, in Roman numerals and in other bases.
small([zero, one, two, three, four, five, six, seven, eight, nine, ten, eleven, twelve, thirteen,
       fourteen, fifteen, sixteen, seventeen, eighteen, nineteen]).
tens([twenty, thirty, forty, fifty, sixty, seventy, eighty, ninety]).
scale(1_000_000_000, billion).
scale(1_000_000, million).
scale(1000, thousand).
scale(100, hundred).

say(N, Text) :- must_be(nonneg, N), phrase(words(N), Words), atomic_list_concat(Words, ' ', Text).

words(N) --> { small(Names), nth0(N, Names, Word) }, !, [Word].
words(N) -->
    { N < 100, !, divmod(N, 10, T, U), tens(Tens), I is T - 1, nth1(I, Tens, Ten) },
    ( { U =:= 0 } -> [Ten] ; { say(U, Unit), format(atom(Word), '~a-~a', [Ten, Unit]) }, [Word] ).
words(N) -->
    { scale(Size, Name), N >= Size, !, divmod(N, Size, High, Low) },
    words(High), [Name], ( { Low > 0 } -> words(Low) ; [] ).

roman(0, "") :- !.
roman(N, Roman) :-
    member(Value-Sign, [1000-"M", 900-"CM", 500-"D", 400-"CD", 100-"C", 90-"XC", 50-"L", 40-"XL",
                        10-"X", 9-"IX", 5-"V", 4-"IV", 1-"I"]),
    N >= Value, !,
    plus(Value, Left, N),
    roman(Left, Rest),
    string_concat(Sign, Rest, Roman).

rebase(From, Digits, To, Result) :-
    foldl({From}/[D, A, B]>>(D < From, B is A * From + D), Digits, 0, N),
    format(atom(Atom), "~*r", [To, N]),
    atom_chars(Atom, Chars),
    maplist([C, W]>>char_type(C, xdigit(W)), Chars, Result).

:- begin_tests(number_words).

test(say, [forall(member(N-E, [0-zero, 20-twenty, 42-'forty-two', 1002-'one thousand two'])), T == E]) :- say(N, T).
test(large, T == 'seven billion one hundred fifteen') :- say(7_000_000_115, T).
test(negative, error(type_error(_, -1))) :- say(-1, _).
test(roman, R == "MCMXCIV") :- roman(1994, R).
test(rebase, R == [2,10]) :- rebase(3, [1,1,2,0], 16, R).
test(bad_digit, fail) :- rebase(2, [1,2], 10, _).

:- end_tests(number_words).
