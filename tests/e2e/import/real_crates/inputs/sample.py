"""A module with most of Python's syntax."""
import os.path as p, sys
from ..pkg import (a as b, c,)
from . import *

type Pair[T: int, *Ts, **P] = tuple[T, T]
x: int = 0x1F + 2.5e3 - 3j; y = z = not x
first, *rest = [n ** -2 for n in range(9) if n % 2 if n async for m in n]


@cache(size=1)
@other.thing
async def work(a, b=1, /, c: int = 2, *args: str, d, e=None, **extra) -> "text" 'more':
    global x
    async with open(a) as f, (yield):
        await f.read()[1:2, ::3, ...]
    with (lock() as held, other,):
        del a[0], b.c
    async for i, (j, k) in pairs():
        yield from {i: j, **k}
    else:
        return lambda q, *, r=1: q if r else {s for s in q}


class Shape[T](Base, metaclass=Meta):
    def area(self):
        while (n := next(self)) is not None and 0 < n <= 9 or n not in self:
            if n @ n | n ^ n & n >> 1:
                continue
            elif ~n // 2:
                break
            elif n:
                n *= f"{n!r:>{width}} and" "plain"
            else:
                pass
        try:
            assert self, b"bytes"
        except (KeyError, OSError) as error:
            raise Failure(*args, key=1, **extra) from error
        except:
            raise
        else:
            print(v for v in self)
        finally:
            nonlocal y


match command.split():
    case ["go", ("north" | "south") as way, *others] if way:
        pass
    case {"key": -1 + 2j, a.b: None, **more}:
        pass
    case Point(0, y=_) | True:
        pass
