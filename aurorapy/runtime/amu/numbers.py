"""amu's arithmetic, where it differs from Python's. An integer is an `int`, and a float a `float`."""

import math

from aurorapy.runtime.program import Fault


def u8(number: int) -> int:
    """Wrap to 8 bits, unsigned."""
    return number & 0xFF


def u16(number: int) -> int:
    """Wrap to 16 bits, unsigned."""
    return number & 0xFFFF


def u32(number: int) -> int:
    """Wrap to 32 bits, unsigned."""
    return number & 0xFFFF_FFFF


def u64(number: int) -> int:
    """Wrap to 64 bits, unsigned."""
    return number & 0xFFFF_FFFF_FFFF_FFFF


def s8(number: int) -> int:
    """Wrap to 8 bits, in two's complement."""
    return (number + 2**7) % 2**8 - 2**7


def s16(number: int) -> int:
    """Wrap to 16 bits, in two's complement."""
    return (number + 2**15) % 2**16 - 2**15


def s32(number: int) -> int:
    """Wrap to 32 bits, in two's complement."""
    return ((number + 2**31) & 0xFFFF_FFFF) - 2**31


def s64(number: int) -> int:
    """Wrap to 64 bits, in two's complement."""
    return ((number + 2**63) & 0xFFFF_FFFF_FFFF_FFFF) - 2**63


SINGLE = memoryview(bytearray(4)).cast("f")


def f32(number: float) -> float:
    """Round to the nearest 32-bit float, by storing it as one."""
    try:
        SINGLE[0] = number
    except (OverflowError, ValueError):
        return math.copysign(math.inf, number)
    return SINGLE[0]


def int_divide(a: int, b: int) -> int:
    """`a / b` for integers: it rounds towards zero, where Python's `//` rounds down."""
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def int_remainder(a: int, b: int) -> int:
    """`a % b`, with the sign of `a`, where Python's has the sign of `b`."""
    return a % b if (a < 0) == (b < 0) else -(-a % b)


def float_divide(a: float, b: float) -> float:
    """`a / b` for floats, where dividing by zero gives an infinity or NaN."""
    return a / b if b else a * math.copysign(math.inf, b)


class FloatZero:
    """A divisor of 0.0 or -0.0, which Python refuses: `a / (b or FloatZero(b))` is amu's `a / b`."""

    def __init__(self, zero: float) -> None:
        self.zero = zero

    def __rtruediv__(self, a: float) -> float:
        return a * math.copysign(math.inf, self.zero)


def shift_count(count: int) -> int:
    """The count of a shift. Beyond 64, a larger one changes nothing."""
    if count < 0:
        raise Fault(f"cannot shift by the negative count {count}")
    return count if count < 64 else 64


def float_to_int(number: float) -> int:
    """A float without its fraction."""
    if not math.isfinite(number):
        raise Fault(f"cannot convert {number} to an integer")
    return int(number)


def f32_text(number: float) -> str:
    """A 32-bit float, in the fewest digits that read back as it."""
    candidates = (float(format(number, f".{digits}g")) for digits in range(1, 10))
    return repr(next((each for each in candidates if f32(each) == number), number))
