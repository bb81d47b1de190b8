:- use_module(library(heaps)).

show(Heap) :- heap_size(Heap, Size), heap_to_list(Heap, Pairs), write(Size:Pairs), nl.

main :-
    list_to_heap([5-e,1-a,4-d,2-b,3-c], Five), show(Five),
    add_to_heap(Five, 0, z, Six), min_of_heap(Six, Least, Key), write(Least-Key), nl,
    get_from_heap(Five, First, A, Four), write(First-A), nl, show(Four),
    delete_from_heap(Five, Priority, d, Without), write(Priority), nl, show(Without),
    singleton_heap(One, 7, x), merge_heaps(Four, One, Merged), show(Merged),
    empty_heap(Empty), show(Empty),
    ( get_from_heap(Empty, _, _, _) ; delete_from_heap(Five, _, q, _) ; is_heap(foo) ; write(none), nl ),
    findall(P-N, (between(1, 200, N), P is N * 37 mod 211), Pairs), list_to_heap(Pairs, Large), is_heap(Large),
    heap_to_list(Large, Sorted), ( keysort(Pairs, Sorted) -> write(sorted) ; write(unsorted) ), nl.
