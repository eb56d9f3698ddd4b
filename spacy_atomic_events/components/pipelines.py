"""The bundled pipelines, and users' saved ones."""

from pathlib import Path
from typing import TYPE_CHECKING

from ..bundled import MODELS
from ..errors import AtomicEventsError

if TYPE_CHECKING:
    from spacy.language import Language


def load(model: str | Path = "default") -> "Language":
    """A pipeline from raw Chinese text to events: "default", "paper", or the folder of a saved pipeline."""
    import spacy

    if isinstance(model, str) and model in MODELS:
        nlp = spacy.blank("zh", config={"nlp": {"tokenizer": {"@tokenizers": "spacy_atomic_events.Segmenter.v1"}}})
        nlp.meta["name"] = f"atomic_events_{model}"
        nlp.add_pipe("event_clause_splitter", config={"weights": model})
        nlp.add_pipe("atomic_event_tagger", config={"weights": model})
        return nlp
    nlp = load_folder(model, "'default', 'paper'")
    if "atomic_event_tagger" not in nlp.pipe_factories.values():
        raise AtomicEventsError(
            f"The pipeline in {model} has no atomic_event_tagger. Add one with nlp.add_pipe, and save it again."
        )
    return nlp


def load_folder(folder: str | Path, others: str) -> "Language":
    """`others` lists the names that could have been given instead."""
    import spacy

    if not (Path(folder) / "config.cfg").is_file():
        raise AtomicEventsError(
            f"{str(folder)!r} is not a saved pipeline: it has no config.cfg. "
            f"Give {others} or a folder that nlp.to_disk or spacy train wrote (such as model-best)."
        )
    try:
        return spacy.load(Path(folder))
    except AtomicEventsError:
        raise
    except Exception as error:  # spaCy raises many kinds for a damaged folder
        raise AtomicEventsError(f"Cannot load the pipeline in {folder}: {error}\nCopy or save it again.") from error
