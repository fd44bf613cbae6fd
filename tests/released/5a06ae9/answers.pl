% Answers to cutset's questions. Delete a line to be asked again.
% `cutset write-tests` turns this file into plunit tests.
cutset_answers(1).
no(true(isort([3,2,1],[3,2,1]))).
yes(true(isort([1],[1]))).
no(true(insert(2,[1],[2,1]))).
