total(Fields, T) :- foldl(add_field, Fields, 0, T).
add_field(F, A, B) :- parse(F, N), B is A + N.
parse(F, N) :- ( number_string(N, F) -> true ; N = 0 ).
