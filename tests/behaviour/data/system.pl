% Files, the environment and the clocks. The test starts in an empty directory.
:- include('../cases.pl').

touch(File) :- open(File, write, Out), write(Out, abc), close(Out).

case((make_directory(d), exists_directory(d), \+ exists_file(d), touch('d/é f'), exists_file('d/é f'), size_file('d/é f', _))).
case((rename_file('d/é f', 'd/g.pl'), directory_files(d, _))).
case((access_file('d/g.pl', read), access_file('d/new', write), \+ access_file('d/new', exist))).
case(\+ \+ (time_file('d/g.pl', Changed), get_time(Now), abs(Now - Changed) < 3600)).
case(\+ \+ (absolute_file_name('d/../d/g', Path, [extensions([txt, pl]), access(read)]), sub_atom(Path, _, _, 0, '/d/g.pl'))).
case(\+ \+ (working_directory(Old, d), exists_file('g.pl'), working_directory(_, Old))).
case(maplist(expand_file_name, ['d/*.{pl,c}', 'd/*.c', 'd/plain'], _)).
case(make_directory(d)).
case(delete_directory(d)).
case((delete_file('d/g.pl'), delete_directory(d), \+ exists_directory(d))).
case((make_directory_path('a/b'), make_directory_path('a/b'), delete_directory('a/b'), delete_directory(a))).
case(\+ \+ (tmp_file(t, File), touch(File), tmp_file(t, Other), Other \== File, delete_file(File))).
case(delete_file(missing)).
case(delete_directory(missing)).
case(rename_file(missing, other)).
case(size_file(missing, _)).
case(directory_files(missing, _)).
case(working_directory(_, missing)).
case(absolute_file_name(missing, _, [access(read)])).
case(exists_file(_)).
case(exists_file(f(a))).
case(access_file(a, fly)).
case(maplist(file_base_name, ['/a/b.c', 'a/', b, /], _)).
case(maplist(file_directory_name, ['/a/b.c', '/a', b, 'a/b/'], _)).
case(file_name_extension(_, _, 'a.b/c.d.e')).
case(file_name_extension(_, _, 'a.b/c')).
case(file_name_extension(a, pl, _)).
case(file_name_extension('a.pl', pl, _)).
case(file_name_extension(_, pl, 'a.txt')).
case(file_name_extension(_, _, _)).
case(directory_file_path(a, b, _)).
case(directory_file_path(_, _, 'a/b')).
case(absolute_file_name('/a/./b/../c', _)).

% The process.
case((setenv('ANDOR_TEST', é), getenv('ANDOR_TEST', _), unsetenv('ANDOR_TEST'), \+ getenv('ANDOR_TEST', _))).
case((setenv('ANDOR_TEST', 3), shell('printf %s $ANDOR_TEST; exit $ANDOR_TEST', _))).
case((shell(true), \+ shell(false))).
case(getenv(_, _)).
case(setenv('a=b', c)).
case(shell(_)).
case(sleep(0.001)).
case(sleep(a)).
case(sleep(_)).
case(\+ \+ (statistics(runtime, [T, D]), integer(T), T >= D, statistics(cputime, S), float(S), S =< cputime)).
case(\+ \+ (statistics(walltime, [_, _]), statistics(memory, [Used, _]), Used > 0, statistics(inferences, N), integer(N))).
case(statistics(foo, _)).
case(statistics(_, _)).
case(time(member(_, [a, b]))).
case(time(fail)).
case(time(throw(up))).
case(format_time(atom(_), '%Y-%m', 1000000000)).
case(format_time(atom(_), '%Y', a)).
case(halt(_)).
case(halt(a)).
