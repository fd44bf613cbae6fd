% Types, the parts of terms, the standard order, and library(error).

?- member(X, [a, 1, 1.5, "s", [], f(x), [a], _]), atomic(X).
?- member(X, [a, 1, "s", [], f(x), [a], _]), compound(X).
?- member(X, [a, 1, "s", [], f(x), [a], _]), callable(X).
?- member(X, [a, 1, "s", `s`, f(x), _]), string(X).
?- member(X, [a, "s", [], [a], [a|_], [a|b], _]), is_list(X).
?- member(X, [a, "s", f(_), [a], _]), ground(X).
?- member(X, [a, "s", 1, f(x)]), atom(X).
?- blob(a, T), blob([], U), \+ blob(1, _).
?- _X = f(_X), cyclic_term(_X), \+ acyclic_term(_X), acyclic_term(f(_)).
?- functor(f(a, b), N, A).
?- functor(a, N, A), functor(1.5, M, B), functor("s", O, C).
?- functor([a], N, A).
?- functor(T, f, 2).
?- functor(T, '[|]', 2).
?- functor(T, a, 0), functor(U, 1, 0), functor(V, "s", 0).
?- functor(T, N, 2).
?- functor(T, f, A).
?- functor(T, f, -1).
?- functor(T, f, a).
?- functor(T, f(a), 1).
?- functor(T, 1, 1).
?- functor(f(a), N, A, K), functor(a, M, B, L).
?- functor(_T, board, 200), arg(200, _T, x).
% differs: at most 255 arguments
?- functor(_T, board, 1000), arg(1000, _T, x).
?- arg(1, f(a, b), X).
?- arg(N, f(a, b), X).
?- arg(N, f(a, b, a), a).
?- arg(0, f(a), X).
?- arg(3, f(a), X).
?- arg(2, [a, b], X).
?- arg(-1, f(a), X).
?- arg(a, f(a), X).
?- arg(1, a, X).
?- arg(1, "s", X).
?- arg(1, _, X).
?- f(a, B) =.. L.
?- a =.. L, 1 =.. M, "s" =.. N.
?- [a, b] =.. L.
?- T =.. [f, a, "s"].
?- T =.. ['[|]', a, []].
?- T =.. [a], U =.. [1], V =.. ["s"].
?- f(a) =.. [N|As].
?- T =.. [F, a].
?- T =.. [f|_].
?- T =.. [].
?- T =.. [1, 2].
?- T =.. [f(a)].
?- T =.. foo.
?- compound_name_arity(f(a), N, A), compound_name_arity(T, g, 2).
?- compound_name_arity(a, N, A).
?- compound_name_arguments(f(a), N, As), compound_name_arguments(T, g, [1]).
?- compound_name_arguments("s", N, As).
?- copy_term(f(X, Y, X, "s"), T).
?- dif(X, a), copy_term(X, Y), Y = a.
?- dif(X, a), copy_term_nat(X, Y), Y = a.
?- duplicate_term(f(X, X), T).
?- term_variables(f(X, g(Y, X), "s"), Vs).
?- term_variables(f(X), Vs, T).
?- nonground(f(a, X), V).
?- nonground(f(a), V).
?- term_singletons(f(X, Y, X, g(Z)), Vs).
?- f(X, Y) =@= f(Y, X).
?- f(X, X) =@= f(X, Y).
?- f(X, Y) =@= f(Z, Z).
?- f(X, a) \=@= f(a, X), 1 \=@= 1.0.
?- ?=(a, b), ?=(X, X), \+ ?=(X, a).
?- _T = f(_), same_term(_T, _T).
?- subsumes_term(f(_), f(a)), \+ subsumes_term(f(a), f(_)), \+ subsumes_term(f(X, X), f(_, _)).
?- unify_with_occurs_check(X, f(X)).
?- unify_with_occurs_check(f(X, b), f(a, Y)).
?- unifiable(f(X, Y), f(1, 2), L).
?- unifiable(a, b, L).
?- _T = f(_X, _Y, _X), numbervars(_T, 0, End), print(_T), write_canonical(_T).
?- _T = f(_X, _Y, _X), numbervars(_T, 23, End, [singletons(true)]), print(_T).
?- _T = f(_, _), numbervars(_T), print(_T).
?- numbervars(f(_), a, End).
?- var_number('$VAR'(3), N).
?- term_size(f(a, [1], "s", 1.0), N).
?- term_hash(f(a), _H), term_hash(f(a), _H), integer(_H), term_hash(f(_), U).
?- variant_sha1(f(_), _H), variant_sha1(f(_), _H), variant_hash(f(_A, _A), _I), \+ variant_hash(f(_, _), _I).
% differs: `setarg/3`
?- T = f(a), setarg(1, T, b).
% differs: `nb_setarg/3`
?- T = f(a), nb_setarg(1, T, b).
?- compare(A, 1, 2), compare(B, b, a), compare(C, f(X), f(X)).
?- compare(A, 1, 1.0), compare(B, 2.5, 1), compare(C, 1, 1.5).
?- compare(A, "b", a), compare(B, "a", 1), compare(C, "a", f(x)), compare(D, "a", "b").
?- compare(A, f(2.5), f(1)), compare(B, g(a), f(a, b)), compare(C, [1, 2], [1, 1.5]).
?- compare(A, _, 1), compare(B, [], a), compare(C, [a], a = b), compare(D, [a, b], [a]).
?- compare(<, 1, 2), \+ compare(>, 1, 2).
?- compare(a, 1, 2).
?- compare(1, 1, 2).
?- 1 @< a, a @< f(x), "z" @< a, 2 @> 1.5, a @=< a, b @>= a, \+ a @< a.
?- msort([b, "a", 1, 1.0, 0.5, 2, f(x), Z, [], [a], a, "z", g(a, b), 'A', a - b, 'Z'(a, b), 1], L).
?- sort([c, a, b, a], L).
?- sort([3, 1.5, 2, 1.5, 3], L).
?- sort(["b", a, "a", "b"], L).
?- sort([f(2.5), f(1), f(3)], L).
?- sort([[b, a], [a, b], [a], [], [a, b]], L).
?- sort([X, a, X], L).
?- sort([], L).
?- sort([b, a], [X|T]).
?- atom_chars(hello, _Cs), sort(_Cs, L), msort(_Cs, M).
?- atom_chars(héllo, _A), atom_chars(hélp, _B), atom_chars(hé, _C), msort([_B, _A, _C, [h, 1]], L).
?- _I is inf, _M is -inf, _B is 2 ** 80, msort([_I, 1, _B, _M, 2.5], L).
?- sort(a, L).
?- sort([a|_], L).
?- msort(a, L).
?- keysort([b - 1, a - 2, b - 0, a - 1], L).
?- keysort([2 - a, 1.5 - b, 2 - c, 1 - d], L).
?- keysort([a], L).
?- keysort([_], L).
?- sort(0, @>=, [1, 3, 2, 3], L).
?- sort(0, @>, [1, 3, 2, 3], L).
?- sort(1, @<, [f(2, a), f(1, b), f(2, c)], L).
?- sort(1, @=<, [f(2, a), f(1, b), f(2, c)], L).
?- sort(1, @>=, [f(2, a), f(1, b), f(2, c)], L).
?- sort(1, @>, [f(2, a), f(1, b), f(2, c)], L).
?- sort(2, @>=, [a - 1, b - 2.5, c - 2], L).
?- sort([1, 1], @<, [f(g(2)), f(g(1))], L).
?- sort(1, @<, [a], L).
?- sort(3, @<, [f(a)], L).
?- sort(0, foo, [1], L).
?- must_be(integer, 1), must_be(atom, a), must_be(list, []), must_be(positive_integer, 1), must_be(any, _).
?- must_be(integer, a).
?- must_be(integer, _).
?- must_be(positive_integer, 0).
?- must_be(nonneg, -1).
?- must_be(between(1, 3), 5).
?- must_be(oneof([a]), b).
?- must_be(list(integer), [1, a]).
?- must_be(list(integer), a).
?- must_be(list, [a|_]).
?- must_be(boolean, a).
?- must_be(callable, 1).
?- must_be(var, a).
?- must_be(ground, f(_)).
?- must_be(chars, [1]).
?- must_be(string, a).
?- must_be(list_or_partial_list, a).
?- must_be(foo, a).
?- member(T, [atom, atomic, text, string, char, callable, number, pair, nonvar]), is_of_type(T, a).
?- member(T, [integer, nonneg, code, float, number, rational, between(0.0, 1.0), negative_integer]), is_of_type(T, 1).
?- type_error(integer, a).
?- domain_error(positive, 0).
?- existence_error(file, f).
?- existence_error(key, k, table).
?- permission_error(open, door, d).
?- instantiation_error(_).
?- uninstantiation_error(a).
?- resource_error(time).
?- representation_error(size).
?- syntax_error(bad).

% Scryer packs runs of one-letter atoms, and several of its built-ins mistreat them.
?- term_variables([a, X, b, c, f(Y), d|Z], Vs).
?- _L = [a, X], _T = f(_L, _L, [b|_L]), term_variables(_T, Vs), \+ ground(_T).
?- _X = [a, Y|_X], term_variables(_X, Vs).
?- subsumes_term([a, _], [a, b]), \+ subsumes_term([a, b], [a, _]).
?- dif([a, X], [a, b]), member(X, [b, c]).
?- dif(_L, [a, b]), _L = [a, X], member(X, [b, c]).
?- dif([a, X, Y], [a, Y, Z]), X = Y, member(Y - Z, [1 - 1, 1 - 2]).
?- when(ground([a, X]), Y = woken), var(Y), X = 1.
?- bagof(N, member([a, N, K], [[a, 1, x], [a, 2, y]]), Ns).

?- dif(X, a), copy_term(X, Y, Goals), attvar(X), \+ attvar(Y), term_attvars(f(X), _Vs), _Vs = [V|_].
