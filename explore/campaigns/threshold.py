"""The least t for which the claim (n, h, t) is true, from one proof run for each t tried."""

from explore.campaigns.ledger import Record
from explore.campaigns.proof import Proof
from explore.campaigns.run import Run


class Threshold(Run):
    kind = "threshold"

    def __init__(self, h: int, n: int) -> None:
        self.h, self.n = h, n
        command = f"explore threshold --h {h} --n {n}"
        super().__init__(f"threshold-h{h}-n{n}", {"h": h, "n": n}, command)

    def intention(self) -> str:
        return f"Finding the threshold of n = {self.n}, h = {self.h}."

    def reset(self) -> None:
        self.known: Record = {"low": 0, "high": None, "proof": None, "refutation": None}

    def apply(self, record: Record) -> None:
        """The proof runs beside this one hold all its state, so it logs nothing."""

    def work(self, easy_only: bool) -> bool:
        known, finished = self.known, True
        # For n ≥ 4 all ones are never tight, so the lower bound starts there.
        for t in range(1, self.n + 1):
            if known["high"] is None and t >= known["low"]:
                self._try(t, easy_only=True)
        # A counterexample just under the lowest proof settles every t below it.
        for t in range((known["high"] or self.n + 1) - 1, 0, -1):
            if t >= known["low"]:
                finished &= self._try(t, easy_only)
        return finished or known["low"] == known["high"]

    def _try(self, t: int, easy_only: bool) -> bool:
        proof = Proof(self.h, self.n, t)
        try:
            proof.advance(self.runner, self.out, easy_only=easy_only, parent=self)
        finally:  # A proof that is stopped may have found a counterexample already.
            self._learn(proof)
        return bool(proof.summary["state"] == "finished")

    def _learn(self, proof: Proof) -> None:
        if proof.summary["verdict"] == "proved":
            self.known.update(high=proof.t, proof=proof.name)
        elif found := proof.summary["counterexamples"]:
            least = max(each["pi"][-1] for each in found)
            self.known.update(low=least + 1, refutation=proof.name)

    def totals(self) -> Record:
        settled = self.known["low"] == self.known["high"]
        return {"verdict": "settled" if settled else "undecided", "threshold": dict(self.known)}

    def position(self) -> tuple[int, int | None, str, str]:
        return 0, None, "cases", ""
