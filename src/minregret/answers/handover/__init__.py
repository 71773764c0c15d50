"""A page and a workbook for someone who has never heard of regret."""
