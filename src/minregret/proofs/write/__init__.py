"""Writes the proofs that `minregret.proofs.check` checks."""
