% Arithmetic on infinity, in a goal and in a clause that is compiled.

add(X, Y, Z) :- Z is X + Y.
less(X, Y) :- X + 1 < Y.
scaled(X, Y) :- Y is X * 2.0.
root(X, Y) :- Y is sqrt(X).

?- _I is inf, X is _I+1.
?- _I is inf, X is _I-_I.
?- _I is inf, X is _I+_I.
?- _I is inf, X is _I*0.
?- _I is inf, X is _I*2.
?- _I is inf, X is _I/2.
?- _I is inf, X is 2/_I.
?- _I is inf, X is 2.0/_I.
?- _I is inf, X is _I/_I.
?- _I is inf, X is _I/0.
?- _I is inf, X is _I//2.
?- _I is inf, X is _I mod 2.
?- _I is inf, X is _I**2.
?- _I is inf, X is 2**_I.
?- _I is inf, X is 0.5**_I.
?- _I is inf, X is _I**0.
?- _I is inf, X is _I** -1.
?- _I is inf, X is _I^2.
?- _I is inf, X is -(_I).
?- _I is inf, X is abs(_I).
?- _I is inf, X is sign(_I).
?- _I is inf, X is sqrt(_I).
?- _I is inf, X is sin(_I).
?- _I is inf, X is atan(_I).
?- _I is inf, X is exp(_I).
?- _I is inf, X is log(_I).
?- _I is inf, X is tanh(_I).
?- _I is inf, X is float(_I).
?- _I is inf, X is floor(_I).
?- _I is inf, X is truncate(_I).
?- _I is inf, X is max(_I, 1).
?- _I is inf, X is min(_I, 1).
?- _I is inf, X is atan2(_I, 1).
?- _I is inf, X is copysign(2, _I).
?- _I is inf, X is float_integer_part(_I).
?- _I is inf, X is _I>>1.
?- _I is inf, X is gcd(_I, 2).
?- _I is inf, X is nexttoward(_I, 0).
?- _I is inf, sum_list([1, _I], X).
?- _I is inf, max_list([1, _I], X).
?- _I is inf, aggregate_all(max(Y), member(Y, [1, _I]), X).
?- _I is -inf, X is _I+1.
?- _I is -inf, X is _I-_I.
?- _I is -inf, X is _I+_I.
?- _I is -inf, X is _I*0.
?- _I is -inf, X is _I*2.
?- _I is -inf, X is _I/2.
?- _I is -inf, X is 2/_I.
?- _I is -inf, X is _I/_I.
?- _I is -inf, X is _I/0.
?- _I is -inf, X is _I//2.
?- _I is -inf, X is _I mod 2.
?- _I is -inf, X is _I**2.
?- _I is -inf, X is 2**_I.
?- _I is -inf, X is 0.5**_I.
?- _I is -inf, X is _I**0.
?- _I is -inf, X is _I** -1.
?- _I is -inf, X is _I^2.
?- _I is -inf, X is -(_I).
?- _I is -inf, X is abs(_I).
?- _I is -inf, X is sign(_I).
?- _I is -inf, X is sqrt(_I).
?- _I is -inf, X is sin(_I).
?- _I is -inf, X is atan(_I).
?- _I is -inf, X is exp(_I).
?- _I is -inf, X is log(_I).
?- _I is -inf, X is tanh(_I).
?- _I is -inf, X is float(_I).
?- _I is -inf, X is floor(_I).
?- _I is -inf, X is truncate(_I).
?- _I is -inf, X is max(_I, 1).
?- _I is -inf, X is min(_I, 1).
?- _I is -inf, X is atan2(_I, 1).
?- _I is -inf, X is copysign(2, _I).
?- _I is -inf, X is float_integer_part(_I).
?- _I is -inf, X is _I>>1.
?- _I is -inf, X is gcd(_I, 2).
?- _I is -inf, X is nexttoward(_I, 0).
?- _I is -inf, sum_list([1, _I], X).
?- _I is -inf, max_list([1, _I], X).
?- _I is -inf, aggregate_all(max(Y), member(Y, [1, _I]), X).
?- _I is inf, add(_I, 1, X).
?- _I is inf, less(_I, 1).
?- _I is inf, less(1, _I).
?- _I is inf, scaled(_I, X).
?- _I is inf, root(_I, X).
?- _I is -inf, add(_I, 1, X).
?- _I is -inf, less(_I, 1).
?- _I is -inf, less(1, _I).
?- _I is -inf, scaled(_I, X).
?- _I is -inf, root(_I, X).
% differs: no negative zero
?- _I is -inf, X is 2.0 / _I.
