/* The variables on which a goal leaves something pending.

   ?- call_residue_vars(freeze(_, true), Variables), length(Variables, Count).
      Count = 1.
*/

:- module(residues, [call_residue_vars/2]).

:- meta_predicate call_residue_vars(0, -).

call_residue_vars(Goal, Variables) :-
    scryer:'$get_attr_var_queue_delim'(Before),
    call(Goal),
    scryer:'$get_attr_var_queue_beyond'(Before, Touched),
    include(var, Touched, Variables).
