"""The HTML page's size and speed, or its picture for the docs. Needs playwright, and chromium on PATH.

python benchmarks/page.py FOLDER_OF_TXT_FILES
python benchmarks/page.py --picture docs/images/page.png
"""

import argparse
import datetime
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, sync_playwright

import spacy_atomic_events
from spacy_atomic_events.io import html

DOCUMENTS, ROUNDS = 10_000, 3
DATE = datetime.date(2025, 3, 12)
SHORTEST = 20  # characters, so that no heading or short reply makes the page look smaller than it is

# Each time ends when the frame that shows the result has been drawn.
AFTER_FRAME = "await new Promise(done => requestAnimationFrame(() => setTimeout(done)));"
WATCH_LOADING = f"""window.firstScreen = new Promise(loaded => addEventListener("DOMContentLoaded", async () => {{
  {AFTER_FRAME} loaded(performance.now());
}}));"""
TYPE = 'Object.assign(document.getElementById("search"), {{value: "{}"}}).dispatchEvent(new Event("input"))'
PRESS = "document.querySelector('{}').click()"
ACTIONS = {
    "Search for a word (公司)": TYPE.format("公司"),
    "Search for a word in most documents (的)": TYPE.format("的"),
    "Search by role (agent:公司)": TYPE.format("agent:公司"),
    "Switch on a filter (negated)": PRESS.format('[data-key="is negated"]'),
    "Choose a name": PRESS.format("#names .bar"),
    "Choose a row of the summary": PRESS.format("#sayings .bar"),
    "Choose a period": PRESS.format("#periods .bar"),
}

STORIES = {
    "远山科技再出手": "远山科技昨天以3.5亿元收购了星河软件。公司下个月将在成都设立研发中心。",
    "蓝海集团回应传闻": "蓝海集团周一否认收购白鹭传媒。",
    "创业者小传": "陈明于2024年6月加入远山科技。他在2024年11月会见了蓝海集团的代表。",
    "新品上市": "远山科技于2024年9月在上海发布了新产品。",
    "年度发布会": "星河软件2024年12月在北京发布了新产品。",
    "融资消息": "白鹭传媒今年1月向银行借了8000万元。",
    "工厂复工": "蓝海集团的工厂2月10日恢复生产。",
    "停产通知": "2024年12月，蓝海集团的工厂发生火灾。",
    "仓库事故": "成都一家仓库上个月发生火灾，没有造成人员伤亡。",
    "股权交易": "蓝海集团于2024年10月以2亿元收购了青禾物流60%的股权。",
    "人事变动": "2025年1月，陈明辞去了总经理职务。",
    "车间起火": "2024年10月，青禾物流的仓库发生火灾。",
    "再推新品": "远山科技上周在北京发布了新产品。",
    "新店开业": "青禾物流2024年8月在上海设立研发中心。",
}


def sentences_in(folder: Path) -> Iterator[str]:
    """The files take turns, so that every kind of text is there."""
    files = [re.findall(r"[^。！？\n]+[。！？]", path.read_text("utf-8")) for path in sorted(folder.glob("*.txt"))]
    files = [[sentence for sentence in sentences if len(sentence) >= SHORTEST] for sentences in files]
    for i in range(max(map(len, files), default=0)):
        yield from (sentences[i] for sentences in files if i < len(sentences))


def write_page(path: Path, texts: list[str], titles: list[str], slots: str | None = None) -> None:
    records = spacy_atomic_events.extract(texts, date=DATE, slots=slots)
    lines = (
        html.render({**record, "meta": {"title": title, "date": DATE.isoformat()}}, number)
        for number, (record, title) in enumerate(zip(records, titles, strict=True), 1)
    )
    path.write_bytes((html.HEADER + "".join(lines) + html.FOOTER).encode())


def measure(browser: Browser, path: Path, folder: Path) -> None:
    texts = list(islice(sentences_in(folder), DOCUMENTS))
    if len(texts) < DOCUMENTS:
        sys.exit(f"The .txt files in {folder} have {len(texts):,} sentences. Give a folder with {DOCUMENTS:,}.")
    write_page(path, texts, [text[:12] for text in texts])
    times: dict[str, list[float]] = {name: [] for name in ["First screen", *ACTIONS]}
    for _ in range(ROUNDS):
        page = browser.new_page(viewport={"width": 1280, "height": 800}, locale="en-US")
        page.add_init_script(WATCH_LOADING)
        page.goto(path.as_uri())
        times["First screen"].append(page.evaluate("firstScreen"))
        count = page.inner_text("#count").replace(" ·", " and")
        for name, action in ACTIONS.items():
            timed = f"const start = performance.now(); {action}; {AFTER_FRAME} return performance.now() - start;"
            times[name].append(page.evaluate(f"async () => {{ {timed} }}"))
            page.evaluate(f"async () => {{ {PRESS.format('.chosen')}; {AFTER_FRAME} }}")
        page.close()
    print(f"{count}, with {sum(map(len, texts)):,} characters, in Chromium {browser.version.split('.')[0]}.\n")
    print("| Measure | Result |\n| --- | ---: |")
    print(f"| Size of the page | {path.stat().st_size / 1e6:.1f} MB |")
    for name, values in times.items():
        print(f"| {name} | {median(values):,.0f} ms |")


def take_picture(browser: Browser, path: Path, picture: Path) -> None:
    write_page(path, list(STORIES.values()), list(STORIES), slots="acquisition")
    page = browser.new_page(viewport={"width": 1280, "height": 960}, locale="en-US")
    page.goto(path.as_uri())
    page.screenshot(path=picture)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    task = parser.add_mutually_exclusive_group(required=True)
    task.add_argument("folder", nargs="?", type=Path)
    task.add_argument("--picture", type=Path)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as driver:
        program = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = driver.chromium.launch(executable_path=program, args=["--disable-gpu"])
        if arguments.picture:
            take_picture(browser, Path(scratch, "page.html"), arguments.picture)
        else:
            measure(browser, Path(scratch, "page.html"), arguments.folder)


if __name__ == "__main__":
    main()
