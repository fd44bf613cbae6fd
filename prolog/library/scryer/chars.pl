/* Text as lists of characters: Scryer's library(format), library(charsio), library(pio) and
   library(time). Input and output go through the host, as they do in the other dialect.

   ?- phrase(format_("~s~t~w~8|", ["ab", 7]), Chars).
   Chars = "ab     7".
*/
:- module(scryer_chars,
          [ format_//2, portray_clause_//1, char_type/2, chars_utf8bytes/2, chars_base64/3,
            get_single_char/1, get_n_chars/3, get_line_to_chars/3, read_term_from_chars/3,
            write_term_to_chars/3, phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2,
            phrase_to_file/2, phrase_to_file/3, phrase_to_stream/2, current_time/1, format_time//2
          ]).

:- meta_predicate
    phrase_from_file(//, ?), phrase_from_file(//, ?, ?), phrase_from_stream(//, ?),
    phrase_to_file(//, ?), phrase_to_file(//, ?, ?), phrase_to_stream(//, ?).

format_(Template, Arguments, Chars, Rest) :-
    scryer(error):must_be(list, Arguments),
    format(chars(Chars, Rest), Template, Arguments).

portray_clause_(Clause, Chars, Rest) :- with_output_to(chars(Chars, Rest), portray_clause(Clause)).

char_type(Char, Type) :- scryer(charsio):char_type(Char, Type).
chars_utf8bytes(Chars, Bytes) :- scryer(charsio):chars_utf8bytes(Chars, Bytes).
chars_base64(Chars, Base64, Options) :- scryer(charsio):chars_base64(Chars, Base64, Options).

get_single_char(Char) :- get_char(Char).

get_n_chars(Stream, Count, Chars) :- read_string(Stream, Count, String), string_chars(String, Chars).

get_line_to_chars(Stream, Chars, Rest) :-
    get_char(Stream, Char),
    (   Char == end_of_file -> Chars = Rest
    ;   Char == '\n' -> Chars = [Char|Rest]
    ;   Chars = [Char|Later], get_line_to_chars(Stream, Later, Rest)
    ).

read_term_from_chars(Chars, Term, Options) :- read_term_from_atom(Chars, Term, Options).

write_term_to_chars(Term, Options, Chars) :- format(chars(Chars), '~W', [Term, Options]).

phrase_from_file(Grammar, File) :- parse_file(Grammar, File, []).
phrase_from_file(Grammar, File, Options) :- parse_file(Grammar, File, Options).

parse_file(Grammar, File, Options) :- read_file_to_string(File, String, Options), parse(Grammar, String).

phrase_from_stream(Grammar, Stream) :- read_string(Stream, _, String), parse(Grammar, String).

parse(Grammar, String) :- string_chars(String, Chars), phrase(Grammar, Chars).

phrase_to_file(Grammar, File) :- phrase_to_file(Grammar, File, []).

phrase_to_file(Grammar, File, Options) :-
    once(phrase(Grammar, Chars)),
    open(File, write, Stream, Options), format(Stream, '~s', [Chars]), close(Stream).

phrase_to_stream(Grammar, Stream) :- once(phrase(Grammar, Chars)), format(Stream, '~s', [Chars]).

current_time(Time) :- get_time(Time).

format_time(Template, Time, Chars, Rest) :-
    '$hosted'(format_time(Template, Time, Text)),
    format(chars(Chars, Rest), '~a', [Text]).
