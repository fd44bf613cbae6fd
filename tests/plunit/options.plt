% The name of each unit begins with the outcome that all its tests must have.

:- dynamic item/1.

colour(red).
colour(green).
forever :- forever.
put(X) :- assertz(item(X)).
clear :- retractall(item(_)).

:- begin_tests(passed).

helper(1).

test(plain) :- helper(1).
test(choice_point) :- colour(_).
test(later_answer, nondet) :- colour(X), X == green.
test(cut) :- colour(_), !.
test(true, true(X == red)) :- colour(X).
test(any_check, true(atom(X))) :- colour(X).
test(bare_check, X =:= 2) :- X = 1 + 1.
test(variant, X =@= f(_)) :- X = f(_).
test(fail, fail) :- colour(blue).
test(throws, throws(ball(_))) :- throw(ball(1)).
test(error, error(instantiation_error)) :- atom_length(_, _).
test(error_with_context, error(instantiation_error, _)) :- atom_length(_, _).
test(all, all(X == [red, green])) :- colour(X).
test(all_equal, all(X =:= [1, 2])) :- member(X, [1.0, 1 + 1]).
test(none, all(X == [])) :- colour(X), X == blue.
test(set, set(X == [green, red, red])) :- colour(X).
test(forall, [forall(member(X-Y, [1-2, 2-3])), Z == Y]) :- succ(X, Z).
test(condition_binds, condition(X = 1)) :- X == 1.
test(setup_binds, [setup(X = 1), X == 1]) :- true.
test(setup, [setup(put(a)), cleanup(clear)]) :- item(a).
test(cleaned_up, fail) :- item(_).
test(assertion) :- assertion(colour(red)).
test(mended, fixme(no_longer)) :- true.
test("named by a string") :- true.

:- end_tests(passed).

:- begin_tests(failed).

test(plain) :- colour(blue).
test(only_the_first_answer_counts, X == green) :- colour(X).
test(cut_commits) :- colour(X), !, X == green.
test(fail, fail) :- colour(red).
test(fail_is_no_exception, fail) :- throw(ball).
test(nothing_thrown, throws(_)) :- true.
test(failure_is_no_exception, throws(_)) :- fail.
test(too_general, throws(ball(1))) :- throw(ball(_)).
test(another_error, error(type_error(_, _))) :- atom_length(_, _).
test(order, all(X == [green, red])) :- colour(X).
test(stray, set(X == [red])) :- colour(X).
test(assertion) :- assertion(colour(blue)).
test(caught_assertion) :- catch(assertion(fail), _, true).
test(setup, setup(fail)) :- true.
test(condition, condition(undefined)) :- true.
test(generator, forall(undefined)) :- true.
test(unknown_option, quickly) :- true.
test(options_at_odds, [fail, X == 1]) :- X = 2, fail.
test(halts) :- halt.
test(looping_is_not_failing, fail) :- forever.
test(loops, [setup(put(b)), cleanup(clear)]) :- forever.

:- end_tests(failed).

:- begin_tests(passed_after_a_loop, [setup(put(c)), cleanup(clear)]).
test(unit_setup, all(X == [c])) :- item(X).
:- end_tests(passed_after_a_loop).

:- begin_tests(passed_after_a_unit).
test(unit_cleanup, fail) :- item(_).
:- end_tests(passed_after_a_unit).

:- begin_tests(failed_to_start, [setup(fail)]).
test(one) :- true.
test(two) :- true.
:- end_tests(failed_to_start).

:- begin_tests(skipped).
test(blocked, blocked(reason)) :- forever.
test(condition, condition(fail)) :- forever.
test(fixme, fixme(reason)) :- fail.
:- end_tests(skipped).

:- begin_tests(skipped_unit, [blocked(reason)]).
test(one) :- fail.
:- end_tests(skipped_unit).

:- begin_tests(skipped_by_condition, [condition(fail)]).
test(one) :- fail.
:- end_tests(skipped_by_condition).

:- run_tests, halt.
