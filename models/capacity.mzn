% The allocation of customers to vehicles: the twin of the Gecode space, for trying out ideas and
% other solvers. Customers and vehicles are numbered from 1.
%
%   minizinc --solver gecode -G std models/capacity.mzn models/example.dzn
include "bin_packing_load.mzn";

enum Propagation = {paper, channel, binpacking};
Propagation: propagation;

int: customers;
int: vehicles;
int: dimensions;
set of int: Customer = 1..customers;
set of int: Vehicle = 1..vehicles;
set of int: Dimension = 1..dimensions;

array[Dimension] of int: capacity;
array[Dimension, Customer] of int: demand;
int: max_stops;

% Sets that ride on one vehicle, shipments' two ends among them.
array[int] of set of Customer: together;
% At most limit[g] of group[g] ride on one vehicle. A limit of 1 keeps them apart.
array[int] of set of Customer: group;
array[int] of int: limit;

array[Customer] of var Vehicle: R;
array[Vehicle, Customer] of var bool: B;
array[Dimension, Vehicle] of var 0..max([0] ++ capacity): Q;

constraint forall(d in Dimension, v in Vehicle)(Q[d, v] <= capacity[d]);

constraint forall(i in Customer)(
  if propagation = paper then
    sum(v in Vehicle)(B[v, i]) <= 1 /\ forall(v in Vehicle)(R[i] = v -> B[v, i])
  else
    forall(v in Vehicle)(R[i] = v <-> B[v, i])
  endif);

constraint forall(d in Dimension)(
  if propagation = binpacking then
    bin_packing_load(row(Q, d), R, row(demand, d))
  else
    forall(v in Vehicle)(Q[d, v] = sum(i in Customer)(demand[d, i] * B[v, i])) /\
    (propagation = channel -> sum(row(Q, d)) = sum(row(demand, d)))
  endif);

constraint forall(v in Vehicle)(sum(i in Customer)(B[v, i]) <= max_stops);
constraint forall(party in together, i in party)(R[i] = R[min(party)]);
constraint forall(g in index_set(group), v in Vehicle)(sum(i in group[g])(B[v, i]) <= limit[g]);

solve :: int_search(R, input_order, indomain_min) satisfy;

output ["R = \(R);\n"];
