/* The meta-interpreter: all of Prolog's control.

   It runs every goal that is only known at run time: the argument of call/N,
   the body of an asserted clause. For the clauses in a source file, the parent
   specialises this interpreter ahead of time, into code that does the same.

   A goal that is no control construct runs through its link. The parent makes
   links only to the program's predicates and to our library, so no goal that a
   program builds can reach Scryer's files, processes or sockets.
*/

:- dynamic(link/3).
% closure_link(?Closure, ?Arguments, ?Module, ?Code): the link of a closure that has been called before.
:- dynamic(closure_link/4).

% call_checked(+Goal, +Module): call/1, which first checks that all of Goal is callable.
call_checked(Goal, Module) :-
    ( malformed(Goal) -> throw(error(type_error(callable, Goal), _)) ; call_goal(Goal, Module) ).

malformed(Goal) :- nonvar(Goal), malformed_part(Goal).

malformed_part((A, B)) :- !, ( malformed(A) ; malformed(B) ).
malformed_part((A ; B)) :- !, ( malformed(A) ; malformed(B) ).
malformed_part((A -> B)) :- !, ( malformed(A) ; malformed(B) ).
malformed_part(Goal) :- number(Goal).

% call_goal(+Goal, +Module): a cut in Goal goes no further than this.
call_goal(Goal, Module) :-
    '$get_b_value'(Cut),
    solve(Goal, Module, Cut).

% solve(+Goal, +Module, +Cut): Cut is the choice point that ! goes back to.
solve(Goal, Module, Cut) :-
    (   var(Goal)
    ->  throw(error(instantiation_error, _))
    ;   link(Goal, Module, Code)
    ->  run_code(Code)
    ;   solve_control(Goal, Module, Cut)
    ).

solve_control(true, _, _) :- !.
solve_control(!, _, Cut) :- !, '$set_cp'(Cut).
solve_control((A, B), Module, Cut) :- !,
    ( var(B) -> Then = call(B) ; Then = B ),
    solve(A, Module, Cut),
    solve(Then, Module, Cut).
solve_control((Either ; Or), Module, Cut) :- !,
    (   nonvar(Either), Either = (If -> Then)
    ->  ( call_goal(If, Module) -> solve(Then, Module, Cut) ; solve(Or, Module, Cut) )
    ;   nonvar(Either), Either = '*->'(If, Then)
    ->  soft_cut_flag(Flag), '$get_b_value'(Outer),
        (   '$get_b_value'(Before), call_goal(If, Module), soft_cut(Flag, Outer, Before), solve(Then, Module, Cut)
        ;   flag_is_down(Flag), solve(Or, Module, Cut)
        )
    ;   ( solve(Either, Module, Cut) ; solve(Or, Module, Cut) )
    ).
solve_control('|'(Either, Or), Module, Cut) :- !,
    solve((Either ; Or), Module, Cut).
solve_control('$no arguments'(Name), Module, Cut) :- !,
    solve(Name, Module, Cut).
solve_control((If -> Then), Module, Cut) :- !,
    ( call_goal(If, Module) -> solve(Then, Module, Cut) ).
solve_control('*->'(If, Then), Module, Cut) :- !,
    call_goal(If, Module),
    solve(Then, Module, Cut).
solve_control(\+ Goal, Module, _) :- !,
    \+ call_goal(Goal, Module).
solve_control(Module:Goal, _, Cut) :- !,
    must_name_module(Module),
    solve(Goal, Module, Cut).
solve_control(Goal, Module, Cut) :-
    must_be_goal(Goal),
    functor(Goal, Name, Arity),
    ask(link(Module, Name, Arity), linked),
    solve(Goal, Module, Cut).

run_code(Code) :- '$module_call'(user, Code).

% call_closure(+Closure, +Arguments, +Module): call/2 and up.
call_closure(Closure, Arguments, Module) :-
    (   nonvar(Closure), Closure = Inner:Rest
    ->  ( atom(Inner) -> true ; must_name_module(Inner) ),
        call_closure(Rest, Arguments, Inner)
    ;   nonvar(Closure), closure_link(Closure, Arguments, Module, Code)
    ->  '$module_call'(user, Code)
    ;   must_be_goal(Closure),
        (   Closure = '$no arguments'(Name)
        ->  call_closure(Name, Arguments, Module)
        ;   link_closure(Closure, Arguments, Module),
            completed(Closure, Arguments, Goal),
            call_goal(Goal, Module)
        )
    ).

completed(Closure, Arguments, Goal) :-
    Closure =.. Parts,
    lists:append(Parts, Arguments, AllParts),
    Goal =.. AllParts.

link_closure(Closure, Arguments, Module) :-
    functor(Closure, Name, Arity),
    functor(General, Name, Arity),
    as_many(Arguments, Parameters),
    completed(General, Parameters, Goal),
    ( link(Goal, Module, Code) -> '$assertz'(user, closure_link(General, Parameters, Module, Code), true) ; true ).

as_many([], []).
as_many([_|Items], [_|Others]) :- as_many(Items, Others).

must_be_goal(Goal) :-
    (   var(Goal) -> throw(error(instantiation_error, _))
    ;   Goal = '$string'(_) -> throw(error(type_error(callable, Goal), _))
    ;   atom(Goal) -> true
    ;   compound(Goal) -> true
    ;   throw(error(type_error(callable, Goal), _))
    ).

must_name_module(Module) :-
    (   atom(Module) -> true
    ;   var(Module) -> throw(error(instantiation_error, _))
    ;   throw(error(type_error(module, Module), _))
    ).

% A soft cut must remember across backtracking that its condition held. Its flag
% is named after the newest choice point, which no other live soft cut shares.
soft_cut_flag(Flag) :-
    '$get_b_value'(Choice),
    '$number_to_chars'(Choice, Digits),
    atom_chars(Flag, [f, l, a, g, ' ', '#'|Digits]),
    '$store_global_var'(Flag, down).

% A condition that has left no choice point since Before needs no flag: the other branches are cut.
soft_cut(Flag, Outer, Before) :-
    '$get_b_value'(After),
    ( Before == After -> '$set_cp'(Outer) ; '$store_global_var'(Flag, up) ).

flag_is_down(Flag) :- '$fetch_global_var'(Flag, down).

% guarded(+Dialect, +Goal, ?Catcher, +Recovery): catch/3, except that it never catches the ball of
% stop/1.
guarded(Dialect, Goal, Catcher, Recovery) :-
    catch(user:call_goal(Goal, user), Ball, user:recover(Dialect, Ball, Catcher, Recovery)).

recover(Dialect, Thrown, Catcher, Recovery) :-
    (   has_bare_place(Thrown), Dialect == swi, counter(program_threw, 0)
    ->  Thrown = error(Formal, Place),
        swi_culprit(Formal, Place, Culprit),
        Ball = error(Formal, context(Culprit, _))
    ;   Ball = Thrown
    ),
    (   Ball \= '$stop'(_), Ball = Catcher
    ->  ( has_bare_place(Thrown) -> set_global(program_threw, 0) ; true ),
        call_goal(Recovery, user)
    ;   raise(Ball)
    ).

% Scryer's built-ins, and unknown/1, give a bare Name/Arity where SWI-Prolog gives a context/2.
has_bare_place(error(_, Place)) :- nonvar(Place), Place = Name/_, atom(Name).

% A ball of that shape that the program throws must be caught as it is.
thrown_by_program(Ball) :-
    ( nonvar(Ball), has_bare_place(Ball) -> set_global(program_threw, 1) ; true ),
    raise(Ball).

swi_culprit(Formal, Name/Arity, Culprit) :-
    (   Formal == existence_error(procedure, Name/Arity) -> Culprit = system:(catch/3)
    ;   \+ lists:member(Name, [is, +, -, *, /, //, mod, rem, div, rdiv, **, ^, >>, <<, /\, \/, \, xor, gcd])
    ->  Culprit = system:(Name/Arity)
    ;   ( Formal == evaluation_error(zero_divisor) ; Formal = type_error(integer, _) ) -> Culprit = Name/Arity
    ;   Culprit = system:((is)/2)
    ).

% evaluated(?Result, +Expression): Scryer's is/2. It keeps a small result of large operands as a big
% integer, which selects no clause, so floor/1 makes it a plain one.
evaluated(Result, Expression) :-
    Value is Expression,
    ( integer(Value) -> Result is floor(Value) ; Result = Value ).

% How the dialect library sends a request to src/runtime/host.
host(Request) :- tell(host(Request)).
host(Request, Reply) :- ask(host(Request), Reply).
