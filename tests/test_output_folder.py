"""A file that swarmlab did not write is never overwritten, unless the user named it."""

import os
import shutil
import threading

import pytest
from helpers import ROOT, bowl, record

import swarmlab as s
from swarmlab.written_files import OutputFolder


def write(folder, text):
    return OutputFolder(folder).write("table.txt", lambda path: path.write_text(text))


@pytest.mark.filterwarnings("error")
def test_our_own_file_is_replaced(tmp_path):
    write(tmp_path, "old")
    assert write(tmp_path, "new") == tmp_path / "table.txt"
    assert (tmp_path / "table.txt").read_text() == "new"


@pytest.mark.parametrize("was_ours", [False, True])
def test_a_file_that_the_user_wrote_or_edited_is_kept(tmp_path, was_ours):
    if was_ours:
        write(tmp_path, "old")
    (tmp_path / "table.txt").write_text("mine")
    for text in ("new", "newer"):
        with pytest.warns(UserWarning, match="was kept.*table-2.txt"):
            assert write(tmp_path, text).read_text() == text
    assert (tmp_path / "table.txt").read_text() == "mine"
    assert len(list(tmp_path.glob("table*"))) == 2


def test_a_link_is_not_followed_and_a_failure_changes_nothing(tmp_path):
    def fail(path):
        path.write_text("half")
        raise KeyboardInterrupt

    (tmp_path / "thesis.txt").write_text("mine")
    (tmp_path / "table.txt").symlink_to("thesis.txt")
    with pytest.warns(UserWarning, match="was kept"):
        written = write(tmp_path, "new")
    with pytest.raises(KeyboardInterrupt):
        OutputFolder(tmp_path).write(written.name, fail)
    assert (written.read_text(), (tmp_path / "thesis.txt").read_text()) == ("new", "mine")
    assert len(list(tmp_path.iterdir())) == 4


def test_a_comparison_is_saved_in_the_home_folder_over_that_of_an_old_release(
    tmp_path, monkeypatch
):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setattr(
        "swarmlab.study.saving.write_figures", lambda *_: []
    )  # They are tested apart.
    (tmp_path / "results").mkdir()
    shutil.copy(ROOT / "tests/data/release-5b3a302/comparison.json", tmp_path / "results")
    (tmp_path / "results/table.tex").write_text("perhaps edited")
    with pytest.warns(UserWarning, match="moved to .*earlier-output"):
        s.compare({"new": "textbook"}, bowl(), runs=2, evaluations=5).save("~/results")
    assert s.Comparison.load("~/results").labels == ["new"]
    assert (tmp_path / "results/earlier-output/table.tex").read_text() == "perhaps edited"


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    received = []
    reader = threading.Thread(target=lambda: received.append((tmp_path / "pipe").read_text()))
    reader.start()
    record(iterations=1).to_csv(tmp_path / "pipe")
    reader.join()
    assert received[0].startswith("iteration") and (tmp_path / "pipe").is_fifo()


def test_text_after_the_last_line_of_a_journal_is_not_removed(tmp_path):
    journal = tmp_path / "run.jsonl"
    s.minimize(sum, [(0, 1)], evaluations=5, journal=journal)
    journal.write_text(journal.read_text() + "my note")
    with pytest.raises(ValueError, match=r"Line 7 .* damaged"):
        s.minimize(sum, [(0, 1)], evaluations=9, journal=journal)
    assert journal.read_text().endswith("my note")
