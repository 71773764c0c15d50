"""What Snakemake asks while it plans. Nothing here loads NumPy or a solver."""
