/* Memory that backtracking does not undo: counters, and cells that hold a term.

   Scryer reserves half a megabyte for each global variable, so cells share them,
   eight to a page. A cell is Page-Slot.

   No global variable may have a name of five or six bytes. Scryer keeps such an atom in
   its cell, and where pointers have 32 bits, its trail loses all but the first four.
*/

% Scryer copies a bare variable of the stack as a pointer into the stack, so the
% value goes by way of the heap.
set_global(Name, Value) :- set_boxed(box(Value), Name).

set_boxed(box(Value), Name) :- '$store_global_var'(Name, Value).

counter(Name, Value) :- ( '$fetch_global_var'(Name, Stored) -> Value = Stored ; Value = 0 ).

advance(Name) :- counter(Name, Old), New is Old + 1, set_global(Name, New).

% Each tick gives a new number, which serves as a time and as the number of an unused cell.
tick(Now) :-
    ( '$fetch_global_var'(cell_clock, Before) -> Now is Before + 1 ; Now is 1 ),
    set_boxed(box(Now), cell_clock).

% Frees every cell. A freed cell keeps its old value until it is set again.
forget_cells :- advance(cell_era), set_global(cell_clock, 0).

numbered_cell(Number, Cell) :- cell_at(0'#, Number, Cell).

% floor/1 makes a plain integer of the small remainder of a big one.
hashed_cell(Hash, Cell) :- Number is floor(Hash mod 32749), cell_at(0'%, Number, Cell).

% A short atom needs no entry in Scryer's atom table, which is copied whole for each new one.
cell_at(Prefix, N, Page-Slot) :-
    Slot is 1 + N mod 8,
    A is 48 + (N >> 3) mod 64, B is 48 + (N >> 9) mod 64, C is 48 + (N >> 15) mod 64,
    (   N < 0x200000
    ->  '$atom_codes'(Page, [Prefix, A, B, C])
    ;   D is 48 + (N >> 21) mod 64, '$atom_codes'(Page, [Prefix, A, B, C, D, 0'_, 0'_])
    ).

cell_value(Page-Slot, Value) :- '$fetch_global_var'(Page, Cells), arg(Slot, Cells, Value).

set_cell(Page-Slot, Value) :-
    ( '$fetch_global_var'(Page, Old) -> true ; Old = page(0,0,0,0,0,0,0,0) ),
    replaced(Slot, Old, Value, New),
    set_global(Page, New).

replaced(1, page(_,B,C,D,E,F,G,H), X, page(X,B,C,D,E,F,G,H)).
replaced(2, page(A,_,C,D,E,F,G,H), X, page(A,X,C,D,E,F,G,H)).
replaced(3, page(A,B,_,D,E,F,G,H), X, page(A,B,X,D,E,F,G,H)).
replaced(4, page(A,B,C,_,E,F,G,H), X, page(A,B,C,X,E,F,G,H)).
replaced(5, page(A,B,C,D,_,F,G,H), X, page(A,B,C,D,X,F,G,H)).
replaced(6, page(A,B,C,D,E,_,G,H), X, page(A,B,C,D,E,X,G,H)).
replaced(7, page(A,B,C,D,E,F,_,H), X, page(A,B,C,D,E,F,X,H)).
replaced(8, page(A,B,C,D,E,F,G,_), X, page(A,B,C,D,E,F,G,X)).
