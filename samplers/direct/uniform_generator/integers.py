"""Whole numbers too long for a double: reading them exactly, and their prime factors."""

import math
import re
from itertools import count

from samplers.core import checks
from samplers.core.findings import InputError

LARGEST = 2**64

#: Miller–Rabin with these bases makes no mistake below 3e23.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_NUMBER = r"(?:0x[0-9a-f]+|0b[01]+|0o[0-7]+|\d+(?:e\d{1,2})?)"
#: C and Java mark a long constant with L or ULL.
_TOKEN = re.compile(rf"\s*(?:({_NUMBER})(?:u?l{{1,2}}|u)?|(<<|[-+*^()]))", re.ASCII)
_MAX_BITS = 4096
_PLAIN_SIGNS = str.maketrans("−×·⁰¹²³⁴⁵⁶⁷⁸⁹", "-**0123456789", "_")


def exact_whole(name: str, value: object, *, low: int) -> int:
    """`value` as an integer from `low` to 2⁶⁴. Text such as "2^61 - 1" loses no digit."""
    if isinstance(value, str):
        value = _read(name, value)
    elif isinstance(value, float) and 2**53 < abs(value) < math.inf:
        wanted = 'an integer or text such as "2^61 - 1", since a float this large has lost digits'
        raise checks.bad_setting(name, wanted, value)
    if isinstance(value, int) and abs(value) > LARGEST:
        message = f"{name} must be from {low} to 2^64. Choose a smaller {name}."
        raise InputError("too-large", message, argument=name)
    return checks.whole(name, value, low=low, high=LARGEST)


def _read(name: str, typed: str) -> int:
    """Sums, products, powers and shifts. The formula grammar would round them to doubles."""
    text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹])", "^", typed[:101].lower(), flags=re.ASCII)
    text = text.translate(_PLAIN_SIGNS).replace("**", "^").strip()
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text):
        text = text.replace(",", "")
    reader = _Arithmetic([number or sign for number, sign in _TOKEN.findall(text)])
    try:
        if len(typed) > 100 or _TOKEN.sub("", text):
            raise ValueError
        return reader.enclosed(closer="")
    except OverflowError:
        return LARGEST + 1
    except ValueError:
        wanted = "a whole number, such as 16807, 2^31 - 1, 0x5DEECE66D or (1 << 31) - 1"
        raise checks.bad_setting(name, wanted, typed) from None


class _Arithmetic:
    """Raises `ValueError` for what it cannot read, and `OverflowError` for a huge power."""

    def __init__(self, tokens: list[str]) -> None:
        self.waiting = ["", *reversed(tokens)]

    def take(self, *signs: str) -> str:
        return self.waiting.pop() if self.waiting[-1] in signs else ""

    def enclosed(self, closer: str) -> int:
        """A shift needs brackets within a sum, since C reads 1 << 31 - 1 as 1 << 30."""
        value = -self.product() if self.take("+", "-") == "-" else self.product()
        if self.take("<<"):
            value *= _power(2, self.power())
        else:
            while sign := self.take("+", "-"):
                value += self.product() if sign == "+" else -self.product()
        if self.waiting.pop() != closer:
            raise ValueError
        return value

    def product(self) -> int:
        value = self.power()
        while self.take("*"):
            value *= self.power()
        return value

    def power(self) -> int:
        base = self.atom()
        return _power(base, self.atom()) if self.take("^") else base

    def atom(self) -> int:
        if self.take("("):
            return self.enclosed(closer=")")
        token = self.waiting.pop()
        if token.startswith(("0x", "0b", "0o")):
            return int(token, 0)
        digits, _, exponent = token.partition("e")
        return int(digits) * _power(10, int(exponent or 0))


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise ValueError
    if base.bit_length() * exponent > _MAX_BITS:
        raise OverflowError
    return int(base**exponent)


def prime_factors(number: int) -> set[int]:
    """The primes that divide a number up to 2⁶⁴."""
    if number == 1:
        return set()
    if _is_prime(number):
        return {number}
    divisor = next((p for p in _SMALL_PRIMES if number % p == 0), 0) or _divisor(number)
    return prime_factors(divisor) | prime_factors(number // divisor)


def _is_prime(number: int) -> bool:
    if any(number % p == 0 for p in _SMALL_PRIMES):
        return number in _SMALL_PRIMES
    twos = ((number - 1) & (1 - number)).bit_length() - 1
    odd = (number - 1) >> twos
    return all(
        pow(base, odd, number) == 1
        or any(pow(base, odd << i, number) == number - 1 for i in range(twos))
        for base in _SMALL_PRIMES
    )


def _divisor(composite: int) -> int:
    """Pollard's rho method. It takes about √p steps to find the prime p."""
    for shift in count(1):
        slow, fast, common = 2, 2, 1
        while common == 1:
            slow = (slow * slow + shift) % composite
            fast = (fast * fast + shift) % composite
            fast = (fast * fast + shift) % composite
            common = math.gcd(slow - fast, composite)
        if common < composite:
            break
    return common
