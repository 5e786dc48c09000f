"""The name by which the profiles of older `firmstress init` projects know the dbt plugin."""

from firmstress.dbt_plugin import Plugin

__all__ = ["Plugin"]
