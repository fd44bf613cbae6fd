% Conditions that give their truth as a last argument, so that a branch on them loses no answer and
% leaves no choice point where the terms already decide.
%
%     ?- tfilter(=(a), [a,X], As).
%     X = a, As = "aa" ;
%     As = "a", dif(a, X).

:- module(scryer_reif,
          [ if_/3, (=)/3, dif/3, (',')/3, (;)/3, cond_t/3, memberd_t/3, tmember/2, tmember_t/3,
            tfilter/3, tpartition/4
          ]).

:- meta_predicate
    if_(1, 0, 0), ','(1, 1, ?), ;(1, 1, ?), cond_t(1, 0, ?), tmember(2, ?), tmember_t(2, ?, ?),
    tfilter(2, ?, ?), tpartition(2, ?, ?, ?).

if_(Condition, Then, Else) :-
    truth(Condition, Truth),
    ( Truth == true -> call(Then) ; call(Else) ).

truth(Condition, Truth) :- call(Condition, Truth), boolean(Truth).

truth(Condition, X, Truth) :- call(Condition, X, Truth), boolean(Truth).

boolean(Truth) :-
    (   ( Truth == true ; Truth == false ) -> true
    ;   var(Truth) -> throw(error(instantiation_error, _))
    ;   throw(error(type_error(boolean, Truth), _))
    ).

=(X, Y, Truth) :-
    (   X == Y -> Truth = true
    ;   X \= Y -> Truth = false
    ;   ( Truth = true, X = Y ; Truth = false, dif(X, Y) )
    ).

dif(X, Y, Truth) :- =(X, Y, Equal), opposite(Equal, Truth).

opposite(true, false).
opposite(false, true).

','(First, Second, Truth) :-
    truth(First, Held),
    ( Held == true -> call(Second, Truth) ; Truth = false ).

;(First, Second, Truth) :-
    truth(First, Held),
    ( Held == true -> Truth = true ; call(Second, Truth) ).

cond_t(Condition, Then, Truth) :-
    truth(Condition, Held),
    ( Held == true -> call(Then) ; true ),
    Truth = Held.

memberd_t(X, List, Truth) :- some(List, =(X), Truth).

tmember(Condition, List) :- some(List, Condition, true).

tmember_t(Condition, List, Truth) :- some(List, Condition, Truth).

some([], _, false).
some([X|Xs], Condition, Truth) :-
    truth(Condition, X, Held),
    ( Held == true -> Truth = true ; some(Xs, Condition, Truth) ).

tfilter(Condition, List, In) :- split(List, Condition, In, _).

tpartition(Condition, List, In, Out) :- split(List, Condition, In, Out).

split([], _, [], []).
split([X|Xs], Condition, In, Out) :-
    truth(Condition, X, Held),
    (   Held == true
    ->  In = [X|More], split(Xs, Condition, More, Out)
    ;   Out = [X|More], split(Xs, Condition, In, More)
    ).
