"""Find the smallest few of many numbers without sorting them."""

from csa_core.kernels.jit import Array, kernel


@kernel
def select(values: Array, size: int, rank: int) -> float:
    """The number that would be at place ``rank`` if the first ``size`` values were sorted.

    It is moved there, with no larger value before it and no smaller one after it (quickselect).
    """
    low, high = 0, size - 1
    while low < high:
        pivot, left, right = values[(low + high) // 2], low, high
        while left <= right:
            while values[left] < pivot:
                left += 1
            while values[right] > pivot:
                right -= 1
            if left <= right:
                values[left], values[right] = values[right], values[left]
                left, right = left + 1, right - 1
        if rank <= right:
            high = right
        elif rank >= left:
            low = left
        else:
            break
    return values[rank]
