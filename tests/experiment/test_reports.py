"""Reports, against what SciPy and plain arithmetic make of the same records."""

import csv
import json
import shutil
import statistics
import subprocess
from xml.etree import ElementTree

import pytest
from scipy.stats import wilcoxon


def costs(records, instance, configuration):
    wanted = {"instance": instance, "configuration": configuration}
    return [run["cost"] for run in records if wanted.items() <= run["experiment"].items()]


def test_gaps_spread_and_the_paired_test(lab):
    for number, name in enumerate("abcdef"):
        lab.instance(f"{name}.vrp", customers=25, seed=number)
    (lab.folder / "best.csv").write_text(
        "file,best_known\n" + "".join(f"{n}.vrp,500\n" for n in "abcdef")
    )
    lab.spec(
        "seeds = 3\ncatalogue = 'best.csv'\n"
        "configurations.one.shakes = 1\nconfigurations.nine.shakes = 9"
    )
    lab("run")
    records = lab.records()
    means = {"one": [], "nine": []}
    for row in lab.table("instances"):
        gaps = [cost / 5 - 100 for cost in costs(records, row["Instance"], row["Configuration"])]
        reported = [float(row[f"{name} (%)"]) for name in ("Best gap", "Mean gap", "Spread")]
        assert reported == pytest.approx(
            [min(gaps), statistics.mean(gaps), statistics.stdev(gaps)], abs=6e-4
        )
        means[row["Configuration"]].append(statistics.mean(gaps))
    for row in lab.table("summary"):
        assert float(row["Mean gap (%)"]) == pytest.approx(
            statistics.mean(means[row["Configuration"]]), abs=6e-4
        )

    expected = wilcoxon([round(a - b, 9) for a, b in zip(*means.values(), strict=True)])
    (test,) = lab.table("wilcoxon")
    assert (test["First"], test["Pairs"]) == ("one", "6")
    assert [float(test["W"]), float(test["p"])] == pytest.approx(list(expected), rel=1e-5)


def test_a_best_known_cost_holds_only_for_its_rounding(lab):
    (lab.folder / "best.csv").write_text(
        "file,best_known,rounding\na.vrp,99999,nearest\nb.vrp,99999,exact\n"
    )
    lab.spec("catalogue = 'best.csv'\nfrom_catalogue = []")
    lab("run")
    first, second = lab.table("instances")
    assert (first["Reference"], second["Reference"]) == ("99999", second["Best"])
    assert "other constraints than theirs: a." in lab.report()


def test_a_report_removes_its_outdated_files_and_no_others(lab):
    lab.spec("measures = ['cost']\nconfigurations = { a.shakes = 1, b.shakes = 2 }")
    lab("run")
    for name in ("mine.csv", "mine.tex", "figure3.svg", "unsolved.csv"):
        (lab.out / name).write_text("The user's")
    links = "[CSV](mine.csv), [LaTeX](mine.tex)\n![Mine](figure3.svg)\n"
    (lab.out / "report.md").write_text(lab.report() + links)
    before = {path.name for path in lab.out.iterdir()}
    lab.spec("measures = ['cost']\nconfigurations.a.shakes = 1")
    lab("report")
    gone = before - {path.name for path in lab.out.iterdir()}
    assert gone == {"tests.csv", "tests.tex", "wilcoxon.csv", "wilcoxon.tex", "profile-cost.svg"}


def test_users_text_stays_text(lab):
    lab.spec("configurations.'=1+1 <b> | & 5%_' = {}")
    lab("run")
    assert lab.table("summary")[0]["Configuration"] == "'=1+1 <b> | & 5%_"
    assert r"\& 5\%\_" in (lab.out / "summary.tex").read_text()
    assert " <b> | " not in lab.report()
    assert "=1+1 <b> | & 5%_" in ElementTree.parse(lab.out / "convergence.svg").getroot().itertext()


def test_a_report_states_its_command_and_no_path(lab):
    lab.spec("measures = ['cp_queries']\ngrowth = 'cp_queries'")
    lab("run", "--jobs", "2", "--instances", lab.folder, spec=lab.folder / "study.toml")
    assert "ruta experiment run study.toml --instances DIR --jobs 2" in lab.report()
    assert " cores, " in lab.report()
    assert not [path for path in lab.out.glob("*.*") if lab.folder.parent.name in path.read_text()]
    queries = {
        run["experiment"]["instance"]: run["statistics"]["cp_queries"] for run in lab.records()
    }
    assert {row["Instance"]: int(row["Queries"]) for row in lab.table("measures")} == queries


def test_a_report_says_what_it_lacks(lab):
    lab.spec()
    assert "holds no record" in lab("report", status=2)
    lab("run")
    lab.spec("seeds = 2")
    assert "2 were not run" in lab("report", status=1)
    assert "incomplete" in lab.report()


@pytest.fixture
def paper(lab):
    """Small made-up files stand in for the paper's instances, under their names."""
    (lab.folder / "paper").mkdir()
    for seed, name in enumerate(["A-n32-k5", "A-n33-k5", "M-n200-k16", "M-n200-k17"]):
        lab.instance(f"paper/{name}.vrp", customers=14, seed=seed, more="--capacity 30")
    (lab.folder / "best.csv").write_text("file,best_known\nA-n32-k5.vrp,100\n")
    spec = (lab.root / "experiments/paper.toml").read_text()
    spec = spec.replace("../data/catalogue.csv", "best.csv").replace("../data/instances", ".")
    spec = spec.replace('"printed"', f"'{lab.root}/experiments/printed'")
    spec = spec.replace("iterations = 40", "iterations = 2").replace("seeds = 5", "seeds = 2")
    (lab.folder / "study.toml").write_text(spec)


@pytest.mark.usefixtures("paper")
def test_the_papers_layout(lab):
    assert "12 runs" in lab("run")
    first_seed = [run for run in lab.records() if run["experiment"]["seed"] == 1]
    (cost,) = costs(first_seed, "A-n32-k5", "start 2")
    improved, raw = (lab.table(f"table2-start{start}")[0] for start in (1, 2))
    assert (raw["Init. Sol., paper"], improved["Init. Sol., paper"]) == ("1243", "989")
    assert int(improved["Init. Sol., ours"]) < int(raw["Init. Sol., ours"])
    assert float(raw["Gap (%), ours"]) == pytest.approx(100 * (cost - 784) / 784, abs=0.006)
    assert float(raw["Gap to today's (%), ours"]) == pytest.approx(cost - 100, abs=0.006)
    assert [row["Opt."] for row in lab.table("table1")[:2]] == ["14 (51.85%)", "2 (100.00%)"]
    assert lab.table("table1")[2]["No opt."] != "0 (0.00%)"
    gaps = [
        100 * (cost / best - 1)
        for name, best in (("A-n32-k5", 784), ("A-n33-k5", 661))
        for cost in costs(lab.records(), name, "start 2")
    ]
    means = {row["Class"]: row for row in lab.table("means")}
    assert float(means["Table 2, start (2)"]["Ours (%)"]) == pytest.approx(
        statistics.mean(gaps), abs=0.006
    )
    assert means["Table 1, A"]["Paper (%)"] == ""
    assert "subgradient steps of Algorithm 1" in (lab.out / "figure1-1.svg").read_text()
    assert ElementTree.parse(lab.out / "figure2.svg").getroot().tag.endswith("svg")


@pytest.mark.usefixtures("paper")
def test_what_was_not_run_is_no_loss_against_the_paper(lab):
    lab("run", "--only-instance", "A-n33-k5")
    lab("report", status=1)
    for folder in ("", "slice/"):
        report = (lab.out / f"{folder}report.md").read_text()
        assert "of 1 problems" in report
        assert "leave 0 unsolved" in report
        assert "no solution" not in report
        assert [row["Problem"] for row in lab.table(f"{folder}table2-start1")] == ["A-n33-k5"]
        assert {row["Class"] for row in lab.table(f"{folder}table1")} == {"A", "All"}
    lab("run", "--only-configuration", "start 2")
    assert len(lab.table("slice/table2-start2")) == 2


def test_a_trace_names_its_stages(lab):
    lab.instance("a.vrp", customers=90)
    words = ["a.vrp", "--capacity", "1000", "--iterations", "0", "--trace-bounds", "-o", "a.json"]
    subprocess.run([lab.binary, "solve", *words], cwd=lab.folder, check=True)
    [route] = json.loads((lab.folder / "a.json").read_text())["routes"]
    stages = [step["stage"] for step in route["trace"]]
    assert stages == sorted(stages, key=["subgradient", "guided", "closing"].index)
    assert set(stages) == {"subgradient", "guided", "closing"}


def assert_latex_compiles(folder, scratch):
    if not shutil.which("pdflatex"):
        pytest.skip("pdflatex is not installed")
    tables = "\n\n".join(path.read_text() for path in sorted(folder.rglob("*.tex")))
    assert "tabular" in tables
    text = f"\\documentclass{{article}}\n\\begin{{document}}\n{tables}\\end{{document}}\n"
    (scratch / "all.tex").write_text(text)
    command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "all.tex"]
    assert subprocess.run(command, cwd=scratch).returncode == 0, (scratch / "all.log").read_text(
        errors="replace"
    )[-2000:]


def test_latex_compiles_with_awkward_names(lab, tmp_path):
    names = [r"[1] \end{x} ~^ <b> | & 5%_ $ #", "*Café Ærø"]
    lab.spec(
        "measures = ['cost']\n"
        + "".join(f"configurations.'{n}'.shakes = {len(n)}\n" for n in names)
    )
    lab("run")
    assert_latex_compiles(lab.out, tmp_path)


def test_latex_compiles_in_the_shipped_reports(lab, tmp_path):
    assert_latex_compiles(lab.root / "experiments/reports", tmp_path)


@pytest.mark.parametrize("instance", ["A-n32-k5", "A-n45-k6", "A-n80-k10"])
def test_the_paper_preset_starts_where_the_paper_does(lab, public_instances, instance):
    rows = csv.DictReader((lab.root / "experiments/printed/table2.csv").read_text().splitlines())
    [printed] = [row["initial_2"] for row in rows if row["problem"] == instance]
    words = ["--preset", "paper", "--iterations", "0", "--first-descent", "off"]
    command = [lab.binary, "solve", public_instances / f"paper/{instance}.vrp", *words]
    assert subprocess.check_output(command, text=True).endswith(f"Cost {printed}\n")


@pytest.mark.parametrize("name", ["paper", "propagation", "branchers"])
def test_the_shipped_specs_expand(lab, public_instances, name):
    spec = lab.root / f"experiments/{name}.toml"
    assert (
        len(lab("plan", "--instances", public_instances, "--out", "out", spec=spec).splitlines())
        > 20
    )


def test_the_printed_gaps_follow_from_the_printed_costs(lab):
    """Guards the transcription of Tables 2 and 3."""
    for table, suffix in (("table2", "_1"), ("table2", "_2"), ("table3", "")):
        for row in csv.DictReader(
            (lab.root / f"experiments/printed/{table}.csv").read_text().splitlines()
        ):
            gap = 100 * (int(row[f"final{suffix}"]) / int(row["best_known"]) - 1)
            assert float(row[f"gap{suffix}"]) == pytest.approx(gap, abs=0.006)
