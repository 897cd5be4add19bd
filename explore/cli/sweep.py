"""`explore sweep`."""

from typing import Annotated

from typer import Option

from explore.cli import campaign
from explore.cli.campaign import Conjecture, Hops, MinPi, Nodes, Out, Scheduler
from explore.cli.options import RESULTS, Jobs, Json, TimeLimit


def sweep(
    h: Hops,
    n: Nodes,
    conjecture: Conjecture = None,
    min_pi: MinPi = None,
    max_pi: Annotated[
        int | None, Option(metavar="M", help="Largest π_i. [default: --min-pi plus n]")
    ] = None,
    sample: Annotated[
        int | None, Option(metavar="K", help="Take K vectors from the box instead of all.")
    ] = None,
    seed: Annotated[int, Option(metavar="S", help="The seed of --sample.")] = 0,
    method: Annotated[
        str, Option(metavar="auto|cpsat", help="cpsat is a slow cross-check of every vector.")
    ] = "auto",
    jobs: Jobs = None,
    time_limit: TimeLimit = None,
    scheduler: Scheduler = None,
    out: Out = RESULTS,
    as_json: Json = False,
) -> int:
    """Hunt for counterexamples in a box of π vectors.

    Each vector ends tight, a counterexample, or undecided. The same command goes on where it
    stopped.

    \b
    Examples:
      explore sweep --h 3 --n 6
      explore sweep --h 3 --n 5 --min-pi 2
      explore sweep --h 3..6 --n 8..14 --time-limit 8h
    """
    from explore.campaigns.planning import sweep_run

    choices = (conjecture, min_pi, max_pi, sample, seed, method)
    runs = campaign.plan(h, n, lambda h, n: sweep_run(h, n, *choices))
    status = campaign.conduct(
        runs, jobs, scheduler, time_limit, out, lambda r: campaign.tell_verdict(r, as_json=as_json)
    )
    if as_json:
        campaign.say_results(runs, ranged=".." in h + n)
    return status
