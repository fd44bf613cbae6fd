% parse/2 throws on a bad field and the caller catches it
total(Fields, T) :- foldl(add_field, Fields, 0, T).
add_field(F, A, B) :- catch(parse(F, N), bad(_), default(N)), B is A + N.
parse(F, N) :- number_string(N, F), !.
parse(F, _) :- throw(bad(F)).
default(1).
