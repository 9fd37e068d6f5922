"""What each trade's stops and vehicles are like. Times are minutes after midnight."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass, field

Row = dict[str, object]
Place = tuple[float, float]


def clock(minutes: float) -> str:
    return f"{int(minutes) // 60:02}:{int(minutes) % 60:02}"


def span(first_hour: float, last_hour: float) -> str:
    return f"{clock(60 * first_hour)}-{clock(60 * last_hour)}"


@dataclass
class Day:
    """Places are kilometres from the first depot."""

    chance: random.Random
    room: float  # The fleet, over what the work is reckoned to need.
    radius: float = 10
    centres: list[tuple[Place, float]] = field(default_factory=list)
    stops: list[Row] = field(default_factory=list)
    vehicles: list[Row] = field(default_factory=list)
    options: list[str] = field(default_factory=list)

    def lay_out(self, radius: float) -> None:
        """One city, some towns, or villages along a valley."""
        self.radius, chance = radius, self.chance
        shape = chance.choice(["city", "towns", "valley"])
        width = radius / 8 if shape == "valley" else radius
        for _ in range(0 if shape == "city" else chance.randint(3, 10)):
            centre = chance.uniform(-radius, radius), chance.uniform(-width, width)
            self.centres.append((centre, radius * chance.uniform(0.02, 0.12)))
        self.centres.append(((0, 0), radius / 2))

    def place(self) -> Place:
        (x, y), spread = self.chance.choice(self.centres)
        return round(self.chance.gauss(x, spread), 3), round(self.chance.gauss(y, spread), 3)

    def amount(self, typical: float) -> int:
        return math.ceil(typical * min(4, self.chance.expovariate(1)))

    def add(self, place: Place | None = None, /, **cells: object) -> str:
        x, y = place or self.place()
        name = f"s{len(self.stops)}"
        self.stops.append({"id": name, "x": x, "y": y, **cells})
        return name

    def add_depot(self, loading: int = 0) -> str:
        return self.add(None if self.stops else (0, 0), role="depot", service=loading)

    def total(self, column: str) -> float:
        return sum(float(str(stop.get(column, 0))) for stop in self.stops)

    def needed(self, hours: float, speed: float) -> float:
        """About how many vehicles have the time for all stops."""
        driving = 60 * 1.6 * self.radius * math.sqrt(len(self.stops)) / speed
        on_site = 60 * (hours - 0.5 - 1.5 * self.radius / speed)
        return (self.total("service") + driving) / on_site

    def hire(self, vehicles: float, *kinds: Row) -> None:
        for kind in kinds:
            count = math.ceil(self.room * vehicles / len(kinds))
            self.vehicles.append({"id": f"v{len(self.vehicles)}", "count": count, **kind})


def bakery(day: Day, stops: int) -> None:
    """Small vans that reload, before the shops open; the second bake is released later."""
    day.lay_out(6)
    day.add_depot(loading=10)
    for _ in range(stops):
        is_second = day.chance.random() < 0.25
        closes = day.chance.choice([9, 10, 11] if is_second else [7, 8, 9, 11])
        late: Row = {"release": "07:00"} if is_second else {}
        day.add(weight=day.amount(6), service=4, window=span(closes - 3, closes), **late)
    van: Row = {"weight": 70, "shift": span(4.5, 12), "speed": 25, "reload": "yes"}
    day.hire(day.needed(3.5, 25), van | {"fixed_cost": 30, "cost_per_hour": 18})


def drinks(day: Day, stops: int) -> None:
    """Several depots and sizes of lorry; empties come back."""
    day.lay_out(25)
    depots = [day.add_depot(loading=20) for _ in range(day.chance.randint(2, 3))]
    hours = ["", "", span(7, 11), span(9, 15), f"{span(7, 10)} {span(14, 17)}"]
    for _ in range(stops):
        crates = day.amount(12)
        empties = day.amount(8) if day.chance.random() < 0.6 else 0
        window = day.chance.choice(hours)
        day.add(weight=crates, collect=empties, service=5 + crates // 3, window=window)
    terms: Row = {"shift": span(6, 18), "max_duration": "9:30", "break": f"0:45@{span(11, 14)}"}
    small: Row = {"weight": 160, "speed": 45, "fixed_cost": 60, "cost_per_distance": 0.5}
    large: Row = {"weight": 380, "speed": 38, "fixed_cost": 110, "cost_per_distance": 0.9}
    kinds = [
        terms | it | {"start": at, "cost_per_hour": 24} for at in depots for it in (small, large)
    ]
    day.hire(max(day.needed(8, 40), day.total("weight") / 250), *kinds)


def waste(day: Day, stops: int) -> None:
    """Collections that are tipped away from the yard, a fixed lunch and a limit on driving."""
    day.lay_out(12)
    day.add_depot()
    tips = [day.add_depot(loading=15) for _ in range(day.chance.randint(1, 2))]
    for _ in range(stops):
        window = day.chance.choices(["", span(6, 9), span(9, 16)], [8, 1, 1])[0]
        day.add(weight=0, collect=day.amount(150), service=4, window=window)
    lorry: Row = {"weight": 4000, "shift": span(6, 16), "speed": 28, "reload": ";".join(tips)}
    rules: Row = {"break": f"0:30@{span(11, 11)}", "max_driving_time": "5:00"}
    day.hire(day.needed(6.5, 28), lorry | rules | {"fixed_cost": 200, "cost_per_hour": 55})


def care(day: Day, stops: int) -> None:
    """Carers who start from home, early or late; narrow windows, skills and priorities."""
    day.lay_out(8)
    day.add_depot()
    for _ in range(stops):
        opens, width = day.chance.randint(14, 38) / 2, day.chance.choice([1, 1, 2, 3])
        day.add(
            service=day.chance.choice([15, 30, 45]),
            window=span(opens, opens + width),
            skills=day.chance.choices(["", "nurse"], [5, 1])[0],
            priority=day.chance.choices([0, 5], [4, 1])[0],
        )
    homes = [day.add_depot() for _ in range(min(40, 2 + stops // 8))]
    kinds: list[Row] = []
    for number, home in enumerate(homes):
        begins, is_nurse = (6.5, 14)[number % 2], number % 6 < 2
        shift: Row = {"start": home, "shift": span(begins, begins + 8.5), "speed": 30}
        pay: Row = {"cost_per_distance": 0.25, "cost_per_hour": 32 if is_nurse else 21}
        rest: Row = {"break": f"0:20@{span(begins + 3, begins + 5)}"}
        kinds.append(shift | pay | rest | {"skills": "nurse" if is_nurse else ""})
    day.hire(day.needed(6.5, 30), *kinds)


def samples(day: Day, stops: int) -> None:
    """Shipments from many surgeries to a few laboratories."""
    day.lay_out(15)
    day.add_depot()
    laboratories = [day.place() for _ in range(day.chance.randint(1, 3))]
    for _ in range(stops // 2):
        ready, boxes = day.chance.randint(16, 28) / 2, day.amount(2)
        due = span(ready, ready + day.chance.choice([2.5, 4]))
        end = day.add(day.chance.choice(laboratories), weight=boxes, service=1, window=due)
        day.add(weight=boxes, service=5, window=span(ready, ready + 1.5), deliver_to=end)
    car: Row = {"weight": 25, "shift": span(7, 19), "speed": 40, "max_duration": "10:00"}
    day.hire(1.3 * day.needed(7, 40), car | {"fixed_cost": 45, "cost_per_hour": 20})


def building(day: Day, stops: int) -> None:
    """Shipments from a few yards, a few to a lorry; some sites need a crane."""
    day.lay_out(15)
    day.add_depot()
    yards = [(0.0, 0.0)] + [day.place() for _ in range(day.chance.randint(0, 2))]
    for _ in range(stops // 2):
        packs = day.chance.randint(1, 5)
        window = day.chance.choice(["", "", span(7, 11), span(12, 16)])
        skills = day.chance.choices(["", "crane"], [4, 1])[0]
        site = day.add(weight=packs, service=12, window=window, skills=skills)
        day.add(day.chance.choice(yards), weight=packs, service=4, deliver_to=site)
    terms: Row = {"shift": span(6, 17), "break": f"0:45@{span(10.5, 13)}", "cost_per_hour": 30}
    flatbed: Row = {"weight": 10, "speed": 45, "fixed_cost": 90}
    crane: Row = {"weight": 14, "speed": 38, "fixed_cost": 160, "skills": "crane"}
    day.hire(day.needed(9, 40) + stops / 70, terms | flatbed, terms | crane)


def sales(day: Day, stops: int) -> None:
    """More calls than there is time for, most with a prize; the day ends at the last call."""
    day.lay_out(35)
    offices = [day.add_depot() for _ in range(day.chance.randint(1, 3))]
    for _ in range(stops):
        prize = day.amount(45) if day.chance.random() < 0.85 else 0
        window = day.chance.choice(["", span(9, 12), span(13, 17)])
        day.add(service=day.chance.choice([15, 25]), prize=prize, window=window)
    car: Row = {"end": "open", "shift": span(8, 18), "max_duration": "8:00", "speed": 55}
    pay: Row = {"cost_per_distance": 0.3, "cost_per_hour": 28, "fixed_cost": 20}
    day.hire(0.6 * day.needed(8, 55), *(car | pay | {"start": office} for office in offices))


def groceries(day: Day, stops: int) -> None:
    """Slots of an hour or two, two loads, and for some orders a locker instead of the door."""
    day.lay_out(7)
    day.add_depot(loading=15)
    lockers = [day.place() for _ in range(2 + stops // 40)]
    while len(day.stops) <= stops:
        opens = day.chance.randint(8, 19)
        order: Row = {"weight": day.amount(22), "volume": day.amount(4)}
        if day.chance.random() < 0.15:
            order["group"] = f"order{len(day.stops)}"
            day.add(day.chance.choice(lockers), service=2, **order)
        day.add(service=6, window=span(opens, opens + day.chance.choice([1, 2])), **order)
    van: Row = {"weight": 700, "volume": 120, "speed": 24, "cost_per_hour": 19}
    van |= {"cost_per_distance": 0.3, "fixed_cost": day.chance.choice([0, 60, 100_000])}
    early: Row = {"shift": span(7, 15), "break": f"0:30@{span(10, 12)}"}
    late: Row = {"shift": span(13.5, 22), "break": f"0:30@{span(16.5, 18.5)}"}
    day.hire(max(1.3 * day.needed(6, 24), day.total("volume") / 100), van | early, van | late)


def passengers(day: Day, stops: int) -> None:
    """Patients to a few clinics by their appointments, and home again; no ride is long."""
    day.lay_out(9)
    day.add_depot()
    clinics = [day.place() for _ in range(day.chance.randint(1, 4))]
    for _ in range(stops // 2):
        hour, seats = day.chance.randint(17, 32) / 2, day.chance.choice([1, 1, 1, 2])
        home: tuple[Place, Row] = day.place(), {}
        clinic: tuple[Place, Row] = day.chance.choice(clinics), {"window": span(hour, hour + 0.5)}
        (start, leaves), (end, arrives) = day.chance.sample([home, clinic], 2)
        ride = 20 + math.ceil(3 * math.dist(start, end))
        goal = day.add(end, weight=seats, service=2, **arrives)
        day.add(start, weight=seats, service=3, deliver_to=goal, max_ride=ride, **leaves)
    bus: Row = {"weight": 6, "shift": span(7, 18), "speed": 32, "max_duration": "9:30"}
    day.hire(1.3 * day.needed(7, 32), bus | {"fixed_cost": 50, "cost_per_hour": 22})


def freight(day: Day, stops: int) -> None:
    """Long drives under the EU's rule on rests; some orders are larger than a lorry."""
    day.lay_out(90)
    day.add_depot(loading=30)
    for _ in range(stops):
        pallets = day.amount(30 if day.chance.random() < 0.1 else 5)
        window = day.chance.choice(["", span(6, 14), span(8, 17)])
        day.add(weight=pallets, service=15, window=window, split="yes" if pallets > 9 else "no")
    lorry: Row = {"weight": 33, "shift": span(4, 21), "speed": 68, "max_duration": "13:00"}
    pay: Row = {"fixed_cost": 150, "cost_per_hour": 30, "cost_per_distance": 0.8}
    day.hire(day.total("weight") / 28, lorry | pay | {"rest": "eu", "reload": "yes"})


def fitters(day: Day, stops: int) -> None:
    """Most customers know their fitter, and some jobs need a key that is fetched first."""
    day.lay_out(14)
    day.add_depot()
    crew = math.ceil(day.room * stops / 9)
    while len(day.stops) <= stops:
        key = day.add(service=3) if day.chance.random() < 0.15 else ""
        x, y = day.place()
        sector = int(crew * (math.atan2(y, x) / math.tau % 1))
        usual = f"v{sector}" if day.chance.random() < 0.7 else ""
        window = day.chance.choice(["", span(8, 12), span(12, 17)])
        job: Row = {"service": day.chance.choice([20, 45]), "window": window}
        day.add((x, y), after=key, usual_vehicle=usual, **job)
    van: Row = {"count": 1, "shift": span(7.5, 18), "speed": 38, "cost_per_hour": 35}
    day.vehicles += [{"id": f"v{number}", **van} for number in range(crew)]
    day.options += ["--change-cost", "12"]


TRADES: dict[str, Callable[[Day, int], None]] = {
    trade.__name__: trade
    for trade in (
        bakery,
        drinks,
        waste,
        care,
        samples,
        building,
        sales,
        groceries,
        passengers,
        freight,
        fitters,
    )
}
