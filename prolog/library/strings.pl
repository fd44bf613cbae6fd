/* Text beyond the built-ins: regular expressions, blocks of lines and tokens.

   ?- re_replace("[aeiou]"/g, "*", "prolog", Hidden), tokenize_atom('2 cats, 1 mat', Tokens).
   Hidden = "pr*l*g", Tokens = [2, cats, ',', 1, mat].
*/
:- module(strings,
          [ re_match/2, re_match/3, re_replace/4, re_replace/5, re_split/3, re_split/4, re_compile/3,
            dedent_lines/3, indent_lines/3, tokenize_atom/2
          ]).

re_match(Pattern, Text) :- re_match(Pattern, Text, []).
re_replace(Pattern, With, Text, New) :- re_replace(Pattern, With, Text, New, []).
re_split(Pattern, Text, Parts) :- re_split(Pattern, Text, Parts, []).

re_match(Regex, Text, Given) :-
    pattern(Regex, Given, Pattern, Options), '$hosted'(re_match(Pattern, Text, Options)).
re_replace(Regex, With, Text, New, Given) :-
    pattern(Regex, Given, Pattern, Options), '$hosted'(re_replace(Pattern, With, Text, New, Options)).
re_split(Regex, Text, Parts, Given) :-
    pattern(Regex, Given, Pattern, Options), '$hosted'(re_split(Pattern, Text, Parts, Options)).

re_compile(Pattern, '$regex'(Pattern, Options), Options) :- ignore(re_match(Pattern, "", Options)).

pattern(Regex, Given, Pattern, Options) :-
    (   nonvar(Regex), Regex = '$regex'(Pattern, Own) -> append(Own, Given, Options)
    ;   Pattern = Regex, Options = Given
    ).

dedent_lines(Text, Dedented, Options) :-
    must_be(list, Options),
    split_string(Text, "\n", "", Lines),
    exclude(is_blank, Lines, Filled),
    maplist(indentation, Filled, Widths),
    (   min_list(Widths, Width) -> true ; Width = 0 ),
    maplist(without_first(Width), Lines, Shorter),
    atomics_to_string(Shorter, "\n", Dedented).

is_blank(Line) :- split_string(Line, "", " \t", [""]).

indentation(Line, Width) :- sub_atom(Line, Width, 1, _, Char), \+ char_type(Char, white), !.

without_first(Width, Line, Rest) :- ( is_blank(Line) -> Rest = "" ; sub_string(Line, Width, _, 0, Rest) ).

indent_lines(Prefix, Text, Indented) :-
    split_string(Text, "\n", "", Lines),
    maplist(with_prefix(Prefix), Lines, Longer),
    atomics_to_string(Longer, "\n", Indented).

with_prefix(Prefix, Line, Longer) :- ( is_blank(Line) -> Longer = Line ; string_concat(Prefix, Line, Longer) ).

% Run is the longest prefix of Codes in the class.
run(Class, Codes, Run, Rest) :-
    (   Codes = [Code|Later], code_type(Code, Class) -> Run = [Code|More], run(Class, Later, More, Rest)
    ;   Run = [], Rest = Codes
    ).

tokenize_atom(Text, Tokens) :- atom_codes(Text, Codes), tokens(Codes, Found), Tokens = Found.

tokens([], []).
tokens([Code|Codes], Tokens) :-
    (   code_type(Code, space) -> tokens(Codes, Tokens)
    ;   token([Code|Codes], Token, Rest), Tokens = [Token|Later], tokens(Rest, Later)
    ).

token([Code|Codes], Token, Rest) :-
    (   numeral([Code|Codes], Digits, Rest) -> number_codes(Token, Digits)
    ;   code_type(Code, alnum) -> run(alnum, Codes, Letters, Rest), atom_codes(Token, [Code|Letters])
    ;   char_code(Token, Code), Rest = Codes
    ).

numeral([First|Codes], [First|Digits], Rest) :-
    run(digit, Codes, Whole, After),
    (   First == 0'- -> Whole \== [] ; code_type(First, digit) ),
    (   After = [0'.|Later], run(digit, Later, Fraction, Rest), Fraction \== []
    ->  append(Whole, [0'.|Fraction], Digits)
    ;   Digits = Whole, Rest = After
    ).
