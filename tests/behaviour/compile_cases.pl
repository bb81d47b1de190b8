% Loaded before a test that is built. It makes each case(Goal) a clause, so that Goal is compiled too.

term_expansion(case(Goal), [case(compiled_case(Goal, Head)), ( Head :- Goal )]) :-
    is_case_body(Goal),
    gensym(compiled_case_, Name),
    term_variables(Goal, Variables),
    Head =.. [Name|Variables].

is_case_body(Goal) :-
    (   var(Goal)
    ->  true
    ;   Goal =.. [Name,Left,Right], memberchk(Name, [',', ;, '|', ->, *->, &&])
    ->  is_case_body(Left), is_case_body(Right)
    ;   callable(Goal)
    ).
