import random
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_atomic_events.labels import LINK_TYPES, MODALITIES
from spacy_atomic_events.text.plain import plain_text
from spacy_atomic_events.views.drawing.layout import lay_out
from spacy_atomic_events.views.drawing.sentences import split_sentences
from spacy_atomic_events.views.markup import visible
from spacy_atomic_events.views.svg import to_svg


def parse(record):
    return ElementTree.fromstring(to_svg(record).encode())


def labels(root, kind):
    groups = root.iterfind(f".//{{*}}g[@class='{kind}']")
    return [[text.text for text in group.iterfind(".//{*}text")] for group in groups]


def squeezed(text):
    return "".join(text.split())


def test_the_picture_has_every_part_of_the_graph(pivot):
    root = parse(pivot)
    assert labels(root, "predicate") == [["派"], ["检修"], ["耽误", "negated", "future"]]
    assert labels(root, "phrase") == [["厂长"], ["昨天"], ["王工"], ["锅炉"], ["生产"]]
    assert [name for (name,) in labels(root, "edge")] == [
        *("agent", "time", "patient"),
        *("agent", "patient"),
        *("inferred agent", "patient"),
    ]
    assert labels(root, "link") == [["content"]]
    assert len(root.findall(".//{*}path[@stroke-dasharray]")) == 1


def test_every_sentence_is_shown_whole(report, long):
    for record in (report, long):
        shown = "".join("".join(pieces) for pieces in labels(parse(record), "sentence"))
        assert squeezed(shown) == squeezed(record["text"])


def test_an_empty_record_is_a_valid_picture_with_a_version(record):
    assert parse(record("")).get("data-version") == "1"


def test_markup_and_control_characters_stay_text(hostile):
    root = parse(hostile)
    assert {element.tag.split("}")[1] for element in root.iter()} == {"svg", "g", "rect", "path", "text", "title"}
    assert "</script>]]>&amp;␀␛\ufffd=1+1" in "".join(labels(root, "sentence")[0])
    assert "".join(labels(root, "phrase")[0]).endswith("&␀␛\ufffd=1+1")


@settings(derandomize=True, deadline=None, database=None)
@given(st.text(st.characters(exclude_characters="{}", exclude_categories=()), min_size=1, max_size=60))
def test_any_phrase_is_drawn_whole(record, phrase):
    (lines,) = labels(parse(record(f"{{A {phrase}}}{{Pred 来}}", ["1 A0"])), "phrase")
    assert squeezed("".join(filter(None, lines))) == squeezed(visible(plain_text(phrase)))


def random_record(record, rng):
    n_events, n_phrases = rng.randint(1, 7), rng.randint(1, 8)
    roles = rng.sample(["Pred"] * n_events + rng.choices("APTL", k=n_phrases), n_events + n_phrases)
    phrases = [i for i, role in enumerate(roles) if role != "Pred"]
    events = [
        " ".join(
            [str(i), rng.choice(MODALITIES), rng.choice(["", "not"])]
            + [rng.choice("APTL") + str(j) + rng.choice(["", "?"]) for j in phrases if rng.random() < 0.3]
        )
        for i, role in enumerate(roles)
        if role == "Pred"
    ]
    pairs = [(i, j) for i in range(n_events) for j in range(n_events) if i != j and rng.random() < 0.25]
    marked = "".join(f"{{{role} {'字' * rng.choice([1, 2, 4, 30])}}}" for role in roles)
    return record(marked, events, [(rng.choice(LINK_TYPES), *pair) for pair in pairs])


def bounds(box):
    return box.x - box.width / 2, box.y - box.height / 2, box.x + box.width / 2, box.y + box.height / 2


def overlap(a, b):
    return a[0] < b[2] - 0.01 and b[0] < a[2] - 0.01 and a[1] < b[3] - 0.01 and b[1] < a[3] - 0.01


@pytest.mark.parametrize("seed", range(5))
def test_in_random_graphs_no_box_meets_another_box_or_line(record, seed):
    rng = random.Random(seed)
    for _ in range(30):
        (sentence,) = split_sentences(random_record(record, rng))
        layout = lay_out(sentence)
        lines = layout.arrows + [edge for row in layout.rows for edge in row.edges]
        boxes = [bounds(node.box) for node in layout.rows + layout.phrases] + [bounds(line.label) for line in lines]
        assert not any(overlap(a, b) for a, b in combinations(boxes, 2))
        for left, top, right, bottom in boxes:
            assert layout.left - 0.01 <= left < right <= layout.right + 0.01
            assert 0 <= top < bottom <= layout.height
        for line in lines:
            for (x0, y0), (x1, y1) in pairwise(line.route):
                segment = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
                assert not any(overlap(segment, box) for box in boxes if box != bounds(line.label))


def test_an_arrow_ends_on_its_target(tangled):
    layout = lay_out(*split_sentences(tangled))
    assert len(layout.arrows) == len(tangled["links"])
    for arrow in layout.arrows:
        for end, (x, y) in (("source", arrow.route[0]), ("target", arrow.route[-1])):
            left, top, right, bottom = bounds(layout.rows[arrow.link[end]].box)
            assert left < x < right and y in (top, bottom)


def test_parties_circumstances_embedded_events_dates_and_names_are_drawn(full):
    root = parse(full)
    assert labels(root, "embedded") == [["被捕"]]
    assert labels(root, "predicate")[2:] == [["收购", "did not happen"], ["大"], ["停业", "left open"]]
    assert {"party", "cause", "inherited time"} <= {name for (name,) in labels(root, "edge")}
    noted = [lines for lines in labels(root, "phrase") if len(lines) > 1]
    assert noted == [["昨天", "2025-01-07"], ["他", "= 王明"], ["三天", "P3D"]]


@pytest.mark.parametrize(
    ("time", "lines"),
    [
        ({"from": "2020-01-01", "to": None}, ["2020-01-01 – …"]),
        ({"from": "2020-01-01", "to": "2020-12-31"}, ["2020-01-01 – 2020-12-31"]),
        (
            {"from": "2020-01-01T09:00:00", "to": "2020-01-01T11:00:00"},
            ["2020-01-01 09:00:00 –", "2020-01-01 11:00:00"],
        ),
    ],
)
def test_ranges_of_time(record, time, lines):
    made = record("{T 那时}{Pred 下雨}", ["1 T0"])
    made["events"][0]["arguments"][0]["time"] = time
    assert labels(parse(made), "phrase") == [["那时", *lines]]
