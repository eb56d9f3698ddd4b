"""A frozen transformer that reads a character a position, with a low-rank adapter and a layer for every head."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.utils.rnn import pack_padded_sequence, pad_packed_sequence, pad_sequence
from transformers import AutoModel

from ...errors import AtomicEventsError
from ...stored.weights import State
from ..heads import Heads

RANK = 32
ADAPTED_SHARE = 0.75  # of the layers, from the top
WIDTH = 256
FARTHEST = 12


class Adapted(nn.Module):
    """A linear layer plus a product of two thin matrices, which alone are learnt."""

    def __init__(self, base: nn.Linear) -> None:
        super().__init__()
        self.base = base
        self.down = nn.Linear(base.in_features, RANK, bias=False)
        self.up = nn.Linear(RANK, base.out_features, bias=False)
        nn.init.zeros_(self.up.weight)

    def forward(self, x: Tensor) -> Tensor:
        return self.base(x) + self.up(self.down(x))

    def merged(self) -> nn.Linear:
        self.base.weight.data = self.base.weight.float() + self.up.weight.detach() @ self.down.weight.detach()
        return self.base.float()


class Teacher(nn.Module):
    """`ids` gives each character below U+10000 its row in the transformer's vocabulary. Its first three
    entries, which no text needs, are the rows that pad, open and close a sequence."""

    def __init__(self, name: str, layers: int, heads: Heads, ids: np.ndarray, attention: str = "sdpa") -> None:
        super().__init__()
        self.name, self.heads, self.ids = name, heads, ids
        self.transformer = _pretrained(name, attention)
        del self.transformer.encoder.layer[layers:]
        self.transformer.requires_grad_(False)
        stack, hidden = self.transformer.encoder.layer, self.transformer.config.hidden_size
        for layer in stack[len(stack) - max(1, round(ADAPTED_SHARE * len(stack))) :]:
            for path, part in list(layer.named_modules()):
                if isinstance(part, nn.Linear):
                    layer.set_submodule(path, Adapted(part))
        self.by_unit = nn.Linear(hidden, sum(len(head.labels) for head in heads.by_unit))
        self.from_ends = nn.Linear(2 * hidden, WIDTH)
        self.kind = nn.Embedding(len(heads.kinds), WIDTH)
        self.phrase_lstm = nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True, batch_first=True)
        self.as_predicate, self.as_other = nn.Linear(WIDTH, WIDTH), nn.Linear(WIDTH, WIDTH)
        self.place = nn.Embedding(3 * (2 * FARTHEST + 1), WIDTH)
        self.edge = nn.Linear(WIDTH, len(heads["edge"].labels))
        self.dropout = nn.Dropout(0.1)
        for embedding in (self.kind, self.place):
            nn.init.normal_(embedding.weight, std=0.3)

    @property
    def device(self) -> torch.device:
        return self.edge.weight.device

    def read(self, texts: Sequence[str]) -> Tensor:
        """[texts, characters, width]. Every text is read as ending in a mark, so a missing full stop costs nothing."""
        pad, opening, closing = self.ids[:3]
        ids = np.full((len(texts), max(map(len, texts)) + 3), pad, np.int64)
        mask = np.zeros(ids.shape, bool)
        for row, text in enumerate(texts):
            codes = np.frombuffer((text if text[-1] in "。.！!？?" else text + "。").encode("utf-32-le"), np.uint32)
            ids[row, : len(codes) + 2] = opening, *self.ids[codes.clip(3, 0xFFFF)], closing
            mask[row, : len(codes) + 2] = True
        longest = mask.sum(1).max()
        inputs = (torch.from_numpy(part[:, :longest]).to(self.device) for part in (ids, mask))
        return self.dropout(self.transformer(*inputs).last_hidden_state[:, 1:-1])

    def scores(self, states: Tensor) -> dict[str, Tensor]:
        heads = self.heads.by_unit
        parts = self.by_unit(states.float()).float().split([len(head.labels) for head in heads], -1)
        return {head.name: part for head, part in zip(heads, parts, strict=True)}

    def link(self, states: Tensor, phrases: Sequence[np.ndarray]) -> Tensor:
        """Edge logits by text, predicate's phrase and other phrase. A phrase is a row of start, end and kind."""
        tables = [torch.from_numpy(own if len(own) else np.array([[0, 1, 0]])).long() for own in phrases]
        starts, ends, kinds = pad_sequence(tables, True).to(self.device).unbind(-1)
        rows = torch.arange(len(phrases), device=self.device)[:, None]
        x = self.from_ends(torch.cat([states[rows, starts], states[rows, ends - 1]], -1).float()) + self.kind(kinds)
        with torch.autocast(self.device.type, enabled=False):
            packed = pack_padded_sequence(x.float(), [len(own) for own in tables], True, enforce_sorted=False)
            x = x + pad_packed_sequence(self.phrase_lstm(packed)[0], batch_first=True)[0]
        index = torch.arange(starts.shape[1], device=self.device)
        held = (starts[:, None] <= starts[:, :, None]) & (ends[:, :, None] <= ends[:, None])
        nesting = held + 2 * (held.transpose(1, 2) & ~held)
        place = (index[None] - index[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST + (2 * FARTHEST + 1) * nesting
        return self.edge(
            torch.relu(self.as_predicate(x)[:, :, None] + self.as_other(x)[:, None] + self.place(place))
        ).float()

    def learnt(self) -> dict[str, nn.Parameter]:
        return {name: value for name, value in self.named_parameters() if value.requires_grad}

    def to_state(self) -> State:
        return {
            "transformer": self.name,
            "layers": len(self.transformer.encoder.layer),
            "heads": self.heads.to_state(),
            "ids": self.ids,
            "weights": {name: value.detach().half().cpu().numpy() for name, value in self.learnt().items()},
        }

    @classmethod
    def from_state(cls, state: State, source: str | None = None) -> "Teacher":
        """Ready to predict, with the adapter merged. `source` is a folder to take the transformer from."""
        teacher = cls(source or state["transformer"], state["layers"], Heads.from_state(state["heads"]), state["ids"])
        shapes = {name: tuple(value.shape) for name, value in teacher.learnt().items()}
        if shapes != {name: value.shape for name, value in state["weights"].items()} or (
            state["ids"].max() >= teacher.transformer.config.vocab_size
        ):
            raise AtomicEventsError(f"The adapter does not fit {teacher.name}. Give a copy of {state['transformer']}.")
        teacher.load_state_dict({name: torch.tensor(value) for name, value in state["weights"].items()}, strict=False)
        for path, part in list(teacher.transformer.named_modules()):
            if isinstance(part, Adapted):
                teacher.transformer.set_submodule(path, part.merged())
        return teacher.eval().requires_grad_(False)


def _pretrained(name: str, attention: str) -> Any:
    from transformers.utils import logging

    verbosity, bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity_error()  # it would report the unused weights of BERT's own heads
    logging.disable_progress_bar()
    try:
        return AutoModel.from_pretrained(
            name,
            attn_implementation=attention,
            add_pooling_layer=False,
            attention_probs_dropout_prob=0.0,
            hidden_dropout_prob=0.0,
        )
    except Exception as error:  # the hub's client raises many kinds
        raise AtomicEventsError(
            f"Cannot get the transformer {name} ({str(error).strip().splitlines()[0]}). Connect to the network "
            "once, or copy its folder here and name it in the environment variable ATOMIC_EVENTS_BERT."
        ) from None
    finally:
        logging.set_verbosity(verbosity)
        if bars:
            logging.enable_progress_bar()


def has_bfloat16() -> bool:
    """Without the CPU's own instructions, bfloat16 is slower than float32."""
    return bool(getattr(torch.cpu, "_is_avx512_bf16_supported", bool)())


def batches_by_length(lengths: Sequence[float], budget: int) -> Iterator[list[int]]:
    """Indices of similar length, at most `budget` characters a batch with padding."""
    batch: list[int] = []
    for i in np.argsort(lengths, kind="stable").tolist():
        if batch and (len(batch) + 1) * lengths[i] > budget:
            yield batch
            batch = []
        batch.append(i)
    if batch:
        yield batch
