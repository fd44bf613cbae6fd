/* Arithmetic by SWI-Prolog's rules.

   ?- X is 4/2, Y is 2**3, Z is 2** -1.
   X = 2, Y = 8, Z = 0.5.

   Scryer only ever sees one operation on numbers. Nothing can interrupt such an operation, so one
   whose result would be huge is refused before it starts.
*/
:- module(arithmetic,
          [ (is)/2, (<)/2, (>)/2, (=<)/2, (>=)/2, (=:=)/2, (=\=)/2, succ/2, plus/3,
            '$evaluate'/2, '$infinite'/1
          ]).

% Scryer keeps a small result of big operands in the form of a big integer, which then selects no
% clause by its first argument. floor/1 gives it the plain form.
Result is Expression :-
    value(Expression, is, Value),
    ( integer(Value) -> scryer:(Result is floor(Value)) ; Result = Value ).

'$evaluate'(Expression, Value) :- value(Expression, is, Value).

Left < Right :- value(Left, <, X), value(Right, <, Y), scryer:(X < Y).
Left > Right :- value(Left, >, X), value(Right, >, Y), scryer:(X > Y).
Left =< Right :- value(Left, =<, X), value(Right, =<, Y), scryer:(X =< Y).
Left >= Right :- value(Left, >=, X), value(Right, >=, Y), scryer:(X >= Y).
Left =:= Right :- value(Left, =:=, X), value(Right, =:=, Y), scryer:(X =:= Y).
Left =\= Right :- value(Left, =\=, X), value(Right, =\=, Y), scryer:(X =\= Y).

% value(+Expression, +In, -Value): In is the name of the predicate that an error should name.
value(Expression, In, Value) :-
    (   number(Expression) -> Value = Expression
    ;   var(Expression) -> throw(error(instantiation_error, context(system:In/2, _)))
    ;   operation(Expression, In, Value) -> true
    ;   In == (is) -> rarely('$evaluate_function'(Expression, Value))
    ;   rarely(function_in(In, Expression, Value))
    ).

function_in(In, Expression, Value) :-
    catch('$evaluate_function'(Expression, Value), error(Formal, context(system:(is)/2, Message)),
          throw(error(Formal, context(system:In/2, Message)))).

% finite_operands(+Name, +A, +B, +In, -X, -Y): the values of the operands of the function Name.
% SWI-Prolog starts with the last operand, which decides between two errors.
finite_operands(Name, A, B, In, X, Y) :-
    ( number(B) -> Y = B ; value(B, In, Y) ),
    ( number(A) -> X = A ; value(A, In, X) ),
    (   integer(X), integer(Y) -> true
    ;   X \== 1.0Inf, X \== -1.0Inf, Y \== 1.0Inf, Y \== -1.0Inf -> true
    ;   rarely(no_finite_result(Name, X, Y, In))
    ).

no_finite_result(Name, X, Y, In) :-
    ( would_be_nan(Name, X, Y) -> Cause = undefined ; Cause = float_overflow ),
    throw(error(evaluation_error(Cause), context(system:In/2, _))).

would_be_nan(+, X, Y) :- X =:= -Y.
would_be_nan(-, X, Y) :- X =:= Y.
would_be_nan(*, X, Y) :- ( X =:= 0 ; Y =:= 0 ).

operation(A+B, In, V) :- finite_operands(+, A, B, In, X, Y), scryer:(V is X+Y).
operation(A-B, In, V) :- finite_operands(-, A, B, In, X, Y), scryer:(V is X-Y).
operation(A*B, In, V) :- finite_operands(*, A, B, In, X, Y), scryer:(V is X*Y).
operation(A//B, In, V) :- finite_operands(//, A, B, In, X, Y), scryer:(V is X//Y).
operation(A mod B, In, V) :- finite_operands(mod, A, B, In, X, Y), scryer:(V is X mod Y).
operation(A rem B, In, V) :- finite_operands(rem, A, B, In, X, Y), scryer:(V is X rem Y).
operation(A div B, In, V) :- finite_operands(div, A, B, In, X, Y), scryer:(V is X div Y).
operation(A /\ B, In, V) :- finite_operands(/\, A, B, In, X, Y), scryer:(V is X /\ Y).
operation(A \/ B, In, V) :- finite_operands(\/, A, B, In, X, Y), scryer:(V is X \/ Y).
operation(A/B, In, V) :- value(B, In, Y), value(A, In, X), quotient(X, Y, V).
operation(A**B, In, V) :- value(B, In, Y), value(A, In, X), power(X, Y, V).
operation(A^B, In, V) :- value(B, In, Y), value(A, In, X), power(X, Y, V).
operation(-A, In, V) :- value(A, In, X), scryer:(V is -X).
operation(abs(A), In, V) :- value(A, In, X), scryer:(V is abs(X)).
operation(sqrt(A), In, V) :- finite_operands(sqrt, A, 0, In, X, _), scryer:(V is sqrt(X)).
operation(float(A), In, V) :- finite_operands(float, A, 0, In, X, _), scryer:(V is float(X)).
operation(integer(A), In, V) :- operation(round(A), In, V).
operation(round(A), In, V) :- value(A, In, X), ( is_large(X) -> large_whole(X, V) ; scryer:(V is round(X)) ).
operation(floor(A), In, V) :- value(A, In, X), ( is_large(X) -> large_whole(X, V) ; scryer:(V is floor(X)) ).
operation(ceiling(A), In, V) :- value(A, In, X), ( is_large(X) -> large_whole(X, V) ; scryer:(V is ceiling(X)) ).
operation(truncate(A), In, V) :- value(A, In, X), ( is_large(X) -> large_whole(X, V) ; scryer:(V is truncate(X)) ).
operation(A << B, In, V) :-
    finite_operands(<<, A, B, In, X, Y),
    (   integer(Y), scryer:(Y >= 0), scryer:(Y < 4096) -> scryer:(V is X << Y)
    ;   rarely('$evaluate_function'(X << Y, V))
    ).
operation(A >> B, In, V) :-
    finite_operands(>>, A, B, In, X, Y),
    (   scryer:(X >= 0), scryer:(Y >= 0) -> scryer:(V is X >> Y)
    ;   rarely('$evaluate_function'(X >> Y, V))
    ).
operation(max(A, B), In, V) :-
    value(B, In, Y), value(A, In, X),
    (   scryer:(X > Y) -> V = X
    ;   float(X), scryer:(X =:= Y) -> V = X
    ;   V = Y
    ).
operation(min(A, B), In, V) :-
    value(B, In, Y), value(A, In, X),
    (   scryer:(X < Y) -> V = X
    ;   float(X), scryer:(X =:= Y) -> V = X
    ;   V = Y
    ).

% Such a float is whole already, and Scryer overflows when it rounds one.
is_large(X) :- float(X), scryer:(abs(X) >= 9.0e15).

large_whole(X, V) :- ( '$infinite'(X) -> V = X ; scryer:(V is floor(X rdiv 1)) ).

% The largest float stands for infinity.
'$infinite'(X) :- ( X == 1.0Inf -> true ; X == -1.0Inf ).

quotient(X, Y, V) :-
    (   integer(X), integer(Y), scryer:(Y =\= 0)
    ->  (   scryer:(X rem Y =:= 0) -> scryer:(V is X//Y)
        ;   scryer:(V is X/Y)
        )
    ;   ( float(X) ; float(Y) ), scryer:(Y =\= 0), X \== 1.0Inf, X \== -1.0Inf, Y \== 1.0Inf, Y \== -1.0Inf
    ->  scryer:(V is X/Y)
    ;   rarely('$divide'(X, Y, V))
    ).

power(X, Y, V) :-
    (   integer(X), integer(Y), scryer:(Y > 0), scryer:(Y < 4096), scryer:(abs(X) < 1000000000000)
    ->  scryer:(V is X^Y)
    ;   float(X), scryer:(X > 0), scryer:(Y =\= 0), X \== 1.0Inf, Y \== 1.0Inf, Y \== -1.0Inf
    ->  scryer:(V is X**Y)
    ;   rarely('$power'(X, Y, V))
    ).

succ(X, Y) :-
    (   integer(X), var(Y), scryer:(X >= 0) -> scryer:(Y is floor(X+1))
    ;   integer(Y), var(X), scryer:(Y >= 0) -> scryer:(Y > 0), scryer:(X is floor(Y-1))
    ;   rarely(checked_succ(X, Y))
    ).

checked_succ(X, Y) :-
    natural_or_unbound(X),
    natural_or_unbound(Y),
    (   var(X) -> throw(error(instantiation_error, context(system:succ/2, _)))
    ;   scryer:(Y =:= X+1)
    ).

natural_or_unbound(X) :-
    integer_or_unbound(X, succ/2),
    (   integer(X), scryer:(X < 0)
    ->  throw(error(domain_error(not_less_than_zero, X), context(system:succ/2, _)))
    ;   true
    ).

integer_or_unbound(X, Culprit) :-
    (   var(X) -> true
    ;   integer(X) -> true
    ;   throw(error(type_error(integer, X), context(system:Culprit, _)))
    ).

plus(X, Y, Z) :-
    (   integer(X), integer(Y), var(Z) -> scryer:(Z is floor(X+Y))
    ;   integer_or_unbound(X, plus/3), integer_or_unbound(Y, plus/3), integer_or_unbound(Z, plus/3),
        (   nonvar(X), nonvar(Z) -> scryer:(Y is floor(Z-X))
        ;   nonvar(Y), nonvar(Z) -> scryer:(X is floor(Z-Y))
        ;   throw(error(instantiation_error, context(system:plus/3, _)))
        )
    ).
