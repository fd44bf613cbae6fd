% the global `id` holds the next free number
tickets(Names, Ts) :- reset_ids, maplist(ticket, Names, Ts).
reset_ids :- nb_setval(id, 1).
next_id(N) :- nb_getval(id, N), M is N + 1, nb_setval(id, M).
ticket(Name, T) :- next_id(N), label(Name, N, T).
label(Name, N, T) :- atomic_list_concat([N, Name], '-', T).
