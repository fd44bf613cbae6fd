% Dates: the nth weekday of a month, and the moment a thousand million seconds on.
:- use_module(library(date)).

leap(Year) :- Year mod 4 =:= 0, ( Year mod 100 =\= 0 -> true ; Year mod 400 =:= 0 ).

days_in(Year, 2, Days) :- !, ( leap(Year) -> Days = 29 ; Days = 28 ).
days_in(_, Month, Days) :- Days is 30 + (Month + Month // 8) mod 2.

meeting(Year, Month, Which, Weekday, date(Year, Month, Day)) :-
    nth1(Number, [monday, tuesday, wednesday, thursday, friday, saturday, sunday], Weekday),
    days_in(Year, Month, Last),
    findall(D, ( between(1, Last, D), day_of_the_week(date(Year, Month, D), Number) ), Days),
    ( Which == last -> last(Days, Day) ; nth1(Which, Days, Day) ), !.

gigasecond(Date, Later) :-
    date_time_stamp(Date, Stamp),
    Then is Stamp + 10 ** 9,
    stamp_date_time(Then, Later, 0).

:- begin_tests(meetings).

test(second_tuesday, D == date(2013, 5, 14)) :- meeting(2013, 5, 2, tuesday, D).
test(leap_day, D == date(2012, 2, 29)) :- meeting(2012, 2, last, wednesday, D).
test(gigasecond, D-T == date(2046, 10, 2)-time(23, 46, 40.0)) :-
    gigasecond(date(2015, 1, 24, 22, 0, 0, 0, -, -), Later),
    date_time_value(date, Later, D),
    date_time_value(time, Later, T).

:- end_tests(meetings).
