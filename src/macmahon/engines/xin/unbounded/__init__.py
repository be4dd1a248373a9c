"""The kernel on Python's integers: for exponents of any size, and for an install with no compiler.

Only the storage of rows and of polynomials is written here. Every other module is found in the folder of the
kernel, and runs interpreted under this package's name.
"""

from macmahon.engines.xin import kernel

__path__ = [*__path__, *kernel.__path__]
