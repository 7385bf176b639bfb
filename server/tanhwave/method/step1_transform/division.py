"""Division that cannot blow up. A quotient may be far longer than its dividend, as that of u^200 - 1 by u - 1 is."""

from math import comb, prod

from flint import fmpz_mpoly

from tanhwave.language import limits

_LONGEST = 50 * limits.EXPANDED_TERMS  # The estimate of a quotient's length is far above the true one.


def may_blow_up(dividend: fmpz_mpoly, divisor: fmpz_mpoly) -> bool:
    """Return whether dividing by some factor of the divisor could give too many terms."""
    if len(divisor) == 1 or dividend.is_zero():
        return False
    degrees = [int(own) for own, other in zip(dividend.degrees(), divisor.degrees(), strict=True) if own and other]
    monomials = min(
        prod(degree + 1 for degree in degrees), comb(int(dividend.total_degree()) + len(degrees), len(degrees))
    )
    return len(dividend) * monomials > _LONGEST


def common_divisor(first: fmpz_mpoly, second: fmpz_mpoly) -> fmpz_mpoly:
    """Return the greatest common divisor, or just the monomial one where finding more could blow up."""
    if second.is_one():
        return second
    if may_blow_up(first, second) or may_blow_up(second, first):
        return first.term_content().gcd(second.term_content())
    return first.gcd(second)
