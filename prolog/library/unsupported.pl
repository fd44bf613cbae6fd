/* What SWI-Prolog has and cutset has not. Each is refused by name, so that it is never taken for a
   misspelling, and never seems to have worked.

   ?- thread_create(true, _).
   ERROR: permission_error(call, unsupported_predicate, thread_create/2): cutset has no threads
*/
:- module(unsupported,
          [ thread_create/2, thread_create/3, thread_join/1, thread_join/2, thread_send_message/2,
            thread_get_message/1, thread_get_message/2, message_queue_create/1,
            engine_create/3, get_dict/3, put_dict/3, put_dict/4, del_dict/4,
            dict_pairs/3, dict_create/3, re_matchsub/3, re_matchsub/4, re_foldl/6,
            is_dict/1, use_foreign_library/1, load_foreign_library/1, make/0, ($)/0,
            setarg/3, nb_setarg/3, nb_linkarg/3, put_attr/3, reset/3, shift/1, char_conversion/2,
            process_create/3, tcp_socket/1, tcp_connect/3, http_open/3
          ]).

refuse(Predicate, Feature) :-
    '$hosted'('$unsupported'(Predicate)),
    atom_concat('cutset has no ', Feature, Message),
    throw(error(permission_error(call, unsupported_predicate, Predicate), context(Predicate, Message))).

thread_create(_, _) :- refuse(thread_create/2, threads).
thread_create(_, _, _) :- refuse(thread_create/3, threads).
thread_join(_) :- refuse(thread_join/1, threads).
thread_join(_, _) :- refuse(thread_join/2, threads).
thread_send_message(_, _) :- refuse(thread_send_message/2, threads).
thread_get_message(_) :- refuse(thread_get_message/1, threads).
thread_get_message(_, _) :- refuse(thread_get_message/2, threads).
message_queue_create(_) :- refuse(message_queue_create/1, threads).
engine_create(_, _, _) :- refuse(engine_create/3, engines).

% With no dicts, this has its full meaning.
is_dict(_) :- fail.

get_dict(_, _, _) :- refuse(get_dict/3, dicts).
put_dict(_, _, _) :- refuse(put_dict/3, dicts).
put_dict(_, _, _, _) :- refuse(put_dict/4, dicts).
del_dict(_, _, _, _) :- refuse(del_dict/4, dicts).
dict_pairs(_, _, _) :- refuse(dict_pairs/3, dicts).
dict_create(_, _, _) :- refuse(dict_create/3, dicts).

re_matchsub(_, _, _) :- refuse(re_matchsub/3, dicts).
re_matchsub(_, _, _, _) :- refuse(re_matchsub/4, dicts).
re_foldl(_, _, _, _, _, _) :- refuse(re_foldl/6, dicts).

use_foreign_library(_) :- refuse(use_foreign_library/1, 'foreign code').
load_foreign_library(_) :- refuse(load_foreign_library/1, 'foreign code').

make :- refuse(make/0, 'make: the top level reloads a file when it changes').

($) :- refuse(($)/0, 'check that the rest of a clause is deterministic').

setarg(_, _, _) :- refuse(setarg/3, 'destructive assignment').
nb_setarg(_, _, _) :- refuse(nb_setarg/3, 'destructive assignment').
nb_linkarg(_, _, _) :- refuse(nb_linkarg/3, 'destructive assignment').
put_attr(_, _, _) :- refuse(put_attr/3, 'attributed variables but those of its own constraints').
reset(_, _, _) :- refuse(reset/3, 'delimited continuations').
shift(_) :- refuse(shift/1, 'delimited continuations').
char_conversion(_, _) :- refuse(char_conversion/2, 'character conversion').

process_create(_, _, _) :- refuse(process_create/3, 'pipes to processes: with --allow-io, there is shell/2').
tcp_socket(_) :- refuse(tcp_socket/1, 'network library').
tcp_connect(_, _, _) :- refuse(tcp_connect/3, 'network library').
http_open(_, _, _) :- refuse(http_open/3, 'network library').
