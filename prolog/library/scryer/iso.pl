/* The built-in predicates whose Scryer forms are stricter than SWI-Prolog's, or order terms
   otherwise, with library(si), library(error), library(arithmetic) and the blackboard.

   ?- catch(atom_length(12, _), error(Formal, _), true).
   Formal = type_error(atom, 12).

   Apart from catch/3, none of these takes a goal or a stream, so Scryer's own can answer.
*/
:- module(scryer_iso,
          [ atom_length/2, atom_chars/2, atom_codes/2, atom_concat/3, sub_atom/5, char_code/2,
            number_chars/2, number_codes/2, callable/1, functor/3, arg/3, (=..)/2,
            compare/3, (@<)/2, (@>)/2, (@=<)/2, (@>=)/2, sort/2, keysort/2,
            atom_si/1, integer_si/1, atomic_si/1, list_si/1, character_si/1, term_si/1, chars_si/1,
            dif_si/2, must_be/2, can_be/2, instantiation_error/0, domain_error/3, type_error/3,
            expmod/4, lcm/3, lsb/2, msb/2, popcount/2, bb_put/2, bb_b_put/2, bb_get/2,
            partial_string/1, partial_string/3, partial_string_tail/2, random_integer/3, catch/3
          ]).

:- meta_predicate catch(0, ?, 0).

catch(Goal, Catcher, Recovery) :- scryer:guarded(scryer, Goal, Catcher, Recovery).

atom_length(Atom, Length) :- scryer:atom_length(Atom, Length).
atom_chars(Atom, Chars) :-
    (   atom(Atom), var(Chars)
    ->  scryer:atom_chars(Atom, Packed), scryer:unpacked(Packed, [], Chars)
    ;   scryer:atom_chars(Atom, Chars)
    ).
atom_codes(Atom, Codes) :- scryer:atom_codes(Atom, Codes).
atom_concat(Front, Back, Whole) :- scryer:atom_concat(Front, Back, Whole).
sub_atom(Atom, Before, Length, After, Sub) :- scryer:sub_atom(Atom, Before, Length, After, Sub).
char_code(Char, Code) :- scryer:char_code(Char, Code).
number_chars(Number, Chars) :-
    (   var(Chars)
    ->  scryer:number_chars(Number, Packed), scryer:unpacked(Packed, [], Chars)
    ;   scryer:number_chars(Number, Chars)
    ).
number_codes(Number, Codes) :- scryer:number_codes(Number, Codes).

callable(Term) :- scryer:callable(Term).
functor(Term, Name, Arity) :- scryer:functor(Term, Name, Arity).
arg(N, Term, Argument) :- scryer:arg(N, Term, Argument).
Term =.. List :- scryer:(Term =.. List).

compare(Order, A, B) :- scryer:compare(Order, A, B).
A @< B :- scryer:(A @< B).
A @> B :- scryer:(A @> B).
A @=< B :- scryer:(A @=< B).
A @>= B :- scryer:(A @>= B).
sort(List, Sorted) :- must_be(list, List), append(List, [], Cells), scryer:sort(Cells, Sorted).
keysort(Pairs, Sorted) :- scryer:keysort(Pairs, Sorted).

atom_si(Term) :- scryer(si):atom_si(Term).
integer_si(Term) :- scryer(si):integer_si(Term).
atomic_si(Term) :- scryer(si):atomic_si(Term).
list_si(Term) :- scryer(si):list_si(Term).
character_si(Term) :- scryer(si):character_si(Term).
term_si(Term) :- scryer(si):term_si(Term).
chars_si(Term) :- scryer(si):chars_si(Term).
dif_si(A, B) :- scryer(si):dif_si(A, B).

must_be(Type, Term) :- scryer(error):must_be(Type, Term).
can_be(Type, Term) :- scryer(error):can_be(Type, Term).
instantiation_error :- throw(error(instantiation_error, [])).
domain_error(Domain, Term, Context) :- throw(error(domain_error(Domain, Term), Context)).
type_error(Type, Term, Context) :- throw(error(type_error(Type, Term), Context)).

expmod(Base, Exponent, Modulus, Power) :- '$evaluate'(powm(Base, Exponent, Modulus), Found), Power = Found.
lcm(A, B, Multiple) :- '$evaluate'(lcm(A, B), Found), Multiple = Found.
lsb(Integer, Bit) :- '$evaluate'(lsb(Integer), Found), Bit = Found.
msb(Integer, Bit) :- '$evaluate'(msb(Integer), Found), Bit = Found.
popcount(Integer, Count) :- '$evaluate'(popcount(Integer), Found), Count = Found.

bb_put(Key, Value) :- nb_setval(Key, Value).
bb_b_put(Key, Value) :- b_setval(Key, Value).
bb_get(Key, Value) :- must_be(atom, Key), nb_current(Key, Value), !.

partial_string(Chars) :- scryer(iso_ext):partial_string(Chars).
partial_string(Chars, List, Tail) :- append(Chars, Tail, List).
partial_string_tail(Chars, Tail) :- scryer:'$skip_max_list'(_, _, Chars, Found), Tail = Found.

random_integer(Low, High, Integer) :- must_be(integer, High), scryer:(Last is High-1), random_between(Low, Last, Integer).
