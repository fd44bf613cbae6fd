% Text and types as programs for Scryer see them. SWI-Prolog cannot judge these, so the expected
% results are written out, from the descriptions in Scryer's manual.

:- use_module(library(charsio)).
:- use_module(library(dcgs)).
:- use_module(library(format)).
:- use_module(library(iso_ext)).
:- use_module(library(pio)).
:- use_module(library(si)).

:- begin_tests(iso).

test(strict_length, error(type_error(atom, 12))) :- atom_length(12, _).
test(strict_concat, error(type_error(atom, 1))) :- atom_concat(a, 1, _).
test(text_is_chars, Atom == ab) :- atom_chars(Atom, "ab").
test(list_cell, Name == '.') :- functor([a], Name, 2).
test(floats_first, Sorted == [2.0, 1]) :- sort([1, 2.0], Sorted).
test(safe_types) :-
    atom_si(a), integer_si(1), atomic_si(1.0), list_si([_]), character_si(a), term_si(f(x)), chars_si("ab"),
    dif_si(a, b).
test(unsafe_type, error(instantiation_error)) :- list_si([a|_]).
test(must_be, error(type_error(character, 1))) :- must_be(chars, [1]).
test(can_be) :- can_be(integer, _).
test(context, throws(error(type_error(a, b), c))) :- type_error(a, b, c).
test(integers, Found == [24, 12, 3, 9, 6]) :-
    expmod(2, 10, 1000, A), lcm(4, 6, B), lsb(1000, C), msb(1000, D), popcount(1000, E), Found = [A, B, C, D, E].
test(blackboard, Value == 1) :- bb_put(key, 1), ( bb_b_put(key, 2), false ; bb_get(key, Value) ).
test(blank_blackboard, fail) :- bb_get(unset, _).
test(partial, Rest == Tail) :- partial_string("ab", List, Tail), partial_string_tail(List, Rest).
test(random, Integer == 3) :- random_integer(3, 4, Integer).

:- end_tests(iso).

:- begin_tests(chars).

test(format, Chars == "hello\n......there!") :- phrase(format_("~s~n~`.t~w!~12|", ["hello", there]), Chars).
test(portray, Chars == "f(A, A).\n") :- phrase(portray_clause_(f(X, X)), Chars).
test(upper, Upper == "A") :- char_type(a, upper(Upper)).
test(class) :- char_type('7', decimal_digit).
test(utf8, Bytes == [226, 136, 145]) :- chars_utf8bytes("∑", Bytes).
test(base64, Text == "aGk=") :- chars_base64("hi", Text, []).
test(read, Term == f("a")) :- read_from_chars("f(\"a\").", Term).
test(read_names, Names = ['X'=_]) :- read_term_from_chars("f(X).", _, [variable_names(Names)]).
test(write, Chars == "'A'+1") :- write_term_to_chars('A'+1, [quoted(true)], Chars).
test(lines, Line-Next == "ab\n"-"c") :-
    open_string("ab\ncd", In), get_line_to_chars(In, Line, []), get_n_chars(In, 1, Next).
test(grammar_in) :- open_string("ab", In), phrase_from_stream("ab", In).
test(grammar_out, Atom == ab) :- with_output_to(atom(Atom), ( current_output(Out), phrase_to_stream("ab", Out) )).
test(grammar_to_file, error(permission_error(open, source_sink, _))) :- phrase_to_file("ab", "").
test(year, Length == 4) :- current_time(Now), phrase(format_time("%Y", Now), Year), length(Year, Length).

:- end_tests(chars).
