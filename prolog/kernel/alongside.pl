% A worker with a process of its own runs alongside its parent. in_turns.pl is the other way.

give_way.

pause(Seconds) :- '$sleep'(Seconds).
