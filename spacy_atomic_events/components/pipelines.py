"""The bundled pipelines, and users' saved ones."""

from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..analysis import Stages
from ..bundled import MODELS, SLOTS
from ..errors import AtomicEventsError
from ..text.dictionary import Dictionary

if TYPE_CHECKING:
    from spacy.language import Language

SPLITTER, TAGGER, EXTRACTOR = "event_clause_splitter", "atomic_event_tagger", "event_role_extractor"


def load(model: str | Path = "default", dictionary: Dictionary | None = None) -> "Language":
    import spacy

    if isinstance(model, str) and model in MODELS:
        tokenizer = {"@tokenizers": "spacy_atomic_events.Segmenter.v1"}
        if model == "accurate":
            tokenizer["weights"] = model
        nlp = spacy.blank("zh", config={"nlp": {"tokenizer": tokenizer}})
        nlp.meta["name"] = f"atomic_events_{model}"
        nlp.add_pipe(SPLITTER, config={"weights": model})
        nlp.add_pipe(TAGGER, config={"weights": model})
    elif TAGGER not in _running(nlp := load_folder(model, "'default', 'accurate', 'paper'")):
        fix = "Enable it with nlp.enable_pipe" if TAGGER in nlp.pipe_factories.values() else "Add one with nlp.add_pipe"
        raise AtomicEventsError(f"The pipeline in {model} has no {TAGGER} that runs. {fix}, and save it again.")
    _declare_tags(nlp)
    return _with_dictionary(nlp, dictionary)


def _declare_tags(nlp: "Language") -> None:
    """`analyze_pipes` looks only at components, and would miss the tags that our tokenizer sets."""
    from .segmenter import Segmenter

    if isinstance(nlp.tokenizer, Segmenter):
        for name in nlp.component_names:
            meta = nlp.get_pipe_meta(name)
            nlp._pipe_meta[name] = replace(meta, requires=[own for own in meta.requires if own != "token.tag"])


def load_slots(folder: str | Path, dictionary: Dictionary | None) -> "Language":
    """The folder's pipeline up to its last extractor, with the components that were frozen in training."""
    nlp = load_folder(folder, repr(SLOTS))
    extractors = [name for name in nlp.component_names if nlp.get_pipe_meta(name).factory == EXTRACTOR]
    if not extractors:
        raise AtomicEventsError(
            f"The pipeline in {folder} has no {EXTRACTOR}. Train one as docs/typed-roles.md describes."
        )
    for name in nlp.component_names:
        if nlp.get_pipe_meta(name).factory in (SPLITTER, TAGGER) or name == extractors[-1]:
            nlp.enable_pipe(name)
    return _with_dictionary(nlp, dictionary)


def _running(nlp: "Language") -> list[str]:
    return [nlp.get_pipe_meta(name).factory for name in nlp.pipe_names]


def _with_dictionary(nlp: "Language", dictionary: Dictionary | None) -> "Language":
    from .base import Stored

    for part in (nlp.tokenizer, *(pipe for _, pipe in nlp.components)):
        if dictionary is not None and isinstance(part, Stored):
            part.dictionary = dictionary
    return nlp


def stages_of(nlp: "Language") -> tuple[Stages, Dictionary | None] | None:
    """What `analyse` needs to give the pipeline's results without it. None if it holds others' components."""
    from .segmenter import Segmenter

    factories = _running(nlp)
    if not isinstance(nlp.tokenizer, Segmenter) or factories != [
        name for name in (SPLITTER, TAGGER, EXTRACTOR) if name in factories or name == TAGGER
    ]:
        return None
    pipes: dict[str, Any] = {factory: pipe for factory, (_, pipe) in zip(factories, nlp.pipeline, strict=True)}
    reader, encoder = nlp.tokenizer.text_model
    stages = Stages(pipes[TAGGER].events, encoder)
    readers = [stages.events.reader]
    if SPLITTER in pipes:
        own_reader, svm, own_encoder = pipes[SPLITTER].parts
        stages.splitter = svm, own_encoder
        readers.append(own_reader)
    if EXTRACTOR in pipes:
        stages.slots = pipes[EXTRACTOR].slot_model
        readers.append(stages.slots.tokens.reader)
    dictionary = nlp.tokenizer.dictionary
    alike = all(map(reader.reads_like, readers)) and all(pipe.dictionary is dictionary for pipe in pipes.values())
    return (stages, dictionary) if alike else None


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
