"""Made-up files, of realistic size, in the forms that several fields publish their data in."""

# ruff: noqa: E501, C408 (a real header is clearest on one line)

import csv
import io
import random
from itertools import combinations, product
from typing import NamedTuple

import networkx as nx
import numpy as np
import pandas as pd


class Sample(NamedTuple):
    text: str
    edges: list | None
    """None for a table that is no network."""
    options: dict


def _table(header, rows, separator=","):
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=separator, lineterminator="\n")
    writer.writerows([header.split(",")] * bool(header) + list(rows))
    return stream.getvalue()


def _names(size, chance):
    parts = ["".join(letters).title() for letters in product("bdklmnrst", "aeiou", "lnrs")]
    return [f"{first}a {last}son" for first, last in chance.sample([*product(parts, parts)], size)]


EDGE_TABLES = {
    # In a row, u and v are the ends' names, i and j their numbers, a and b their codes, g and h
    # their groups; n counts the rows; d is a digit, w a count, f a fraction, y a year, t a time.
    "synapses": ("Neuron 1,Neuron 2,Type,Nbr", "{a},{b},S{d},{w}", "ab"),
    "connectome": ("pre_root_id,post_root_id,neuropil,syn_count,nt_type", "{i},{j},L{d},{w},ACH", "ij"),
    "tracing": ("CASE,MONKEY,SOURCE,TARGET,FLNe,NEURONS,STATUS", "{d},M{d},{a},{b},{f},{w},Known", "ab"),
    "food web": (
        "autoID,link.citation,interaction.type,con.taxonomy,con.mass.mean.g.,res.taxonomy,res.mass.mean.g.",
        "{n},Lee ({y}),predacious,{u},{f},{v},{f}1", "uv"),
    "species interactions": (
        "sourceTaxonId,sourceTaxonName,sourceTaxonRank,interactionTypeName,targetTaxonId,targetTaxonName,targetTaxonRank",
        "NCBI:{i},{u},species,eats,NCBI:{j},{v},species", "uv"),
    "grooming": ("Date,Time,Actor,Recipient,Behavior,Duration", "{d}/6/{y},1{d}:00,{a},{b},Groom,{w}", "ab"),
    "dominance": ("date,winner,loser,place", "{y}-01-0{d},{a},{b},P{d}", "ab"),
    "air routes": ("", "A{d},41{d},{a},{i},{b},{j},,0,CR{d}", "ab"),
    "air routes, named": (
        "airline,airline ID,source airport,source airport id,destination apirport,destination airport id,codeshare,stops,equipment",
        "A{d},41{d},{a},{i},{b},{j},,0,CR{d}", "ij"),
    "bicycle trips": (
        "tripduration,starttime,stoptime,start station id,start station name,start station latitude,end station id,end station name,end station latitude,bikeid,usertype,birth year",
        "{w},{y}-01-01 00:0{d}:00,{y}-01-01 00:1{d}:00,{i},{u},40.{i},{j},{v},40.{j},{t},Subscriber,{y}", "ij"),
    "flights": (
        "YEAR,MONTH,DAY,AIRLINE,FLIGHT_NUMBER,ORIGIN_AIRPORT,DESTINATION_AIRPORT,DEPARTURE_TIME,ARRIVAL_TIME,DEPARTURE_DELAY,ARRIVAL_DELAY",
        "2015,{d},{d},A{d},{w},{a},{b},1{d}30,2{d}10,{w},{d}", "ab"),
    "commuters": ("w_geocode,h_geocode,S000,SA01,SA02,SA03,createdate", "1000{i},1000{j},{w},0,{d},0,20190826", "ij"),
    "underground": ("station1,station2,line,time", "{i},{j},{d},{d}", "ij"),
    "streets": ("u,v,key,osmid,name,highway,oneway,length", "{i},{j},0,{t},{u} Road,residential,False,{f}", "ij"),
    "stops": ("from_stop_I,to_stop_I,d,duration_avg,n_vehicles,route_I_counts", "{i},{j},{w},{f},{w},{d}:{w}", "ij"),
    "taxis": ("VendorID,pickup_datetime,dropoff_datetime,passenger_count,PULocationID,DOLocationID,fare_amount",
        "1,{y}-01-01 00:0{d}:00,{y}-01-01 00:1{d}:00,{d},{i},{j},{f}", "ij"),
    "trade": ("t,i,j,k,v,q", "2019,{i},{j},1011{d},{f},{f}1", "ij"),
    "migration": ("year,iso_o,iso_d,flow,contig", "{y},{a},{b},{w},0", "ab"),
    "alliances": (
        "version4id,ccode1,state_name1,ccode2,state_name2,dyad_st_year,dyad_end_year,defense,neutrality",
        "{n},{i},{u},{j},{v},{y},{y},1,0", "ij"),
    "football": (
        "date,home_team,away_team,home_score,away_score,tournament,city,country,neutral",
        "{y}-01-0{d},{u},{v},{d},{e},Friendly,{a},{u},FALSE", "uv"),
    "league": ("Div,Date,HomeTeam,AwayTeam,FTHG,FTAG,FTR,Referee", "E0,0{d}/08/{y},{u},{v},{d},{e},H,R {w}", "uv"),
    "tennis": ("tourney_id,surface,match_num,winner_id,winner_name,winner_age,loser_id,loser_name,loser_age,score",
        "{y}-{d},Hard,{n},{i},{u},2{d}.5,{j},{v},2{e}.1,6-{d} 6-{e}", "ij"),
    "contacts": ("", "{t},{i},{j},{g},{h}", "ij"),
    "trust": ("", "{i},{j},{d},{t}", "ij"),
    "marriages": ("husband,wife,from,to", "{u},{v},{y},{z}", "uv"),
    "colleagues": ("from,to,who,with", "{y},{z},{u},{v}", "uv"),
    "advisers": ("name,adviser,start,end", "{u},{v},{d}/{y},{e}/{z}", "uv"),
    "tenures": ("who,with,from,to", "{u},{v},Jan {y},Mar {z}", "uv"),
    "chess": ("id,turns,white_id,white_rating,black_id,black_rating", "g{n}x,{w},{a},1{i},{b},1{j}", "ab"),
    "letters": ("Letter ID,Date,Author,Author place,Recipient,Recipient place", "{n},{y}-01-0{d},{u},{g},{v},{h}", "uv"),
    "messages": ("timestamp,caller,callee,duration", "{t},{i},{j},{w}", "ij"),
    "citations": ("oci,citing,cited,creation,timespan,journal_sc,author_sc", "0{i}-0{j},10.1/{a},10.1/{b},{y},P{d}Y,no,no", "ab"),
    "proteins": (
        "#BioGRID Interaction ID,Entrez Gene Interactor A,Entrez Gene Interactor B,BioGRID ID Interactor A,BioGRID ID Interactor B,Systematic Name Interactor A,Systematic Name Interactor B,Official Symbol Interactor A,Official Symbol Interactor B,Synonyms Interactor A,Synonyms Interactor B,Experimental System,Author,Publication Source,Organism ID Interactor A,Organism ID Interactor B,Score,Source Database",
        "{n},{i},{j},1{i},1{j},-,-,{a},{b},{a}1|{a}2,{b}1|{b}2,Two-hybrid,Lee A ({y}),PUBMED:{w},9606,9606,-,BIOGRID", "ij"),
    "molecules": (
        "#ID(s) interactor A,ID(s) interactor B,Alt. ID(s) interactor A,Alt. ID(s) interactor B,Publication 1st author(s),Taxid interactor A,Taxid interactor B,Source database(s)",
        "uniprotkb:{a},uniprotkb:{b},x:{i}|y:{i},x:{j}|y:{j},Lee et al. ({y}),taxid:9606,taxid:9606,psi-mi:IntAct", "ab"),
    "correlations, a pair to a row": (",Var1,Var2,cor,p", "{n},{a},{b},-{f},{f}", "ab"),
}  # fmt: skip


def edge_table(kind, seed, size=250):
    chance = random.Random(seed)
    header, template, ends = EDGE_TABLES[kind]
    codes = chance.sample(["".join(code) for code in product("BCDFGHKLMPRST", repeat=3)], size)
    names, numbers = _names(size, chance), chance.sample(range(1, 4 * size), size)
    edges = [*nx.powerlaw_cluster_graph(size, 3, 0.5, seed).edges]
    if seed % 2:
        edges = [edge[:: chance.choice((1, -1))] for edge in chance.sample(edges, len(edges))]
    rows, year = [], lambda: chance.randint(1950, 2020)
    for n, (p, q) in enumerate(edges, 1):
        cells = dict(u=names[p], v=names[q], i=numbers[p], j=numbers[q], a=codes[p], b=codes[q])
        cells |= dict(g=f"G{p % 6}", h=f"G{q % 6}", n=n, t=1_400_000_000 + 20 * n, y=year())
        cells |= dict(z=year(), w=chance.randint(1, 90), f=round(chance.random(), 3))
        rows.append(cells | dict(d=chance.randint(1, 7), e=chance.randint(1, 7)))
    text = _table(header, (template.format(**row).split(",") for row in rows), ",\t"[seed % 2])
    return Sample(text, [(row[ends[0]], row[ends[1]]) for row in rows], {})


def _diagonal(frame, value):
    return frame.mask(np.eye(len(frame), dtype=bool), value)


def _half(frame, k=0):
    return frame.where(np.tri(len(frame), k=k, dtype=bool))


_BARE = {"header": False, "index": False}
MATRICES = {
    "pandas": lambda m: m.to_csv(),
    "a named corner": lambda m: m.to_csv(index_label="region", sep="\t"),
    "column labels": lambda m: m.to_csv(index=False),
    "row labels": lambda m: m.to_csv(header=False),
    "numbered": lambda m: pd.DataFrame(m.to_numpy()).to_csv(),
    "numbered columns": lambda m: pd.DataFrame(m.to_numpy()).to_csv(index=False),
    "names over numbered rows": lambda m: m.reset_index(drop=True).to_csv(),
    "R table": lambda m: m.to_csv(sep=" ", index_label=False, quoting=csv.QUOTE_NONNUMERIC),
    "decimal commas": lambda m: m.to_csv(sep=";", decimal=","),
    "no labels": lambda m: m.to_csv(**_BARE),
    "NumPy text": lambda m: m.to_csv(sep=" ", float_format="%.18e", **_BARE),
    "MATLAB text": lambda m: "".join("".join(f"{x:16.7e}" for x in r) + "\n" for r in m.to_numpy()),
    "a tab at each line's end": lambda m: m.to_csv(sep="\t", lineterminator="\t\n", **_BARE),
    "NaN on the diagonal": lambda m: _diagonal(m, np.nan).to_csv(na_rep="NaN", **_BARE),
    "Inf on the diagonal": lambda m: _diagonal(m, np.inf).to_csv(sep="\t", **_BARE),
    "a blank diagonal": lambda m: _diagonal(m, np.nan).to_csv(),
    "a blank diagonal, no labels": lambda m: _diagonal(m, np.nan).to_csv(**_BARE),
    "dashes on the diagonal": lambda m: _diagonal(m, np.nan).to_csv(na_rep="-"),
    "NA on the diagonal": lambda m: _diagonal(m, np.nan).to_csv(na_rep="NA", index=False),
    "R's names": lambda m: m.set_axis([f"V{i + 1}" for i in range(len(m))], axis=1).to_csv(),
    "lower half": lambda m: _half(m).to_csv(),
    "lower half, no labels": lambda m: _half(m).to_csv(**_BARE),
    "upper half and zeros": lambda m: _half(m, -1).fillna(0).T.to_csv(sep=" ", **_BARE),
    "below its size": lambda m: f"{len(m)}\n" + m.to_csv(sep=" ", header=False),
    "beside the nodes' ages": lambda m: m.assign(age=np.arange(len(m)) + 20).to_csv(),
    "a title": lambda m: "Table S2. Correlations\n\n" + m.to_csv(),
    "a pair to a row": lambda m: m.stack().reset_index().to_csv(index=False),
}


def matrix(kind, seed, size=60):
    """Correlations, to be cut at 0.3 in either sign."""
    random_ = np.random.default_rng(seed)
    series = random_.normal(size=(size, 4)) @ random_.normal(size=(4, 80))
    values = np.corrcoef(series + 2 * random_.normal(size=series.shape)).round(4)
    labels = [f"Area_{i // 2}_{'LR'[i % 2]}" for i in range(size)]
    text = MATRICES[kind](pd.DataFrame(values, labels, labels))
    edges = np.argwhere(np.triu(abs(values) >= 0.3, 1)).tolist()
    return Sample(text, edges, {"min_weight": 0.3, "absolute": True})


def _records(top, template, author, joint=""):
    """In the template, a record's authors stand at the percent sign."""

    def record(n, group, names):
        authors = (author.format(*names[i].split()) for i in group)
        return template.replace("#", str(n)).replace("%", joint.join(authors))

    return lambda groups, names: top + "".join(record(*g, names) for g in enumerate(groups))


def _papers(header, template, separator=","):
    """In the template, cells end at a bar, and each spelling of the authors has a name."""

    def cells(n, group, names):
        people = [names[i].split() for i in group]
        dotted = [f"{last} {first[0]}.{first[1:].upper()}." for first, last in people]
        plain = [f"{last} {first.upper()}" for first, last in people]
        return template.format(
            n=n,
            title=f"On clusters, part {n}: a study",
            dotted="; ".join(dotted),
            commas=", ".join(dotted),
            plain=("; " if n % 9 == 8 else ", ").join(plain),
            inverted="; ".join(f"{last}, {first}" for first, last in people),
            ids="; ".join(str(57_000_000 + i) for i in group),
        ).split("|")

    return lambda groups, names: _table(
        header, (cells(n, group, names) for n, group in enumerate(groups)), separator
    )


def _incidence(groups, names):
    cells = {f"Club {n}": dict.fromkeys((names[i] for i in g), 1) for n, g in enumerate(groups)}
    return pd.DataFrame(cells).fillna(0).astype(int)


def _memberships(header, template):
    return lambda groups, names: _table(header, (
        template.format(u=names[i], i=i + 1, n=n + 1, d=1 + (i + n) % 5).split(",")
        for n, group in enumerate(groups) for i in group
    ))  # fmt: skip


_FIRST, _SECOND = {"project": "first"}, {"project": "second"}
GROUPS = {
    "Scopus": (_papers(
        "\ufeffAuthors,Author full names,Author(s) ID,Title,Year,Page start,Page end,Author Keywords,Source,EID",
        "{dotted}|{inverted}|{ids}|{title}|2020|{n}|{n}9|a; b|Scopus|2-s2.0-{n}"), {}),
    "Scopus, older": (_papers(
        "Authors,Author(s) ID,Title,Year,Source title,Page start,Page end,Source,EID",
        "{commas}|{ids};|{title}|2020|Nets|{n}|{n}9|Scopus|2-s2.0-{n}"), {}),
    "Scopus, no ids": (_papers("Authors,Title,Year,Link", "{commas}|{title}|2020|x{n}"), {}),
    "Web of Science": (_papers(
        "PT,AU,BA,AF,TI,SO,DE,U1,U2,C1,C3,PY,BP,EP,UT",
        "J|{inverted}||{inverted}|{title}|NETS|a; b|{n}|1{n}|X|Y|2020|{n}|{n}9|WOS:{n}", "\t"), {}),
    "Web of Science, long names": (_papers(
        "Publication Type,Authors,Book Authors,Author Full Names,Article Title,Start Page,End Page",
        "J|{inverted}||{inverted}|{title}|{n}|{n}9"), {}),
    "PubMed": (_papers(
        "PMID,Title,Authors,Citation,Journal/Book,Publication Year,DOI",
        "3000{n}|{title}|{plain}.|Nets. 2020;{n}|Nets|2020|10.1/{n}"), {}),
    "Lens": (_papers(
        "Lens ID,Title,Date Published,Source Title,Author/s,Start Page,End Page",
        "000-{n}|{title}|2020-01-01|Nets|{dotted}|{n}|{n}9"), {}),
    "Zotero": (_papers("Key,Item Type,Author,Title", "K{n}|book|{inverted}|{title}"), {}),
    "OpenAlex": (_records("id,title,authorships.author.id\n", "W#,Part #,%\n", "A{}{}", "|"), {}),
    "Web of Science, plain text": (_records(
        "FN Clarivate Analytics Web of Science\nVR 1.0\n", "PT J\nAU %\nTI Part\n   #\nER\n\n", "{1}, {0}", "\n   "), {}),
    "RIS": (_records("", "TY  - JOUR\nTI  - Part #\n%PY  - 2020\nER  - \n\n", "AU  - {1}, {0}\n"), {}),
    "MEDLINE": (_records("\n", "PMID- 30#\nTI  - Part\n      #\n%\n", "FAU - {1}, {0}\nAU  - {1} A\n"), {}),
    "BibTeX": (_records(
        "Scopus\nEXPORT DATE: 1 May 2020\n\n", '@ARTICLE{k#,\n title = {{A} b, author = {C and D}},\n author={%},\n year=2020}\n',
        '{1}{{\\"o}}, {0}', " and\n   "), {}),
    "BibTeX, quotes": (_records("", '@book{k#, Author = "% and others", title = "#"}\n', '{0} {{\\"O}}{1}', " and "), {}),
    "a group to a line": (_records("", "%\n", "{} {}", ","), {"members": 1, "header": False}),
    "films": (_papers("show_id,title,cast,year", "s{n}|{title}|{plain}|2020"), {"members": "cast"}),
    "clubs": (lambda *given: _incidence(*given).to_csv(), _FIRST),
    "clubs, named corner": (lambda *given: _incidence(*given).to_csv(index_label="Name"), _FIRST),
    "clubs, crosses": (lambda *given: _incidence(*given).map(" x".__getitem__).to_csv(), _FIRST),
    "clubs, no labels": (lambda *given: _incidence(*given).to_csv(sep=" ", **_BARE), _FIRST),
    "clubs, no row labels": (lambda *given: _incidence(*given).T.to_csv(index=False), _SECOND),
    "clubs, no column labels": (lambda *given: _incidence(*given).to_csv(header=False), _FIRST),
    "visits to plants": (lambda *given: (_incidence(*given).T * 7).to_csv(), _SECOND),
    "visits, no labels": (lambda *given: (_incidence(*given) * 7).to_csv(sep="\t", **_BARE), _FIRST),
    "boards": (_memberships("company,director,role,since", "Firm {n},{u},Role {d},200{d}"), _SECOND),
    "ratings": (_memberships("userId,movieId,rating,timestamp", "{i},{n},{d}.0,9649{i}{n}"), _FIRST),
    "casts": (_memberships("tconst,ordering,nconst,category", "tt{n},{d},nm{i},actor"), _SECOND),
    "pollinators": (_memberships("site,plant,pollinator,visits", "S{d},Plant {n},{u},{d}"), _SECOND),
    "numbered pairs": (_memberships("", "{i},{n}"), _FIRST),
}  # fmt: skip


def groups(kind, seed, size=150):
    chance = random.Random(seed)
    teams = [
        chance.sample(range(size), chance.choice((1, 2, 3, 3, 4, 7))) for _ in range(size // 2)
    ]
    write, options = GROUPS[kind]
    edges = [pair for team in teams for pair in combinations(team, 2)]
    return Sample(write(teams, _names(size, chance)), edges, options)


MEASUREMENTS = {
    "taxa by samples": lambda m: m.rename(index="OTU_{}".format, columns="S{}".format).to_csv(),
    "QIIME": lambda m: (
        "# Constructed from biom file\n"
        + m.rename(index="{:x}f3a".format, columns="L{}S8".format)
        .assign(taxonomy="k__Bacteria; p__Firmicutes")
        .to_csv(sep="\t", index_label="#OTU ID")
    ),
    "samples by taxa": lambda m: m.rename(index="Gut.{}".format, columns="ASV{}".format).to_csv(),
    "reads of a few samples": lambda m: (
        m.iloc[:, :5]
        .set_axis(["ctrl1", "ctrl2", "ko1", "ko2", "mock"], axis=1)
        .rename("ABC{}".format)
        .to_csv()
    ),
    "mothur": lambda m: (
        m.rename(index="F3D{}".format, columns="Otu{}".format)
        .assign(label=0.03)
        .set_index("label", append=True)
        .swaplevel()
        .to_csv()
    ),
    "expression": lambda m: (
        (m + 0.37).rename(index="ABC{}".format, columns="GSM{}".format).to_csv()
    ),
    "time series": lambda m: (m / 7 - 1.1).rename(columns="ROI_{}".format).to_csv(index=False),
    "time series, no labels": lambda m: (m / 7 - 1.1).to_csv(sep=" ", **_BARE),
    "prices": lambda m: (
        (m + 9.25)
        .set_index(pd.date_range("2020-01-01", periods=len(m), name="Date"))
        .rename(columns=lambda i: chr(65 + i % 26) * 3 + chr(65 + i // 26))
        .to_csv()
    ),
}


def measurements(kind, seed, size=200):
    counts = np.random.default_rng(seed).negative_binomial(0.4, 0.02, (size, size // 10 + 3))
    return Sample(MEASUREMENTS[kind](pd.DataFrame(counts)), None, {})


MAKERS = {
    kind: make
    for make, kinds in (
        (edge_table, EDGE_TABLES),
        (matrix, MATRICES),
        (groups, GROUPS),
        (measurements, MEASUREMENTS),
    )
    for kind in kinds
}
