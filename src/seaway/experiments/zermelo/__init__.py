"""Analytic fields on the plane, whose optima are known, solved by the methods of the sea."""
