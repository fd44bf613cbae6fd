% Writing terms, format/2, streams in memory and reading from them.

from(Text, Goal) :-
    open_string(Text, In), current_input(Old),
    setup_call_cleanup(set_input(In), once(Goal), set_input(Old)).

:- dynamic fact/2, empty/1.
fact(1, "one").
fact(A, B) :- A > 1, ( B = a -> true ; \+ B = b ).

?- write(f('A b', "s", [1, 2], 1 + 2)), nl, writeln('A'), print('A b'), writeq(["s", 'B', c]).
?- write_canonical(f(X, Y, X, '$VAR'(1), "s", [1, 2], 1 + 2, 'A')).
?- print('$VAR'(1)), write('$VAR'(27)), write_term('$VAR'(1), []).
?- write(user_output, a), nl(user_output), writeln(user_output, b), print(user_output, 'C'), writeq(user_output, 'D').
?- write_canonical({a, b}), write_term({a}, [ignore_ops(true)]).
?- write_canonical(user_output, 1 + a), write_term(user_output, 'A', [quoted(true)]).
?- write_term(f('A', 1 + 2, [a]), [quoted(true), ignore_ops(true)]).
?- write_term(f(a, [b, c]), [spacing(next_argument)]).
?- write_term([1, 2, 3, 4, 5, 6, 7], [max_depth(3)]), write_term(f(g(h(i(j))), a), [max_depth(3)]).
?- write_term([1, 2, 3], [max_depth(10)]), write_term([a, b], [max_depth(3)]).
?- write_term(f(X, Y), [variable_names(['Foo' = X, 'Bar' = Y]), fullstop(true), nl(true)]).
?- write_term((a :- b), [priority(999)]).
?- write_term(a, [foo]).
?- write_term(a, foo).
?- write_length(f('A'), N, [quoted(true)]).
?- display(1 + a).
?- print_term([a, b], []).
?- portray_clause(f(X, _, X, "s", 'A b')), portray_clause(user_output, (a :- b, (c ; d))).
?- listing(fact/2).
?- listing(empty).
?- listing(nothing).
?- write(user_input, a).
?- write(nowhere, a).
?- write(1, a).
?- nl(_).
?- tab(2), write(a), tab(1 + 1), tab(-1), tab(user_output, 1), write(b).
?- tab(a).
?- put_char(a), put_code(0'b), put(0'c), put_char(user_output, d), flush_output, flush_output(user_output), ttyflush, flush.
?- put_char(ab).
?- put_char(_).
?- format("plain~n"), format('~w and ~w', [a, "b"]), format(`~w`, x), format([~, w], [[1, 2]]).
?- format("~q ~p ~a ~a ~a", ['A b', "s", 'A b', "s", 1.5]).
?- format("~k ~W", [1 + 'A', f('A', b), [quoted(true), spacing(next_argument)]]).
?- format("~d ~2d ~D ~2D ~2d ~0D", [12, 1234, 1234567, -1234567, -5, 100]).
?- format("~d ~D", [1 + 2, 100000000000000000000]).
?- format("~d", [1.0]).
?- format("~d", [a]).
?- format("~I ~8r ~16r ~16R ~2r", [1000000, 8, 255, 255, -5]).
?- format("~37r", [1]).
?- format("~2f ~0f ~f ~1f ~2f ~0f", [1, 2.5, 1.0, 0.25, 1 + 2, 7]).
?- format("~2f ~20f ~2f ~4f ~2f", [2.675, 0.1, 100000000000000000000000, pi, 1 rdiv 3]).
?- format("~e ~3e ~0e ~g ~g ~g ~3g", [1.5, 100, 15.0, 1.5, 1.0e10, 0.00001, 1234.5]).
?- format("~2f", [inf]).
?- format("~2f", [a]).
?- format("~s ~s ~s", ["abc", `de`, [f]]).
?- format("~s", [1]).
?- format("~a", [f(x)]).
?- format("~c~3c~*c", [97, 98, 2, 99]).
?- format("~c", [a]).
?- format("~i~w~~~2n~Na~N", [a, b]).
?- format("a~@c~@", [write(b), fact(1, _)]).
?- format("~w~t~10|~w~n~t~w~10|~n~t~w~t~11|x~n~`-t~30|", [a, b, c, d]).
?- format("~w~+~w~t~5+~w", [a, b, c]).
?- format("~a~t~a~10|~`*t~2+~48t~d~4+~*t~3+", [a, b, 7, 0'x]).
?- format("~`0t~d~2+:~|~`0t~d~2+", [7, 5]).
?- format("abcdef~3|x~t~4+y").
?- format("abcdef~3|x~12|y").
?- format("a~tb~tc~td~8|~n"), format("a~tb~tc~td~te~12|").
?- write(abc), format("~t~w~6|x", [a]).
?- format("~t~2f~10|~t~s~6+|", [3.14159, "é"]).
?- format("~w ~w", [a]).
?- format("~w", [a, b]).
?- format("no", a).
?- format("~z", [a]).
?- format("~*w", [a, b]).
?- format(f(x), []).
?- format(_, []).
?- format(atom(A), "~w-~w", [a, 1]), format(string(B), "~a", b), format(codes(C), "c", []), format(chars(D), "d", []).
?- format(codes(A, T), "a~d", [1]), format(atom(B), "~d", [12]), format(atom(C), "~2f", [1 / 4]).
?- format(atom(abc), "abc", []), \+ format(atom(abc), "x", []).
?- format(user_output, "~w", [a]).
?- format(foo(_), "a", []).
?- format(foo, "a", []).
?- sformat(A, "~w", [a]), format_to_codes("~w", [a], B), ansi_format([bold], "~w", [c]).
?- with_output_to(string(S), (write(a), nl, print('B'))).
?- with_output_to(atom(A), (write(a), with_output_to(codes(C), write(b)), write(c))).
?- with_output_to(chars(C), member(X, [1, 2])).
?- with_output_to(atom(A), (write(lost), fail)) ; write(back).
?- catch(with_output_to(atom(A), (write(lost), throw(oops))), E, write(back)).
?- with_output_to(atom(A), (current_output(_S), format(_S, "in", []), write(user_output, out))).
?- with_output_to(foo(_), true).
?- with_output_to_codes(write(a), C).
?- writef("a %w %d\\n%s %5r|%5l|%5c|\\l\\65 %p %n %r", [a, b, [97], x, y, z, 'A b', 65, ab, 2]), writef(' %w').
?- swritef(S, "%w-%w", [a, b]), swritef(T, "x").
?- print_message(silent, a), print_message_lines(user_output, '% ', ['a ~w' - [b], nl, c]).
?- message_to_string(format("~w!", [a]), S).
% differs: `message_to_codes/3`
?- message_to_codes(error, format("a", []), C).
?- from("ab", (peek_char(A), get_char(B), get_code(C), peek_code(D), get_char(E), at_end_of_stream)).
?- from("  a\nbc", (get(A), skip(0'b), get0(B))).
?- from("f(X, Y, X). 'a. b'. % c\n \"s\".", (read(A), read(B), read(C), read(D))).
?- from("f(X, Y, _Z, X).", read_term(T, [variable_names(N), variables(V), singletons(S)])).
?- from("a. b.\nc", (read(A), get_char(B), read(C), get_char(D))).
?- from("a b. c.", (catch(read(_), error(syntax_error(_), _), true), read(T))).
?- from("a", read(T)).
?- from("the 2 cats, sat.\n", readln(L)).
?- open_string("a\r\nb\n\nc", _S), read_line_to_string(_S, A), read_line_to_codes(_S, B), read_line_to_string(_S, C), read_line_to_string(_S, D), read_line_to_string(_S, E), read_line_to_codes(_S, F).
?- open_string("  a b,c", _S), read_string(_S, ",", " ", A, B), read_string(_S, ",", " ", C, D).
?- open_string("héllo", _S), peek_string(_S, 3, A), read_string(_S, 2, B), read_string(_S, N, C).
?- open_string("a.\nbc", _S), read_clause(_S, T, []), get_char(_S, _), get_char(_S, _), line_count(_S, L), line_position(_S, P), character_count(_S, C).
?- open_codes_stream(`ab`, _S), read_stream_to_codes(_S, C).
?- open_string("abc", _S), copy_stream_data(_S, user_output), close(_S), \+ is_stream(_S).
?- open_string("12", _S), phrase_from_stream(`12`, _S).
?- open_string("a", _S), close(_S), catch(get_char(_S, _), error(existence_error(K, _), _), true).
?- open_string("a", _S), set_stream(_S, alias(mine)), get_char(mine, C), stream_property(_S, mode(M)), close(mine, []).
?- open_null_stream(_S), current_output(_O), set_output(_S), write(lost), set_output(_O), close(_S).
?- stream_property(_S, alias(user_error)), stream_property(_S, output), is_stream(_S), atomic(_S).
?- stream_position_data(line_count, '$stream_position'(1, 2, 3, 4), L).
?- get_char(user_output, C).
?- seeing(A), telling(B).
?- file_base_name('a/b.c', A), file_directory_name('a/b.c', B), file_directory_name(a, C), file_directory_name('/a', D).
?- file_name_extension(A, B, 'a.b/c.d'), file_name_extension(a, '.b', C), file_name_extension('a.b', b, D), file_name_extension(E, F, abc).
?- directory_file_path(a, b, A), directory_file_path('a/', b, B), is_absolute_file_name('/a'), \+ is_absolute_file_name(a).
?- prompt(_Old, ''), prompt(New, _Old).
?- format("a\tb~t~20|c").
?- format("\t\t~t~w~24|~n1234567\t~`.t~20|", [x]).
