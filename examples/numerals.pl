% Roman numerals, with one mistake.   Try:  numerals(12, Numerals).
numerals(N, Numerals) :- numlist(1, N, Numbers), maplist(roman, Numbers, Numerals).

roman(N, Letters) :-
    Tens is N // 10, Units is N mod 10,
    digit(Tens, x, l, c, Front), digit(Units, i, v, x, Back),
    append(Front, Back, Letters).

digit(0, _, _, _, []).
digit(N, One, Five, Ten, [One|Rest]) :- between(1, 3, N), M is N - 1, digit(M, One, Five, Ten, Rest).
digit(4, One, Five, _, [One,Five]).
digit(N, One, Five, Ten, [Five|Rest]) :- between(5, 8, N), M is N - 5, digit(M, One, Five, Ten, Rest).
digit(9, One, _, Ten, [Ten,One]).
