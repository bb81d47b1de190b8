:- module(heaps,
          [ add_to_heap/4, delete_from_heap/4, empty_heap/1, get_from_heap/4, heap_size/2, heap_to_list/2,
            is_heap/1, list_to_heap/2, merge_heaps/3, min_of_heap/3, singleton_heap/3
          ]).

% A heap is queue(Size, Tree). A tree is `none`, or node(Priority, Key, Children) with no smaller priority under it.

%!  empty_heap(?Heap)
%   Heap is the empty priority queue. Priorities are compared in the standard order.
empty_heap(queue(0, none)).

%!  singleton_heap(?Heap, ?Priority, ?Key)
%   Heap holds Key alone.
singleton_heap(queue(1, node(Priority, Key, [])), Priority, Key).

%!  is_heap(@Term)
%   Term is a heap.
is_heap(Term) :- nonvar(Term), Term = queue(Size, _), integer(Size).

%!  heap_size(+Heap, -Size)
%   Heap has Size entries.
heap_size(queue(Size, _), Size).

%!  add_to_heap(+Heap0, +Priority, ?Key, -Heap)
%   Heap is Heap0 with one more entry.
add_to_heap(queue(Size0, Tree0), Priority, Key, queue(Size, Tree)) :-
    Size is Size0 + 1,
    link(Tree0, node(Priority, Key, []), Tree).

%!  min_of_heap(+Heap, ?Priority, ?Key)
%   Key has the least priority in Heap.
min_of_heap(queue(_, node(Priority, Key, _)), Priority, Key).

%!  get_from_heap(+Heap0, ?Priority, ?Key, -Heap)
%   Key has the least priority in Heap0, and Heap is the rest.
get_from_heap(queue(Size0, node(Priority, Key, Children)), Priority, Key, queue(Size, Tree)) :-
    Size is Size0 - 1,
    link_pairs(Children, [], Pairs),
    link_all(Pairs, none, Tree).

%!  delete_from_heap(+Heap0, -Priority, +Key, -Heap)
%   Heap is Heap0 without its first entry that unifies with Priority and Key.
delete_from_heap(Heap0, Priority, Key, Heap) :-
    get_from_heap(Heap0, Least, First, Rest0),
    (   Least-First = Priority-Key
    ->  Heap = Rest0
    ;   delete_from_heap(Rest0, Priority, Key, Rest),
        add_to_heap(Rest, Least, First, Heap)
    ).

%!  merge_heaps(+Heap1, +Heap2, -Heap)
%   Heap has the entries of both.
merge_heaps(queue(Size1, Tree1), queue(Size2, Tree2), queue(Size, Tree)) :-
    Size is Size1 + Size2,
    link(Tree1, Tree2, Tree).

%!  list_to_heap(+Pairs, -Heap)
%   Heap has an entry for each Priority-Key.
list_to_heap(Pairs, Heap) :- must_be(list, Pairs), add_all(Pairs, queue(0, none), Heap).

add_all([], Heap, Heap).
add_all([Priority-Key|Pairs], Heap0, Heap) :- add_to_heap(Heap0, Priority, Key, Heap1), add_all(Pairs, Heap1, Heap).

%!  heap_to_list(+Heap, -Pairs)
%   Pairs has each Priority-Key of Heap, the least first.
heap_to_list(Heap, Pairs) :-
    (   get_from_heap(Heap, Priority, Key, Rest)
    ->  Pairs = [Priority-Key|Later], heap_to_list(Rest, Later)
    ;   Pairs = []
    ).

link(none, Tree, Tree) :- !.
link(Tree, none, Tree) :- !.
link(Left, Right, Tree) :-
    Left = node(P, A, As), Right = node(Q, B, Bs),
    (   P @< Q
    ->  Tree = node(P, A, [Right|As])
    ;   Tree = node(Q, B, [Left|Bs])
    ).

link_pairs([Left,Right|Trees], Pairs0, Pairs) :- !, link(Left, Right, Pair), link_pairs(Trees, [Pair|Pairs0], Pairs).
link_pairs([Last], Pairs, [Last|Pairs]) :- !.
link_pairs([], Pairs, Pairs).

link_all([], Tree, Tree).
link_all([Pair|Pairs], Tree0, Tree) :- link(Pair, Tree0, Tree1), link_all(Pairs, Tree1, Tree).
