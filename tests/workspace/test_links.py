import pytest

from csa_core.datasets.generators import GENERATORS, check
from csa_core.datasets.recipe import Recipe
from csa_core.workspace.links import FIRST_RECIPE, apply_link, link_of
from csa_core.workspace.study import Study


def followed(**link):
    study, complaints = Study.begin(FIRST_RECIPE.make(), FIRST_RECIPE), []
    apply_link(study, link, complaints.append)
    return study, complaints


def test_a_link_holds_names_and_still_reads_positions():
    old, _ = followed(protected="10,27", own_list="0", k="7 %")
    link = {"k": "7%", "protected": "Valjean,Javert", "own_list": "Napoleon"}
    assert link_of(old) == link | {"network": "les_miserables"}
    assert followed(**link)[0].settings == old.settings


@pytest.mark.parametrize("text", ["Nobody", "77", "", "Valjean;Javert"])
def test_a_node_that_is_not_there_is_reported(text):
    study, (complaint,) = followed(protected=text)
    assert study.problem.protected == ()
    assert "protected was ignored" in complaint


@pytest.mark.parametrize("name", GENERATORS)
def test_a_numbered_name_is_its_position_so_older_links_keep_their_meaning(name):
    for recipe in (Recipe("generator", name, check(name)), Recipe("example", "karate")):
        network = recipe.make()
        assert network.nodes == tuple(range(network.n_nodes))
