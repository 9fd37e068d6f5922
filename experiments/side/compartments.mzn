% A tanker has three compartments of one size, and an order is never split between them.
include "ruta.mzn";

array[STOP] of int: demand;
array[VEHICLE] of int: capacity;
array[STOP] of var 1..3: compartment;

constraint forall(v in VEHICLE, c in 1..3)(
  sum(s in STOP)(demand[s] * (vehicle_of[s] = v /\ compartment[s] = c)) <= capacity[v] div 3);
