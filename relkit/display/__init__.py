"""Diagrams, plots and widgets. Everything that needs matplotlib lives here."""
