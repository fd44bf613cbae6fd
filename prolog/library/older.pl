/* The names that older programs and books use, each in terms of today's predicates.

   ?- concat(ab, cd, Atom), write_to_codes(1+2, Codes).
   Atom = abcd, Codes = `1+2`.
*/
:- module(older,
          [ concat/3, string_to_list/2, substring/4, write_ln/1, displayq/1, proper_list/1,
            hash_term/2, atom_to_chars/2, number_to_chars/2, write_to_chars/2, write_to_codes/2,
            write_term_to_codes/3, format_to_chars/3, with_output_to_chars/2, open_chars_stream/2,
            read_term_from_codes/3
          ]).

:- meta_predicate with_output_to_chars(0, ?).

concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).
string_to_list(String, Codes) :- string_codes(String, Codes).
substring(String, Start, Length, Part) :- Before is Start-1, sub_string(String, Before, Length, _, Part).
write_ln(Term) :- writeln(Term).
displayq(Term) :- display(Term).
proper_list(Term) :- is_list(Term).
hash_term(Term, Hash) :- term_hash(Term, Hash).

% In these names "chars" means codes.
atom_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
format_to_chars(Template, Arguments, Codes) :- format(codes(Codes), Template, Arguments).
with_output_to_chars(Goal, Codes) :- with_output_to(codes(Codes), Goal).
open_chars_stream(Codes, Stream) :- open_string(Codes, Stream).

write_to_codes(Term, Codes) :- format(codes(Codes), '~w', [Term]).
write_term_to_codes(Term, Codes, Options) :- format(codes(Codes), '~W', [Term, Options]).
read_term_from_codes(Codes, Term, Options) :- read_term_from_atom(Codes, Term, Options).
