/* The worker's life in SWI-Prolog: it says which version it is, and then obeys its parent's commands.

   The files of this folder arrive on standard input, and their clauses are asserted in the module
   cutset. So nothing is installed, and no expansion that a program defines can apply to them.
*/

:- set_stream(user_input, encoding(utf8)), set_module(cutset:base(system)).
:- current_prolog_flag(version, Version), format('\x1\\x2\!version(~w)~n', [Version]), flush_output.
:- set_prolog_flag(optimise, true).

serve :-
    set_prolog_flag(optimise, false),
    % SWI-Prolog's own tracer would wait for a key that never comes.
    set_prolog_flag(debug_on_error, false),
    add_hook(user:prolog_trace_interception(_, _, _, nodebug), true),
    open_channel,
    repeat,
    catch(( ask(ready, Command), once(obey(Command)) ), Ball, give_up(Ball)),
    fail.

give_up(Ball) :-
    abridged(Ball, 5, Top),
    send(!, fault(Top)),
    halt(1).

obey(load(Setup, Detail)) :- load_program(Setup, Detail).
obey(define(Predicates)) :- define_variant(Predicates).
obey(restore(State)) :- restore_state(State).
obey(restore_settings(Settings)) :- restore_settings(Settings).
obey(run(Module:Goal, Plan, Limit, Pass, Column, NextSite)) :-
    abolish_all_tables,
    forget_tables,
    set_global(unasked, 0),
    set_global(next_site, NextSite),
    settings(Before),
    begin_pass(Pass, Column),
    limited(Limit, run_query(Plan, Goal, Module), Ending, Steps),
    set_global(recording, false),
    ( fetch_global(sifter_name, levels) -> clock(27) ; true ),
    end_pass,
    report_settings(Before),
    current_state(State),
    ( extent(Ending, vast) -> abridged(Ending, 6, Shown) ; Shown = Ending ),
    notify(ended(Shown, Steps, State)).

run_query(Plan, Goal, Module) :-
    internally(query_code(Plan, Goal, Module, Code, KernelPlan)),
    planned(KernelPlan, answers(Code, Goal)).

query_code(native, Goal, Module, Module:Code, plain) :-
    ( compiled_test(Goal, Module, Code) -> true ; expanded(Module, Goal, Code) ).
query_code(recorded(Plan), Goal, Module, Code, Plan) :-
    prepare_to_record(Plan),
    expanded(Module, Goal, Expanded),
    (   query_copy(Module, Known, _), Known =@= Expanded
    ->  query_copy(Module, Expanded, Code)
    ;   code(Expanded, Module, query(Expanded), [], Code),
        retractall(query_copy(_, _, _)),
        assertz(query_copy(Module, Expanded, Code))
    ).

:- dynamic(query_copy/3).

% expanded(+Module, +Goal, -Expanded): the goal as the top level would run it. The expansions of
% libraries only make code faster, so they are applied only along with one that a goal needs.
expanded(Module, Goal, Expanded) :-
    (   ( program_predicate(Hook, _, _, _), functor(Hook, goal_expansion, _) ; has_dot(Goal) )
    ->  setup_call_cleanup('$set_source_module'(Outer, Module), expand_goal(Goal, Expanded), '$set_source_module'(Outer))
    ;   Expanded = Goal
    ).

% Whether a term uses the functional notation of dicts.
has_dot(Term) :- subterm(Part, Term), compound(Part), compound_name_arity(Part, '.', 2), !.

% A cyclic term counts as having no parts.
subterm(Part, Term) :- acyclic_term(Term), part_of(Part, Term).

part_of(Term, Term).
part_of(Part, Term) :- compound(Term), arg(_, Term, Argument), part_of(Part, Argument).

has_prefix(Name, Prefix) :- atom(Name), sub_atom(Name, 0, _, _, Prefix).

add_hook(Module:Head, Goal) :-
    functor(Head, Name, Arity),
    multifile(Module:Name/Arity),
    dynamic(Module:Name/Arity),
    asserta((Module:Head :- cutset:Goal)).
