"""Small models that the functions' examples share, each as (nodes, members, loads)."""

# With EI = 1: M_AB = -42.965, M_BA = 101.57, and the reactions are 38.279, 146.23 and 55.490.
TWO_SPAN_BEAM = (
    [["node", "x", "support"], ["A", 0, "fixed"], ["B", 5, "roller"], ["C", 12, "roller"]],
    [["start", "end"], ["A", "B"], ["B", "C"]],
    [["type", "on", "value", "a"], ["point", "AB", 100, 2.5], ["udl", "BC", 20, None]],
)

# wL²/8 = 45, 5wL⁴/384EI = 0.0084375 and wL³/24EI = 0.0045.
SIMPLE_BEAM = (
    [["node", "x", "support"], ["A", 0, "pin"], ["B", 6, "roller"]],
    [["start", "end", "E", "I"], ["A", "B", 200e6, 1e-4]],
    [["type", "on", "value"], ["udl", "AB", 10]],
)

# N is -7.5 in AB, -12.5 in BD, 10 in AC and CD, and 0 in BC. C sinks by 0.0095.
TRIANGULAR_TRUSS = (
    [
        ["node", "x", "y", "support"],
        ["A", 0, 0, "pin"],
        ["B", 8, 6, None],
        ["C", 8, 0, None],
        ["D", 16, 0, "roller"],
    ],
    [
        ["start", "end", "type", "E", "A"],
        ["A", "B", "truss", 200e6, 2e-4],
        ["A", "C", "truss", 200e6, 1e-4],
        ["B", "C", "truss", 200e6, 2e-4],
        ["B", "D", "truss", 200e6, 2e-4],
        ["C", "D", "truss", 200e6, 1e-4],
    ],
    [["type", "on", "value", "direction"], ["point", "B", 12, "down"], ["point", "B", 4, "right"]],
)
