/* Streams, files, processes and the environment.

   ?- open_string("a. b.", Stream), read(Stream, First).
   First = a.

   Whatever reaches the outside is a request to the host, which refuses it without --allow-io.
*/
:- module(streams,
          [ open/3, open/4, close/1, close/2, open_string/2, open_codes_stream/2, open_null_stream/1,
            current_input/1, current_output/1, set_input/1, set_output/1, is_stream/1,
            stream_property/2, set_stream/2, set_stream_position/2, stream_position_data/3,
            line_count/2, line_position/2, character_count/2, copy_stream_data/2,
            see/1, seen/0, seeing/1, tell/1, append/1, told/0, telling/1,
            read_file_to_string/3, read_file_to_codes/3, read_file_to_terms/3,
            phrase_from_file/2, phrase_from_file/3, phrase_from_stream/2,
            exists_file/1, exists_directory/1, access_file/2, size_file/2, time_file/2,
            delete_file/1, rename_file/2, copy_file/2, make_directory/1, make_directory_path/1,
            delete_directory/1, directory_files/2, working_directory/2, absolute_file_name/2,
            absolute_file_name/3, tmp_file/2, tmp_file_stream/3, expand_file_name/2,
            file_base_name/2, file_directory_name/2, file_name_extension/3, directory_file_path/3,
            is_absolute_file_name/1, shell/1, shell/2, getenv/2, setenv/2, unsetenv/1
          ]).

:- meta_predicate phrase_from_file(//, ?), phrase_from_file(//, ?, ?), phrase_from_stream(//, ?).

open(File, Mode, Stream) :- open(File, Mode, Stream, []).

open(File, Mode, Stream, Options) :-
    (   nonvar(Stream) -> must_be(atom, Stream), '$hosted'(open(File, Mode, _, [alias(Stream)|Options]))
    ;   '$hosted'(open(File, Mode, Stream, Options))
    ).

close(Stream) :- '$hosted'(close(Stream)).
close(Stream, _) :- close(Stream).
open_string(Text, Stream) :- '$hosted'(open_string(Text, Stream)).
open_codes_stream(Codes, Stream) :- open_string(Codes, Stream).
open_null_stream(Stream) :- '$hosted'(open_null_stream(Stream)).
current_input(Stream) :- '$hosted'(current_input(Stream)).
current_output(Stream) :- '$hosted'(current_output(Stream)).
set_input(Stream) :- '$hosted'(set_input(Stream)).
set_output(Stream) :- '$hosted'(set_output(Stream)).
is_stream(Stream) :- '$hosted'(is_stream(Stream)).
stream_property(Stream, Property) :- '$hosted'(stream_property(Stream, Property)).
set_stream(Stream, Property) :- '$hosted'(set_stream(Stream, Property)).
set_stream_position(Stream, Position) :- '$hosted'(set_stream_position(Stream, Position)).

stream_position_data(Field, Position, Value) :-
    must_be(nonvar, Position),
    position_field(Field, Position, Value).

position_field(char_count, '$stream_position'(Count, _, _, _), Count).
position_field(line_count, '$stream_position'(_, Line, _, _), Line).
position_field(line_position, '$stream_position'(_, _, Column, _), Column).
position_field(byte_count, '$stream_position'(_, _, _, Count), Count).

line_count(Stream, Line) :- position(Stream, line_count, Line).
line_position(Stream, Column) :- position(Stream, line_position, Column).
character_count(Stream, Count) :- position(Stream, char_count, Count).

position(Stream, Field, Value) :-
    must_be(nonvar, Stream),
    stream_property(Stream, position(Position)), !,
    stream_position_data(Field, Position, Value).

copy_stream_data(From, To) :- read_string(From, _, Text), write(To, Text).

see(Source) :- named_stream(Source, read, Stream), set_input(Stream).
tell(Sink) :- named_stream(Sink, write, Stream), set_output(Stream).
append(Sink) :- named_stream(Sink, append, Stream), set_output(Stream).

seen :- close(current_input).
told :- close(current_output).

seeing(Source) :- ( current_input(user_input) -> Source = user ; current_input(Source) ).
telling(Sink) :- ( current_output(user_output) -> Sink = user ; current_output(Sink) ).

% A file that see/1 or tell/1 has left open is taken up where it was left.
named_stream(Name, Mode, Stream) :-
    (   ( Name == user ; is_stream(Name) ) -> Stream = Name
    ;   nonvar(Name), stream_property(Stream, file_name(Name)), stream_property(Stream, mode(Mode)) -> true
    ;   open(Name, Mode, Stream)
    ).

read_file_to_string(File, String, Options) :-
    open(File, read, Stream, Options), read_string(Stream, _, Text), close(Stream),
    String = Text.

read_file_to_codes(File, Codes, Options) :- read_file_to_string(File, String, Options), string_codes(String, Codes).

read_file_to_terms(File, Terms, Options) :-
    read_file_to_string(File, String, Options), open_string(String, Stream),
    remaining_terms(Stream, Found), close(Stream),
    Terms = Found.

remaining_terms(Stream, Terms) :-
    read(Stream, Term),
    (   Term == end_of_file -> Terms = [] ; Terms = [Term|Later], remaining_terms(Stream, Later) ).

phrase_from_file(Grammar, File) :- phrase_from_file(Grammar, File, []).
phrase_from_file(Grammar, File, Options) :- read_file_to_codes(File, Codes, Options), phrase(Grammar, Codes).
phrase_from_stream(Grammar, Stream) :- read_stream_to_codes(Stream, Codes), phrase(Grammar, Codes).

exists_file(File) :- '$hosted'(exists_file(File)).
exists_directory(Directory) :- '$hosted'(exists_directory(Directory)).
access_file(File, Mode) :- '$hosted'(access_file(File, Mode)).
size_file(File, Size) :- '$hosted'(size_file(File, Size)).
time_file(File, Time) :- '$hosted'(time_file(File, Time)).
delete_file(File) :- '$hosted'(delete_file(File)).
rename_file(From, To) :- '$hosted'(rename_file(From, To)).
copy_file(From, To) :- '$hosted'(copy_file(From, To)).
make_directory(Directory) :- '$hosted'(make_directory(Directory)).
make_directory_path(Directory) :- '$hosted'(make_directory_path(Directory)).
delete_directory(Directory) :- '$hosted'(delete_directory(Directory)).
directory_files(Directory, Names) :- '$hosted'(directory_files(Directory, Names)).
working_directory(Old, New) :- '$hosted'(working_directory(Old, New)).
absolute_file_name(File, Absolute) :- '$hosted'(absolute_file_name(File, Absolute)).
tmp_file(Base, File) :- '$hosted'(tmp_file(Base, File)).

absolute_file_name(File, Absolute, Options) :-
    (   memberchk(relative_to(Directory), Options) -> directory_file_path(Directory, File, Path)
    ;   Path = File
    ),
    absolute_file_name(Path, Absolute).

tmp_file_stream(_, File, Stream) :- tmp_file(stream, File), open(File, write, Stream).

expand_file_name(Pattern, Files) :-
    file_directory_name(Pattern, Directory), file_base_name(Pattern, Wanted),
    directory_files(Directory, Names),
    findall(File,
            ( member(Name, Names), \+ atom_prefix(Name, '.'), wildcard_match(Wanted, Name),
              directory_file_path(Directory, Name, File) ),
            Found),
    sort(Found, Files).

% Path is split at its last slash, those at its very end aside.
last_slash(Path, Directory, Base) :-
    (   sub_atom(Path, Before, 1, 0, /), Before > 0
    ->  sub_atom(Path, 0, Before, _, Shorter), last_slash(Shorter, Directory, Base)
    ;   atomic_list_concat(Steps, /, Path), append(Front, [Base], Steps)
    ->  (   Front == [] -> Directory = '.'
        ;   Front == [''] -> Directory = (/)
        ;   atomic_list_concat(Front, /, Directory)
        )
    ).

file_base_name(Path, Base) :- last_slash(Path, _, Found), Base = Found.
file_directory_name(Path, Directory) :- last_slash(Path, Found, _), Directory = Found.

file_name_extension(Base, Extension, Name) :-
    (   nonvar(Name)
    ->  (   sub_atom(Name, Before, 1, After, '.'), sub_atom(Name, _, After, 0, Last),
            \+ sub_atom(Last, _, _, _, '.'), \+ sub_atom(Last, _, _, _, /)
        ->  sub_atom(Name, 0, Before, _, Base),
            (   var(Extension) -> Extension = Last ; undotted(Extension, Last) )
        ;   Extension = '', atom_string(Base, Name)
        )
    ;   undotted(Extension, Bare),
        (   ( Bare == '' ; file_name_extension(_, Bare, Base) ) -> atom_string(Name, Base)
        ;   atomic_list_concat([Base, Bare], '.', Name)
        )
    ).

undotted(Extension, Bare) :-
    (   atom_concat('.', Rest, Extension) -> Bare = Rest ; atom_string(Atom, Extension), Bare = Atom ).

directory_file_path(Directory, File, Path) :-
    (   var(Directory) -> file_directory_name(Path, Directory), file_base_name(Path, File)
    ;   var(File) -> atom_concat(Directory, /, Prefix), atom_concat(Prefix, File, Path)
    ;   ( is_absolute_file_name(File) ; Directory == '.' ) -> Path = File
    ;   sub_atom(Directory, _, 1, 0, /) -> atom_concat(Directory, File, Path)
    ;   atomic_list_concat([Directory, File], /, Path)
    ).

is_absolute_file_name(File) :- must_be(nonvar, File), atomic(File), sub_atom(File, 0, 1, _, /).

shell(Command) :- shell(Command, 0).
shell(Command, Status) :- '$hosted'(shell(Command, Status)).
getenv(Name, Value) :- '$hosted'(getenv(Name, Value)).
setenv(Name, Value) :- '$hosted'(setenv(Name, Value)).
unsetenv(Name) :- '$hosted'(unsetenv(Name)).
