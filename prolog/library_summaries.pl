% What an editor says of the common library predicates. This file is data: it is read, and never loaded.

% Control

summary(true, "Succeeds once.").
summary(fail, "Fails.").
summary(call(Goal), "Runs Goal. A cut inside it is local to it.").
summary(once(Goal), "Gives the first answer of Goal, and no other.").
summary(ignore(Goal), "Gives the first answer of Goal, and succeeds even if there is none.").
summary(not(Goal), "Succeeds if Goal has no answer. It binds nothing.").
summary(forall(Condition, Action), "Action holds for every answer of Condition. It binds nothing.").
summary(catch(Goal, Pattern, Recovery), "Runs Goal, and Recovery if Goal raises an error that unifies with Pattern.").
summary(throw(Error), "Raises Error.").
summary(between(Low, High, N), "N is an integer from Low to High, both included. High may be inf.").
summary(findall(Template, Goal, List), "List has a copy of Template for each answer of Goal. It is [] if there is none.").
summary(bagof(Template, Goal, List), "As findall/3, but it fails if Goal has no answer, and gives a list for each value of Goal's other variables. Var^Goal leaves Var out of that.").
summary(setof(Template, Goal, Set), "As bagof/3, but each list is sorted and has no repeats.").
summary(aggregate_all(What, Goal, Result), "Result sums up the answers of Goal. What is count, sum(X), max(X), min(X), bag(X) or set(X).").
summary(phrase(Grammar, List), "Grammar describes all of List.").
summary(phrase(Grammar, List, Rest), "Grammar describes the part of List that comes before Rest.").

% Terms

summary(A = B, "Unifies A and B. It evaluates nothing.").
summary(A \= B, "A and B do not unify now. It binds nothing, so both should have their values first.").
summary(A == B, "A and B are the same term now. It binds nothing.").
summary(A \== B, "A and B are not the same term now. It binds nothing.").
summary(dif(A, B), "A and B are different, now and whatever is bound later.").
summary(compare(Order, A, B), "Order is <, = or >, by the standard order of terms.").
summary(var(Term), "Term is a variable that has no value yet.").
summary(nonvar(Term), "Term is not an unbound variable.").
summary(atom(Term), "Term is an atom.").
summary(number(Term), "Term is a number.").
summary(integer(Term), "Term is an integer.").
summary(float(Term), "Term is a floating-point number.").
summary(atomic(Term), "Term is an atom, a number or a string.").
summary(compound(Term), "Term has arguments. A list that is not empty counts.").
summary(is_list(Term), "Term is a list that ends in [].").
summary(ground(Term), "Term has no unbound variable.").
summary(functor(Term, Name, Arity), "Term has this name and this number of arguments.").
summary(arg(N, Term, Argument), "Argument is the Nth of Term, counted from 1.").
summary(Term =.. List, "List is the name of Term, followed by its arguments.").
summary(copy_term(Term, Copy), "Copy is Term with new variables.").

% Arithmetic

summary(Value is Expression, "Evaluates Expression, whose variables must have values, and unifies the result with Value.").
summary(A =:= B, "A and B evaluate to equal numbers.").
summary(A =\= B, "A and B evaluate to different numbers.").
summary(A < B, "A evaluates to less than B.").
summary(A > B, "A evaluates to more than B.").
summary(A =< B, "A evaluates to no more than B.").
summary(A >= B, "A evaluates to no less than B.").
summary(succ(N, Next), "Next is N + 1, and N is not negative. One of them must have a value.").

% Lists

summary(length(List, N), "List has N items.").
summary(member(Item, List), "Item is in List. There is an answer for each place where it is.").
summary(memberchk(Item, List), "Item unifies with an item of List. Only the first counts.").
summary(append(Front, Back, List), "List is Front followed by Back.").
summary(append(Lists, List), "List is all of Lists, one after another.").
summary(select(Item, List, Rest), "Rest is List without one occurrence of Item.").
summary(delete(List, Item, Rest), "Rest is List without every item that unifies with Item.").
summary(nth0(Index, List, Item), "Item is at Index in List, counted from 0.").
summary(nth1(Index, List, Item), "Item is at Index in List, counted from 1.").
summary(last(List, Item), "Item is the last of List.").
summary(reverse(List, Reversed), "Reversed has the items of List from last to first.").
summary(permutation(List, Other), "Other has the items of List in some order.").
summary(flatten(Nested, Flat), "Flat has the items of Nested and of all the lists in it.").
summary(sum_list(Numbers, Sum), "Sum is the sum of Numbers.").
summary(max_list(Numbers, Max), "Max is the largest of Numbers. It fails for [].").
summary(min_list(Numbers, Min), "Min is the smallest of Numbers. It fails for [].").
summary(numlist(Low, High, List), "List has the integers from Low to High.").
summary(list_to_set(List, Set), "Set has the first occurrence of each item of List.").
summary(subtract(List, Unwanted, Rest), "Rest has the items of List that are not in Unwanted.").
summary(sort(List, Sorted), "Sorted is List in the standard order of terms, without repeats.").
summary(msort(List, Sorted), "Sorted is List in the standard order of terms, with its repeats.").
summary(sort(Key, Order, List, Sorted), "Sorts by argument number Key, or by the whole item for 0. @< and @> drop repeats, and @=< and @>= keep them.").
summary(keysort(Pairs, Sorted), "Sorts Key-Value pairs by their keys. Pairs with equal keys keep their order.").
summary(predsort(Compare, List, Sorted), "Sorts by call(Compare, Order, A, B). Of two items that it calls =, one is dropped.").
summary(pairs_keys_values(Pairs, Keys, Values), "Pairs has a Key-Value for each of Keys and Values.").
summary(maplist(Goal, List), "call(Goal, X) holds for each X of List.").
summary(maplist(Goal, Xs, Ys), "call(Goal, X, Y) holds for the items at each place of Xs and Ys.").
summary(maplist(Goal, Xs, Ys, Zs), "call(Goal, X, Y, Z) holds for the items at each place of the three lists.").
summary(foldl(Goal, List, Start, End), "Goes from Start to End by call(Goal, Item, Before, After), for each item of List.").
summary(include(Goal, List, Kept), "Kept has the items of List for which call(Goal, Item) succeeds.").
summary(exclude(Goal, List, Kept), "Kept has the items of List for which call(Goal, Item) fails.").
summary(partition(Goal, List, Included, Excluded), "Divides List by whether call(Goal, Item) succeeds.").
summary(empty_assoc(Assoc), "Assoc has no keys.").
summary(get_assoc(Key, Assoc, Value), "Assoc has Value under Key.").
summary(put_assoc(Key, Assoc, Value, New), "New is Assoc with Value under Key.").

% Text

summary(atom_length(Atom, N), "Atom has N characters.").
summary(atom_chars(Atom, Chars), "Chars has an atom for each character of Atom.").
summary(atom_codes(Atom, Codes), "Codes has a number for each character of Atom.").
summary(atom_string(Atom, String), "Atom and String have the same text.").
summary(atom_number(Atom, Number), "Atom is the text of Number. It fails if Atom is no number.").
summary(atom_concat(Front, Back, Atom), "Atom is Front followed by Back.").
summary(sub_atom(Atom, Before, Length, After, Part), "Part is Length characters of Atom, with Before characters before it and After after it.").
summary(atomic_list_concat(Parts, Atom), "Atom is the text of all Parts.").
summary(atomic_list_concat(Parts, Separator, Atom), "Atom is Parts with Separator between them. Given Atom, it splits it.").
summary(string_concat(Front, Back, String), "String is Front followed by Back.").
summary(string_chars(String, Chars), "Chars has an atom for each character of String.").
summary(split_string(String, Separators, Padding, Parts), "Splits String at each character of Separators, and strips the characters of Padding from each part.").

% Output and the database

summary(write(Term), "Prints Term, without quotes.").
summary(writeln(Term), "Prints Term, and ends the line.").
summary(writeq(Term), "Prints Term so that it can be read back.").
summary(nl, "Ends the line.").
summary(format(Format, Arguments), "Prints Format. ~w, ~q, ~a and ~d each take one of the list Arguments, and ~n ends the line.").
summary(format(Output, Format, Arguments), "As format/2, to a stream, or to atom(A), string(S) or codes(Cs).").
summary(assertz(Clause), "Adds Clause at the end of its dynamic predicate. Backtracking does not take it back.").
summary(asserta(Clause), "Adds Clause at the start of its dynamic predicate. Backtracking does not take it back.").
summary(retract(Clause), "Removes the first clause that unifies with Clause, and on backtracking the next.").
summary(retractall(Head), "Removes every clause whose head unifies with Head. It always succeeds.").
