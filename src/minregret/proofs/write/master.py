"""The second half of a proof: the master problem of `exact`, with each pass written down."""

from collections.abc import Callable

from minregret.core.arrays import Indices, Mask
from minregret.core.limits import TimeUp
from minregret.engine.branch_and_bound import Event
from minregret.kinds.program.master.separating import AdversaryRow, SeparatingMaster
from minregret.kinds.program.oracle import ProgramOracle
from minregret.kinds.program.problem import BinaryProgram
from minregret.proofs.write.parts import Draft, Parts, adversary, leaf
from minregret.proofs.write.recording import Recording
from minregret.proofs.write.restating import Rows
from minregret.search import Search


class RecordingMaster(Recording, SeparatingMaster):
    may_replace = False  # a proof has no step for an adversary that replaces covering columns

    def __init__(
        self,
        rows: Rows,
        parts: Parts,
        on_proof: Callable[[Draft, int], None],
        on_pause: Callable[[], None],
        search: Search[BinaryProgram],
        oracle: ProgramOracle,
        proof_seconds: float,
    ) -> None:
        super().__init__(search, oracle, proof_seconds)
        self._on_proof, self._on_pause, self.shown = on_proof, on_pause, 0
        self.record_in(parts, rows, self.columns, oracle.structure.counting)

    def install(self, cut: AdversaryRow) -> None:
        super().install(cut)
        self.writer.note_adversary(adversary(0, cut.adversary, cut.moves), self.unit)

    def respond(self, event: Event) -> None:
        super().respond(event)
        self._on_pause()

    def keep(self, draft: Draft, bound: int) -> None:
        self._on_proof(draft, bound)

    def rule_out(self, solution: Mask) -> list[Indices]:
        """Steps that rule the solution out, by an adversary against which it has too much regret.

        The search has seen such an adversary, but may have dropped it from its pool, so the oracle
        finds one again.
        """
        enough, number = self.writer.refuted + 1, self.writer.spare_number
        regret = self._oracle.regret(solution, self.deadline, enough)
        if regret.low < enough:
            raise TimeUp
        return [adversary(number, regret.adversary), leaf({number: 1})]
