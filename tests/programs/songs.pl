% Verses and shapes made of text.
bottles(0, "no more bottles") :- !.
bottles(1, "1 bottle") :- !.
bottles(N, Text) :- format(string(Text), "~d bottles", [N]).

capitalised(Text, Capital) :-
    sub_string(Text, 0, 1, After, First),
    sub_string(Text, 1, After, 0, Rest),
    string_upper(First, Upper),
    string_concat(Upper, Rest, Capital).

verse(N, Line) :- bottles(N, B), capitalised(B, C), atomics_to_string([C, " on the wall."], Line).

atomics_to_string(Parts, String) :- atomic_list_concat(Parts, Atom), atom_string(Atom, String).

fizz(N, Word) :-
    findall(W, ( member(D-W, [3-'Fizz', 5-'Buzz']), N mod D =:= 0 ), Ws),
    ( Ws == [] -> term_to_atom(N, Word) ; concat_atom(Ws, Word) ).

diamond(Letter, Rows) :-
    char_code(Letter, Top),
    numlist(0'A, Top, Up), reverse(Up, [_|Down]), append(Up, Down, Order),
    reverse(Up, Left), Up = [_|Right], append(Left, Right, Across),
    findall(Row, ( member(C, Order), maplist([A, X]>>( A == C -> X = A ; X = 0'\s ), Across, Codes),
                   string_codes(Row, Codes) ), Rows).

pig_latin(Word, Latin) :-
    once(( sub_atom(Word, Before, 1, _, Vowel), sub_atom(aeiou, _, 1, _, Vowel) )),
    sub_atom(Word, 0, Before, _, Front),
    atom_concat(Front, Back, Word),
    atomic_list_concat([Back, Front, ay], Latin).

reply(Said, Reply) :-
    normalize_space(string(Text), Said),
    (   Text == "" -> Reply = silence
    ;   string_upper(Text, Text), \+ string_lower(Text, Text) -> Reply = calm_down
    ;   string_length(Text, N), string_code(N, Text, 0'?) -> Reply = sure
    ;   Reply = whatever
    ).

:- begin_tests(songs).

test(verse, L == "No more bottles on the wall.") :- verse(0, L).
test(fizz, Ws == ['14', 'FizzBuzz', 'Fizz']) :- maplist(fizz, [14, 15, 18], Ws).
test(diamond, R == ["  A  ", " B B ", "C   C", " B B ", "  A  "]) :- diamond('C', R).
test(pig_latin, L == ingstray) :- pig_latin(string, L).
test(replies, Rs == [silence, calm_down, sure, whatever]) :- maplist(reply, [" \t", "GO 1!", "ok?  ", "1, 2"], Rs).

:- end_tests(songs).
