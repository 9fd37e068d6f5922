% The customers' area is cut into four by four zones, of which a vehicle may enter two.
include "ruta.mzn";

array[STOP] of float: x;
array[STOP] of float: y;

function array[STOP] of int: bands(array[STOP] of float: along) =
  let { float: least = min(along); float: width = max(along) - least + 1 }
  in [floor(4 * (along[s] - least) / width) | s in STOP];

array[STOP] of int: column = bands(x);
array[STOP] of int: line = bands(y);

predicate enters(VEHICLE: v, int: c, int: l) =
  exists(s in STOP where column[s] = c /\ line[s] = l)(vehicle_of[s] = v);

constraint forall(v in VEHICLE)(sum(c, l in 0..3)(enters(v, c, l)) <= 2);
