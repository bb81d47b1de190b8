:- module(filesex, [directory_file_path/3, absolute_file_name/3]).

%!  directory_file_path(+Directory, +File, -Path)
%!  directory_file_path(?Directory, ?File, +Path)
%   Path names File in Directory. A File that starts at the root is its own Path.
directory_file_path(Directory, File, Path) :-
    (   nonvar(Directory), nonvar(File)
    ->  (   ( is_absolute_file_name(File) ; Directory == '.' )
        ->  Path = File
        ;   with_slash(Directory, Prefix),
            atomic_list_concat([Prefix, File], Path)
        )
    ;   nonvar(Directory)
    ->  with_slash(Directory, Prefix),
        atom_concat(Prefix, File, Path)
    ;   nonvar(File)
    ->  atom_concat(/, File, Suffix),
        atom_concat(Directory, Suffix, Path)
    ;   file_directory_name(Path, Directory),
        file_base_name(Path, File)
    ).

with_slash(Directory, Prefix) :-
    (   sub_atom(Directory, _, 1, 0, /)
    ->  Prefix = Directory
    ;   atom_concat(Directory, /, Prefix)
    ).

%!  absolute_file_name(+File, -Absolute, +Options)
%   As `absolute_file_name/2`, for the first name that meets Options: `relative_to(Directory)`,
%   `extensions(List)`, `file_type(prolog)`, `file_type(directory)` and `access(Mode)`. If there is none it
%   raises an existence error, or fails under `file_errors(fail)`.
absolute_file_name(File, Absolute, Options) :-
    must_be(list, Options),
    (   candidate(File, Options, Path),
        meets(Options, Path)
    ->  Absolute = Path
    ;   \+ memberchk(file_errors(fail), Options),
        throw(error(existence_error(source_sink, File), context(absolute_file_name/3, _)))
    ).

candidate(File, Options, Path) :-
    text_to_string(File, Text),
    (   memberchk(relative_to(Place), Options)
    ->  (   exists_file(Place)
        ->  file_directory_name(Place, Directory)
        ;   Directory = Place
        ),
        directory_file_path(Directory, Text, Base)
    ;   Base = Text
    ),
    (   memberchk(extensions(Extensions), Options)
    ->  true
    ;   ( memberchk(file_type(prolog), Options) ; memberchk(file_type(source), Options) )
    ->  Extensions = [pl, '']
    ;   Extensions = ['']
    ),
    member(Extension, Extensions),
    file_name_extension(Base, Extension, Name),
    absolute_file_name(Name, Path).

meets(Options, Path) :-
    forall(member(access(Mode), Options), access_file(Path, Mode)),
    (   memberchk(file_type(directory), Options)
    ->  exists_directory(Path)
    ;   memberchk(access(read), Options)
    ->  \+ exists_directory(Path)
    ;   true
    ).
