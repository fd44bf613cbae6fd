% Flags, generated symbols, the recorded database, subterms and library(debug).

?- flag(hits, Old, Old + 1), flag(hits, Now, Now).
?- flag(name, _, ann), get_flag(name, V).
?- set_flag(f(x), 3), get_flag(f(y), V).
?- flag(K, Old, 1).
?- flag(hits, _, foo + 1).
?- flag(mine, _, 1), current_flag(mine).
?- gensym(node, A), gensym(node, B), gensym(edge, C).
?- reset_gensym(node), gensym(node, A), gensym(edge, B).
?- reset_gensym, gensym(edge, A).
?- recordz(k, 1), recordz(k, 2), recorda(k, 0), recorded(k, V).
?- recorded(k, 1, _R), erase(_R).
?- recorded(k, V).
?- recorda(f(a), g(X, X), _R), instance(_R, V), recorded(f(b), W).
?- recordz(j, v, _R), recorded(K, V, _R).
?- recorded(nothing, V).
?- recordz(K, v).
?- erase(foo).
?- current_key(j).

?- sub_term(X, f(a, g(b))).
?- sub_term(X, [1,"s"]).
?- sub_var(X, f(g(X))).
?- sub_var(X, f(Y)).
?- contains_term(g(X), f(g(1), g(2))).
?- contains_var(a, f(X)).
?- free_of_term(a, f(b)).
?- free_of_term(a, f(X)).
?- free_of_var(a, f(X)).
?- occurrences_of_term(a, f(a, X, g(a)), N).
?- occurrences_of_var(a, f(a, X, g(a)), N).
?- mapargs(succ, f(1, 2), T).
?- mapsubterms([a,b]>>true, f(a, g(a), c), T).
?- mapsubterms([a,b]>>true, f(X), T).
?- mapsubterms_var([V,v]>>var(V), f(X, a), T).
?- foldsubterms([N,S0,S]>>(integer(N), S is S0 + N), f(1, g(2), a), 0, Sum).
?- foldsubterms([x,S0,S0,S]>>succ(S0, S), f(x, g(x), a), T, 0, N).
?- same_functor(f(a), T).
?- same_functor(f(a), g(a)).
?- same_functor(T, f(a, b), N).
?- same_functor(A, B, f, 1).
?- subsumes(f(X), f(a)).
?- subsumes_chk(f(X), f(a)).
?- subsumes_chk(f(a), f(X)).
?- variant(f(X, Y), f(Y, X)).
?- term_subsumer(f(a, b, a), f(c, b, c), G).
?- varnumbers(f('$VAR'(0), '$VAR'(1), '$VAR'(0)), T).
?- varnumbers(f('$VAR'(1), '$VAR'(2)), 1, T).
?- varnumbers_names(f('$VAR'('B'), '$VAR'('A')), T, Names).
?- max_var_number(f('$VAR'(3), '$VAR'(1)), 0, N).

?- assertion(member(X, [1,2])).
?- debug(quiet, "~w", [never]).
?- debugging(search).
?- debug(search), debugging(search), debugging(search, On).
?- nodebug(search), debugging(search).
?- debug, nodebug.
?- catch(assertion(1 > 2), error(E, _), true).
