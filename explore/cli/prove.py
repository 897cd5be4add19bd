"""`explore prove`."""

from explore.cli import campaign
from explore.cli.campaign import Conjecture, Hops, MinPi, Nodes, Out, Scheduler
from explore.cli.options import RESULTS, Jobs, Json, TimeLimit


def prove(
    h: Hops,
    n: Nodes,
    conjecture: Conjecture = None,
    min_pi: MinPi = None,
    jobs: Jobs = None,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = None,
    out: Out = RESULTS,
    as_json: Json = False,
) -> int:
    """Prove or refute a claim for every π, with a certificate.

    The claim is that every instance on n nodes with all π_i ≥ T is tight at h hops. `explore check`
    verifies the certificate. The same command goes on where it stopped.

    \b
    Examples:
      explore prove --h 3 --n 8
      explore prove --h 3 --n 8 --min-pi 3
      explore prove --h 3..9 --n 4..10 --conjecture 2
    """
    from explore.campaigns.planning import proof_run

    runs = campaign.plan(h, n, lambda h, n: proof_run(h, n, conjecture, min_pi))
    status = campaign.conduct(
        runs, jobs, scheduler, time_limit, out, lambda r: campaign.tell_verdict(r, as_json=as_json)
    )
    if as_json:
        campaign.say_results(runs, ranged=".." in h + n)
    return status
