"""Rewrite the docs' printed blocks from what the benchmarks print now.

A block runs from `<!-- printed: SCRIPT ARGUMENTS -->` to `<!-- end -->`. SCRIPT is a file in benchmarks/, or
`-m MODULE`. In its arguments, CORPORA, DEV and RELEASE stand for the folders given here. Blocks that name corpus/ or
training/ need `spacy project run paper` first.
"""

import argparse
import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parent.parent
BLOCK = re.compile(r"(<!-- printed: (.+?) -->).*?<!-- end -->", re.DOTALL)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("corpora", type=Path)
    parser.add_argument("dev", type=Path, help="the folder of labelled development sentences")
    parser.add_argument("--release", type=Path, help="a built checkout of an earlier release, to compare speed with")
    parser.add_argument("--only", default="", help="a regular expression that a block's command must hold")
    given = parser.parse_args()
    folders = {name.upper(): getattr(given, name) for name in ("corpora", "dev", "release")}

    def refreshed(block: re.Match[str]) -> str:
        if not re.search(given.only, block[2]) or any(name in block[2] and not folders[name] for name in folders):
            return block[0]
        print(block[2], file=sys.stderr)
        first, *rest = shlex.split(block[2])
        rest = [re.sub("^(CORPORA|DEV|RELEASE)", lambda name: str(folders[name[0]].resolve()), own) for own in rest]
        command = [sys.executable, first if first == "-m" else f"benchmarks/{first}", *rest]
        done = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, encoding="utf-8", check=False)
        if done.returncode:
            failed.append(block[2])
            return block[0]
        return f"{block[1]}\n\n{done.stdout.strip()}\n\n<!-- end -->"

    failed: list[str] = []
    for page in sorted(ROOT.glob("docs/*.md")):
        if (after := BLOCK.sub(refreshed, before := page.read_text("utf-8"))) != before:
            page.write_text(after, "utf-8")
    if failed:
        sys.exit("These failed, and their blocks are unchanged: " + "; ".join(failed))


if __name__ == "__main__":
    main()
