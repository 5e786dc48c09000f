"""Lenders' loss distributions, for their real books and for a stylised one."""
