"""Trains the studio's models and exports them as packages."""
