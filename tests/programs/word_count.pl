% Counts the words of a subtitle, whatever their case and the punctuation round them.
count_words(Sentence, Counts) :-
    string_lower(Sentence, Lower),
    split_string(Lower, " ,\n\t:!.&@$%^", "'", Parts),
    exclude(==(""), Parts, Words),
    msort(Words, Sorted),
    clumped(Sorted, Counts).

most_frequent(Sentence, Word) :-
    count_words(Sentence, Counts),
    aggregate_all(max(N, W), member(W-N, Counts), max(_, Word)).

acronym(Phrase, Acronym) :-
    split_string(Phrase, " -", "_ ", Parts),
    convlist([Part, Initial]>>sub_string(Part, 0, 1, _, Initial), Parts, Initials),
    atomic_list_concat(Initials, Joined),
    string_upper(Joined, Acronym).

pangram(Sentence) :-
    string_lower(Sentence, Lower),
    string_codes(Lower, Codes),
    forall(between(0'a, 0'z, Code), memberchk(Code, Codes)).

isogram(Word) :-
    downcase_atom(Word, Lower),
    atom_chars(Lower, Chars),
    include([C]>>char_type(C, alpha), Chars, Letters),
    is_set(Letters).
