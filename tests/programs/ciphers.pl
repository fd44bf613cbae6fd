% Classical ciphers on strings.
rotate(Plain, Shift, Cipher) :-
    string_codes(Plain, Codes),
    maplist(shifted(Shift), Codes, Shifted),
    string_codes(Cipher, Shifted).

shifted(Shift, Code, New) :-
    (   code_type(Code, upper) -> New is (Code - 0'A + Shift) mod 26 + 0'A
    ;   code_type(Code, lower) -> New is (Code - 0'a + Shift) mod 26 + 0'a
    ;   New = Code
    ).

atbash(Plain, Cipher) :-
    string_lower(Plain, Lower),
    string_chars(Lower, Chars),
    convlist(mirrored, Chars, Mirrored),
    chunks(Mirrored, 5, Chunks),
    maplist([Cs, S]>>string_chars(S, Cs), Chunks, Groups),
    atomic_list_concat(Groups, ' ', Atom),
    atom_string(Atom, Cipher).

mirrored(C, C) :- char_type(C, digit(_)), !.
mirrored(C, M) :- char_type(C, lower), char_code(C, X), Y is 0'a + 0'z - X, char_code(M, Y).

chunks([], _, []) :- !.
chunks(List, N, [Chunk|Chunks]) :- length(Chunk, N), append(Chunk, Rest, List), !, chunks(Rest, N, Chunks).
chunks(List, _, [List]).

rail_order(Length, Rails, Order) :-
    Period is 2 * (Rails - 1),
    findall(Rail-I, ( between(1, Length, I), P is (I - 1) mod Period, Rail is min(P, Period - P) ), Pairs),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Order).

rail_fence(Plain, Rails, Cipher) :-
    ( string(Plain) -> string_chars(Plain, Ps), same_length(Ps, Cs) ; string_chars(Cipher, Cs), same_length(Cs, Ps) ),
    length(Ps, Length),
    rail_order(Length, Rails, Order),
    maplist({Ps}/[I, C]>>nth1(I, Ps, C), Order, Cs),
    string_chars(Plain, Ps),
    string_chars(Cipher, Cs).

:- begin_tests(ciphers).

test(rot13, C == "Uryyb, Jbeyq!") :- rotate("Hello, World!", 13, C).
test(round_trip, forall(between(0, 26, K))) :- rotate("Zebra 9", K, C), J is -K, rotate(C, J, "Zebra 9").
test(atbash, C == "gvhgr mt123") :- atbash("Testing, 1 2 3.", C).
test(rails, C == "aebdfc") :- rail_fence("abcdef", 3, C).
test(rails_back, P == "abcdef") :- rail_fence(P, 3, "aebdfc").

:- end_tests(ciphers).
