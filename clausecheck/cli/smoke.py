"""This is the command `clausecheck smoke`."""

from collections import Counter

from typer import Exit

from clausecheck.base.errors import UserError
from clausecheck.cli import options

_LABELS = {"failed": "FAILED", "not judged": "unknown"}


def smoke(
    cmd: options.Cmd = None,
    url: options.Url = None,
    python: options.Python = None,
    timeout: options.Timeout = 10,
    ca_file: options.CaFile = None,
    client_cert: options.ClientCert = None,
    client_key: options.ClientKey = None,
    rate_limit: options.RateLimit = None,
    retry_for: options.RetryFor = None,
    chapter: options.Chapters = None,
) -> None:
    """Check an adapter's handshake and the shape of its replies, and say what to fix."""
    from clausecheck.base.exit_status import CONFORMS, FINDING, NOT_CHECKED
    from clausecheck.base.text import one_line, printable
    from clausecheck.certify.smoke import try_adapter
    from clausecheck.protocol.transport.route import Route
    from clausecheck.protocol.transport.target import Target
    from clausecheck.reference.outside import load_rulebook

    target = Target.named(cmd, url, python, Route(ca_file, client_cert, client_key, rate_limit, retry_for))
    if target.kind == "oracle":
        raise UserError("name the adapter with --cmd, --url or --python; `clausecheck init` writes one")
    statuses: Counter[str] = Counter()
    for status, subject, details in try_adapter(load_rulebook(chapter), target, timeout):
        statuses[status] += 1
        print(f"{_LABELS.get(status, status):<8}{one_line(subject)}", flush=True)
        for line in details:
            print(f"        {printable(line)}")
    print(f"\n{statuses['ok']} ok, {statuses['failed']} failed, {statuses['skipped']} skipped.")
    if statuses["failed"]:
        raise Exit(FINDING)
    if statuses["not judged"]:
        print(f"{statuses['not judged']} not judged, because of network errors. Try again once they have passed.")
        raise Exit(NOT_CHECKED)
    if statuses["ok"] == 1:  # the handshake alone
        print("The system declined every request. If it covers only some months, declare `months`.")
        raise Exit(NOT_CHECKED)
    print("Only shapes were checked. `clausecheck run` judges the answers.")
    raise Exit(CONFORMS)
