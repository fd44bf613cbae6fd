/* The names that older programs and books use, each in terms of today's predicates.

   ?- concat(ab, cd, Atom), write_to_codes(1+2, Codes).
   Atom = abcd, Codes = `1+2`.
*/
:- module(older,
          [ concat/3, string_to_list/2, substring/4, write_ln/1, displayq/1, proper_list/1,
            hash_term/2, atom_to_chars/2, number_to_chars/2, write_to_chars/2, write_to_codes/2,
            write_term_to_codes/3, format_to_chars/3, with_output_to_chars/2, open_chars_stream/2,
            read_term_from_codes/3, atom_to_chars/3, number_to_chars/3, write_to_chars/3, write_to_codes/3,
            format_to_chars/4, format_to_codes/4, with_output_to_chars/3, with_output_to_codes/3,
            merge/3, 'C'/3, free_variables/2, read_clause/1, read_clause/2, feature/2, set_feature/2,
            displayq/2, setup_and_call_cleanup/3, setup_and_call_cleanup/4, unknown/2,
            oset_is/1, oset_addel/3, oset_delel/3, oset_diff/3, oset_int/3, oset_union/3, oset_dint/2,
            oset_dunion/2, oset_power/2
          ]).

:- meta_predicate
    with_output_to_chars(0, ?), with_output_to_chars(0, ?, ?), with_output_to_codes(0, ?, ?),
    setup_and_call_cleanup(0, 0, 0), setup_and_call_cleanup(0, 0, ?, 0).

concat(Front, Back, Whole) :- atom_concat(Front, Back, Whole).
string_to_list(String, Codes) :- string_codes(String, Codes).
substring(String, Start, Length, Part) :- Before is Start-1, sub_string(String, Before, Length, _, Part).
write_ln(Term) :- writeln(Term).
displayq(Term) :- display(Term).
proper_list(Term) :- is_list(Term).
hash_term(Term, Hash) :- term_hash(Term, Hash).
displayq(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).
free_variables(Term, Variables) :- term_variables(Term, Variables).
read_clause(Term) :- read(Term).
read_clause(Stream, Term) :- read(Stream, Term).
feature(Flag, Value) :- current_prolog_flag(Flag, Value).
set_feature(Flag, Value) :- set_prolog_flag(Flag, Value).
setup_and_call_cleanup(Setup, Goal, Cleanup) :- setup_call_cleanup(Setup, Goal, Cleanup).
setup_and_call_cleanup(Setup, Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup).
'C'([Item|Rest], Item, Rest).

% The flag's `error` is called `trace` here.
unknown(Old, New) :-
    current_prolog_flag(unknown, Was),
    (   Was == error -> Old = trace ; Old = Was ),
    (   New == trace -> set_prolog_flag(unknown, error) ; set_prolog_flag(unknown, New) ).

% Of two equal items, that of the first list comes first, and both stay.
merge(Left, Right, Merged) :-
    (   Left = [] -> Merged = Right
    ;   Right = [] -> Merged = Left
    ;   Left = [A|As], Right = [B|Bs],
        (   B @< A -> Merged = [B|Rest], merge(Left, Bs, Rest) ; Merged = [A|Rest], merge(As, Right, Rest) )
    ).

oset_is(Set) :- is_ordset(Set).
oset_addel(Set, Item, With) :- ord_add_element(Set, Item, With).
oset_delel(Set, Item, Without) :- ord_del_element(Set, Item, Without).
oset_diff(Set, Others, Rest) :- ord_subtract(Set, Others, Rest).
oset_int(A, B, Common) :- ord_intersect(A, B, Common).
oset_union(A, B, All) :- ord_union(A, B, All).
oset_dint(Sets, Common) :- ord_intersection(Sets, Common).
oset_dunion(Sets, All) :- ord_union(Sets, All).
oset_power(Set, Subsets) :- reverse(Set, Back), foldl(also_with, Back, [[]], Unsorted), sort(Unsorted, Subsets).

also_with(Item, Without, Subsets) :- foldl(add_with(Item), Without, Without, Subsets).
add_with(Item, Subset, Subsets, [[Item|Subset]|Subsets]).

% In these names "chars" means codes.
atom_to_chars(Atom, Codes) :- atom_codes(Atom, Codes).
number_to_chars(Number, Codes) :- number_codes(Number, Codes).
write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).
format_to_chars(Template, Arguments, Codes) :- format(codes(Codes), Template, Arguments).
with_output_to_chars(Goal, Codes) :- with_output_to(codes(Codes), Goal).
open_chars_stream(Codes, Stream) :- open_string(Codes, Stream).
atom_to_chars(Atom, Codes, Tail) :- format(codes(Codes, Tail), '~a', [Atom]).
number_to_chars(Number, Codes, Tail) :- must_be(number, Number), write_to_codes(Number, Codes, Tail).
write_to_chars(Term, Codes, Tail) :- write_to_codes(Term, Codes, Tail).
format_to_chars(Template, Arguments, Codes, Tail) :- format_to_codes(Template, Arguments, Codes, Tail).
with_output_to_chars(Goal, Codes, Tail) :- with_output_to_codes(Goal, Codes, Tail).

write_to_codes(Term, Codes) :- format(codes(Codes), '~w', [Term]).
write_term_to_codes(Term, Codes, Options) :- format(codes(Codes), '~W', [Term, Options]).
read_term_from_codes(Codes, Term, Options) :- read_term_from_atom(Codes, Term, Options).
write_to_codes(Term, Codes, Tail) :- format(codes(Codes, Tail), '~w', [Term]).
format_to_codes(Template, Arguments, Codes, Tail) :- format(codes(Codes, Tail), Template, Arguments).
with_output_to_codes(Goal, Codes, Tail) :- with_output_to(codes(Codes, Tail), Goal).
