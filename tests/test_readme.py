"""The READMEs' Python and shell blocks run, in order, in a folder that has the files which they name."""

import csv
import os
import re
import shutil
import subprocess
import sysconfig
from pathlib import Path

import openpyxl
import pytest

PAGES = sorted(Path(__file__).parent.parent.glob("README*.md"))
BLOCK = re.compile(r"^```(python|sh)\n(.*?)^```", re.DOTALL | re.MULTILINE)
SETTING_UP = re.compile(r"pip install|-m venv|git clone|^cd |/activate|spacy download|pytest|\.ci/run")
NEWS = ["蓝海集团昨天以3亿元收购了星河科技。", "2023年，蓝海集团在上海发布了新产品。", "远方科技否认裁员。"]
REVIEWS = ["蛋糕太甜了。", "服务很好，就是上菜太慢。", "蛋糕太甜，咖啡不错。", "我没找到停车位。"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    book = openpyxl.Workbook()
    for row in (["日期", "正文"], *(["2024-12-18", text] for text in NEWS)):
        book.active.append(row)
    book.save("news.xlsx")
    with Path("reviews.csv").open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(
            [["店铺", "内容"], *([shop, text] for shop in ("东街店", "西街店") for text in REVIEWS)]
        )
    pairs = [(who, what) for who in ("工人", "经理", "师傅", "学生") for what in ("机器", "电脑", "汽车")]
    Path("labels.txt").write_text("".join(f"@ {a}修好了{b}。\n修好|A={a}|P={b}\n" for a, b in pairs), "utf-8")
    return tmp_path


def commands(block):
    """Less the steps that install or test, and with the running environment in place of a new one."""
    for line in block.replace("\\\n", " ").splitlines():
        steps = [
            step.strip().replace(".venv/bin/", "") for step in line.split("&&") if not SETTING_UP.search(step.strip())
        ]
        if steps and steps[0] and not steps[0].startswith("#"):
            yield " && ".join(steps)


@pytest.mark.skipif(not shutil.which("bash"), reason="needs bash")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_code_blocks_run(page, folder):
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    names, ran = {}, 0
    for language, block in BLOCK.findall(page.read_text("utf-8")):
        if language == "python":
            if "zh_core_web_sm" in block:
                pytest.importorskip("zh_core_web_sm", reason="the rest of the page needs spaCy's zh_core_web_sm")
            exec(compile(block, page.name, "exec"), names)
        for command in commands(block) if language == "sh" else ():
            shell = ["bash", "-o", "pipefail", "-c", command]
            done = subprocess.run(
                shell, env=os.environ | {"PATH": path}, input="", capture_output=True, encoding="utf-8"
            )
            assert done.returncode == 0, f"{command}\n{done.stderr}"
            ran += 1
    assert ran
