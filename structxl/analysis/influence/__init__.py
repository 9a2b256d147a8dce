"""Influence lines, moving loads and envelopes, exact: piecewise polynomials, their breaks and their roots."""
