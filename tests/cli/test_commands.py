import json
import shlex

import pytest
from helpers import python

from swarmlab import History, Ring, functions, presets
from swarmlab.cli import main


@pytest.fixture
def swarmlab(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)  # so that what the command adds is undone

    def run(line, code=0):
        assert main(shlex.split(line)) == code
        printed = capsys.readouterr()
        return json.loads(printed.out) if "--json" in line else printed

    return run


def test_demo_and_plot(tmp_path):
    assert "Best cost" in python("-m", "swarmlab", "demo", "--out", "my demo", cwd=tmp_path).stdout
    written = {path.name for path in (tmp_path / "my demo").iterdir()}
    assert written == {
        "forces.png",
        "trajectories.png",
        "convergence.png",
        "swarm.gif",
        "replay.html",
        "history.json",
        "report",
        ".swarmlab-files.json",
    }
    assert (tmp_path / "my demo/report/report.html").exists()
    arguments = shlex.split("plot 'my demo/history.json' --format svg --style paper")
    assert python("-m", "swarmlab", *arguments, cwd=tmp_path).returncode == 0
    assert len(list(tmp_path.glob("swarmlab-plots/*.svg"))) == 11


def test_a_formula(swarmlab):
    result = swarmlab('run "2*x*sin(x^2)" --bounds -3 3 --maximize --seed 1 --json')
    assert result["best_cost"] == pytest.approx(functions.wave.best_cost)
    assert swarmlab("run -x^2 --bounds -1e3 −1 --maximize --json")["best_position"] == [-1]
    assert swarmlab("run x+y --bounds 1 2 --bounds 3 4 --json")["best_position"] == [1, 3]
    undefined = swarmlab("run log(x) --bounds -2 -1 --iterations 2 --json")
    assert (undefined["best_cost"], undefined["success"]) == (None, False)


def test_options_reach_the_optimizer(swarmlab):
    result = swarmlab(
        "run Rastrigin --dimensions 3 --preset classic --particles 9 --iterations 7 --seed 2 --w "
        ".5 --c1 1 --c2 1.5 --topology ring --json"
    )
    twin = presets.classic(
        functions.rastrigin.problem(3), particles=9, seed=2, w=0.5, c1=1, c2=1.5, topology=Ring()
    )
    assert result["best_position"] == twin.run(7).best_position
    assert (
        swarmlab(
            "run 'shifted rotated ackley' --preset informants --w 0.5 --evaluations 1e2 --json"
        )["evaluations"]
        == 100
    )


def test_constraints_workers_and_journal(swarmlab, tmp_path):
    line = 'run "(x-2)^2 + (y-1)^2" --bounds -5 5 --constraint "x <= y" --preset recommended'
    line += " --evaluations 1500 --seed 0 --json"
    result = swarmlab(f"{line} --workers 2 --journal run.jsonl")
    assert result == swarmlab(line) and result["best_cost"] == pytest.approx(0.5, abs=1e-3)
    assert len((tmp_path / "run.jsonl").read_text().splitlines()) == 1501
    other = line.replace("x-2", "x-3").replace("--json", "--journal run.jsonl")
    assert "other formulas" in swarmlab(other, code=2).err


def test_a_function_of_separate_variables(swarmlab, tmp_path):
    (tmp_path / "mine.py").write_text("def f(a, b, c, d=0): return a + b + c")
    assert swarmlab("run mine.py:f --bounds 1 2 --json")["best_position"] == [1, 1, 1]


def test_diagnosis_and_out(swarmlab, tmp_path):
    assert "exploding" in swarmlab("run sphere --w 1.4 --seed 0 --iterations 40 --out out").out
    assert len(History.load(tmp_path / "out/history.json")) == 41
    assert len(list(tmp_path.glob("out/*.png"))) == 3


MINE = """
from dataclasses import dataclass
from swarmlab import Topology, VelocityRule
print("loading")
calls = []

def cost(x):
    print("noise")
    return (x[0] - 1) ** 2

def fails(x, error=KeyError):
    calls.append(x)
    if len(calls) == 50:
        raise error
    return sum(x)

def interrupted(x):
    return fails(x, KeyboardInterrupt)

@dataclass
class Half(VelocityRule):
    share: "float" = 0.5
    def forces(self, particle, context):
        return {"pull": self.share * (context.guide - particle.position)}

class First(Topology):
    def neighbours(self, index, swarm):
        return [0]
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_users_file(swarmlab, tmp_path, encoding):
    (tmp_path / "mine.py").write_bytes(MINE.replace("\n", "\r\n").encode(encoding))
    line = (
        "run mine.py:cost --bounds -5 5 --rule mine.py:Half --topology mine.py:First --iterations 3"
    )
    assert swarmlab(f"{line} --json --out out --no-landscape")["evaluations"] == 160
    history = History.load(tmp_path / "out/history.json")
    assert (list(history[1].particles[1].forces), history[1].particles[1].informants) == (
        ["pull"],
        (0,),
    )


def test_a_users_file_in_workers_keeps_standard_output_clean(tmp_path):
    (tmp_path / "mine.py").write_text(MINE)
    done = python(
        "-m",
        "swarmlab",
        *shlex.split("run mine.py:cost --bounds 0 1 --workers 2 --iterations 1 --json"),
        cwd=tmp_path,
    )
    assert json.loads(done.stdout)["evaluations"] == 80


@pytest.mark.parametrize(
    ("name", "code", "words"), [("fails", 1, "KeyError"), ("interrupted", 130, "interrupted")]
)
def test_the_best_so_far_is_printed(swarmlab, tmp_path, name, code, words):
    (tmp_path / "mine.py").write_text(MINE)
    printed = swarmlab(f"run mine.py:{name} --bounds 0 1", code)
    assert "49 evaluations" in printed.out and words in printed.err


@pytest.mark.parametrize(
    ("line", "mend"),
    [
        ("rnu", "Did you mean 'run'"),
        ("run", "objective"),
        ("run rastrign", "Did you mean 'rastrigin'"),
        ("run x^2", "--bounds -5 5"),
        ("run x^2 + y --bounds 0 1", "quotes"),
        ("run x --bounds 5 -5", "--bounds -5 5"),
        ("run x --bounds 5", "a low and a high"),
        ("run x --bounds 0 inf", "finite"),
        ("run x+y+z --bounds 0 1 --bounds 0 1", "once for each"),
        ("run sphere --particles 1000000000", "100,000"),
        ("run sphere --particles 0", "from 1"),
        ("run sphere --particles 1e5 --dimensions 1e4", "limit"),
        ("run x999999999 --bounds 0 1", "x10000"),
        ("run sphere --particle 5", "Did you mean '--particles'"),
        ("run sphere --preset clasic", "Did you mean 'classic'"),
        ("run sphere --topology rnig", "Did you mean 'ring'"),
        ("run sphere --preset bare_bones --w 1", "no setting 'w'"),
        ("run sphere --preset asynchronous --workers 2", "waits for"),
        ("run sphere --constraint x+y", "x <= y"),
        ("run himmelblau --dimensions 3", "dimensions=2"),
        ("run missing.py:f --bounds 0 1", "no file"),
        ("run broken.py:f --bounds 0 1", "SyntaxError"),
        ("run sphere --out broken.py", "another --out"),
        ("run sphere --journal broken.py", "not a swarmlab journal"),
        ("plot broken.py", "not a swarmlab history"),
        ("plot missing.json", "Check the path"),
        ("compare --sweep w", "w=0.4"),
        ("explore", "replay"),
    ],
)
def test_bad_input_is_one_line_with_the_mend(swarmlab, tmp_path, line, mend):
    (tmp_path / "broken.py").write_text("def f(:")
    printed = swarmlab(line, code=2)
    assert mend in printed.err and printed.err.count("\n") == 1 and not printed.out


def test_list(swarmlab):
    listed = swarmlab("list").out
    assert all(name in listed for name in (*presets.ALL, *functions.ALL, "von-neumann"))


def test_compare_writes_a_folder(swarmlab, tmp_path):
    printed = swarmlab(
        "compare sphere --sweep w=0.4,0.7 --sweep c1=1,2 --runs 3 --evaluations 200 --out c"
    )
    assert "seeds 0 to 2" in printed.out
    written = {path.name for path in (tmp_path / "c").iterdir()}
    assert written >= {
        "table.tex",
        "table.md",
        "table.csv",
        "table.txt",
        "caption.txt",
        "curves.pdf",
        "boxes.svg",
        "heat_map.png",
    }


def test_a_run_that_ends_on_a_wall_says_so(capsys):
    assert main(["run", "shifted rastrigin", "--dimensions", "10", "--seed", "1"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert printed.count("walls=Reflect()") == 1 and "Nothing looks wrong" not in printed


def test_a_windows_code_page(tmp_path):
    arguments = ["compare", "x²−π", "--bounds", 0, 1, "--runs", 2, "--evaluations", 50]
    done = python("-m", "swarmlab", *arguments, cwd=tmp_path, env={"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 0 and "Median" in done.stdout
    table = (tmp_path / "swarmlab-comparison/table.csv").read_bytes()
    assert table.startswith(b"\xef\xbb\xbf") and "x²−π".encode() in table


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("compare sphere --sweep particles=1e9", "limit of 100,000"),
        ("compare sphere --dimensions 1000 --sweep particles=5,9000", "times dimensions"),
        ("compare sphere --sweep w=0.4 --sweep w=0.6", "swept twice"),
        ("run rotated-sphere --dimensions 2001", "limit of 2,000"),
    ],
)
def test_holes_in_the_limits(arguments, message, capsys):
    assert main(arguments.split()) == 2 and message in capsys.readouterr().err


def test_a_huge_file_that_is_no_history_is_not_read(tmp_path, capsys):
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(2**38)
    assert main(["plot", str(tmp_path / "huge")]) == 2
    assert "not a swarmlab history" in capsys.readouterr().err


def test_a_file_in_capitals(tmp_path, capsys):
    (tmp_path / "OBJ.PY").write_text("def cost(x):\n    return 7\n")
    assert main(["run", f"{tmp_path / 'OBJ.PY'}:cost", "--bounds", "0", "1", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["best_cost"] == 7
