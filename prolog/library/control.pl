/* Control: calling goals, collecting answers, exceptions and grammars.

   ?- catch(atom_length(_, _), error(Formal, _), true).
      Formal = instantiation_error.
   ?- phrase(([a], "b"), List).
      List = [a,98].
*/

:- module(control,
          [ findall/3, findall/4, catch/3, catch_with_backtrace/3, throw/1,
            setup_call_cleanup/3, call_cleanup/2, phrase/2, phrase/3, apply/2,
            call_dcg/3, dcg_translate_rule/2, expand_term/2,
            repeat/0, halt/0, halt/1, abort/0, strip_module/3,
            abolish_all_tables/0, ($)/1, setup_call_catcher_cleanup/4, call_cleanup/3, notrace/1,
            expand_goal/2
          ]).

:- meta_predicate
    findall(?, 0, ?), findall(?, 0, ?, ?),
    catch(0, ?, 0), catch_with_backtrace(0, ?, 0),
    setup_call_cleanup(0, 0, 0), call_cleanup(0, 0),
    phrase(//, ?), phrase(//, ?, ?), call_dcg(//, ?, ?), apply(:, ?),
    setup_call_catcher_cleanup(0, 0, ?, 0), call_cleanup(0, ?, 0), $(:), notrace(0).

findall(Template, Goal, Answers) :- findall(Template, Goal, Answers, []).

findall(Template, Goal, Answers, Tail) :-
    scryer:findall(Answer, user:collected(Goal, Template, Answer), Found, Rest),
    Rest = Tail,
    Answers = Found.

catch(Goal, Catcher, Recovery) :- scryer:guarded(swi, Goal, Catcher, Recovery).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

throw(Ball) :- scryer:thrown_by_program(Ball).

setup_call_cleanup(Setup, Goal, Cleanup) :-
    (   var(Cleanup)
    ->  throw(error(instantiation_error, _))
    ;   scryer:with_cleanup((Setup -> true), Goal, (Cleanup -> true ; true))
    ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

call_cleanup(Goal, Catcher, Cleanup) :- setup_call_catcher_cleanup(true, Goal, Catcher, Cleanup).

setup_call_catcher_cleanup(Setup, Goal, Catcher, Cleanup) :-
    ( var(Cleanup) -> rarely(instantiation_error(Cleanup)) ; true ),
    once(Setup),
    (   catch(with_answer(Goal, Left, Catcher, Cleanup), Ball,
              ( cleaned(exception(Ball), Catcher, Cleanup), throw(Ball) )),
        ( Left == none -> !, cleaned(exit, Catcher, Cleanup) ; true )
    ;   cleaned(fail, Catcher, Cleanup), fail
    ).

% Left is bound only while an answer stands, so the cleanup that sees it runs for a cut.
with_answer(Goal, Left, Catcher, Cleanup) :-
    call_cleanup(leaving(Goal, Left), ( Left == some -> cleaned(!, Catcher, Cleanup) ; true )).

cleaned(Reason, Catcher, Cleanup) :- ( Reason = Catcher -> ignore(Cleanup) ; true ).

% leaving(:Goal, -Left): Left says whether this answer leaves a choice point.
leaving(Goal, Left) :-
    scryer:'$get_b_value'(Before),
    call(Goal),
    scryer:'$get_b_value'(After),
    ( Before == After -> Left = none ; Left = some ).

% The error shows the goal as it was called, so its bindings are undone first.
$(Qualified) :-
    strip_module(Qualified, Module, Goal),
    catch(( leaving(Module:Goal, Left) -> ( Left == none -> true ; throw('$nondet') ) ; Found = fail ),
          '$nondet', Found = nondet),
    (   var(Found) -> true
    ;   ( Module == user -> Shown = Goal ; Shown = Module:Goal ),
        throw(error(determinism_error(Shown, det, Found, goal), _))
    ).

notrace(Goal) :- once(Goal).

% No program has a goal_expansion/2.
expand_goal(Goal, Goal).

apply(Closure, Arguments) :-
    rarely(must_be(list, Arguments)),
    scryer:call_closure(Closure, Arguments, user).

repeat :- scryer:repeat.

halt :- halt(0).

halt(Status) :- scryer:stop(halted(Status)).

abort :- throw('$aborted').

abolish_all_tables :- scryer:forget_tables.

strip_module(Term, Module, Plain) :- strip_from(Term, user, Module, Plain).

strip_from(Term, Outer, Module, Plain) :-
    (   nonvar(Term), Term = Inner:Rest, atom(Inner)
    ->  strip_from(Rest, Inner, Module, Plain)
    ;   Module = Outer, Plain = Term
    ).

phrase(Body, List) :- phrase(Body, List, []).

phrase(Body, List, Rest) :-
    must_be_input(List),
    must_be_input(Rest),
    strip_module(Body, Module, Plain),
    (   var(Plain)
    ->  throw(error(instantiation_error, _))
    ;   \+ grammar_construct(Plain)
    ->  call(Module:Plain, List, Rest)
    ;   rarely(grammar_goal(Plain, S0, S, Goal)),
        S0 = List, S = Rest,
        call(Module:Goal)
    ).

call_dcg(Body, S0, S) :-
    strip_module(Body, Module, Plain),
    must_be(nonvar, Plain),
    grammar_goal(Plain, From, To, Goal),
    From = S0, To = S,
    call(Module:Goal).

dcg_translate_rule((Left --> Body), (Head :- Goal)) :-
    (   Left = (Nonterminal, Pushed)
    ->  grammar_goal(Body, S0, Rest, Parse), grammar_goal(Pushed, S, Rest, Push), Goal = (Parse, Push)
    ;   Nonterminal = Left, grammar_goal(Body, S0, S, Goal)
    ),
    Nonterminal =.. Parts,
    append(Parts, [S0, S], AllParts),
    Head =.. AllParts.

expand_term(Term, Clause) :-
    ( nonvar(Term), Term = (_ --> _) -> dcg_translate_rule(Term, Clause) ; Clause = Term ).

must_be_input(List) :-
    ( \+ List \= [] -> true ; \+ List \= [_|_] -> true ; throw(error(type_error(list, List), _)) ).

grammar_construct([]).
grammar_construct([_|_]).
grammar_construct('$string'(_)).
grammar_construct((_, _)).
grammar_construct((_ ; _)).
grammar_construct('|'(_, _)).
grammar_construct((_ -> _)).
grammar_construct((_ *-> _)).
grammar_construct(\+ _).
grammar_construct({_}).
grammar_construct({}).
grammar_construct(!).

% grammar_goal(+Body, ?S0, ?S, -Goal): Goal parses Body between S0 and S.
grammar_goal(Body, S0, S, phrase(Body, S0, S)) :- var(Body), !.
grammar_goal((A, B), S0, S, (GA, GB)) :- !, grammar_goal(A, S0, S1, GA), grammar_goal(B, S1, S, GB).
grammar_goal((A ; B), S0, S, (GA ; GB)) :- !, grammar_goal(A, S0, S, GA), grammar_goal(B, S0, S, GB).
grammar_goal('|'(A, B), S0, S, Goal) :- !, grammar_goal((A ; B), S0, S, Goal).
grammar_goal((A -> B), S0, S, (GA -> GB)) :- !, grammar_goal((A, B), S0, S, (GA, GB)).
grammar_goal((A *-> B), S0, S, (GA *-> GB)) :- !, grammar_goal((A, B), S0, S, (GA, GB)).
grammar_goal(\+ A, S0, S, (\+ GA, S0 = S)) :- !, grammar_goal(A, S0, _, GA).
grammar_goal({Goal}, S0, S, (Goal, S0 = S)) :- !.
grammar_goal({}, S0, S, S0 = S) :- !.
grammar_goal(!, S0, S, (!, S0 = S)) :- !.
grammar_goal('$string'(Text), S0, S, Goal) :- !,
    string_codes('$string'(Text), Codes),
    grammar_goal(Codes, S0, S, Goal).
grammar_goal([], S0, S, S0 = S) :- !.
grammar_goal([X|Xs], S0, S, Goal) :- !,
    must_be(list_or_partial_list, [X|Xs]),
    ( is_list(Xs) -> append([X|Xs], S, List), Goal = (S0 = List) ; Goal = lists:append([X|Xs], S, S0) ).
grammar_goal(Module:Body, S0, S, Module:Goal) :- !, grammar_goal(Body, S0, S, Goal).
grammar_goal(Nonterminal, S0, S, Goal) :-
    must_be(callable, Nonterminal),
    Nonterminal =.. Parts,
    append(Parts, [S0, S], AllParts),
    Goal =.. AllParts.
