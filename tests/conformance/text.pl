% Atoms, strings, numbers as text, and the classes of characters.

?- atom_length(hello, A), atom_length('', B), atom_length("héllo", C), atom_length(-12, D), atom_length(1.50, E).
?- atom_length([a, b], N).
?- atom_length(X, N).
?- atom_length(f(x), N).
?- atom_length(abc, a).
?- atom_length(abc, 4).
?- string_length("abc", A), string_length(abc, B), string_length([], C), string_length(`ab`, D), string_length(12, E).
?- string_length(f(x), N).
?- atom_chars(abc, A), atom_chars('', B), atom_chars(-12, C), atom_chars(1.0, D), atom_chars("né", E).
?- atom_chars(A, [a, b]), atom_chars(B, []), atom_chars(C, ['1']), atom_chars(D, "ab"), atom_chars(E, `ab`).
?- atom_chars(abc, [X|T]).
?- atom_chars(A, ['[', ']']).
?- atom_codes(A, [39, 39]).
?- X = ['a€', 'é«', 'a\x85\é', '\\é', 'é\'', 'É', "ü ñ", 中文, f('x→y', 'ǅa')].
?- atom_chars(abc, [a, b]).
?- atom_chars(abc, "abc"), atom_codes(abc, [a, b, c]).
?- atom_chars(A, [a|_]).
?- atom_chars(A, [a, _]).
?- atom_chars(A, [a, 1]).
?- atom_chars(A, [ab]).
?- atom_chars(A, abc).
?- atom_chars(f(x), L).
?- atom_chars('a\0\b', L), atom_chars(A, L), atom_length(A, N).
?- atom_codes(abc, A), atom_codes(B, [0'a, 0x20AC, 0x1F600]), atom_codes(12, C), atom_codes(D, [a]).
?- atom_codes(A, L).
?- string_chars("abc", A), string_chars(B, [a, b]), string_chars(C, []), string_chars(abc, D), string_chars([a], E).
?- string_codes("abc", A), string_codes(B, `ab`), string_codes(12, C), string_codes(D, [a]).
?- string_chars(S, ab).
?- string_chars("[]", L), string_chars(S, L), string_length(S, N).
?- atom_string(abc, A), atom_string(B, "abc"), atom_string(42, C), atom_string(D, 42), atom_string(E, "42").
?- atom_string(a, "a"), atom_string(a, a), \+ atom_string(a, "b").
?- atom_string(A, [a, b]), atom_string([a], S).
?- atom_string(A, S).
?- string_to_atom("abc", A), string_to_atom(B, abc), string_to_atom(`ab`, C), string_to_atom(D, 12).
?- text_to_string(abc, A), text_to_string([a], B), text_to_string(`a`, C), text_to_string([], D).
?- text_to_string(12, S).
?- char_code(a, A), char_code(B, 0'b), char_code(C, 0x1F600), char_code(D, 0).
?- char_code(C, X).
?- char_code(ab, X).
?- char_code(C, -1).
?- char_code(C, a).
?- number_codes(A, "12"), number_codes(B, ` -12`), number_codes(C, "1.5e3"), number_codes(D, "0x1A"), number_codes(E, "+007").
?- number_codes(12, A), number_codes(-1.5, B), number_codes(12, "012").
?- number_codes(N, "12 ").
?- number_codes(N, "1a").
?- number_codes(N, []).
?- number_codes(N, L).
?- number_codes(a, L).
?- number_chars(A, ['1', '2']), number_chars(B, ['0', '\'', a]), number_chars(120, C), number_chars(12, [D, E]).
?- number_chars(N, [a]).
?- number_chars(N, ['1'|_]).
?- number_string(A, "42"), number_string(B, "-4.5"), number_string(42, C), number_string(4.5, D).
?- number_string(N, "4a").
?- number_string(N, "").
?- number_string(N, S).
?- atom_number('12', A), atom_number('-1.5', B), atom_number('0x1A', C), atom_number('+3', D), atom_number('1e3', E), atom_number("7", F).
?- atom_number('123456789012345678901234567890', N).
?- member(A, [a, '', '1a', '1.', ' 1', '1 ', '- 1', '--1', '1+2', -, '1)']), atom_number(A, N).
?- atom_number(A, 12).
?- atom_number(12, N).
?- atom_number(A, N).
?- name(A, "12"), name(B, `ab`), name(1.5, C), name(ab, D).
?- atom_concat(ab, cd, A), atom_concat(a, 1, B), atom_concat(1.5, "s", C), atom_concat('', '', D).
?- atom_concat(A, B, abc).
?- atom_concat(ab, B, abc), atom_concat(A, bc, abc).
?- atom_concat(x, B, abc).
?- atom_concat(A, A, abab).
?- atom_concat(A, 2, 12).
?- atom_concat(a, b, ab), atom_concat(a, b, "ab").
?- atom_concat(A, b, C).
?- atom_concat(f(x), a, A).
?- string_concat("ab", cd, A), string_concat(1, 2, B).
?- string_concat(A, B, "ab").
?- string_concat("a", B, abc), string_concat(A, "c", "abc").
?- string_concat(A, A, "abab").
?- string_concat(a, b, ab).
?- string_concat(A, B, C).
?- string_concat([a], b, S).
% differs: `text_concat/3`
?- text_concat(a, "b", A), text_concat([a], b, B), text_concat(C, b, ab).
?- atomic_concat(a, 1, A).
?- atomic_list_concat([a, "b", 1, 2.5], A), atomic_list_concat([], B), atomic_list_concat([1, 2], C).
?- atomic_list_concat([a, b, c], ', ', A), atomic_list_concat([a], -, B), atomic_list_concat([], -, C), atomic_list_concat([1.5, x], "", D).
?- atomic_list_concat(L, ',', 'a,b,,1').
?- atomic_list_concat(L, ', ', "a, b").
?- atomic_list_concat(L, ',', '').
?- atomic_list_concat([a, B], ',', 'a,b').
?- atomic_list_concat([a|T], ' ', 'a b c').
?- atomic_list_concat([a, b], -, 'a-b').
?- atomic_list_concat(L, '', abc).
?- atomic_list_concat([a, _], A).
?- atomic_list_concat([a, f(x)], A).
?- atomic_list_concat(a, A).
?- atomic_list_concat(L, ',', A).
?- concat_atom([a, b], A), concat_atom([a, b], -, B).
?- atomics_to_string([a, "b", 1], A), atomics_to_string([a, b], ", ", B).
?- sub_atom(abc, B, L, A, S).
?- sub_atom(hello, 1, 3, A, S).
?- sub_atom(hello, B, 2, 0, S).
?- sub_atom(hello, 1, L, 1, S).
?- sub_atom(hello, B, L, A, l).
?- sub_atom(hello, B, 1, A, S).
?- sub_atom(abc, 1, L, A, S).
?- sub_atom(abc, B, L, 1, S).
?- sub_atom(abc, B, L, A, '').
?- sub_atom('', B, L, A, S).
?- sub_atom(héllo, 1, 2, A, S).
?- sub_atom(abc, 0, _, _, ab), sub_atom(abc, _, _, 0, bc), \+ sub_atom(abc, _, _, _, x).
?- sub_atom(abc, 4, L, A, S).
?- sub_atom(abc, B, 4, A, S).
?- sub_atom(abc, N, N, N, S).
?- sub_atom(12345, 1, 2, A, S), sub_atom(123, B, _, _, 2).
?- sub_atom("abc", B, L, A, "b").
?- sub_atom(X, B, L, A, S).
?- sub_atom(abc, a, L, A, S).
?- sub_atom(abc, -1, L, A, S).
?- sub_atom(f(x), B, L, A, S).
?- sub_string("ab", B, L, A, S).
?- sub_string("hello world", 6, 5, A, S).
?- sub_string(hello, B, _, _, "l").
?- sub_string("hello", B, _, _, lo).
?- sub_string([a], B, L, A, S).
?- string_code(1, "abc", A), string_code(3, abc, B).
?- string_code(0, "abc", C).
?- string_code(4, "abc", C).
?- string_code(-1, "abc", C).
?- get_string_code(2, "abc", C).
?- get_string_code(4, "abc", C).
?- atom_prefix(hello, he).
?- sub_atom_icasechk('ABC', S, b).
?- split_string("a,b,,c", ",", "", L).
?- split_string("/home///a//", "/", "", L).
?- split_string("//a//b//", "/", "/", L).
?- split_string("  a   b ", " ", " ", L).
?- split_string("  a b ", " ", "", L).
?- split_string("a,  b , c", ",", " ", L).
?- split_string("a, ,b", ",", " ", L).
?- split_string("  a b  ", "", " ", L).
?- member(S, ["a, b", "a ,b", "a  , b", "a,. b", "a . b"]), split_string(S, ", ", " .", L).
?- split_string("", ",", "", L).
?- split_string(" ", " ", " ", L).
?- split_string("one, two! three", " ,!", "", L).
?- split_string('a b', ' ', '', L), split_string(`a b`, [' '], [], M).
?- split_string(12, "", "", L).
?- split_string(S, "", "", L).
?- string_lines("a\nb\n", A), string_lines("a\n\nb", B), string_lines(C, ["a", "b"]), string_lines("", D).
?- normalize_space(atom(A), "  a   b \n"), normalize_space(string(B), 'a  b'), normalize_space(codes(C), " a").
?- string_bytes("é", A, utf8), string_bytes(B, [195, 169], utf8).
?- upcase_atom('héllo wörld', A), downcase_atom('ÀB c', B), upcase_atom("straße", C), upcase_atom(1, D).
?- string_upper("abc", A), string_lower('ABC', B), string_upper(a, 'A').
?- upcase_atom(X, A).
?- string_lower(f(x), S).
?- wildcard_match("a*[0-9].{pl,txt}", 'abc1.pl'), \+ wildcard_match("a?", abc).
?- term_to_atom(f("s", 'A b', [1, 2], 1 + 2, -(1), - a), A).
?- term_to_atom(T, 'f(X, Y, X)').
?- term_to_atom(T, "1 + 2.").
?- term_to_atom(T, '').
?- term_to_atom(T, 'f(').
?- term_to_atom(f(X), 'f(a)').
?- term_string(T, "foo(\"s\", Bar)"), term_string([a, 'B'], S).
?- term_string(T, "f(X, Y, X)", [variable_names(Ns)]), term_string('a b', S, [quoted(false)]).
?- atom_to_term('f(X, _, _Y)', T, Bs).
?- atom_to_term(A, T, Bs).
?- read_term_from_atom('g(A)', T, []).
?- read_from_chars(`f(x).`, A), read_from_codes(`g`, B).
?- findall(T, char_type(a, T), Ts).
?- findall(T, char_type('A', T), Ts).
?- findall(T, char_type('1', T), Ts).
?- findall(T, char_type('_', T), Ts).
?- findall(T, char_type(' ', T), Ts).
?- findall(T, char_type('\n', T), Ts).
?- findall(T, char_type('.', T), Ts).
?- findall(T, code_type(0'(, T), Ts).
?- findall(T, char_type(é, T), Ts).
?- findall(T, char_type(€, T), Ts).
?- findall(T, char_type(中, T), Ts).
?- forall(member(_T, [alpha, alnum, digit, space, white, upper, lower, punct, graph, print, csym, csymf, cntrl, end_of_line]), (aggregate_all(count, (between(0, 127, _C), code_type(_C, _T)), _N), print(_T - _N), nl)).
?- char_type(X, digit(5)), char_type('7', digit(W)), code_type(Y, digit(3)).
?- char_type(X, digit(W)).
?- findall(_C, char_type(_C, digit), L).
?- char_type(X, upper).
?- char_type(X, lower(Y)).
?- char_type(X, upper(a)), char_type('A', upper(Y)), char_type(Z, lower('A')), char_type(a, lower(W)).
?- char_type(a, upper(X)).
?- char_type(X, upper('A')).
?- char_type(X, to_lower(a)), char_type(Y, to_lower('A')), char_type(Z, to_upper(a)), char_type(W, to_upper('A')).
?- char_type(a, to_lower(X)), char_type('A', to_lower(Y)), char_type(a, to_upper(Z)), char_type('A', to_upper(W)).
?- member(A - B, [a - a, a - 'A', 'A' - a, 'A' - 'A']), char_type(A, to_lower(B)).
?- member(A - B, [a - a, a - 'A', 'A' - a, 'A' - 'A']), char_type(A, to_upper(B)).
?- code_type(X, to_lower(0'A)), code_type(0'a, to_lower(Y)), code_type(Z, to_lower(0'!)), code_type(0'A, upper(W)).
?- char_type(X, to_upper(é)), char_type(Y, to_lower('É')).
?- char_type(f, xdigit(W)), char_type('F', xdigit(V)), char_type(X, xdigit(10)).
?- char_type(X, paren(Y)).
?- char_type(97, alpha), code_type(a, alpha), char_type("a", alpha).
?- code_type(-1, end_of_file), \+ code_type(-1, alpha).
?- char_type(ab, alpha).
?- char_type(a, foo).
?- is_alpha(0'a), is_alnum(0'1), is_ascii(0'a), is_cntrl(1), is_csym(0'_), is_csymf(0'a), is_digit(0'1), is_endline(10).
?- is_graph(0'a), is_lower(0'a), is_newline(10), is_period(0'.), is_print(0'a), is_punct(0'!), is_quote(0'"), is_space(32).
?- is_upper(0'A), is_white(9), is_paren(0'(, C), \+ is_digit(0'a).
?- to_lower(0'A, A), to_upper(0'a, B), to_lower(0'a, C), upper_lower(D, 0'a).

?- re_match("^a.c$", abc), re_match("B"/i, "abc"), re_match("B", "abc", [caseless(true)]), \+ re_match("\\d", "abc").
?- re_compile("a+", _R, [caseless(true)]), re_match(_R, "xA").
?- re_replace("a", "o", "banana", A), re_replace("a"/g, "o", "banana", B), re_replace("[^a-z]"/gia, "", "A-b", C).
?- re_replace("(\\w+) (\\w+)", "$2 $1ay", "pig latin", A), re_replace("(a)"/g, "<\\1>", "ba", B), re_replace("(?<v>a)", "${v}$$", "ba", C).
?- re_split("\\s+", "a b  c", A), re_split("\\d+"/n, "a12b", B), re_split("-"/a, "-a", C).
?- re_match("(", "a").
?- dedent_lines("  a\n\n    b\n", S, []), indent_lines("> ", "a\n\nb", T).
?- tokenize_atom('It\'s 2.5 cats, -3 mats_x 4th.', L).
?- concat(a, b, A), string_to_list("ab", B), substring("hello", 2, 3, C), proper_list([]), hash_term(a, _H), integer(_H).
?- write_ln(a), displayq('A' + 1).
?- atom_to_chars(a, A), number_to_chars(1, B), write_to_chars(1 + 2, C), write_to_codes(a, D), format_to_chars("~w", [a], E).
?- write_term_to_codes('A', A, [quoted(true)]), with_output_to_chars(write(a), B), read_term_from_codes(`a.`, C, []).
?- open_chars_stream(`a\nb`, _S), read_line_to_codes(_S, A, B), read_line_to_codes(_S, C, D).
?- member(C, `a1_ `), is_alpha(C).
?- member(C, `a1_ `), is_print(C).
