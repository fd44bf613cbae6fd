% Strands of DNA as strings.
complement('G', 'C').
complement('C', 'G').
complement('T', 'A').
complement('A', 'U').

transcribe(Dna, Rna) :- string_chars(Dna, Ds), maplist(complement, Ds, Rs), string_chars(Rna, Rs).

counts(Dna, Counts) :-
    atom_chars(Dna, Bases),
    subtract(Bases, ['A','C','G','T'], []),
    bagof((B, N), ( member(B, ['A','C','G','T']), aggregate_all(count, member(B, Bases), N) ), Counts).

hamming(A, B, Distance) :-
    maplist(string_codes, [A, B], [As, Bs]),
    foldl([X, Y, D0, D]>>( X == Y -> D = D0 ; succ(D0, D) ), As, Bs, 0, Distance).

codon("AUG", "Methionine").
codon("UUU", "Phenylalanine").
codon("UGG", "Tryptophan").
codon("UAA", stop).

proteins("", []) :- !.
proteins(Rna, Proteins) :-
    codon(Codon, Protein),
    string_concat(Codon, Rest, Rna), !,
    ( Protein == stop -> Proteins = [] ; Proteins = [Protein|More], proteins(Rest, More) ).

repeats(Dna, Length, Repeats) :-
    findall(Part, sub_string(Dna, _, Length, _, Part), Parts),
    findall(Part, distinct(Part, ( select(Part, Parts, Others), memberchk(Part, Others) )), Repeats).

anagrams(Word, Candidates, Found) :- include(anagram(Word), Candidates, Found).

anagram(A, B) :-
    maplist(string_lower, [A, B], [X, Y]),
    X \= Y,
    string_to_list(X, Xs), string_to_list(Y, Ys),
    msort(Xs, Sorted), msort(Ys, Sorted).

:- begin_tests(genes).

test(transcribe, R == "UGCA") :- transcribe("ACGT", R).
test(counts, C == [('A',2),('C',0),('G',1),('T',1)]) :- counts('GATA', C).
test(not_dna, fail) :- counts('GAXA', _).
test(hamming, D == 2) :- hamming("GGACG", "GGTCA", D).
test(unequal, fail) :- hamming("GG", "G", _).
test(proteins, P == ["Methionine", "Tryptophan"]) :- proteins("AUGUGGUAAUUU", P).
test(repeats, R == ["AC", "CA"]) :- repeats("ACACAT", 2, R).
test(anagrams, F == ["Tones"]) :- anagrams("stone", ["STONE", "Tones", "tons"], F).

:- end_tests(genes).
