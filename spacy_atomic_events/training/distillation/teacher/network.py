"""A pretrained transformer under a character BiLSTM, with a head for every task."""

from collections.abc import Iterator, Sequence

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn.utils.rnn import pack_padded_sequence, pad_packed_sequence, pad_sequence
from transformers import AutoModel, AutoTokenizer

from ....labels import EDGES, N_ROLE_CLASSES, ROLES, TAGS

HEADS = {"role": N_ROLE_CLASSES, "tag": len(TAGS), "word_start": 2, "clause_start": 2, "negated": 2}
WIDTH = 256
FARTHEST = 8
FROZEN_LAYERS = 2


class Teacher(nn.Module):
    """Word pieces cross word boundaries, so each character gets its piece's state plus its own embedding."""

    def __init__(self, name: str, layers: int) -> None:
        super().__init__()
        self.tokenizer = AutoTokenizer.from_pretrained(name)
        self.transformer = AutoModel.from_pretrained(name, add_pooling_layer=False, attention_probs_dropout_prob=0.0)
        del self.transformer.encoder.layer[layers:]
        self.transformer.embeddings.requires_grad_(False)
        self.transformer.encoder.layer[:FROZEN_LAYERS].requires_grad_(False)
        hidden = self.transformer.config.hidden_size
        self.from_piece = nn.Linear(hidden, 2 * WIDTH)
        self.from_char = nn.Sequential(nn.LayerNorm(hidden), nn.Linear(hidden, 2 * WIDTH, bias=False))
        self.place_in_piece = nn.Embedding(4, 2 * WIDTH)
        self.char_lstm = nn.LSTM(2 * WIDTH, WIDTH, bidirectional=True, batch_first=True)
        self.heads = nn.Linear(2 * WIDTH, sum(HEADS.values()))
        self.from_ends = nn.Linear(4 * WIDTH, WIDTH)
        self.phrase_role = nn.Embedding(len(ROLES), WIDTH)
        self.phrase_lstm = nn.LSTM(WIDTH, WIDTH // 2, bidirectional=True, batch_first=True)
        self.as_predicate = nn.Linear(WIDTH, WIDTH)
        self.as_other = nn.Linear(WIDTH, WIDTH)
        self.distance = nn.Embedding(2 * FARTHEST + 1, WIDTH)
        self.edge = nn.Linear(WIDTH, len(EDGES))
        self.dropout = nn.Dropout(0.2)
        for embedding in (self.place_in_piece, self.phrase_role, self.distance):
            nn.init.normal_(embedding.weight, std=0.4)

    def read(self, texts: Sequence[str]) -> tuple[Tensor, dict[str, Tensor]]:
        """Each character's state, and its logits by head."""
        pieces = self.tokenizer(list(texts), padding=True, return_offsets_mapping=True, return_tensors="pt")
        states = self.transformer(pieces["input_ids"], pieces["attention_mask"]).last_hidden_state
        piece, place, char = np.zeros((3, len(texts), max(map(len, texts))), np.int64)
        for row, (text, offsets) in enumerate(zip(texts, pieces["offset_mapping"].tolist(), strict=True)):
            char[row, : len(text)] = self.tokenizer.convert_tokens_to_ids(list(text))
            for i, (start, end) in enumerate(offsets):
                if start < end:
                    piece[row, start:end] = i
                    place[row, start] |= 1
                    place[row, end - 1] |= 2
        x = self.from_piece(self.dropout(states))[torch.arange(len(texts))[:, None], torch.from_numpy(piece)]
        x = x + 0.5 * self.from_char(self.transformer.get_input_embeddings()(torch.from_numpy(char)))
        x = x + self.place_in_piece(torch.from_numpy(place))
        x = self.dropout(x + _run(self.char_lstm, x, [len(text) for text in texts]))
        return x, dict(zip(HEADS, self.heads(x).split(list(HEADS.values()), -1), strict=True))

    def link(self, states: Tensor, phrases: Sequence[np.ndarray]) -> Tensor:
        """Edge logits for each sentence, predicate's phrase and other phrase."""
        table = pad_sequence([torch.from_numpy(p if len(p) else np.array([[0, 1, 0]])) for p in phrases], True)
        rows = torch.arange(len(phrases))[:, None]
        ends = torch.cat([states[rows, table[..., 0]], states[rows, table[..., 1] - 1]], -1)
        x = self.from_ends(ends) + self.phrase_role(table[..., 2])
        x = self.dropout(x + _run(self.phrase_lstm, x, [max(1, len(p)) for p in phrases]))
        index = torch.arange(table.shape[1])
        distance = self.distance((index[None] - index[:, None]).clamp(-FARTHEST, FARTHEST) + FARTHEST)
        return self.edge(torch.relu(self.as_predicate(x)[:, :, None] + self.as_other(x)[:, None] + distance))


def _run(lstm: nn.LSTM, x: Tensor, lengths: list[int]) -> Tensor:
    packed = pack_padded_sequence(x, torch.tensor(lengths), batch_first=True, enforce_sorted=False)
    return pad_packed_sequence(lstm(packed)[0], batch_first=True)[0]


def batches_by_length(lengths: Sequence[float], budget: int) -> Iterator[list[int]]:
    """Indices of similar length, at most `budget` characters a batch with padding."""
    batch: list[int] = []
    for i in np.argsort(lengths).tolist():
        if batch and (len(batch) + 1) * lengths[i] > budget:
            yield batch
            batch = []
        batch.append(i)
    if batch:
        yield batch
