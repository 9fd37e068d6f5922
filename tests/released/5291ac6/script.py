import ruta

day = ruta.read("mixed-stops.csv", fleet="mixed-vehicles.csv", vehicles=3, allow_unserved=True)
verdict = ruta.check(day, "day.json")
plan = ruta.solve(day, initial="day.json", iterations=200, threads=1)
print(f"{verdict.cost:.3f}", len(verdict.violations), plan.cost <= verdict.cost + 1e-9)
