/* Comma-separated values.

   ?- phrase(csv(Rows), `tea,2\n"jam, red",1.5\n`).
   Rows = [row(tea, 2), row('jam, red', 1.5)].
*/
:- module(csv,
          [ csv/3, csv/4, csv_read_file/2, csv_read_file/3, csv_read_stream/3, csv_read_row/3,
            csv_read_file_row/3, csv_options/2, csv_write_file/2, csv_write_file/3, csv_write_stream/3
          ]).

csv(Rows, Codes, Rest) :- csv(Rows, [], Codes, Rest).

csv(Rows, Options, Codes, Rest) :-
    must_be(list(nonvar), Options),
    (   ground(Rows) -> rows_text(Rows, Options, Codes, Rest)
    ;   option(arity(Arity), Options, _), rows(Codes, Options, Arity, Found), Rest = [], Rows = Found
    ).

csv_options(Options, Options) :- must_be(list, Options).

csv_read_file(File, Rows) :- csv_read_file(File, Rows, []).

csv_read_file(File, Rows, Given) :-
    for_file(File, Given, Options),
    setup_call_cleanup(open(File, read, Stream), csv_read_stream(Stream, Rows, Options), close(Stream)).

csv_read_file_row(File, Row, Options) :-
    csv_read_file(File, Rows, [match_arity(false)|Options]),
    option(line(Line), Options, _),
    nth1(Line, Rows, Row).

csv_read_stream(Stream, Rows, Options) :-
    read_stream_to_codes(Stream, Codes),
    csv(Found, Options, Codes, []),
    Rows = Found.

csv_read_row(Stream, Row, Options) :-
    (   at_end_of_stream(Stream) -> Row = end_of_file
    ;   whole_lines(Stream, 0, Codes), csv(Rows, Options, Codes, []), Rows = [Row]
    ).

% Lines, up to the first that ends outside quotes.
whole_lines(Stream, Before, Codes) :-
    read_line_to_codes(Stream, Line, []),
    include(==(0'"), Line, Marks),
    length(Marks, Count),
    Quotes is Before+Count,
    (   Quotes mod 2 =:= 1, Line \== [] -> append(Line, Later, Codes), whole_lines(Stream, Quotes, Later)
    ;   Codes = Line
    ).

for_file(File, Given, Options) :-
    (   file_name_extension(_, tsv, File) -> append(Given, [separator(0'\t)], Options) ; Options = Given ).

separator(Options, Separator) :- option(separator(Separator), Options, 0',).


% Reading

rows([], _, _, []).
rows([Code|Codes], Options, Arity, [Row|Rows]) :-
    separator(Options, Separator),
    fields([Code|Codes], Separator, Options, Values, Rest),
    length(Values, Count),
    (   ( Count = Arity ; option(match_arity(false), Options) ) -> true
    ;   domain_error(row_arity(Arity), Count)
    ),
    option(functor(Name), Options, row),
    Row =.. [Name|Values],
    rows(Rest, Options, Arity, Rows).

fields(Codes, Separator, Options, [Value|Values], Rest) :-
    field(Codes, Separator, Options, Text, After),
    value(Text, Options, Value),
    (   After = [Separator|Later] -> fields(Later, Separator, Options, Values, Rest)
    ;   Values = [], line_end(After, Rest)
    ).

field(Codes, Separator, Options, Text, Rest) :-
    (   option(strip(true), Options) -> Strips = true ; Strips = false ),
    blanks(Strips, Separator, Codes, Start),
    (   Start = [0'"|Inside], \+ option(ignore_quotes(true), Options)
    ->  quoted(Inside, Text, After), blanks(Strips, Separator, After, Rest)
    ;   bare(Start, Separator, Padded, Rest),
        (   Strips == true -> reverse(Padded, Back), blanks(true, Separator, Back, Cut), reverse(Cut, Text)
        ;   Text = Padded
        )
    ).

blanks(Strips, Separator, Codes, Rest) :-
    (   Strips == true, Codes = [Code|Later], Code \== Separator, memberchk(Code, ` \t`)
    ->  blanks(true, Separator, Later, Rest)
    ;   Rest = Codes
    ).

quoted([Code|Codes], Text, Rest) :-
    (   Code \== 0'" -> Text = [Code|More], quoted(Codes, More, Rest)
    ;   Codes = [0'"|Later] -> Text = [Code|More], quoted(Later, More, Rest)
    ;   Text = [], Rest = Codes
    ).

bare(Codes, Separator, Text, Rest) :-
    (   Codes = [Code|Later], Code \== Separator, Code \== 0'\n, Code \== 0'\r
    ->  Text = [Code|More], bare(Later, Separator, More, Rest)
    ;   Text = [], Rest = Codes
    ).

line_end([], []).
line_end([Code|Codes], Rest) :-
    (   Code == 0'\r -> ( Codes = [0'\n|Later] -> Rest = Later ; Rest = Codes )
    ;   Code == 0'\n, Rest = Codes
    ).

value(Text, Options, Value) :-
    (   option(convert(false), Options) -> atom_codes(Found, Text) ; name(Found, Text) ),
    (   atom(Found), option(case(up), Options) -> upcase_atom(Found, Value)
    ;   atom(Found), option(case(down), Options) -> downcase_atom(Found, Value)
    ;   Value = Found
    ).


% Writing

csv_write_file(File, Rows) :- csv_write_file(File, Rows, []).

csv_write_file(File, Rows, Given) :-
    for_file(File, Given, Options),
    setup_call_cleanup(open(File, write, Stream), csv_write_stream(Stream, Rows, Options), close(Stream)).

csv_write_stream(Stream, Rows, Options) :- rows_text(Rows, Options, Codes, []), format(Stream, '~s', [Codes]).

rows_text(Rows, Options, Codes, Rest) :-
    separator(Options, Code),
    char_code(Separator, Code),
    foldl(row_text(Separator), Rows, Codes, Rest).

row_text(Separator, Row, Codes, Rest) :-
    Row =.. [_|Values],
    maplist(field_text(Separator), Values, Texts),
    atomic_list_concat(Texts, Separator, Line),
    format(codes(Codes, Rest), '~w\r\n', [Line]).

field_text(Separator, Value, Text) :-
    (   \+ atom(Value), \+ string(Value) -> must_be(number, Value), Text = Value
    ;   member(Mark, [Separator, '"', '\n', '\r']), sub_atom(Value, _, _, _, Mark)
    ->  atomic_list_concat(Parts, '"', Value), atomic_list_concat(Parts, '""', Doubled),
        atomic_list_concat(['"', Doubled, '"'], Text)
    ;   Text = Value
    ).
