import os
import re
import subprocess
import sys

import pytest

from isbdm_lint.engine.checking import Checker
from isbdm_lint.finding import Finding
from isbdm_lint.loading import workers
from isbdm_lint.loading.jobs import BodyJob
from isbdm_lint.rules.registry import Rule, all_rules
from isbdm_lint.site.ledger import Ledger, packed_bits
from tests.support import PAGE, Project
from tools.generated_site import generate_site

needs_an_early_worker = pytest.mark.skipif(
    workers.spare_cores() < 1 or sys.platform == "win32", reason="it is forked, onto a spare core"
)


def python(script, site):
    return subprocess.run([sys.executable, "-c", script], cwd=site.root, capture_output=True, encoding="utf-8")


@needs_an_early_worker
@pytest.mark.parametrize("survives", [True, False])
def test_the_early_worker_parses_with_the_site_s_settings_and_may_die(site, survives):
    site.configure("[components.See]\nlinks = ['page']").append(PAGE, '\n<See page="/docs/soon" />\n')
    script = (
        "import sys; from isbdm_lint import main; from isbdm_lint.loading import workers; workers.start_early_worker();"
        f"{survives} or workers._early_workers[0].kill();"
        "main([]); workers.reap_workers(); print('markdown_it' in sys.modules)"
    )
    done = python(script, site)
    assert (done.stdout, done.stderr) == (f"{site.run('--no-cache').out}{not survives}\n", "")


@needs_an_early_worker
@pytest.mark.parametrize("arguments", [[], ["--version"]])
def test_the_command_leaves_no_child_unreaped(site, arguments):
    script = (
        f"import os, sys; sys.argv[1:] = {arguments}; end, parent = os._exit, os.getpid();"
        "os._exit = lambda status: os.wait() if os.getpid() == parent else end(status);"
        "from isbdm_lint.cli.process import run; run()"
    )
    assert "ChildProcessError" in python(script, site).stderr


@pytest.fixture
def large(tmp_path, monkeypatch):
    """A site, its report without workers, and room for two."""
    site = Project(tmp_path).write(generate_site(20, 1))
    expected = site.run("--no-cache")
    monkeypatch.setattr(workers, "spare_cores", lambda: 2)
    monkeypatch.setattr(workers, "_PAGES_PER_WORKER", 5)
    return site, expected


def test_workers_that_are_started_late_give_the_same_report_and_are_reaped(large, monkeypatch):
    site, expected = large
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *a, **k: started.append(start(*a, **k)) or started[-1])
    monkeypatch.setattr(workers, "_FEW_PAGES", 1000)
    monkeypatch.setattr(BodyJob, "run", None)
    assert site.run("--no-cache") == expected
    assert [process.returncode is not None for process in started] == [True, True]


def test_the_caller_takes_a_share(large, monkeypatch):
    site, expected = large
    monkeypatch.setattr(workers, "_FEW_PAGES", 0)
    assert site.run("--no-cache") == expected


@pytest.mark.parametrize("program", ["missing", "git"])
def test_the_work_of_a_worker_that_cannot_start_or_dies_is_done_all_the_same(large, monkeypatch, program):
    site, expected = large
    monkeypatch.setattr(sys, "executable", program)
    assert site.run("--no-cache") == expected


@needs_an_early_worker
def test_no_child_outlives_a_run_that_is_killed():
    """The worker inherits the writing end of a pipe, which stays open for as long as the worker lives."""
    reader, writer = os.pipe()
    script = "from isbdm_lint.loading import workers; workers.start_early_worker(); print(flush=True); input()"
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", script], stdin=pipe, stdout=pipe, pass_fds=[writer]) as run:
        os.close(writer)
        run.stdout.readline()
        run.kill()
    with open(reader, "rb") as held:
        assert held.read() == b""


@pytest.fixture
def forking(tmp_path, monkeypatch):
    """A site whose rules run in two processes, as the command's do. The children are reaped afterwards."""
    monkeypatch.setattr("isbdm_lint.engine.engine._SMALL_SITE", 0)
    monkeypatch.setattr(workers, "_may_fork", True)
    yield Project(tmp_path).write(generate_site(20, 1)).commit()
    workers.reap_workers()


@needs_an_early_worker
def test_what_a_fork_has_checked_is_kept_and_goes_out_of_date_like_the_rest(forking, monkeypatch):
    def alone():
        with monkeypatch.context() as patch:
            patch.setattr(workers, "_may_fork", False)
            return forking.run("--no-cache")

    def whose_turn(site):
        words = sorted({page.title.split()[-1] for page in site.pages.values() if page.title})
        yield Finding((0, 0), repr(words), "", path="docusaurus.config.js")
        pids.append(os.getpid())

    pids = []
    monkeypatch.setitem(all_rules(), "whose-turn", Rule("whose-turn", "error", "site", whose_turn))
    first = forking.run()
    assert (forking.run(), pids) == (first, [])
    assert first == alone()
    path = min(forking.root.glob("docs/part0/*.mdx"))
    path.write_text(re.sub("(?m)^title: .*", "title: has another ending", path.read_text("utf-8")), "utf-8")
    assert first != forking.run() == alone()


@needs_an_early_worker
def test_the_checks_of_a_fork_that_dies_are_made_all_the_same(forking, monkeypatch):
    expected, parent, saved = forking.run("--no-cache"), os.getpid(), Checker.saved
    monkeypatch.setattr(Checker, "saved", lambda self: saved(self) if os.getpid() == parent else os._exit(1))
    assert forking.run() == expected


def test_a_ledger_takes_in_another_s_facts_under_its_own_numbers_unless_they_disagree():
    ours, theirs = Ledger(), Ledger()
    for ledger, subjects in ((ours, "ab"), (theirs, "acb")):
        for subject in subjects:
            ledger.note(subject, "question", "answer")
    read = theirs.bit(theirs.of_world, "a", "question", "") | theirs.bit(theirs.of_world, "c", "question", "")
    assert ours.adopt(theirs.saved())(packed_bits(read)) == 0b101
    theirs.note("d", "question", "yes")
    ours.note("d", "question", "no")
    assert ours.adopt(theirs.saved()) is None
