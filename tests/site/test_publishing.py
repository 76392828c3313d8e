"""The site builder removes and replaces only what an earlier build wrote."""

import json

import publishing
import pytest

LIST = ".swarmlab-files.json"


def fill(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(text.encode())
    return folder


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file() and path.name != LIST]
    return {path.relative_to(folder).as_posix(): path.read_bytes().decode() for path in files}


@pytest.fixture
def publish(tmp_path_factory, tmp_path):
    def publish(files):
        publishing.check_folder(tmp_path)
        publishing.publish(fill(tmp_path_factory.mktemp("site"), files), tmp_path)

    return publish


def test_a_checkout_for_github_pages_keeps_its_own_files(publish, tmp_path):
    own = {".git/HEAD": "main", ".nojekyll": "", "CNAME": "pso.example", "old/notes.txt": "mine"}
    fill(tmp_path, own)
    publish({"index.html": "1", "old/page.html": "1", "gone/deep/page.html": "1"})
    publish({"index.html": "2"})
    assert contents(tmp_path) == {**own, "index.html": "2"}
    assert not (tmp_path / "gone").exists()


@pytest.mark.parametrize("own", ["index.html", "lab", "index.html/notes.txt"])
def test_a_file_in_the_way_stops_the_build_before_anything_changes(publish, tmp_path, own):
    fill(tmp_path, {".nojekyll": "", own: "mine"})
    with pytest.raises(SystemExit, match="Nothing was changed"):
        publish({"a.html": "1", "index.html": "1", "lab/index.html": "1"})
    assert contents(tmp_path) == {".nojekyll": "", own: "mine"}


def test_an_edited_page_is_neither_replaced_nor_removed(publish, tmp_path):
    publish({"index.html": "1", "other.html": "1"})
    fill(tmp_path, {"other.html": "edited"})
    with pytest.raises(SystemExit, match=r"other\.html"):
        publish({"index.html": "2", "other.html": "2"})
    publish({"index.html": "2"})
    assert contents(tmp_path) == {".nojekyll": "", "index.html": "2", "other.html": "edited"}


def test_line_endings_changed_by_git_are_no_edit(publish, tmp_path):
    publish({"index.html": "a\nb\n"})
    fill(tmp_path, {"index.html": "a\r\nb\r\n"})
    publish({"index.html": "c"})
    assert contents(tmp_path)["index.html"] == "c"


def test_a_site_built_by_release_0_1_is_updated(publish, tmp_path):
    fill(tmp_path, {".nojekyll": "", "index.html": "0", "lab/python.zip": "0", "CNAME": "mine"})
    publish({"index.html": "1", "lab/python.zip": "1"})
    assert contents(tmp_path)["index.html"] == "1"
    assert contents(tmp_path)["CNAME"] == "mine"


def test_nothing_outside_the_folder_is_touched(publish, tmp_path, tmp_path_factory):
    elsewhere = fill(tmp_path_factory.mktemp("elsewhere"), {"page.html": "1"})
    publish({"index.html": "1"})
    listed = json.loads((tmp_path / LIST).read_text())
    names = [f"../{elsewhere.name}/page.html", str(elsewhere / "page.html"), "link/page.html"]
    (tmp_path / LIST).write_text(json.dumps(listed | dict.fromkeys(names, listed["index.html"])))
    (tmp_path / "link").symlink_to(elsewhere)
    with pytest.raises(SystemExit, match="link/new"):
        publish({"link/new.html": "2"})
    publish({"index.html": "2"})
    assert contents(elsewhere) == {"page.html": "1"}


def test_an_interrupted_build_can_be_repeated(publish, tmp_path, monkeypatch):
    publish({"a.html": "1", "b.html": "1"})
    copy = publishing._copy

    def copy_one_file(source, target):
        copy(source, target)
        raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(publishing, "_copy", copy_one_file)
        publish({"a.html": "2", "b.html": "2"})
    publish({"a.html": "3", "b.html": "3"})
    assert contents(tmp_path) == {".nojekyll": "", "a.html": "3", "b.html": "3"}
