"""Signal programs against the conflicts that netconvert has worked out for itself."""

from itertools import combinations


def signalled_links(network, junction):
    """For each row of a junction's right-of-way table: its letter in the states, its foes, whom it yields to."""
    node = network.find(f"junction[@id='{junction}']")
    connections = [
        connection
        for lane in node.get("incLanes").split()
        for connection in network.findall(f"connection[@tl='{junction}']")
        if f"{connection.get('from')}_{connection.get('fromLane')}" == lane
    ]
    return [
        (connection, request.get("foes")[::-1], request.get("response")[::-1])
        for connection, request in zip(connections, node.findall("request"), strict=True)
    ]


def check_right_of_way(network):
    """Of two foes on green, one is unprotected and yields. Returns how many pairs of foes there are."""
    foes_seen = 0
    for program in network.iter("tlLogic"):
        links = signalled_links(network, program.get("id"))
        for (i, (one, foes, yields)), (j, (other, _, other_yields)) in combinations(enumerate(links), 2):
            if foes[j] == "0" or one.get("from") == other.get("from"):
                continue
            foes_seen += 1
            for phase in program.iter("phase"):
                letters = "".join(phase.get("state")[int(c.get("linkIndex"))] for c in (one, other))
                allowed = {"GG": False, "gG": yields[j] == "1", "Gg": other_yields[i] == "1"}
                allowed["gg"] = allowed["gG"] or allowed["Gg"]
                assert allowed.get(letters, True), (letters, one.attrib, other.attrib)
    return foes_seen
