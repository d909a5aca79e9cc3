"""What the manual shows runs as it stands, and its links lead somewhere."""

import re
import shutil
import tomllib

import pytest
from study import ROOT, code_blocks, manual_pages

PIPELINES = sorted((ROOT / "pipelines").glob("*.toml"))


@pytest.mark.parametrize("pipeline", PIPELINES, ids=lambda path: path.stem)
def test_each_shipped_pipeline_runs_and_writes_a_report(study, pipeline):
    options = ["--set", f"data={study.write_viruses()}"] if pipeline.stem == "viruses" else []
    study.muxflow("run", pipeline, "--out", study.out, *options)
    assert "<svg" in (study.out / "report.html").read_text()


@pytest.mark.parametrize(
    ("page", "text"), code_blocks("toml"), ids=lambda v: getattr(v, "stem", "")
)
def test_each_pipeline_in_the_manual_runs_or_is_part_of_a_shipped_one(study, page, text):
    shown = tomllib.loads(text)
    if "load" in shown:
        shutil.copytree(ROOT / "pipelines" / "data", study.folder / "data")
        assert "warning" not in study.run(text).stderr
        assert study.results()
    else:
        assert any(
            all(steps.items() <= whole.get(kind, {}).items() for kind, steps in shown.items())
            for whole in (tomllib.loads(path.read_text()) for path in PIPELINES)
        ), page


@pytest.mark.parametrize("page", manual_pages(), ids=lambda path: path.stem)
def test_each_link_leads_to_a_file_and_a_heading(page):
    for name, heading in re.findall(r"\]\((?!http)([^)# ]*)#?([^) ]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        if heading:
            titles = re.findall(r"^#+ (.*)", target.read_text().lower(), re.M)
            assert heading in (re.sub(r"[^\w-]", "", title.replace(" ", "-")) for title in titles)


def test_the_figure_in_the_readme_is_current(study):
    study.muxflow("run", ROOT / "pipelines" / "aucs.toml", "--out", study.out)
    made = (study.out / "ranking.svg").read_text()
    assert (ROOT / "docs" / "ranking.svg").read_text() == made, "it is stale; run ./dev docs"
