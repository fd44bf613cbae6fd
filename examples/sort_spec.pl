% What sort.pl should do.   Try:  cutset debug sort.pl --goal "isort([3,2,1], Sorted)" --spec sort_spec.pl
exactly(isort(List, Sorted)) :- msort(List, Sorted).

pre(insert(_, List, _)) :- ordered(List).
post(insert(_, _, Result)) :- ordered(Result).

ordered(List) :- msort(List, List).
