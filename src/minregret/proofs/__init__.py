"""Files that prove a result, and that `verify` checks without a solver. See docs/proofs.md."""
