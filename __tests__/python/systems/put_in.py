"""Runs the command line with a behaviour of Windows or macOS put in: `put_in.py BEHAVIOUR WORDS...`."""

import ctypes
import errno
import os
import selectors
import signal
import subprocess
import sys
import time
import types


def held_files(times=2):
    """An antivirus holds each file, so the first attempts to rename or remove it are refused."""
    attempts = {}

    def refusing(action):
        def attempt(path, *rest):
            key = (action, path, *rest)
            attempts[key] = attempts.get(key, 0) + 1
            if os.path.exists(path) and attempts[key] <= times:
                raise PermissionError(errno.EACCES, "Access is denied", path)
            return action(path, *rest)

        return attempt

    for name in ("replace", "rename", "unlink", "remove"):
        setattr(os, name, refusing(getattr(os, name)))


def mapped_drive():
    """The working directory is a link that stands for a drive, and no relative path leaves a drive."""
    drive, getcwd, chdir, relpath = os.environ["DRIVE"], os.getcwd, os.chdir, os.path.relpath
    os.getcwd = lambda: drive

    def leave(path):
        os.getcwd = getcwd
        chdir(path)

    def within_a_drive(path, start="."):
        if os.path.abspath(path).startswith(drive) != os.path.abspath(start).startswith(drive):
            raise ValueError("path is on mount 'C:', start on mount 'Z:'")
        return relpath(path, start)

    os.chdir, os.path.relpath = leave, within_a_drive


def any_letter_case():
    isfile = os.path.isfile
    os.path.isfile = lambda path: isfile(path) or isfile(os.fspath(path).capitalize())


def closed_sockets_raise():
    """Waiting on a socket that has been closed raises WinError 10038. Python also takes a moment to exit."""
    import atexit

    for selector in (selectors.PollSelector, selectors.SelectSelector):

        def select(self, timeout=None, original=selector.select):
            ready = original(self, 0.01)
            if any(getattr(key.fileobj, "_closed", False) for key in self.get_map().values()):
                raise OSError(10038, "An operation was attempted on something that is not a socket")
            return ready

        selector.select = select
    atexit.register(time.sleep, 0.3)


def job_objects():
    """No signal reaches a group of processes. Only a job that kills on close ends them together."""
    from lectrace.tracing.hosting import early, process

    job = types.SimpleNamespace(kills_on_close=False)

    def start(command, creationflags, **options):
        # It inherits both ends of the pipe by which it would otherwise notice the builder's end.
        child = subprocess.Popen(command, start_new_session=True, close_fds=False, **options)
        if creationflags & 0x4:
            child.send_signal(signal.SIGSTOP)
        child._handle = child.pid
        return child

    def set_limits(handle, kind, limits, size):
        flags = int.from_bytes(ctypes.string_at(limits, size)[16:20], sys.byteorder)
        job.kills_on_close = (kind, size) == (9, 144) and bool(flags & 0x2000)

    def assign(handle, child):
        action = f"kill -KILL -{child.value}" if job.kills_on_close else ""
        job.holder = subprocess.Popen(["sh", "-c", f"read line; {action}"], stdin=subprocess.PIPE)

    def pipe(original=os.pipe):
        ends = original()
        for end in ends:
            os.set_inheritable(end, True)
        return ends

    library = types.SimpleNamespace(
        CreateJobObjectW=lambda *_: 1,
        SetInformationJobObject=set_limits,
        AssignProcessToJobObject=assign,
        NtResumeProcess=lambda child: os.kill(child.value, signal.SIGCONT),
        TerminateJobObject=lambda *_: None,
        CloseHandle=lambda _: job.holder.communicate(),
    )
    ctypes.WinDLL = lambda name: library
    early.start = lambda: None
    process.sys = types.SimpleNamespace(platform="win32", executable=sys.executable)
    process.os = types.SimpleNamespace(**{**vars(os), "pipe": pipe, "killpg": None})
    process.subprocess = types.SimpleNamespace(
        **{**vars(subprocess), "Popen": start, "CREATE_NEW_PROCESS_GROUP": 0x200}
    )


if __name__ == "__main__":
    globals()[sys.argv.pop(1)]()
    from lectrace.cli import main

    main()
