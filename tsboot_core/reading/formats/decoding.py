"""From bytes in any encoding to UTF-8 with plain line ends."""

import codecs
import re
import unicodedata
from contextlib import suppress

from tsboot_core.errors import InputError
from tsboot_core.reading.parsing import parse_number

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes([*range(9), *range(14, 26), *range(28, 32)])
_INVISIBLE = ("\ufeff", "\u200b", "\u200e", "\u200f")
_SAMPLE = 1 << 16
# The characters that are common in each code page's languages, and in the headings of tables above all.
_COMMON = {
    "cp1252": "äöüßéèêàçñáíóúãâôåæøîïûùìò",
    "cp1254": "çğıöşüİ",
    "cp1250": "ąćęłńóśźżčďěňřšťůžáéíúýőűöüăşţ",
    "mac_roman": "äöüßéèêàçñáíóúãâôåæøîïûùìò",
    "cp850": "äöüßéèêàçñáíóúãâôåæø",
    "cp1251": "оеаинтсрвлкмдпуяыьгзбчі",
    "koi8_r": "оеаинтсрвлкмдпуяыьгзбч",
    "cp866": "оеаинтсрвлкмдпуяыьгзбч",
    "cp1253": "αοετινηρσςπκμλυάέίόήθ",
    "cp1255": "יוהלארמבתנשעםדקחכפטס",
    "cp1256": "اليمونرتبةعدسفهكقحج",
    "gb18030": (
        "的一是在不了有和人中大为上个国以要时来用生到作地于出分对成会可主发年动同工能下过子产种面而方后多定行学法所民得经"
        "三之进等部度家电力水化高自二理起小物现实加量都两体制机当使点从业本去性应开合因其然前外天日四社事平形相全表间样"
        "与关各重新线内数正心反明原利比质气第向道变条结解问建月公无系情最代已通提直程展五料象员位入常文总次品式活设及管"
        "特件长求基资边流路级少图山统接较将组见计别期根运农指区强放西被干必先回取据处南色光门保治北百规热海口东导器压金"
        "增济油术极交受联六共权收证改清美采转更单风速花安场车例务万每目至达积示声报完八华名确科信节米整空元况今集温传土"
        "群广石记需段研界林观越影算低持音众布复容商非验连深近周委素技备半办省列响约支感劳团市值号销售额价格盘跌涨雨降湿"
        "序编称均站测浓含径户票股率款货币库存订访客浏览击季秒份亿净润费耗负荷功频振幅照辐射蒸露雪云污染颗粒氧碳摄氏病确诊"
    ),
    "cp932": (
        "年月日時刻間分秒平均最高低気温湿度降水量風速向圧売上数値価格始終安出来額合計人口地点名番号観測所電力需要実績使用"
        "金利為替円率件者感染新規前比指株式銘柄商品店舗客単位流雨積雪照深回目付曜期週国全東京都府県市区町村男女総支収入費"
    ),
    "cp949": (
        "가간감강개거건격결경계고공과관교구국금기날내년농누능다단당대도동등락래량력로료류률리매명모목무문물미박반발방배번"
        "변별보부분비사산상생서석선성세소속수순스습시신실심압액약양업역연염영예오온요용우원월위유율은이익인일입자장재저적"
        "전점정제조종주준중증지진짜차초총최출측치코킬탄터토통트판평표풍하학한합항해행현호화확환회효"
    ),
    "cp950": (
        "日期時間年月分秒平均最高低氣溫濕度降雨水量風速向壓數值價格開收盤成交金額合計人口地點名稱編號觀測站電力使用利率匯"
        "銷售股票指漲跌單位流總支出入費濃證券代筆資料產品客戶營業的一中大國台灣縣市區男女"
    ),
}
_OTHERS = ["cp874", "euc_jp", "gb18030", "cp932", "cp949", "cp950"]  # for rarer words, by the library
_HEAD_START = {"cp1252": 0.1, "koi8_r": -0.2, "cp866": -0.1, "cp850": -0.1, "cp1255": -0.1, "cp1256": -0.1}
_SIGNS = "°€£µ²³±§©®–—‘’“”„«»…×·‰¥¼½\u00a0№℃％（）：，、／－～・"


def to_utf8(data: bytes, encoding: str | None) -> tuple[bytes, str, list[str]]:
    """The text as UTF-8, the encoding it had, and a note if that was a guess."""
    notes = []
    if encoding is None and (encoding := _evident_encoding(data)) is None:
        data = data.removeprefix(codecs.BOM_UTF8)
        encoding = guess_code_page(data)
        notes.append(
            f"The file is not UTF-8 and was read as {encoding}. If words look wrong, set the encoding."
        )
    if encoding != "ascii" or not data.isascii():
        data = _recode(data, encoding)
    data = data.rstrip(b"\x00\x1a")
    head = data[:_SAMPLE]
    if len(head) - len(head.translate(None, _CONTROLS)) > len(head) / 100:
        raise InputError("The file is not text, a workbook or Parquet. Export the data as CSV or .xlsx.")
    if b"\r" in data:
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data, "utf-8" if encoding == "ascii" else encoding, notes


def _recode(data: bytes, encoding: str) -> bytes:
    try:
        text = data.decode(encoding)
        for mark in _INVISIBLE:
            text = text.replace(mark, "")
        return text.encode()
    except UnicodeDecodeError as error:
        if error.end >= len(data):
            raise InputError("The file is truncated: it ends inside a character. Save it again.") from error
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line:,} is not valid {encoding}. Set another encoding.") from error
    except (LookupError, ValueError) as error:
        raise InputError(f"{encoding!r} is not a text encoding. Give one such as utf-8 or cp1252.") from error


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    if data.isascii():
        return "ascii"
    try:
        data.decode()
    except UnicodeDecodeError:
        return None
    return "utf-8"


def guess_code_page(data: bytes) -> str:
    """A table has too few words for a detector made for prose, so each likely code page is tried."""
    lines = [line for line in data[: 64 * _SAMPLE].splitlines() if not line.isascii()]
    evidence = b"\n".join(line[:2000] for line in lines[:200])[:_SAMPLE]
    scores = {name: _plausibility(evidence.decode(name, "replace"), name) for name in _COMMON}
    ranked = sorted(scores, key=lambda name: -scores[name] - _HEAD_START.get(name, 0))
    if scores[ranked[0]] < 0.6 and re.search(rb"[\x80-\xff]{4}", evidence):
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"[\x80-\xff][\x40-\xff]*", evidence))
        ranked[:0] = [match.encoding for match in from_bytes(words, cp_isolation=_OTHERS)][:1]
    for name in ranked[:4]:
        with suppress(UnicodeDecodeError):
            data.decode(name)
            return name
    return "latin-1"


def _plausibility(text: str, name: str) -> float:
    """The mean credit of the characters beyond ASCII, from −1 to a little over 1."""
    credits = []
    for word in dict.fromkeys(re.findall(r"[^\t\n\r ,;|\"]+", text)):
        if word.isascii():
            continue
        number = parse_number(word)
        is_number = number is not None and not any(map(str.isalpha, number.unit.strip("°µCFmg")))
        padded = f" {word} "
        credits += [
            1.5 if is_number else _credit(padded[at - 1], padded[at], padded[at + 1], _COMMON[name])
            for at in range(1, len(padded) - 1)
            if not padded[at].isascii()
        ]
    return sum(credits) / max(len(credits), 1)


def _credit(before: str, letter: str, after: str, common: str) -> float:
    if letter in _SIGNS:
        return 0.9 if not (before.isalpha() and after.isalpha()) or letter in "’–（）／・µ" else -0.5
    script = _script(letter)
    neighbours = [other for other in (before, after) if other.isalpha()]
    if not letter.isalpha() or (before.islower() and letter.isupper()) or script == "HALFWIDTH":
        return -1
    if script in ("HIRAGANA", "KATAKANA", "KATAKANA-HIRAGANA"):
        return 1 if "円" in common else 0
    if script == "LATIN":  # accents come singly, among plain letters
        fits = any(other.isascii() for other in neighbours) and not after.isdigit()
    elif script in ("CJK", "HANGUL"):
        fits = not (neighbours and all(other.isascii() for other in neighbours))
    else:
        fits = bool(neighbours) and not any(other.isascii() for other in neighbours)
    if not fits:
        return -0.5 if script != "LATIN" or not neighbours else 0
    credit = 1.0 if letter.lower() in common or letter in common else 0.2
    bonus = 0.05 * (script in ("CJK", "HANGUL"))
    return credit * (0.8 if letter.isupper() and before.isalpha() else 1) + bonus


def _script(letter: str) -> str:
    return unicodedata.name(letter, "NONE").split()[0]
