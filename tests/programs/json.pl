% A reader and a writer for JSON.
:- module(json_text, [json_read/2, json_write/2]).
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

json_read(Text, Value) :-
    string_codes(Text, Codes),
    ( phrase(value(Value), Codes) -> true ; syntax_error(not_json) ).

value(Value) --> blanks, bare(Value), blanks.

bare(null) --> "null".
bare(true) --> "true".
bare(false) --> "false".
bare(N) --> number(N).
bare(S) --> quoted(S).
bare(List) --> sequence("[", value, ",", "]", List).
bare(object(Pairs)) --> sequence("{", pair, ",", "}", Pairs).

pair(Key-Value) --> blanks, quoted(S), blanks, ":", value(Value), { atom_string(Key, S) }.

quoted(S) --> "\"", sequence(character, Codes), "\"", !, { string_codes(S, Codes) }.

character(0'\n) --> "\\n".
character(C) --> "\\u", xdigit(A), xdigit(B), xdigit(D), xdigit(E), { C is A << 12 \/ B << 8 \/ D << 4 \/ E }.
character(C) --> "\\", [C], { memberchk(C, `"\\/`) }.
character(C) --> [C], { \+ memberchk(C, `"\\`) }.

json_write(Value, Text) :- with_output_to(string(Text), emit(Value)).

emit(object(Pairs)) :- !, write('{'), commas(Pairs), write('}').
emit(Key-Value) :- !, format('"~w":', [Key]), emit(Value).
emit(List) :- is_list(List), !, write('['), commas(List), write(']').
emit(Scalar) :- print(Scalar).

commas(Items) :- forall(nth0(I, Items, Item), ( ( I > 0 -> put_char(',') ; true ), emit(Item) )).
