/* Goals that wait for their variables.

   ?- freeze(X, Y is X + 1), X = 2.
      X = 2, Y = 3.
   ?- dif(X, a), member(X, [a,b]).
      X = b.
*/

:- module(coroutines, [dif/2, freeze/2, when/2, frozen/2]).

:- meta_predicate freeze(?, 0), when(?, 0).

% Scryer needs library(atts) to show what is pending.
dif(X, Y) :- scryer(atts):true, scryer:keep_apart(X, Y).

freeze(Variable, Goal) :-
    (   nonvar(Variable)
    ->  call(Goal)
    ;   scryer:suspended(Owner),
        scryer(freeze):freeze(Variable, user:woken(Owner, Goal, user))
    ).

% The goal waits on every variable that could make the condition true. Done is
% bound by whichever wakes it first.
when(Condition, Goal) :- must_be_condition(Condition), wake(_Done, Condition, Goal).

wake(Done, Condition, Goal) :-
    (   nonvar(Done) -> true
    ;   holds(Condition) -> Done = true, call(Goal)
    ;   triggers(Condition, Variables),
        Next = waiting(_Woken, Done, Condition, Goal),
        wait_on(Variables, Next),
        ( compares(Condition) -> wait_to_join(Variables, Next) ; true )
    ).

compares(?=(_, _)).
compares((A, B)) :- ( compares(A) ; compares(B) ).
compares((A ; B)) :- ( compares(A) ; compares(B) ).

wait_to_join([], _).
wait_to_join([Variable|Variables], Next) :-
    scryer:watch(Variable, waking('library(coroutines)':Next)),
    wait_to_join(Variables, Next).

waiting(Woken, Done, Condition, Goal) :-
    ( var(Woken) -> Woken = true, wake(Done, Condition, Goal) ; true ).

wait_on([], _).
wait_on([Variable|Variables], Next) :-
    scryer:suspended(Owner),
    scryer(freeze):freeze(Variable, user:woken(Owner, Next, 'library(coroutines)')),
    wait_on(Variables, Next).

holds(nonvar(X)) :- nonvar(X).
holds(ground(X)) :- ground(X).
holds(?=(X, Y)) :- ( X == Y -> true ; X \= Y ).
holds((A, B)) :- holds(A), holds(B).
holds((A ; B)) :- ( holds(A) -> true ; holds(B) ).

triggers(nonvar(X), [X]).
triggers(ground(X), [First]) :- term_variables(X, [First|_]).
triggers(?=(X, Y), Variables) :- term_variables(X-Y, Variables).
triggers((A, B), Variables) :- ( holds(A) -> triggers(B, Variables) ; triggers(A, Variables) ).
triggers((A ; B), Variables) :-
    triggers(A, Left),
    triggers(B, Right),
    term_variables(Left-Right, Variables).

must_be_condition(Condition) :-
    (   var(Condition) -> throw(error(instantiation_error, _))
    ;   ( Condition = (A, B) ; Condition = (A ; B) ) -> must_be_condition(A), must_be_condition(B)
    ;   ( Condition = nonvar(_) ; Condition = ground(_) ; Condition = ?=(_, _) ) -> true
    ;   throw(error(domain_error(when_condition, Condition), _))
    ).

frozen(Variable, Goal) :-
    (   var(Variable),
        scryer(iso_ext):copy_term(Variable, Copy, Pending),
        member(freeze:freeze(Same, Waiting), Pending),
        Same == Copy
    ->  scryer:plain_copy(Copy-Waiting, Variable-Plain),
        own_goals(Plain, Variable, Goal)
    ;   Goal = true
    ).

own_goals(_:Goal, Variable, Own) :- own_goals(Goal, Variable, Own).
own_goals((A, B), Variable, (OwnA, OwnB)) :- own_goals(A, Variable, OwnA), own_goals(B, Variable, OwnB).
own_goals(woken(_, Goal, _), Variable, freeze(Variable, user:Goal)).
