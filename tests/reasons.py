"""A check that `run_coverage` speaks of what a user has: files, columns and settings."""

import re

from firmstress.intake.accounts import ACCOUNTS
from firmstress.warehouse.settings import Settings

INPUTS = {"statements", "firm_events", "loans", "lenders", "macro", "prices", "scenarios"}
THEIRS = INPUTS | set(ACCOUNTS) | set(Settings.model_fields)


def assert_in_the_users_words(coverage, graph):
    private = {name for name, model in graph.models.items() if model.access != "public"}
    ours = {name for name in private | set(coverage["capability"]) if "_" in name} - THEIRS
    for capability, status, reason in coverage[["capability", "status", "reason"]].to_numpy():
        words = set(re.findall(r"\w+", reason))
        assert not words & ours, (capability, reason)
        assert not re.search("(?i)supply (what|a PD model)", reason), (capability, reason)
        assert status != "unavailable" or words & THEIRS, (capability, reason)
