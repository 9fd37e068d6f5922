% What a side constraint sees of a plan. ruta gives the parameters their values.

int: ruta_stops;
int: ruta_vehicles;
int: ruta_least_vehicle;
int: ruta_last_vehicle;
int: ruta_loads;
int: ruta_most_load;
int: ruta_latest;

set of int: STOP = 1..ruta_stops;
set of int: VEHICLE = 1..ruta_vehicles;
set of int: LOAD = 1..ruta_loads;

% So many units of the model make one of the problem. Each is 1 unless --plugin-option sets it.
int: load_scale;
int: time_scale;
int: cost_scale;

% It is 0 for a stop that is left out, whose position and time may then be anything.
array[STOP] of var ruta_least_vehicle..ruta_last_vehicle: vehicle_of;
array[STOP] of var 1..ruta_stops: position;
array[STOP] of var 0..ruta_latest: begins;
array[VEHICLE, LOAD] of var 0..ruta_most_load: load;

% Hands the variables to ruta, each with the number of values that it began with.
predicate ruta_view(array[int] of var int: variables, array[int] of int: sizes);
constraint ruta_view(
  vehicle_of ++ position ++ begins ++ array1d(load),
  [ruta_last_vehicle - ruta_least_vehicle + 1 | _ in STOP] ++ [ruta_stops | _ in STOP] ++
  [ruta_latest + 1 | _ in STOP] ++ [ruta_most_load + 1 | _ in VEHICLE, _ in LOAD]);
