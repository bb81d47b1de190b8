:- module(ctypes,
          [ is_alnum/1, is_alpha/1, is_csym/1, is_digit/1, is_lower/1, is_upper/1,
            is_punct/1, is_space/1, is_white/1
          ]).

%!  is_alnum(?Code)
%!  is_alpha(?Code)
%!  is_csym(?Code)
%!  is_digit(?Code)
%!  is_lower(?Code)
%!  is_upper(?Code)
%!  is_punct(?Code)
%!  is_space(?Code)
%!  is_white(?Code)
%   The character is of that type of `code_type/2`.
is_alnum(Code) :- code_type(Code, alnum).
is_alpha(Code) :- code_type(Code, alpha).
is_csym(Code) :- code_type(Code, csym).
is_digit(Code) :- code_type(Code, digit).
is_lower(Code) :- code_type(Code, lower).
is_upper(Code) :- code_type(Code, upper).
is_punct(Code) :- code_type(Code, punct).
is_space(Code) :- code_type(Code, space).
is_white(Code) :- code_type(Code, white).
