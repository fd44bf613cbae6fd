% Grammar rules for white space, numbers and stretches of text, over lists of character codes.
% Each takes the longest match and commits to it, except string//1, which takes the shortest first.
% With its argument bound, a rule for a number writes that number.
%
%     ?- phrase((integer(X), blanks, string(Rest)), `12 ab`).
%     X = 12, Rest = [97,98].

:- module(dcg_basics,
          [ string//1, string_without//2, remainder//1, eos//0, eol//0, white//0, whites//0, blank//0,
            blanks//0, blanks_to_nl//0, nonblank//1, nonblanks//1, alpha_to_lower//1, digit//1,
            digits//1, integer//1, float//1, number//1, xdigit//1, xdigits//1, xinteger//1, atom//1,
            prolog_var_name//1
          ]).

string([]) --> [].
string([C|Cs]) --> [C], string(Cs).

string_without(Stops, Codes) -->
    { string(Stops) -> string_codes(Stops, StopCodes) ; StopCodes = Stops },
    until(StopCodes, Codes).

until(Stops, [C|Cs]) --> [C], { \+ memberchk(C, Stops) }, !, until(Stops, Cs).
until(_, []) --> [].

remainder(Rest, Rest, []).

eos([], []).

eol --> "\n", !.
eol --> "\r\n", !.
eol --> eos.

% ASCII, which is nearly all the input there is, is classed without the tables.
ascii(C) :- integer(C), C < 128.

white --> [C], { ascii(C) -> ( C =:= 32 -> true ; C =:= 9 ) ; nonvar(C), rarely(code_type(C, white)) }.

whites --> white, !, whites.
whites --> [].

blank -->
    [C],
    { ascii(C) -> ( C =:= 32 -> true ; C >= 9, C =< 13 ) ; nonvar(C), rarely(code_type(C, space)) }.

blanks --> blank, !, blanks.
blanks --> [].

blanks_to_nl --> "\n", !.
blanks_to_nl --> blank, !, blanks_to_nl.
blanks_to_nl --> eos.

nonblank(C) --> [C], { ascii(C) -> C > 32, C < 127 ; rarely(code_type(C, graph)) }.

nonblanks([C|Cs]) --> nonblank(C), !, nonblanks(Cs).
nonblanks([]) --> [].

alpha_to_lower(Lower) -->
    [C],
    {   nonvar(C)
    ->  code_type(C, alpha), \+ code_type(C, digit),
        ( code_type(C, upper(Found)) -> Lower = Found ; Lower = C )
    ;   C = Lower
    }.

digit(C) --> [C], { ascii(C) -> C >= 0'0, C =< 0'9 ; rarely(code_type(C, digit)) }.

digits([C|Cs]) --> digit(C), !, digits(Cs).
digits([]) --> [].

integer(Integer) --> { nonvar(Integer) }, !, { Value is Integer, must_be(integer, Value) }, atom(Value).
integer(Integer) --> whole(Codes, []), { number_codes(Integer, Codes) }.

float(Float) --> { nonvar(Float) }, !, { must_be(float, Float) }, atom(Float).
float(Float) --> number(Float), { float(Float) }.

number(Number) --> { nonvar(Number) }, !, { must_be(number, Number) }, atom(Number).
number(Number) -->
    whole(Codes, Fraction),
    ( ".", some_digits(Digits, Exponent) -> { Fraction = [0'.|Digits] } ; { Fraction = Exponent } ),
    ( ( "e" ; "E" ) -> whole(Power, []), { Exponent = [0'e|Power] } ; { Exponent = [] } ),
    { number_codes(Number, Codes) }.

whole(Codes, Tail) -->
    ( "-" -> { Codes = [0'-|Digits] } ; "+" -> { Codes = Digits } ; { Codes = Digits } ),
    some_digits(Digits, Tail).

some_digits([C|Codes], Tail) --> digit(C), digits(Cs), { append(Cs, Tail, Codes) }.

xdigit(Weight) --> [C], { code_type(C, xdigit(Weight)) }.

xdigits([Weight|Weights]) --> xdigit(Weight), !, xdigits(Weights).
xdigits([]) --> [].

xinteger(Integer) --> { nonvar(Integer) }, !, { format(atom(Hex), '~16r', [Integer]) }, atom(Hex).
xinteger(Integer) -->
    ( "-" -> { Sign = -1 } ; "+" -> { Sign = 1 } ; { Sign = 1 } ),
    xdigit(First),
    xdigits(Weights),
    { foldl(hex_place, Weights, First, Size), Integer is Sign * Size }.

hex_place(Weight, Before, Value) :- Value is Before * 16 + Weight.

atom(Term, Codes, Tail) :-
    must_be(ground, Term),
    format(codes(Written), '~w', [Term]),
    append(Written, Tail, Codes).

prolog_var_name(Name) -->
    [C],
    { C == 0'_ -> true ; once(code_type(C, upper)) },
    name_rest(Cs),
    { atom_codes(Name, [C|Cs]) }.

name_rest([C|Cs]) --> [C], { code_type(C, csym) }, !, name_rest(Cs).
name_rest([]) --> [].
