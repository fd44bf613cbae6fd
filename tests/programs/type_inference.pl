% Types for the lambda calculus, and a meta-interpreter that gives proofs.
:- op(600, xfy, ~>).

type(_, N, int) :- integer(N).
type(Env, X, T) :- atom(X), memberchk(X:Scheme, Env), instance_of(Scheme, T).
type(Env, fun(X, Body), A ~> B) :- type([X:mono(A)|Env], Body, B).
type(Env, app(F, X), B) :- type(Env, F, T), type(Env, X, A), unify_with_occurs_check(T, A ~> B).
type(Env, let(X, E, Body), T) :- type(Env, E, A), type([X:poly(Env, A)|Env], Body, T).

instance_of(mono(T), T).
instance_of(poly(Env, A), T) :- copy_term(Env-A, Env-T).

shown(Term, Text) :-
    once(type([], Term, T)),
    numbervars(T, 0, _),
    format(atom(Text), '~W', [T, [numbervars(true), quoted(true)]]).

:- dynamic nat/1.
nat(0).
nat(s(N)) :- nat(N), N \== stop.

prove(true, true) :- !.
prove((A, B), (P, Q)) :- !, prove(A, P), prove(B, Q).
prove(G, built_in) :- predicate_property(G, built_in), !, call(G).
prove(G, G-Proof) :- clause(G, Body), prove(Body, Proof).

:- begin_tests(type_inference).

test(identity, [nondet, T =@= (A ~> A)]) :- type([], fun(x, x), T).
test(compose, S == '(A~>B)~>(C~>A)~>C~>B') :- shown(fun(f, fun(g, fun(x, app(f, app(g, x))))), S).
test(self_application, fail) :- type([], fun(x, app(x, x)), _).
test(let, S == int) :- shown(let(id, fun(x, x), app(app(id, id), 1)), S).
test(proof, [nondet, P == nat(s(0))-(nat(0)-true, built_in)]) :- prove(nat(s(0)), P).

:- end_tests(type_inference).
