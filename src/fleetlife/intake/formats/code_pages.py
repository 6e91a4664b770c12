"""Which code page a text that is not Unicode is in, as far as its words tell.

Two witnesses must agree: the words are spelled with the letters of one language of that page, and
their pairs of letters are likelier there than in any other page (by chardet's models). A few words
pass for Windows-1252 only if their accents stand where Western languages put them.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from fleetlife.intake.formats.western import is_unwestern

WESTERN = "cp1252"
_WEST = "áàâãçéêíóôõúüª áéíóúüñª àâæçéèêëîïôœùûü äöüßé àèéìòù åäöéü æøåé àçéèíïóòúü äöõüšž éëïóèöü"
_CENTRAL = "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ"
# For each page of Latin letters, those that each of its languages adds to a-z.
_ALPHABETS = {
    WESTERN: f"{_WEST} áðéíóúýþæöø",
    "cp1250": _CENTRAL,
    "cp1254": "çğıi̇öşüâîû",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
    "cp1258": "àáâăèéêíóôơùúưđ\u0300\u0301\u0303\u0309\u0323",
    "iso8859-2": _CENTRAL,
    "cp850": _WEST,
    "cp852": _CENTRAL,
}
_OTHER_SCRIPTS = ("cp1251", "cp1253", "cp1255", "cp1256", "cp874", "cp866", "koi8-r")
_EAST_ASIAN = ("gb18030", "cp950", "cp932", "euc_jis_2004", "cp949")
_SIGNS = "°ºµ²€£§®©™×½–—‘’“”„«»…·•´№\u00a0\u00ad"
_WORD = re.compile(rf"[^\x00-@\[-`{{-\x7f{_SIGNS}]+")
# What other code pages look like when they are read as Windows-1252.
_GARBLED = re.compile(
    r"[À-ÿ]{4}|[a-z][À-ÖØ-ÞŽŠŒŸ]|[A-Za-z][‚ƒ„†‡ˆ‰‹›˜¡¢£¤¥¦§¨¬¯±³¶¸¹¼¾¿][a-z]|[ƒ†‡ˆ˜¤¦¨¯¸]"
)
_LEAST_SPELLED = 0.85  # of the words; the rest may be foreign names
_PLENTY_LETTERS = 6  # beyond a-z, in distinct words
_FEW_WORDS, _PLENTY_WORDS = 5, 30
_LEAST_ODDS, _CLEAR_ODDS, _STRONG_ODDS = 1.25, 1.5, 2.5


@dataclass(frozen=True)
class Guess:
    code_page: str
    is_sure: bool
    rival: str | None = None  # spells the few words otherwise, and nearly as well


def guess_code_page(cells: tuple[bytes, ...]) -> Guess:
    """From distinct cells that are not ASCII."""
    sample = b"\n".join(cells)
    texts: dict[str, str] = {}
    for page in (*_ALPHABETS, *_OTHER_SCRIPTS, *_EAST_ASIAN):
        text = sample.decode(page, "replace")
        if not re.search("[\x80-\x9f\ufffd]", text) and text not in texts.values():
            texts[page] = text
    likelihoods = {page: _likelihood(text, page) for page, text in texts.items()}
    ranked = sorted(texts, key=likelihoods.__getitem__, reverse=True)
    spelled = [page for page in ranked if _is_spelled(texts[page], page)]
    guess = _likeliest(texts, likelihoods, spelled) or Guess(next(iter(ranked), "cp850"), False)
    if WESTERN not in texts:
        return guess
    if guess != Guess(WESTERN, True):
        words, odd = _differing_words(sample, guess.code_page)
        # Names from several Western countries fit no one alphabet, and may fit another page.
        if guess.code_page in _ALPHABETS and 10 * odd < words and (guess.is_sure or words >= 3):
            return Guess(WESTERN, words >= 3)
        return guess
    for page in spelled or ranked:
        words, odd = _differing_words(sample, page)
        if 0 < words <= min(3 * odd, _PLENTY_WORDS):
            return Guess(page, False)
    rivals = (
        page
        for page in spelled
        if 0 < _differing_words(sample, page)[0] <= _FEW_WORDS
        and _STRONG_ODDS * likelihoods[page] >= likelihoods[WESTERN]
    )
    return Guess(WESTERN, True, next(rivals, None))


def _likeliest(
    texts: Mapping[str, str], likelihoods: Mapping[str, float], spelled: list[str]
) -> Guess | None:
    """Windows-1252 has the benefit of any slight doubt."""
    may_be_western = WESTERN in texts and not _is_garbled(texts[WESTERN])
    if may_be_western and WESTERN in spelled:  # °C and Öl are each a Chinese character too
        spelled = [page for page in spelled if page in _ALPHABETS]
    if not spelled or (may_be_western and not _words(texts[WESTERN])):
        return Guess(WESTERN, True) if may_be_western else None
    best, *rivals = spelled
    words = _words(texts[best])
    is_plenty = _is_plenty("".join(words), best)
    if WESTERN in spelled:
        needed_lead = _LEAST_ODDS if is_plenty else _STRONG_ODDS
    else:
        needed_lead = 1.1 if best in _ALPHABETS else _STRONG_ODDS
        is_plenty |= best in _ALPHABETS and len(words) > 1
    if may_be_western and likelihoods[best] < needed_lead * likelihoods[WESTERN]:
        return Guess(WESTERN, True)
    is_ahead = all(likelihoods[best] >= _LEAST_ODDS * likelihoods[page] for page in rivals)
    if may_be_western and len(words) < _PLENTY_WORDS:  # they may be names from many countries
        is_ahead &= likelihoods[best] >= _CLEAR_ODDS * likelihoods[WESTERN]
    return Guess(best, is_ahead and is_plenty)


def _is_plenty(letters: str, page: str) -> bool:
    """A few bytes make a word in nearly every other script, and any at all in half-width kana."""
    count = len(re.sub("[\x00-\x7f\uff61-\uff9f]", "", letters))
    count += len(re.findall("[\uff61-\uff9f]", letters)) // 5
    return count >= _PLENTY_LETTERS * (2 if page in _OTHER_SCRIPTS else 1)


def _differing_words(sample: bytes, page: str) -> tuple[int, int]:
    """How many this page spells otherwise than Windows-1252, and how many cannot be Western."""
    readings = ((w.decode(WESTERN), w.decode(page, "replace")) for w in set(sample.split()))
    differing = [western for western, other in readings if western != other]
    return len(differing), sum(map(is_unwestern, differing))


def _likelihood(text: str, page: str) -> float:
    import chardet

    # Its models know little of capitals, in which many systems write everything.
    text = text.replace("I", "ı").replace("İ", "i") if page == "cp1254" else text
    sample = text.lower().encode(page, "ignore")
    name = "big5hkscs" if page == "cp950" else page
    results = chardet.detect_all(sample, True, include_encodings=[name], no_match_encoding=name)
    known = (result for result in results if result["encoding"] not in ("ascii", "utf-8"))
    return 1e-3 + max((result["confidence"] for result in known), default=0.0)


def _words(text: str) -> set[str]:
    """Those with a letter beyond a-z. Two of the signs in ±3 m³ are Polish letters elsewhere."""
    words = _WORD.findall(re.sub(r"\b[cdkm]?m³|(?<![^\W\d])[±¼¾](?![^\W\d])", " ", text))
    return {word for word in words if not word.isascii()}


def _is_garbled(text: str) -> bool:
    words = set(re.findall(r"[A-Za-z]{0,30}[^\x00-\x7f][A-Za-z\x80-\U0010ffff]{0,30}", text))
    # Turkish looks like Icelandic, but for the accented vowels of that.
    is_icelandic = re.search("(?i)[áéíóúæ]", text)
    if not is_icelandic and sum(bool(re.search("(?i)[ðþý]", word)) for word in words) > 1:
        return True
    return 4 * sum(bool(_GARBLED.search(word)) for word in words) > len(words)


def _is_spelled(text: str, page: str) -> bool:
    words = _words(text)
    # A capital inside a word is a sign of the wrong page.
    sound = [
        w.lower() for w in words if page in _EAST_ASIAN or w.isupper() or w[1:] == w[1:].lower()
    ]
    most = max(sum(bool(rule.fullmatch(word)) for word in sound) for rule in _spellings(page))
    return most >= _LEAST_SPELLED * len(words)


@cache
def _spellings(page: str) -> list[re.Pattern[str]]:
    if page in _ALPHABETS:
        return [re.compile(f"(?!.*[^a-z]{{5}})[a-z{more}]+") for more in _ALPHABETS[page].split()]
    if page in _OTHER_SCRIPTS:  # they do not mix with Latin letters in a word
        return [re.compile("[\u0370-\u0e7f]+")]
    # Of a Latin word, each accented letter would make a lone character between plain letters.
    wide, narrow = "\u2460-\u24ff\u3000-\ud7ff\uff01-\uff60", "\uff61-\uff9f"
    return [re.compile(f"(?=.*[^a-z]{{2}})[a-z{wide}]+|[{wide}{narrow}]+")]
