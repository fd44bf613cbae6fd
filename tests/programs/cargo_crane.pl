% A puzzle whose input is lines of text: stacks of crates, the moves of a crane, and rucksacks.
:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).
:- use_module(library(apply)).
:- use_module(library(yall)).

input(Stacks, Moves) --> sequence(stack, Stacks), eol, sequence(move, Moves).

stack(N-Crates) --> integer(N), ":", whites, string_without("\n", Crates), "\n".
move(move(N, From, To)) --> "move ", integer(N), " from ", integer(From), " to ", integer(To), blanks.

apply_move(move(N, From, To), Stacks0, Stacks) :-
    length(Lifted, N),
    get_assoc(From, Stacks0, Source, Stacks1, Left),
    append(Lifted, Left, Source),
    get_assoc(To, Stacks1, Target, Stacks, Piled),
    foldl([C, Cs, [C|Cs]]>>true, Lifted, Target, Piled).

tops(Text, Tops) :-
    string_codes(Text, Codes),
    once(phrase(input(Pairs, Moves), Codes)),
    list_to_assoc(Pairs, Start),
    foldl(apply_move, Moves, Start, End),
    findall(Top, gen_assoc(_, End, [Top|_]), TopCodes),
    atom_codes(Tops, TopCodes).

heaviest(Text, Count, Total) :-
    atomic_list_concat(Blocks, '\n\n', Text),
    maplist([Block, Sum]>>( split_string(Block, "\n", "", Ls), maplist(number_string, Ns, Ls), sum_list(Ns, Sum) ),
            Blocks, Sums),
    sort(0, @>=, Sums, Sorted),
    once(findnsols(Count, S, member(S, Sorted), Top)),
    sum_list(Top, Total).

shared_item(Line, Item) :-
    atom_chars(Line, Chars), append(A, B, Chars), same_length(A, B), !,
    intersection(A, B, [Item|_]).

:- begin_tests(cargo_crane).

sample("1: NZ\n2: DCM\n3: P\n\c
        \nmove 1 from 2 to 1\nmove 3 from 1 to 3\nmove 2 from 2 to 1\nmove 1 from 1 to 2\n").

test(tops, T == 'CMZ') :- sample(S), tops(S, T).
test(heaviest, T == 21) :- heaviest('1\n2\n\n10\n\n5\n6', 2, T).
test(shared, I == c) :- shared_item(abcdec, I).

:- end_tests(cargo_crane).
