:- use_module(json).

:- begin_tests(json).

test(nested, V == object([a-[1, -2.5, null], b-"é\n"])) :-
    json_read("{\"a\": [1, -2.5, null], \"b\": \"\\u00e9\\n\"}", V).
test(empty, V == [[], object([])]) :- json_read(" [[], {}] ", V).
test(broken, error(syntax_error(not_json))) :- json_read("[1,", _).
test(written, T == "{\"k\":[1,\"x\",true]}") :- json_write(object([k-[1, "x", true]]), T).
test(private, error(existence_error(procedure, _))) :- emit(1).
test(qualified, [nondet, V == 3]) :- phrase(json_text:value(V), ` 3 `).

:- end_tests(json).
