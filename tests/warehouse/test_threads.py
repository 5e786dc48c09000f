import subprocess
import sys

JOBS_AROUND_AN_IMPORT = """
from threadpoolctl import threadpool_info, threadpool_limits
from firmstress.warehouse.settings import Settings
from firmstress.warehouse.workers import run_jobs

before = run_jobs("", [threadpool_info], Settings())[0]
import scipy.linalg, xgboost
threadpool_limits(2)
after = run_jobs("", [threadpool_info], Settings())[0]
assert len(after) > len(before)
assert {each["num_threads"] for each in after} == {1}, after
"""


def test_a_job_has_one_thread_in_a_library_that_was_loaded_after_the_last_job():
    subprocess.run([sys.executable, "-c", JOBS_AROUND_AN_IMPORT], check=True)
