/* Random numbers, choices and orders. The host draws them, so a re-run makes the same choices.

   ?- random_between(1, 6, Die), random_permutation([a, b, c], Order).
   Die = 4, Order = [c, a, b].
*/
:- module(random,
          [ random/1, random/3, random_between/3, random_member/2, random_select/3,
            random_permutation/2, random_subseq/3, random_numlist/4, random_perm2/4, randseq/3,
            randset/3, maybe/0, maybe/1, maybe/2, set_random/1, random_property/1, getrand/1, setrand/1
          ]).

below(Bound, Integer) :- '$hosted'('$function'(random(Bound), Integer)).

random(Float) :- '$hosted'('$function'(random_float, Float)).

random(Low, High, Number) :-
    (   integer(Low), integer(High) -> Size is High-Low, below(Size, Offset), Number is Low+Offset
    ;   must_be(number, Low), must_be(number, High), random(Part), Number is Low+(High-Low)*Part
    ).

random_between(Low, High, Integer) :-
    (   integer(Low), integer(High) -> High >= Low, Size is High-Low+1, below(Size, Offset), Integer is Low+Offset
    ;   rarely(( must_be(integer, Low), must_be(integer, High) ))
    ).

random_member(Item, List) :- random_select(Item, List, _).

random_select(Item, List, Rest) :-
    (   var(List), is_list(Rest) -> length(Rest, Others), Length is Others+1
    ;   must_be(list, List), length(List, Length), Length > 0
    ),
    below(Length, Index),
    nth0(Index, List, Item, Rest).

random_permutation(List, Permutation) :-
    (   \+ is_list(List), is_list(Permutation) -> shuffled(Permutation, List)
    ;   must_be(list, List), shuffled(List, Permutation)
    ).

shuffled(List, Shuffled) :-
    length(List, Length),
    '$hosted'('$random_keys'(Length, Keys)),
    pairs_keys_values(Pairs, Keys, List),
    keysort(Pairs, Sorted),
    pairs_values(Sorted, Shuffled).

random_subseq([], [], []).
random_subseq([Item|Items], Chosen, Others) :-
    (   maybe -> Chosen = [Item|MoreChosen], Others = MoreOthers
    ;   Chosen = MoreChosen, Others = [Item|MoreOthers]
    ),
    random_subseq(Items, MoreChosen, MoreOthers).

random_numlist(Chance, Low, High, List) :- findall(N, ( between(Low, High, N), maybe(Chance) ), List).

random_perm2(A, B, X, Y) :- ( maybe -> X-Y = A-B ; X-Y = B-A ).

randseq(Count, High, Sequence) :- randset(Count, High, Set), shuffled(Set, Sequence).

randset(Count, High, Set) :-
    must_be(nonneg, Count), Count =< High,
    Next is High-Count+1,
    sample(Next, High, [], Set).

% Floyd's method: one draw for each member, however large the range.
sample(Next, High, Set0, Set) :-
    (   Next > High -> Set = Set0
    ;   random_between(1, Next, Drawn),
        (   ord_memberchk(Drawn, Set0) -> New = Next ; New = Drawn ),
        ord_add_element(Set0, New, Set1),
        Later is Next+1,
        sample(Later, High, Set1, Set)
    ).

maybe :- below(2, 0).
maybe(Chance) :- must_be(between(0.0, 1.0), Chance), random(Part), Part < Chance.
maybe(Times, OutOf) :- below(OutOf, Drawn), Drawn < Times.

set_random(Option) :- must_be(ground, Option), '$hosted'(set_random(Option)).
random_property(Property) :- '$hosted'(random_property(Property)).
getrand(State) :- random_property(state(State)).
setrand(State) :- set_random(state(State)).
