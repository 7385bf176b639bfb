"""What `tanhwave check` says of a section, worked out in this process."""

from itertools import chain

from tanhwave.jobs.tasks import findings


def all_diagnostics(section, options):
    return sorted(
        chain(*(each.diagnostics for each in findings(section.text, options))), key=lambda each: each.span.start
    )
