main :- select(First, [ann,bob,cy,di,ed,flo,gus,hal,ivy,jo], Rest), seat(Rest, First, Bench), write([First|Bench]), nl.

seat([], _, []).
seat([G|Gs], A, [B|Bench]) :- select(B, [G|Gs], Rest), \+ quarrel(A, B), \+ quarrel(B, A), seat(Rest, B, Bench).

quarrel(ann, bob).  quarrel(ann, cy).   quarrel(ann, di).  quarrel(bob, cy).  quarrel(bob, ed).
quarrel(cy, di).    quarrel(di, ed).    quarrel(ed, flo).  quarrel(flo, gus). quarrel(gus, hal).
quarrel(gus, ivy).  quarrel(gus, jo).   quarrel(hal, ivy). quarrel(hal, jo).  quarrel(ivy, jo).
quarrel(flo, hal).  quarrel(flo, ivy).  quarrel(flo, jo).
