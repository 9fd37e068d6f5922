% Of every five customers, the first orders food and the second poison. No vehicle has both.
include "ruta.mzn";

predicate carries(VEHICLE: v, int: goods) = exists(s in STOP where s mod 5 = goods)(vehicle_of[s] = v);

constraint forall(v in VEHICLE)(carries(v, 1) -> not carries(v, 2));
