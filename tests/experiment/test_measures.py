"""Comparisons on any measure, against SciPy. Each test writes its own values into real records."""

import json
import math
import random
import re
import statistics

import pytest
from scipy import stats

NAMES = ["quick", "slow", "fickle"]
INSTANCES = [f"p{number}" for number in range(12)]


@pytest.fixture
def nodes(lab):
    """By configuration and instance. `fickle` gives up early, and without a proof, on a quarter."""
    for seed, name in enumerate(INSTANCES):
        lab.instance(f"{name}.vrp", seed=seed)
    configurations = "".join(f"configurations.{n}.shakes = {i + 1}\n" for i, n in enumerate(NAMES))
    lab.spec(
        f"gaps = false\ngoal = 'fleet'\nmeasures = ['cp_nodes']\n{configurations}",
        instances="p*.vrp",
    )
    lab("run")
    draw = random.Random(1)
    values = {name: {} for name in NAMES}
    for path in sorted(lab.out.glob("runs/*.json")):
        record = json.loads(path.read_text())
        name, instance = record["experiment"]["configuration"], record["experiment"]["instance"]
        gives_up = name == "fickle" and INSTANCES.index(instance) % 4 == 0
        count = draw.randrange(1000, 2000) * (10 if name == "slow" else 1)
        record["statistics"]["cp_nodes"] = 1 if gives_up else count
        record["fleet_proved_minimal"] = not gives_up
        values[name][INSTANCES.index(instance)] = math.inf if gives_up else count
        path.write_text(json.dumps(record))
    lab("report")
    return {name: [values[name][index] for index in range(len(INSTANCES))] for name in NAMES}


def numbers(row, *columns):
    return [math.inf if row[name] == "time-out" else float(row[name]) for name in columns]


def mean_with_interval(values):
    return [statistics.mean(values), *stats.ttest_1samp(values, 0).confidence_interval()]


def test_estimates_and_their_intervals(lab, nodes):
    for row, name in zip(lab.table("estimates"), NAMES, strict=True):
        values = nodes[name]
        assert int(row["Time-outs"]) == values.count(math.inf)
        interval = stats.quantile_test([min(value, 1e9) for value in values]).confidence_interval()
        expected = [
            statistics.median(values),
            *(math.inf if end == 1e9 else end for end in interval),
        ]
        assert numbers(row, "Median", "Median from", "Median to") == pytest.approx(
            expected, abs=0.51
        )
        common = [
            own for own, other in zip(values, nodes["fickle"], strict=True) if other < math.inf
        ]
        assert numbers(row, "Mean", "Mean from", "Mean to") == pytest.approx(
            mean_with_interval(common), abs=0.51
        )


def test_paired_tests_are_corrected_and_count_a_time_out_as_a_loss(lab, nodes):
    rows = lab.table("tests")
    p_values = []
    for row in rows:
        pairs = zip(nodes[row["First"]], nodes[row["Second"]], strict=True)
        logarithms = [math.log(first) - math.log(second) for first, second in pairs]
        assert int(row["First better"]) == sum(value < 0 for value in logarithms)
        p_values.append(stats.wilcoxon([max(value, -99) for value in logarithms]).pvalue)
        margins = map(math.exp, mean_with_interval(list(filter(math.isfinite, logarithms))))
        assert numbers(row, "Ratio", "Ratio from", "Ratio to") == pytest.approx(
            list(margins), abs=6e-4
        )
    for row, p_value in zip(rows, p_values, strict=True):
        holm = max((3 - rank) * p for rank, p in enumerate(sorted(p_values)) if p <= p_value)
        assert numbers(row, "p", "p, Holm") == pytest.approx([p_value, min(1, holm)], rel=6e-3)
    assert rows[0]["Better"] == "quick"
    assert rows[2]["Better"] == ""


def test_a_profile_never_counts_a_time_out(lab, nodes):
    picture = (lab.out / "profile-cp_nodes.svg").read_text()
    heights = {
        label: float(y) - 4
        for y, label in re.findall(r'y="([\d.]+)" text-anchor="end">(\d+)<', picture)
    }
    ends = [float(y) for y in re.findall(r'class="series" d="[^"]*V([\d.]+)"', picture)]
    shares = [100 * (heights["0"] - y) / (heights["0"] - heights["100"]) for y in ends]
    assert shares == pytest.approx(
        [100 * sum(map(math.isfinite, nodes[n])) / 12 for n in NAMES], abs=0.1
    )


def test_a_measure_that_no_run_has_is_not_tested(lab):
    lab.spec("measures = ['cost', 'lower_bound']\nconfigurations = { a.shakes = 1, b.shakes = 2 }")
    lab("run")
    assert [row["Measure"] for row in lab.table("tests")] == ["Cost"]
    assert [path.name for path in lab.out.glob("profile-*")] == ["profile-cost.svg"]


def test_a_bound_that_is_not_closed_is_a_time_out(lab):
    lab.instance("a.vrp", customers=30)
    lab.instance("b.vrp", customers=1000)
    lab.spec(
        "measures = ['seconds_to_proof', 'proof_nodes']\ninstance_options.b.time-limit = 0.3",
        options="gap = 0",
    )
    lab("run")
    assert [row["Time-outs"] for row in lab.table("estimates")] == ["1", "1"]


def test_a_gap_above_zero_has_a_time_to_its_proof(lab):
    lab.instance("a.vrp", customers=60)
    lab.spec("measures = ['seconds_to_proof']", options="gap = 50", instances="a.vrp")
    lab("run")
    [run] = lab.table("runs")
    assert run["proved_optimal"] == "0"
    assert run["seconds_to_proof"] == run["seconds"]


def test_a_configuration_that_was_not_run_changes_no_other_result(lab):
    configurations = "configurations = { a.shakes = 1, b.shakes = 2, c.shakes = 3 }"
    lab.spec(f"measures = ['cost']\n{configurations}")
    lab("run", "--only-configuration", "[ab]")
    lab("report", status=1)
    assert lab.table("estimates")[:2] == lab.table("slice/estimates")
    for name in ("wilcoxon.csv", "tests.csv", "profile-cost.svg"):
        assert (lab.out / name).read_text() == (lab.out / "slice" / name).read_text()
