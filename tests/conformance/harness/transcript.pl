% Prints what each goal of a goal file does. SWI-Prolog and cutset run this same text, so their
% transcripts differ only where the goals do. Each goal arrives as a clause of goal_case/2, whose
% arguments are its line and its variables as Name = Variable in order of name.

transcript(FirstLine, Cases) :-
    (   transcript_member(Line-Text, Cases),
        Line >= FirstLine,
        write('?- '), write(Text), nl,
        nb_setval(transcript_answers, 0),
        catch(transcript_answers(Line), Ball, transcript_ball(Ball)),
        fail
    ;   write('?- halt.'), nl
    ).

transcript_member(X, [X|_]).
transcript_member(X, [_|Xs]) :- transcript_member(X, Xs).

% What a goal writes stands before the answer that it leads to.
transcript_answers(Line) :-
    (   goal_case(Line, Bindings),
        \+ \+ transcript_answer(Bindings),
        nb_getval(transcript_answers, Before),
        Count is Before + 1,
        nb_setval(transcript_answers, Count),
        Count >= 12
    ->  write('<more>')
    ;   write('<end>')
    ),
    nl.

transcript_answer(Bindings) :-
    copy_term_nat(Bindings, Copy),
    transcript_telling(Copy, [], Shown),
    transcript_term('<answer> ', Shown).

% A variable that is still free, and that no other binding mentions, tells nothing.
transcript_telling([], _, []).
transcript_telling([Name = Value|Rest], Seen, Shown) :-
    (   var(Value),
        term_variables(Seen-Rest, Others),
        \+ ( transcript_member(Other, Others), Other == Value )
    ->  Shown = More
    ;   Shown = [Name = Value|More]
    ),
    transcript_telling(Rest, [Value|Seen], More).

transcript_ball(Ball) :-
    (   nonvar(Ball), Ball = error(Formal, _), nonvar(Formal)
    ->  transcript_class(Formal, Class),
        transcript_term('<error> ', Class)
    ;   transcript_term('<throw> ', Ball)
    ).

% The details of these two are prose, or name a part of one system.
transcript_class(syntax_error(_), syntax_error) :- !.
transcript_class(resource_error(_), resource_error) :- !.
transcript_class(Formal, Formal).

transcript_term(Label, Term) :-
    copy_term_nat(Term, Copy),
    term_variables(Copy, Variables),
    transcript_name(Variables, 1),
    write(Label), writeq(Copy), nl.

transcript_name([], _).
transcript_name(['_'(N)|Variables], N) :-
    Next is N + 1,
    transcript_name(Variables, Next).
