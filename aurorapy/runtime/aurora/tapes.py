"""Aurora's operators, in both dialects. A tape is an `int`, and a boolean a `bool`."""

TAPE_SIZE = 8  # A translation for another size replaces this line.
MODULUS: int = 256**TAPE_SIZE
MASK: int = 256**TAPE_SIZE - 1
NOTHING = 0


def add(a: int, b: int) -> int:
    """a + b, keeping the bytes that fit a tape."""
    return (a + b) & MASK


def sub(a: int, b: int) -> int:
    """a - b, wrapping round below zero."""
    return (a - b) & MASK


def mul(a: int, b: int) -> int:
    """a * b, keeping the bytes that fit a tape."""
    return (a * b) & MASK


def div(a: int, b: int) -> int:
    """a / b, rounded down."""
    return a // b


def pow_(a: int, b: int) -> int:
    """a ^ b, keeping the bytes that fit a tape."""
    return pow(a, b, MODULUS)


def neg(a: int) -> int:
    """0 - a, wrapping round below zero."""
    return -a & MASK


def equals(a: int, b: int) -> bool:
    """Whether a and b are the same number."""
    return a == b


def different(a: int, b: int) -> bool:
    """Whether a and b are different numbers."""
    return a != b


def bigger(a: int, b: int) -> bool:
    """Whether a is the bigger number."""
    return a > b


def smaller(a: int, b: int) -> bool:
    """Whether a is the smaller number."""
    return a < b


def and_(a: int, b: int) -> bool:
    """Whether neither is 0. Unlike Python's `and`, it has evaluated both."""
    return a != 0 and b != 0


def or_(a: int, b: int) -> bool:
    """Whether either is not 0. Unlike Python's `or`, it has evaluated both."""
    return a != 0 or b != 0


def significant_bytes(value: int) -> int:
    """How many bytes there are from the first that is not 0 to the end; 0 has one."""
    return (value.bit_length() + 7) // 8 or 1


def pull(target: int, value: int) -> int:
    """Shift a tape left, and let in the value's significant bytes on the right."""
    return (target << 8 * significant_bytes(value) | value) & MASK


def push(target: int, value: int) -> int:
    """Shift a tape right, and let in the value's significant bytes on the left."""
    return (value << 8 * TAPE_SIZE | target) >> 8 * significant_bytes(value)


def head(target: int, count: int) -> int:
    """The first `count` significant bytes of a tape, counting round its size."""
    return target >> 8 * max(significant_bytes(target) - count % TAPE_SIZE, 0)


def tail(target: int, count: int) -> int:
    """The significant bytes after the first `count`, counting round the tape's size."""
    return target % (1 << 8 * max(significant_bytes(target) - count % TAPE_SIZE, 0))
