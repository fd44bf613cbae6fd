merge_sort([], Sorted).
merge_sort([2,1], Sorted).
merge_sort([5,3,8,1,9,2,7,3], Sorted).
total([4,5,6], Sum).
