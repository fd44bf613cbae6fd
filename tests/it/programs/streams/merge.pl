% The merge takes from whichever stream has an item, so its result depends on the order of arrival.
mixed(Count, Out) :-
    merge(Left, Right, Merged), label(Merged, 1, Out), deal(1, Count, Left, Right).

deal(Next, Count, Left, Right) :- Next > Count, !, Left = [], Right = [].
deal(Next, Count, Left, Right) :-
    After is Next + 1,
    (   Next mod 3 =:= 0 -> Left = [Next|Rest], deal(After, Count, Rest, Right)
    ;   Right = [Next|Rest], deal(After, Count, Left, Rest)
    ).

merge(Left, Right, Out) :- when((nonvar(Left) ; nonvar(Right)), take(Left, Right, Out)).

take(Left, Right, Out) :- Left == [], !, Out = Right.
take(Left, Right, Out) :- Right == [], !, Out = Left.
take(Left, Right, Out) :- nonvar(Left), !, Left = [X|Xs], Out = [X|Rest], merge(Xs, Right, Rest).
take(Left, [Y|Ys], [Y|Rest]) :- merge(Left, Ys, Rest).

label(In, Place, Out) :- freeze(In, label_(In, Place, Out)).

label_([], _, []).
label_([X|Xs], Place, [Place-X|Rest]) :- Next is Place + 1, label(Xs, Next, Rest).
