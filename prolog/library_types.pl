/* What library predicates take and give, for the linter. Each argument is one of:

       Type     it is of this type after the call, so it may not be of another one before
       +Type    the same, and it may not be unbound
       ?(Type)  it may not be of another type, and may stay unbound
       -Type    it gets this type if it is unbound, and else other types may do

   The types are any, list, integer, number, atom, string, text (anything but a compound term), goal and
   bound (an integer, or an atom such as inf).
*/
append(list, list).
append(list, ?(list), ?(list)).
length(list, integer).
member(any, list).
memberchk(any, list).
reverse(list, list).
last(list, any).
nth0(integer, list, any).
nth1(integer, list, any).
nth0(integer, list, any, ?(list)).
nth1(integer, list, any, ?(list)).
select(any, list, ?(list)).
selectchk(any, list, ?(list)).
nextto(any, any, list).
permutation(list, list).
delete(+list, any, list).
subtract(+list, ?(list), list).
union(+list, ?(list), ?(list)).
intersection(+list, ?(list), list).
flatten(+any, list).
list_to_set(+list, list).
sum_list(+list, number).
sumlist(+list, number).
max_list(+list, number).
min_list(+list, number).
max_member(any, +list).
min_member(any, +list).
numlist(+integer, +integer, list).
sort(+list, list).
sort(+any, +atom, +list, list).
msort(+list, list).
keysort(+list, list).
predsort(+goal, +list, list).
pairs_keys(list, list).
pairs_values(list, list).
pairs_keys_values(list, list, list).
random_member(any, +list).
random_between(+integer, +integer, integer).

maplist(+goal, list).
maplist(+goal, list, list).
maplist(+goal, list, list, list).
include(+goal, list, list).
exclude(+goal, list, list).
partition(+goal, list, list, list).
foldl(+goal, list, any, any).
foldl(+goal, list, list, any, any).
findall(any, +goal, list).
bagof(any, +goal, list).
setof(any, +goal, list).
phrase(+any, ?(list)).
phrase(+any, ?(list), ?(list)).
label(+list).
labeling(+list, +list).
all_different(+list).
all_distinct(+list).

between(+integer, +bound, integer).
succ(integer, integer).
functor(any, any, integer).
arg(integer, +any, any).
'=..'(any, list).

atom_length(+any, integer).
string_length(+any, integer).
atom_chars(-text, -list).
atom_codes(-text, -list).
atom_string(-atom, -string).
atom_number(-atom, number).
char_code(atom, integer).
number_codes(number, -list).
number_chars(number, -list).
string_chars(-string, -list).
string_codes(-string, -list).
string_to_atom(-string, -atom).
string_concat(-string, -string, -string).
string_lower(+any, -string).
string_upper(+any, -string).
upcase_atom(+any, -atom).
downcase_atom(+any, -atom).
atom_concat(-atom, -atom, -atom).
atomic_list_concat(+list, -atom).
atomic_list_concat(list, +text, -atom).
split_string(+any, +any, +any, list).
sub_atom(+any, integer, integer, integer, -atom).
sub_string(+any, integer, integer, integer, -string).

write(+any).
writeln(+any).
print(+any).
assert(+any).
asserta(+any).
assertz(+any).
