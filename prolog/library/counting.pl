% Lengths and ranges of integers. A list that no memory could hold is refused before it is begun.
%
%     ?- between(1, 2, N), length(List, N).
%     N = 1, List = [_] ;
%     N = 2, List = [_,_].

:- module(counting, [length/2, proper_length/2, between/3, numlist/3]).

length(List, Length) :-
    scryer:'$skip_max_list'(Known, _, List, Tail),
    (   var(Length), Tail == []
    ->  Length = Known
    ;   var(Length), var(Tail)
    ->  Length \== Tail,
        lengthened(Tail, Known, Length)
    ;   integer(Length), Length >= 0, Tail == []
    ->  Length =:= Known
    ;   integer(Length), Length >= 0, var(Tail), ( Length =< 1000000 -> true ; rarely(fits_in_memory(Length)) )
    ->  Missing is Length - Known,
        Missing >= 0,
        scryer:'$det_length_rundown'(Fresh, Missing),
        Tail = Fresh
    ;   rarely(length_error(List, Tail, Length))
    ).

lengthened([], Length, Length).
lengthened([_|Tail], Known, Length) :- More is Known + 1, lengthened(Tail, More, Length).

% Scryer makes the whole list at once, at 16 bytes an item, and no limit could stop it halfway.
fits_in_memory(Length) :- scryer:ask(memory_limit, Bytes), Length * 16 =< Bytes.

length_error(List, Tail, Length) :-
    (   nonvar(Length), \+ integer(Length) -> Formal = type_error(integer, Length)
    ;   integer(Length), Length < 0 -> Formal = domain_error(not_less_than_zero, Length)
    ;   var(Tail) -> Formal = resource_error(memory)
    % Scryer cannot copy a cyclic list into an exception.
    ;   Tail = [_|_] -> Formal = type_error(list, '<cyclic list>')
    ;   Formal = type_error(list, List)
    ),
    throw(error(Formal, context(length/2, _))).

proper_length(List, Length) :-
    scryer:'$skip_max_list'(Known, _, List, Tail),
    Tail == [],
    Length = Known.

between(Low, High, X) :-
    (   integer(Low), integer(High), var(X)
    ->  Low =< High,
        up_to(Low, High, X)
    ;   integer(Low), integer(High), integer(X)
    ->  Low =< X, X =< High
    ;   rarely(unbounded(Low, High, X))
    ).

up_to(Low, High, X) :-
    (   Low =:= High
    ->  X = Low
    ;   ( X = Low ; Next is Low + 1, up_to(Next, High, X) )
    ).

unbounded(Low, High, X) :-
    integer_for(between/3, Low),
    ( ( High == inf ; High == infinite ) -> true ; integer_for(between/3, High) ),
    ( var(X) -> upwards(Low, X) ; integer_for(between/3, X), Low =< X ).

upwards(X, X).
upwards(Low, X) :- Next is Low + 1, upwards(Next, X).

integer_for(Predicate, X) :-
    (   integer(X) -> true
    ;   var(X) -> throw(error(instantiation_error, context(system:Predicate, _)))
    ;   throw(error(type_error(integer, X), context(system:Predicate, _)))
    ).

numlist(Low, High, List) :-
    (   integer(Low), integer(High)
    ->  Low =< High,
        range(Low, High, List)
    ;   rarely(integer_for(numlist/3, Low)), rarely(integer_for(numlist/3, High))
    ).

range(Low, High, [Low|Rest]) :-
    ( Low =:= High -> Rest = [] ; Next is Low + 1, range(Next, High, Rest) ).
