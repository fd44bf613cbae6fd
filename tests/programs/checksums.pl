% Luhn numbers, ISBNs and telephone numbers.
:- use_module(library(dcg/basics)).

luhn(Text) :-
    string_chars(Text, Chars0),
    delete(Chars0, ' ', Chars),
    Chars = [_,_|_],
    maplist(atom_number, Chars, Digits),
    reverse(Digits, Backwards),
    foldl(luhn_step, Backwards, 1-0, _-Sum),
    Sum mod 10 =:= 0.

luhn_step(Digit, Factor-Sum0, Next-Sum) :-
    Product is Digit * Factor,
    divmod(Product, 10, Tens, Units),
    Sum is Sum0 + Tens + Units,
    Next is 3 - Factor.

isbn(Text) :-
    string_codes(Text, Codes),
    phrase(weighted(10, Sum), Codes),
    Sum mod 11 =:= 0, !.

weighted(0, 0) --> eos.
weighted(1, 10) --> "X".
weighted(W, Sum) --> "-", weighted(W, Sum).
weighted(W, Sum) --> digit(D), { succ(V, W) }, weighted(V, Rest), { Sum is Rest + W * (D - 0'0) }.

phone(Text, Clean) :-
    string_codes(Text, Codes),
    include([C]>>code_type(C, digit), Codes, Digits0),
    ( Digits0 = [0'1|Digits], length(Digits, 10) -> true ; Digits = Digits0 ),
    (   Digits = [A,_,_,E,_,_,_,_,_,_], A >= 0'2, E >= 0'2
    ->  format(string(Clean), "~s", [Digits])
    ;   domain_error(phone_number, Text)
    ).

:- begin_tests(checksums).

test(luhn) :- luhn("055 444 285").
test(luhn_wrong, fail) :- luhn("055 444 286").
test(luhn_letters, fail) :- luhn("05a").
test(isbn) :- isbn("3-598-21507-X").
test(isbn_short, fail) :- isbn("3-598-21507").
test(phone, P == "2234567890") :- phone("+1 (223) 456-7890", P).
test(bad_phone, error(domain_error(phone_number, _))) :- phone("123", _).

:- end_tests(checksums).
