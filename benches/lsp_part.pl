% Adds up the weights of a list.
walkTHIS([], Sum, Sum).
walkTHIS([Item|Items], Before, Sum) :-
    (   weightTHIS(Item, Weight)
    ->  After is Before + Weight * 2
    ;   walkLAST(Items, Before, After)
    ),
    walkTHIS(Items, After, Sum).
weightTHIS(item(Name, Size), Weight) :- atom_length(Name, Length), Weight is Size + Length.
weightTHIS(box(Items), Weight) :- findall(W, (member(I, Items), weightLAST(I, W)), Ws), sum_list(Ws, Weight).
