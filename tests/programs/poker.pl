% Ranks poker hands, and scores dice.
hand(Text, Cards) :- split_string(Text, " ", "", Parts), maplist(card, Parts, Cards).

card(Text, Rank-Suit) :-
    sub_atom(Text, Before, 1, 0, Suit),
    sub_string(Text, 0, Before, _, Face),
    ( number_string(Rank, Face) -> true ; sub_string("JQKA", I, 1, _, Face), Rank is 11 + I ), !.

strength(Text, Class-Ranks) :-
    hand(Text, Cards),
    pairs_keys_values(Cards, Faces, Suits),
    msort(Faces, Sorted), clumped(Sorted, Counts), transpose_pairs(Counts, ByCount),
    sort(0, @>=, ByCount, Descending),
    pairs_keys_values(Descending, Shape, Ranks),
    once(class(Shape, Sorted, Suits, Class)).

class(_, Faces, Suits, 8) :- straight(Faces), sort(Suits, [_]).
class([4,1], _, _, 7).
class([3,2], _, _, 6).
class(_, _, [S|Ss], 5) :- maplist(==(S), Ss).
class(_, Faces, _, 4) :- straight(Faces).
class(Shape, _, _, Class) :- nth0(Class, [[1,1,1,1,1], [2,1,1,1], [2,2,1], [3,1,1]], Shape).

straight([Low|Faces]) :- High is Low + 4, numlist(Low, High, [Low|Faces]).

winners(Hands, Winners) :-
    map_list_to_pairs(strength, Hands, Pairs),
    keysort(Pairs, Sorted),
    group_pairs_by_key(Sorted, Groups),
    last(Groups, _-Winners).

weaker(Order, A, B) :- strength(A, X), strength(B, Y), compare(Order, X, Y).

ability(Score) :-
    length(Dice, 4), maplist(random_between(1, 6), Dice),
    min_list(Dice, Least), selectchk(Least, Dice, Kept), sumlist(Kept, Score).

:- begin_tests(poker).

test(full_house, W == ["4S 4H 4D 9S 9D"]) :- winners(["2H 5H 7H 8H JH", "4S 4H 4D 9S 9D", "10S JH QD KC AS"], W).
test(tie, W == ["2S 2H 5D 6C 9S", "2D 2C 5S 6H 9D"]) :- winners(["2S 2H 5D 6C 9S", "2D 2C 5S 6H 9D"], W).
test(sorted, S == ["3S 4H 7D 8C KS", "AS AH 2D 3C 4S"]) :- predsort(weaker, ["AS AH 2D 3C 4S", "3S 4H 7D 8C KS"], S).
test(dice, forall(between(1, 20, _))) :- ability(S), between(3, 18, S).

:- end_tests(poker).
