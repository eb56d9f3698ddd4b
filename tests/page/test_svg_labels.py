"""The picture that `to_svg` makes, as Chromium draws it."""

from spacy_atomic_events.views.svg import to_svg

from .records import hostile, news, tangled

# Labels that overlap, leave the picture or leave the shape behind them, as the browser has drawn them.
LABEL_FAULTS = """svg => {
  const faults = [];
  const labels = [...svg.querySelectorAll("text")].map(text => {
    const box = text.getBoundingClientRect();
    // A font's line box is much taller than its glyphs, which fit in one em.
    const middle = (box.top + box.bottom) / 2, half = text.getAttribute("font-size") / 2;
    return {text, left: box.left, right: box.right, top: middle - half, bottom: middle + half};
  });
  const within = (a, b) => a.left >= b.left - 1 && a.right <= b.right + 1 && a.top >= b.top && a.bottom <= b.bottom;
  labels.forEach((a, i) => {
    const name = a.text.textContent, shape = a.text.parentNode.querySelector("rect");
    if (!within(a, svg.getBoundingClientRect())) faults.push(`${name} is cut off`);
    if (shape && !within(a, shape.getBoundingClientRect())) faults.push(`${name} leaves its box`);
    for (const b of labels.slice(0, i)) {
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        faults.push(`${name} overlaps ${b.text.textContent}`);
    }
  });
  return labels.length ? faults : ["nothing is drawn"];
}"""


def test_no_label_overlaps_another_or_is_cut_off(chromium_page):
    pictures = [to_svg(record) for record in [*news(), tangled(), hostile()]]
    page = chromium_page('<!DOCTYPE html><meta charset="utf-8">' + "".join(pictures))
    assert page.each("svg", f"({LABEL_FAULTS})(e)") == [[]] * len(pictures)
