/* Reading characters, lines and terms, from streams and from text.

   ?- term_string(Term, "f(X, Y, X)", [variable_names(Names)]).
   Term = f(A, B, A), Names = ['X'=A, 'Y'=B].
*/
:- module(input,
          [ get_char/1, get_char/2, peek_char/1, peek_char/2, get_code/1, get_code/2,
            peek_code/1, peek_code/2, get_byte/1, get_byte/2, peek_byte/1, peek_byte/2,
            get0/1, get0/2, get/1, get/2, skip/1, skip/2, get_single_char/1,
            at_end_of_stream/0, at_end_of_stream/1, peek_string/3, read_string/3, read_string/5,
            read_line_to_string/2, read_line_to_codes/2, read_line_to_codes/3,
            read_stream_to_codes/2, readln/1,
            read/1, read/2, read_term/2, read_term/3, read_clause/3, read_term_from_atom/3,
            term_to_atom/2, term_string/2, term_string/3, atom_to_term/3, read_from_chars/2,
            read_from_codes/2, prompt/2, prompt1/1
          ]).

get_char(Char) :- get_char(current_input, Char).
peek_char(Char) :- peek_char(current_input, Char).
get_code(Code) :- get_code(current_input, Code).
peek_code(Code) :- peek_code(current_input, Code).
get_byte(Byte) :- get_byte(current_input, Byte).
peek_byte(Byte) :- peek_byte(current_input, Byte).
get0(Code) :- get_code(current_input, Code).
get(Code) :- get(current_input, Code).
skip(Code) :- skip(current_input, Code).
at_end_of_stream :- at_end_of_stream(current_input).
read(Term) :- read(current_input, Term).
read_term(Term, Options) :- read_term(current_input, Term, Options).

get_char(Stream, Char) :- '$hosted'(get_char(Stream, Char)).
peek_char(Stream, Char) :- '$hosted'(peek_char(Stream, Char)).
get_code(Stream, Code) :- '$hosted'(get_code(Stream, Code)).
peek_code(Stream, Code) :- '$hosted'(peek_code(Stream, Code)).
get_byte(Stream, Byte) :- '$hosted'(get_byte(Stream, Byte)).
peek_byte(Stream, Byte) :- '$hosted'(peek_byte(Stream, Byte)).
get0(Stream, Code) :- get_code(Stream, Code).
skip(Stream, Code) :- '$hosted'(skip(Stream, Code)).
at_end_of_stream(Stream) :- '$hosted'(at_end_of_stream(Stream)).
peek_string(Stream, Length, String) :- '$hosted'(peek_string(Stream, Length, String)).
read_string(Stream, Length, String) :- '$hosted'(read_string(Stream, Length, String)).
read_string(Stream, Stops, Pad, Stop, String) :- '$hosted'(read_string(Stream, Stops, Pad, Stop, String)).
read_line_to_string(Stream, Line) :- '$hosted'(read_line_to_string(Stream, Line)).

get(Stream, Code) :-
    get_code(Stream, Next),
    (   Next >= 0, Next =< 32 -> get(Stream, Code) ; Code = Next ).

% The terminal gives whole lines, so a key press is the first character of one.
get_single_char(Code) :-
    read_line_to_codes(user_input, Line),
    (   Line = [First|_] -> Code = First ; Line == [] -> Code = 10 ; Code = -1 ).

read_line_to_codes(Stream, Codes) :-
    read_line_to_string(Stream, Line),
    (   Line == end_of_file -> Codes = Line ; string_codes(Line, Found), Codes = Found ).

read_line_to_codes(Stream, Codes, Tail) :-
    read_string(Stream, "\n", "", Stop, Line),
    (   Stop == -1 -> Tail = [], string_codes(Line, Codes) ; format(codes(Codes, Tail), '~s~n', [Line]) ).

read_stream_to_codes(Stream, Codes) :- read_string(Stream, _, String), string_codes(String, Codes).

readln(Tokens) :-
    read_line_to_codes(current_input, Line),
    (   Line == end_of_file -> Tokens = [] ; tokens(Line, Found), Tokens = Found ).

tokens([], []).
tokens([Code|Codes], Tokens) :-
    (   code_type(Code, space) -> tokens(Codes, Tokens)
    ;   ( code_type(Code, csym) -> word(Codes, Letters, Rest) ; Letters = [], Rest = Codes ),
        name(Token, [Code|Letters]), Tokens = [Token|Later], tokens(Rest, Later)
    ).

word(Codes, Letters, Rest) :-
    (   Codes = [Code|Later], code_type(Code, csym) -> Letters = [Code|More], word(Later, More, Rest)
    ;   Letters = [], Rest = Codes
    ).

read(Stream, Term) :- '$hosted'(read(Stream, Reading)), Reading = read(Term, _, _).

read_term(Stream, Term, Options) :-
    must_be(list, Options),
    '$hosted'(read(Stream, Reading)),
    reported(Options, Reading, Term).

read_clause(Stream, Term, Options) :- read_term(Stream, Term, Options).

read_term_from_atom(Text, Term, Options) :-
    must_be(list, Options),
    '$hosted'('$parse'(Text, Reading)),
    reported(Options, Reading, Term).

reported([], read(Term, _, _), Term).
reported([Option|Options], Reading, Term) :-
    Reading = read(Found, Names, Singletons),
    (   var(Option) -> rarely(instantiation_error(Option))
    ;   Option = variable_names(Value) -> Value = Names
    ;   Option = singletons(Value) -> Value = Singletons
    ;   Option = variables(Value) -> term_variables(Found, Value)
    ;   true
    ),
    reported(Options, Reading, Term).

atom_to_term(Text, Term, Names) :- read_term_from_atom(Text, Term, [variable_names(Names)]).
read_from_chars(Chars, Term) :- read_term_from_atom(Chars, Term, []).
read_from_codes(Codes, Term) :- read_term_from_atom(Codes, Term, []).

term_to_atom(Term, Atom) :-
    (   var(Atom) -> '$hosted'('$unparse'(Term, [quoted(true)], Atom))
    ;   read_term_from_atom(Atom, Term, [])
    ).

term_string(Term, String) :- term_string(Term, String, []).

term_string(Term, String, Options) :-
    must_be(list, Options),
    (   var(String) -> '$hosted'('$unparse'(Term, [quoted(true)|Options], Atom)), atom_string(Atom, String)
    ;   read_term_from_atom(String, Term, Options)
    ).

% A prompt is remembered, but never shown: whoever gives the input decides how to ask for it.
prompt(Old, New) :-
    (   current_prolog_flag(input_prompt, Current) -> Old = Current ; Old = '|: ' ),
    set_prolog_flag(input_prompt, New).

prompt1(Prompt) :- must_be(nonvar, Prompt), write(user_output, Prompt).
