% A logic puzzle about four houses, and one about knights who tell the truth and knaves who lie.
street(Houses) :-
    length(Houses, 4),
    Houses = [house(ada, _, _)|_],
    member(house(bo, green, _), Houses),
    nextto(house(_, green, _), house(_, white, _), Houses),
    nth1(2, Houses, house(_, blue, cat)),
    last(Houses, house(_, _, newt)),
    beside(house(cy, _, _), house(_, _, dog), Houses),
    member(house(di, _, _), Houses),
    member(house(_, _, owl), Houses).

beside(A, B, List) :- nextto(A, B, List) ; nextto(B, A, List).

says(knight, Claim) :- call(Claim).
says(knave, Claim) :- not(Claim).

islanders(A, B) :-
    maplist([X]>>member(X, [knight, knave]), [A, B]),
    says(A, (A = knave, B = knave)).

colouring([WA, NT, SA, Q, NSW, V]) :-
    maplist(dif(SA), [WA, NT, Q, NSW, V]),
    maplist(dif, [WA, NT, Q, NSW], [NT, Q, NSW, V]),
    maplist(colour, [WA, NT, SA, Q, NSW, V]).

colour(red).
colour(green).
colour(blue).

:- begin_tests(neighbours).

test(owl, set(Who == [ada, bo])) :- street(Houses), member(house(Who, _, owl), Houses).
test(islanders, all(A-B == [knave-knight])) :- islanders(A, B).
test(colourings, N == 6) :- aggregate_all(count, colouring(_), N).

:- end_tests(neighbours).
