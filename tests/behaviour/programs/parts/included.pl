:- report(included).
:- initialization(report(initialization_of_the_included)).
