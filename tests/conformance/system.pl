% Operators, flags, random numbers, clocks and dates.

?- op(700, xfx, likes), writeq(likes(a, b)), term_to_atom(T, 'c likes d'), op(0, xfx, likes), writeq(T).
?- op(200, xfy, [aa, bb]), current_op(P, T, bb).
?- op(1201, xfx, a).
?- op(200, foo, a).
?- op(200, xfx, ',').
?- op(200, xfx, '|').
?- op(_, xfx, a).
?- findall(_P - _T, current_op(_P, _T, -), _L), msort(_L, L).
?- current_op(P, T, mod).
?- current_op(200, xfx, N).
?- current_op(a, T, -).
?- current_op(P, foo, -).
?- current_prolog_flag(bounded, A), current_prolog_flag(double_quotes, B), current_prolog_flag(dialect, C).
?- current_prolog_flag(nothing, V).
?- set_prolog_flag(double_quotes, chars), term_to_atom(T, '"ab"'), set_prolog_flag(double_quotes, string).
?- set_prolog_flag(double_quotes, foo).
?- set_prolog_flag(bounded, true).
?- create_prolog_flag(mine, 1, []), create_prolog_flag(mine, 2, [keep(true)]), current_prolog_flag(mine, V).
?- set_prolog_flag(answer_write_options, [max_depth(0)]), current_prolog_flag(answer_write_options, V).
?- style_check(-singleton), garbage_collect, garbage_collect_atoms, trim_stacks, notrace, \+ tracing.
?- thread_self(T), with_mutex(m, member(X, [1, 2])), \+ is_dict(a).
?- _G = use_module(library(lists)), call(_G).
?- random(_X), _X > 0, _X < 1, random(1, 2, A), random(1.0, 2.0, _Y), float(_Y).
?- random_between(3, 3, A), findall(_X, (between(1, 300, _), random_between(1, 4, _X)), _L), sort(_L, L).
?- random_between(3, 1, X).
?- random_between(a, 1, X).
?- random_member(X, [a]), random_select(Y, [b], R), random_select(c, L, []).
?- random_member(X, []).
?- numlist(1, 20, _L), random_permutation(_L, _P), _P \== _L, msort(_P, _L).
?- randseq(5, 5, _S), msort(_S, A), randset(3, 3, B), randset(10, 1000, _T), length(_T, N), sort(_T, _T).
?- randseq(5, 3, S).
?- random_subseq([a, b], _S, _R), append(_S, _R, _L), msort(_L, L), random_numlist(1.0, 1, 3, M), random_perm2(a, a, X, Y).
?- maybe(1.0), \+ maybe(0.0), maybe(2, 2), ( maybe -> true ; true ).
?- set_random(seed(7)), random(_X), set_random(seed(7)), random(_Y), _X == _Y.
?- getrand(_S), random(_X), setrand(_S), random(_Y), _X == _Y, random_property(state(_)).
?- get_time(_A), sleep(0.01), get_time(_B), _B > _A, _A > 1.0e9.
?- statistics(runtime, [_T, _]), integer(_T), statistics(cputime, _C), float(_C), statistics(inferences, _I), integer(_I).
?- statistics(nothing, V).
?- time(X = 1).
?- stamp_date_time(86400.5, D, 'UTC').
?- stamp_date_time(86400, D, 0), stamp_date_time(86400, E, -3600).
?- stamp_date_time(-1, D, 0).
?- date_time_stamp(date(2000, 1, 1, 0, 0, 0, 0, -, -), S).
?- date_time_stamp(date(2000, 14, 35, 25, 0, 0.5, 3600, -, -), S).
?- date_time_stamp(date(2011, 4, 25, 0, 0, 0, 0, -, -), _S), _T is _S + 10 ** 9, stamp_date_time(_T, D, 'UTC').
?- date_time_stamp(date(2024, 2, 28), _A), date_time_stamp(date(2024, 3, 1), _B), Days is round((_B - _A) / 86400).
?- date_time_stamp(foo, S).
?- stamp_date_time(1000000000.25, _D, 'UTC'), format_time(atom(A), '%a %A %b %B %d %D %e %F %H %I %j %m %M %p %S %T %u %V %w %y %Y %z %%', _D).
?- format_time(atom(A), '%F', date(2020, 2, 3)), format_time(user_output, "%d %B", date(2020, 2, 3), posix).
?- parse_time('2020-02-03T04:05:06Z', F, S), parse_time("2020-02-03T04:05:06+01:00", T).
?- parse_time(soon, S).
?- day_of_the_week(date(2020, 2, 3), A), day_of_the_week(date(2013, 5, 19), B), day_of_the_year(date(2020, 12, 31), C).
?- date_time_value(year, date(2000, 1, 2, 3, 4, 5.0, 0, -, -), A), date_time_value(date, date(2000, 1, 2, 3, 4, 5.0, 0, -, -), B).
?- date(date(_Y, _, _)), _Y > 2000.

?- set_prolog_stack(global, limit(1000000000)), leash(-all), current_input(_In), set_input(_In).
