% Prefixes for a goal that is under suspicion: `*` leaves it out, `$` shows its call and its
% answers, and `$-` shows what it throws.

:- module(scryer_debug, [(*)/1, ($)/1, ($-)/1]).

:- meta_predicate *(0), $(0), $-(0).

*(_).

$(Goal) :- shown(call, Goal), $-(Goal), shown(exit, Goal).

$-(Goal) :- catch(Goal, Ball, ( shown(exception:Ball, Goal), throw(Ball) )).

shown(Port, Qualified) :- strip_module(Qualified, _, Goal), portray_clause(Port:Goal).
