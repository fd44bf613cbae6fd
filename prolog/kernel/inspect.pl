/* The meta-interpreter for stepping through one call, a clause and a goal at a time.

   It tells the parent how far each clause gets, and with which values. That is
   the material for "why not", for explaining an error, and for questions about
   the inside of a clause.

   Each clause is clause(Number, Head, Body, Variables). In Body, every goal
   that is not a control construct is wrapped as step(Place, Goal).
*/

inspect(Clauses, Goal) :-
    '$get_b_value'(Cut),
    lists:member(clause(Number, Head, Body, Variables), Clauses),
    report(considered(Number)),
    Head = Goal,
    report(entered(Number)),
    step_through(Body, Number, Cut, Path, []),
    report(answer(Number, Variables, Path)).

% step_through(+Body, +Clause, +Cut, -Path0, ?Path): the path lists each goal
% that succeeded, as it was called and as it came back, and whether it left a choice.
step_through((A, B), Clause, Cut, Path0, Path) :-
    step_through(A, Clause, Cut, Path0, Path1),
    step_through(B, Clause, Cut, Path1, Path).
step_through(or(A, B), Clause, Cut, Path0, Path) :-
    ( step_through(A, Clause, Cut, Path0, Path) ; step_through(B, Clause, Cut, Path0, Path) ).
step_through(if(If, Then, Else), Clause, Cut, Path0, Path) :-
    (   step_opaque(If, Clause, Path0, Path1)
    ->  step_through(Then, Clause, Cut, Path1, Path)
    ;   step_through(Else, Clause, Cut, Path0, Path)
    ).
step_through(true, _, _, Path, Path).
step_through(cut(Place), Clause, Cut, Path, Path) :-
    '$set_cp'(Cut),
    report(cut(Clause, Place)).
step_through(step(Place, Goal), Clause, _, [step(Place, Called, Proved, Choice)|Path], Path) :-
    plain_copy(Goal, Called),
    report(called(Clause, Place, Called)),
    catch(user:measured(Goal, Choice), Ball, user:step_raised(Ball, Clause, Place, Called)),
    plain_copy(Goal, Proved),
    report(proved(Clause, Place)).

measured(Goal, Choice) :-
    '$get_b_value'(Before),
    call_goal(Goal, user),
    '$get_b_value'(After),
    ( Before == After -> Choice = closed ; Choice = open ).

step_opaque(Body, Clause, Path0, Path) :-
    '$get_b_value'(Cut),
    step_through(Body, Clause, Cut, Path0, Path).

step_raised(Ball, Clause, Place, Called) :-
    ( Ball = '$stop'(_) -> true ; report(raised(Clause, Place, Called)) ),
    raise(Ball).

report(Step) :- ( extent(Step, vast) -> stop(stopped) ; ask(step(Step), _) ).
