"""Writes what a build leaves for people and for BI tools."""
