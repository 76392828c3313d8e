"""Remake the gallery, the lessons' figures, and the printed output that the pages show.

python figures/make.py [PAGE ...]
"""

import sys
from pathlib import Path

import gallery
import matplotlib
import pages
from tqdm import tqdm

HERE = Path(__file__).resolve().parent

if __name__ == "__main__":
    matplotlib.use("Agg")
    chosen = [Path(name).resolve() for name in sys.argv[1:]]
    if not chosen:
        gallery.draw_all(HERE / "gallery")
        gallery.draw_for_lessons(HERE / "lessons")
    for page in tqdm(chosen or pages.PAGES, unit=" pages", disable=None):
        page.write_text(pages.rerun(page, save_figures=True), encoding="utf-8")
