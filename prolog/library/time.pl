/* Clocks and dates.

   ?- date_time_stamp(date(2024, 2, 30), Stamp), format_time(atom(Day), '%F', Stamp).
   Stamp = 1709251200.0, Day = '2024-03-01'.

   A re-run reads from each clock what the first run read, and does not sleep.
*/
:- module(time,
          [ get_time/1, sleep/1, statistics/0, statistics/2, time/1,
            date_time_stamp/2, stamp_date_time/3, format_time/3, format_time/4, parse_time/2,
            parse_time/3, day_of_the_week/2, day_of_the_year/2, date_time_value/3, date/1
          ]).

:- meta_predicate time(0).

get_time(Stamp) :- '$hosted'(get_time(Stamp)).

% The worker sleeps and not the host, so that the time limit still holds.
sleep(Expression) :-
    must_be(number, Expression),
    '$asleep'(Expression, Allowed),
    (   Allowed > 0, '$hosted'('$first_pass')
    ->  Seconds is min(float(Allowed), 1.0e6), scryer:pause(Seconds)
    ;   true
    ),
    (   Allowed < Expression -> throw(time_limit_exceeded) ; true ).

statistics(Key, Value) :-
    must_be(atom, Key),
    (   memberchk(Key, [cputime, process_cputime]) -> Value is cputime
    ;   memberchk(Key, [runtime, walltime, system_time]) -> Total is truncate(cputime*1000), lap(Key, Total, Value)
    ;   Key == real_time -> Total is realtime, lap(Key, Total, Value)
    ;   Key == inferences -> scryer:'$inference_count'(Count), '$hosted'('$first_reading'(Count, Value))
    ;   Key == epoch -> get_time(Now), Value is Now-cputime
    ;   throw(error(domain_error(statistics_key, Key), context(system:statistics/2, _)))
    ).

lap(Clock, Total, [Total, Since]) :-
    atom_concat('$lap_', Clock, Name),
    (   nb_current(Name, Last) -> Since is Total-Last ; Since = Total ),
    nb_setval(Name, Total).

statistics :- report_since(0).

time(Goal) :-
    Start is cputime,
    (   call(Goal) *-> report_since(Start)
    ;   report_since(Start), fail
    ).

report_since(Start) :- format(user_error, '% ~3f seconds~n', [cputime-Start]).

date_time_stamp(Date, Stamp) :- '$hosted'(date_time_stamp(Date, Stamp)).
stamp_date_time(Stamp, Date, Zone) :- must_be(nonvar, Zone), '$hosted'(stamp_date_time(Stamp, Date, Zone)).

format_time(Sink, Template, Time) :- '$hosted'(format_time(Template, Time, Text)), format(Sink, '~w', [Text]).
format_time(Sink, Template, Time, Locale) :- must_be(atom, Locale), format_time(Sink, Template, Time).

parse_time(Text, Stamp) :- parse_time(Text, _, Stamp).
parse_time(Text, Standard, Stamp) :- '$hosted'(parse_time(Text, Standard, Stamp)).

day_of_the_week(Date, Day) :- date_field('%u', Date, Day).
day_of_the_year(Date, Day) :- date_field('%j', Date, Day).

date_field(Directive, Date, Value) :- format_time(atom(Text), Directive, Date), atom_number(Text, Value).

date(date(Year, Month, Day)) :-
    get_time(Now),
    stamp_date_time(Now, date(Year, Month, Day, _, _, _, _, _, _), local).

date_time_value(Key, Date, Value) :-
    fields(Date, Fields),
    (   nonvar(Key) -> memberchk(Key-Found, Fields) ; member(Key-Found, Fields) ),
    Found \== (-),
    Value = Found.

fields(date(Y, M, D), [year-Y, month-M, day-D, date-date(Y, M, D)]).
fields(time(H, Min, S), [hour-H, minute-Min, second-S, time-time(H, Min, S)]).
fields(date(Y, M, D, H, Min, S, Offset, Zone, Summer),
       [ year-Y, month-M, day-D, hour-H, minute-Min, second-S, utc_offset-Offset, time_zone-Zone,
         daylight_saving-Summer, date-date(Y, M, D), time-time(H, Min, S) ]).
