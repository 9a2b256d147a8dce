"""The same tables through other programs. Each returns every member's clockwise moment at its start."""

from benchmarks.frames import Tables


def opensees(tables: Tables) -> list[float]:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    nodes, members = {}, {}
    for tag, node in enumerate(tables["nodes"], 1):
        nodes[node["node"]] = tag
        ops.node(tag, node["x"], node["y"])
        if "support" in node:
            ops.fix(tag, 1, 1, 1)
    ops.geomTransf("Linear", 1)
    for tag, member in enumerate(tables["members"], 1):
        members[member["member"]] = tag
        ends = nodes[member["start"]], nodes[member["end"]]
        ops.element("elasticBeamColumn", tag, *ends, member["A"], member["E"], member["I"], 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for load in tables["loads"]:
        if load["type"] == "udl":
            ops.eleLoad("-ele", members[load["on"]], "-type", "-beamUniform", -load["value"])
        else:
            ops.load(nodes[load["on"]], load["value"], 0.0, 0.0)
    ops.constraints("Plain")
    ops.numberer("RCM")
    ops.system("BandSPD")
    ops.algorithm("Linear")
    ops.integrator("LoadControl", 1.0)
    ops.analysis("Static")
    ops.analyze(1)
    return [-ops.eleForce(tag)[2] for tag in members.values()]


def anastruct(tables: Tables) -> list[float]:
    from anastruct import SystemElements

    system = SystemElements()
    places = {node["node"]: (node["x"], node["y"]) for node in tables["nodes"]}
    nodes, members = {}, {}
    for member in tables["members"]:
        ends = [places[member["start"]], places[member["end"]]]
        tag = system.add_element(ends, EA=member["E"] * member["A"], EI=member["E"] * member["I"])
        members[member["member"]] = tag
        element = system.element_map[tag]
        nodes[member["start"]], nodes[member["end"]] = element.node_id1, element.node_id2
    system.add_support_fixed([nodes[node["node"]] for node in tables["nodes"] if "support" in node])
    for load in tables["loads"]:
        if load["type"] == "udl":
            system.q_load(-load["value"], members[load["on"]])
        else:
            system.point_load(nodes[load["on"]], Fx=load["value"])
    system.solve()
    return [-system.element_map[tag].node_1.Tz for tag in members.values()]


def pynite(tables: Tables) -> list[float]:
    from Pynite import FEModel3D

    model = FEModel3D()
    for node in tables["nodes"]:
        fixed = "support" in node
        model.add_node(node["node"], node["x"], node["y"], 0)
        model.def_support(node["node"], fixed, fixed, True, True, True, fixed)
    first = tables["members"][0]
    model.add_material("steel", first["E"], first["E"] / 2.6, 0.3, 0)
    model.add_section("section", first["A"], first["I"], first["I"], first["I"])
    for member in tables["members"]:
        model.add_member(member["member"], member["start"], member["end"], "steel", "section")
    for load in tables["loads"]:
        if load["type"] == "udl":
            model.add_member_dist_load(load["on"], "FY", -load["value"], -load["value"])
        else:
            model.add_node_load(load["on"], "FX", load["value"])
    model.analyze_linear(check_stability=False)
    return [-member.F()[5, 0] for member in model.members.values()]
