"""On Windows a child outlives its parent, unless a Job Object holds it."""

from __future__ import annotations

import ctypes
from ctypes import c_int64, c_size_t, c_uint32, c_uint64, c_void_p

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

CREATE_SUSPENDED = 0x4
"""A process must start so, or it could have children before it is in the job."""

_EXTENDED_LIMIT_INFORMATION = 9
_KILL_ON_JOB_CLOSE = 0x2000


class _BasicLimits(ctypes.Structure):
    _fields_ = (
        ("time_limits", c_int64 * 2),
        ("flags", c_uint32),
        ("working_set_sizes", c_size_t * 2),
        ("process_limit", c_uint32),
        ("affinity", c_size_t),
        ("priorities", c_uint32 * 2),
    )


class _ExtendedLimits(ctypes.Structure):
    _fields_ = (("basic", _BasicLimits), ("io_counters", c_uint64 * 6), ("memory", c_size_t * 4))


class JobObject:
    """Windows ends all its processes when it is closed, also if that is because the builder was killed."""

    def __init__(self, process_handle: int) -> None:
        """Takes in a suspended process, and lets it run."""
        load: Any = vars(ctypes)["WinDLL"]
        kernel = self._kernel = load("kernel32")
        kernel.CreateJobObjectW.restype = c_void_p
        process, limits = c_void_p(process_handle), _ExtendedLimits(_BasicLimits(flags=_KILL_ON_JOB_CLOSE))
        self._handle = c_void_p(kernel.CreateJobObjectW(None, None))
        kernel.SetInformationJobObject(
            self._handle, _EXTENDED_LIMIT_INFORMATION, ctypes.byref(limits), ctypes.sizeof(limits)
        )
        kernel.AssignProcessToJobObject(self._handle, process)
        load("ntdll").NtResumeProcess(process)

    def kill(self) -> None:
        self._kernel.TerminateJobObject(self._handle, 1)

    def close(self) -> None:
        handle, self._handle = self._handle, c_void_p()
        self._kernel.CloseHandle(handle)
