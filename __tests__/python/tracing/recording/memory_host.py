"""A second host, with no files, signals, timers or descriptors. As a script, it prints a lecture's trace."""

import os
import sys

from lectrace._limits import Limits
from lectrace.tracing.assembly.trace_file import assemble
from lectrace.tracing.job import Job
from lectrace.tracing.journal import read_journal
from lectrace.tracing.program.reading import read_source
from lectrace.tracing.recording.execution import Execution


class MemoryHost:
    def __init__(self, on_end):
        self.journal = b""
        self.media = {}
        self.on_end = on_end

    def start(self, run):
        pass

    def save_journal(self, piece):
        self.journal += piece

    def save_media(self, name, content):
        self.media[name] = content

    def descriptor_of(self, stream):
        raise OSError("this host has no descriptors")

    def read_native_output(self, most):
        return []

    def crash(self):
        raise

    def end(self, failed):
        self.on_end(read_journal(self.journal))


def main(path):
    job = Job(os.getcwd(), path, os.path.abspath(".lectrace"), Limits())
    with open(path, "rb") as file:
        source, out = read_source(file.read(), path), sys.stdout

    def on_end(logs):
        out.write(assemble(job, source, logs, logs["end"][0])[1].decode())
        out.flush()
        os._exit(0)

    Execution(MemoryHost(on_end), job, source).run()


if __name__ == "__main__":
    main(sys.argv[1])
