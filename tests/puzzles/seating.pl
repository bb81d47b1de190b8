% Seat ten guests on a bench so that no two who quarrel sit together. Negation of a table of facts.

main :- seating(Bench), write(Bench), nl.

seating(Bench) :- permutation([ann,bob,cy,di,ed,flo,gus,hal,ivy,jo], Bench), peaceful(Bench).

peaceful([_]).
peaceful([A,B|Rest]) :- \+ quarrel(A, B), \+ quarrel(B, A), peaceful([B|Rest]).

quarrel(ann, bob).  quarrel(ann, cy).   quarrel(ann, di).  quarrel(bob, cy).  quarrel(bob, ed).
quarrel(cy, di).    quarrel(di, ed).    quarrel(ed, flo).  quarrel(flo, gus). quarrel(gus, hal).
quarrel(gus, ivy).  quarrel(gus, jo).   quarrel(hal, ivy). quarrel(hal, jo).  quarrel(ivy, jo).
quarrel(flo, hal).  quarrel(flo, ivy).  quarrel(flo, jo).
