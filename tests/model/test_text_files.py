import json

import pytest

from structxl import read_model
from structxl.model.files import paths
from support.model_files import (
    assert_same_model,
    beam,
    grids,
    portal,
    refusal,
    stacked,
    write_csv,
    write_csv_folder,
    write_toml,
)

MEMBERS = "start,end\nA,B\n"


def folder_of(tmp_path, **texts):
    for name, text in texts.items():
        (tmp_path / f"{name}.csv").write_text(text, encoding="utf-8")
    return tmp_path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize(
    ("separator", "decimal"), [(",", "."), (";", ","), ("\t", ","), (",", ","), (";", ".")]
)
def test_csv_as_any_country_saves_it(tmp_path, encoding, separator, decimal):
    tables = portal()
    tables["nodes"][0]["support"] = "encastré"
    tables["loads"][4]["value"] = 0.002
    style = {"separator": separator, "encoding": encoding, "decimal": decimal}
    assert_same_model(read_model(write_csv_folder(tmp_path / "model", grids(tables), **style)), portal())
    assert_same_model(read_model(write_csv(tmp_path / "one.CSV", stacked(grids(tables)), **style)), portal())


@pytest.mark.parametrize(
    ("nodes", "x"),
    [
        ('node,x\nA,0.5\nB,"1,250"', 1250),
        ("node;x\nA;0,5\nB;1,250", 1.25),
        ("node;x\nA;0,5\nB;1.250", 1250),
        ("node,x\nA,0\nB,1.250", 1.25),
        ("sep=;\nnode;x\nA;0\nB;−2,5", -2.5),
        (",node,x\r0,A,0\r1,B,4", 4),
        ("node;x\nA;0\nB;1,250", None),
        ("node;x\nA;0\nB;1.250", None),
        ('node,x\nA,0\nB,"1,250"', None),
        ("node;x;y\nA;0,5;0.5\nB;1,250;0", None),
    ],
)
def test_a_doubtful_number_is_settled_by_the_rest_or_refused(tmp_path, nodes, x):
    folder = folder_of(tmp_path, nodes=nodes, members=MEMBERS)
    if x is None:
        assert "could be 1.25 or 1250" in refusal(folder)
    else:
        assert read_model(folder).nodes.x[1] == x


@pytest.mark.parametrize(
    ("loads", "words"),
    [
        ("type,on,value\nudl,AB,1,5", "row 2 has '5' in column 4"),
        ("type,on,value\nudl,AB,1,,5", "row 2 has '5' in column 5"),
        ('type,on,value,note\nudl,AB,1,"6 slab\nudl,AB,2,roof', "not closed"),
        ('type,on,value,note\nudl,AB,1,"\nudl,AB,2,"\nudl,AB,3,roof', "not closed"),
        ("udl,AB,1\nudl,AB,2", "heading"),
        ("udl,AB,1", "heading"),
        ("type on value\nudl AB 1", "heading"),
        ("type,on,value\n\nudl,AB,x", "loads, row 3, column value (loads.csv)"),
        ("type,on,value\nudl,AB,1\n\nudl;AB;2", "row 4"),
    ],
)
def test_faults_in_a_csv_file(tmp_path, loads, words):
    assert words in refusal(folder_of(tmp_path, nodes="node,x\nA,0\nB,5", members=MEMBERS, loads=loads))


def test_a_folder_keeps_its_particulars_in_any_file(tmp_path):
    project = "Title;Gantry\nUnits;N, mm\nJob no;1042\n\noption;value\nAxles;35;14,5\nJoint;B\n"
    model = read_model(folder_of(tmp_path, Joints="node,x\nA,0\nB,5 m", members=MEMBERS, project=project))
    assert (model.title, model.nodes.x[1], model.title_block) == ("Gantry", 5000, {"job": "1042"})
    assert model.options == {"axles": (35, 14.5), "joint": ("B",)}


def test_one_table_of_a_folder_is_not_a_model(tmp_path):
    assert "give the folder" in refusal(folder_of(tmp_path, members=MEMBERS) / "members.csv")


def test_json_and_toml(tmp_path):
    assert_same_model(read_model(write_toml(tmp_path / "model.toml", portal())), portal())
    path = tmp_path / "model.json"
    particulars = {
        "Job no": 7,
        "title_block": {"logo": "art/logo.png"},
        "options": {"Cycles": 5, "axles": [35, "x"]},
    }
    path.write_text(json.dumps({**portal(), **particulars, "title": "Bay 1: east"}), encoding="utf-16")
    model = read_model(str(path))
    assert_same_model(model, portal())
    assert model.title_block == {"job": "7", "logo": str(tmp_path / "art" / "logo.png")}
    assert model.options == {"cycles": (5,), "axles": (35, "x")}


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("a.json", '{"nodes": [}', "line 1, column 12"),
        ("a.json", "", "not valid JSON"),
        ("a.json", "[1]", "not a model"),
        ("a.json", "[" * 100_000, "nested"),
        ("a.json", '{"loads": [], "loads": []}', "'loads' is given twice"),
        ("a.json", json.dumps(beam(E=float("nan"))), "not a finite number"),
        ("a.toml", "nodes = ", "not valid TOML"),
        ("a.toml", "a = " + "[" * 100_000, "nested"),
        ("a.toml", "a" + ".a" * 100_000 + " = 1", "nested"),
        ("a.csv", "\0\0\1\0\0\0", "not text"),
        ("a.pdf", "", "not a kind of file"),
        ("a.xls", "", "save it as .xlsx"),
    ],
    ids=lambda each: each[:20],
)
def test_files_that_are_no_model(tmp_path, name, text, words):
    (tmp_path / name).write_text(text)
    assert words in refusal(tmp_path / name)


def test_missing_and_oversized_files(tmp_path, monkeypatch):
    assert "no file or folder" in refusal(tmp_path / "missing.xlsx")
    assert "no CSV files" in refusal(tmp_path)
    monkeypatch.setattr(paths, "MAX_FILE_BYTES", 100)
    assert "over the limit" in refusal(write_toml(tmp_path / "model.toml", portal()))


def test_a_number_split_by_its_comma_is_warned_of(tmp_path):
    loads = "type,on,value,case\nudl,AB,1,250,dead"
    model = read_model(folder_of(tmp_path, nodes="node,x\nA,0\nB,5", members=MEMBERS, loads=loads))
    assert "loads.csv, row 2 has more cells than there are headings" in model.warnings[0]


@pytest.mark.parametrize(
    ("name", "start", "piece", "times"),
    [("a.json", "[", "[]", 2_200_000), ("a.toml", "a = [", ",", 5_100_000), ("a.csv", "", "\n", 1_100_000)],
)
def test_a_flood_is_refused_before_it_is_parsed(tmp_path, name, start, piece, times):
    (tmp_path / name).write_text(start + piece * times, newline="")
    assert "over the limit" in refusal(tmp_path / name)
