"""One small network, a triangle with a tail, written in every form."""

import io

from openpyxl import Workbook

EDGES = [("Ann", "Bob"), ("Bob", "Cy"), ("Cy", "Ann"), ("Cy", "Dee")]
NUMBERED = [("1", "2"), ("2", "3"), ("3", "1"), ("3", "4")]


def pairs(edges):
    return {frozenset(map(str, edge)) for edge in edges}


def edges_of(network):
    """The edges by the names that users see."""
    return pairs(map(network.name_of, edge) for edge in network.edge_array().tolist())


def notes_of(network):
    return " ".join(network.origin.notes)


def rows(template, edges=EDGES):
    return "".join(template.format(u, v, i=i, n=i + 1) + "\n" for i, (u, v) in enumerate(edges))


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, content in sheets.items():
        sheet = book.create_sheet(name)
        for row in content:
            sheet.append(list(row))
    book.save(stream := io.BytesIO())
    return stream.getvalue()


CSV = "source,target\n" + rows("{},{}")
MATRIX = "0 1 1 0\n1 0 1 0\n1 1 0 1\n0 0 1 0\n"
LABELLED = ",Ann,Bob,Cy,Dee\nAnn,0,1,1,0\nBob,1,0,1,0\nCy,1,1,0,1\nDee,0,0,1,0\n"
_NAMES = [("1", "Ann"), ("2", "Bob"), ("3", "Cy"), ("4", "Dee")]
_VERTICES = "*Vertices 4\n" + rows('{} "{}" 0.1 0.2', _NAMES)
_BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n"
_DL_LABELS = "labels:\nAnn,Bob,Cy,Dee\ndata:\n"


def _json(template, edges):
    return "[" + ",".join(rows(template, edges).splitlines()) + "]"


_LINKS = _json('{{"source":{},"target":{}}}', NUMBERED)
_ID_NODES = _json('{{"id":{},"name":"{}"}}', _NAMES)
_CY_NODES = _json('{{"data":{{"id":"{}","name":"{}"}},"position":{{"x":1}}}}', _NAMES)
_CY_EDGES = _json('{{"data":{{"id":"e{i}","source":"{}","target":"{}"}}}}', NUMBERED)

NAMED_TABLES = {
    "csv": CSV,
    "no header": rows("{},{}"),
    "tabs": "From\tTo\n" + rows("{}\t{}"),
    "spaces": rows("  {}   {} "),
    "pipes": rows("{}|{}"),
    "decimal commas": "Quelle;Ziel;Gewicht\n" + rows("{};{};0,5"),
    "decimal commas, no header": rows("{};{};0,5"),
    "decimal commas and spaces": rows("{} {} 0,5"),
    "separator hint": "sep=;\nsource;target\n" + rows("{};{}"),
    "quotes": '"source","target"\n' + rows('"{}" , " {} "'),
    "single quotes": rows("'{}','{}'"),
    "quoted lines": '"source,target"\n' + rows('"{},{}"'),
    "stray spaces": " SOURCE , TARGET \n" + rows(" {}\xa0, {}\t"),
    "empty rows": "\n\nsource,target\n,\n" + rows("{},{}\n \n,"),
    "trailing separators": "source,target\n" + rows("{},{},,"),
    "title": 'Friends, by "year"\nExported today,\n\n' + CSV,
    "title, no header": "Friends\n" + rows("{},{}"),
    "title over spaces": "Who is friends with whom\n" + rows("{} {}"),
    "title over unknown header": "Friends\nwer,wen,wie oft\n" + rows("{},{},{n}.5"),
    "russian header": "Источник,Цель\n" + rows("{},{}"),
    "chinese header": "节点1,节点2\n" + rows("{},{}"),
    "unknown header": "kto,z kim\n" + rows("{},{}"),
    "numbered header": "Person A,Person B\n" + rows("{},{}"),
    "pandas index": ",source,target\n" + rows("{i},{},{}"),
    "pandas index, twice": ",Unnamed: 0,u,v\n" + rows("{i},{i},{},{}"),
    "pandas default names": ",0,1\n" + rows("{i},{},{}"),
    "pandas default names, no index": "0,1\n" + rows("{},{}"),
    "pandas default names and weights": "0,1,2\n" + rows("{},{},{n}"),
    "years first": "start,end,who,whom\n" + rows("199{i},199{n},{},{}"),
    "cytoscape": "SUID,interaction,name\n" + rows("7{i},binds to,{} (binds to) {}"),
    "counts, both ways": "4 4\n" + rows("{0} {1}\n{1} {0}"),
    "lists in one cell, no header": "Ann\tBob,Cy\nBob\tAnn,Cy\nCy\tAnn,Bob,Dee\nDee\tCy\n",
    "lists on several lines": "Ann 2\nBob {}\nCy {}\nBob 1\nCy {}\nCy 1\nDee {}\nDee 0\n",
    "pandas index, no header": rows("{i},{},{}"),
    "R csv": '"","V1","V2"\n' + rows('"{n}","{}","{}"'),
    "R table": '"from" "to"\n' + rows('"{n}" "{}" "{}"'),
    "survey": "name,age,friend1,friend2\nAnn,9,Bob,NA\nBob,8,Cy,\nCy,9,Ann,Dee\nDee,7,NA,NA\n",
    "several targets": "source,target1,target2\nAnn,Bob,Cy\nCy,Bob,Dee\n",
    "upper half": ",Ann,Bob,Cy,Dee\nAnn,,1,1,0\nBob,,,1,0\nCy,,,,1\n",
    "pathway commons": "PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tPUBMED_ID\n"
    + rows("{}\tin-complex-with\t{}\t17;18"),
    "two waves": "who,whom,wave1,wave2\nAnn,Bob,1,0\nBob,Cy,1,1\nCy,Ann,0,1\nCy,Dee,1,1\n",
    "row numbers": "#,source,target\n" + rows("{n},{},{}"),
    "ends apart": "weight,Target,when,Source\n" + rows("{n},{1},2020-01-0{n},{0}"),
    "ends apart, unknown words": "quand,qui,combien,avec\n" + rows("2020-01-0{n},{},{n},{}"),
    "dates first": "start,end,who,whom\n" + rows("2020-01-0{n},2020-01-0{n},{},{}"),
    "kind in the middle": rows("{},likes,{}"),
    "gephi": "Source,Target,Type,Id,Label,Weight\n" + rows("{},{},Undirected,{i},,1.0"),
    "ids and names": "source_name,source_id,target_name,target_id\n"
    + "Ann,1,Bob,2\nBob,2,Cy,3\nCy,3,Ann,1\nCy,3,Dee,4\n",
    "string": "#node1\tnode2\tcombined_score\n" + rows("{}\t{}\t0.9"),
    "header in a comment": "# weight, source, target\n" + rows("1,{},{}"),
    "comments": '# a "remark, open\n% another\n' + rows("{} {} # why") + "#Ann Dee\n",
    "edge commented out": CSV + "#Ann,Dee\n",
    "joined files": CSV + "\ufeff" + CSV,
    "networkx": rows("{} {} {{'weight': 1, 'a': 'b'}}"),
    "networkx, no data": rows("{} {} {{}}"),
    "arrows": rows("{} -> {}"),
    "dashes": rows("{}-{}"),
    "statements": rows("{} -- {};"),
    "padded with tabs": rows("{},\t{}"),
    "ends and their details": "dept_i,dept_j,i,j\n" + rows("x,x,{},{}"),
    "placeholders": "A,B\n" + rows("{},{}"),
    "unknown header and an index": ",Kto,Komu\n" + rows("{i},{},{}"),
    "kinds and neighbours": "Ann likes Bob Cy\nBob likes Cy\nDee likes Cy\n",
    "tuples": repr(EDGES),
    "markdown": "| From | To |\n|---|---|\n" + rows("| {} | {} |"),
    "fenced": f"```csv\n{CSV}```\n",
    "some weights": "Ann Bob 2\nBob Cy\nCy Ann 0.5\nCy Dee\n",
    "line break in a note": "source,target,note\n" + rows('{},{},"a\n""b"", c"'),
    "matrix": LABELLED,
    "matrix with a title": "Friends,,,,\n" + LABELLED,
    "matrix with a corner": "name" + LABELLED.replace("0", "NA"),
    "matrix of marks": LABELLED.replace("0", "").replace("1", "x"),
    "matrix with decimal commas": LABELLED.replace(",", ";").replace("1", "0,5"),
    "matrix from R": LABELLED.replace(",", " ").lstrip(),
    "matrix with column labels": "Ann Bob Cy Dee\n" + MATRIX,
    "matrix with row labels": LABELLED.split("\n", 1)[1],
    "matrix, lower half": ",Ann,Bob,Cy,Dee\nAnn\nBob,1\nCy,1,1\nDee,0,0,1\n",
    "matrix, shuffled": ",DEE,CY,BOB,ANN\nAnn,0,1,1,0\nBob,0,1,0,1\nCy,1,0,1,1\nDee,0,1,0,0\n",
    "matrix, labels inside": "Ann,Bob,Cy,,Dee\n0,1,1,Ann,0\n1,0,1,Bob,0\n1,1,0,Cy,1\n0,0,1,Dee,0\n",
    "matrix, not square": ",Bob,Cy,Dee\nAnn,1,1,0\nBob,0,1,0\nCy,0,0,1\n",
    "matrix with totals and notes": ",Ann,Bob,Cy,Dee,Total,Note\nAnn,0,1,1,0,2,new\n"
    "Bob,1,0,1,0,2\nCy,1,1,0,1,3\nDee,0,0,1,0,1\nTotal,2,2,3,1,8\n",
    "lists": "Ann Bob Cy\nBob Cy\nCy Dee\nDee\n",
    "lists, both ways": "Ann,Bob,Cy\nBob,Ann,Cy\nCy,Ann,Bob,Dee\nDee,Cy\n",
    "lists with colons": "Ann: Bob, Cy\nBob: Cy\nCy: Dee\n",
    "lists with a header": "node,neighbours\nAnn,Bob,Cy\nBob,Cy\nCy,Dee\n",
    "lists in one cell": 'name,friends\nAnn,"Bob, Cy"\nBob,"Ann, Cy"\nCy,Dee\nDee,\n',
}

NUMBERED_TABLES = {
    "plain": rows("{} {}", NUMBERED),
    "tabs and spaces": "1\t2\n2 3\n3\t1\n3 4\n",
    "weights": rows("{} {} {n}", NUMBERED),
    "snap": "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n" + rows("{}\t{}", NUMBERED),
    "konect": "% sym positive\n% 4 4 4\n" + rows("{} {} 1 9999{i}", NUMBERED),
    "counts": "4 4\n" + rows("{} {}", NUMBERED),
    "counts, both ways": "4 4\n" + rows("{0} {1}\n{1} {0}", NUMBERED),
    "counts and weights": "4 4\n" + rows("{} {} 0.5", NUMBERED),
    "three counts": "4 4 4\n" + rows("{} {}", NUMBERED),
    "one count": "4\n" + rows("{} {}", NUMBERED),
    "one count to a line": "4\n4\n" + rows("{} {}", NUMBERED),
    "short header": "u,v\n" + rows("{},{}", NUMBERED),
    "title and header": "My graph\nu v\n" + rows("{} {}", NUMBERED),
    "pandas index": ",u,v\n" + rows("{i},{},{}", NUMBERED),
    "pandas default names": ",0,1\n" + rows("{i},{},{}", NUMBERED),
    "pandas floats": "source,target\n" + rows("{},{}.0", NUMBERED),
    "R table": "from to\n" + rows("{n} {} {}", NUMBERED),
    "matrix": MATRIX,
    "matrix from numpy": MATRIX.replace("0", "0.0e+00").replace("1", "1.0e+00"),
    "matrix of weights": MATRIX.replace("1", "7").replace(" ", ","),
    "matrix, lower half": "0\n1 0\n1 1 0\n0 0 1 0\n",
    "matrix from R": '"","V1","V2","V3","V4"\n"1",0,1,1,0\n"2",1,0,1,0\n"3",1,1,0,1\n"4",0,0,1,0\n',
    "matrix below its size": "4\n" + MATRIX,
    "cross table": "source,2,3,4\n1,1,1,0\n2,0,1,0\n3,0,0,1\n",
    "lists": "1 2 3\n2 3\n3 4\n4\n",
    "lists with a count": "4\n1 2 3\n2 3\n3 4\n4\n",
    "metis": "4 4\n2 3\n1 3\n1 2 4\n3\n",
}

NAMED_FILES = {
    "plain.graphml": '<?xml version="1.0"?>\n<!DOCTYPE graphml SYSTEM "graphml.dtd">\n<graphml>'
    '<key id="k" for="node" attr.name="name"/><graph edgedefault="undirected">\n'
    + rows('<edge source="{}" target="{}"/>', NUMBERED)
    + rows('<node id="{}"><data key="k">{}</data></node>', _NAMES)
    + "</graph></graphml>",
    "yed.graphml": '<graphml><graph><node id="1"><y:NodeLabel>Ann</y:NodeLabel><graph>\n'
    + rows(
        '<node id="{}"><data key="d"><y:NodeLabel>{}<y:M/></y:NodeLabel></data></node>', _NAMES[1:]
    )
    + "</graph></node>"
    + rows('<edge source="{}" target="{}"/>', NUMBERED)
    + "</graph></graphml>",
    "plain.gexf": '\n<?xml version="1.0" encoding="UTF-8"?><!-- a --><gexf><graph><nodes>'
    + rows('<node id="{}" label="{}"><viz:size value="1"/></node>', _NAMES)
    + "</nodes><edges>"
    + rows('<edge source="{}" target="{}" weight="2"/>', NUMBERED)
    + "</edges></graph></gexf>",
    "repeats.gml": 'Creator "me"\nVersion 1\n# remark\ngraph\n[ directed 1\n'
    + rows('node [ id {} label "{}" graphics [ x 1.5 ] ]', _NAMES)
    + rows("edge [ source {} target {} ]", NUMBERED * 2)
    + "]",
    "edges.net": _VERTICES + "*Arcs\n1 2 1 c red\n*Edges\n" + rows("{} {}", NUMBERED[1:]),
    "list.net": "% remark\n" + _VERTICES + "*Edgeslist\n1 2 3\n3 2 4\n4\n",
    "matrix.net": "*Description friends\n" + _VERTICES + "*Matrix\n" + MATRIX,
    "labels.net": _VERTICES + "*edges\n" + rows('"{}" {}'),
    "project.paj": f"*Network a\n{_VERTICES}*Arcslist\n1 2 3\n3 2 4\n"
    "*Partition sex\n*Vertices 4\n1\n2\n2\n1\n*Network b\n*Vertices 2\n*Edges\n1 2\n",
    "full.dl": f"DL N=4 NM=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\n{_DL_LABELS}{MATRIX}"
    + "1 " * 16,
    "half.dl": f"dl n 4 format=lowerhalf diagonal=absent\n{_DL_LABELS}1\n1 1\n0 0 1\n",
    "embedded.dl": "dl n=4\nlabels embedded\ndata:\n" + LABELLED,
    "edges.dl": "dl\nformat = edgelist1\nn = 4\nlabels embedded:\ndata:\n" + rows("{} {} 2"),
    "nodes.dl": f"DL n=4, format=nodelist1\n{_DL_LABELS}1 2 3\n3 2 4\n",
    "chain.dot": '/* hi */ strict graph "G" { rankdir=LR; node [shape=box]\n'
    'Ann -- Bob:p:n -- "C" + "y" [weight=2] // remark\n Cy -- {Ann Dee} }',
    "labels.dot": "digraph{subgraph cluster_0{"
    + rows('{} [label="{}", color=red];', _NAMES[1:])
    + "} 1 [label=<<b>Ann</b>>] 1->2->3->1; 3->4}",
    "plain.gdf": "nodedef>name VARCHAR,label VARCHAR(9),x DOUBLE\n"
    + rows("{},'{}',{n}.5", _NAMES)
    + "edgedef> node1,node2,weight DOUBLE default 1\n"
    + rows('{},"{}",{n}', NUMBERED),
    "plain.xgmml": '<?xml version="1.0"?>\n<graph directed="1">'
    + rows('<node id="{}" label="{}"><att name="n" type="real" value="{n}"/></node>', _NAMES)
    + rows('<edge source="{}" target="{}"><graphics width="1"/></edge>', NUMBERED)
    + "</graph>",
    "tabs.sif": rows("{}\tpp\t{}"),
    "targets.sif": "Ann pd Bob Cy\nCy pp Bob Dee\nDee\n",
    "ids.json": f'{{"nodes":{_ID_NODES},"links":{_LINKS}}}',
    "positions.json": '{"nodes":[{"name":"Ann"},{"name":"Bob"},{"name":"Cy"},{"name":"Dee"}],'
    '"links":' + _json('{{"source":{},"target":{}}}', [(0, 1), (1, 2), (2, 0), (2, 3)]) + "}",
    "positions_and_ids.json": f'{{"nodes":{_ID_NODES},"edges":'
    + _json('{{"source":{},"target":{}}}', [(0, 1), (1, 2), (2, 0), (2, 3)])
    + "}",
    "names.json": f'{{"graph":{{"nodes":{_ID_NODES},"edges":'
    + _json('{{"from":"{}","to":"{}"}}', EDGES)
    + "}}",
    "cytoscape.cyjs": f'{{"data":{{}},"elements":{{"nodes":{_CY_NODES},"edges":{_CY_EDGES}}}}}',
    "flat.cyjs": f'{{"elements":{_CY_NODES[:-1]},{_CY_EDGES[1:]}}}',
    "pairs.json": _json('["{}","{}"]', EDGES),
    "lines.jsonl": rows('{{"source":"{}","target":"{}"}}'),
    "columns.json": '{"from":["Ann","Bob","Cy","Cy"],"to":["Bob","Cy","Ann","Dee"]}',
    "pandas.json": '{"source":{"0":"Ann","1":"Bob","2":"Cy","3":"Cy"},'
    '"target":{"0":"Bob","1":"Cy","2":"Ann","3":"Dee"}}',
    "neighbours.json": '{"Ann":["Bob","Cy"],"Bob":["Cy"],"Cy":["Dee"]}',
}

NUMBERED_FILES = {
    "valid.mtx": _BANNER + "% remark\n4 4 4\n" + rows("{} {}", NUMBERED),
    "one_percent.mtx": _BANNER[1:] + "4 4 4\n" + rows("{} {}", NUMBERED),
    "two_counts.mtx": _BANNER + "4 4\n" + rows("{} {} 0.5", NUMBERED),
    "counts_in_comment.mtx": _BANNER + "% 4 4 4\n" + rows("{},{}", NUMBERED),
    "no_counts.mtx": _BANNER + rows("{} {}", NUMBERED),
    "zero.mtx": "%%MatrixMarket matrix coordinate real general\n4 4 5\n1 4 0\n"
    + rows("{} {} 1e-3", NUMBERED),
    "array.mtx": "%%MatrixMarket matrix array real general\n4 4\n" + MATRIX.replace(" ", "\n"),
    "half_array.mtx": "%%MatrixMarket matrix array real symmetric\n4 4\n" + "\n".join("0110010010"),
    "colouring.col": "c it's \"small\nc\np edge 4 4\nn 1 7\n" + rows("e {} {}", NUMBERED),
    "roads.gr": "p sp 4 8\nc arcs\n" + rows("a {0} {1} {n}\na {1} {0} {n}", NUMBERED),
    "bare.gr": "p tw 4 4\n" + rows("{} {}", NUMBERED),
    "weighted.graph": "% remark\n4 4 011\n9 2 5 3 6\n% again\n8 1 5 3 7\n7 1 6 2 7 4 1\n6 3 1\n",
    "bare.net": "*Vertices 4\n*Edges\n" + rows("{} {}", NUMBERED),
    "bare.gml": "graph[" + rows("edge[source {} target {}]", NUMBERED) + "]",
}
