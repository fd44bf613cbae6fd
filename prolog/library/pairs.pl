% Lists of Key-Value pairs.
%
%     ?- group_pairs_by_key([a-1,a-2,b-3], Groups).
%     Groups = [a-[1,2],b-[3]].

:- module(pairs,
          [ pairs_keys_values/3, pairs_keys/2, pairs_values/2, group_pairs_by_key/2,
            transpose_pairs/2, map_list_to_pairs/3
          ]).

:- meta_predicate map_list_to_pairs(2, +, -).

% The cut keeps the walk deterministic when the keys or the values lead instead of the pairs.
pairs_keys_values(Pairs, Keys, Values) :-
    ( Keys == [] ; Values == [] ), !,
    Pairs = [], Keys = [], Values = [].
pairs_keys_values(Pairs, Keys, Values) :-
    ( nonvar(Keys) ; nonvar(Values) ), !,
    Pairs = [Key-Value|MorePairs], Keys = [Key|MoreKeys], Values = [Value|MoreValues],
    pairs_keys_values(MorePairs, MoreKeys, MoreValues).
pairs_keys_values(Pairs, Keys, Values) :- unzipped(Pairs, Keys, Values).

unzipped([], [], []).
unzipped([Key-Value|Pairs], [Key|Keys], [Value|Values]) :- unzipped(Pairs, Keys, Values).

pairs_keys([], []).
pairs_keys([Key-_|Pairs], [Key|Keys]) :- pairs_keys(Pairs, Keys).

pairs_values([], []).
pairs_values([_-Value|Pairs], [Value|Values]) :- pairs_values(Pairs, Values).

group_pairs_by_key([], []).
group_pairs_by_key([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :-
    leading_values(Pairs, Key, Values, Rest),
    group_pairs_by_key(Rest, Groups).

leading_values(Pairs, Key, Values, Rest) :-
    (   Pairs = [Next-Value|More], Next == Key
    ->  Values = [Value|Others], leading_values(More, Key, Others, Rest)
    ;   Values = [], Rest = Pairs
    ).

transpose_pairs(Pairs, Transposed) :-
    unzipped(Pairs, Keys, Values),
    pairs_keys_values(Flipped, Values, Keys),
    keysort(Flipped, Transposed).

map_list_to_pairs(KeyOf, List, Pairs) :- keyed(List, KeyOf, Pairs).

keyed([], _, []).
keyed([X|Xs], KeyOf, [Key-X|Pairs]) :- call(KeyOf, X, Key), keyed(Xs, KeyOf, Pairs).
