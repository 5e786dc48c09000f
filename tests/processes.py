"""Jobs that say where they ran. Another process can import this module, unlike a test's."""

import os


def process_of(_data):
    return os.getpid()


def with_process(*data):
    return os.getpid(), *data


def meet(pipe, mode):
    pipe.open(mode).close()
    return os.getpid()
