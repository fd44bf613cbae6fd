% Answers to cutset's questions. Delete a line to be asked again.
% `cutset write-tests` turns this file into plunit tests.
cutset_answers(1).
no(true(isort([3,2,1],[3,2,1]))).
no(true(isort([2,1],[2,1]))).
yes(true(isort([1],[1]))).
no(true(insert(2,[1],[2,1]))).
yes(true(insert(A,[],[A]))).
yes(all_answers(insert(1,[2],A),[insert(1,[2],[1,2])])).
no(all_answers(insert(1,[2,3],A),[])).
no(all_answers(isort([2,1],A),[isort([2,1],[2,1])])).
yes(answers_in_order(insert(3,[2],A),[insert(3,[2],[2,3])]),[by(reference)]).
yes(raises(insert(A,[1],B),error(instantiation_error,C))).
no(raises(isort([1,1],A),oops)).
no(runs_for_ever(isort([2,2],A))).
yes(runs_for_ever(isort(A,B))).
yes(true(insert(5,[4],[4,5])),[called(insert(5,[4],A)),by(test)]).
inadmissible(true(insert("two",[],["two"]))).
yes(true((other(A):-dif(A,'New York'))),[by(spec)]).
yes(true(visit(b)),[module(tour),given([clauses(tour:seen/1,[seen(a)])]),leaves([clauses(tour:seen/1,[seen(a),seen(b)]),global(count,2)])]).
