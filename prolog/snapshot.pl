% What an invariant sees of a recorded run: the values in one state.
%
%     invariant :- value(a, balance, A), value(b, balance, B), A + B =:= 100.
%
% A state may lack a value: it is not set yet, or was left out to learn whether it matters. Such a
% state proves nothing, so asking for that value ends the check, and does not fail it.

:- module(snapshot, [value/2, value/3, '$holds_in'/3]).

% value(?Name, ?Value): some label gives Name this Value.
value(Name, Value) :- value(_, Name, Value).

% value(?Process, ?Name, ?Value): the same, for a variable of one process.
value(Process, Name, Value) :-
    b_getval('$snapshot', state(Present, Absent)),
    (   member(label(Process, Name, Value), Present)
    ;   memberchk(label(Process, Name, _), Absent)
    ->  throw('$absent')
    ;   \+ memberchk(label(Process, Name, _), Present),
        (   var(Process) -> Variable = Name ; Variable = Process:Name ),
        throw(error(existence_error(variable, Variable), _))
    ).

% Present and Absent are lists of label(Process, Name, Value), and cover every variable of the run.
'$holds_in'(Present, Absent, Invariant) :-
    \+ \+ ( b_setval('$snapshot', state(Present, Absent)), call(user:Invariant) ).
