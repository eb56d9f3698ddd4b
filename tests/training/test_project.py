import json
import os
import shlex
import shutil
import subprocess
import sys

import spacy
from spacy.training import Example
from weasel.util import load_project_config

from spacy_atomic_events.components.examples import add_gold, doc_from_words
from spacy_atomic_events.training.arguments import unquoted
from spacy_atomic_events.training.hmm_table import hmm_table
from spacy_atomic_events.training.semeval import splits


def python(*arguments, cwd, **environment):
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(command, cwd=cwd, env=os.environ | environment, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_each_workflow_makes_what_its_steps_depend_on(root):
    project = load_project_config(root)
    commands = {command["name"]: command for command in project["commands"]}
    assert all(command["deps"] and command["outputs"] for command in commands.values())
    for names in project["workflows"].values():
        made = set()
        for name in names:
            for dep in commands[name]["deps"]:
                assert dep in made or dep.startswith("assets") or (root / dep).exists(), f"{name} lacks {dep}"
            made.update(commands[name]["outputs"])


def test_on_windows_each_step_gets_the_arguments_that_it_gets_elsewhere(root, step, toy_corpora, tmp_path):
    """There, weasel splits a command with `posix=False`, which keeps quotes."""
    project = load_project_config(root, overrides={"vars.corpora": str(toy_corpora), "vars.annotations": "my own.txt"})
    scripts = {command["name"]: command["script"] for command in project["commands"]}
    for line in (line for script in scripts.values() for line in script):
        assert unquoted(shlex.split(line, posix=False)) == shlex.split(line)
    step(*shlex.split(scripts["convert"][0], posix=False)[3:-1], tmp_path / "corpus")
    assert (tmp_path / "corpus" / "train.spacy").exists()


def test_the_paper_workflow_ends_in_a_package_that_installs_and_loads(root, toy_corpora, tmp_path):
    shutil.copy(root / "project.yml", tmp_path)
    shutil.copytree(root / "configs", tmp_path / "configs")
    python("-m", "spacy", "project", "run", "paper", ".", "--vars.corpora", toy_corpora, cwd=tmp_path)
    assert json.loads((tmp_path / "metrics/paper.json").read_text("utf-8"))["gold_words"]["role"]["f"] > 95
    assert (tmp_path / "metrics/paper-table.md").read_text("utf-8").count("\n| + ") == 3

    [wheel] = tmp_path.glob("packages/*/dist/*.whl")
    python("-m", "pip", "install", "--no-deps", "--no-index", "--target", "site", wheel, cwd=tmp_path)
    code = (
        "import spacy; doc = spacy.load('zh_atomic_events_paper')('学生昨天在学校修理电脑。');"
        "print(*(span.label_ for span in doc.spans['atomic_roles']))"
    )
    path = os.pathsep.join(["site", os.environ.get("PYTHONPATH", "")])
    assert python("-c", code, cwd=tmp_path, PYTHONPATH=path).split() == ["A", "T", "L", "Pred", "P"]


def test_retrained_on_the_gold_each_of_the_papers_steps_gains(root, corpora):
    train, dev = splits(corpora)
    nlp = spacy.util.load_model_from_config(spacy.util.load_config(root / "configs/paper.cfg"), auto_fill=True)
    docs = [add_gold(doc_from_words(nlp.vocab, record), record) for record in train]
    nlp.initialize(lambda: (Example(doc, doc) for doc in docs))
    _, steps, _, correction, *_ = hmm_table(nlp, dev).split("\n\n")
    f = [float(row.split(" | ")[-2]) for row in steps.splitlines()[2:]]
    assert f == sorted(set(f)) and f[-1] >= 67
    without, corrected = map(float, correction.splitlines()[-1].split(" | ")[1:3])
    assert corrected >= max(without, 63)  # from raw text
