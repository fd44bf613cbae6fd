/* The worker's line to its parent, and the loader for everything else.

   This is the only file that Scryer consults. All other code arrives as terms
   and is compiled with no goal expansion, which is several times faster.

   Nothing here counts as a step, so the step limit never strikes halfway
   through a message or a load.
*/

:- non_counted_backtracking tell/1.
:- non_counted_backtracking ask/2.
:- non_counted_backtracking send/2.
:- non_counted_backtracking receive/2.
:- non_counted_backtracking load_units/1.
:- non_counted_backtracking load_unit/1.
:- non_counted_backtracking queue_clauses/2.
:- non_counted_backtracking add_facts/1.

serve :-
    repeat,
    catch(( ask(ready, Command), obey(Command) ), Ball, tell(fault(Ball))),
    fail.

% tell(+Message): send Message, and go on.
tell(Message) :- send(!, Message).

% ask(+Message, ?Reply): send Message, and wait for the reply, which may bring
% code to load. It is taken whole before it is parsed, because Scryer's parser
% loses characters on this kind of stream.
ask(Message, Reply) :-
    send(?, Message),
    '$get_n_chars'(user_input, 1000000000000, Text),
    '$read_from_chars'(Text, Term),
    Term = reply(Units, Received),
    load_units(Units),
    receive(Received, Reply).

send(Kind, Message) :-
    '$put_char'(user_output, Kind),
    '$write_term'(user_output, Message, true, false, true, [], 0, false),
    '$flush_output'(user_output).

receive(ok(Reply), Reply).
receive(throw(Ball), _) :- throw(Ball).

load_units([]).
load_units([Unit|Units]) :- load_unit(Unit), load_units(Units).

% A predicate that is loaded again replaces the old one.
load_unit(predicate(Clauses)) :-
    '$current_input'(Stream),
    '$push_load_context'(Stream, ''),
    '$push_load_state_payload'(Queue),
    queue_clauses(Clauses, Queue),
    '$conclude_load'(Queue),
    '$pop_load_state_payload'(Queue),
    '$pop_load_context'.
load_unit(dynamic(Name, Arity)) :-
    '$current_input'(Stream),
    '$push_load_context'(Stream, ''),
    '$push_load_state_payload'(Queue),
    '$add_dynamic_predicate'(user, Name, Arity, Queue),
    '$conclude_load'(Queue),
    '$pop_load_state_payload'(Queue),
    '$pop_load_context'.
load_unit(facts(Facts)) :- add_facts(Facts).
load_unit(library(Name)) :- use_module(library(Name)).

queue_clauses([], _).
queue_clauses([Clause|Clauses], Queue) :-
    '$clause_to_evacuable'(Clause, Queue),
    queue_clauses(Clauses, Queue).

add_facts([]).
add_facts([Fact|Facts]) :- '$assertz'(user, Fact, true), add_facts(Facts).

% Scryer looks for the hooks of dif/2, in variables.pl, in a module of their own.
apart:verify_attributes(Variable, _, Goals) :- user:woken_goals(Variable, Goals).
apart:attribute_goals(Variable, Goals, Rest) :- user:pending_goals(Variable, Goals, Rest).
apart:get_atts(_, _) :- false.
