"""The library behind the firmstress dbt project.

The command line, settings, inputs and marts are the public interface. The Python names in this
package are private to the project and may change in any release.
"""

from importlib.metadata import version

__version__ = version("firmstress")
