% Lambda expressions. A lambda is copied before each call, so its variables are its own, except
% those named in braces before the parameters.
%
%     ?- maplist({Step}/[X,Y]>>plus(X, Step, Y), [1,2], [3,Z]).
%     Step = 2, Z = 4.

:- module(yall,
          [ (>>)/2, (>>)/3, (>>)/4, (>>)/5, (>>)/6, (>>)/7, (>>)/8, (>>)/9,
            (/)/2, (/)/3, (/)/4, (/)/5, (/)/6, (/)/7, (/)/8, (/)/9,
            is_lambda/1
          ]).

:- meta_predicate
    '>>'(?, 0), '/'(?, 0),
    '>>'(?, :, ?), '/'(?, 1, ?),
    '>>'(?, :, ?, ?), '/'(?, 2, ?, ?),
    '>>'(?, :, ?, ?, ?), '/'(?, 3, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?), '/'(?, 4, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?), '/'(?, 5, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?), '/'(?, 6, ?, ?, ?, ?, ?, ?),
    '>>'(?, :, ?, ?, ?, ?, ?, ?, ?), '/'(?, 7, ?, ?, ?, ?, ?, ?, ?).

'>>'(Head, Body) :- applied(Head, Body, []).
'>>'(Head, Body, A) :- applied(Head, Body, [A]).
'>>'(Head, Body, A, B) :- applied(Head, Body, [A,B]).
'>>'(Head, Body, A, B, C) :- applied(Head, Body, [A,B,C]).
'>>'(Head, Body, A, B, C, D) :- applied(Head, Body, [A,B,C,D]).
'>>'(Head, Body, A, B, C, D, E) :- applied(Head, Body, [A,B,C,D,E]).
'>>'(Head, Body, A, B, C, D, E, F) :- applied(Head, Body, [A,B,C,D,E,F]).
'>>'(Head, Body, A, B, C, D, E, F, G) :- applied(Head, Body, [A,B,C,D,E,F,G]).

'/'(Shared, Body) :- applied(Shared/[], Body, []).
'/'(Shared, Body, A) :- applied(Shared/[], Body, [A]).
'/'(Shared, Body, A, B) :- applied(Shared/[], Body, [A,B]).
'/'(Shared, Body, A, B, C) :- applied(Shared/[], Body, [A,B,C]).
'/'(Shared, Body, A, B, C, D) :- applied(Shared/[], Body, [A,B,C,D]).
'/'(Shared, Body, A, B, C, D, E) :- applied(Shared/[], Body, [A,B,C,D,E]).
'/'(Shared, Body, A, B, C, D, E, F) :- applied(Shared/[], Body, [A,B,C,D,E,F]).
'/'(Shared, Body, A, B, C, D, E, F, G) :- applied(Shared/[], Body, [A,B,C,D,E,F,G]).

applied(Head, Body, Arguments) :-
    (   nonvar(Head), Head = Shared/Parameters
    ->  ( is_shared(Shared) -> true ; rarely(bad_shared(Shared)) ),
        copy_term_nat(lambda(Shared, Parameters, Body), lambda(Shared, Fresh, Goal))
    ;   copy_term_nat(Head-Body, Fresh-Goal)
    ),
    scryer:'$skip_max_list'(Wanted, _, Fresh, Tail),
    scryer:'$skip_max_list'(Given, _, Arguments, _),
    (   Tail == [], Wanted == Given -> Fresh = Arguments, call(Goal)
    ;   Tail == [], Wanted < Given -> append(Fresh, Extra, Arguments), apply(Goal, Extra)
    ;   rarely(bad_parameters(Fresh, Goal))
    ).

is_shared(Shared) :- nonvar(Shared), ( Shared = {_} -> true ; Shared == {} ).

bad_shared(Shared) :-
    ( var(Shared) -> instantiation_error(Shared) ; type_error(lambda_free, Shared) ).

bad_parameters(Parameters, Body) :-
    must_be(list, Parameters),
    strip_module(Body, Module, Goal),
    domain_error(lambda_parameters, Parameters>>(Module:Goal)).

is_lambda(Term) :-
    nonvar(Term),
    Term = (Head>>Body),
    nonvar(Head),
    ( Head = Shared/Parameters -> is_shared(Shared) ; Parameters = Head ),
    is_list(Parameters),
    callable(Body).
