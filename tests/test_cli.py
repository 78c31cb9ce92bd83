import io
import json
import subprocess
import sys

import networkx as nx
import pytest

from csa_core.cli import main
from csa_core.cli.commands import app


@pytest.fixture
def karate(tmp_path):
    path = tmp_path / "karate.txt"
    nx.write_edgelist(nx.karate_club_graph(), path, data=False)
    return str(path)


def json_of(capsys, *argv):
    assert main([*argv, "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_info(capsys, karate):
    info = json_of(capsys, "info", karate)
    assert (info["nodes"], info["edges"], round(info["alcc"], 6)) == (34, 78, 0.570638)
    main(["info", karate])
    assert "0.570638" in capsys.readouterr().out


def test_attack_with_several_strategies(capsys, karate):
    flags = ["-k", "12%", "--strategy", "fast_greedy", "--strategy", "max_degree"]
    greedy, degree = json_of(capsys, "attack", karate, *flags)["results"]
    assert (greedy["strategy"], round(greedy["alcc"][4], 6)) == ("fast_greedy", 0.128571)
    assert degree["removed"] == ["33", "0", "32", "1"]


def test_attack_with_own_list_protection_and_target(capsys, karate):
    (own,) = json_of(capsys, "attack", karate, "--remove", "33,0", "--remove", "2")["results"]
    assert own["removed"] == ["33", "0", "2"]
    (guarded,) = json_of(capsys, "attack", karate, "-k", "3", "--protected", "0,33")["results"]
    assert not {"0", "33"} & set(guarded["removed"])
    (fewest,) = json_of(capsys, "attack", karate, "--target", "0")["results"]
    assert (len(fewest["removed"]), fewest["alcc"][-1]) == (7, 0)


@pytest.mark.parametrize(
    ("argv", "text"),
    [
        ("attack --target 0.2", "A shorter one may exist"),
        ("attack --remove 0,1,2 -k 2", "longer than k"),
        ("bound -k 3 --protected 0,33", "spares your 2 protected nodes"),
    ],
)
def test_an_answer_states_its_limits(capsys, karate, argv, text):
    assert main([*argv.split(), karate]) == 0
    assert text in capsys.readouterr().out


@pytest.mark.parametrize("argv", ["attack", "bound", "protect --budget 0"])
def test_every_command_takes_an_id_with_a_line_break(capsys, tmp_path, argv):
    path = tmp_path / "triangle.graphml"
    nx.write_graphml(nx.complete_graph(["a\nb", "c", "d"]), path)
    printed = json_of(capsys, *argv.split(), str(path), "-k", "1", "--protected", "a\nb")
    assert printed.get("results", [printed.get("attack")])[0]["removed"] == ["c"]


def test_an_empty_address_does_not_open_the_dashboard_to_everybody(capsys, monkeypatch):
    monkeypatch.delattr(app, "_check_free")
    assert main(["app", "--address", ""]) == 2
    assert "--address is empty" in capsys.readouterr().err


def test_a_network_without_triangles_gets_a_plain_answer(capsys, tmp_path):
    (tmp_path / "path.txt").write_text("1 2\n2 3\n3 4\n")
    assert main(["attack", str(tmp_path / "path.txt"), "-k", "1"]) == 0
    assert "nothing to attack" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("argv", "message"),
    [
        ("", "--help"),
        ("attack FILE", "-k 10"),
        ("attack FILE -k 0", "from 1 to 34"),
        ("attack FILE -k 35", "from 1 to 34"),
        ("attack FILE -k 3 --strategy best", "Choose from"),
        ("attack FILE -k 3 --protected nobody", "nobody"),
        ("attack FILE -k 3 --seed x", "--seed"),
        ("attack FILE --target 2", "from 0 to 1"),
        ("attack FILE --target 0.2 --time-limit 1", "--time-limit"),
        ("attack FILE -k 3 --protected \udcff", "no node"),
        ("info FILE \x1b[2J", r"\x1b[2J"),
        ("info missing.csv", "missing.csv"),
        ("app --port 99999", "port"),
    ],
)
def test_bad_input_exits_2_with_one_message(capsys, karate, argv, message):
    assert main([karate if word == "FILE" else word for word in argv.split()]) == 2
    out, err = capsys.readouterr()
    assert out == ""
    assert message in err
    assert err.count("\n") == 1


def test_help_loads_no_heavy_library():
    script = "import sys, csa_core.cli as c; c.build_parser().format_help(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"numpy", "numba", "pandas", "streamlit", "networkx"} & set(loaded)


def test_a_shown_name_protects_its_node_though_it_is_another_nodes_id(capsys, tmp_path):
    vertices = "".join(f'{i + 1} "{i}"\n' for i in range(6))
    path = tmp_path / "numbered.net"
    path.write_text(f"*Vertices 6\n{vertices}*Edges\n1 2\n1 3\n2 3\n3 4\n3 5\n4 5\n5 6\n")
    for protected, is_spared, is_doubted in (("2", True, True), ("id:2", False, False)):
        assert main(["attack", str(path), "-k", "1", "--protected", protected]) == 0
        out, err = capsys.readouterr()
        assert ("Removed: 2\n" not in out, "fits two nodes" in err) == (is_spared, is_doubted)
    assert json_of(capsys, "attack", str(path), "-k", "1")["results"][0]["removed"] == ["3"]


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_minus_sign_survives_an_old_code_page(monkeypatch, karate, encoding):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    assert main(["attack", karate, "-k", "5"]) == 0
    assert b"0.096 (-83%)" in sys.stdout.buffer.getvalue()


def test_a_clique_is_attacked_rightly_with_every_output(capsys, tmp_path):
    nx.write_edgelist(nx.complete_graph(31), path := tmp_path / "clique.txt", data=False)
    flags = ["-k", "29", "--strategy", "fast_greedy", "--strategy", "optimal"]
    report = tmp_path / "report.html"
    for result in json_of(capsys, "attack", str(path), *flags, "--report", str(report))["results"]:
        assert (len(set(result["removed"])), result["alcc"][-1]) == (29, 0)
    html = report.read_text("utf-8")
    assert "from 1.000 to 0.000" in html
    assert "This network is complete" in html
    assert "Critical nodes, in order" not in html
