"""The Sinica Treebank sample: Mandarin words with their tags."""

import re
import zipfile
from pathlib import Path

from annotator.lexicon.records import Material

_LEAF = re.compile(r":([A-Za-z][\w]*)(?:\[[^\]]*\])?:([^:|()\[\]]+)(?=[|)])")
_ENDING = re.compile(r"\)#([^(#]*)\(")
# The treebank's tags refine CKIP's simplified set; the first prefix that matches wins.
_SIMPLIFIED = [
    pair.split(":")
    for pair in (
        "V_11:SHI V_12:SHI V_2:V_2 VA2:VAC VC1:VCL VH16:VHC VH22:VHC Caa:Caa Cab:Cab Cbab:Cba Cb:Cbb DE:DE DM:DM "
        "Daa:Da Dab:Da Dfa:Dfa Dfb:Dfb Di:Di Dk:Dk D:D Ncd:Ncd Nep:Nep Neqa:Neqa Neqb:Neqb Nes:Nes Neu:Neu Nv:Nv "
        "P:P T:T I:I A:A"
    ).split()
]


def _simplified(tag: str) -> str:
    return next((simple for prefix, simple in _SIMPLIFIED if tag.startswith(prefix)), tag[:2])


def read(folder: Path, material: Material) -> None:
    with zipfile.ZipFile(folder / "packages/corpora/sinica_treebank.zip") as archive:
        lines = archive.read("sinica_treebank/parsed").decode("utf-8").splitlines()
    for line in lines:
        words = [(word, _simplified(tag)) for tag, word in _LEAF.findall(line)]
        if words:
            ending = _ENDING.search(line)
            if ending and ending[1].strip():
                words.append((ending[1].strip(), "PUNCT"))
            material.mandarin_tagged.append(words)
