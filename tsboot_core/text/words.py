"""The words that files use for months, times, totals and absent values, in the common languages."""

import re
import unicodedata


def plain(text: str) -> str:
    """Lower case without accents."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def words_of(text: str) -> frozenset[str]:
    return frozenset(plain(text).split())


_MONTH_NAMES = (
    "january januar jänner janvier enero gennaio janeiro januari styczeń январь января",
    "february februar février febrero febbraio fevereiro februari luty февраль февраля",
    "march märz maerz mrz mars marzo março maart mrt marts marzec март марта",
    "april avril abril aprile kwiecień апрель апреля",
    "may mai mayo maggio maio mei maj май мая",
    "june juni juin junio giugno junho czerwiec июнь июня",
    "july juli juillet julio luglio julho lipiec июль июля",
    "august août agosto augustus augusti sierpień август августа",
    "september septembre septiembre settembre setembro wrzesień сентябрь сентября",
    "october oktober octobre octubre ottobre outubro październik октябрь октября",
    "november novembre noviembre novembro listopad ноябрь ноября",
    "december dezember décembre diciembre dicembre dezembro desember grudzień декабрь декабря",
)
MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in words_of(names)
    for length in (3, 4, None)
    if name[:length] != "jui"
}
# Three months by their initials, from DJF to NDJ, stand for the middle one.
SEASONS = {"djfmamjjasondj"[month - 1 : month + 2]: month for month in range(1, 13)}
MONTHS |= SEASONS
# These are months only where a whole column holds them: alone, "MA" and "fall" mean other things.
LOOSE_SEASONS = {"djfmamjjasond"[month - 1 : month + 1]: month for month in range(1, 13)}
LOOSE_SEASONS |= {"winter": 1, "spring": 4, "summer": 7, "autumn": 10, "fall": 10}
_SPAN = re.compile(r"([^\W\d]+)\.? ?(?:[-–/]| to ) ?([^\W\d]+)")
WEEKDAYS = words_of(
    "monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun "
    "montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so "
    "lundi mardi mercredi jeudi vendredi samedi dimanche lunes martes miércoles jueves viernes sábado domingo"
)
# Parts of a date that stand in a column of their own.
PARTS = {
    "year": words_of("year years yr yyyy yy jahr année an año ano anno jaar år rok год 年"),
    "quarter": words_of("quarter qtr quartal trimestre kwartaal kvartal"),
    "month": words_of("month mnth mth mon mo mm mn monat mois mes mese maand månad måned месяц 月"),
    "week": words_of("week wk woche kw semaine semana"),
    "doy": words_of("doy dayofyear yday jday julianday"),
    "day": words_of("day dd dy da tag jour día giorno dag день 日"),
    "hour": words_of("hour hr hh he hourending hourbeginning stunde heure hora ora uur"),
    "minute": words_of("minute min mi mn mm"),
    "second": words_of("second seconds sec secs ss sekunden"),
}
DATE_WORDS = words_of("date dates datum fecha data dato datetime timestamp zeitstempel дата 日期 日付 ds dt")
TIME_WORDS = DATE_WORDS.union(
    *(words for part, words in PARTS.items() if part != "minute"),
    words_of(
        "time times t zeit uhrzeit zeitpunkt temps tiempo tempo tijd tid время 时间 period période periodo "
        "epoch unix ts elapsed months weeks days hours minute minutes "
        "ms millis step steps timestep iteration iter draw generation gen frame cycle "
        "yyyymm yyyymmdd yearmonth weekday jd mjd bjd hjd cpu walltime"
    ),
)
COUNTER_WORDS = words_of("index idx id row rownames rowid record no nr num # obs observation sample unnamed")
RUN_WORDS = words_of("chain run replica replicate walker subject patient")  # never one record, however timed
# These name different series. The other groups may also label events, as a buyer's country does.
SERIES_WORDS = RUN_WORDS | words_of("station site sensor ticker symbol series variable indicator")
GROUP_WORDS = SERIES_WORDS | words_of(
    "group country entity geo region state city location device store product channel gruppe land pays país"
)
SERIES_WORDS |= words_of("parameter metric measure element analyte pollutant currency")
STAMP_WORDS = DATE_WORDS | words_of("time stamp epoch unix utc at created updated start end started ended")
ID_WORDS = words_of("no nr number ref reference order invoice ticket receipt transaction")
# Numbers that describe a series and are not one.
DETAIL_WORDS = words_of(
    "id code lat latitude lon long longitude elevation flag flags status quality qc qn decimals version wmo"
)
HOUSEKEEPING = words_of("batt battv ind record")
# What a sampler records about itself. The second kind may be measurements in other files.
DIAGNOSTICS = words_of(
    "lp logp lnl lnp lnpr lnprob logprob logpost logposterior loglik loglikelihood lnlike lnprior logprior "
    "likelihood deviance minuslogpost diverging divergent acceptancerate stepsize treedepth"
)
DIAGNOSTICS_IN_COMPANY = words_of(
    "posterior joint prior lprior weight energy energyerror maxenergyerror chi2 accept accepted isaccept "
    "acceptance acceptprob acceptstat nsteps numsteps nleapfrog stepsizebar logdensity topo"
)
VALUE_NAMES = ("obs value", "value", "values", "wert", "valeur", "valor", "close", "close last")
TOTAL = (
    r"^(grand |sub-?)?(totals?|sum|summe|gesamt|insgesamt|totale|totaal|mean|average|avg"
    r"|mittel(wert)?|moyenne|median|min(imum)?|max(imum)?|count|st\.?d\.? ?(ev|dev)?|annual)\b"
)
ABSENT = words_of("na n/a n.a. n.a nan nat null <na> missing . .. ... … ? #n/a #na")
_ALSO_ABSENT = words_of("none nil nd n.d. n/d k.a. n.v. : \\n inf -inf +inf infinity -infinity")
_ABSENT_MARKS = re.compile(r"[-–—−*_/.#?]+|#[a-z/0!?]+[!?]|#n/?[avd]|: ?[a-z]{1,3}")


def month_named(text: str, loosely: bool = True) -> int | None:
    """Of a span such as Nov-Jan, the last."""
    text = plain(text).rstrip(".")
    if (span := _SPAN.fullmatch(text)) and span[1] in MONTHS:
        text = span[2]
    return MONTHS.get(text) or (LOOSE_SEASONS.get(text) if loosely else None)


def is_absent(text: str) -> bool:
    """Whether a cell among numbers says that there is no value."""
    text = text.lower()
    return not text or text in ABSENT or text in _ALSO_ABSENT or _ABSENT_MARKS.fullmatch(text) is not None


def name_words(name: str) -> list[str]:
    """The words of a column's name, without any unit in brackets: "StationID (new)" gives station, id."""
    name = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:200])
    name = re.sub(r"(?<=.)[(\[].*", "", name)
    return re.findall(r"[^\W_]+|#", plain(name))


def names_a(name: str, vocabulary: frozenset[str]) -> bool:
    words = name_words(name)
    return "".join(words) in vocabulary or any(len(word) > 1 and word in vocabulary for word in words)


def part_named(name: str) -> list[str]:
    """The parts of a date that a column of this name may hold."""
    word = "".join(word for word in name_words(name) if word not in ("nu", "no", "nr", "num", "number", "#"))
    return [part for part, words in PARTS.items() if word in words]


def is_time_name(name: str) -> bool:
    """Time, Date/Time and time_s are; "Sunshine hours" and "Rain per day" measure something else."""
    words = name_words(name)
    loose = DATE_WORDS | {"time", "zeit", "year", "period"}
    return (
        "".join(words).lstrip("#") in TIME_WORDS
        or names_a(name, loose)
        or (len(words) == 2 and (words[0] == "t" or bool(part_named(name))))
    )
