/* Messages for the person, and listings of the program.

   ?- print_message(warning, format("~w is empty", [queue])).
   Warning: queue is empty
*/
:- module(messages,
          [ print_message/2, print_message_lines/3, message_to_codes/3, message_to_string/2, listing/0, listing/1 ]).

:- meta_predicate listing(:).

print_message(Kind, Message) :-
    must_be(nonvar, Kind),
    (   prefix_for(Kind, Prefix)
    ->  message_to_string(Message, Text), format(user_error, '~N~w~w~n', [Prefix, Text])
    ;   true
    ).

prefix_for(error, 'ERROR: ').
prefix_for(warning, 'Warning: ').
prefix_for(informational, '% ').
prefix_for(help, '').

message_to_string(Message, String) :-
    (   nonvar(Message), Message = format(Template, Arguments) -> format(string(String), Template, Arguments)
    ;   '$hosted'('$message_text'(Message, String))
    ).

message_to_codes(_, Message, Codes) :- message_to_string(Message, String), string_codes(String, Codes).

print_message_lines(Stream, Given, Lines) :-
    (   Given = kind(Kind) -> ( prefix_for(Kind, Prefix) -> true ; Prefix = '' ) ; Prefix = Given ),
    format(Stream, '~N', []), format(Stream, Prefix, []),
    forall(member(Line, Lines), print_part(Line, Stream, Prefix)),
    nl(Stream).

print_part(Part, Stream, Prefix) :-
    (   Part == nl -> nl(Stream), format(Stream, Prefix, [])
    ;   ( Part = Template-Arguments ; Part = ansi(_, Template, Arguments) ) -> format(Stream, Template, Arguments)
    ;   Part == flush -> true
    ;   format(Stream, Part, [])
    ).

listing :- forall(current_predicate(Indicator), listing(user:Indicator)).

listing(Qualified) :-
    strip_module(Qualified, Module, Wanted),
    must_be(nonvar, Wanted),
    (   is_list(Wanted) -> forall(member(One, Wanted), listing(Module:One))
    ;   indicator(Wanted, Name/Arity),
        findall(Name/Arity, current_predicate(Module:Name/Arity), Found),
        (   Found == [] -> existence_error(procedure, Wanted)
        ;   forall(member(Indicator, Found), list_predicate(Module, Indicator))
        )
    ).

indicator(Wanted, Indicator) :-
    (   Wanted = _/_ -> Indicator = Wanted
    ;   Wanted = Name//Count -> Arity is Count+2, Indicator = Name/Arity
    ;   Indicator = Wanted/_
    ).

list_predicate(Module, Name/Arity) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, dynamic) -> format(':- dynamic ~q.~n~n', [Name/Arity]) ; true ),
    forall(clause(Module:Head, Body), ( Body == true -> portray_clause(Head) ; portray_clause((Head :- Body)) )),
    nl.
