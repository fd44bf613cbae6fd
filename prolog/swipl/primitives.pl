/* What the files that both engines share need of a Prolog system.

   Those files, in prolog/kernel, are written with Scryer's instructions. Each is replaced
   by its equal in SWI-Prolog as the file is read.
*/

% read_shared(+Module): asserts the clauses that follow on standard input, up to end_of_part.
read_shared(Module) :-
    set_module(Module:base(system)),
    repeat,
    read_term(user_input, Term, []),
    (   Term == end_of_part -> !
    ;   Term = (:- meta_predicate(Head)) -> meta_predicate(Module:Head), fail
    ;   Term = (:- _) -> fail
    ;   Term = (Head :- Body) -> ported_goal(Body, Ported), assertz(Module:(Head :- Ported)), fail
    ;   assertz(Module:Term), fail
    ).

ported_goal(Goal, Ported) :-
    (   var(Goal) -> Ported = Goal
    ;   instruction(Goal, Same) -> Ported = Same
    ;   Goal =.. [Name|Parts], memberchk(Name, [',', ;, ->, \+, catch])
    ->  ported_goals(Parts, PortedParts), Ported =.. [Name|PortedParts]
    ;   Ported = Goal
    ).

ported_goals([], []).
ported_goals([Goal|Goals], [Ported|Rest]) :- ported_goal(Goal, Ported), ported_goals(Goals, Rest).

instruction('$fetch_global_var'(Name, Value), nb_current(Key, Bare)) :- global_key(Name, Key), unboxed(Value, Bare).
instruction('$store_global_var'(Name, Value), nb_setval(Key, Bare)) :- global_key(Name, Key), unboxed(Value, Bare).
instruction(set_global(Name, Value), nb_setval(Key, Bare)) :- global_key(Name, Key), unboxed(Value, Bare).
instruction('$store_backtrackable_global_var'(Name, Value), b_setval(Key, Value)) :- global_key(Name, Key).
instruction('$get_b_value'(Choice), prolog_current_choice(Choice)).
instruction('$set_cp'(Choice), prolog_cut_to(Choice)).
instruction('$module_call'(user, Code), run_code(Code)).
instruction('$term_attributed_variables'(Term, Variables), Goal) :-
    ( Variables == [] -> Goal = is_unconstrained(Term) ; Goal = attributed_variables(Term, Variables) ).
instruction('$get_attr_list'(Variable, Attributes), get_attrs(Variable, Attributes)).
instruction(user:Code, Ported) :- ( var(Code) -> Ported = run_code(Code) ; Ported = Code ).
instruction(lists:Goal, Goal).
instruction(call_goal(Goal, user), call_written(Goal)).
instruction(tell(Message), notify(Message)).
instruction(rarely(Goal), Goal).
instruction(Term =.. List, univ(Term, List)).
% What is done for each answer must not use up the steps of the run.
instruction(Goal, internally(Goal)) :- memberchk(Goal, [extent(_, _), snapshot(_, _), snapshot(_, _, _), outsiders(_, _)]).

% A bare number can be stored with no copy.
unboxed(Value, Bare) :- ( nonvar(Value), Value = left(Count) -> Bare = Count ; Bare = Value ).

% The prefix keeps our global variables apart from the program's.
global_key(Name, Key) :- atom_concat('$cutset ', Name, Key).

set_global(Name, Value) :- global_key(Name, Key), nb_setval(Key, Value).

fetch_global(Name, Value) :- global_key(Name, Key), nb_current(Key, Value).

counter(Name, Value) :- ( fetch_global(Name, Stored) -> Value = Stored ; Value = 0 ).

advance(Name) :- counter(Name, Old), New is Old + 1, set_global(Name, New).

cell_at(_, Number, Cell) :- numbered_cell(count-Number, Cell).

numbered_cell(Number, Number).

:- dynamic((cell/2, record/5, pass/5, note/1, recurs/1, awaited/3)).

cell_value(Cell, Value) :- cell(Cell, Stored), !, Value = Stored.

set_cell(Cell, Value) :- retractall(cell(Cell, _)), assertz(cell(Cell, Value)).

load_unit(predicate([Clause|Clauses])) :-
    ( Clause = (Head :- _) -> true ; Head = Clause ),
    most_general(Head, Any),
    retractall(Any),
    forall(member(Each, [Clause|Clauses]), assertz(Each)).

% Every call goes through the sifter here.
load_sampling_code(_).

most_general(Goal, General) :- functor(Goal, Name, Arity, _), functor(General, Name, Arity).

% As =../2, which refuses name().
univ(Term, [Name|Parts]) :- ( compound(Term) -> compound_name_arguments(Term, Name, Parts) ; Term =.. [Name|Parts] ).

parts_of(Term, Parts) :- ( Term = [_|_] -> Parts = Term ; compound_name_arguments(Term, _, Parts) ).

cells(Term, Cells) :- acyclic_term(Term), !, '$term_size'(Term, _, Cells).
cells(_, -1).

variables_of(Term, Variables) :- term_variables(Term, Variables).

% Those of Term itself, and not those within their attributes.
attributed_variables(Term, Variables) :-
    ( term_attvars(Term, []) -> Variables = [] ; term_variables(Term, All), include(attvar, All, Variables) ).

plain_copy(Term, Copy) :- copy_term_nat(Term, Copy).

is_unconstrained(Term) :- term_attvars(Term, []), \+ stored_constraint(_).

% The whole store of CHR counts as pending on every goal.
copy_with_goals(Term, Copy, Goals) :-
    copy_term(Term, Copy, Pending),
    maplist(as_written, Pending, Attributed),
    term_variables(Term, Variables),
    findall(Plain, ( stored_constraint(Stored), copy_term_nat(Variables-Stored, Plain) ), Pairs),
    term_variables(Copy, Copied),
    maplist(sharing(Copied), Pairs, Store),
    append(Attributed, Store, Goals).

stored_constraint(Constraint) :-
    declared(_, constraint(_), _), !,
    program_predicate(Constraint, Module, _, constraint(_)),
    chr_runtime:current_chr_constraint(Module:Constraint).

sharing(Variables, Variables-Constraint, Constraint).

as_written(Pending, Goal) :-
    (   Pending = when(Condition, Waiting)
    ->  strip_module(Waiting, _, Bare),
        ( Bare = woken(_, Own, _) -> true ; Own = Bare ),
        Goal = when(Condition, Own)
    ;   Goal = Pending
    ).

raise(Ball) :- throw(Ball).


% The facts of tabling.pl. Each has one more argument, the time at which it was added.

:- dynamic((table_of_call/4, table_answer/3, table_slot/5, table_waiting/3, table_offered/3)).

forget_tables :-
    forall(member(Name/Arity, [table_of_call/4, table_answer/3, table_slot/5, table_waiting/3, table_offered/3]),
           ( functor(Any, Name, Arity), retractall(Any) )),
    set_global(table_depth, 0).

is_table(_).

tick(Now) :- advance(cell_clock), counter(cell_clock, Now).

hashed(Term, _, _, _, Hash) :- term_hash(Term, Hash).

add_fact(last, Fact) :- tick(Birth), extended(Fact, [Birth], Dated), assertz(Dated).

table_fact(Fact, Birth) :- call(Fact, Birth).

ring_fact_since(Time, Fact) :- call(Fact, Birth), Birth > Time.

drop_fact(Name, Birth) :-
    current_predicate(Name/Arity), functor(Dated, Name, Arity), arg(Arity, Dated, Birth), retract(Dated), !.

extended(Term, More, Longer) :- univ(Term, Parts), append(Parts, More, All), Longer =.. All.
