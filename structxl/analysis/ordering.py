"""The order of nodes that keeps the stiffness matrix narrow, however the user listed them."""

import numpy as np

from structxl.model.model import Ints, Model

# Below this much factorisation work, reordering costs more than it can save.
_WORTH_REORDERING = 2e5
_WORTH_A_GRAPH_SEARCH = 5e6


def node_order(model: Model) -> Ints:
    nodes, members = model.nodes, model.members
    listed = np.arange(len(nodes))

    def work(order: Ints) -> float:
        rank = np.empty_like(order)
        rank[order] = listed
        return len(nodes) * float(abs(rank[members.start] - rank[members.end]).max()) ** 2

    if len(nodes) ** 3 < _WORTH_REORDERING or work(listed) < _WORTH_REORDERING:
        return listed
    # Floor by floor or bay by bay is the best there is for a regular frame.
    best = min(listed, np.lexsort((nodes.x, nodes.y)), np.lexsort((nodes.y, nodes.x)), key=work)
    if work(best) < _WORTH_A_GRAPH_SEARCH:
        return best

    from scipy.sparse import csr_matrix
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    graph = csr_matrix((np.ones(len(members)), (members.start, members.end)), shape=(len(nodes),) * 2)
    return min(best, reverse_cuthill_mckee(graph).astype(np.intp), key=work)
