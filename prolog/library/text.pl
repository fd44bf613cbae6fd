/* Atoms, strings and the conversions between all forms of text.

   ?- atomic_list_concat(Parts, ', ', 'a, b'), string_concat("x", 1, S).
   Parts = [a, b], S = "x1".

   The usual modes run here, on Scryer's instructions, which check nothing: each is guarded by a
   test of its arguments. Every other mode, and so every error, is the host's.
*/
:- module(text,
          [ atom_length/2, string_length/2, atom_chars/2, atom_codes/2, string_chars/2,
            string_codes/2, atom_string/2, string_to_atom/2, text_to_string/2, char_code/2,
            number_codes/2, number_chars/2, number_string/2, atom_number/2, name/2,
            atom_concat/3, string_concat/3, text_concat/3, atomic_concat/3,
            atomic_list_concat/2, atomic_list_concat/3, concat_atom/2, concat_atom/3,
            atomics_to_string/2, atomics_to_string/3, sub_atom/5, sub_string/5,
            string_code/3, get_string_code/3, atom_prefix/2, sub_atom_icasechk/3,
            split_string/4, string_lines/2, normalize_space/2, string_bytes/3, wildcard_match/2,
            upcase_atom/2, downcase_atom/2, string_upper/2, string_lower/2,
            '$plain_codes'/2, '$text_of_codes'/2
          ]).

% Codes are the text of an atom or a string. The empty list may mean no text, so it is left out. So are
% the two atoms that have stand-ins: see wire.rs.
plain(Text, Codes) :-
    (   scryer:atom(Text) -> is_plain(Text), scryer:'$atom_codes'(Text, Found), Codes = Found
    ;   nonvar(Text), string_of(Text, Codes)
    ).

% Scryer matches a head far more quickly than it unifies two terms.
string_of('$string'(Codes), Codes).

is_plain(Atom) :- Atom \== [], Atom \== '[]', Atom \== '\'\''.

% The same, or the digits of an integer. Codes is unbound.
'$plain_codes'(Text, Codes) :-
    (   scryer:atom(Text) -> Text \== [], Text \== '[]', Text \== '\'\'', scryer:'$atom_codes'(Text, Codes)
    ;   integer(Text) -> scryer:'$number_to_codes'(Text, Codes)
    ;   nonvar(Text), string_of(Text, Codes)
    ).

plain_chars(Text, Chars) :-
    (   integer(Text) -> scryer:'$number_to_chars'(Text, Packed), scryer:unpacked(Packed, [], Chars)
    ;   atom(Text) -> is_plain(Text), scryer:'$atom_chars'(Text, Packed), scryer:unpacked(Packed, [], Chars)
    ;   nonvar(Text), Text = '$string'(Codes), chars_of(Codes, Chars)
    ).

chars_of([], []).
chars_of([Code|Codes], [Char|Chars]) :- scryer:'$atom_codes'(Char, [Code]), chars_of(Codes, Chars).

of_codes(Codes, Atom) :-
    (   stand_in(Codes, Found) -> true
    ;   scryer:'$atom_codes'(Found, Codes)
    ),
    Atom = Found.

stand_in(`[]`, '[]').
stand_in(`''`, '\'\'').

% For a sink of format/3.
'$text_of_codes'(atom(Atom), Codes) :- of_codes(Codes, Atom).
'$text_of_codes'(string('$string'(Codes)), Codes).
'$text_of_codes'(codes(Codes), Codes).

% Codes are spelt by a proper list of characters or of codes, or by a string.
spelt(List, Codes) :-
    nonvar(List),
    (   List = '$string'(Codes) -> true
    ;   scryer:'$skip_max_list'(_, _, List, Tail), Tail == [],
        ( all_codes(List) -> Codes = List ; codes_of(List, Codes) )
    ).

all_codes([]).
all_codes([Code|Codes]) :- integer(Code), scryer:(Code > 0), scryer:(Code < 0xd800), all_codes(Codes).

codes_of([], []).
codes_of([Char|Chars], [Code|Codes]) :-
    atom(Char), scryer:'$atom_codes'(Char, Own), Own = [Code], codes_of(Chars, Codes).

plain_length(Text, Length) :-
    (   atom(Text) -> is_plain(Text), scryer:'$atom_length'(Text, Length)
    ;   nonvar(Text), Text = '$string'(Codes), scryer:'$skip_max_list'(Length, _, Codes, _)
    ).

atom_length(Text, Length) :-
    (   ( var(Length) ; integer(Length) ), plain_length(Text, Found) -> Length = Found
    ;   '$hosted'(atom_length(Text, Length))
    ).

string_length(Text, Length) :-
    (   ( var(Length) ; integer(Length) ), plain_length(Text, Found) -> Length = Found
    ;   '$hosted'(string_length(Text, Length))
    ).

atom_chars(Text, Chars) :-
    (   plain_chars(Text, Found), Chars = Found -> true
    ;   var(Text), spelt(Chars, Codes) -> of_codes(Codes, Text)
    ;   '$hosted'(atom_chars(Text, Chars))
    ).

atom_codes(Text, Codes) :-
    (   '$plain_codes'(Text, Found), Codes = Found -> true
    ;   var(Text), spelt(Codes, Found) -> of_codes(Found, Text)
    ;   '$hosted'(atom_codes(Text, Codes))
    ).

string_chars(Text, Chars) :-
    (   plain_chars(Text, Found), Chars = Found -> true
    ;   var(Text), spelt(Chars, Codes) -> Text = '$string'(Codes)
    ;   '$hosted'(string_chars(Text, Chars))
    ).

string_codes(Text, Codes) :-
    (   '$plain_codes'(Text, Found), Codes = Found -> true
    ;   var(Text), spelt(Codes, Found) -> Text = '$string'(Found)
    ;   '$hosted'(string_codes(Text, Codes))
    ).

atom_string(Text, String) :-
    (   var(String), '$plain_codes'(Text, Codes) -> String = '$string'(Codes)
    ;   var(Text), plain(String, Codes) -> of_codes(Codes, Text)
    ;   '$hosted'(atom_string(Text, String))
    ).

string_to_atom(String, Text) :-
    (   var(Text), plain(String, Codes) -> of_codes(Codes, Text)
    ;   var(String), plain(Text, Codes) -> String = '$string'(Codes)
    ;   '$hosted'(string_to_atom(String, Text))
    ).

text_to_string(Text, String) :-
    (   ( plain(Text, Codes) ; spelt(Text, Codes) ) -> String = '$string'(Codes)
    ;   '$hosted'(text_to_string(Text, String))
    ).

char_code(Char, Code) :-
    (   ( var(Code) ; integer(Code) ), atom(Char), scryer:'$atom_codes'(Char, Codes), Codes = [Found]
    ->  Code = Found
    ;   var(Char), all_codes([Code]) -> scryer:'$atom_codes'(Found, [Code]), Char = Found
    ;   '$hosted'(char_code(Char, Code))
    ).

% Codes are nothing but decimal digits.
digits([First|Codes], Integer) :- all_digits([First|Codes], 0, Integer).

all_digits([], Integer, Integer).
all_digits([Code|Codes], Front, Integer) :-
    scryer:(Code >= 0'0), scryer:(Code =< 0'9), scryer:(Longer is 10*Front + Code - 0'0),
    all_digits(Codes, Longer, Integer).

number_codes(Number, Codes) :-
    (   integer(Number), '$plain_codes'(Number, Found), Codes = Found -> true
    ;   var(Number), spelt(Codes, Text), digits(Text, Found) -> Number = Found
    ;   '$hosted'(number_codes(Number, Codes))
    ).

number_chars(Number, Chars) :-
    (   integer(Number), plain_chars(Number, Found), Chars = Found -> true
    ;   var(Number), spelt(Chars, Text), digits(Text, Found) -> Number = Found
    ;   '$hosted'(number_chars(Number, Chars))
    ).

number_string(Number, String) :-
    (   integer(Number), var(String) -> '$plain_codes'(Number, Codes), String = '$string'(Codes)
    ;   spelt(String, Text), digits(Text, Found) -> Number = Found
    ;   '$hosted'(number_string(Number, String))
    ).

atom_number(Text, Number) :-
    (   plain(Text, Codes), digits(Codes, Found) -> Number = Found
    ;   plain(Text, [First|_]), scryer:(First > 0'9) -> fail
    ;   '$hosted'(atom_number(Text, Number))
    ).

name(Atomic, Codes) :-
    (   '$plain_codes'(Atomic, Found), Codes = Found -> true
    ;   '$hosted'(name(Atomic, Codes))
    ).

joined([], Back, Back).
joined([Item|Front], Back, [Item|Whole]) :- joined(Front, Back, Whole).

concatenation(A, B, Codes) :- '$plain_codes'(A, Front), '$plain_codes'(B, Back), joined(Front, Back, Codes).

atom_concat(A, B, Whole) :-
    (   var(Whole), concatenation(A, B, Codes) -> of_codes(Codes, Whole)
    ;   ( var(A) ; var(B) ), plain(Whole, Codes), part(A, Front), part(B, Back)
    ->  halves(Codes, Front, Back), as_atom(A, Front), as_atom(B, Back)
    ;   '$hosted'(atom_concat(A, B, Whole))
    ).

string_concat(A, B, Whole) :-
    (   var(Whole), concatenation(A, B, Codes) -> Whole = '$string'(Codes)
    ;   ( var(A) ; var(B) ), A \== B, plain(Whole, Codes), part(A, Front), part(B, Back)
    ->  halves(Codes, Front, Back), as_string(A, Front), as_string(B, Back)
    ;   '$hosted'(string_concat(A, B, Whole))
    ).

part(Text, Codes) :- ( var(Text) -> true ; plain(Text, Codes) ).

as_atom(Text, Codes) :- ( var(Text) -> of_codes(Codes, Text) ; atom_codes(Text, Codes) ).
as_string(Text, Codes) :- ( var(Text) -> Text = '$string'(Codes) ; true ).

halves(Codes, Front, Back) :-
    (   nonvar(Back) -> piece(Codes, Length, _, 0, Back), piece(Codes, 0, Length, _, Front)
    ;   piece(Codes, 0, Length, _, Front), skipped(Length, Codes, Back)
    ).

text_concat(A, B, Whole) :- '$hosted'(text_concat(A, B, Whole)).

atomic_concat(A, B, Whole) :- atomic_list_concat([A, B], Whole).

atomic_list_concat(Parts, Whole) :-
    (   is_list(Parts), separated(Parts, [], Codes) -> of_codes(Codes, Whole)
    ;   '$hosted'(atomic_list_concat(Parts, Whole))
    ).

atomic_list_concat(Parts, Separator, Whole) :-
    (   is_list(Parts), '$plain_codes'(Separator, Between), separated(Parts, Between, Codes)
    ->  of_codes(Codes, Whole)
    ;   '$hosted'(atomic_list_concat(Parts, Separator, Whole))
    ).

separated([], _, []).
separated([Part|Parts], Between, Codes) :-
    '$plain_codes'(Part, Front),
    (   Parts == [] -> Codes = Front
    ;   joined(Front, Middle, Codes), joined(Between, Rest, Middle), separated(Parts, Between, Rest)
    ).

concat_atom(Parts, Whole) :- atomic_list_concat(Parts, Whole).
concat_atom(Parts, Separator, Whole) :- atomic_list_concat(Parts, Separator, Whole).

atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).
atomics_to_string(Parts, Separator, String) :-
    (   is_list(Parts), '$plain_codes'(Separator, Between), separated(Parts, Between, Codes)
    ->  String = '$string'(Codes)
    ;   atomic_list_concat(Parts, Separator, Atom), atom_string(Atom, Found), String = Found
    ).

sub_atom(Text, Before, Length, After, Sub) :-
    pieces(sub_atom, Text, Before, Length, After, Sub, Piece),
    (   var(Sub) -> of_codes(Piece, Sub) ; true ).

sub_string(Text, Before, Length, After, Sub) :-
    pieces(sub_string, Text, Before, Length, After, Sub, Piece),
    as_string(Sub, Piece).

pieces(Name, Text, Before, Length, After, Sub, Piece) :-
    (   integer(Before), integer(Length), var(After), plain(Text, Codes), part(Sub, Piece),
        scryer:(Before >= 0), scryer:(Length >= 0)
    ->  scryer:'$skip_max_list'(Total, _, Codes, _),
        scryer:(Left is floor(Total-Before-Length)), scryer:(Left >= 0),
        skipped(Before, Codes, Rest), taken(Length, Rest, Piece), After = Left
    ;   plain(Text, Codes), part(Sub, Piece), count(Before), count(Length), count(After)
    ->  piece(Codes, Before, Length, After, Piece)
    ;   scryer:(Goal =.. [Name, Text, Before, Length, After, Sub]),
        '$hosted'('$piece_texts'(Goal, Atom, Part)),
        atom_codes(Atom, Codes), ( var(Part) -> true ; atom_codes(Part, Piece) ),
        piece(Codes, Before, Length, After, Piece)
    ).

count(N) :- ( var(N) -> true ; integer(N), scryer:(N >= 0) ).

piece(Codes, Before, Length, After, Piece) :-
    scryer:'$skip_max_list'(Total, _, Codes, _),
    (   nonvar(Piece) -> scryer:'$skip_max_list'(Count, _, Piece, _), Length = Count, Wanted = Piece ; true ),
    (   nonvar(Before) -> Start = Before
    ;   nonvar(Length), nonvar(After) -> scryer:(Start is Total-Length-After)
    ;   true
    ),
    (   nonvar(Start)
    ->  scryer:(Start >= 0), scryer:(Start =< Total), skipped(Start, Codes, Rest)
    ;   suffix(Codes, 0, Start, Rest)
    ),
    (   nonvar(Wanted) -> joined(Wanted, _, Rest) ; true ),
    Before = Start,
    scryer:(Room is Total-Start),
    (   nonvar(Length) -> Size = Length
    ;   nonvar(After) -> scryer:(Size is Room-After)
    ;   up_to(0, Room, Size)
    ),
    scryer:(Size >= 0), scryer:(Left is Room-Size), scryer:(Left >= 0),
    Length = Size, After = Left,
    (   nonvar(Wanted) -> true ; taken(Size, Rest, Piece) ).

skipped(N, List, Rest) :- ( N == 0 -> Rest = List ; scryer:'$skip_max_list'(_, N, List, Rest) ).

suffix(List, N, Start, Rest) :-
    (   List == [] -> Start = N, Rest = []
    ;   (   Start = N, Rest = List
        ;   List = [_|Later], scryer:(Next is N+1), suffix(Later, Next, Start, Rest)
        )
    ).

up_to(Low, High, N) :-
    (   Low == High -> N = Low
    ;   ( N = Low ; scryer:(Next is Low+1), up_to(Next, High, N) )
    ).

taken(0, _, Taken) :- !, Taken = [].
taken(N, [Item|Items], [Item|Rest]) :- scryer:(M is floor(N-1)), taken(M, Items, Rest).

string_code(Index, Text, Code) :-
    (   integer(Index), scryer:(Index > 0), scryer:(Index < 1 << 50), plain(Text, Codes)
    ->  scryer:(Before is Index-1), skipped(Before, Codes, Rest), Rest = [Code|_]
    ;   var(Index) -> rarely(( string_codes(Text, Codes), nth1(Index, Codes, Code) ))
    ;   '$hosted'(string_code(Index, Text, Code))
    ).

get_string_code(Index, Text, Code) :-
    ( integer(Index) -> true ; rarely(must_be(integer, Index)) ),
    (   string_code(Index, Text, Found) -> Code = Found
    ;   string_length(Text, Length), domain_error(range(1, Length), Index)
    ).

atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, _, _, Prefix).

sub_atom_icasechk(Text, Start, Sub) :-
    downcase_atom(Text, Lower), downcase_atom(Sub, Wanted),
    sub_atom(Lower, Start, _, _, Wanted), !.

normalize_space(Sink, Text) :- '$hosted'(normalize_space(Text, Normal)), format(Sink, '~w', [Normal]).

split_string(Text, Separators, Pad, Parts) :-
    (   plain(Pad, []), plain(Separators, [Cut|Cuts]), plain(Text, Codes)
    ->  fields(Codes, Cut, Cuts, Field, Fields), Parts = ['$string'(Field)|Fields]
    ;   '$hosted'(split_string(Text, Separators, Pad, Parts))
    ).

fields([], _, _, [], []).
fields([Code|Codes], Cut, Cuts, Field, Fields) :- field(Code, Cut, Cuts, Codes, Field, Fields).

field(Cut, Cut, Cuts, Codes, [], ['$string'(Next)|Later]) :- !, fields(Codes, Cut, Cuts, Next, Later).
field(Code, Cut, [Other|Cuts], Codes, [], ['$string'(Next)|Later]) :-
    memberchk(Code, [Other|Cuts]), !,
    fields(Codes, Cut, [Other|Cuts], Next, Later).
field(Code, Cut, Cuts, Codes, [Code|Rest], Fields) :- fields(Codes, Cut, Cuts, Rest, Fields).

string_lines(String, Lines) :- '$hosted'(string_lines(String, Lines)).
string_bytes(String, Bytes, Encoding) :- must_be(atom, Encoding), '$hosted'(string_bytes(String, Bytes, Encoding)).
upcase_atom(Text, Upper) :- '$hosted'(upcase_atom(Text, Upper)).
downcase_atom(Text, Lower) :- '$hosted'(downcase_atom(Text, Lower)).
string_upper(Text, Upper) :- '$hosted'(string_upper(Text, Upper)).
string_lower(Text, Lower) :- '$hosted'(string_lower(Text, Lower)).

wildcard_match(Pattern, Text) :-
    atom_chars(Pattern, Wanted), atom_chars(Text, Chars), wildcard(Wanted, Chars), !.

wildcard([], []).
wildcard([First|Pattern], Chars) :-
    (   First == (*) -> joined(_, Rest, Chars), wildcard(Pattern, Rest)
    ;   First == (?) -> Chars = [_|Rest], wildcard(Pattern, Rest)
    ;   First == (\) -> Pattern = [Char|Later], Chars = [Char|Rest], wildcard(Later, Rest)
    ;   First == '[', joined(Set, [']'|Later], Pattern)
    ->  Chars = [Char|Rest], in_set(Set, Char), wildcard(Later, Rest)
    ;   First == '{', joined(Choices, ['}'|Later], Pattern)
    ->  choice(Choices, Choice), joined(Choice, Later, Chosen), wildcard(Chosen, Chars)
    ;   Chars = [First|Rest], wildcard(Pattern, Rest)
    ).

in_set([Low|Set], Char) :-
    (   Set = [-, High|Rest] -> ( Low @=< Char, Char @=< High ; in_set(Rest, Char) )
    ;   ( Low == Char ; in_set(Set, Char) )
    ).

choice(Choices, Choice) :-
    (   joined(First, [','|Rest], Choices) -> ( Choice = First ; choice(Rest, Choice) )
    ;   Choice = Choices
    ).
