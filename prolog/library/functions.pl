/* The arithmetic functions that most programs never use, apart from `arithmetic` so that they
   load only on need. Work on big integers stays in the worker, where the limits can stop it.
*/
:- module(functions,
          [ '$evaluate_function'/2, '$divide'/3, '$power'/3,
            abs/2, truncate/2, divmod/4, nth_integer_root_and_remainder/4, rational/1, rational/3,
            current_arithmetic_function/1
          ]).

'$evaluate_function'(Expression, Value) :-
    (   Expression = '$string'(Codes) -> character_value(Codes, Expression, Value)
    ;   Expression = [Item|Rest] -> item_value(Rest, Item, Expression, Value)
    ;   Expression == [] -> throw(error(type_error(evaluable, []), context(system:(is)/2, _)))
    ;   Expression = '$no arguments'(Name) -> '$evaluate'(Name, Value)
    ;   scryer:functor(Expression, Name, Arity),
        (   evaluable(Name, Arity) -> function(Arity, Name, Expression, Value)
        ;   operands_from(Arity, Expression),
            throw(error(type_error(evaluable, Name/Arity), context(system:(is)/2, _)))
        )
    ).

operands_from(N, Expression) :-
    (   N == 0 -> true ; operand(N, Expression, _), scryer:(M is N-1), operands_from(M, Expression) ).

character_value(Codes, Text, Code) :-
    (   Codes = [Code] -> true
    ;   throw(error(type_error([], Text), context(system:(is)/2, _)))
    ).

item_value(Rest, Item, List, Code) :-
    (   integer(Item), scryer:(Item >= 0), scryer:(Item =< 0x10ffff) -> Code = Item
    ;   atom(Item), scryer:'$atom_codes'(Item, Codes), Codes = [Code] -> true
    ;   var(Item) -> throw(error(instantiation_error, context(system:(is)/2, _)))
    ;   throw(error(type_error(character, Item), context(system:(is)/2, _)))
    ),
    (   Rest == [] -> true ; throw(error(type_error([], List), context(system:(is)/2, _))) ).

evaluable(Name, Arity) :- names(Arity, Names), among(Names, Name).

among([First|Rest], Name) :- ( Name = First ; among(Rest, Name) ).

names(0, [ pi, e, inf, infinite, nan, epsilon, max_integer, min_integer, max_tagged_integer,
           min_tagged_integer, random, random_float, cputime, realtime ]).
names(1, [ sqrt, floor, ceiling, round, truncate, integer, float, sign, random, log, exp, sin, cos,
           tan, asin, acos, atan, +, \, msb, lsb, popcount, ceil, trunc, succ, eval, float_integer_part,
           float_fractional_part, log2, log10, cot, acot, acoth, sinh, cosh, tanh, asinh, acosh,
           atanh, erf, erfc, lgamma, numerator, denominator, rational, rationalize, -, abs ]).
names(2, [ >>, <<, /\, \/, xor, gcd, lcm, atan2, atan, log, copysign, nexttoward, getbit, rdiv,
           plus, +, -, *, /, //, mod, rem, div, **, ^, max, min ]).
names(3, [powm]).

current_arithmetic_function(Head) :-
    (   nonvar(Head) -> scryer:functor(Head, Name, Arity), once(evaluable(Name, Arity))
    ;   evaluable(Name, Arity), scryer:functor(Head, Name, Arity)
    ).

function(0, Name, _, V) :-
    (   constant(Name, V) -> true
    ;   Name == nan -> throw(error(evaluation_error(undefined), context(nan/0, 'cutset has no NaN')))
    ;   '$hosted'('$function'(Name, V))
    ).
function(1, Name, Expression, V) :-
    operand(1, Expression, X),
    (   '$infinite'(X) -> of_infinity(Name, X, V)
    ;   unary(Name, X, V) -> true
    ;   scryer:(F is float(X)), scryer:functor(Call, Name, 1), scryer:arg(1, Call, F),
        '$hosted'('$function'(Call, V))
    ).
function(2, Name, Expression, V) :-
    operand(2, Expression, Y), operand(1, Expression, X),
    (   Name \== copysign, ( '$infinite'(X) ; '$infinite'(Y) ) -> no_result(float_overflow)
    ;   binary(Name, X, Y, V) -> true
    ).
function(3, powm, Expression, V) :-
    operand(1, Expression, Base), operand(2, Expression, Exponent), operand(3, Expression, Modulus),
    at_least(0, Base, powm/3), at_least(0, Exponent, powm/3), at_least(1, Modulus, powm/3),
    scryer:(One is 1 mod Modulus),
    modular_power(Exponent, Base, Modulus, One, V).

operand(N, Expression, X) :- scryer:arg(N, Expression, A), '$evaluate'(A, X).

of_infinity(Name, X, V) :-
    (   memberchk(Name, [+, eval, sign, ceil, trunc]) -> once(unary(Name, X, V))
    ;   Name == float_fractional_part -> V = 0.0
    ;   memberchk(Name, [rational, rationalize]) -> no_result(rational_overflow)
    ;   no_result(float_overflow)
    ).

no_result(Cause) :- throw(error(evaluation_error(Cause), context(system:(is)/2, _))).

constant(pi, 3.141592653589793).
constant(e, 2.718281828459045).
constant(inf, 1.0Inf).
constant(infinite, 1.0Inf).
constant(epsilon, 2.220446049250313e-16).
constant(max_integer, 9223372036854775807).
constant(min_integer, -9223372036854775808).
constant(max_tagged_integer, 72057594037927935).
constant(min_tagged_integer, -72057594037927936).

unary(+, X, X).
unary(eval, X, X).
unary(\, X, V) :- scryer:(V is \X).
unary(succ, X, V) :- whole(X, succ/1), scryer:(V is X+1).
unary(sign, X, V) :- scryer:(V is sign(X)).
unary(ceil, X, V) :- '$evaluate'(ceiling(X), V).
unary(trunc, X, V) :- '$evaluate'(truncate(X), V).
unary(float_integer_part, X, V) :- ( float(X) -> scryer:(V is float_integer_part(X)) ; scryer:(V is truncate(X)) ).
unary(float_fractional_part, X, V) :- unary(float_integer_part, X, Whole), scryer:(V is X-Whole).
unary(exp, X, V) :- scryer:(V is exp(X)).
unary(log, X, V) :- scryer:(V is log(X)).
unary(sin, X, V) :- scryer:(V is sin(X)).
unary(cos, X, V) :- scryer:(V is cos(X)).
unary(tan, X, V) :- scryer:(V is tan(X)).
unary(asin, X, V) :- scryer:(V is asin(X)).
unary(acos, X, V) :- scryer:(V is acos(X)).
unary(atan, X, V) :- scryer:(V is atan(X)).
unary(erf, X, V) :- scryer:(F is float(X)), scryer:'$erf'(F, V).
unary(erfc, X, V) :- scryer:(F is float(X)), scryer:'$erfc'(F, V).
unary(lgamma, X, V) :-
    (   scryer:(X > 0) -> scryer:(F is float(X)), scryer:'$ln_gamma'(F, V)
    ;   throw(error(evaluation_error(undefined), context(lgamma/1, _)))
    ).
unary(random, X, V) :- at_least(1, X, random/1), '$hosted'('$function'(random(X), V)).
unary(msb, X, V) :- at_least(1, X, msb/1), highest_bit(X, V).
unary(lsb, X, V) :- at_least(1, X, lsb/1), scryer:(Low is X /\ (-X)), highest_bit(Low, V).
unary(popcount, X, V) :- at_least(0, X, popcount/1), scryer:'$popcount'(X, V).
unary(numerator, X, V) :- fraction(X, numerator/1, V, _).
unary(denominator, X, V) :- fraction(X, denominator/1, _, V).
unary(rational, X, V) :- ratio(X, 1, V).
unary(rationalize, X, V) :-
    (   float(X) -> scryer:(Exact is X rdiv 1), convergent(Exact, X, 1, 0, 0, 1, V)
    ;   V = X
    ).

binary(plus, X, Y, V) :- scryer:(V is X+Y).
binary(>>, X, Y, V) :- whole(X, (>>)/2), whole(Y, (>>)/2), scryer:(Left is -Y), shifted(X, Left, V).
binary(<<, X, Y, V) :- whole(X, (<<)/2), whole(Y, (<<)/2), shifted(X, Y, V).
binary(xor, X, Y, V) :- scryer:(V is xor(X, Y)).
binary(gcd, X, Y, V) :- scryer:(V is gcd(X, Y)).
binary(lcm, X, Y, V) :- scryer:(G is gcd(X, Y)), ( scryer:(G =:= 0) -> V = 0 ; scryer:(V is abs(X*Y)//G) ).
binary(getbit, X, Y, V) :- at_least(0, X, getbit/2), at_least(0, Y, getbit/2), scryer:(V is (X>>Y) /\ 1).
binary(log, X, Y, V) :- unary(log, X, Base), unary(log, Y, Log), '$divide'(Log, Base, V).
binary(atan, X, Y, V) :- binary(atan2, X, Y, V).
binary(atan2, X, Y, V) :- ( scryer:(X =:= 0), scryer:(Y =:= 0) -> V = 0.0 ; scryer:(V is atan2(X, Y)) ).
binary(copysign, X, Y, V) :-
    (   scryer:(Y < 0) -> scryer:(V is -(abs(X)))
    ;   scryer:(V is abs(X))
    ).
binary(nexttoward, X, Y, V) :- '$hosted'('$function'(nexttoward(X, Y), V)).
binary(rdiv, X, Y, V) :- fraction(X, (rdiv)/2, _, _), fraction(Y, (rdiv)/2, _, _), ratio(X, Y, V).

whole(X, Culprit) :-
    (   integer(X) -> true
    ;   var(X) -> throw(error(instantiation_error, context(Culprit, _)))
    ;   throw(error(type_error(integer, X), context(Culprit, _)))
    ).

at_least(Least, X, Culprit) :-
    whole(X, Culprit),
    (   scryer:(X >= Least) -> true
    ;   Least == 0 -> throw(error(domain_error(not_less_than_zero, X), context(Culprit, _)))
    ;   throw(error(domain_error(not_less_than_one, X), context(Culprit, _)))
    ).

% About twenty million digits: larger results take minutes that no limit could cut short.
affordable(Bits, Culprit) :-
    (   scryer:(Bits =< 67108864) -> true
    ;   throw(error(resource_error(stack), context(Culprit, 'the fixed limit for an integer is 2^26 bits')))
    ).

shifted(X, Left, V) :-
    (   scryer:(X =:= 0) -> V = 0
    ;   scryer:(Left >= 0) -> affordable(Left, (<<)/2), scryer:(V is X << Left)
    ;   scryer:(X > 0) -> scryer:(V is X >> (-Left))
    ;   scryer:(V is \((\X) >> (-Left)))        % Scryer shifts a negative number down to 0, not -1
    ).

highest_bit(X, Bit) :- bit_bound(X, 32, Step), narrow_bit(Step, X, 0, Bit).

bit_bound(X, Step0, Step) :-
    (   scryer:(X >> (2*Step0) =:= 0) -> Step = Step0
    ;   scryer:(Step1 is 2*Step0), bit_bound(X, Step1, Step)
    ).

narrow_bit(Step, X, Bit0, Bit) :-
    (   Step == 0 -> Bit = Bit0
    ;   scryer:(High is X >> Step), scryer:(Half is Step >> 1),
        (   scryer:(High =:= 0) -> narrow_bit(Half, X, Bit0, Bit)
        ;   scryer:(Bit1 is Bit0+Step), narrow_bit(Half, High, Bit1, Bit)
        )
    ).

modular_power(Exponent, Base, Modulus, Product0, Product) :-
    (   scryer:(Exponent =:= 0) -> Product = Product0
    ;   (   scryer:(Exponent /\ 1 =:= 1) -> scryer:(Product1 is Product0*Base mod Modulus)
        ;   Product1 = Product0
        ),
        scryer:(Half is Exponent >> 1), scryer:(Square is Base*Base mod Modulus),
        modular_power(Half, Square, Modulus, Product1, Product)
    ).

'$divide'(X, Y, V) :-
    (   '$infinite'(X) -> ( '$infinite'(Y) -> no_result(undefined) ; no_result(float_overflow) )
    ;   '$infinite'(Y) -> ( float(X) -> V = 0.0 ; V = 0 )
    ;   scryer:(Y =:= 0)
    ->  (   scryer:(X =:= 0), ( float(X) ; float(Y) ) -> no_result(undefined)
        ;   throw(error(evaluation_error(zero_divisor), context((/)/2, _)))
        )
    ;   ( float(X) ; float(Y) ) -> scryer:(V is X/Y)
    ;   ratio(X, Y, V)
    ).

'$power'(X, Y, V) :-
    (   ( scryer:(Y =:= 0) ; X == 1 ) -> V = 1
    ;   X \== 0, ( '$infinite'(X) ; '$infinite'(Y) ) -> no_result(float_overflow)
    ;   scryer:(X =:= 0)
    ->  (   scryer:(Y > 0) -> V = X
        ;   throw(error(evaluation_error(zero_divisor), context((**)/2, _)))
        )
    ;   ( float(X) ; \+ integer(Y) ) -> scryer:(V is X**Y)
    ;   X == -1 -> scryer:(V is 1 - 2*(Y mod 2))
    ;   \+ integer(X)
    ->  rational(X, N, D), scryer:(Times is abs(Y)), '$power'(N, Times, Ns), '$power'(D, Times, Ds),
        (   scryer:(Y > 0) -> ratio(Ns, Ds, V) ; ratio(Ds, Ns, V) )
    ;   scryer:(Y < 0) -> scryer:(V is X**Y)
    ;   scryer:(Size is abs(X)), highest_bit(Size, Bit), scryer:(Bits is Bit*Y),
        affordable(Bits, (**)/2),
        scryer:(V is X^Y)
    ).

ratio(X, Y, V) :-
    scryer:(Ratio is X rdiv Y), scryer:(Floor is floor(Ratio)),
    (   scryer:(Floor =:= Ratio) -> V = Floor ; V = Ratio ).

fraction(X, Culprit, Numerator, Denominator) :-
    (   rational(X, Numerator, Denominator) -> true
    ;   throw(error(type_error(rational, X), context(Culprit, _)))
    ).

rational(X) :- number(X), \+ float(X).

rational(X, Numerator, Denominator) :-
    rational(X),
    convergent(X, X, 1, 0, 0, 1, N, D),
    scryer:(Top is floor(N)), scryer:(Bottom is floor(D)),
    Numerator = Top, Denominator = Bottom.

convergent(Rest, Target, N1, D1, N2, D2, V) :- convergent(Rest, Target, N1, D1, N2, D2, N, D), ratio(N, D, V).

% N/D is the first convergent of Target's continued fraction that equals it.
convergent(Rest, Target, N1, D1, N2, D2, N, D) :-
    scryer:(Whole is floor(Rest)), scryer:(N0 is Whole*N1+N2), scryer:(D0 is Whole*D1+D2),
    (   ( scryer:(N0 rdiv D0 =:= Target) ; scryer:(Whole =:= Rest) ) -> N = N0, D = D0
    ;   scryer:(Next is 1 rdiv (Rest-Whole)), convergent(Next, Target, N0, D0, N1, D1, N, D)
    ).

abs(X, Size) :- Size is abs(X).

truncate(X, Whole) :- Whole is truncate(X).

divmod(X, Y, Quotient, Remainder) :-
    whole(X, divmod/4), whole(Y, divmod/4),
    scryer:(Q is floor(X div Y)), scryer:(R is floor(X mod Y)),
    Quotient = Q, Remainder = R.

nth_integer_root_and_remainder(N, X, Root, Remainder) :-
    Culprit = nth_integer_root_and_remainder/4,
    at_least(1, N, Culprit), whole(X, Culprit),
    (   scryer:(X =:= 0) -> R = 0
    ;   scryer:(X < 0), scryer:(N mod 2 =:= 0) -> throw(error(evaluation_error(undefined), context(Culprit, _)))
    ;   scryer:(Size is abs(X)), highest_bit(Size, Bit),
        (   scryer:(N > Bit) -> Floor = 1
        ;   scryer:(Above is 1 << (Bit//N + 1)), newton(Above, N, Size, Floor)
        ),
        scryer:(R is floor(sign(X)*Floor))
    ),
    Root = R,
    Remainder is X - R^N.

newton(Guess, N, X, Root) :-
    scryer:(Next is ((N-1)*Guess + X // Guess^(N-1)) // N),
    (   scryer:(Next >= Guess) -> Root = Guess
    ;   newton(Next, N, X, Root)
    ).
