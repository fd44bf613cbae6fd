% Goals that would end the recording in SWI-Prolog, or run its own tests.

:- begin_tests(endings).

test(abort, throws('$aborted')) :- abort.
test(halt_is_known) :- predicate_property(halt, built_in).
test(run_tests_only_prints_a_note) :- run_tests, run_tests(endings).

:- end_tests(endings).
