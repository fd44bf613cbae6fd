total([], N).            total([4], N).            total([1,2,3], N).            total([5,-2,7,1], N).
backwards([], L).        backwards([a], L).        backwards([a,b,c], L).        backwards([1,2,2,3], L).
largest([3], N).         largest([1,2], N).        largest([2,9,4], N).          largest([5,5,1,3], N).
sorted([], L).           sorted([2,1], L).         sorted([3,1,2], L).           sorted([2,5,2,1,4], L).
runs([], L).             runs([a], L).             runs([a,a,b], L).             runs([a,b,b,b,a], L).
range(2, 1, L).          range(3, 3, L).           range(1, 4, L).               range(-2, 3, L).
evens([], L).            evens([1], L).            evens([1,2,3,4], L).          evens([6,0,7,7,2], L).
fibonacci(0, N).         fibonacci(1, N).          fibonacci(5, N).              fibonacci(10, N).
rotated([a], 0, L).      rotated([a,b], 1, L).     rotated([a,b,c,d], 3, L).     rotated([a,b,c], 3, L).
in_order(nil, L).        in_order(t(nil,1,nil), L).
in_order(t(t(nil,1,nil),2,nil), L).                in_order(t(t(nil,1,nil),2,t(t(nil,3,nil),4,nil)), L).
