"""The dbt project as dbt parses it."""

from dbt.cli.main import dbtRunner

from firmstress.warehouse.project import project_dir


class Graph:
    def __init__(self, scratch):
        folders = {"project-dir": project_dir(), "profiles-dir": project_dir()}
        folders |= {"target-path": scratch, "log-path": scratch}
        self._options = [f"--{name}={path}" for name, path in folders.items()]
        self.manifest = self._run(dbtRunner(), "parse")
        self.models = {
            node.name: node
            for node in self.manifest.nodes.values()
            if node.resource_type == "model"
        }

    def selected(self, selector):
        runner = dbtRunner(manifest=self.manifest)
        return set(self._run(runner, "ls", "--output=name", f"--selector={selector}"))

    def _run(self, runner, *words):
        outcome = runner.invoke([*words, *self._options, "--log-level=none"])
        assert outcome.success, outcome.exception
        return outcome.result
