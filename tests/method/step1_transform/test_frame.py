from tanhwave.language import read_section
from tanhwave.method.reductions import reduced
from tanhwave.method.step1_transform import transform
from tanhwave.method.step1_transform.frame import travelling_frame


def equations(text, basis):
    [form] = transform(reduced(read_section(text).system))
    return travelling_frame(form, basis, special=False).equations


def test_a_denominator_that_two_merged_sites_share_is_cleared_once():
    merged = equations("u_t[n,m] = a/(1 + u[n+1,m]) + b/(1 + u[n,m+1])", ((1,), (1,)))
    assert merged == equations("u_t[n] = (a + b)/(1 + u[n+1])", ((1,),))


def test_a_denominator_that_vanishes_where_sites_merge_divides_nothing():
    (equation,) = equations("u_t[n,m] = 1/(u[n+1,m] - u[n,m+1])", ((1,), (1,)))
    assert [*equation] == [()]
