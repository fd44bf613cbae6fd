% Huffman codes.
squeezed(Text, Bits, Back) :-
    atom_chars(Text, Symbols), tally(Symbols, [], Counts), leaves(Counts, Queue), grow(Queue, Tree),
    encoded(Symbols, Tree, Bits), decoded(Bits, Tree, Back).

tally([], Counts, Counts).
tally([Symbol|Symbols], Before, Counts) :- bump(Symbol, Before, After), tally(Symbols, After, Counts).

bump(Symbol, [], [Symbol-1]).
bump(Symbol, [Symbol-N|Counts], [Symbol-M|Counts]) :- M is N + 1.
bump(Symbol, [Other-N|Counts], [Other-N|Rest]) :- Symbol \== Other, bump(Symbol, Counts, Rest).

leaves([], []).
leaves([Symbol-N|Counts], Queue) :- leaves(Counts, Rest), enqueue(N-leaf(Symbol), Rest, Queue).

enqueue(Item, [], [Item]).
enqueue(N-Tree, [M-Other|Queue], [N-Tree,M-Other|Queue]) :- N =< M.
enqueue(N-Tree, [M-Other|Queue], [M-Other|Rest]) :- N > M, enqueue(N-Tree, Queue, Rest).

grow([_-Tree], Tree).
grow([N-Left,M-Right|Queue], Tree) :- Sum is N + M, enqueue(Sum-fork(Left, Right), Queue, Next), grow(Next, Tree).

code(leaf(Symbol), Symbol, Bits, Bits).
code(fork(Left, _), Symbol, [0|Bits], Rest) :- code(Left, Symbol, Bits, Rest).
code(fork(_, Right), Symbol, [1|Bits], Rest) :- code(Right, Symbol, Bits, Rest).

encoded([], _, []).
encoded([Symbol|Symbols], Tree, Bits) :- code(Tree, Symbol, Bits, Rest), encoded(Symbols, Tree, Rest).

decoded([], _, []).
decoded([Bit|Bits], Tree, [Symbol|Symbols]) :- code(Tree, Symbol, [Bit|Bits], Rest), decoded(Rest, Tree, Symbols).
