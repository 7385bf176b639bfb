"""Which results of a brief search may stand for those of a full one."""

import pytest

from tanhwave.jobs import Pool
from tanhwave.language import read_section
from tanhwave.lsp.searches import Searches, brief
from tanhwave.method.options import Options


@pytest.mark.parametrize(
    ("options", "is_reused"),
    [(Options(), True), (Options(ansatz=("sech",)), False), (Options(ansatz=("sech",), max_degree=1), True)],
)
async def test_a_result_is_reused_only_if_more_time_could_add_nothing(options, is_reused):
    section, searches = read_section("u_t + u*u_x = u_xx"), Searches()
    with Pool() as pool:
        result = await searches.result(pool, section, brief(options))
    assert result.complete
    assert searches.last(section, options) == (result if is_reused else None)
