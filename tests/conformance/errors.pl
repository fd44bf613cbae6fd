% The whole of an error, with its context, as a program can catch it.

caught(Goal, Formal, Context) :- catch(Goal, error(Formal, Context), true).

last_call :- nope.
first_call :- nope, atom(a).
add(X, Y, Z) :- Z is X + Y.
less(X, Y) :- X + 1 < Y.
scaled(X, Y) :- Y is X * 2.0.
root(X, Y) :- Y is sqrt(X).
halved(X, Y) :- Y is X // 2.

?- caught(nope, E, C).
?- caught(last_call, E, C).
?- caught(first_call, E, C).
% differs: names another predicate, or none
?- caught(call(nope, 1), E, C).
?- caught(add(a, 1, _), E, C).
?- caught(add(_, 1, _), E, C).
?- caught(less(_, 1), E, C).
?- caught(less(a, 1), E, C).
?- caught(_ is 1/0, E, C).
?- caught(_ is 1//0, E, C).
?- caught(_ is 1 mod 0, E, C).
?- caught(halved(1.5, _), E, C).
?- caught(root(-1, _), E, C).
?- caught(scaled(1.0e308, _), E, C).
?- caught(_ is log(0), E, C).
?- caught(atom_length(_, _), E, C).
?- caught(atom_length(f(x), _), E, C).
?- caught(atom_codes(_, _), E, C).
?- caught(atom_chars(_, _), E, C).
?- caught(atom_number(_, _), E, C).
?- caught(number_codes(_, _), E, C).
?- caught(atom_string(_, _), E, C).
?- caught(atom_concat(_, _, _), E, C).
% differs: names another predicate, or none
?- caught(sub_atom(_, _, _, _, _), E, C).
?- caught(functor(_, _, _), E, C).
?- caught(arg(a, f(x), _), E, C).
% differs: names another predicate, or none
?- caught(arg(1, a, _), E, C).
?- caught(_ =.. _, E, C).
?- caught(length(a, _), E, C).
?- caught(length(_, a), E, C).
?- caught(length(_, -1), E, C).
?- caught(msort(a, _), E, C).
?- caught(sort(_, _), E, C).
?- caught(between(_, 1, _), E, C).
?- caught(succ(_, _), E, C).
?- caught(succ(a, _), E, C).
% differs: names another predicate, or none
?- caught(assertz(_), E, C).
% differs: names another predicate, or none
?- caught(assertz(atom(_)), E, C).
% differs: names another predicate, or none
?- caught(retract(_), E, C).
% differs: names another predicate, or none
?- caught(clause(_, _), E, C).
% differs: names another predicate, or none
?- caught(clause(atom(_), _), E, C).
?- caught(nb_getval(k, _), E, C).
% differs: names another predicate, or none
?- caught(call(_), E, C).
% differs: names another predicate, or none
?- caught(call(1), E, C).
?- caught(must_be(integer, a), E, C).
?- caught(atomic_list_concat(_, _), E, C).
?- caught(char_code(_, _), E, C).
?- caught(string_concat(_, _, _), E, C).
?- caught(upcase_atom(_, _), E, C).
% differs: names another predicate, or none
?- caught(tab(a), E, C).
?- caught(write(nostream, a), E, C).
?- caught(min_list(_, _), E, C).
?- caught(copy_term(_), E, C).
?- caught(keysort(a, _), E, C).
?- caught(split_string(_, "", "", _), E, C).
?- caught(nth0(a, [], _), E, C).
?- caught(throw(_), E, C).
% differs: names another predicate, or none
?- caught(atom_to_term(_, _, _), E, C).
?- caught(string_length(_, _), E, C).
?- caught(string_chars(_, _), E, C).
% differs: names another predicate, or none
?- caught(retractall(_), E, C).
% differs: names another predicate, or none
?- caught(memberchk(a, b), E, C).
?- catch(throw(error(existence_error(procedure, f/1), f/1)), error(_, P), true).
?- catch(catch(throw(error(evaluation_error(zero_divisor), (/)/2)), other, true), error(_, P), true), caught(_ is 1//0, E, C).
?- catch(setup_call_cleanup(true, nope, true), error(_, P), true), P = context(_, _), fail.
