"""Between Chinese Treebank tags and universal parts of speech."""

_TAGS_OF = {
    "NOUN": "NN NT M",
    "PROPN": "NR",
    "PRON": "PN",
    "VERB": "VV VA VC VE",
    "ADV": "AD",
    "ADJ": "JJ",
    "NUM": "CD OD",
    "DET": "DT",
    "ADP": "P LC BA SB LB",
    "CCONJ": "CC",
    "SCONJ": "CS",
    "PART": "DEG DEC DER DEV AS SP MSP ETC",
    "INTJ": "IJ ON",
    "PUNCT": "PU",
    "SPACE": "_SP",
}
POS_OF_TAG = {tag: pos for pos, tags in _TAGS_OF.items() for tag in tags.split()}
TAG_OF_POS = {pos: tags.split()[0] for pos, tags in _TAGS_OF.items()} | {"AUX": "AD", "SYM": "PU", "X": "NN"}
