import pickle

import numpy as np
import pytest
import sympy
from scipy.special import ellipj

from tanhwave.jacobi import cn, dn, sn

z, m = sympy.symbols("z m")


@pytest.mark.parametrize(("index", "function"), [(0, sn), (1, cn), (2, dn)])
def test_values_and_slopes_agree_with_scipy(index, function):
    grid = np.linspace(-3, 3, 7)
    slopes = (ellipj(grid + 1e-6, 0.7)[index] - ellipj(grid - 1e-6, 0.7)[index]) / 2e-6
    assert sympy.lambdify([z, m], function(z, m))(grid, 0.7) == pytest.approx(ellipj(grid, 0.7)[index])
    assert sympy.lambdify([z, m], function(z, m).diff(z))(grid, 0.7) == pytest.approx(slopes, abs=1e-8)
    for parameter in (0, 0.7, 1):
        assert float(function(z, m).subs({z: 2, m: parameter})) == pytest.approx(ellipj(2, parameter)[index])


def test_typeset_and_pickled():
    assert sympy.latex(sn(z, m) ** 2) == r"\operatorname{sn}^{2}\left(z \,\middle|\, m\right)"
    assert pickle.loads(pickle.dumps(dn(z, m))) == dn(z, m)
