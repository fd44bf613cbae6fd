% Palindromes.
palindrome(Letters) :- backwards(Letters, Letters).

backwards([], []).
backwards([X|Xs], Reversed) :- backwards(Xs, Rest), add_last(Rest, X, Reversed).

add_last([], X, [X]).
add_last([Y|Ys], X, [Y|Zs]) :- add_last(Ys, X, Zs).
