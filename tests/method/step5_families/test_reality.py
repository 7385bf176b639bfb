import pytest

from tanhwave.language import read_section
from tanhwave.method.step5_families.reality.conditions import block_reality

WAVE = "tanh(d*n + c*t)"


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        (f"u = alpha*{WAVE}", []),
        (f"u = I*{WAVE}", ["false"]),
        ("u = I*tanh(I*d*n)", []),
        (f"u = sqrt(-6/alpha)*{WAVE}", ["alpha < 0"]),
        (f"u = sqrt(alpha^2 + 1)*{WAVE}", []),
        (f"u = sqrt(-alpha^2 - beta^2)*{WAVE}", ["false"]),
        (f"u = sqrt(-alpha^2 - (beta^2 - 1)^2)*{WAVE}", ["false"]),
        (f"u = sqrt(cosh(4*d)^2 - sinh(4*d)^2)*{WAVE}", []),
        (f"u = sqrt(alpha) + sqrt(alpha*beta)*{WAVE}", ["alpha > 0", "beta > 0"]),
        (f"u = sqrt(alpha - 2) + sqrt(1 - alpha)*{WAVE}", ["false"]),
        (f"u = sqrt(beta*(alpha^2 - 1))*{WAVE}", ["beta*(alpha^2 - 1) > 0"]),
        (f"u = log(a*(coth(d) - {WAVE}))", ["a*tanh(d) > 0"]),
        (f"u = log(a*(1 - tanh(d)*{WAVE}))", ["a > 0"]),
        ("u = log(beta + cosh(d*n))", ["beta > -1"]),
        ("u = log((cosh(d*n) - alpha)/(cosh(d*n) - beta))", ["alpha < 1", "beta < 1"]),
        (f"u = {WAVE} \n where tanh(d)^2 = beta", ["beta > 0", "beta < 1"]),
        (f"u = {WAVE} \n where tanh(d)^2 = 3", ["false"]),
        (f"u = {WAVE} \n where sinh(d) = 3*cosh(d)", ["false"]),
        (f"u = {WAVE} \n where 4*alpha*sinh(d/2)^2 = -cosh(d)", ["2*alpha < -1"]),
        (f"u = {WAVE} \n where c^12 = alpha^3", ["alpha > 0", "c^2 > 0"]),
        (f"u = {WAVE} \n where c^2 + c = alpha", ["4*alpha > -1"]),
        (f"u = {WAVE} \n where alpha^2 + alpha = -1", ["false"]),
        (f"u = sqrt(1 - 2*tanh(d)^2)*{WAVE} \n where tanh(d)^4 + 6*tanh(d)^2 = 3", ["d^2 > 0"]),
        (f"u = sqrt(2*tanh(d)^2 - 1)*{WAVE} \n where tanh(d)^4 + 6*tanh(d)^2 = 3", ["false"]),
        (f"u = sqrt(beta^2 - 1) + sqrt(alpha*(1 - beta^2))*{WAVE}", ["beta^2 > 1", "alpha < 0"]),
        (f"u = a*{WAVE} \n where a^2 = beta*sinh(d)^2 \n where alpha = cosh(d)", ["beta > 0", "alpha > 1"]),
        (f"u = sqrt(alpha)*{WAVE} \n where alpha^2 = 2", ["alpha > 0"]),
        (f"u = {WAVE} \n where cos(alpha) = -1", []),
        (f"u = {WAVE} \n where sin(alpha)^2 = 1", []),
        (f"u = {WAVE} \n where cos(alpha) = 2", ["false"]),
        (f"u = {WAVE} \n where exp(2*alpha) = 1", ["false"]),
        (f"u = {WAVE} \n where sinh(alpha*beta) = 0", ["false"]),
        (f"u = {WAVE} \n where cosh(alpha - beta) = 1", []),
        (f"u = {WAVE} \n where alpha^2 + c^2 = -1", ["false"]),
        (f"u = {WAVE} \n where c^20 + c^3 + 5 = 0", ["false"]),
        (f"u = {WAVE} \n where c^20 + c^3 = 5", ["c^2 > 0"]),
        (f"u = sqrt(c - 2)*{WAVE} \n where c^20 + c^3 = 5", ["false"]),
        (f"u = sqrt(alpha^2 - 3) + sqrt(2 - alpha^4 + alpha)*{WAVE}", ["false"]),
        (f"u = sqrt(alpha^2 - 3) + sqrt(alpha^4 - alpha - 2)*{WAVE}", ["alpha^2 > 3"]),
        (f"u = sqrt(alpha)*{WAVE} \n assume alpha^3 + alpha < -1", ["false"]),
        (f"u = sqrt(alpha - 1)*{WAVE} \n assume alpha > 2", []),
        ("u = sqrt(alpha*m*(m - 1))*sn(d*n, m)", ["alpha < 0"]),
        ("u = sqrt(-m)*sn(d*n, m)", ["false"]),
        ("u = sqrt(-m)*sn(d*n, m) \n where m = -1", []),
        ("u = sqrt(-alpha)*sn(d*n, alpha)", ["alpha < 0"]),
        ("u = sqrt(dn(d, m)*(1 - cn(d, m)))*sn(d*n, m)", []),
        ("u = sqrt(dn(d, m)^2 - cn(d, m)^2)*sn(d*n, m)", []),
        ("u = tan(d*n) \n where cos(2*d) = alpha", ["alpha^2 < 1"]),
        ("u = tan(d*n) \n where tan(d) = alpha", []),
        ("u = tan(d*n) \n where alpha*sin(d)^2 = cos(2*d)", ["alpha > -1"]),
        ("u = log(alpha + tan(d*n))", ["false"]),
        ("u = log(alpha + sec(d*n)^2)", ["alpha > -1"]),
        ("u = log(3*coth(d*n)^2 - 1)", []),
        (f"u = sqrt(alpha - 1)*{WAVE} \n where alpha^5 - alpha = 1", []),
    ],
)
def test_when_a_block_is_real(lines, expected):
    section = read_section(f"u'[n] = alpha*u[n+1] + beta\nsolution\n{lines}\n")
    assert sorted(block_reality(section.system, section.blocks[0]).texts(section.system)) == sorted(expected)
