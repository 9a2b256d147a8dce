import pytest

from structxl_udfs import CONJUGATE_BEAM, DEFLECTION_LIMIT, DOUBLE_INTEGRATION, MOMENT_AREA
from structxl_udfs.examples import SIMPLE_BEAM, TRIANGULAR_TRUSS


@pytest.mark.parametrize("function", [DOUBLE_INTEGRATION, MOMENT_AREA, CONJUGATE_BEAM])
def test_final_figures_at_a_column_of_places(function):
    rows = function(*SIMPLE_BEAM, at=[[0], [3]], final_only=True)
    assert [row[1] for row in rows] == pytest.approx([0, 0.0045, 0.0084375, 0], abs=1e-12)


def test_a_failed_limit_stays_with_the_final_figures():
    rows = DEFLECTION_LIMIT(*SIMPLE_BEAM, 1000, final_only=True)
    assert rows[0][1] == pytest.approx(0.0084375 / 0.006)
    assert rows[-1][0] == "Check failed: Limit on span A-B"


def test_a_truss_is_sent_to_virtual_work():
    ((message,),) = MOMENT_AREA.in_sheet(TRIANGULAR_TRUSS)
    assert message.startswith("#STRUCTXL:")
    assert "virtual-work" in message
