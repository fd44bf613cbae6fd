% Lists of options, each written Name(Value) or Name = Value.
%
%     ?- option(depth(D), [width(1)], 10).
%     D = 10.

:- module(option, [option/2, option/3, select_option/3, select_option/4, merge_options/3]).

option(Option, Options) :- select_option(Option, Options, _).

option(Option, Options, Default) :- select_option(Option, Options, _, Default).

select_option(Option, Options, Rest) :-
    first_named(Option, Options, Found, Others),
    Option = Found,
    Rest = Others.

select_option(Option, Options, Rest, Default) :-
    (   first_named(Option, Options, Found, Others)
    ->  Option = Found, Rest = Others
    ;   Rest = Options, arg(1, Option, Default)
    ).

first_named(Option, Options, Found, Others) :-
    must_be(list, Options),
    functor(Option, Name, Arity),
    functor(Found, Name, Arity),
    (   selectchk(Found, Options, Others)
    ->  true
    ;   Found =.. [Name, Value], selectchk(Name = Value, Options, Others)
    ).

merge_options([], Old, Merged) :- !, must_be(list, Old), maplist(named, Old, Pairs), pairs_values(Pairs, Merged).
merge_options(New, [], Merged) :- !, merge_options([], New, Merged).
merge_options(New, Old, Merged) :-
    must_be(list, New),
    must_be(list, Old),
    append(New, Old, All),
    maplist(named, All, Pairs),
    sort(1, @<, Pairs, Firsts),
    pairs_values(Firsts, Merged).

named(Written, Name-Option) :-
    ( Written = (Name = Value) -> Option =.. [Name, Value] ; Option = Written ),
    functor(Option, Name, _).
