% Money is neither made nor lost: what the banks hold, and what is on its way, comes to 3000.

invariant :-
    total(balance, Held),
    total(sent, Sent),
    total(received, Received),
    Held + Sent - Received =:= 3000.

total(Name, Total) :-
    findall(Amount, value(_Bank, Name, Amount), Amounts),
    sum_list(Amounts, Total).
