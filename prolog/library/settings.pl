/* Operators and flags. The host keeps them, beside the reader and the writer that obey them.

   ?- op(700, xfx, likes), term_to_atom(likes(a, b), Text).
   Text = 'a likes b'.
*/
:- module(settings,
          [ op/3, current_op/3, set_prolog_flag/2, current_prolog_flag/2, create_prolog_flag/3,
            style_check/1, set_prolog_stack/2, garbage_collect/0, garbage_collect_atoms/0,
            trim_stacks/0, trace/0, notrace/0, tracing/0, spy/1, nospy/1, leash/1, main/0
          ]).

op(Priority, Kind, Names) :- '$hosted'(op(Priority, Kind, Names)).
current_op(Priority, Kind, Name) :- '$hosted'(current_op(Priority, Kind, Name)).

set_prolog_flag(Flag, Value) :-
    '$hosted'(set_prolog_flag(Flag, Value)),
    (   Flag == occurs_check -> nb_setval('$occurs_check', Value), scryer:unify_as_flagged ; true ).

current_prolog_flag(Flag, Value) :- '$hosted'(current_prolog_flag(Flag, Value)).

create_prolog_flag(Flag, Value, Options) :-
    (   memberchk(keep(true), Options), current_prolog_flag(Flag, _) -> true
    ;   set_prolog_flag(Flag, Value)
    ).

main :- current_prolog_flag(argv, Arguments), user:main(Arguments).

% Advice to SWI-Prolog's compiler, collector and tracer. It changes no answer there either.
style_check(Style) :- must_be(nonvar, Style).
set_prolog_stack(Stack, Setting) :- must_be(ground, Stack-Setting).
garbage_collect.
garbage_collect_atoms.
trim_stacks.
trace.
notrace.
tracing :- fail.
spy(Predicates) :- must_be(nonvar, Predicates).
nospy(Predicates) :- must_be(nonvar, Predicates).
leash(Ports) :- must_be(nonvar, Ports).
