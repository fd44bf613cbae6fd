% The clauses of a formula's conjunctive normal form that are not always true.
open_clauses(Formula, Open) :- normal(Formula, Normal), clauses(Normal, All), not_trivial(All, Open).

normal(P, P) :- atom(P).
normal(and(A, B), and(C, D)) :- normal(A, C), normal(B, D).
normal(or(A, B), or(C, D)) :- normal(A, C), normal(B, D).
normal(implies(A, B), or(C, D)) :- denied(A, C), normal(B, D).
normal(no(A), B) :- denied(A, B).

denied(P, no(P)) :- atom(P).
denied(and(A, B), or(C, D)) :- denied(A, C), denied(B, D).
denied(or(A, B), and(C, D)) :- denied(A, C), denied(B, D).
denied(implies(A, B), and(C, D)) :- normal(A, C), denied(B, D).
denied(no(A), B) :- normal(A, B).

clauses(P, [[P]]) :- atom(P).
clauses(no(P), [[no(P)]]).
clauses(and(A, B), All) :- clauses(A, Left), clauses(B, Right), append(Left, Right, All).
clauses(or(A, B), All) :- clauses(A, Left), clauses(B, Right), crossed(Left, Right, All).

crossed([], _, []).
crossed([One|Left], Right, All) :- joined(Right, One, Some), crossed(Left, Right, Rest), append(Some, Rest, All).

joined([], _, []).
joined([Other|Right], One, [Both|Rest]) :- union(One, Other, Both), joined(Right, One, Rest).

not_trivial([], []).
not_trivial([One|All], Open) :- trivial(One), !, not_trivial(All, Open).
not_trivial([One|All], [One|Open]) :- not_trivial(All, Open).

trivial(Literals) :- member(no(P), Literals), memberchk(P, Literals).
