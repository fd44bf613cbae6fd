squeezed(banana, Bits, Back).
squeezed(abracadabra, Bits, Back).
squeezed('she sells sea shells', Bits, Back).
executed((x = 7 - 2 ; y = x * x + 1), Store).
executed((f = 1 ; n = 1 ; times(5, (f = f * n ; n = n + 1))), Store).
executed((a = 0 ; b = 1 ; times(9 - 1, (b = a + b ; a = b - a))), Store).
open_clauses(implies(and(p, q), or(q, r)), Open).
open_clauses(implies(and(implies(p, q), implies(q, r)), implies(r, p)), Open).
open_clauses(or(no(or(no(p), and(q, r))), and(implies(s, p), no(no(q)))), Open).
heap_sorted([3, 1, 2, 1], Sorted).
heap_sorted([8, 3, 9, 1, 7, 4, 6, 2], Sorted).
heap_sorted([15, 3, 12, 8, 19, 1, 7, 20, 4, 11, 6, 17, 2, 14, 9, 5], Sorted).
timetable([algebra, biology, drama], 2, Plan).
timetable([algebra, biology, chemistry, drama], 3, Plan).
timetable([algebra, biology, chemistry, drama, english], 3, Plan).
