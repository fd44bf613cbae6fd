/* Copies terms in a way that avoids a bug in Scryer.

   While Scryer copies a list, it overwrites a cell of it. A variable that leads
   to that cell by way of another variable is then copied as the whole list. That
   is rare, so a trial copy decides whether the term must first be rebuilt.
*/

% copyable(+Term, -Same): Same is a term equal to Term that Scryer copies rightly.
copyable(Term, Same) :-
    (   compound(Term), \+ is_copied_rightly(Term), unshared(Term, Tree)
    ->  Same = Tree
    ;   Same = Term
    ).

is_copied_rightly(Term) :- \+ \+ ( '$copy_term_without_attr_vars'(Term, Copy), Copy == Term ), !.
is_copied_rightly(Term) :-
    \+ \+ ( variables_of(Term, Variables),
            '$copy_term_without_attr_vars'(Term-Variables, Copy-Variables),
            Copy == Term ).

% Without the box, Scryer gives back a bare variable of the stack as its own copy.
plain_copy(Term, Copy) :- copyable(Term, Same), '$copy_term_without_attr_vars'(box(Same), box(Copy)).

constrained_copy(Term, Copy) :- copyable(Term, Same), copy_term(box(Same), box(Copy)).

copy_with_goals(Term, Copy, Goals) :- copyable(Term, Same), iso_ext:copy_term(Same, Copy, Goals).

% collected(+Goal, ?Template, -Answer): one answer for findall/3.
collected(Goal, Template, Answer) :- call_goal(Goal, user), copyable(Template, Answer).

raise(Ball) :- copyable(Ball, Same), throw(Same).
