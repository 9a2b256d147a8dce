"""Drawings are checked as they are rendered: by their text, the boxes it fills, and their lines."""

import itertools
import logging
import subprocess
import sys
from io import BytesIO
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from click.testing import CliRunner
from matplotlib.colors import same_color
from matplotlib.path import Path
from PIL import Image

import structxl
from structxl.cli import main
from structxl.report.drawings import KINDS, draw, picture, styles
from support import structures
from support.cases import NAMES, answer_of, path_of
from support.models import build, chain

pytestmark = pytest.mark.filterwarnings("error")

STEEL = {"E": 2e8, "I": 1e-4, "A": 1e-2, "alpha": 1e-5, "depth": 0.3}
RANDOM = {
    **{f"beam {seed}": structures.beam(seed, imposed=True, springs=True) for seed in range(3)},
    **{f"frame {seed}": structures.frame(seed, imposed=True, springs=True) for seed in range(3)},
    **{f"gable {seed}": structures.determinate_frame(seed) for seed in range(2)},
    **{f"truss {seed}": structures.truss(seed, redundants=2, imposed=True) for seed in range(2)},
}


def simple_beam(*loads, member="AB", combinations=None, **section):
    nodes = {"A": (0, 0, "pin"), "B": (8, 0, "roller")}
    return build(nodes, {member: section}, loads, combinations)


def example(name):
    return structxl.read_model(path_of(name))


def texts(figure):
    return [text.get_text() for text in figure.texts]


def figures(figure):
    """The labels that are plain numbers."""
    plain = (text.replace("−", "-") for text in texts(figure))
    return sorted(float(text) for text in plain if text.lstrip("-").replace(".", "").isdigit())


def lines(figure, pen):
    """The polylines drawn with a pen, as complex points."""
    found = []
    for patch in figure.artists:
        if same_color(patch.get_edgecolor(), pen.colour) and patch.get_zorder() == pen.layer:
            path = patch.get_path()
            if patch.get_linewidth() == pytest.approx(pen.width, rel=0.05):
                found += np.split(path.vertices @ [1, 1j], np.flatnonzero(path.codes == Path.MOVETO)[1:])
    return found


def from_left_end(figure, pen):
    """The points of a pen's lines, from the left end of the first member, as shares of its length."""
    (member,) = lines(figure, styles.FRAME_MEMBER) or lines(figure, styles.UNDEFORMED)
    left, right = np.sort(member)
    return (np.concatenate(lines(figure, pen)) - left) / abs(right - left)


def rendered_box(text):
    """The outline of a label as matplotlib lays it out, less the blank above and below its letters."""
    angle = text.get_rotation()
    text.set_rotation(0)
    box = text.get_window_extent()
    text.set_rotation(angle)
    x, y = text.get_transform().transform(text.get_position())
    size = text.get_fontsize() * text.figure.dpi / 72
    low, high = -0.15j * size, 0.75j * size
    corners = np.array([low, low + box.width, high + box.width, high, low]) * np.exp(1j * np.radians(angle))
    return Path(np.column_stack([x + corners.real, y + corners.imag]))


def assert_legible(figure):
    boxes = [(text.get_text(), rendered_box(text)) for text in figure.texts]
    for text, box in boxes:
        assert (box.vertices >= 0).all() and (box.vertices <= figure.bbox.size).all(), f"{text} is cut off"
    for (first, box), (second, other) in itertools.combinations(boxes, 2):
        assert not box.intersects_path(other), f"{first} collides with {second}"
    for patch in figure.artists:
        points = patch.get_transform().transform(patch.get_path().vertices)
        assert (points >= 0).all() and (points <= figure.bbox.size).all()
    return boxes


@pytest.mark.parametrize("name", NAMES)
def test_examples_are_fully_labelled_clear_of_each_other_and_of_members(name):
    model = example(name)
    for kind in KINDS:
        figure = draw(model, kind)
        boxes = assert_legible(figure)
        assert not any("not everything" in text for text, _ in boxes)
        assert set(model.nodes.name) <= {text.split()[0] for text, _ in boxes}
        for pen in (styles.FRAME_MEMBER, styles.TRUSS_BAR, styles.TENSION, styles.COMPRESSION):
            for line in lines(figure, pen):
                member = Path(figure.artists[0].get_transform().transform(np.c_[line.real, line.imag]))
                assert not [text for text, box in boxes if box.intersects_path(member, filled=False)], kind


@pytest.mark.parametrize("name", RANDOM)
def test_labels_of_random_structures_do_not_collide(name):
    model = structxl.read_model(RANDOM[name])
    for kind in KINDS:
        assert_legible(draw(model, kind))


@pytest.mark.parametrize("name", [name for name in NAMES if not name.startswith("truss")])
def test_the_known_end_moments_are_labelled(name):
    known = answer_of(name)["members"].values()
    moments = [abs(member[key]) for member in known for key in ("M_start", "M_end") if key in member]
    shown = np.abs(figures(draw(example(name), "moment", answer_of(name).get("case"))))
    assert moments
    for moment in moments:
        assert abs(np.append(shown, 0) - moment).min() <= 1e-3 * shown.max()


def test_a_peak_is_exact_and_a_jump_is_upright_with_both_its_values():
    model = simple_beam(("udl", "AB", 10), ("point", "AB", 16, {"a": 2}))
    # R = 52; V falls from 32 to 16 at the load, and is zero at 3.6, where M = 52 × 3.6 − 64.8 − 25.6.
    assert figures(draw(model, "moment")) == [84.0, 96.8]
    shear = draw(model, "shear")
    assert figures(shear) == [-44, 16, 32, 52]
    curve = from_left_end(shear, styles.CURVE)
    at_load = curve.imag[abs(curve.real - 0.25) < 1e-9]
    assert [at_load.min(), at_load.max()] == pytest.approx(curve.imag.max() * np.array([16, 32]) / 52)


@pytest.mark.parametrize("member", ["AB", "BA"])
def test_diagrams_lie_on_the_same_side_whichever_way_a_member_is_typed(member):
    model = simple_beam(("udl", member, 10), member=member)
    assert from_left_end(draw(model, "moment"), styles.CURVE).imag.max() < 1e-9
    assert from_left_end(draw(model, "moment", tension_side=False), styles.CURVE).imag.min() > -1e-9
    shear = from_left_end(draw(model, "shear"), styles.CURVE)
    assert shear[shear.imag.argmax()].real == pytest.approx(0)
    deflection = draw(model, "deflection")
    assert from_left_end(deflection, styles.DEFORMED).imag.max() < 1e-9
    assert {"↓533.3", "Deflected shape (×1/EI)"} <= set(texts(deflection))  # 5wL⁴/384


def test_a_column_pushed_to_the_right_has_tension_on_its_left_and_leans_right():
    model = build(
        {"A": (0, 0, "fixed"), "B": (0, 3)}, {"AB": {}}, [("point", "B", 9, {"direction": "right"})]
    )
    moment, deflection = draw(model, "moment"), draw(model, "deflection")
    assert from_left_end(moment, styles.CURVE).real.max() < 1e-9 and figures(moment) == [27]
    assert from_left_end(deflection, styles.DEFORMED).real.min() > -1e-9
    assert "B →81.00" in texts(deflection)  # PL³/3


def test_truss_bars_show_tension_compression_and_no_force():
    nodes = {"A": (0, 0, "pin"), "B": (4, 0), "C": (8, 0, "roller"), "D": (4, 3)}
    bars = dict.fromkeys(["AB", "BC", "AD", "DC", "BD"], {"type": "truss"})
    figure = draw(build(nodes, bars, [("point", "D", 60)]), "axial")
    assert [texts(figure).count(text) for text in ("40.00 T", "50.00 C", "0")] == [2, 2, 1]
    # The last line of each pen is its sample in the key.
    for pen, slopes in ((styles.TENSION, [0, 0]), (styles.COMPRESSION, [0.6, 0.6]), (styles.UNSTRESSED, [1])):
        steps = np.array([end - start for start, end in lines(figure, pen)[:-1]])
        assert abs(steps.imag) / abs(steps) == pytest.approx(slopes)


def test_a_misfit_alone_moves_by_a_real_length_though_stiffness_is_blank():
    figure = draw(simple_beam(("misfit", "AB", 0.002)), "deflection")
    assert {"Deflected shape (m)", "B →0.002000"} <= set(texts(figure))


def test_the_names_of_close_nodes_are_not_swapped():
    nodes = {"A": (0, 0, "fixed"), "B": (10, 0, "roller"), "C": (10.2, 0, "roller"), "D": (20, 0, "pin")}
    model = build(nodes, {"AB": {}, "BC": {}, "CD": {}}, [("udl", "AB", 10), ("point", "BC", 5, {"a": 0.1})])
    left = {text.get_text(): text.get_position()[0] for text in draw(model).texts}
    assert left["B"] < left["C"]


def test_round_off_is_not_drawn():
    strut = chain([(0, 0), (0.3, 0.7), (0.9, 2.1)], {0: "fixed"}, [])
    pushed = build(
        {"A": (0, 0, "fixed"), "B": (0.3, 0.7)},
        {"AB": {}},
        [("point", "B", 7), ("point", "B", 3, {"direction": "left"})],
    )
    settled = simple_beam(("settlement", "B", 0.01), **STEEL)
    for model, kinds in (
        (strut, KINDS[1:]),
        (pushed, ["shear", "moment", "deflection"]),
        (settled, KINDS[1:4]),
    ):
        for kind in kinds:
            figure = draw(model, kind)
            assert "zero throughout" in texts(figure) and not figures(figure)


@pytest.mark.parametrize(
    ("load", "label"),
    [
        (("point", "AB", -12.5, {"a": 3}), "12.5 kN"),
        (("udl", "AB", 4, {"projected": True}), "4 kN/m projected"),
        (("udl", "AB", 4, {"direction": "axial"}), "4 kN/m"),
        (("linear", "AB", 2, {"value2": 6, "direction": "normal"}), "2 to 6 kN/m"),
        (("linear", "AB", -2, {"value2": 6}), "2 to 0 to 6 kN/m"),
        (("moment", "B", 7), "7 kN·m"),
        (("settlement", "B", 0.01), "Δ = 0.01 m"),
        (("temperature", "AB", -30), "ΔT = −30°"),
        (("gradient", "AB", 15), "underside 15° warmer"),
        (("gradient", "AB", -15), "top 15° warmer"),
        (("misfit", "AB", -0.002), "0.002 m too short"),
    ],
)
def test_each_load_has_its_value_and_unit(load, label):
    assert label in texts(draw(simple_beam(load, **STEEL)))


@pytest.mark.parametrize(
    ("member", "load", "way"),
    [
        ("AB", ("point", 5, {"a": 3}), -1j),
        ("AB", ("point", -5, {"a": 3}), 1j),
        ("BA", ("point", 5, {"a": 3, "direction": "normal"}), 1j),
        ("BA", ("udl", 5, {"direction": "axial"}), -1),
        ("AB", ("udl", -5, {"direction": "left"}), 1),
        ("BA", ("udl", 5, {"direction": "up"}), 1j),
    ],
)
def test_arrows_point_the_way_that_the_load_acts(member, load, way):
    figure = draw(simple_beam((load[0], member, *load[1:]), member=member))
    (heads,) = (patch for patch in figure.artists if same_color(patch.get_facecolor(), styles.RED))
    tips, left, right, _ = (heads.get_path().vertices @ [1, 1j]).reshape(-1, 4).T
    pointing = tips - (left + right) / 2
    assert pointing / abs(pointing) == pytest.approx(way)


@pytest.mark.parametrize(("value", "direction", "sense"), [(5, "cw", -1), (-5, "cw", 1), (5, "ccw", 1)])
def test_a_couple_turns_the_way_that_it_acts(value, direction, sense):
    figure = draw(simple_beam(("moment", "AB", value, {"a": 4, "direction": direction})))
    arc = from_left_end(figure, styles.Pen(styles.LOAD_LAYER, styles.RED, 1)) - 0.5
    assert np.sign(np.angle(arc[1:] / arc[:-1]).sum()) == sense


def test_a_varying_load_on_a_reversed_member_reads_from_the_left():
    assert "6 to 0 kN/m" in texts(draw(simple_beam(("linear", "BA", 0, {"value2": 6}), member="BA")))


def test_loads_are_dimensioned_or_placed_in_words():
    assert {"3 m", "5 m", "8 m"} <= set(texts(draw(simple_beam(("point", "AB", 5, {"a": 3})))))
    rafter = build({"A": (0, 0, "fixed"), "B": (4, 3)}, {"AB": {}}, [("udl", "AB", 5, {"a": 1, "b": 2.5})])
    assert {"5 kN/m, 1 to 2.5 m from A", "4 m", "3 m"} <= set(texts(draw(rafter)))


def test_loads_are_shown_by_case_or_factored():
    loads = [("udl", "AB", 10, {"case": "dead"}), ("udl", "AB", 4, {"case": "live"})]
    model = simple_beam(*loads, combinations=[{"combination": "ULS", "dead": 1.35, "live": 1.5}])

    def shown(case):
        return {text for text in texts(draw(model, case=case)) if "kN" in text or "×" in text}

    assert shown(None) == {"10 kN/m (dead)", "4 kN/m (live)"}
    assert shown("live") == {"4 kN/m"}
    assert shown("uls") == {"13.5 kN/m (dead)", "6 kN/m (live)", "1.35 × dead + 1.5 × live"}
    assert figures(draw(model, "moment", "ULS")) == [156]


@pytest.mark.parametrize(
    ("support", "far_end", "ground"),
    [
        (("fixed",), (5, 0), -1),
        (("fixed",), (0, -5), 1j),
        (("fixed",), (3, 4), -1j),
        (("pin",), (5, 0), -1j),
        (("roller",), (0, -5), 1j),
        (("roller-x",), (-5, 0), 1),
        (("guide",), (5, 0), -1),
        (("slider",), (0, 5), -1j),
        (("roller", {"angle": 30}), (5, 0), np.exp(-1j * np.pi / 3)),
        ((None, {"kx": 50}), (5, 0), -1),
        ((None, {"ky": 50}), (0, -5), 1j),
    ],
)
def test_supports_turn_away_from_their_members(support, far_end, ground):
    figure = draw(build({"A": (0, 0, *support), "B": far_end}, {"AB": STEEL}))
    ((node, _),) = lines(figure, styles.FRAME_MEMBER)
    hatching = np.mean(lines(figure, styles.HATCH)) - node
    assert abs(np.angle(hatching / ground)) < 0.02


def test_a_mechanism_can_be_sketched_but_has_no_diagrams():
    model = build(
        {"A": (0, 0, "pin"), "B": (3, 0), "C": (6, 0, "roller")}, {"AB": {"hinge": "end"}, "BC": {}}
    )
    (hinge,) = lines(figure := draw(model), styles.HINGE)
    assert hinge[:-1].mean() == pytest.approx(lines(figure, styles.FRAME_MEMBER)[0][1])
    with pytest.raises(structxl.InputError, match="B"):
        draw(model, "moment")


def test_names_are_literal_and_quiet_whatever_the_settings(caplog):
    names = ["$\\bad{$", "柱\U000f0000", "Дом", "x" * 200]
    nodes = [{"node": name, "x": k, "support": "pin"} for k, name in enumerate(names)]
    members = [{"member": f"<{k}&>", "start": names[k], "end": names[k + 1]} for k in range(3)]
    model = structxl.model_from_tables(nodes, members, [{"type": "udl", "on": "<0&>", "value": 1}])
    with caplog.at_level(logging.WARNING), matplotlib.rc_context({"text.usetex": True, "font.size": 30}):
        figure = draw(model)
        assert_legible(figure)
        figure.savefig(BytesIO(), format="svg")
        picture(model)
    assert {"$\\bad{$", "Дом", "[<1&>]"} <= set(texts(figure)) and not caplog.records


def test_a_large_model_keeps_only_its_governing_labels():
    loads = [{"type": "udl", "on": f"m{k}", "value": 2} for k in range(400)]
    model = chain([(k / 10, 0) for k in range(401)], {0: "pin", 400: "roller"}, loads)
    for kind, governing in (
        ("structure", "2 kN/m (one of 400)"),
        ("moment", "400.0 [m"),
        ("shear", "−40.00"),
    ):
        figure = draw(model, kind)
        assert_legible(figure)
        assert len(figure.texts) < 15 and "not everything is labelled" in texts(figure)[-1]
        assert any(text.startswith(governing) for text in texts(figure))


@pytest.mark.parametrize(("width", "height"), [(6.8, 4.2), (3, 1.5), (2, 9)])
def test_a_picture_has_the_size_asked_for_and_matches_the_figure(width, height):
    model = example("sway-frame-inclined-legs")
    made = picture(model, width=width, height=height)
    image = Image.open(BytesIO(made.png)).convert("L")
    assert made.width == width and made.height <= height and image.getpixel((0, 0)) == 255
    assert np.array(image.size) / image.info["dpi"] == pytest.approx([width, made.height], abs=0.01)
    figure = draw(model, width=width, height=height)
    assert_legible(figure)
    figure.canvas.draw()
    full = Image.fromarray(np.asarray(figure.canvas.buffer_rgba())).convert("L")
    # Blurred, as only the figure's text is kerned.
    ink, other = (255.0 - np.array(each.reduce(12)) for each in (full, image))
    assert abs(ink - other).sum() < 0.15 * ink.sum()


def test_a_beam_is_a_low_strip_and_its_drawings_line_up():
    drawn = [draw(example("two-span-mixed-loads"), kind) for kind in KINDS[:4]]
    assert max(figure.get_figheight() for figure in drawn) < 2
    ends = [
        figure.artists[0].get_transform().transform((point.real, 0))[0]
        for figure in drawn
        for point in np.sort(np.concatenate(lines(figure, styles.FRAME_MEMBER)))[[0, -1]]
    ]
    assert ends == pytest.approx(ends[:2] * 4)


def test_bad_arguments_are_refused_and_doubtful_results_warn():
    model = simple_beam(("udl", "AB", 10))
    with pytest.raises(structxl.InputError, match="Did you mean 'moment'"):
        draw(model, "moments")
    with pytest.raises(structxl.InputError, match="in inches"):
        draw(model, width=800)
    with pytest.raises(structxl.InputError, match="no case"):
        draw(model, case="wind")
    with pytest.warns(structxl.ModelWarning, match="very large"):
        draw(simple_beam(("udl", "AB", 1e4), **STEEL), "deflection")


def test_drawing_leaves_pyplot_alone():
    code = (
        "import sys, structxl; from structxl.report.drawings import draw; "
        "assert 'matplotlib' not in sys.modules; draw(structxl.read_model(sys.argv[1])); "
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", code, path_of("overhang")], check=True)


def run(*arguments):
    return CliRunner().invoke(main, ["draw", *map(str, arguments)])


def test_the_command_writes_the_file_named(tmp_path):
    assert run(path_of("overhang"), "-o", tmp_path / "m.svg", "--kind", "moment").exit_code == 0
    assert ElementTree.parse(tmp_path / "m.svg").getroot().tag.endswith("svg")
    assert run(path_of("overhang"), "-o", tmp_path / "s.PNG", "--width", 4).exit_code == 0
    with Image.open(tmp_path / "s.PNG") as image:
        assert image.width == 1200


@pytest.mark.parametrize("form", ["png", "svg"])
def test_the_command_replaces_its_own_files_but_not_the_users(tmp_path, form):
    model = tmp_path / "roof.json"
    model.write_bytes(path_of("truss-joints").read_bytes())
    (tmp_path / f"roof-axial.{form}").write_text("mine")
    for _ in range(2):
        assert run(model, "--format", form).exit_code == 0
    written = {path.stem for path in tmp_path.glob(f"*.{form}")}
    assert written == {"roof-structure", "roof-axial", "roof-axial-2", "roof-deflection"}
    assert (tmp_path / f"roof-axial.{form}").read_text() == "mine"


@pytest.mark.parametrize(
    ("name", "flags"), [("a.xlsx", []), ("a.png", ["--format", "svg"]), ("a.png", ["--case", "x"])]
)
def test_the_command_refuses_bad_input_and_writes_nothing(tmp_path, name, flags):
    result = run(path_of("overhang"), "-o", tmp_path / name, *flags)
    assert result.exit_code == 2 and "Error:" in result.output and not list(tmp_path.iterdir())
