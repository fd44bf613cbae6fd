% A buyer and a seller as coroutines, with one mistake.   Try:  trade(12, Receipt).
trade(Price, Receipt) :-
    seller(Price, Payment, Goods),
    buyer(Price, Payment, Goods),
    clerk(Goods, Receipt).

seller(Price, Payment, Goods) :-
    freeze(Payment, ship(Price, Payment, Goods)).

buyer(Price, Payment, Goods) :-
    freeze(Goods, Payment = paid(Price)).

clerk(Goods, Receipt) :-
    when(ground(Goods), Receipt = received(Goods)).

ship(Price, paid(Price), parcel).
