"""The words by which headers, sheets and files say what they hold."""

import re
import unicodedata
from collections.abc import Sequence

_PAIRS = """
source:target from:to src:dst src:dest src:tgt src:trg src:target source:destination source:dest
origin:destination orig:dest origin:dest source:sink sender:receiver sender:recipient ego:alter
head:tail subject:object parent:child citing:cited caller:callee follower:followed bait:prey
follower:followee follower:following predator:prey consumer:resource exporter:importer
buyer:seller supplier:customer lender:borrower payer:payee employee:manager mentor:mentee
user:friend person:friend node:neighbor node:neighbour author:coauthor reporter:partner
regulator:target tf:target pre:post winner:loser home:away departure:arrival start:end
row:col row:column send:receive init:term host:guest
von:nach von:zu von:bis von:an quelle:ziel start:ziel ursprung:ziel absender:empfanger
sender:empfanger de:a de:vers source:cible origine:destination depart:arrivee
expediteur:destinataire desde:hasta desde:hacia origen:destino fuente:destino fuente:objetivo
emisor:receptor remitente:destinatario de:para origem:destino fonte:alvo fonte:destino da:a
origine:destinazione sorgente:destinazione fonte:destinazione partenza:arrivo van:naar bron:doel
fran:till fra:til kalla:mal kilde:mal lahde:kohde mista:mihin od:do z:do zrodło:cel zdroj:cil
odkud:kam izvor:cilj forras:cel honnan:hova sursa:tinta sursa:destinatie kaynak:hedef
kimden:kime nereden:nereye dari:ke sumber:tujuan asal:tujuan sumber:target nguon:đich tu:đen
источник:цель источник:приемник источник:назначение источник:получатель откуда:куда от:до от:к
из:в от:кому отправитель:получатель начало:конец джерело:ціль від:до πηγή:στόχος
πηγή:προορισμός από:προς מקור:יעד من:إلى المصدر:الهدف مصدر:هدف المصدر:الوجهة مبدا:مقصد
منبع:مقصد स्रोत:लक्ष्य ต้นทาง:ปลายทาง 源:目标 来源:目标 源节点:目标节点 起点:终点 來源:目標 起點:終點
始点:終点 起点:終点
ソース:ターゲット 送信元:送信先 出発:到着 출발:도착 소스:타겟 출발지:도착지 시작:끝 출처:대상
"""
_WEIGHTS = """
weight weights combinedscore value strength score count w wt freq frequency amount probability
gewicht poids peso pesos waga vaha vikt vaegt paino agırlık valeur valor valore wert anzahl
вес вага βάρος الوزن وزن משקל 权重 權重 重み 가중치
"""
_LABELS = """
label name symbol fullname displayname nodename nodelabel title nom nombre nome naam namn navn nimi
nazwa jmeno nev isim etiqueta etiquette etichetta libelle bezeichnung rotulo имя название метка
όνομα שם الاسم 名称 名字 姓名 标签 名前 ラベル 이름
"""
_IDS = """
id key code node nodeid vertex identifier identifiant identificador codigo kennung nummer ид 编号
"""
_PEOPLE = ("user", "person", "author", "actor", "customer", "member", "student", "director")
_THINGS = ("movie", "film", "item", "product", "book", "song", "paper", "event", "group", "club")
_SUPERIORS = ("parent", "boss", "supervisor", "reports", "mgr", "mother", "father", "referrer")
_FEATURES = re.compile(r"(z?otu|asv|taxon|taxa|taxonomy|feature|probe|sample|gene|ensg)s?(id|\d*)")
TOTALS = ("total", "totals", "sum", "grandtotal", "all", "summe", "gesamt", "totale")
TIMES = ("time", "t", "ts", "timestamp", "date", "day", "year", "step", "zeit", "jahr", "annee")
INDEX_NAMES = ("", "unnamed0", "index", "x", "row", "no", "nr")
_KINDS_OF_NODE = """
node vertex id name actor author character city country entity gene item person player protein
species team interactor participant user word knoten nodo noeud
"""
_DETAILS = """
date time timestamp year month day datum fecha data jahr annee ano lat lon lng latitude longitude
x y type kind class category group sex gender age degree color colour size note notes comment
relation relationship interaction direction directed typ tipo port position pos ts
balance hours minutes seconds duration distance length cost rating
"""


def words(text: str) -> tuple[str, ...]:
    """The words of a header, in lower case and without accents.

    >>> words("#FromNodeId"), words("Źródło_2")
    (('from', 'node', 'id'), ('zrodło', '2'))
    """
    text = unicodedata.normalize("NFKD", text[:200])
    text = "".join(c for c in text if not unicodedata.category(c).startswith("M"))
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text)
    return tuple(re.findall(r"[^\W\d_]+|\d+", text.casefold()))


def key(text: str) -> str:
    return "".join(words(text))


_PAIR_RANKS = {
    (key(source), key(target)): rank
    for rank, (source, target) in enumerate(pair.split(":") for pair in _PAIRS.split())
}
_SOURCES, _TARGETS = ({w for w in side if len(w) > 1} for side in zip(*_PAIR_RANKS, strict=True))
_NUMBERED = {("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("u", "v"), ("one", "two")}
WEIGHTS, LABELS, IDS, DETAILS, KINDS_OF_NODE = (
    tuple(key(word) for word in text.split())
    for text in (_WEIGHTS, _LABELS, _IDS, _DETAILS, _KINDS_OF_NODE)
)
_KNOWN = {*_SOURCES, *_TARGETS, *WEIGHTS, *LABELS, *IDS, *DETAILS, *KINDS_OF_NODE} - set("wxy")


def end_pairs(header: Sequence[str]) -> list[tuple[int, int]]:
    """The pairs of columns whose names say that they are an edge's ends, likeliest first.

    >>> end_pairs(["start_date", "end_date", "Target", "Source"])
    [(3, 2)]
    """
    split = [(i, name) for i, name in enumerate(map(words, header)) if not "".join(name).isdigit()]
    ranked = [
        (kind, not {*first}.isdisjoint(LABELS), sum(word not in IDS for word in first), i, j)
        for i, first in split
        for j, second in split
        if (kind := end_kind(first, second)) is not None and (kind != 1 or len(first) > 1)
    ]
    return [(i, j) for *_, i, j in sorted(ranked)]


def end_kind(first: tuple[str, ...], second: tuple[str, ...]) -> int | None:
    """How the words of two headers name an edge's ends, or None if they do not.

    0 is for the likes of "from, to", 1 for "gene1, gene2" and "u, v", 2 for "home, away", and
    3 for a source and a target from different pairs.
    """
    only_first = [word for word in first if word not in second]
    only_second = [word for word in second if word not in first]
    shared = [word for word in first if word in second]
    if len(only_first) != 1 or len(only_second) != 1:
        return None
    if any(word in DETAILS or word in WEIGHTS for word in shared):
        return None
    pair = only_first[0], only_second[0]
    if pair in _PAIR_RANKS:
        return 0 if _PAIR_RANKS[pair] < _PAIR_RANKS["head", "tail"] else 2
    if pair in _NUMBERED and not "".join(shared or pair).isdigit():
        return 1
    return 3 if pair[0] in _SOURCES and pair[1] in _TARGETS else None


def label_pair(names: list[str], ends: tuple[int, int]) -> tuple[int, ...]:
    """Columns such as source_name and target_name, beside source_id and target_id."""
    for pair in end_pairs(names) if max(ends) < len(names) else ():
        first, second, source, target = ({*words(names[i])} for i in (*pair, *ends))
        is_label = first & second & {*LABELS} and not first & {"first", "last", "systematic"}
        if is_label and first - second == source - target and {*pair}.isdisjoint(ends):
            return pair
    return ()


def is_known(name: str) -> bool:
    """Whether this is a usual name for a column."""
    return key(name) in _KNOWN or "".join(words(name)[-1:]) in ("id", "name", "node", "person")


def is_end(name: str) -> bool:
    """Whether this could name one end of an edge, as "manager" does."""
    known = {*_TARGETS, *_SUPERIORS} - {"alter"}  # which is also German for age
    return any(w in known for w in words(name) if len(w) > 2) or words(name)[1:] == ("by",)


def are_two_kinds(*names: str) -> bool:
    """Whether two columns are of people and of things, as userId and movieId are."""
    first, second = (key(name).removesuffix("id") for name in names)
    return any(a in _PEOPLE and b in _THINGS for a, b in ((first, second), (second, first)))


def is_detail(name: str) -> bool:
    """Whether this names something other than a node, such as a weight or a date."""
    return any(word in DETAILS or word in WEIGHTS for word in words(name) if len(word) > 1)


def is_assay(header: str, cells: Sequence[str]) -> bool:
    """Whether a column names what a laboratory measures, such as taxa, genes or samples."""
    return any(_FEATURES.fullmatch(key(text)) for text in (header, *cells[:1]))


def names_edges(name: str) -> bool:
    """Whether a sheet or file of this name is likely to hold the edges."""
    pattern = r"edge|link|connection|relation|ties\b|kanten|arete|arista|lien|enlace|archi|^out\."
    return bool(re.search(pattern, name, re.I) or re.search(pattern, key(name)))


def names_nodes(name: str) -> bool:
    """Whether a sheet or file of this name is likely to be a node table."""
    known = "nodes node nodelist vertices vertex elements knoten noeuds nœuds sommets nodos nodi"
    return any(word in known.split() for word in words(name)) and not names_edges(name)
