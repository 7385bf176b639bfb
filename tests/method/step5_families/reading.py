from tests.method.searching import solved


def blocks(text, **options):
    """Each family on one line, without its heading and with the last of its comments alone."""
    found = ([*map(str.strip, family.text.splitlines()[1:])] for family in solved(text, **options).families)
    return [" | ".join([*(line for line in lines if line[0] != "#"), lines[-1]]) for lines in found]


def real(text, **options):
    return [block for block in blocks(text, **options) if not block.endswith("complex")]
