"""Code pages, guessed from the few words that a table has."""

import pytest

from tsboot_core import InputError
from tsboot_core.reading import read_file, read_series

VALUES = [3.25, -1.5, 4.75, -1.0, 5.5, -9.25, 2.0, 6.5]
HEADERS = {
    "cp1251": "Дата;Цена|Год;Сток|Дата;Температура|дата;курс|Время;Значение"
    "|ДАТА;ОБЪЕМ|Рік;Ціна|t;Вес|Месяц;Осадки, мм",
    "koi8_r": "Дата;Температура|Год;Расход",
    "cp866": "Дата;Температура|Год;Расход",
    "gb18030": "日期;温度|时间;数值|年份;销量|日期;收盘价|t;流量|日期;PM2.5浓度"
    "|月份;降水量(毫米)|年;人口|日期;黄河水位",
    "cp950": "日期;收盤價|時間;溫度|年;雨量",
    "cp932": "日付;売上|年月日;平均気温(℃)|時刻;データ|年;人口",
    "cp949": "날짜;기온|일자;종가|연도;매출액|시간;값|일시;강수량(mm)",
    "cp1253": "Έτος;Τιμή|Ημερομηνία;Θερμοκρασία",
    "cp1250": "Rok;Przepływ|Rok;Wartość|Dátum;Hőmérséklet|Čas;Množství",
    "cp1254": "Yıl;Sıcaklık|Tarih;Yağış",
    "cp1252": "Jahr;Größe|Année;Débit|Año;Precipitación|År;Nedbør|t;T (°C)|t;µg/m³|t;Preis €"
    "|Data;Produção|t;£|t;m²",
    "mac_roman": "Jahr;Größe|Année;Débit|Año;Precipitación",
    "cp850": "Jahr;Größe",
    "cp1255": "תאריך;טמפרטורה ממוצעת",
    "cp1256": "التاريخ;درجة الحرارة",
}


def file(header, minus="-"):
    rows = [f"{2001 + row};{value}".replace("-", minus) for row, value in enumerate(VALUES)]
    return "\n".join([header, *rows, ""])


@pytest.mark.parametrize("encoding", HEADERS)
def test_a_short_header_is_enough(encoding):
    headers = HEADERS[encoding].split("|")
    read = [read_file(file(header).encode(encoding)) for header in headers]
    assert [";".join(reading.columns) for reading in read] == headers
    assert all(reading.series.values.tolist() == VALUES for reading in read)
    assert all(reading.used.encoding in reading.series.notes[0] for reading in read)


@pytest.mark.parametrize(
    ("encoding", "minus", "name"),
    [
        ("mac_roman", "–", "level"),
        ("mac_roman", "—", "Größe"),
        ("cp1252", "–", "Höhe"),
        ("cp1251", "–", "Температура"),
        ("cp932", "－", "気温"),
        ("gb18030", "－", "温度"),
    ],
)
def test_a_dash_for_a_minus_loses_no_negative_value(encoding, minus, name):
    series = read_series(file(f"year;{name}", minus).encode(encoding))
    assert (series.values.tolist(), series.name) == (VALUES, name)


def test_a_sign_that_no_likely_code_page_explains_is_refused_with_the_encoding():
    data = file("year;level").encode().replace(b"-", b"\xf6")
    with pytest.raises(InputError, match=r"Read as \w+.*another encoding"):
        read_series(data)
