// What the page calls roles and options, and the server's messages in those words.

/** @type {Record<string, string>} Those that differ from the role's own name. */
const ROLE_LABELS = {
  ignore: "Ignore",
  note: "Note only",
  id: "Name or id",
  position: "Latitude and longitude",
  demand: "Load to deliver",
  collect: "Load to collect",
  opens: "Earliest time",
  closes: "Latest time",
  window: "Time window",
  service: "Time at the stop",
  prize: "Cost if left out",
  release: "Goods ready at",
  vehicle: "Required vehicle",
  group: "Group of alternatives",
  role: "Depot or customer",
  late_cost: "Cost of an hour late",
  max_late: "Most lateness",
  max_ride: "Longest ride",
  split: "May be split",
  after: "Must follow",
  task: "Pickup or delivery",
  order: "Order number",
  count: "How many",
  max_duration: "Longest shift",
  max_distance: "Longest distance",
  max_driving_time: "Most driving time",
  max_stops: "Most stops",
  max_reloads: "Most reloads",
  cost_per_distance: "Cost per km",
  reload: "May reload",
  unavailable: "Out of service",
  at: "Position now",
};

/** @param {string} text */
function capitalised(text) {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} role It may have a unit: "service (s)". */
export function roleLabel(role) {
  return role.replace(
    /^\w+/,
    (name) => ROLE_LABELS[name] ?? capitalised(name.replaceAll("_", " ")),
  );
}

/**
 * @typedef {object} Option
 * @property {string} label
 * @property {string} [example] An option with none, and no choices, is on or off.
 * @property {string} [hint]
 * @property {string[][]} [choices]
 * @property {boolean} [isInHours] A person who types a small number means hours.
 * @property {boolean} [isList] Its items are parted by commas.
 */

/** @type {Record<string, Record<string, Option>>} By heading, and then by keyword. */
export const OPTION_GROUPS = {
  Driving: {
    speed: {
      label: "Average speed",
      example: "35",
      hint: "In km/h, for vehicles that have no speed of their own",
    },
    traffic: {
      label: "Rush hours",
      example: "07:00-09:00=1.5",
      hint: "How many times as long driving takes",
      isList: true,
    },
    service: { label: "Time at each stop", example: "0:10", hint: "Where the table has none" },
    open_routes: { label: "Routes end at their last stop" },
  },
  Depot: {
    depot: { label: "Depot's name", example: "Warehouse", hint: "Which row is the depot" },
    depot_at: {
      label: "Depot's position",
      example: "48.21, 16.37",
      hint: "If no row is the depot",
    },
    depot_hours: { label: "Depot's hours", example: "06:00-18:00" },
    reload: { label: "Vehicles may return to load again" },
  },
  Orders: {
    late_cost: { label: "Cost of an hour late", example: "30", hint: "Lets stops be served late" },
    max_late: { label: "Most lateness", example: "0:20" },
    max_ride: { label: "Longest ride", example: "0:45", hint: "From a pickup to its delivery" },
    allow_unserved: { label: "Leave out what does not fit" },
    split: { label: "Orders may be split" },
    collections_last: { label: "Collect only after delivering" },
  },
  Drivers: {
    vehicles: { label: "Most vehicles", example: "6", hint: "Or min, for the fewest" },
    max_duration: { label: "Longest shift", example: "8:00", isInHours: true },
    breaks: {
      label: "Breaks",
      example: "0:30@11:30-14:00",
      hint: "A length, and when it may begin",
      isList: true,
    },
    rest: { label: "Rest after driving", example: "0:45@4:30", hint: "Or eu" },
    overtime_after: { label: "Overtime after", example: "8:00", isInHours: true },
    overtime_cost: { label: "Cost of an hour's overtime", example: "40" },
    max_stops: { label: "Most stops on a route", example: "30" },
    balance: {
      label: "Even out the routes",
      choices: [
        ["", "No"],
        ["duration", "By hours"],
        ["stops", "By stops"],
        ["distance", "By distance"],
        ["load", "By load"],
      ],
    },
  },
  Search: {
    time_limit: {
      label: "Seconds to search",
      example: "30",
      hint: "If empty, for as long as it pays",
    },
    gap: {
      label: "Prove the plan within (%)",
      example: "2",
      hint: "Also works out what no plan can beat",
    },
    decimal_mark: {
      label: "Decimal mark",
      choices: [
        ["", "As the table shows"],
        [".", "Point"],
        [",", "Comma"],
      ],
    },
  },
};

/** @type {Record<string, Option>} */
export const OPTIONS = Object.assign({}, ...Object.values(OPTION_GROUPS));

/** @type {Record<string, string>} Keywords that have no field of their own. */
const OTHER_KEYWORDS = {
  fleet: "the table of vehicles",
  capacity: "each vehicle a capacity",
  matrix: "a table of distances",
  travel_times: "a table of travel times",
  lock: "the list of what is done",
  now: "a time of day",
  encoding: "its encoding on the first screen, under “Another sheet or encoding”",
  sheet: "the sheet's name as you open the file",
};

/**
 * The server's advice names options as a program would give them.
 * @param {string} message
 */
export function plain(message) {
  const worded = message
    .replace(/^(stops|vehicles)\.csv(:\d+)?: /, "")
    .replace(/^(initial|lock)\.json(:\d+)?: /, "in the plan that is being driven, ")
    .replace(/(?<=already used on )line (\d+)/, (_, line) => `row ${line - 1}`)
    .replace(/; `geocoder` looks up addresses/, "")
    .replace(/`column` (?:'([^']*)=([^']*)'|([^\s=]+)=(\w+))/g, (_, ...parts) => {
      const [name, role] = parts[0] ? parts : parts.slice(2);
      return `the role “${role === "ROLE" ? "…" : roleLabel(role)}” for the column “${name}”`;
    })
    .replace(/`(\w+)`/g, (whole, name) =>
      name in OPTIONS ? `“${OPTIONS[name].label}”` : (OTHER_KEYWORDS[name] ?? whole),
    );
  return capitalised(worded) + (/[.?]$/.test(worded) ? "" : ".");
}

/**
 * A violation, for a place that shows whose route it is.
 * @param {string} message
 */
export function withoutRoute(message) {
  return plain(message.replace(/^route \d+( \(.*?\))?: /, ""));
}

/**
 * The server gives these two reasons for any stop that could be served but is on no route.
 * @param {string} reason
 * @param {boolean} isFromSearch
 */
export function whyUnserved(reason, isFromSearch) {
  if (!isFromSearch && ["fleet full", "not worth its prize"].includes(reason))
    return "On no route. Planning again will try to serve it.";
  return plain(reason === "fleet full" ? "no vehicle had room or time for it" : reason);
}

/**
 * The keywords of the options that it names.
 * @param {string} message
 */
export function optionsIn(message) {
  return [...new Set([...message.matchAll(/`(\w+)`/g)].map((it) => it[1]))].filter((it) =>
    Object.hasOwn(OPTIONS, it),
  );
}

/** @type {Record<string, string>} */
export const COST_PARTS = {
  distance: "Mileage",
  fixed: "Vehicles",
  time: "Wages",
  overtime: "Overtime",
  late: "Lateness",
  changes: "Changes",
  balance: "Balance",
  prizes: "Left out",
  side: "Own rules",
};
