% Assertions, and messages that are written only while their topic is switched on.
%
%     ?- debug(search), debug(search, "at ~w", [a]).
%     % at a

:- module(debug, [assertion/1, debug/0, nodebug/0, debug/1, nodebug/1, debug/3, debugging/1, debugging/2]).

:- meta_predicate assertion(0).

:- dynamic topic/2.

assertion(Goal) :-
    (   \+ \+ catch(Goal, Ball, rarely(assertion_failed(Ball, Goal)))
    ->  true
    ;   rarely(assertion_failed(fail, Goal))
    ).

% In a test, an assertion that fails is noted against the test, and the test goes on.
assertion_failed(Reason, Qualified) :-
    strip_module(Qualified, Module, Goal),
    (   nb_current('$failed assertions', Failed), is_list(Failed)
    ->  nb_setval('$failed assertions', [Goal|Failed])
    ;   throw(error(assertion_error(Reason, Module:Goal), _))
    ).

% There is no debug mode to enter: every run can be debugged.
debug.
nodebug.

debug(Topic) :- switched(Topic, true).

nodebug(Topic) :- switched(Topic, false).

switched(Topic, On) :- retractall(topic(Topic, _)), asserta(topic(Topic, On)).

debugging(Topic) :- topic(Topic, true).

debugging(Topic, On) :- topic(Topic, On).

debug(Topic, Format, Arguments) :-
    ( \+ debugging(Topic) -> true ; rarely(noted(Format, Arguments)) ).

noted(Format, Arguments) :-
    format(string(Text), Format, Arguments),
    format(user_error, "% ~w~n", [Text]).
