:- dynamic balance/1.

total([], 0).
total([Amount|Amounts], Total) :- total(Amounts, Rest), Total is Rest + Amount.

:- total([10, 20], Opening), assertz(balance(Opening)).

pay(Amount) :- retract(balance(Old)), New is Old - Amount, assertz(balance(New)).

largest([Amount], Amount) :- !.
largest([Amount|Amounts], Largest) :- largest(Amounts, Other), Largest is max(Amount, Other).

amounts([Amount]) --> [Amount].
amounts([Amount|Amounts]) --> [Amount, and], amounts(Amounts).
