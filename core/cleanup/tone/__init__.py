"""Turns what was photographed into dark ink on white."""
