% Text and arithmetic as exercise solutions combine them, slips included.

?- string_chars("Hello, World", _C), include([_X]>>char_type(_X, alpha), _C, _L), maplist([_X, _Y]>>upcase_atom(_X, _Y), _L, M).
?- string_lower("ABC", _S), string_codes(_S, _C), sumlist(_C, N).
?- atom_chars(X, [a, 'B']), atom_string(X, S), string_upper(S, U), string_to_atom(U, A).
?- number_codes(153, _C), maplist([_X, _D]>>(_D is _X - 48), _C, Ds).
?- number_chars(153, _C), maplist(atom_number, _C, Ds).
?- number_string(153, _S), string_chars(_S, _C), maplist([_A, _N]>>number_chars(_N, [_A]), _C, Ds).
?- atom_number(A, 1.5), atom_to_term('1+2', T, _), X is T.
?- atomic_list_concat(["a", b, 'C'], " ", A), atom_string(A, S).
?- atomic_list_concat(L, " ", "the quick fox").
?- atomics_to_string([1, 2], S).
?- string_chars(S, ["a", "b"]).
?- string_chars(S, [1, 2]).
?- atom_chars(A, [1, 2]).
?- atom_chars(A, ["a"]).
?- string_codes(S, [a, b]), string_chars(T, `ab`).
?- string_concat("a", 'b', "ab").
?- string_code(1, `abc`, X).
?- sub_atom(hello, _, 1, 0, L), sub_string(hello, 0, 1, _, F).
?- char_code(a, _C), _D is _C + 1, char_code(X, _D).
?- char_code(X, 0'a + 1).
?- char_type(C, digit(W)), W > 8.
?- char_type('a', digit(W)).
?- char_type("1", digit(W)).
?- code_type(0'a, lower(U)), code_type(U, upper(L)).
?- char_type(' ', space), char_type('\'', punct), char_type(-, punct), char_type('_', punct).
?- text_to_string(hello, S), S == "hello", "a" \== a, "abc" = "abc".
?- format(string(S), "~a: ~d", ["x", 3]).
?- format(string(S), '~w~30|~w', [a, b]).
?- format(string(S), "~|~`0t~d~2+:~|~`0t~d~2+", [8, 0]).
?- format(string(S), "~`0t~d~2|:~`0t~d~5|", [8, 0]).
?- format(string(S), "~s", [[104, 105]]).
?- format(string(S), "~s", ["hi"]).
?- format(string(S), "~8|abc").
?- format(atom(A), "~16r", [255]), format(atom(B), "~2r", [5]), format(atom(C), "~*c", [3, 0'*]), format(atom(D), "~*c", [0, 32]).
?- format(atom(A), "~t~s~10|", ["x"]), format(atom(B), "~a~t~15|~a", [a, b]).
?- format("~w~n", hello), format("~w~n", "hello"), format("~w~n", [[1]]), format("~p~n", 1.0).
?- format("~0f ~1f ~2f", [0.5, 0.05, 1.005]), format(" ~0f ~0f", [1.5, 3.5]).
?- format("~w", []).
?- format("~ta~t~5|~n").
?- format("~c", [0'a]), format("~d", ["a"]).
?- format("~e", [1]).
?- format("~q", [[a, 'B', "c", 1.0, -1, - 1, 1 - 1, a : b, (a, b), {x}]]).
?- print([1, 2]), print(- a), print(1 - (-1)), print(2 - (3 + 4)), print(f(:-)), print(\+ a), print(-(-(a))), print(1 * -1), print(a = \+).
?- X is 10 / 4, Y is 10 / 5, Z is 10.0 / 5, W is 2 ** 3.0, V is 10 ** -2, U is 10 ** 2.
?- X is round(1000 * 31557600 / 0.2408467) / 1000.
?- X is 1000000000 / 31557600, Y is round(X * 100) / 100.
?- X is 2 ** 64 - 1, Y is 1 << 63, Z is X / 3, W is X / 2.
?- X is max(1, a).
?- X is sqrt(25), X =:= 5, Y is integer(X), Z is floor(sqrt(10 ** 20)).
?- X is truncate(log(1000) / log(10)), Y is ceiling(log(8) / log(2)).
?- X is e ** 2, Y is e ^ 1, Z is exp(2), W is 2 ** 0.5 * 2 ** 0.5.
?- X is 0.1 * 3, Y is 1.1 + 2.2, Z is 1 / 3.0, W is 1e22, V is 123456789.0 * 1000000, U is 5.0e-324.
?- X = 0.30000000000000004, Y = 2.2250738585072014e-308, Z = 9007199254740993.0, W = 1.7976931348623155e308, V = 0.1234567890123456.
?- X is "a" + 0, Y is `a`.
?- 1 =:= 1.0, 1 \== 1.0, 0.1 + 0.2 =\= 0.3, 9007199254740993 > 9007199254740992.0.
?- X is 7 rem 2 + abs(-7) * sign(-2), Y is gcd(12, 18) + msb(8).
?- X is cosh(1) - sinh(1), Y is atan2(-1, -1), Z is copysign(2, -3).
?- between(1, inf, X), X > 2, !.
?- X is inf, Y is X, msort([Y, 1, 2.0], L), max_list([1, X], M), min_list([1, X], N).
?- X is -inf, X < 0, Y is max(X, 3).
?- X is random(10), integer(X), fail.
?- X is 255 /\ \ 15, Y is 1 << 3 >> 1, Z is 12 xor 10, W is popcount(255), V is -8 >> 1.
?- sort(0, @>=, ["b", "a", "c"], L), predsort([O, A, B]>>compare(O, A, B), [b, a, b], M).
?- sort(2, @<, [a - "z", b - "y"], L).
?- msort([[2, 1], [1, 2.5], [1, 2], "s", s, 1], L).
?- max_member(M, ["a", "b", c]), min_member(N, [2.0, 1, 3]).
?- setof(X, member(X, [2, 1.5, "a", b, 1]), L).
?- list_to_assoc(["b" - 1, "a" - 2, c - 3], _A), assoc_to_keys(_A, K).
?- list_to_ord_set([2, 1.5, 3], S), ord_add_element(S, 2.5, T).
?- aggregate_all(max(X), member(X, [1, 2.5]), M), aggregate_all(set(X), member(X, [1, 0.5]), S).
?- term_to_atom(X, 'point(1, Y)'), term_to_atom(point(1, 2), A).
?- term_string(X, "1"), term_string(Y, "a b").
?- sformat(S, "x", []).
?- string_length(1.0, N), atom_length('', M).
?- term_variables(f(X, "s"), L), tab(0), nl.
?- atom_string(A, ""), atom_length(A, N), string_chars("", L), atom_chars('', M).
?- split_string("a.b.c", ".", "", [A|_]), split_string("a\tb\nc", "\t\n", "", L), atom_string(X, A).
?- split_string("/a/b", "/", "", L), atomic_list_concat(L, /, A).
?- string(S), S = "a".
?- read_term_from_atom('foo(X, Y, X)', T, []).
?- sumlist([], X), string_concat(abc, Y, abcdef), sub_atom(abcabc, B, _, _, bc).
?- atomic_list_concat([a|_], A).
?- atomic_list_concat(L, '', '').
?- atomic_list_concat([A, B], -, 'x-y-z').
?- atomic_list_concat([1, B], -, '1-y').
?- upcase_atom('hello world', 'HELLO WORLD'), \+ upcase_atom(a, a).
?- normalize_space(string(S), "   "), normalize_space(atom(A), "a\tb").
?- nb_setval(k, "s"), nb_getval(k, V), assertz(tmp("s", 1.5)), tmp(A, B), retract(tmp("s", _)).
?- with_output_to(string(S), forall(member(X, [1, 2]), (write(X), write(' ')))).
?- string_to_list(S, `ab`), string_to_list("ab", L), text_to_string([a, b], T).
?- term_to_atom(T, 'a:b:c'), T = A:B.
?- date_time_stamp(date(2015, 1, 24, 22, 0, 0, 0, -, -), _S), _T is _S + 1000000000, stamp_date_time(_T, date(Y, M, D, H, Mi, Se, _, _, _), 0).
?- date_time_stamp(date(2013, 6, 0, 0, 0, 0, 0, -, -), _S), stamp_date_time(_S, _D, 'UTC'), date_time_value(day, _D, Day), date_time_value(date, _D, Dt).
?- day_of_the_week(date(2013, 2, 30), D).
?- parse_time('2011-04-25', iso_8601, _S), stamp_date_time(_S, D, 'UTC'), parse_time("2015-01-24T22:00:00", T).
?- portray_clause([1, 2, 3]), portray_clause(foo(X, Y, X)), portray_clause("s").
?- write_canonical([a, 'B', "c", 1 + 2]), write_canonical(f(X, X, _)).
?- atom_length(L, 3).
?- string_code(I, "abc", 0'b).
?- sub_string("hello", B, 2, A, "ll").
?- atom_codes(A, "abc"), atom_codes(abc, "abc"), atom_to_term("X-Y", T, Bs).
?- number_codes(N, "  42"), atom_number('4.0e2', M), atom_number('0b11', K), atom_number('-0', Z).
?- number_string(N, "  42").
?- term_to_atom(X, '"a"'), string(X).
?- sort(1, @>=, [[1, a], [3, b]], L).
?- length(L, 2), term_to_atom(L, _A), sub_atom(_A, 0, 2, _, S).
?- plus(1.5, 1, X).
?- succ(X, 1), succ(0, Y), abs(-1.5, Z).
?- nb_setval(cnt, 0), forall(between(1, 3, _), (nb_getval(cnt, _C), _D is _C + 1, nb_setval(cnt, _D))), nb_getval(cnt, V).
?- sumlist([1, 2.5], S), sum_list([], Z), pairs_keys_values(P, ["a"], [1]).
?- apply(format, ["~w", [a]]).
?- assertz(date(monday)), date(Day).
