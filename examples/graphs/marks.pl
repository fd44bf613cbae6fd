% The middle of an even number of marks is the two that are nearest to half way.
violation([Call]) :-
    event(Call, middle), attribute(Call, marks, Text), attribute(Call, return_value, Result),
    term_to_atom(Marks, Text), term_to_atom(Middle, Result),
    \+ ( append([Low, Middle, High], Marks), same_length(Low, High) ).
