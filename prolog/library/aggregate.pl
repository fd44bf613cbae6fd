% Counts, sums and extremes over a goal's answers. A template is count, sum(X), max(X), min(X),
% max(X, Witness), min(X, Witness), bag(X), set(X), or any term with such arguments.
%
%     ?- aggregate_all(r(count, max(X)), member(X, [3,1]), R).
%     R = r(2,3).

:- module(aggregate,
          [aggregate_all/3, aggregate_all/4, aggregate/3, aggregate/4, foreach/2, free_variables/4]).

:- meta_predicate
    aggregate_all(?, 0, -), aggregate_all(?, ?, 0, -), aggregate(?, ^, -), aggregate(?, ?, ^, -),
    foreach(0, 0).

aggregate_all(Template, Goal, Result) :-
    collected(Template, Item),
    findall(Item, Goal, Items),
    summary(Template, Items, Result).

aggregate_all(Template, Discriminator, Goal, Result) :-
    collected(Template, Item),
    findall(Discriminator-Item, Goal, Pairs),
    sort(Pairs, Distinct),
    pairs_values(Distinct, Items),
    summary(Template, Items, Result).

aggregate(Template, Goal, Result) :-
    collected(Template, Item),
    bagof(Item, Goal, Items),
    summary(Template, Items, Result).

aggregate(Template, Discriminator, Goal, Result) :-
    collected(Template, Item),
    setof(Discriminator-Item, Goal, Pairs),
    pairs_values(Pairs, Items),
    summary(Template, Items, Result).

% Item is what each answer adds to the aggregate.
collected(Template, Item) :-
    (   nonvar(Template), simple(Template, Simple)
    ->  Item = Simple
    ;   rarely(collected_parts(Template, Item))
    ).

simple(count, 1).
simple(sum(X), X).
simple(max(X), X).
simple(min(X), X).
simple(max(X, Witness), X-Witness).
simple(min(X, Witness), X-Witness).
simple(bag(X), X).
simple(set(X), X).

collected_parts(Template, Items) :-
    (   var(Template)
    ->  instantiation_error(Template)
    ;   compound(Template)
    ->  Template =.. [_|Parts], maplist(collected, Parts, Items)
    ;   atom(Template)
    ->  domain_error(aggregate_template, Template)
    ;   type_error(aggregate_template, Template)
    ).

summary(count, Items, Count) :- !, length(Items, Count).
summary(sum(_), Items, Sum) :- !, sum_list(Items, Sum).
summary(max(_), All, Max) :- !, All = [First|Items], Start is First, max_list([Start|Items], Max).
summary(min(_), All, Min) :- !, All = [First|Items], Start is First, min_list([Start|Items], Min).
summary(max(_, _), Items, Max) :- !, best(Items, 1, X-Witness), Max = max(X, Witness).
summary(min(_, _), Items, Min) :- !, best(Items, -1, X-Witness), Min = min(X, Witness).
summary(bag(_), Items, Bag) :- !, Bag = Items.
summary(set(_), Items, Set) :- !, rarely(sort(Items, Set)).
summary(Template, Rows, Result) :- rarely(summary_of_parts(Template, Rows, Result)).

summary_of_parts(Template, Rows, Result) :-
    Template =.. [Name|Parts],
    foldl(summary_of_column, Parts, Results, Rows, _),
    Result =.. [Name|Results].

summary_of_column(Part, Result, Rows, Rests) :-
    maplist(first_rest, Rows, Column, Rests),
    summary(Part, Column, Result).

first_rest([First|Rest], First, Rest).

% Of equal scores the first wins.
best([First|Items], Sign, Best) :- best([First|Items], Sign, First, Best).

best([], _, Best, Best).
best([X-Witness|Items], Sign, Leader, Best) :-
    ( number(X) -> true ; rarely(must_be(number, X)) ),
    Leader = Score-_,
    ( Sign * X > Sign * Score -> Next = X-Witness ; Next = Leader ),
    best(Items, Sign, Next, Best).

% The conjunction of one instance of Goal for each answer of Generator. The instances share the
% variables that Generator does not mention.
foreach(Generator, Goal) :-
    free_variables(Goal, Generator, [], Shared),
    findall(Shared-Goal, Generator, Instances),
    instances_hold(Instances, Shared).

instances_hold([], _).
instances_hold([Shared-Goal|Instances], Shared) :- call(Goal), instances_hold(Instances, Shared).

free_variables(Goal, Bound, Known, Variables) :-
    (   nonvar(Goal), Goal = Quantified^Inner
    ->  free_variables(Inner, Quantified-Bound, Known, Variables)
    ;   term_variables(Bound-Known, Taken),
        term_variables(Taken-Goal, All),
        append(Taken, New, All),
        append(Known, New, Variables)
    ).
