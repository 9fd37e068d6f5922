% No vehicle in use is more than a tenth lighter than another.
include "ruta.mzn";

var int: heaviest = max([load[v, 1] | v in VEHICLE]);

constraint forall(v in VEHICLE)(load[v, 1] > 0 -> 10 * load[v, 1] >= 9 * heaviest);
