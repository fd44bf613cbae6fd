% A client sends requests, some with a place for the reply, and waits for that reply.
session(Amounts, Balances) :- server(Requests, 0), client(Amounts, Requests, Balances).

server(Requests, Balance) :- freeze(Requests, serve(Requests, Balance)).

serve([], _).
serve([deposit(Amount)|Requests], Old) :- New is Old + Amount, server(Requests, New).
serve([balance(Reply)|Requests], Balance) :- Reply = Balance, server(Requests, Balance).

client([], [], []).
client([Amount|Amounts], [deposit(Amount), balance(Reply)|Requests], Balances) :-
    freeze(Reply, noted(Reply, Amounts, Requests, Balances)).

noted(Reply, Amounts, Requests, [Reply|Balances]) :- client(Amounts, Requests, Balances).
