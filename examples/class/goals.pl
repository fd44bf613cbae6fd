isort([], Sorted).
isort([3,1,2], Sorted).
isort([2,2,1], Sorted).
