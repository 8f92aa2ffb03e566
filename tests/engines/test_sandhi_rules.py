"""Each rule of the sandhi paper's table 1. A word is written reading/tag."""

import pytest

from annotator.corpus.record import from_record
from annotator.engines.sandhi.clause import clauses
from annotator.engines.sandhi.paper_rules import RULES

EXAMPLES = {
    "1": ("bé/VC hue/Na", 0, "t"),
    "2": ("bé/VC hue/Na", 1, "#"),
    "3": ("âng/VH ê/DE hue/Na", 0, "#"),
    "4": ("âng/A suí/A hue/Na", 0, "#"),
    "5": ("hue/Na khui/VA", 0, "#"),
    "6": ("lâi/VA kap/Caa khì/VA", 0, "#"),
    "7": ("tsia̍h/VC liáu-āu/Ng khì/VA", 0, "#"),
    "8": ("kin-nî/Nd tshun-thinn/Nd", 1, "#"),
    "9": ("guá/Nh ê/DE hue/Na", 0, "t"),
    "10": ("i/Nh kóng/VE ：/PUNCT", 1, "t"),
    "11": ("tek-á/Na", 0, "&"),
    "12": ("beh/D lâi/VA", 0, "$"),
    "13": ("kiann--sí/VH", 1, "%"),
    "14": ("âng-âng-âng/VH", 0, "~"),
    "15": ("án-ni/D kóng/VE", 1, "#"),
    "16": ("tse/Nep hue/Na", 0, "#"),
    "17": ("lâi/VA lah/T", 0, "#"),
    "18": ("teh/D khùn/VA", 0, "$"),
    "19": ("kiânn/VA tshut-lâi/VA", 1, "%"),
    "20": ("khuànn/VC i/Nh", 1, "@"),
}


def test_the_table_has_the_twenty_rules_in_order():
    assert [rule.number for rule in RULES] == [str(number) for number in range(1, 21)]


@pytest.mark.parametrize("number", EXAMPLES)
def test_rule(project, number):
    text, unit, mark = EXAMPLES[number]
    words, tags = zip(*(word.split("/") for word in text.split()), strict=True)
    pair = from_record({"taiwanese": " ".join(words), "taiwanese_words": list(words), "pos": list(tags)})
    clause = clauses(project.suite().draft(pair))[0]
    clause.apply(RULES)
    assert (clause.rules[unit].number, clause.marks[unit]) == (number, mark)
