% Evaluation, comparison and the relations on integers.

?- X is 1 + 2 * 3 - 4.
?- X is 4 / 2.
?- X is 7 / 2.
?- X is -7 / 2.
?- X is 4.0 / 2.
?- X is 4 / 2.0.
?- X is 1 / 3.
?- X is 1 / 0.
?- X is 1 / 0.0.
?- X is 1.0 / 0.
?- X is 0 / 0.0.
?- X is 0 / 0.
?- X is 10 ** 400 / 10 ** 399.
?- X is -7 // 2, Y is -7 div 2, Z is -7 mod 2, W is -7 rem 2.
?- X is 7 // -2, Y is 7 div -2, Z is 7 mod -2, W is 7 rem -2.
?- E = -7 // 2 + (-7 div 2) + (-7 mod 2) + (-7 rem 2), X is E.
?- X is 1 // 0.
?- X is 1 mod 0.
?- X is 1 rem 0.
?- X is 1 div 0.
?- X is 1.0 mod 2.
?- X is 1 // 2.0.
?- X is 2 ** 3, Y is 2 ^ 3.
?- X is 2 ** -1, Y is 2 ^ -1.
?- X is 2 ** 0.5, Y is 2.0 ** 3, Z is 2.0 ^ 2.
?- X is 2 ** 100.
?- X is -2 ** 3, Y is (-2) ** 4, Z is -(2) ** 2.
?- X is 1 ^ -1, Y is -1 ^ -3, Z is -1 ^ 10000000000000.
?- X is 0 ^ 0, Y is 0.0 ** 0, Z is 0 ** 2.
?- X is 0 ** -1.
?- X is (-8) ^ 0.5.
?- X is 10.0 ** 400.
?- X is 7 ** 5000 mod 1000.
?- X is 2 ^ (2 ^ 40).
?- X is 9223372036854775807 + 1, Y is -9223372036854775808 - 1.
?- X is 36028797018963967 + 1, Y is X - 1, Y == 36028797018963967.
?- X is 2 ** 70 // 2 ** 69, X == 2.
?- X is 2 ** 70 - 2 ** 70 + 1, memberchk(X, [1]), atom_length(a, X), arg(X, f(a), Y).
?- X is 99999999999 * 99999999999.
?- X is 0.1 + 0.2.
?- X is 1.0e10, Y is 1.0e15, Z is 1.0e-5, W is 123456789.123.
?- X is 1.0e308 * 10.
?- X is - (3), Y is + 3, Z is -(0.5), W is -(-(1)).
?- X is abs(-3), Y is abs(-3.5), Z is sign(-3), W is sign(2.5).
?- X is max(1, 2.0), Y is min(1, 2.0), Z is max(3, 2.0).
?- X is max(1, 1.0), Y is max(1.0, 1), Z is min(1, 1.0).
?- A = 3, X is max(A, 3.5), Y is min(A, 0.0), Z is A // 2 + 0.5, W is sqrt(A mod 2).
?- X is integer(2.5), Y is integer(-2.5), Z is round(2.4), W is integer(3).
?- X is floor(-2.5), Y is ceiling(-2.5), Z is truncate(-2.5), W is ceil(2.1).
?- X is truncate(1.0e20).
?- X is float(3), Y is float_integer_part(-2.5), Z is float_fractional_part(-2.5).
?- X is float_integer_part(3), Y is float_fractional_part(3).
?- X is float(10 ** 400).
?- X is sqrt(16), Y is sqrt(2).
?- X is sqrt(-1).
?- X is exp(0), Y is exp(1), Z is log(e), W is log10(1000).
?- X is log(0).
?- X is log(-1).
?- X is exp(1000).
?- X is log(10 ** 400).
?- X is sin(0), Y is cos(0), Z is tan(0), W is sin(pi / 2).
?- X is asin(1), Y is acos(1), Z is atan(1).
?- X is acos(2).
?- X is atan2(1, 1), Y is atan(1, 2), Z is atan2(0, 0).
?- X is sinh(1), Y is cosh(0), Z is tanh(0).
?- X is asinh(0), Y is acosh(1), Z is atanh(0).
?- X is atanh(1).
?- X is round(1000 * erf(1)), Y is round(1000 * erfc(1)), Z is round(exp(lgamma(5))).
?- X is pi, Y is e, Z is epsilon.
?- X is inf, Y is -inf, X > 1.0e308, Y < -1.0e308.
?- X is min(3, inf), Y is max(3, inf), Z is max(-inf, 2.5).
?- I is inf, X is min(I, 7), 7 < I, I =:= inf.
?- X is inf - inf.
?- X is integer(inf).
% differs: no NaN
?- X is nan.
% differs: no negative zero
?- X is -(0.0).
?- X is 5 /\ 3, Y is 5 \/ 3, Z is 5 xor 3, W is \ 5.
?- X is 1 << 100, Y is 1 << -1, Z is -5 >> 1, W is 256 >> 4.
?- X is -1 >> 100, Y is 0 << 1000000000000.
?- X is 1.0 << 2.
?- X is 1.0 /\ 2.
?- X is gcd(12, 18), Y is gcd(0, 0), Z is gcd(-4, 6), W is lcm(4, 6).
?- X is gcd(2.0, 4).
?- X is msb(1000), Y is lsb(1000), Z is popcount(1000), W is msb(2 ** 200).
?- X is msb(0).
?- X is getbit(5, 2), Y is getbit(5, 1).
?- X is powm(2, 1000, 1009).
?- X is copysign(2.0, -1), Y is nexttoward(1, 2).
?- X is numerator(6 rdiv 8), Y is denominator(6 rdiv 8), Z is 4 rdiv 2.
?- X is (1 rdiv 3 + 1 rdiv 6) * 2, Y is float(1 rdiv 4).
?- X is denominator(rationalize(0.1)), Y is denominator(rational(0.25)).
?- _R is 2 rdiv 6, rational(_R), rational(_R, N, D).
?- rational(1), \+ rational(1.0), \+ rational(a).
% differs: written with `rdiv`
?- X is 1 rdiv 3.
?- X is eval(1 + 1).
?- X is "a", Y is [0'b], Z is [c].
?- X is "ab".
?- X is [1, 2].
?- X is [].
?- X is a.
?- X is foo(1).
?- X is 1 + f(2, 3).
?- X is Y + 1.
?- X is _.
?- 3 is 1 + 2.
?- 3.0 is 1 + 2.
?- a is 1.
?- X is random(1).
?- X is random(0).
?- _X is random(10 ** 30), _X >= 0, _X < 10 ** 30.
?- _X is random_float, _X > 0, _X < 1.
?- _X is cputime, float(_X).
% differs: `log2/1`
?- X is log2(8), Y is log(2, 8), Z is cot(0.5), W is trunc(1.5), V is max_integer, U is min_integer.
?- 1 < 2, 2 > 1, 1 =< 1, 1 >= 1, 1 =:= 1.0, 1 =\= 2.
?- 1 + 1 < 2.
?- 2 ** 0.5 > 1.41, 4 / 2 =:= 2, 2 ** 64 > 1.0e19.
?- E = 1 + 1, E < 3, E > 1, E =< 2, E >= 2, E =:= 2, E =\= 3.
?- a < 1.
?- X < 1.
?- "a" =:= 97.
?- succ(3, X).
?- succ(X, 4).
?- succ(X, 0).
?- succ(3, 4), \+ succ(3, 5).
?- succ(X, Y).
?- succ(-1, X).
?- succ(a, X).
?- succ(1, a).
?- succ(1.0, X).
?- plus(1, 2, X).
?- plus(1, X, 3).
?- plus(X, 2, 3).
?- plus(1, 2, 4).
?- plus(1, X, Y).
?- plus(a, 2, X).
?- abs(-3, X).
% differs: `truncate/2`
?- truncate(2.5, X).
?- divmod(-7, 2, Q, R).
?- divmod(7, 0, Q, R).
?- nth_integer_root_and_remainder(2, 17, Root, Rest).
?- nth_integer_root_and_remainder(3, -28, Root, Rest).
?- _N is 10 ** 60 + 1, nth_integer_root_and_remainder(3, _N, Root, Rest).
?- nth_integer_root_and_remainder(2, -4, Root, Rest).
?- current_arithmetic_function(sin(_)), \+ current_arithmetic_function(foo(_)).
