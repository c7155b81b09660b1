"""A made-up year of readings, and ways to write it as producers and instruments do."""
# ruff: noqa: E501
# A line of these files is easier to recognise whole.

import io
from datetime import date, datetime, timedelta

import openpyxl

MEANS = [5.5, 4.5, 6.25, 9.0, 13.5, 17.25, 20.5, 21.0, 18.5, 14.25, 10.0, 7.5]
NAMES = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split()  # noqa: SIM905
# Each month is read on four days, with departures that cancel.
READINGS = [
    (datetime(2021, month, day, 14, 30), mean + departure)
    for month, mean in enumerate(MEANS, 1)
    for day, departure in ((1, -0.5), (9, 0.25), (17, -0.25), (28, 0.5))
]


def log(head, row, foot="", readings=READINGS):
    """`head`, then `row` formatted for each reading; a `row` with line ends gives several lines a reading."""
    lines = [
        row.format(
            d=d, t=t, f=t * 1.8 + 32, k=t + 273.15, n=n, air=t + 7, cold=t - 3, comma=f"{t:.3f}".replace(".", ","),
            doy=d.timetuple().tm_yday, unix=int((d - datetime(1970, 1, 1)).total_seconds()),
            serial=(d - datetime(1899, 12, 30)) / timedelta(1), year=2021 + (d - datetime(2021, 1, 1)) / timedelta(365),
        )
        for n, (d, t) in enumerate(readings, 1)
    ]  # fmt: skip
    return "\n".join(filter(None, [head, *lines, foot])) + "\n"


def monthly(head, row, names=NAMES):
    rows = (
        row.format(m=m, name=name, t=t, d=date(2021, m, 1), start=2021 + (m - 1) / 12, low=t - 2, high=t + 2)
        for m, (name, t) in enumerate(zip(names, MEANS, strict=True), 1)
    )
    return "\n".join(filter(None, [head, *rows]))


def across(separator, shift=0.0, width=0):
    return separator.join(f"{mean + shift:{width}.2f}" for mean in MEANS)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()


PRODUCERS = {
    "co-ops api": log("Date Time, Water Temperature, X, N, R ", "{d:%Y-%m-%d %H:%M},{f:.2f},0,0,0"),
    "co-ops web": log(
        '"Date","Time (GMT)","Air Temp (°F)","Water Temp (°F)","Conductivity (mS/cm)"',
        '"{d:%Y/%m/%d}","{d:%H:%M}","60.1","{f:.2f}","-"',
    ),
    "ndbc old": log(
        "YY MM DD hh WD   WSPD  ATMP  WTMP  DEWP", "98 {d:%m %d %H} 120  5.1 {air:5.2f} {t:5.2f} 999.0"
    ),
    "ndbc realtime": log(
        "#YY  MM DD hh mm WDIR  ATMP  WTMP  DEWP PTDY\n#yr  mo dy hr mn degT  degC  degC  degC  hPa",
        "{d:%Y %m %d %H %M}   MM {air:5.2f} {t:5.2f}    MM +0.3\n{d:%Y %m %d} 03 00  120    MM    MM    MM   MM",
        readings=READINGS[::-1],
    ),
    "ndbc ocean": log(
        "#YY  MM DD hh mm   DEPTH  OTMP   COND   SAL\n#yr  mo dy hr mn       m  degC  mS/cm   psu",
        "{d:%Y %m %d %H %M}     1.0 {t:5.2f}  99.00 31.20",
    ),
    "usgs rdb": log(
        '# Data provided for site 0123, "Creek\n#    TS   parameter  statistic\n#  6992  00010  00003  Temperature\n#\n'
        "agency_cd\tsite_no\tdatetime\t1_00010_00001\t1_00010_00001_cd\t2_00010_00003\t2_00010_00003_cd\t3_00060_00003\n"
        "5s\t15s\t20d\t14n\t10s\t14n\t10s\t14n",
        "USGS\t01234567\t{d:%Y-%m-%d}\t{air}\tA\t{t}\tA:e\t12",
    ),
    "usgs long": log(
        "monitoring_location_id,parameter_code,statistic_id,time,value,unit_of_measure",
        "USGS-1,00010,00003,{d:%F},{t},degC\nUSGS-1,00010,00001,{d:%F},{air},degC\nUSGS-1,00060,00003,{d:%F},9,ft^3/s",
    ),
    "erddap csv": log(
        "time,z,air_temperature,sea_water_temperature,sea_water_temperature_qc_agg,sea_water_practical_salinity\n"
        "UTC,m,degree_Celsius,degree_Celsius,,1e-3",
        "{d:%FT%TZ},-1.0,{air},{t},1,30.1\n{d:%F}T01:00:00Z,-1.0,NaN,33.3,4,NaN",
    ),
    "erddap csvp": log("time (UTC),latitude (degrees_north),sst (degree_K)", "{d:%FT%TZ},44.5,{k:.2f}"),
    "hoboware": log(
        '"Plot Title: Dock"\n"#","Date Time, GMT-05:00","Temp, °F (LGR S/N: 1065, SEN S/N: 1065)",'
        '"Intensity, lum/ft² (LGR S/N: 1065)","Coupler Attached (LGR S/N: 1065)","End Of File (LGR S/N: 1065)"',
        '{n},{d:%m/%d/%y %I:%M:%S %p},{f:.3f},"1,024.0",,',
        "49,12/29/21 01:00:00 PM,,,Logged,Logged",
    ),
    "hoboconnect": log(
        "#,Date-Time (EST),Ch: 1 - Temperature   (°C),Ch: 2 - Light   (lux),Button Down,Host Connected",
        "{n},{d:%m/%d/%Y %H:%M:%S},{t},12.5,,",
    ),
    "tinytag": log(
        ",Time,1\nS/N,,612345\nType,,TG-4100\nDescription,,Pier\nProperty,,Temperature",
        "{n},{d:%d %b %Y %H:%M:%S},{t:.3f} °C",
    ),
    "minidot": log(
        "MiniDOT Logger Concatenated Data File\nSensor: 7450-1\nConcatenation Date: 2022Jan03 10:00:00 PST\n\n"
        "DO concentration compensated for salinity: 0.0 (ppt)\n\n"
        "Unix Timestamp,  UTC_Date_&_Time,  Pacific Standard Time,  Battery,  Temperature,  Dissolved Oxygen,  Q\n"
        "(Second),  (none),  (none),  (Volt),  (deg C),  (mg/l),  (none)",
        "  {unix},\t{d:%F %T},\t{d:%F %T},\t3.480000,\t{t:.6f},\t9.1,\t0.98",
    ),
    "minidot raw": log(
        "7450-1\nOS REV: 2.51 Sensor Cal: 1543\nTime (sec),  BV (Volts),  T (deg C),  DO (mg/l),  Q ()",
        "{unix},+3.51,+{t:.3f},+8.1,+0.9",
    ),
    "star-oddi": log(
        "#0\tDate-time:\t5/28/2022 9:23:57 AM\n#1\tRecorder:\t1M1\n#7\tDate def.:\t0\t0\n"
        "#9\tChannel 1:\tTemperature(°C)\tTemp(°C)\t2\t1\n#10\tChannel 2:\tDepth(m)\tDepth(m)\t4\t2\n#30\tTrend:\t1",
        "{n}\t{d:%d.%m.%y %T}\t{comma}\t0,85",
    ),
    "sea-bird cnv": log(
        "* Sea-Bird SBE37 Data File:\n# nquan = 4\n# name 0 = timeJ: Julian Days\n"
        "# name 1 = tv290C: Temperature [ITS-90, deg C]\n# name 2 = sal00: Salinity, Practical [PSU]\n"
        "# name 3 = flag:  0.000e+00\n# start_time = Jan 01 2021 00:00:01\n*END*",
        " {doy:7d}.604 {t:10.4f}    31.2000  0.000e+00",
    ),
    "sea-bird asc": log(
        "* Sea-Bird SBE39 Data File:\n* temperature: 12-jan-20\n*END*\nstart time =  01 Jan 2021  14:30:00\n"
        "sample interval = 600 seconds\nstart sample number = 1",
        " {t:.4f}, {d:%d %b %Y}, {d:%T}",
    ),
    "campbell": log(
        '"TOA5","Pier","CR1000","123","CR1000.Std.32","CPU:p.CR1","55","Hourly"\n'
        '"TIMESTAMP","RECORD","PTemp_C","AirTC_Avg","WaterT_Avg"\n"TS","RN","Deg C","Deg C","Deg C"\n"","","Smp","Avg","Avg"',
        '"{d:%F %T}",{n},25.1,{air},{t}',
    ),
    "pangaea": log(
        "/* DATA DESCRIPTION:\nCitation:\tSomebody (2022): A series. PANGAEA\nCoverage:\tLATITUDE: 54.1 * LONGITUDE: 7.9\n"
        "Parameter(s):\tDATE/TIME (Date/Time) * GEOCODE\n\tTemperature, water [°C] (Temp)\nSize:\t96 data points\n*/\n"
        "Date/Time\tDepth water [m]\tTTT [°C]\tTemp [°C]\tSal",
        "{d:%FT%H:%M}\t0.5\t{air}\t{t}\t32.1\n{d:%FT%H:%M}\t10\t{air}\t{cold}\t33.0",
    ),
    "nerr swmp": log(
        '"StationCode","isSWMP","DateTimeStamp","Historical","F_Record","Temp","F_Temp","Sal","F_Sal","Depth","F_Depth",',
        '"gtmpiwq   ","P","{d:%m/%d/%Y %H:%M}",1,"",{t},"<0> ",30.2,"<0> ",1.{n},"<0> ",\n'
        '"gtmpiwq   ","P","{d:%m/%d/%Y} 23:00",1,"",35.0,"<-3> [GIM]",30.2,"<0> ",2.{n},"<0> ",',
    ),
    "smhi": log(
        "Stationsnamn;Stationsnummer;Latitud;Longitud\nONSALA;33084;57.392;11.919\n\nParameternamn;Enhet\n"
        "Havstemperatur;°C\n\nTidsperiod (fr.o.m);Tidsperiod (t.o.m);Latitud;Longitud\n"
        "2015-01-01 00:00:00;2022-01-01 00:00:00;57.392;11.919\n\n"
        "Datum Tid (UTC);Havstemperatur;Kvalitet;Mätdjup;;Tidsutsnitt:\n"
        "2021-01-01 00:00:00;5.0;G;1;;Kvalitetskontrollerade data",
        "{d:%F %T};{t};G;1",
    ),
    "cefas": log("Source,Time,Lat,Long,Depth,tC", "CTN,{d:%d/%m/%Y %H:%M},52.3,1.68,0,{t}"),
    "rijkswaterstaat": log(
        "MONSTER_IDENTIFICATIE;MEETPUNT_IDENTIFICATIE;GROOTHEID_OMSCHRIJVING;GROOTHEID_ CODE;EENHEID_CODE;"
        "COMPARTIMENT_OMSCHRIJVING;WAARNEMINGDATUM;WAARNEMINGTIJD;NUMERIEKEWAARDE;BEMONSTERINGSHOOGTE;X",
        ";Vlissingen;Temperatuur;T;oC;Oppervlaktewater;{d:%d-%m-%Y;%T};{comma};-100;541518,745\n"
        ";Vlissingen;Temperatuur;T;oC;Lucht;{d:%d-%m-%Y;%T};30,5;-999999999;541518,745\n"
        ";Vlissingen;Temperatuur;T;oC;Oppervlaktewater;{d:%d-%m-%Y};23:00:00;999999999;-100;541518,745",
    ),
    "jma": log("yyyy,mm,dd,areaNo.,flag,Temp.", "{d:%Y,%m,%d},514,R,{t}"),
    "japanese": log("年月日,気温(℃),水温(℃)", "{d.year}年{d.month}月{d.day}日,{air},{t}"),
    "scripps": log(
        '"Shore station, pier",,,,,,,,\n"Flags: 0 = good data, 1 = illegible",,,,,,,,\n,,,,,,,,\n'
        "YEAR,MONTH,DAY,TIME_PST,TIME_FLAG,SURF_TEMP_C,SURF_FLAG,BOT_TEMP_C,BOT_FLAG",
        "{d.year},{d.month},{d.day},NaN,0,{t},0,{cold},0",
    ),
    "ndbc 2000": log(
        "YYYY MM DD hh WD   WSPD GST  WVHT  DPD   APD  MWD  BAR    ATMP  WTMP  DEWP  VIS  TIDE",
        "{d:%Y %m %d %H} 120  5.1  5.1 99.00 99.00 99.00 999 1012.1 {air:5.2f} {t:5.2f} 999.0 99.0",
    ),
    "ndbc, years joined": log(
        "#YY  MM DD hh mm ATMP  WTMP\n#yr  mo dy hr mn degC  degC",
        "{d:%Y %m %d %H %M} {air:5.2f} {t:5.2f}",
        readings=READINGS[:10],
    )
    + log(
        "#YY  MM DD hh mm ATMP  WTMP\n#yr  mo dy hr mn degC  degC",
        "{d:%Y %m %d %H %M} {air:5.2f} {t:5.2f}",
        readings=READINGS[10:],
    ),
    "meds": log(
        "STN_ID,DATE,Q_FLAG,LATITUDE,LONGITUDE,DEPTH,VCAR,DRYT,SSTP",
        "C46146,{d:%m/%d/%Y %H:%M},1,49.34,123.73,42,0.3,{air},{t}",
    ),
    "imos": log(
        "FID,site_code,TIME,TIME_quality_control,LATITUDE,LONGITUDE,NOMINAL_DEPTH,TEMP,TEMP_quality_control",
        "a.{n},NRSMAI,{d:%FT%TZ},1,-42.6,148.2,20,{t},1",
    ),
    "ocean networks": log(
        '## BEGIN HEADER\n#ORIGIN: "ONC" / Citation\n#LATITUDE: 48.65 / Latitude North\n##\n#"Time UTC (yyyy-mm-ddThh:mm:ss.fffZ)", "Temperature (C)", "Temperature QC Flag", "Temperature Count"\n## END HEADER',
        "{d:%FT%T}.000Z, {t}, 1, 60",
    ),
    "three depths": log(
        "Date,Depth,Temp,Sal", "{d:%d/%m/%Y},2,{t},35\n{d:%d/%m/%Y},10,{cold},35\n{d:%d/%m/%Y},50,{cold},35"
    ),
    "ices bottles": log(
        "Cruise,Station,Type,yyyy-mm-ddThh:mm:ss.sss,Longitude [degrees_east],Latitude [degrees_north],Bot. Depth [m],PRES [db],TEMP [deg C],PSAL [psu]",
        "26DA,{n},B,{d:%FT%H:%M},10.1,55.2,30,1,{t},20\n26DA,{n},B,{d:%FT%H:%M},10.1,55.2,30,25,{cold},30",
    ),
    "water quality portal": log(
        "OrganizationIdentifier,ActivityStartDate,ActivityStartTime/Time,MonitoringLocationIdentifier,CharacteristicName,ResultMeasureValue,ResultMeasure/MeasureUnitCode",
        'X,{d:%F},10:00:00,X-1,"Temperature, water",{t},deg C\nX,{d:%F},10:00:00,X-1,"Temperature, air, deg C",{air},deg C\nX,{d:%F},10:00:00,X-1,Salinity,30,ppth',
    ),
    "cdec": log(
        "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS",
        "MAL,H,25,TEMP W,{d:%Y%m%d %H%M},{d:%Y%m%d %H%M},{f:.2f}, ,DEG F",
    ),
    "hub'eau": log(
        "code_station;libelle_station;date_mesure_temp;heure_mesure_temp;resultat;code_unite;symbole_unite;libelle_parametre",
        "0401;Loire;{d:%F;%T};{t};27;°C;Température de l'Eau",
    ),
    "finnish": log(
        "Havaintoasema,Vuosi,Kuukausi,Päivä,Aika [UTC],Veden lämpötila [°C]",
        "Helsinki,{d:%Y,%m,%d,%H:%M},{t}",
    ),
    "puertos del estado": log(
        "Valor nulo: -9999.9\nFecha (GMT)\tTemperatura del Agua(ºC)\tSalinidad(psu)",
        "{d:%Y %m %d %H}\t{t}\t36",
    ),
    "ibutton": log("Date/Time,Unit,Value", "{d:%m/%d/%y %I:%M:%S %p},F,{f}"),
    "rbr": log(
        "Model=RBRsolo\nSerial=1\nLoggingStartTime=01-Jan-2021 00:00:00.000\nNumberOfSamples=48\n\n                Date & Time            Temp ",
        "{d:%d-%b-%Y %T}.000      {t:.7f}",
    ),
    "solinst": log(
        "Serial_number:\n123\nLEVEL\nUNIT: m\nOffset: 0.000000 m\nTEMPERATURE\nUNIT: °C\nDate,Time,ms,LEVEL,TEMPERATURE",
        "{d:%m/%d/%Y,%I:%M:%S %p},0,10.2,{t}",
    ),
    "ysi": log(
        "Date (MM/DD/YYYY),Time (HH:mm:ss),Time (Fract. Sec),Site Name,Cond µS/cm,Depth m,Sal psu,Temp °C,Battery V",
        "{d:%m/%d/%Y,%T},0,Dock,4000,0.{n},30,{t},3",
    ),
    "coral reef watch": log(
        "Name:\nGreat Reef\n\nPolygon Middle Longitude:\n145.0 \n\nAveraged Monthly Mean (Jan-Dec):\n28.1 28.2 28.0 27.1 26.0 25.0 24.2 24.0 25.0 26.1 27.0 28.0\n\nFirst Valid DHW Date:\n1985 25 03\n\nYYYY MM DD SST_MIN SST_MAX SST@90th_HS SSTA@90th_HS 90th_HS>0 DHW_from_90th_HS>1 BAA_7day_max",
        "{d:%Y %m %d} {cold:.4f} {air:.4f} {t:.4f} 0.1000 0.0000 0.0000 0",
    ),
}

LAYOUTS = {
    "long": log(
        "date,parameter,value,unit", "{d:%F},Water temperature,{f:.2f},deg F\n{d:%F},Air temperature,9,deg C"
    ),
    "depth columns": log("date,temp_10m,temp_1m,temp_5m", "{d:%F},{cold},{t},{cold}"),
    "profiles": log("date,depth (m),temp", "{d:%F},0.{n},{t}\n{d:%F},9.{n},{cold}\n{d:%F},25.{n},{cold}"),
    "min mean max": log("date,Tmin,Tmean,Tmax", "{d:%F},{cold},{t},{air}"),
    "both units": log("date,temp_f,temp_c", "{d:%F},{f:.0f},{t}"),
    "group titles": log(",Air,Water\nDate,Temp,Temp", "{d:%F},{air},{t}"),
    "units row": log("Date;Temp\ndd.mm.yyyy;°F", "{d:%d.%m.%Y};{f:.2f}"),
    "kelvin unstated": log("time,sst", "{d:%F},{k:.2f}"),
    "decimal years": log("time,sst", "{year:.5f},{t}"),
    "day of year": log("year,doy,temp", "2021,{doy},{t}"),
    "day of year alone": log("Day,Temp", "{doy},{t}"),
    "ordinal": log("date,temp", "{d:%Y-%j},{t}"),
    "excel serial": log("Date,Temp", "{serial:.4f},{t}"),
    "unix": log("timestamp,temp", "{unix},{t}"),
    "unix milliseconds": log("time,temp", "{unix}000,{t}"),
    "days since": log("time,temp\ndays since 1899-12-30,degC", "{serial:.2f},{t}"),
    "compact": log("date temp", "{d:%Y%m%d} {t}"),
    "compact time": log("MESS_DATUM;Wassertemperatur", "{d:%Y%m%d%H%M};{t}"),
    "basic iso": log("time,temp", "{d:%Y%m%dT%H%M%SZ},{t}"),
    "offset": log("time,temp", "{d:%FT%T}.000-08:00,{t}"),
    "weekday": log("time,temp", "{d:%a %b %d %T} UTC 2021,{t}"),
    "long names": log("date,temp", '"{d:%A, %B %d, %Y}",{t}'),
    "short names": log("date,temp", "{d:%d-%b-%y},{t}"),
    "stata": log("date,temp", "{d:%d%b%Y},{t}"),
    "time first": log("when,temp", "{d:%H:%M %d/%m/%Y},{t}"),
    "year first, short": log("date,temp", "{d:%y/%m/%d},{t}"),
    "year apart": log("year,date,temp", "2021,{d:%d %b},{t}"),
    "no year": log("date,temp", "{d:%m-%d},{t}"),
    "headerless": log("", "{d:%F},{t}"),
    "headerless parts": log("", "{d:%Y %m %d} {t}"),
    "spaces and times": log("Date Temp (C)", "{d:%F %T} {t}"),
    "spaces and commas": log("Datum Temperatur", "{d:%d.%m.%Y} {comma}"),
    "spaced headings": log("Date         Air temp    Water temp", "{d:%F}   {air:8.2f}    {t:8.2f}"),
    "commented headings": log("# from the pier\n# date temp", "{d:%F} {t}"),
    "tabs and commas": log("Datum\tTemp", "{d:%d.%m.%Y}\t{comma}"),
    "markdown": log("| date | temp |\n|---|---|", "| {d:%F} | {t} |"),
    "r row names": log('"date" "temp"', '"{n}" {d:%F} {t}'),
    "pandas index": log(",date,temp", "{n},{d:%F},{t}"),
    "footer": log("date,temp", "{d:%F},{t}", "\nMean,12.3\nCount,48\nEnd of file, thank you"),
    "long preamble": log("Setting: 12, 13\nSerial,1234\n" * 3_000 + "date,temp", "{d:%F},{t}"),
    "joined files": log("date,temp", "{d:%F},{t}", readings=READINGS[:9])
    + log("date,temp", "{d:%F},{t}", readings=READINGS[9:]),
    "remark among rows": log("date,temp", "{d:%F},{t}", "sensor changed,new battery", READINGS[:9])
    + log("", "{d:%F},{t}", readings=READINGS[9:]),
    "second table": log("date,temp", "{d:%F},{t}") + log("\ndate,oxygen", "{d:%F},8", readings=READINGS[:9]),
    "two loggers": log("date,Temp (LGR S/N: 1065001)", "{d:%F},{t}", readings=READINGS[:9])
    + log("Plot Title: B\ndate,Temp (LGR S/N: 2065002)", "{d:%F},{t}", readings=READINGS[9:]),
    "second table, touching": log("date,temp", "{d:%F},{t}") + log("date,oxygen", "{d:%F},8\n{d:%F},9"),
    "grouped years": log("year;month;day;temp", "2.021;{d:%m;%d};{comma}"),
    "short depth columns": log("date,T_2m,T_5m", "{d:%F},{t},{cold}"),
    "codes": log(
        "date,temp", "{d:%F},{t}\n{d:%F},-999\n{d:%F},99.9\n{d:%F},n/a\n{d:%F},error", "2021-05-05,85"
    ),
    "climatology": monthly("Month,SST", "{name},{t}"),
    "numbered months": monthly("month,min,mean,max", "{m},{low},{t},{high}"),
    "french": monthly(
        "Mois;Température de l'eau",
        "{name};{t}",
        ["janv.", "févr.", "mars", "avril", "mai", "juin", "juil.", "août", "sept.", "oct.", "nov.", "déc."],
    ),
    "german": monthly(
        "Datum;Wassertemperatur",
        "15. {name} 2021;{t}",
        ["Jan", "Feb", "März", "Apr", "Mai", "Juni", "Juli", "Aug", "Sep", "Okt", "Nov", "Dez"],
    ),
    "spanish": monthly(
        "Fecha;Temperatura del agua (ºC)",
        "3 de {name} de 2021;{t}",
        ["enero", "febrero", "marzo", "abril", "mayo", "junio", "julio", "ago", "sep", "oct", "nov", "dic"],
    ),
    "year-month": monthly("month,temp", "{d:%Y-%m},{t}"),
    "yyyymm": monthly("date,temp", "{d:%Y%m},{t}"),
    "mmm-yy": monthly("month,temp", "{d:%b-%y},{t}"),
    "twelfths": monthly("year,temp", "{start:.2f},{t}"),
    "twelve values": monthly("", "{t}"),
    "one row": across(","),
    "one headed row": f"{','.join(NAMES)}\n{across(',')}",
    "year by month": f"Sea temperature (°C)\nYear,{','.join(NAMES)},Annual\n2020,{across(',', 1)},13\n2021,{across(',', -1)},11\nMean,{across(',')},12",
    "year by month number": f"year,{','.join(map(str, range(1, 13)))}\n2020,{across(',', 1)}\n2021,{across(',', -1)}",
    "year by month, bare": f" 2020 2021\n2020 {across(' ', 1, 6)}\n2021 {across(' ', -1, 6)}\n -99.99\n SST index",
    "year by month, gaps": f"YEAR {' '.join(f'{name:>6}' for name in NAMES)}\n2019 {' ' * 70}{across(' ', 0, 6)[70:]}\n"
    f"2020 {across(' ', 1, 6)}\n2021 {across(' ', -1, 6)}",
    "month by year": monthly("Month,2020,2021", "{name},{low},{high}"),
    "quantity by month": f"Quantity,{','.join(NAMES)}\nSalinity,{across(',', 10)}\nTemperature,{across(',')}",
    "day by month": f"Day,{','.join(NAMES)}\n1,{across(',', 1)}\n2,{across(',', -1)}",
    "bilingual": log(
        '"日平均海水溫度(攝氏度)"\n"Daily Mean Sea Temperature (°C) at North Point"\n年/Year,月/Month,日/Day,數值/Value,數據完整性/data Completeness',
        "{d.year},{d.month},{d.day},{t},C",
        '\n"*** 沒有數據/unavailable"',
    ),
    "units that vary": log(
        "ActivityStartDate,CharacteristicName,ResultMeasureValue,ResultMeasure/MeasureUnitCode",
        '{d:%F},"Temperature, water",{t},deg C',
        readings=READINGS[:20],
    )
    + log("", '{d:%F},"Temperature, water",{f},deg F', readings=READINGS[20:]),
    "whole lines quoted": log('"date,temp"', '"{d:%F},{t}"'),
    "dates across": "date,"
    + ",".join(f"{d:%F}" for d, t in READINGS)
    + "\ntemp,"
    + ",".join(f"{t}" for d, t in READINGS),
    "statistics by month": f"°C,{','.join(NAMES)}\nMin,{across(',', -1)}\nAverage,{across(',')}\nMax,{across(',', 3)}",
    "0 and -1 as marks": log("date,temp", "{d:%F},{t}", "2021-07-20,-1\n2021-08-20,0\n2021-08-21,-1.0"),
    "day first in columns": log("Day,Month,Year,Temp", "{d:%d,%B,%y},{t}"),
    "times beside parts": log("Year,Month,Day,Time,Temp", "{d:%Y,%m,%d},{n}:15,{t}"),
    "run-together names": log("DATE,AIRTEMP,WATERTEMP", "{d:%F},{air},{t}"),
    "dotted times": log("Aika;Temp", "{d:%d.%m.%Y %H.%M.%S};{t}"),
}
