/* Classes of characters.

   ?- char_type(Upper, upper(a)), code_type(0'7, digit(Weight)).
   Upper = 'A', Weight = 7.

   ASCII is classified here, since tokenizers ask for each character; the rest is the host's.
*/
:- module(characters,
          [ char_type/2, code_type/2, is_alpha/1, is_alnum/1, is_ascii/1, is_cntrl/1, is_csym/1,
            is_csymf/1, is_digit/1, is_digit/2, is_endline/1, is_graph/1, is_lower/1, is_newline/1,
            is_paren/2, is_period/1, is_print/1, is_punct/1, is_quote/1, is_space/1, is_upper/1,
            is_white/1, to_lower/2, to_upper/2, upper_lower/2
          ]).

char_type(Char, Type) :- typed(char, Char, Type).
code_type(Code, Type) :- typed(code, Code, Type).

typed(Form, Character, Type) :-
    (   nonvar(Character), nonvar(Type)
    ->  code_of(Character, Code), category(Code, Category), has(Type, Form, Code, Category)
    ;   rarely(enumerate(Form, Character, Type))
    ).

code_of(Character, Code) :-
    (   integer(Character) -> Code = Character
    ;   atom(Character), scryer:'$atom_codes'(Character, Codes), Codes = [Code] -> true
    ;   Character == end_of_file -> Code = -1
    ;   '$hosted'('$character_code'(Character, Code))
    ).

% Character is Code, in the form given or, if it is unbound, in the form asked for.
stands_for(Character, Form, Code) :-
    (   nonvar(Character) -> code_of(Character, Code0), Code0 == Code
    ;   Form == code -> Character = Code
    ;   Code == -1 -> Character = end_of_file
    ;   scryer:'$char_code'(Char, Code), Character = Char
    ).

category(Code, Category) :-
    (   scryer:(Code > 127) -> '$hosted'('$unicode'(Code, Category, _, _))
    ;   within(Code, 0'a, 0'z) -> Category = lower
    ;   within(Code, 0'A, 0'Z) -> Category = upper
    ;   within(Code, 0'0, 0'9) -> Category = digit
    ;   Code == 32 -> Category = space
    ;   within(Code, 33, 126) -> Category = symbol
    ;   Code == -1 -> Category = none
    ;   Category = control
    ).

within(Code, Low, High) :- scryer:(Code >= Low), scryer:(Code =< High).

cases(Code, Lower, Upper) :-
    (   scryer:(Code > 127) -> '$hosted'('$unicode'(Code, _, Lower, Upper))
    ;   within(Code, 0'a, 0'z) -> Lower = Code, scryer:(Upper is Code-32)
    ;   within(Code, 0'A, 0'Z) -> Upper = Code, scryer:(Lower is Code+32)
    ;   Lower = Code, Upper = Code
    ).

letter(Category) :- ( Category == lower -> true ; Category == upper -> true ; Category == letter ).
alphanumeric(Category) :- ( Category == digit -> true ; letter(Category) ).

has(alpha, _, _, Category) :- !, letter(Category).
has(alnum, _, _, Category) :- !, alphanumeric(Category).
has(digit, _, _, Category) :- !, Category == digit.
has(space, _, Code, Category) :- !, ( Category == space -> true ; within(Code, 9, 13) ).
has(white, _, Code, _) :- !, ( Code == 32 -> true ; Code == 9 ).
has(upper, _, _, Category) :- !, Category == upper.
has(lower, _, _, Category) :- !, Category == lower.
has(punct, _, _, Category) :- !, Category == symbol.
has(csym, _, Code, Category) :- !, ( Code == 0'_ -> true ; alphanumeric(Category) ).
has(csymf, _, Code, Category) :- !, ( Code == 0'_ -> true ; letter(Category) ).
has(digit(Weight), _, Code, Category) :- !, Category == digit, scryer:(Value is Code-0'0), Weight = Value.
has(upper(Other), Form, Code, Category) :- !,
    Category == upper, cases(Code, Lower, _), Lower \== Code, stands_for(Other, Form, Lower).
has(lower(Other), Form, Code, Category) :- !,
    Category == lower, cases(Code, _, Upper), Upper \== Code, stands_for(Other, Form, Upper).
has(to_lower(Other), Form, Code, _) :- !,
    cases(Code, _, Upper),
    (   stands_for(Other, Form, Upper) -> true
    ;   nonvar(Other), code_of(Other, Given), cases(Given, Lower, _), Lower == Code
    ).
has(to_upper(Other), Form, Code, _) :- !,
    cases(Code, Lower, _),
    (   stands_for(Other, Form, Lower) -> true
    ;   nonvar(Other), code_of(Other, Given), cases(Given, _, Upper), Upper == Code
    ).
has(Type, Form, Code, Category) :- rarely(has_other(Type, Form, Code, Category)).

has_other(graph, _, _, Category) :- !, ( Category == symbol -> true ; alphanumeric(Category) ).
has_other(print, _, _, Category) :- !, Category \== control, Category \== none.
has_other(cntrl, _, _, Category) :- !, Category == control.
has_other(ascii, _, Code, _) :- !, within(Code, 0, 127).
has_other(end_of_line, _, Code, _) :- !, within(Code, 10, 13).
has_other(newline, _, Code, _) :- !, Code == 10.
has_other(end_of_file, _, Code, _) :- !, Code == -1.
has_other(period, _, Code, _) :- !, memberchk(Code, `.!?`).
has_other(quote, _, Code, _) :- !, memberchk(Code, [0'", 0''', 0'`]).
has_other(decimal, _, _, Category) :- !, Category == digit.
has_other(decimal(Weight), Form, Code, Category) :- !, has(digit(Weight), Form, Code, Category).
has_other(xdigit(Weight), Form, Code, Category) :- !,
    (   Category == digit -> has(digit(Weight), Form, Code, Category)
    ;   cases(Code, Lower, _), within(Lower, 0'a, 0'f), scryer:(Value is Lower-0'a+10), Weight = Value
    ).
has_other(paren(Closing), Form, Code, _) :- !,
    memberchk(Code-Match, [0'(-0'), 0'[-0'], 0'{-0'}]), stands_for(Closing, Form, Match).
has_other(prolog_var_start, _, Code, Category) :- !, ( Code == 0'_ -> true ; Category == upper ).
has_other(prolog_atom_start, _, _, Category) :- !, Category \== upper, letter(Category).
has_other(prolog_identifier_continue, Form, Code, Category) :- !, has(csym, Form, Code, Category).
has_other(prolog_symbol, _, Code, Category) :- !,
    (   scryer:(Code > 127) -> Category == symbol ; memberchk(Code, `#$&*+-./:<=>?@\\^~`) ).
has_other(Type, _, _, _) :- throw(error(type_error(char_type, Type), context(system:char_type/2, _))).

enumerate(Form, Character, Type) :-
    (   var(Type)
    ->  (   var(Character) -> instantiation_error(Type) ; true ),
        member(Type, [ alnum, alpha, csym, csymf, prolog_var_start, prolog_atom_start,
                       prolog_identifier_continue, prolog_symbol, decimal, decimal(_), csymf, ascii, white,
                       cntrl, digit, print, space, graph, lower, upper, punct, end_of_file,
                       end_of_line, newline, period, quote, lower(_), upper(_), to_lower(_),
                       to_upper(_), paren(_), digit(_), xdigit(_) ])
    ;   candidate(Type, Code), stands_for(Character, Form, Code)
    ),
    typed(Form, Character, Type).

candidate(Type, Code) :-
    (   Type =.. [Name, Other], nonvar(Other), memberchk(Name-Code, [ upper-Upper, to_upper-Upper, lower-Lower, to_lower-Lower ])
    ->  code_of(Other, Given), cases(Given, Lower, Upper)
    ;   Type = xdigit(Weight), nonvar(Weight) -> integer(Weight), nth0(Weight, `0123456789abcdef`, Code)
    ;   Type = digit(Weight), nonvar(Weight) -> integer(Weight), nth0(Weight, `0123456789`, Code)
    ;   Type == end_of_file -> Code = -1
    ;   between(0, 127, Code)
    ;   functor(Type, Name, _),
        \+ memberchk(Name, [digit, xdigit, decimal, ascii, white, end_of_line, newline, period, quote, paren]),
        '$hosted'('$unicode_run'(First, Last)),
        (   compound(Type) -> Class = Name ; Class = Type ),
        (   memberchk(Class, [to_lower, to_upper]) -> true ; typed(code, First, Class) ),
        between(First, Last, Code)
    ).

is_alpha(C) :- code_type(C, csymf), C \== 0'_.
is_alnum(C) :- code_type(C, alnum).
is_ascii(C) :- code_type(C, ascii).
is_cntrl(C) :- code_type(C, cntrl).
is_csym(C) :- code_type(C, csym).
is_csymf(C) :- code_type(C, csymf).
is_digit(C) :- code_type(C, digit).
is_digit(C, Weight) :- code_type(C, digit(Weight)).
is_endline(C) :- code_type(C, end_of_line).
is_graph(C) :- code_type(C, graph).
is_lower(C) :- code_type(C, lower).
is_newline(C) :- code_type(C, newline).
is_paren(Opening, Closing) :- code_type(Opening, paren(Closing)).
is_period(C) :- code_type(C, period).
is_print(C) :- code_type(C, graph).
is_punct(C) :- code_type(C, punct).
is_quote(C) :- code_type(C, quote).
is_space(C) :- code_type(C, space).
is_upper(C) :- code_type(C, upper).
is_white(C) :- code_type(C, white).

to_lower(C, Lower) :- ( nonvar(C) -> code_type(C, to_upper(Lower)) ; code_type(Lower, to_lower(C)) ).
to_upper(C, Upper) :- ( nonvar(C) -> code_type(C, to_lower(Upper)) ; code_type(Upper, to_upper(C)) ).
upper_lower(Upper, Lower) :- code_type(Upper, upper(Lower)).
