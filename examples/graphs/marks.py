"""Grades a class by the median of each student's marks. Ben should get a B, and gets an A."""


def merge(left: list[int], right: list[int]) -> list[int]:
    if not left or not right:
        return left + right
    if left[0] <= right[0]:
        return [left[0], *merge(left[1:], right)]
    return [right[0], *merge(left, right[1:])]


def ordered(marks: list[int]) -> list[int]:
    half = len(marks) // 2
    return merge(ordered(marks[:half]), ordered(marks[half:])) if half else marks


def middle(marks: list[int]) -> list[int]:
    half = len(marks) // 2
    return marks[half : half + 2 - len(marks) % 2]


def median(marks: list[int]) -> float:
    inner = middle(ordered(marks))
    return sum(inner) / len(inner)


def letter(mark: float) -> str:
    return "A" if mark >= 80 else "B" if mark >= 60 else "C"


def grades(students: dict[str, list[int]]) -> dict[str, str]:
    return {name: letter(median(marks)) for name, marks in students.items()}


print(grades({"ann": [90, 55, 85], "ben": [95, 40, 75, 65]}))
