% Reading and writing the corners of the syntax.

?- X = 0'a, Y = 0' , Z = 0''', W = 0'\n.
?- X = 0x1F, Y = 0o17, Z = 0b101, W = 36'z, V = 1_000_000.
?- X = 1.0e10, Y = 1.5E-7, Z = 1e3, W = 1.0Inf, V = 1.0e100.
?- X = 123456789012345678901234567890, Y is -X.
?- X = 'a\nb\t\\\'', Y = 'it''s', Z = '\x41\\101\', W = '\u00e9\e\s'.
?- X = "a\"b""c", Y = `ab`, Z = "", W = ''.
?- X = [a|[b|[]]], Y = '[|]'(a, []), Z = {a, b}, W = '{}'(x), V = {}.
?- X = - 1, Y = -(1), Z = -(-(1)), W = - a, V = -(-1), U = 1 - -1.
?- X = 1 - (2 - 3), Y = (1 - 2) - 3, Z = 2 ^ 3 ^ 4, W = (2 ^ 3) ^ 4, V = 2 * (3 + 4), U = -(2) ^ 2.
?- X = (a :- b, c ; d -> e), Y = (\+ a), Z = (\+ (a, b)), W = f((a, b)), V = f((:- a)).
?- X = [-], Y = f(+, -), Z = (-) - (-), W = [(a, b), (c :- d)], V = (dynamic).
?- X = a : b : c, Y = (a = b), Z = (a is b mod c), W = 1 rem 2, V = (a , b).
?- X = 'hello world', Y = 'Hello', Z = héllo, W = '_a', V = [;, !, ',', '|'], U = '\\'.
?- X = f(/* inside */ a), Y = '/*', Z = '.', W = '%'.
?- X = (a | b), Y = (a --> b), Z = (a *-> b ; c), W = (a => b).
?- X = '$VAR'(1), Y = '$VAR'(x), Z = f(_A, _A, _).
?- write(1.0), nl, write(-0.5), nl, write(1.0e15), nl, write(123456789012345.0), nl, write(0.0001), nl, write(1.0e-10).
?- write(- 1), nl, write(1 - 2), nl, write(a = b), nl, write([a, "b", 'C']), nl, write(a : b), nl, write((a :- b, c)).
?- print(f(a + b, -(3), - (-a), 1 * (2 + 3), -(3) * 2, [a|b])).
?- member(A, ['f(', 'a b', ')', '[a,', '\'a', '1 +* ', 'f(a,)', 'X(a)']), catch((term_to_atom(_, A), fail), error(syntax_error(_), _), true).
?- T = f([Z, ab, Z|X], [X, [c, d|X]], [Y, Y]).
