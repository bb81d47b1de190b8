:- initialization(report(initialization_of_the_loaded)).
:- report(loaded).
