/* The worker's connection to its parent, and the loader for everything else.

   Scryer consults only this file, joined to alongside.pl or in_turns.pl. All other
   code arrives as terms and is compiled with no goal expansion, which is several
   times faster.

   Nothing here counts as a step, so the step limit never strikes halfway
   through a message or a load.
*/

:- non_counted_backtracking tell/1.
:- non_counted_backtracking ask/2.
:- non_counted_backtracking send/2.
:- non_counted_backtracking give_way/0.
:- non_counted_backtracking writable_copy/2.
:- non_counted_backtracking unshared/2.
:- non_counted_backtracking tree/3.
:- non_counted_backtracking items/3.
:- non_counted_backtracking branches/3.
:- non_counted_backtracking branches/4.
:- non_counted_backtracking variables_of/2.
:- non_counted_backtracking receive/2.
:- non_counted_backtracking put_back/1.
:- non_counted_backtracking unpacked/3.
:- non_counted_backtracking load_units/1.
:- non_counted_backtracking load_unit/1.
:- non_counted_backtracking begin_load/1.
:- non_counted_backtracking end_load/1.
:- non_counted_backtracking queue_clauses/2.
:- non_counted_backtracking add_facts/1.

serve :-
    repeat,
    catch(( ask(ready, Command), obey(Command) ), Ball, tell(fault(Ball))),
    fail.

% tell(+Message): send Message, and go on.
tell(Message) :- send(!, Message).

% ask(+Message, ?Reply): send Message, and wait for the reply, which may bring code to load. The
% reply is read whole before it is parsed, because Scryer's parser loses characters on this kind of
% stream.
ask(Message, Reply) :-
    send(?, Message),
    '$get_n_chars'(user_input, 4000000000, Text),
    '$read_from_chars'(Text, Term),
    Term = reply(Units, Received),
    load_units(Units),
    receive(Received, Reply).

send(Kind, Message) :-
    \+ \+ ( writable_copy(Message, Copy),
            '$put_char'(user_output, Kind),
            '$write_term'(user_output, Copy, true, false, true, [], 0, false) ),
    '$flush_output'(user_output),
    give_way.

% Scryer may take a shared subterm for a cycle, and write [X,X] as [f(a),...]. So the term is
% rebuilt with no sharing. Scryer's own copy keeps the sharing, and is used only for a cyclic term.
writable_copy(Term, Copy) :- unshared(Term, Copy), !.
writable_copy(Term, Copy) :- '$copy_term_without_attr_vars'(Term, Copy).

% unshared(+Term, -Tree): Term in new cells, with nothing shared but its variables. Fails if it is cyclic.
unshared(Term, Tree) :- tree(Term, 100, Tree), !.
unshared(Term, Tree) :- finite_term(Term), tree(Term, 1000000000000, Tree).

tree(Term, Room, Tree) :- compound(Term), !, Room > 0, Less is Room - 1, branches(Term, Less, Tree).
tree(Term, _, Term).

items(List, Room, Tree) :-
    nonvar(List), List = [Item|Items], !,
    Tree = [First|Rest],
    tree(Item, Room, First),
    items(Items, Room, Rest).
items(Tail, Room, Tree) :- tree(Tail, Room, Tree).

branches(List, Room, Tree) :-
    List = [_|_], !,
    '$skip_max_list'(_, _, List, Tail),
    \+ ( nonvar(Tail), Tail = [_|_] ),
    items(List, Room, Tree).
branches(Term, Room, Tree) :-
    functor(Term, Name, Arity),
    functor(Tree, Name, Arity),
    branches(Arity, Term, Room, Tree).

branches(0, _, _, _) :- !.
branches(Place, Term, Room, Tree) :-
    arg(Place, Term, Argument),
    arg(Place, Tree, Branch),
    tree(Argument, Room, Branch),
    Before is Place - 1,
    branches(Before, Term, Room, Tree).

% Scryer packs a run of one-letter atoms in a list, and its term_variables/2 and
% ground/1 see nothing after such a run, as in [a,X]. The first walk here is
% sound, but may report a shared subterm along with the variables.
variables_of(Term, Variables) :-
    '$term_variables_under_max_depth'(Term, 4000000000, Found),
    '$term_variables'(Found, Distinct),
    Variables = Distinct.

receive(ok(Value-Runs), Reply) :- put_back(Runs), Reply = Value.
receive(throw(Ball-Runs), _) :- put_back(Runs), throw(Ball).

put_back([]).
put_back([unpacked(Run, Rest, List)|Runs]) :- unpacked(Run, Rest, List), put_back(Runs).

% unpacked(+Characters, ?Rest, ?List): List is Characters and then Rest, in plain
% cells. No program may get hold of a long packed run: see packing.rs.
unpacked([], Rest, Rest).
unpacked([Character|Characters], Rest, [Character|List]) :- unpacked(Characters, Rest, List).

load_units([]).
load_units([Unit|Units]) :- load_unit(Unit), load_units(Units).

% A predicate that is loaded again replaces the old one.
load_unit(predicate(Clauses)) :-
    begin_load(Queue),
    queue_clauses(Clauses, Queue),
    end_load(Queue).
% These clauses say which of their goals are steps: see shape.rs.
load_unit(shaped(Clauses)) :-
    Clauses = [Clause|_],
    ( Clause = (Head :- _) -> true ; Head = Clause ),
    functor(Head, Name, Arity),
    begin_load(Queue),
    '$add_non_counted_backtracking'(Name, Arity, Queue),
    queue_clauses(Clauses, Queue),
    end_load(Queue).
load_unit(dynamic(Name, Arity)) :-
    begin_load(Queue),
    '$add_dynamic_predicate'(user, Name, Arity, Queue),
    end_load(Queue).
load_unit(facts(Facts)) :- add_facts(Facts).
load_unit(library(Name)) :- outside_limits(use_module(library(Name))).

% See `Compiler::sample`.
load_sampling_code(Predicates) :- ask(sample(Predicates), _).

begin_load(Queue) :-
    '$current_input'(Stream),
    '$push_load_context'(Stream, ''),
    '$push_load_state_payload'(Queue).

end_load(Queue) :-
    '$conclude_load'(Queue),
    '$pop_load_state_payload'(Queue),
    '$pop_load_context'.

queue_clauses([], _).
queue_clauses([Clause|Clauses], Queue) :-
    '$clause_to_evacuable'(Clause, Queue),
    queue_clauses(Clauses, Queue).

add_facts([]).
add_facts([Fact|Facts]) :-
    ( Fact = (Head :- Runs) -> '$assertz'(user, Head, Runs) ; '$assertz'(user, Fact, true) ),
    add_facts(Facts).

% Scryer looks for the hooks of dif/2, in apart.pl, in a module of their own.
apart:verify_attributes(Variable, _, Goals) :- user:woken_goals(Variable, Goals).
apart:attribute_goals(Variable, Goals, Rest) :- user:pending_goals(Variable, Goals, Rest).
apart:get_atts(_, _) :- false.
