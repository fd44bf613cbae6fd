pending :- current_prolog_flag(argv, ['--all'|_]).
pending :- write('\nNot yet.\n'), fail.

:- begin_tests(word_count).

test(one_word, condition(true)) :- count_words("word", Counts), Counts == ["word"-1].
test(case_and_quotes, condition(pending)) :-
    count_words("Go, 'go' GO! don't", Counts),
    Counts == ["don't"-1, "go"-3].
test(most_frequent, condition(pending)) :- most_frequent("a b b c", "b").
test(acronym, condition(pending)) :- acronym("Last-in _first_ - out", A), A == "LIFO".
test(pangram, condition(pending)) :- pangram("Sphinx of black quartz, judge my vow").
test(no_pangram, [fail, condition(pending)]) :- pangram("five boxing wizards").
test(isogram, condition(pending)) :- isogram("six-year-old").
test(no_isogram, [fail, condition(pending)]) :- isogram("Éclairé").

:- end_tests(word_count).
