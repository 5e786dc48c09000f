"""The HTML report, which reads only published marts."""
