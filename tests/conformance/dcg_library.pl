% library(dcg/basics) and library(dcg/high_order).

:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

letter(C) --> [C], { member(C, [a,b]) }.
item(X) --> [X].

?- phrase(string(S), `ab`, R).
?- phrase((string(_S), ",", remainder(_R)), `a,b,c`), atom_codes(S, _S), atom_codes(R, _R).
?- phrase(string_without(`,`, S), `ab,c`, R).
?- phrase(string_without(",;", S), `ab;c`, R).
?- phrase(eos, []).
?- phrase(eos, `a`, R).
?- phrase(eol, `\r\na`, R).
?- phrase(eol, ``).
?- phrase(white, `\n`).
?- phrase(whites, ` \t\na`, R).
?- phrase(blank, ` a`, R).
?- phrase(blank, L).
?- phrase(blanks, ` \t\na`, R).
?- phrase(blanks, L).
?- phrase(blanks, [' ',a], R).
?- phrase(blanks_to_nl, `  \n a`, R).
?- phrase(blanks_to_nl, ` a`, R).
?- phrase(nonblank(C), `a`).
?- phrase(nonblanks(Cs), `ab c`, R).
?- phrase(alpha_to_lower(C), `Q`).
?- phrase(alpha_to_lower(C), `q`).
?- phrase(alpha_to_lower(C), `1`).
?- phrase(alpha_to_lower(C), `-`).
?- phrase(alpha_to_lower(0'q), L).
?- phrase(digit(D), `7`).
?- phrase(digit(D), `a`).
?- phrase(digit(D), ['7']).
?- phrase(digits(Ds), `12a`, R).
?- phrase(digits(Ds), `a`, R).
?- phrase(digits([A,B]), `123`, R).
?- phrase(integer(N), `123a`, R).
?- phrase(integer(N), `-12`).
?- phrase(integer(N), `+12`).
?- phrase(integer(N), `- 12`).
?- phrase(integer(N), `007`).
?- phrase(integer(N), ['1','2']).
?- phrase(integer(N), `123456789012345678901234567890`).
?- phrase(integer(-12), L).
?- phrase(integer(a), `1`).
?- phrase(float(F), `1.5`).
?- phrase(float(F), `3`).
?- phrase(float(2.5), L).
?- phrase(number(N), `-1.5e3x`, R).
?- phrase(number(N), `12.`, R).
?- phrase(number(N), `1E2`).
?- phrase(number(N), `1e`, R).
?- phrase(number(N), `.5`).
?- phrase(number(7), L).
?- phrase(xdigit(W), `f`).
?- phrase(xdigits(Ws), `aF9g`, R).
?- phrase(xinteger(N), `ff`).
?- phrase(xinteger(255), L).
?- phrase(atom(hello), L).
?- phrase(atom(A), `hello`).
?- phrase(prolog_var_name(N), `Ab_1 x`, R).
?- phrase(prolog_var_name(N), `ab`, R).

?- phrase(sequence(letter, L), [a,b,c], R).
?- phrase(sequence(item, [1,2]), L).
?- phrase(sequence(integer, `,`, L), `1,2,3`).
?- phrase(sequence(integer, ",", L), `1,2;`, R).
?- phrase(sequence(integer, ",", L), `1;`, R).
?- phrase(sequence(integer, ",", L), `1,2,`, R).
?- phrase(sequence(integer, ",", L), ``).
?- phrase(sequence(integer, (",", blanks), L), `1, 2`).
?- phrase(sequence(item, [-], [1,2,3]), L).
?- phrase(sequence(item, [-], []), L).
?- phrase(sequence(string, ",", L), `a,b`).
?- phrase(sequence("[", integer, ",", "]", L), `[1,2]`).
?- phrase(sequence("[", integer, ",", "]", L), `[]`).
?- phrase(sequence("[", integer, ",", "]", [1,2]), L).
?- phrase(optional(letter(X), {X = none}), [a], R).
?- phrase(optional(letter(X), {X = none}), [c], R).
?- phrase(foreach(member(X, [1,2]), item(X)), L).
?- phrase(foreach(member(X, [1,2]), item(X), [-]), L).
?- phrase(xinteger(X), `-ff`), phrase(xinteger(Y), `+ff`).
