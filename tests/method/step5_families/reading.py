from tests.method.searching import solved


def blocks(text, **options):
    """Each family on one line, without its heading and the comment on its shape."""
    return [
        " | ".join(map(str.strip, family.text.replace(f"  # {family.description}\n", "").splitlines()[1:]))
        for family in solved(text, **options).families
    ]


def real(text, **options):
    return [block for block in blocks(text, **options) if not block.endswith("complex")]
