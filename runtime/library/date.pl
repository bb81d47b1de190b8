:- module(date, [format_time/3]).

%!  format_time(+Output, +Format, +Seconds)
%   Writes the local time, Seconds after 1970, to an Output of `format/3`. Format is as for the C library's
%   `strftime`, such as `'%F %T'`.
format_time(Output, Format, Seconds) :- '$time_text'(Format, Seconds, Text), format(Output, '~w', [Text]).
