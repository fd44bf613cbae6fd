% In a browser, the worker and its parent take turns on one thread. alongside.pl is the other way.

:- non_counted_backtracking pause/1.
:- non_counted_backtracking spin/0.

% The first clause jumps to the instruction at which Scryer hands Rust an answer of the query. When
% Rust asks for the next answer, Scryer backtracks to the second, with everything else as it was.
give_way :- '$call_continuation'([cont_chunk(dir_entry(2))]).
give_way.

% That thread cannot sleep.
pause(Seconds) :- '$cpu_now'(Start), spin, '$cpu_now'(Now), Now >= Start + Seconds, !.

spin.
spin :- spin.
