/* Writing: terms, characters and formatted text. The host does the work and keeps the streams.

   ?- format(atom(A), "~w~t~6|~2f", [pi, pi]).
   A = 'pi    3.14'.

   A goal that can neither fail nor raise is sent without waiting for its answer.
*/
:- module(output,
          [ nl/0, nl/1, write/1, write/2, writeln/1, writeln/2, print/1, print/2, writeq/1, writeq/2,
            write_canonical/1, write_canonical/2, write_term/2, write_term/3, display/1, display/2,
            portray_clause/1, portray_clause/2, portray_clause/3, print_term/2, write_length/3,
            tab/1, tab/2, put_char/1, put_char/2, put_code/1, put_code/2, put/1, put/2,
            put_byte/1, put_byte/2, flush_output/0, flush_output/1, flush/0, ttyflush/0,
            format/1, format/2, format/3, sformat/2, sformat/3, ansi_format/3, format_to_codes/3,
            with_output_to/2, with_output_to_codes/2, writef/1, writef/2, swritef/2, swritef/3
          ]).

:- meta_predicate with_output_to(?, 0), with_output_to_codes(0, ?).

nl :- host(nl).
write(Term) :- host(write(Term)).
writeln(Term) :- host(writeln(Term)).
print(Term) :- ( mentions(portray) -> print(current_output, Term) ; host(print(Term)) ).
writeq(Term) :- host(writeq(Term)).
write_canonical(Term) :- host(write_canonical(Term)).
portray_clause(Term) :- host(portray_clause(Term)).

nl(Stream) :- '$hosted'(nl(Stream)).
write(Stream, Term) :- '$hosted'(write(Stream, Term)).
writeln(Stream, Term) :- '$hosted'(writeln(Stream, Term)).
writeq(Stream, Term) :- '$hosted'(writeq(Stream, Term)).
write_canonical(Stream, Term) :- '$hosted'(write_canonical(Stream, Term)).
portray_clause(Stream, Term) :- '$hosted'(portray_clause(Stream, Term)).
portray_clause(Stream, Term, _) :- portray_clause(Stream, Term).

print(Stream, Term) :- \+ \+ ( portrayed(Term, Shown), '$hosted'(print(Stream, Shown)) ).

write_term(Term, Options) :- write_term(current_output, Term, Options).

write_term(Stream, Term, Options) :-
    (   mentions(portray), is_list(Options), ( memberchk(portray(true), Options) ; memberchk(portrayed(true), Options) )
    ->  \+ \+ ( portrayed(Term, Shown), '$hosted'(write_term(Stream, Shown, [numbervars(true)|Options])) )
    ;   '$hosted'(write_term(Stream, Term, Options))
    ).

% In Shown, each part that the program's portray/1 takes is the text that it writes.
portrayed(Term, Shown) :-
    (   mentions(portray), rarely(current_predicate(user:portray/1)) -> rarely(portrayed_part(Term, Shown))
    ;   Shown = Term
    ).

portrayed_part(Term, Shown) :-
    (   var(Term) -> Shown = Term
    ;   findall(Text, with_output_to(atom(Text), user:portray(Term)), [Text]) -> Shown = '$portrayed'(Text)
    ;   Term = [_|_] -> portrayed_items(Term, Shown)
    ;   compound(Term)
    ->  compound_name_arguments(Term, Name, Parts), maplist(portrayed_part, Parts, Texts),
        compound_name_arguments(Shown, Name, Texts)
    ;   Shown = Term
    ).

portrayed_items(List, Shown) :-
    (   nonvar(List), List = [Item|Items]
    ->  portrayed_part(Item, Text), Shown = [Text|Texts], portrayed_items(Items, Texts)
    ;   List == [] -> Shown = []
    ;   portrayed_part(List, Shown)
    ).

display(Term) :- display(current_output, Term).
display(Stream, Term) :- write_term(Stream, Term, [quoted(true), ignore_ops(true)]).

print_term(Term, Options) :-
    (   memberchk(output(Stream), Options) -> print(Stream, Term) ; print(Term) ).

write_length(Term, Length, Options) :-
    '$hosted'('$unparse'(Term, Options, Atom)),
    atom_length(Atom, Length),
    (   memberchk(max_length(Most), Options) -> Length =< Most ; true ).

tab(Expression) :- Count is Expression, '$hosted'(tab(Count)).
tab(Stream, Expression) :- Count is Expression, '$hosted'(tab(Stream, Count)).

put_char(Char) :-
    (   atom(Char), scryer:'$atom_length'(Char, 1) -> host(put_char(Char))
    ;   '$hosted'(put_char(Char))
    ).
put_char(Stream, Char) :- '$hosted'(put_char(Stream, Char)).
put_code(Code) :- '$hosted'(put_code(Code)).
put_code(Stream, Code) :- '$hosted'(put_code(Stream, Code)).
put(Code) :- put_code(Code).
put(Stream, Code) :- put_code(Stream, Code).
put_byte(Byte) :- '$hosted'(put_byte(Byte)).
put_byte(Stream, Byte) :- '$hosted'(put_byte(Stream, Byte)).

% The host buffers nothing, so waiting for its answer is all that flushing takes.
flush_output :- '$hosted'(flush_output).
flush_output(Stream) :- '$hosted'(flush_output(Stream)).
flush :- flush_output.
ttyflush :- flush_output.

format(Template) :- format(current_output, Template, []).
format(Template, Arguments) :- format(current_output, Template, Arguments).

format(Sink, Template, Arguments) :-
    (   '$format_quickly'(Sink, Template, Arguments, Done) -> Done == true
    ;   \+ mentions(portray), '$hosted'(format(Sink, Template, Arguments)) -> true
    ;   rarely(format_prepared(Sink, Template, Arguments))
    ).

% The host declines while an argument is an expression to evaluate or a goal to call.
format_prepared(Sink, Template, Arguments) :-
    (   is_list(Arguments) -> List = Arguments ; List = [Arguments] ),
    '$hosted'('$format_needs'(Template, List, Unsorted)),
    msort(Unsorted, Needs),
    prepared(List, 1, Needs, Prepared),
    '$hosted'(format(Sink, Template, Prepared)).

prepared([], _, _, []).
prepared([Argument|Arguments], N, Needs, [Value|Values]) :-
    (   Needs = [N-Work|Later] -> worked_out(Work, Argument, Value)
    ;   Later = Needs, Value = Argument
    ),
    Next is N+1,
    prepared(Arguments, Next, Later, Values).

worked_out(evaluate, Expression, Number) :-
    Value is Expression,
    (   ( integer(Value) ; float(Value) ) -> Number = Value ; Number is float(Value) ).
worked_out(portray, Term, Shown) :- portrayed(Term, Shown).
worked_out(call, Goal, '$written'(Atom)) :- with_output_to(atom(Atom), ignore(user:Goal)).

sformat(String, Template) :- format(string(String), Template, []).
sformat(String, Template, Arguments) :- format(string(String), Template, Arguments).
format_to_codes(Template, Arguments, Codes) :- format(codes(Codes), Template, Arguments).
ansi_format(_, Template, Arguments) :- format(Template, Arguments).

with_output_to(Sink, Goal) :-
    '$hosted'('$begin_capture'(Sink, Stream)),
    (   catch(Goal, Ball, ( discard(Stream), throw(Ball) ))
    ->  '$hosted'('$end_capture'(Sink, Stream))
    ;   discard(Stream), fail
    ).

discard(Stream) :- host('$end_capture'(atom(_), Stream)).

with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).

writef(Template) :- writef(Template, []).
writef(Template, Arguments) :- atom_chars(Template, Chars), \+ \+ write_template(Chars, Arguments).

swritef(String, Template) :- swritef(String, Template, []).
swritef(String, Template, Arguments) :- with_output_to(string(String), writef(Template, Arguments)).

write_template([], _).
write_template([Char|Chars], Arguments) :-
    (   Char == '%', insertion(Chars, Rest, Arguments, Unused) -> true
    ;   Char == (\), escape(Chars, Rest, Escaped) -> put_char(Escaped), Unused = Arguments
    ;   put_char(Char), Rest = Chars, Unused = Arguments
    ),
    write_template(Rest, Unused).

insertion([w|Rest], Rest, [Term|Unused], Unused) :- write(Term).
insertion([d|Rest], Rest, [Term|Unused], Unused) :- write(Term).
insertion([t|Rest], Rest, [Term|Unused], Unused) :- print(Term).
insertion([p|Rest], Rest, [Term|Unused], Unused) :- print(Term).
insertion([s|Rest], Rest, [Text|Unused], Unused) :- format('~s', [Text]).
insertion([n|Rest], Rest, [Code|Unused], Unused) :- put_code(Code).
insertion([r|Rest], Rest, [Term, Times|Unused], Unused) :- forall(between(1, Times, _), write(Term)).
insertion([f|Rest], Rest, Unused, Unused) :- flush_output.
insertion(Chars, Rest, [Term|Unused], Unused) :-
    leading_number(Chars, Width, [Letter|Rest]),
    downcase_atom(Letter, Side),
    memberchk(Side-Template, [l-'~w~t~*|', r-'~t~w~*|', c-'~t~w~t~*|']),
    format(atom(Aligned), Template, [Term, Width]),
    write(Aligned).

escape([Letter|Rest], Rest, Char) :- memberchk(Letter-Char, [n-'\n', l-'\n', r-'\r', t-'\t', (\)-(\), '%'-'%']).
escape(Chars, Rest, Char) :- leading_number(Chars, Code, Rest), char_code(Char, Code).

leading_number([Char|Chars], Number, Rest) :-
    char_type(Char, digit(Digit)),
    more_digits(Chars, Digit, Number, Rest).

more_digits(Chars, Number0, Number, Rest) :-
    (   Chars = [Char|Later], char_type(Char, digit(Digit))
    ->  Number1 is Number0*10+Digit, more_digits(Later, Number1, Number, Rest)
    ;   Number = Number0, Rest = Chars
    ).
