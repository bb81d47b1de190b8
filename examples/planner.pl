% A planner. A domain gives actions with preconditions and effects; a problem gives objects, a start and a goal.
% The actions are grounded once, and A* then finds a cheapest plan, which is checked by replaying it.

:- use_module(library(apply)).
:- use_module(library(assoc)).
:- use_module(library(lists)).
:- use_module(library(ordsets)).

:- discontiguous(action/6).
:- discontiguous(problem/5).

main :- forall(problem(Name, _, _, _, _), report(Name)).

report(Name) :-
    task(Name, Task),
    Task = task(Operators, _, _),
    length(Operators, Count),
    format("~w: ~d actions~n", [Name, Count]),
    search(Task, Outcome, Expanded),
    report(Outcome, Task, Expanded),
    nl.

report(none, _, Expanded) :- format("  no plan, after ~d states~n", [Expanded]).
report(plan(Steps, Cost), Task, Expanded) :-
    foldl(print_step, Steps, 1, _),
    ( achieves(Steps, Task, Cost) -> Verdict = checked ; Verdict = 'WRONG' ),
    format("  cost ~d, after ~d states, ~w~n", [Cost, Expanded, Verdict]).

print_step(Step, Number, Next) :-
    Step =.. Words,
    atomic_list_concat(Words, ' ', Text),
    format("~t~d~4|. ~w~n", [Number, Text]),
    Next is Number + 1.


% Grounding. A state is an ordered set of facts, and an operator is op(Step, Cost, Needs, Adds, Deletes).

task(Name, task(Operators, Start, Goal)) :-
    problem(Name, Domain, World, StartFacts, GoalFacts),
    sort(StartFacts, Start),
    sort(GoalFacts, Goal),
    findall(Operator, operator(Domain, World, Operator), All),
    reachable(All, Start, Reachable),
    include(applicable(Reachable), All, Operators).

operator(Domain, World, op(Step, Cost, Needs, Adds, Deletes)) :-
    action(Domain, Step, Cost, Fixed, NeededFacts, Effects),
    maplist(holds(World), Fixed),
    partition(is_deletion, Effects, Deletions, AddedFacts),
    maplist(arg(1), Deletions, DeletedFacts),
    maplist(sort, [NeededFacts,AddedFacts,DeletedFacts], [Needs,Adds,Deletes]).

% What no action changes: a fact of the world, or a Prolog goal in braces.
holds(_, {Goal}) :- !, call(Goal).
holds(World, Fact) :- member(Fact, World).

is_deletion(-_).

applicable(State, op(_, _, Needs, _, _)) :- ord_subset(Needs, State).

successor(State, op(_, _, _, Adds, Deletes), Next) :- ord_subtract(State, Deletes, Kept), ord_union(Kept, Adds, Next).

% The facts that could ever hold if nothing were deleted.
reachable(Operators, Facts, Reachable) :-
    widen(Operators, Facts, Wider, Unused),
    ( Wider == Facts -> Reachable = Facts ; reachable(Unused, Wider, Reachable) ).

widen(Operators, Facts, Wider, Unused) :-
    partition(applicable(Facts), Operators, Used, Unused),
    foldl(add_effects, Used, Facts, Wider).

add_effects(op(_, _, _, Adds, _), Facts, More) :- ord_union(Facts, Adds, More).

% How many rounds of every applicable action, deleting nothing, reach the goal. No plan is shorter, and no action
% costs less than 1. Fails if the goal is out of reach.
estimate(Operators, Facts, Goal, Rounds) :-
    (   ord_subset(Goal, Facts)
    ->  Rounds = 0
    ;   widen(Operators, Facts, Wider, Unused),
        Wider \== Facts,
        estimate(Unused, Wider, Goal, Fewer),
        Rounds is Fewer + 1
    ).


% A*. The frontier is a heap of node(State, Cost, StepsInReverse), and Best maps each state to its least cost.

search(Task, Outcome, Expanded) :-
    Task = task(_, Start, _),
    empty_assoc(Nothing),
    offer(Task, node(Start, 0, []), empty-Nothing, Frontier-Best),
    explore(Frontier, Best, Task, 0, Outcome, Expanded).

explore(empty, _, _, Expanded, none, Expanded).
explore(heap(_, Node, Heaps), Best, Task, Count, Outcome, Expanded) :-
    merge_pairs(Heaps, Frontier),
    Node = node(State, Cost, Reversed),
    Task = task(_, _, Goal),
    (   ord_subset(Goal, State)
    ->  reverse(Reversed, Steps), Outcome = plan(Steps, Cost), Expanded = Count
    ;   get_assoc(State, Best, Least), Least < Cost
    ->  explore(Frontier, Best, Task, Count, Outcome, Expanded)
    ;   findall(Child, child(Task, Node, Child), Children),
        foldl(offer(Task), Children, Frontier-Best, Larger-Better),
        Next is Count + 1,
        explore(Larger, Better, Task, Next, Outcome, Expanded)
    ).

child(task(Operators, _, _), node(State, Cost, Steps), node(Next, Total, [Step|Steps])) :-
    member(Operator, Operators),
    applicable(State, Operator),
    successor(State, Operator, Next),
    Operator = op(Step, Price, _, _, _),
    Total is Cost + Price.

offer(task(Operators, _, Goal), Node, Frontier-Best, Larger-Better) :-
    Node = node(State, Cost, _),
    \+ ( get_assoc(State, Best, Least), Least =< Cost ),
    estimate(Operators, State, Goal, Estimate),
    !,
    Bound is Cost + Estimate,
    put_assoc(State, Best, Cost, Better),
    merge_heaps(heap(Bound-Estimate, Node, []), Frontier, Larger).
offer(_, _, Search, Search).


% Pairing heaps: `empty`, or heap(LeastKey, Value, Heaps).

merge_heaps(empty, Heap, Heap) :- !.
merge_heaps(Heap, empty, Heap) :- !.
merge_heaps(heap(Key1, Value1, Heaps1), heap(Key2, Value2, Heaps2), Merged) :-
    (   Key1 @< Key2
    ->  Merged = heap(Key1, Value1, [heap(Key2, Value2, Heaps2)|Heaps1])
    ;   Merged = heap(Key2, Value2, [heap(Key1, Value1, Heaps1)|Heaps2])
    ).

merge_pairs([], empty).
merge_pairs([Heap], Heap) :- !.
merge_pairs([First,Second|Heaps], Merged) :-
    merge_heaps(First, Second, Pair), merge_pairs(Heaps, Rest), merge_heaps(Pair, Rest, Merged).


% Replaying a plan.

achieves(Steps, task(Operators, Start, Goal), Cost) :-
    foldl(replay(Operators), Steps, Start-0, End-Cost),
    ord_subset(Goal, End).

replay(Operators, Step, State-Cost, Next-Total) :-
    Operator = op(Step, Price, _, _, _),
    member(Operator, Operators),
    applicable(State, Operator),
    !,
    successor(State, Operator, Next),
    Total is Cost + Price.


% action(Domain, Step, Cost, Fixed, Needs, Effects), where an effect -Fact deletes Fact.
% problem(Name, Domain, World, Start, Goal).

% Blocks on a table.

action(blocks, stack(X, Y), 1,
       [block(X), block(Y), {X \== Y}],
       [on(X, floor), clear(X), clear(Y)],
       [on(X, Y), -on(X, floor), -clear(Y)]).
action(blocks, unstack(X, Y), 1,
       [block(X), block(Y), {X \== Y}],
       [on(X, Y), clear(X)],
       [on(X, floor), clear(Y), -on(X, Y)]).
action(blocks, move(X, From, To), 1,
       [block(X), block(From), block(To), {sort([X,From,To], [_,_,_])}],
       [on(X, From), clear(X), clear(To)],
       [on(X, To), clear(From), -on(X, From), -clear(To)]).

problem('Sussman''s anomaly', blocks, [block(a), block(b), block(c)],
        [on(c, a), on(a, floor), on(b, floor), clear(b), clear(c)],
        [on(a, b), on(b, c)]).
problem('Two towers into one', blocks, [block(a), block(b), block(c), block(d)],
        [on(b, a), on(a, floor), on(d, c), on(c, floor), clear(b), clear(d)],
        [on(a, b), on(b, c), on(c, d)]).
problem('A ring of blocks', blocks, [block(a), block(b), block(c)],
        [on(a, floor), on(b, floor), on(c, floor), clear(a), clear(b), clear(c)],
        [on(a, b), on(b, c), on(c, a)]).

% Two jugs, a tap and a drain.

action(jugs, fill(Jug), 1,
       [size(Jug, Size), {Most is Size - 1, between(0, Most, Level)}],
       [level(Jug, Level)],
       [level(Jug, Size), -level(Jug, Level)]).
action(jugs, empty(Jug), 1,
       [size(Jug, Size), {between(1, Size, Level)}],
       [level(Jug, Level)],
       [level(Jug, 0), -level(Jug, Level)]).
action(jugs, pour(Amount, From, To), 1,
       [ size(From, FromSize), size(To, ToSize), {From \== To},
         {between(1, FromSize, Source), between(0, ToSize, Target)},
         {Amount is min(Source, ToSize - Target), Amount > 0, Left is Source - Amount, Risen is Target + Amount}
       ],
       [level(From, Source), level(To, Target)],
       [level(From, Left), level(To, Risen), -level(From, Source), -level(To, Target)]).

problem('Four litres from three and five', jugs, [size(small, 3), size(large, 5)],
        [level(small, 0), level(large, 0)],
        [level(large, 4)]).
problem('Three litres from four and six', jugs, [size(small, 4), size(large, 6)],
        [level(small, 0), level(large, 0)],
        [level(large, 3)]).

% A bridge at night, which bears two at the pace of the slower, and one torch.

action(bridge, cross(Walker, To), Minutes,
       [pace(Walker, Minutes), way(From, To)],
       [at(Walker, From), torch(From)],
       [at(Walker, To), torch(To), -at(Walker, From), -torch(From)]).
action(bridge, cross(Fast, and, Slow, To), Minutes,
       [pace(Fast, Less), pace(Slow, Minutes), {Less < Minutes}, way(From, To)],
       [at(Fast, From), at(Slow, From), torch(From)],
       [at(Fast, To), at(Slow, To), torch(To), -at(Fast, From), -at(Slow, From), -torch(From)]).

problem('The bridge and the torch', bridge,
        [pace(hare, 1), pace(fox, 2), pace(badger, 5), pace(tortoise, 10), way(west, east), way(east, west)],
        [at(hare, west), at(fox, west), at(badger, west), at(tortoise, west), torch(west)],
        [at(hare, east), at(fox, east), at(badger, east), at(tortoise, east)]).

% A van that delivers parcels along roads of different lengths.

action(parcels, drive(From, To), Length,
       [road(A, B, Length), {member(From-To, [A-B,B-A])}],
       [van(From)],
       [van(To), -van(From)]).
action(parcels, load(Parcel, Place), 1,
       [parcel(Parcel), place(Place)],
       [van(Place), at(Parcel, Place)],
       [aboard(Parcel), -at(Parcel, Place)]).
action(parcels, unload(Parcel, Place), 1,
       [parcel(Parcel), place(Place)],
       [van(Place), aboard(Parcel)],
       [at(Parcel, Place), -aboard(Parcel)]).

problem('A delivery round', parcels,
        [ place(depot), place(mill), place(farm), place(quay), parcel(flour), parcel(nets),
          road(depot, mill, 2), road(mill, farm, 3), road(farm, quay, 2), road(quay, depot, 4), road(depot, farm, 6)
        ],
        [van(depot), at(flour, mill), at(nets, depot)],
        [van(depot), at(flour, farm), at(nets, quay)]).
