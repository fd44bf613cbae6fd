/* The plainest uses of format/3, with no wait for the host. Text for an atom, a string or codes is
   made here. Text for the terminal is sent on once it is known to raise no error.

   ?- format(atom(A), "~w-~d", [item, 7]).
   A = 'item-7'.
*/
:- module(templates, ['$format_quickly'/4]).

% Fails, having done nothing, for any other use. Done is false if the sink does not match the text.
'$format_quickly'(Sink, Template, Given, Done) :-
    nonvar(Sink),
    '$plain_codes'(Template, Codes),
    scryer:'$skip_max_list'(_, _, Given, Tail),
    (   Tail == [] -> Arguments = Given ; Arguments = [Given] ),
    (   scryer:atom(Sink)
    ->  is_standard(Sink), is_safe(Codes, Arguments), host(format(Sink, Template, Arguments)), Done = true
    ;   is_text_sink(Sink), filled(Codes, Arguments, Text),
        ( '$text_of_codes'(Sink, Text) -> Done = true ; Done = false )
    ).

is_standard(current_output).
is_standard(user_output).
is_standard(user_error).

is_text_sink(atom(_)).
is_text_sink(string(_)).
is_text_sink(codes(_)).

filled([], [], []).
filled([0'~, Directive|Codes], Arguments, Text) :- !,
    filling(Directive, Arguments, Later, Text, More),
    filled(Codes, Later, More).
filled([Code|Codes], Arguments, [Code|More]) :- Code \== 0'~, filled(Codes, Arguments, More).

filling(0'w, [Term|Later], Later, Text, More) :- '$plain_codes'(Term, Codes), joined(Codes, More, Text).
filling(0'a, [Term|Later], Later, Text, More) :- '$plain_codes'(Term, Codes), joined(Codes, More, Text).
filling(0'd, [Term|Later], Later, Text, More) :- integer(Term), '$plain_codes'(Term, Codes), joined(Codes, More, Text).
filling(0'n, Later, Later, [0'\n|More], More).
filling(0'~, Later, Later, [0'~|More], More).

joined([], Back, Back).
joined([Item|Front], Back, [Item|Whole]) :- joined(Front, Back, Whole).

is_safe([], []).
is_safe([Code|Codes], Arguments) :-
    (   Code == 0'~
    ->  without_count(Codes, [Directive|Rest]), takes(Directive, Arguments, Later), is_safe(Rest, Later)
    ;   is_safe(Codes, Arguments)
    ).

% A larger count may be more than memory holds.
without_count(Codes, Rest) :- without_digit(Codes, Fewer), without_digit(Fewer, Rest).

without_digit([Code|Codes], Rest) :-
    ( scryer:(Code >= 0'0), scryer:(Code =< 0'9) -> Rest = Codes ; Rest = [Code|Codes] ).

takes(0'w, [_|Later], Later).
takes(0'q, [_|Later], Later).
takes(0'p, [_|Later], Later) :- \+ mentions(portray).
takes(0'a, [Term|Later], Later) :- '$plain_codes'(Term, _).
takes(0'd, [Term|Later], Later) :- integer(Term).
takes(0'f, [Term|Later], Later) :- ( integer(Term) -> true ; float(Term) ).
takes(0'n, Later, Later).
takes(0'~, Later, Later).
takes(0't, Later, Later).
takes(0'|, Later, Later).
takes(0'+, Later, Later).
