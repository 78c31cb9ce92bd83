"""What every drawing of a lesson must allow: counting its nodes and edges by eye."""

from itertools import combinations


def assert_all_is_in_sight(drawing):
    places = {
        node["id"]: (complex(node["x"], node["y"]), node["size"]) for node in drawing["nodes"]
    }
    for (one, radius), (other, other_radius) in combinations(places.values(), 2):
        assert abs(one - other) > radius + other_radius
    for edge in drawing["edges"]:
        (start, _), (stop, _) = places[edge["from"]], places[edge["to"]]
        for id, (centre, radius) in places.items():
            along = min(max(((centre - start) / (stop - start)).real, 0), 1)
            assert id in edge.values() or abs(start + along * (stop - start) - centre) > radius
