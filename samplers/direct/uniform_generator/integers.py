"""Whole numbers too long for a double: reading them exactly, and their prime factors."""

import math
import re
from itertools import count

from samplers.core import checks
from samplers.core.findings import InputError

LARGEST = 2**64

#: Miller–Rabin with these bases makes no mistake below 3e23.
_SMALL_PRIMES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_POWER = r"(\d{1,30})(?:([\^e])(\d{1,3}))?"
_TERM = rf"{_POWER}(?:\*{_POWER})*"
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
    """Sums and products of powers. The formula grammar would round them to doubles."""
    text = re.sub(r"(?<=\d)(?=[⁰¹²³⁴-⁹])", "^", typed[:101].lower(), flags=re.ASCII)
    text = re.sub(r"\s*([-+*^])\s*", r"\1", text.translate(_PLAIN_SIGNS)).replace("**", "^").strip()
    if re.fullmatch(r"[1-9]\d{0,2}(,\d{3})+", text):
        text = text.replace(",", "")
    if len(typed) > 100 or not re.fullmatch(rf"[-+]?{_TERM}(?:[-+]{_TERM})*", text, re.ASCII):
        raise checks.bad_setting(name, "a whole number, such as 16807 or 2^31 - 1", typed)

    def power(digits: str, sign: str, exponent: str) -> int:
        if sign == "^":
            return int(int(digits) ** int(exponent))
        return int(int(digits) * 10 ** int(exponent or 0))

    return sum(
        (-1 if sign == "-" else 1) * math.prod(power(*parts) for parts in re.findall(_POWER, term))
        for sign, term in re.findall(r"([-+]?)([^-+]+)", text)
    )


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
