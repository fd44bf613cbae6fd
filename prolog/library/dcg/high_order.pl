% Grammar rules that take grammar rules: repetition, with or without separators, and choice.
%
%     ?- phrase(sequence(integer, `,`, Numbers), `1,2`).
%     Numbers = [1,2].

:- module(dcg_high_order, [sequence//2, sequence//3, sequence//5, optional//2, foreach//2, foreach//3]).

:- meta_predicate
    sequence(3, ?, ?, ?), sequence(3, //, ?, ?, ?), sequence(//, 3, //, //, ?, ?, ?),
    optional(//, //, ?, ?), foreach(0, //, ?, ?), foreach(0, //, //, ?, ?).

sequence(Element, Items) --> repeated(Items, Element).

repeated([Item|Items], Element) --> call(Element, Item), repeated(Items, Element).
repeated([], _) --> [].

% Once a separator is read, an element must follow.
sequence(Element, Separator, Items) -->
    (   { Items = [Item|More] }, call(Element, Item)
    *-> ( separator(Separator, More) -> !, separated(More, Element, Separator) ; { More = [] } )
    ;   { Items = [] }
    ).

separated([Item|More], Element, Separator) -->
    call(Element, Item),
    ( separator(Separator, More) -> !, separated(More, Element, Separator) ; { More = [] } ).

separator(Separator, [_|_]) --> phrase(Separator).

sequence(Start, Element, Separator, End, Items) -->
    phrase(Start),
    sequence(Element, Separator, Items),
    phrase(End),
    !.

optional(Match, Default) --> ( phrase(Match) -> [] ; phrase(Default) ).

foreach(Generator, Element) --> foreach(Generator, Element, []).

foreach(Generator, Element, Separator) -->
    { free_variables(Element, Generator, [], Shared),
      findall(Shared-Element, Generator, Instances)
    },
    instances(Instances, Shared, Separator).

instances([], _, _) --> [].
instances([Shared-Element|Instances], Shared, Separator) -->
    phrase(Element),
    ( { Instances == [] } -> [] ; phrase(Separator), instances(Instances, Shared, Separator) ).
