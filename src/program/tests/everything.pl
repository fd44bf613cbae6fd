% A little of all that the loader understands, for the property tests to damage.
:- module(everything, [greeting//1, size/2, op(700, xfx, likes)]).
:- use_module(library(clpfd)).
:- set_prolog_flag(double_quotes, codes).
:- dynamic seen/1, user:count/1.
:- table path(_, _, min), size/2.
:- meta_predicate twice(0).
:- initialization(main, main).

zoë likes 'crème\x20\brûlée'.

greeting(Name), [0'!] --> "hello", \+ [0'.], ( name(Name) -> {Name \== []}, ! | [] ).

size([], N) => N = 0.
size([_|T], N), is_list(T) => size(T, M), N #= M + 1.

:- if(current_prolog_flag(bounded, false)).
user:limit(X) :- X is 0xff * -1.5e3. /* unbounded */
:- else.
limit(1_000).
:- endif.

:- begin_tests(sizes).
test(empty, N == 0) :- size([], N).
:- end_tests(sizes).
