% Correct programs with large results. Each query is a predicate that nothing else calls.

% A countdown, by way of naive reverse.
countdown(N, Down) :- count_up(1, N, Up), reverse_slowly(Up, Down).

count_up(N, N, [N]).
count_up(I, N, [I|Rest]) :- I < N, J is I + 1, count_up(J, N, Rest).

reverse_slowly([], []).
reverse_slowly([X|Xs], Reversed) :- reverse_slowly(Xs, Rest), join(Rest, [X], Reversed).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).

% Numbers in Roman numerals, through maplist.
numerals(N, Numerals) :- numlist(1, N, Numbers), maplist(roman, Numbers, Numerals).

roman(N, Letters) :-
    Tens is N // 10, Units is N mod 10,
    digit(Tens, x, l, c, Front), digit(Units, i, v, x, Back),
    join(Front, Back, Letters).

digit(0, _, _, _, []).
digit(N, One, Five, Ten, [One|Rest]) :- between(1, 3, N), M is N - 1, digit(M, One, Five, Ten, Rest).
digit(4, One, Five, _, [One,Five]).
digit(N, One, Five, Ten, [Five|Rest]) :- between(5, 8, N), M is N - 5, digit(M, One, Five, Ten, Rest).
digit(9, One, _, Ten, [One,Ten]).

% Wages for 1 to N hours, without the weeks that pay too little to report.
payroll(N, Slips) :- count_up(1, N, Weeks), slips(Weeks, All), reported(All, Slips).

slips([], []).
slips([Hours|Weeks], [slip(Hours, Net)|Slips]) :-
    gross(Hours, Gross), tax(Gross, Tax), Net is Gross - Tax,
    slips(Weeks, Slips).

gross(Hours, Pay) :- Hours =< 40, Pay is Hours * 10.
gross(Hours, Pay) :- Hours > 40, Pay is 400 + (Hours - 40) * 15.

tax(Gross, 0) :- Gross < 200.
tax(Gross, Tax) :- Gross >= 200, Tax is (Gross - 200) // 5.

reported([], []).
reported([slip(Hours, Net)|Slips], Reported) :-
    ( Net >= 50 -> Reported = [slip(Hours, Net)|Rest] ; Reported = Rest ),
    reported(Slips, Rest).

% The days of a year, from its first.
diary(N, Days) :- days_from(N, date(1, jan), Days).

days_from(0, _, []).
days_from(N, Day, [Day|Days]) :- N > 0, M is N - 1, tomorrow(Day, Next), days_from(M, Next, Days).

tomorrow(date(Day, Month), date(Next, Month)) :- month(Month, Last, _), Day < Last, Next is Day + 1.
tomorrow(date(Last, Month), date(1, Next)) :- month(Month, Last, Next).

month(jan, 31, feb).
month(feb, 28, mar).
month(mar, 31, apr).
month(apr, 30, may).

% A table of words and their plurals, sorted by the library.
plurals(Table) :-
    pluralise([cat, dog, fox, hen, pony, owl, bee, ant, finch, cow, pig, eel, fly, rat, yak, elk], Pairs),
    msort(Pairs, Table).

pluralise([], []).
pluralise([Word|Words], [Word-Plural|Pairs]) :-
    atom_chars(Word, Letters), inflect(Letters, Plural), pluralise(Words, Pairs).

inflect([x], [x,e,s]) :- !.
inflect([c,h], [c,h,e,s]) :- !.
inflect([y], [i,e,s]) :- !.
inflect([], [s]).
inflect([Letter|Letters], [Letter|Plural]) :- inflect(Letters, Plural).
