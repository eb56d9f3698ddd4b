"""What connectives say about a link between two predicates.

For encoders of format version 1, whose gold had too few links to learn each connective from. Connectives
fall into classes, and the weights hold a logistic model of what each class means at each distance.
"""

# Weakest first: of several before one predicate, the last class here counts.
CLASSES = (
    "",
    "而",
    "就 才 便 则 那么 那",
    "来 以 好",
    "以便 以免 以求 以期 旨在 为的是",
    "但 但是 可是 却 然而 不过 反而",
    "所以 因此 因而 从而 于是 结果 以致 以至于 故",
    "为了",
    "因为 由于 因 既然 鉴于",
    "虽然 虽 虽说 尽管 即使 即便 就算 哪怕",
    "如果 若 若是 倘若 假如 假若 要是 一旦 只要 只有 除非 万一",
)
