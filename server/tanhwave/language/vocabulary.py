"""The words that the language knows, and how to find the one that was meant."""

import re
from collections.abc import Iterable

from tanhwave.language.model import Kind

DECLARATIONS: dict[str, Kind] = {
    "lattice": "lattice",
    "continuous": "continuous",
    "functions": "function",
    "parameters": "parameter",
}
"""The keywords that declare names, with the kind that each gives."""

KEYWORDS = ("system", *DECLARATIONS, "assume", "degrees", "ansatz", "solution", "where")

DOMAINS = ("real", "complex")
"""The words that start a line of names with that domain. Anywhere else they are plain names."""

ENDS, TO = "ends", "to"
"""The words of a line such as `ends u = 0 to 1`. Anywhere else they are plain names."""

ABS, CONJ = "abs", "conj"
"""The functions in the tree for the modulus and the complex conjugate, however they are written."""

COMPLEX_CALLS = {ABS: ABS, CONJ: CONJ, "conjugate": CONJ}
"""Their lower-case spellings as calls. Unlike the built-in functions, these words may also be plain names."""

RELATION = re.compile(r"([<>!]=|[<>=])")
"""Splits a relation in the plain spelling into its left side, its sign and its right side."""

DESCRIPTIONS: dict[Kind, str] = {
    "lattice": "a lattice variable",
    "continuous": "a continuous variable",
    "function": "a function",
    "parameter": "a parameter",
    "abbreviation": "an abbreviation",
    "constant": "a free constant",
    "builtin": "a built-in function",
}

NO_FRACTIONAL = "Fractional derivatives are beyond the method, which needs derivatives of whole order."
NO_INTEGRAL = (
    "Integrals are beyond the method. Name the integral as a new function: "
    "for that of u by x, write v in its place and add the equation v_x = u."
)
NO_SUM = (
    "Sums over sites are beyond the method. Write out a finite sum, and name an infinite one as a new function: "
    "for that of u up to the site n, write v[n] in its place and add the equation v[n] - v[n-1] = u[n]."
)
NOT_AT_A_POINT = "A value at a fixed point makes the equation nonlocal."

_CIRCULAR = ("sin", "cos", "tan", "cot", "sec", "csc")
_INVERTIBLE = (*(f"{name}h" for name in _CIRCULAR), *_CIRCULAR)

BUILTINS: dict[str, int] = {
    **dict.fromkeys((*_INVERTIBLE, *(f"a{name}" for name in _INVERTIBLE), "exp", "log", "sqrt"), 1),
    **dict.fromkeys(("sn", "cn", "dn"), 2),
}
"""Each built-in function, with the number of its arguments."""

WAVE_FUNCTIONS = frozenset((*_INVERTIBLE, "exp", "sn", "cn", "dn"))
"""The built-in functions other than roots, logarithms and inverses."""

TIMES = ("T", "tau", "t")
"""The customary names of time, with the most likely one last."""

CALLABLE: dict[str, str] = {
    **{name: name for name in (*BUILTINS, "diff")},
    **{f"arc{name}": f"a{name}" for name in _INVERTIBLE},
    **{f"ar{name}h": f"a{name}h" for name in _CIRCULAR},
    "ln": "log",
    "cosec": "csc",
    "cosech": "csch",
}
"""Each lower-case spelling of a built-in function or of `diff`, with its plain one."""

_SMALL_GREEK = {
    "α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "ε": "epsilon", "ζ": "zeta", "η": "eta", "θ": "theta",
    "ι": "iota", "κ": "kappa", "λ": "lambda", "μ": "mu", "ν": "nu", "ξ": "xi", "ο": "omicron", "π": "pi", "ρ": "rho",
    "σ": "sigma", "τ": "tau", "υ": "upsilon", "φ": "phi", "χ": "chi", "ψ": "psi", "ω": "omega",
}  # fmt: skip
GREEK = _SMALL_GREEK | {letter.upper(): name.title() for letter, name in _SMALL_GREEK.items()}
"""A Greek letter is another spelling of its name."""

GREEK_NAMES = frozenset(GREEK.values())

USUAL_VARIABLES = ("x", "t", "n")
"""The names that are taken for the variable of an argument such as `tau + t`, if nothing else shows which it is."""

CUSTOMARY_FUNCTIONS = frozenset("uvw")
CUSTOMARY_LATTICE = frozenset("nmjkil")
CUSTOMARY_CONTINUOUS = frozenset((*"xyztXYZT", "xi", "eta", "zeta", "tau"))
LIKELY_VARIABLES = CUSTOMARY_CONTINUOUS | {"r", "s", "theta", "phi"}

_LONGEST_WORD = 40


def is_reserved(name: str) -> bool:
    """Whether a name can be no function, variable or parameter."""
    return name in CALLABLE or name == "pi" or name.lower() in KEYWORDS


def stem(name: str) -> str:
    """A name without its index: `delta` for `delta1` and for `delta_b`."""
    return name.partition("_")[0].rstrip("0123456789")


def is_symbolic(name: str) -> bool:
    """Whether a name is one Latin or Greek letter, perhaps with an index, as against a word."""
    letters = stem(name)
    return len(letters) == 1 or letters in GREEK_NAMES


def is_word(name: str) -> bool:
    """Whether a name reads as a word of a sentence, and neither as a symbol nor as a built-in function."""
    return not is_symbolic(name) and name.lower() not in CALLABLE


def nearest(name: str, known: Iterable[str], likeness: float = 0.6) -> str | None:
    """The known name that is most like this one, if any is like it.

    >>> nearest("alpah", ["alpha", "beta"]), nearest("U", ["u", "v"]), nearest("k", ["alpha"])
    ('alpha', 'u', None)
    """
    from difflib import get_close_matches  # only faulty text needs it, and start-up time counts

    if len(name) > _LONGEST_WORD:
        return None
    spellings = {other.lower(): other for other in known if other != name}
    matches = get_close_matches(name.lower(), spellings, n=1, cutoff=likeness)
    return spellings[matches[0]] if matches else None
