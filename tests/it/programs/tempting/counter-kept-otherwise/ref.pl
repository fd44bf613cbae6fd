% the global `id` holds the last number given out
tickets(Names, Ts) :- reset_ids, maplist(ticket, Names, Ts).
reset_ids :- nb_setval(id, 0).
next_id(N) :- nb_getval(id, M), N is M + 1, nb_setval(id, N).
ticket(Name, T) :- next_id(N), label(Name, N, T).
label(Name, N, T) :- format(atom(T), '~w-~w', [Name, N]).
