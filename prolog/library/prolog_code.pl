/* Goals and bodies as data, for programs that are about programs.

   ?- comma_list((a, (b, c)), Goals), pi_head(Indicator, edge(x, y)).
   Goals = [a, b, c], Indicator = edge/2.
*/
:- module(prolog_code,
          [ comma_list/2, semicolon_list/2, mkconj/3, mkdisj/3, pi_head/2, head_name_arity/3,
            most_general_goal/2, extend_goal/3, is_most_general_term/1
          ]).

comma_list(Body, Goals) :- chain(',', Body, Goals).
semicolon_list(Body, Goals) :- chain(;, Body, Goals).

chain(Name, Body, Goals) :-
    (   var(Body), nonvar(Goals)
    ->  must_be(list_or_partial_list, Goals), Goals = [First|Rest], joined(Rest, First, Name, Body)
    ;   links(Name, Body, Found, []), Goals = Found
    ).

joined([], Last, _, Last).
joined([Next|Rest], First, Name, Body) :- Body =.. [Name, First, Later], joined(Rest, Next, Name, Later).

links(Name, Body, Goals, Tail) :-
    (   compound(Body), Body =.. [Name, A, B] -> links(Name, A, Goals, Middle), links(Name, B, Middle, Tail)
    ;   Goals = [Body|Tail]
    ).

mkconj(A, B, Both) :- ( A == true -> Both = B ; B == true -> Both = A ; Both = (A, B) ).

mkdisj(A, B, Either) :- ( never(A) -> Either = B ; never(B) -> Either = A ; Either = (A ; B) ).

never(Goal) :- ( Goal == false -> true ; Goal == fail ).

pi_head(Indicator, Head) :-
    (   ( is_qualified(Indicator) ; is_qualified(Head) )
    ->  Indicator = Module:Plain, Head = Module:Inner, pi_head(Plain, Inner)
    ;   nonvar(Indicator), Indicator = Name//Count
    ->  Arity is Count+2, functor(Head, Name, Arity)
    ;   Indicator = Name/Arity -> head_name_arity(Head, Name, Arity)
    ;   type_error(predicate_indicator, Indicator)
    ).

is_qualified(Term) :- nonvar(Term), Term = _:_.

head_name_arity(Head, Name, Arity) :-
    (   ( is_qualified(Head) ; is_qualified(Name) )
    ->  Head = Module:Inner, Name = Module:Plain, head_name_arity(Inner, Plain, Arity)
    ;   ( var(Head) -> true ; must_be(callable, Head) ), functor(Head, Name, Arity)
    ).

most_general_goal(Goal, General) :-
    (   var(Goal) -> General = Goal
    ;   head_name_arity(Goal, Name, Arity), head_name_arity(General, Name, Arity)
    ).

extend_goal(Closure, Extra, Goal) :-
    (   var(Closure) -> Goal =.. [call, Closure|Extra]
    ;   Closure = Module:Inner -> Goal = Module:Longer, extend_goal(Inner, Extra, Longer)
    ;   must_be(callable, Closure), Closure =.. Parts, append(Parts, Extra, All), Goal =.. All
    ).

is_most_general_term(Term) :-
    (   is_list(Term) -> Parts = Term ; callable(Term), Term \= [_|_], Term =.. [_|Parts] ),
    term_variables(Parts, Variables),
    Variables == Parts,
    term_attvars(Parts, []).
