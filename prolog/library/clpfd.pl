% Constraints over integers, with SWI-Prolog's names, solved by Scryer's library(clpz). A constraint
% whose sides are known is plain arithmetic, and does not load the solver. The solver checks every
% relation and option that it is given, so no term of the caller's is ever run as a goal there.
%
%     ?- X + Y #= 3, [X,Y] ins 1..2, X #< Y.
%     X = 1, Y = 2.

:- module(clpfd,
          [ (#=)/2, (#\=)/2, (#<)/2, (#>)/2, (#=<)/2, (#>=)/2, (in)/2, (ins)/2, (#<==>)/2, (#==>)/2,
            (#<==)/2, (#\/)/2, (#/\)/2, (#\)/1, (#\)/2, label/1, labeling/2, indomain/1,
            all_different/1, all_distinct/1, sum/3, scalar_product/4, tuples_in/2, element/3,
            global_cardinality/2, global_cardinality/3, circuit/1, chain/2, lex_chain/1, serialized/2,
            cumulative/1, cumulative/2, disjoint2/1, automaton/3, automaton/8, zcompare/3, fd_var/1,
            fd_inf/2, fd_sup/2, fd_size/2, fd_dom/2, transpose/2
          ]).

:- op(760, yfx, #<==>).
:- op(750, xfy, #==>).
:- op(750, yfx, #<==).
:- op(740, yfx, #\/).
:- op(730, yfx, #\).
:- op(720, yfx, #/\).
:- op(710, fy, #\).
:- op(700, xfx, [#=, #\=, #<, #>, #=<, #>=, in, ins]).
:- op(450, xfx, ..).

% Fails when the expression has an unknown, or is not one of the common kinds.
value(Expression, Value) :-
    ( integer(Expression) -> Value = Expression ; nonvar(Expression), operation(Expression, Value) ).

operation(A + B, V) :- value(A, X), value(B, Y), V is X + Y.
operation(A - B, V) :- value(A, X), value(B, Y), V is X - Y.
operation(A * B, V) :- value(A, X), value(B, Y), V is X * Y.
operation(A // B, V) :- value(A, X), value(B, Y), Y =\= 0, V is X // Y.
operation(A div B, V) :- value(A, X), value(B, Y), Y =\= 0, V is X div Y.
operation(A mod B, V) :- value(A, X), value(B, Y), Y =\= 0, V is X mod Y.
operation(A rem B, V) :- value(A, X), value(B, Y), Y =\= 0, V is X rem Y.
operation(A ^ B, V) :- value(A, X), value(B, Y), Y >= 0, V is X ^ Y.
operation(min(A, B), V) :- value(A, X), value(B, Y), V is min(X, Y).
operation(max(A, B), V) :- value(A, X), value(B, Y), V is max(X, Y).
operation(abs(A), V) :- value(A, X), V is abs(X).
operation(-A, V) :- value(A, X), V is -X.
operation(#(V), V) :- integer(V).

A #= B :-
    (   value(B, Value) -> has_value(A, Value)
    ;   value(A, Value) -> has_value(B, Value)
    ;   rarely(posted(A #= B))
    ).

% Sums and differences with one known side are undone here, as in `N #= M + 1` with N known.
has_value(Expression, Value) :-
    (   var(Expression) -> Expression = Value
    ;   value(Expression, Own) -> Own =:= Value
    ;   Expression = A + B, value(B, Y) -> X is Value - Y, has_value(A, X)
    ;   Expression = A + B, value(A, X) -> Y is Value - X, has_value(B, Y)
    ;   Expression = A - B, value(B, Y) -> X is Value + Y, has_value(A, X)
    ;   rarely(posted(Expression #= Value))
    ).

A #\= B :- ( value(A, X), value(B, Y) -> X =\= Y ; rarely(posted(A #\= B)) ).
A #< B :- ( value(A, X), value(B, Y) -> X < Y ; rarely(posted(A #< B)) ).
A #=< B :- ( value(A, X), value(B, Y) -> X =< Y ; rarely(posted(A #=< B)) ).
A #> B :- B #< A.
A #>= B :- B #=< A.

X in Domain :-
    (   integer(X), nonvar(Domain), Domain = Low..High, integer(Low), integer(High)
    ->  Low =< X, X =< High
    ;   rarely(posted(X in Domain))
    ).

Xs ins Domain :- posted(Xs ins Domain).
A #<==> B :- posted(A #<==> B).
A #==> B :- posted(A #==> B).
A #<== B :- posted(B #==> A).
A #\/ B :- posted(A #\/ B).
A #/\ B :- posted(A #/\ B).
A #\ B :- posted(A #\ B).
#\ A :- posted(#\ A).

posted(Constraint) :- catch(post(Constraint), error(Formal, Context), renamed(Formal, Context)).

post(A #= B) :- scryer(clpz):(A #= B).
post(A #\= B) :- scryer(clpz):(A #\= B).
post(A #< B) :- scryer(clpz):(A #< B).
post(A #=< B) :- scryer(clpz):(A #=< B).
post(X in Domain) :- scryer(clpz):(X in Domain).
post(Xs ins Domain) :- scryer(clpz):(Xs ins Domain).
post(A #<==> B) :- scryer(clpz):(A #<==> B).
post(A #==> B) :- scryer(clpz):(A #==> B).
post(A #\/ B) :- scryer(clpz):(A #\/ B).
post(A #/\ B) :- scryer(clpz):(A #/\ B).
post(A #\ B) :- scryer(clpz):(A #\ B).
post(#\ A) :- scryer(clpz):(#\ A).

renamed(Formal, Context) :-
    (   Formal = domain_error(Theirs, Culprit), domain_name(Theirs, Ours)
    ->  throw(error(domain_error(Ours, Culprit), _))
    ;   throw(error(Formal, Context))
    ).

domain_name(clpz_expression, clpfd_expression).
domain_name(clpz_reifiable_expression, clpfd_reifiable_expression).
domain_name(clpz_domain, clpfd_domain).

label(Xs) :- scryer(clpz):label(Xs).
labeling(Options, Xs) :-
    (   is_list(Options), select(Option, Options, Others), nonvar(Option), gain(Option, Expression)
    ->  rarely(( posted(Gain #= Expression), by_gain(Gain, Others, Xs) ))
    ;   scryer(clpz):labeling(Options, Xs)
    ).
indomain(X) :- scryer(clpz):indomain(X).

gain(max(Expression), Expression).
gain(min(Expression), -Expression).

% Scryer looks for the best by trying values in the order that was asked for, which for a knapsack
% climbs through every worse one. The best gain does not depend on the order, so it is looked for
% from the end that starts better.
by_gain(Gain, Options, Xs) :-
    exclude(is_about_order, Options, Search),
    first_gain([up|Search], Xs, Gain, Low),
    first_gain([down|Search], Xs, Gain, High),
    (   High > Low -> best_gain([down|Search], Xs, Gain, High, Best)
    ;   best_gain([up|Search], Xs, Gain, Low, Best)
    ),
    (   Gain = Best, labeling(Options, Xs)
    ;   Gain #< Best, by_gain(Gain, Options, Xs)
    ).

is_about_order(Option) :- nonvar(Option), ( Option == up ; Option == down ; gain(Option, _) ).

first_gain(Search, Xs, Gain, Found) :-
    findall(Gain, once(( labeling(Search, Xs), must_be(integer, Gain) )), [Found]).

best_gain(Search, Xs, Gain, Known, Best) :-
    (   findall(Better, ( Gain #> Known, first_gain(Search, Xs, Gain, Better) ), [Better])
    ->  best_gain(Search, Xs, Gain, Better, Best)
    ;   Best = Known
    ).

all_different(Xs) :- scryer(clpz):all_different(Xs).
all_distinct(Xs) :- scryer(clpz):all_distinct(Xs).
sum(Xs, Relation, Total) :- scryer(clpz):sum(Xs, Relation, Total).
scalar_product(Factors, Xs, Relation, Total) :-
    scryer(clpz):scalar_product(Factors, Xs, Relation, Total).
tuples_in(Tuples, Table) :- scryer(clpz):tuples_in(Tuples, Table).
element(Index, Xs, X) :- scryer(clpz):element(Index, Xs, X).
global_cardinality(Xs, Counts) :- scryer(clpz):global_cardinality(Xs, Counts).
global_cardinality(Xs, Counts, Options) :- scryer(clpz):global_cardinality(Xs, Counts, Options).
circuit(Xs) :- scryer(clpz):circuit(Xs).
chain(Xs, Relation) :- scryer(clpz):chain(Relation, Xs).
lex_chain(Lists) :- scryer(clpz):lex_chain(Lists).
serialized(Starts, Durations) :- scryer(clpz):serialized(Starts, Durations).
cumulative(Tasks) :- scryer(clpz):cumulative(Tasks).
cumulative(Tasks, Options) :- scryer(clpz):cumulative(Tasks, Options).
disjoint2(Rectangles) :- scryer(clpz):disjoint2(Rectangles).
automaton(Xs, Nodes, Arcs) :- scryer(clpz):automaton(Xs, Nodes, Arcs).
automaton(Sequence, Template, Xs, Nodes, Arcs, Counters, Initials, Finals) :-
    scryer(clpz):automaton(Sequence, Template, Xs, Nodes, Arcs, Counters, Initials, Finals).

zcompare(Order, A, B) :-
    ( integer(A), integer(B) -> scryer:compare(Order, A, B) ; rarely(ordered(Order, A, B)) ).

ordered(Order, A, B) :- scryer(clpz):zcompare(Order, A, B).

fd_var(X) :- scryer(clpz):fd_var(X).
fd_inf(X, Least) :- scryer(clpz):fd_inf(X, Least).
fd_sup(X, Most) :- scryer(clpz):fd_sup(X, Most).
fd_size(X, Size) :- scryer(clpz):fd_size(X, Size).
fd_dom(X, Domain) :- scryer(clpz):fd_dom(X, Domain).

transpose(Rows, Columns) :-
    ( is_list(Rows) -> true ; rarely(must_be(list, Rows)) ),
    (   Rows = [First|_]
    ->  same_lengths(Rows, First), columns(First, Rows, Columns)
    ;   Columns = []
    ).

same_lengths([], _).
same_lengths([Row|Rows], First) :- same_length(First, Row), same_lengths(Rows, First).

columns([], _, []).
columns([_|More], Rows, [Column|Columns]) :-
    first_column(Rows, Column, Rests),
    columns(More, Rests, Columns).

first_column([], [], []).
first_column([[X|Rest]|Rows], [X|Column], [Rest|Rests]) :- first_column(Rows, Column, Rests).
