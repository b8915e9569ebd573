"""Small made-up files in the shapes that publishers and instruments give theirs."""

# ruff: noqa: E501

import pandas as pd
import pytest

from tsboot_core.reading import read_series

VALUES = [12.5, 14.25, 11.75, 15.5, 13.25, 16.75, 10.5, 17.25, 12.75, 14.5, 13.5, 15.25, 11.25, 16.5]

# Each is the lines above, a row, the step in time, and the lines below. In a row, {x} is the value, {c} the
# value with a decimal comma, {i} counts from 0 and {n} from 1; the rest goes through strftime.
SHAPES = {
    "gas record": (
        "# Notice\n# Missing is -99.99\n#            decimal     monthly    #days\n#  date  average\n",
        " %Y   %m   %Y.%m27      {x}      314.44     -1   -9.99",
        "MS",
        "",
    ),
    "gas record, CSV": ("# Notice\nyear,month,decimal date,average,ndays\n", "%Y,%m,%Y.%m27,{x},-1", "MS", ""),
    "climate at a glance": ("Global anomalies, January-December\nUnits: Celsius\nBase Period: 1901-2000\nMissing: -999\nDate,Anomaly\n", "%Y%m,{x}", "MS", ""),
    "weather service": ("SOURCE: AN INSTITUTE\nTG = Daily mean (in 0.1 degrees)\n\n# STN,YYYYMMDD,   TG,   RH\n\n", "  260,%Y%m%d,  {x},   {n}", "D", ""),
    "station product": ("STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor\n", "   433;%Y%m%d%H;    3;  {x};  8{i}.0;eor", "h", ""),
    "station history": (
        "Oldtown\nLocation: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres\nEstimated data is marked with a *.\n"
        "   yyyy  mm   tmax    tmin      af     sun\n              degC    degC    days   hours\n",
        "   %Y  %m   {x}*    2.{i}       4     ---  Provisional",
        "MS",
        "",
    ),
    "daily summaries": ('"STATION","NAME","LATITUDE","ELEVATION","DATE","TMAX","TMAX_ATTRIBUTES"\n', '"US0001","A PARK, NY US","40.7","42.7","%F","{x}",",,W"', "D", ""),
    "buoy": ("#YY  MM DD hh mm WSPD GST\n#yr  mo dy hr mn m/s  m/s\n", "%Y %m %d %H %M {x} MM", "h", ""),
    "river gauge": ("# A notice\n#\nagency_cd\tsite_no\tdatetime\t14_00060\t14_00060_cd\n5s\t15s\t20d\t14n\t10s\n", "ABCD\t01646500\t%F\t{x}\tA", "D", ""),
    "sunspots": ("", "%Y;%m;%Y.%m2;  {x}; -1.0;   -1;1", "MS", ""),
    "solar power": ("-BEGIN HEADER-\nDates (month/day/year): 01/01/2020 through 01/14/2020\nLocation: Latitude 52.5   Longitude 13.4\n-END HEADER-\nYEAR,MO,DY,T2M\n", "%Y,%m,%d,{x}", "D", ""),
    "labour statistics": ("series_id        \tyear\tperiod\t       value\tfootnote_codes\n", "LNS14000000      \t%Y\tM%m\t  {x}\t", "MS", ""),
    "labour statistics, CSV": ("Series ID,Year,Period,Label,Value\n", "LNS14000000,%Y,M%m,%Y %b,{x}", "MS", ""),
    "old economic text": ("Title:               A rate\nSeries ID:           RATE\nDate Range:          1948-01-01 to 2020-01-01\nNotes:   The share, in 16 years, of 50 states.\n\nDATE        VALUE\n", "%F    {x}", "MS", ""),
    "statistical exchange": ("DATAFLOW,LAST UPDATE,freq,unit,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG\n", "X:UNE(1.0),14/03/24 23:00:00,M,PC,AT,%Y-%m,{x},", "MS", ""),
    "central bank": (';BB.D.USD;BB.D.USD_FLAGS\n;A reference rate / EUR 1 = USD;\nDezimalstellen;4;\nEinheit;USD;\nStand vom;12.03.2024 15:59:09 Uhr;\n', "%F;{c};", "D", '"";Allgemein: ein Kurs.\n'),
    "data portal": ('"DATE","TIME PERIOD","Dollar (EXR.D.USD)"\n', '"%F","%d %b %Y","{x}"', "D", ""),
    "national office": ('"Title","A rate"\n"CDID","MGSX"\n"PreUnit",""\n"Release date","12-03-2024"\n"Important notes",\n', '"%Y %b","{x}"', "MS", ""),
    "index by month name": ("Tabelle: 61111\nEin Index;;;\n;;Index;Veränderung\n;;2020=100;in (%)\n", "%Y;%B;{c};+0,{i}", "MS", "__________\n© Ein Amt, 2024\nStand: 01.02.2024 / 10:00:00\n"),
    "factors": ("This file was made from the 202401 database.\nThe 1-month return is from a firm, Inc.\n\n,Mkt-RF,SMB\n", "%Y%m,    {x},   -2.{i}", "MS", "\n Annual Factors: January-December \n,Mkt-RF,SMB\n  2020,   29.47,   -2.04\n  2021,   35.39,    4.51\n\nCopyright 2024\n"),
    "quotes": ("Date,Close/Last,Volume,Open\n", "%m/%d/%Y,${x},123{i},$9.{i}", "B", ""),
    "quotes, three headers": ("Price,Close,High,Volume\nTicker,ACME,ACME,ACME\nDate,,,\n", "%F,{x},20.{i},100{i}", "B", ""),
    "quotes with multiples": ('"Date","Price","Open","Vol.","Change %"\n', '"%m/%d/%Y","{x}","1,0{n:02}.5","1.{i}K","0.{i}%%"', "B", ""),
    "search interest": ("Category: All categories\n\nWeek,tea: (Worldwide)\n", "%F,{x}", "7D", ""),
    "entities": ("Entity,Code,Year,Output\n", "Chad,TCD,%Y,{x}", "YS", ""),
    "transmission": ('"Time (CET/CEST)","Actual Load [MW] - BZN|DE-LU"\n', '"%d.%m.%Y %H:%M - %d.%m.%Y %H:59","{x}"', "h", '"02.01.2020 00:00 - 02.01.2020 00:59","n/e"\n'),
    "hour ending": ("Delivery Date,Hour Ending,Repeated Hour Flag,Price\n", "%m/%d/%Y,%H:00,N,{x}", "h", ""),
    "settlement periods": ("SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND\n", "%d-%b-%Y,{n},{x}", None, ""),
    "from and to": ("Datum;von;bis;MW\n", "%d.%m.%Y;%H:%M;%H:59;{c}", "h", ""),
    "market operator": ("REGION,SETTLEMENTDATE,TOTALDEMAND,RRP,PERIODTYPE\n", 'NSW1,"%Y/%m/%d %H:%M:%S",{x},4{i}.5,TRADE', "30min", ""),
    "field logger": ('"TOA5","Hill","CR1000","1234","Std.32","CPU:a.CR1","567","Table1"\n"TIMESTAMP","RECORD","AirT_Avg","RH"\n"TS","RN","Deg C","%"\n"","","Avg","Smp"\n', '"%F %T",{i},{x},5{i}', "h", ""),
    "pocket logger": ('"Plot Title: 2001"\n"#","Date Time, GMT-05:00","Temp, °C (S/N: 2001)","Stopped"\n', "{n},%m/%d/%y %I:%M:%S %p,{x},", "h", ""),
    "measurement file": ("Lab Measurement\t\nWriter_Version\t2\nDate\t2020/01/01\nTime\t10:00:00,5\n***End_of_Header***\t\n\nChannels\t1\nDelta_X\t0,1\n***End_of_Header***\t\nX_Value\tVoltage\tComment\n", "{i},000000\t{c}", None, ""),
    "oscilloscope": ("X,CH1,Start,Increment,\nSequence,Volt,-6.0e-03,1.0e-05\n", "{i},{x}e+00,", None, ""),
    "oscilloscope, two rows": ("x-axis,1\nsecond,Volt\n", "+{i}.0E-03,+{x}E+00", None, ""),
    "physiology": ("'Elapsed time','MLII','V5'\n'hh:mm:ss.mmm','mV','mV'\n", "'0:00.{i:03}',{x},-0.0{i}", None, ""),
    "serial monitor": ("", "%H:%M:%S.123 -> {x}", None, ""),
    "Markdown": ("| date | level |\n|------|------:|\n", "| %F | {x} |", "D", ""),
    "printed frame": ("         date  level\n", "{i:<2} %F  {x}", "D", "\n[14 rows x 2 columns]\n"),
    "written by R": ('"date" "level"\n', '"{n}" "%F" {x}', "D", ""),
    "seasons": (" SEAS  YR   TOTAL   ANOM\n", "  DJF %Y  {x}  -1.{i}", None, ""),
    "weekday beside the date": ("Day,Date,Visits\n", "%a,%d/%m/%Y,{x}", "D", ""),
    "a total of a sheet": ("Sales report\t\n\t\nMonth\tRevenue\n", "%b-%y\t € {c} ", "MS", "\t\nGrand Total\t € 195,25 \n"),
    "a footer of many lines": ("date,level\n" + "2019-12-31,NA\n" * 900, "%F,{x}", "D", "A remark\n" * 700),
}  # fmt: skip


@pytest.mark.parametrize("shape", SHAPES)
def test_a_publishers_shape(shape):
    above, row, step, below = SHAPES[shape]
    times = pd.date_range("2020-01-01", periods=len(VALUES), freq=step or "YS" * (shape == "seasons") or "s")
    rows = [
        time.strftime(row).format(x=f"{x:.2f}", c=f"{x:.2f}".replace(".", ","), i=i, n=i + 1)
        for i, (time, x) in enumerate(zip(times, VALUES, strict=True))
    ]
    series = read_series(above + "\n".join(rows) + "\n" + below)
    assert series.values.tolist() == VALUES, (series.name, series.notes)
    if step:
        expected = times.year if step == "YS" else times
        assert series.time.tolist() == expected.tolist(), series.notes
