"""What a sweep or a proof hands back, to Python and as `--json`."""

from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any, Self

from explore.campaigns.run import Run


@dataclass(frozen=True)
class Counterexample:
    """`optimum` is None when only the range `best_bound`..`cost` is proved."""

    pi: list[int]
    lower_bound: int
    optimum: int | None
    best_bound: int
    cost: int
    file: Path


@dataclass(frozen=True)
class Result:
    """`vectors` counts a proof's cases, and `undecided` includes the vectors not yet examined."""

    verdict: str
    h: int
    n: int
    min_pi: int
    vectors: int | None
    tight: int
    undecided: int
    undecided_vectors: list[list[int]]
    counterexamples: list[Counterexample]
    certificate: Path | None
    run: Path | None

    @classmethod
    def _of(cls, run: Run) -> Self:
        summary, folder = run.summary, run.path or Path()
        counts = ("vectors", "tight", "undecided", "undecided_vectors")
        found = [each | {"file": folder / each["file"]} for each in summary["counterexamples"]]
        return cls(
            verdict=summary["verdict"],
            **{key: run.parameters[key] for key in ("h", "n", "min_pi")},
            **{key: summary[key] for key in counts},
            counterexamples=[Counterexample(**each) for each in found],
            certificate=summary["certificate"] and folder / summary["certificate"]["file"],
            run=run.path,
        )

    def to_json(self) -> dict[str, Any]:
        def with_text_paths(fields: list[tuple[str, Any]]) -> dict[str, Any]:
            return {key: str(value) if isinstance(value, Path) else value for key, value in fields}

        return asdict(self, dict_factory=with_text_paths)
